/* Coefficients from their residues modulo several primes, once the monomials are known.
 *
 * What is reconstructed is the integer polynomial f times its common denominator, which is then
 * mapped to the run's ring. No bound on its size is needed: an answer is tested whenever the latest
 * prime has changed little.
 */
#ifndef SLPI_ALGORITHMS_COMMON_REMAINDERING_H
#define SLPI_ALGORITHMS_COMMON_REMAINDERING_H

#include "probe/probe.h"

/* An answer is tested once the latest digits are this many bits short of their prime. Digits that
 * are still changing look random, so many of them are never all small. */
static inline unsigned slpi_settled_margin(size_t terms)
{
    return terms > 64 ? 2 : 10;
}

/* Writes each term's coefficient modulo a new prime, which it chooses. `index` counts from 0. */
typedef slpi_status (*slpi_residue_source)(ulong *residues, ulong *prime, size_t index, void *data);

/* Whether to go on to this prime, after which the coefficients take so many words. */
slpi_status slpi_afford_prime(size_t index, double words, slpi_run *run);

/* Moves the exponents of `support` into `answer`, with their coefficients. Those of `support` are
 * over a word-size ring, and are not read. Gives up if the answer fails its test although the
 * coefficients have stopped changing, which means that a monomial was missed. */
slpi_status slpi_reconstruct_coefficients(slpi_poly *answer, slpi_poly *support,
                                          slpi_residue_source source, void *data, slpi_run *run);

#endif
