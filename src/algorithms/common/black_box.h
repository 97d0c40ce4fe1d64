/* What the algorithms that see only values share. They work in a prime field of word size, and
 * reach Z and Q through several such fields.
 */
#ifndef SLPI_ALGORITHMS_COMMON_BLACK_BOX_H
#define SLPI_ALGORITHMS_COMMON_BLACK_BOX_H

#include <slpi/toolkit/estimates.h>
#include <slpi/toolkit/nodes.h>

#include "probe/probe.h"

/* Draws `ratio` until the monomials of `support` have distinct values there, which become the
 * nodes. Clear them in any case. */
slpi_status slpi_separate_monomials(slpi_nodes *nodes, ulong *ratio, const slpi_poly *support,
                                    const slpi_ring *field, slpi_run *run);

/* The search for a suitable prime may go a few times higher, and must stay within a word. */
#define SLPI_MOST_FIELD_BITS 61U

/* The most values that the test of an answer over Z or Q takes, for a degree below 2^62. */
#define SLPI_TEST_POINTS 5

/* Runs `solver` over the run's prime field, or for Z and Q over one from 2^bits to twice that,
 * which `draw_prime` gives. Its result is over the ring that the result was made with. */
slpi_status slpi_solve_through_primes(slpi_poly *answer,
                                      slpi_status (*solver)(slpi_poly *result, slpi_run *run),
                                      ulong (*draw_prime)(unsigned bits, slpi_random *),
                                      unsigned bits, slpi_run *run);

/* A term of the probes, their moduli and their cost alike, since a value has the modulus 1. */
void slpi_claim_values(slpi_claims *claims, const char *formula, double count);

#endif
