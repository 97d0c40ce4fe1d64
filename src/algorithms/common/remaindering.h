/* Coefficients from their residues modulo several primes, once the monomials are known. No bound on
 * their size is needed: an answer is tested whenever the latest prime has changed it little.
 */
#ifndef SLPI_ALGORITHMS_COMMON_REMAINDERING_H
#define SLPI_ALGORITHMS_COMMON_REMAINDERING_H

#include "probe/probe.h"

/* Writes each term's coefficient modulo a new prime, which it chooses. `index` counts from 0. */
typedef slpi_status (*slpi_residue_source)(ulong *residues, ulong *prime, size_t index, void *data);

/* Moves the exponents of `support` into `answer`, with their coefficients. Those of `support` are
 * not read. Gives up if the answer fails its test although the coefficients have stopped changing,
 * which means that a monomial was missed. */
slpi_status slpi_reconstruct_coefficients(slpi_poly *answer, slpi_poly *support,
                                          slpi_residue_source source, void *data, slpi_run *run);

/* What is known of the coefficients so far. Each way of keeping that starts with this. */
typedef struct slpi_remainders slpi_remainders;
struct slpi_remainders {
    slpi_run *run;
    size_t length, primes;
    double words_per_prime, words_beside; /* for each term */
    /* It comes to own the residues. */
    void (*add_prime)(slpi_remainders *self, ulong *residues, ulong prime);
    bool (*is_settled)(slpi_remainders *self);
    /* Asked after each prime that has not led to the answer. */
    bool (*lacks_a_monomial)(const slpi_remainders *self);
    /* False if some coefficient is not in the candidate's ring. */
    bool (*fill)(slpi_poly *candidate, const slpi_remainders *self);
    void (*destroy)(slpi_remainders *self);
};

/* For a program whose common denominator is known. */
slpi_status slpi_garner_create(slpi_remainders **result, size_t length, slpi_run *run);
slpi_remainders *slpi_fractions_create(size_t length, slpi_run *run);
/* Starts from an image over a prime field of any size, and gives each term its own denominator. */
slpi_remainders *slpi_fractions_from_image(const slpi_poly *image, slpi_run *run);

/* slpi_reconstruct_coefficients, in the chosen way. It destroys `known`. */
slpi_status slpi_add_primes(slpi_poly *answer, slpi_poly *support, slpi_remainders *known,
                            slpi_residue_source source, void *data);

/* Coefficients of 200,000 bits. Garner's method is quadratic in this. */
#define SLPI_MOST_PRIMES 4096

/* An answer is tested once Garner's latest digits are this many bits short of their prime. Digits
 * that are still changing look random, so many of them are never all small. */
static inline unsigned slpi_settled_margin(size_t terms)
{
    return terms > 64 ? 2 : 10;
}

#endif
