/* What the algorithms that see only values share. They work in a prime field of word size, and
 * reach Z and Q through several such fields.
 */
#ifndef SLPI_ALGORITHMS_SUPPORT_BLACK_BOX_H
#define SLPI_ALGORITHMS_SUPPORT_BLACK_BOX_H

#include "algorithms/support/estimates.h"
#include "probe/probe.h"

/* Evaluation at, and interpolation from, a fixed list of points, by FLINT's product tree. */
typedef struct slpi_nodes {
    size_t count;
    nmod_t mod;
    ulong *points;
    ulong **tree;
    ulong *product; /* of (y - point) */
    ulong *weights; /* 1 / product'(point) */
} slpi_nodes;

/* False if two points are equal. Clear it in either case. */
bool slpi_nodes_init(slpi_nodes *nodes, const ulong *points, size_t count, nmod_t mod);
void slpi_nodes_clear(slpi_nodes *nodes);

/* The c_i with values[k] = the sum of c_i points[i]^k, for k < count. */
void slpi_nodes_solve_transposed(ulong *result, const slpi_nodes *nodes, const ulong *values);

/* The coefficients of the polynomial that takes these values at the points. */
void slpi_nodes_interpolate(ulong *result, const slpi_nodes *nodes, const ulong *values);

/* The values of f at (start_i ratio_i^k) for k < count. `start` may be NULL for ones. */
slpi_status slpi_probe_values(ulong *values, const slpi_ring *field, const ulong *start,
                              const ulong *ratio, size_t count, slpi_run *run);

/* Draws `ratio` until the monomials of `support` have distinct values there, which become the
 * nodes. Clear them in any case. */
slpi_status slpi_separate_monomials(slpi_nodes *nodes, ulong *ratio, const slpi_poly *support,
                                    const slpi_ring *field, slpi_run *run);

#define SLPI_MOST_FIELD_BITS 61U

/* The most values that the test of an answer over Z or Q takes, for a degree below 2^62. */
#define SLPI_TEST_POINTS 5

/* Runs `solver` over the run's prime field, or for Z and Q over a random one above 2^bits whose
 * discrete logarithms are easy. Its result is over the ring that the result was made with. */
slpi_status slpi_solve_through_primes(slpi_poly *answer,
                                      slpi_status (*solver)(slpi_poly *result, slpi_run *run),
                                      unsigned bits, slpi_run *run);

/* A term of the probes, their moduli and their cost alike, since a value has the modulus 1. */
void slpi_claim_values(slpi_claims *claims, const char *formula, double count);

#endif
