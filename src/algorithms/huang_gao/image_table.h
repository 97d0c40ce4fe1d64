/* The table of images of UIPoly and MPolySI: the images f_j of what is still unknown, at the first
 * N primes. Both algorithms choose a prime among them, test candidate terms against them, and
 * update them.
 */
#ifndef SLPI_ALGORITHMS_HUANG_GAO_IMAGE_TABLE_H
#define SLPI_ALGORITHMS_HUANG_GAO_IMAGE_TABLE_H

#include <slpi/toolkit/estimates.h>

#include "algorithms/common/residual.h"
#include "algorithms/huang_gao/store.h"

typedef struct slpi_image_table {
    slpi_run *run;
    size_t variables;
    const fmpz *degree;
    uint64_t remaining; /* T_1 */
    size_t n1, n2, n;   /* N_1, N_2 and N, for T_1 */
    uint64_t rounds;    /* the primes chosen so far */
    ulong *primes;
    slpi_store store;
} slpi_image_table;

/* The first N primes of step 1, for T_1 terms and Kronecker exponents of `bits` bits. */
slpi_prime_sizes slpi_image_table_estimate(double terms, double bits, const slpi_claims *claims);

/* Finds the primes and probes at each. Clear the table even after a failure. */
slpi_status slpi_image_table_init(slpi_image_table *table, slpi_residual *residual,
                                  size_t variables, uint64_t terms, const fmpz_t degree);
void slpi_image_table_clear(slpi_image_table *table);

/* An "ok" prime is one at which at least half of the terms collide with no other. The fullest image
 * is at one. */
typedef struct slpi_ok_prime {
    ulong prime;
    const slpi_image *image; /* NULL if every image is zero, or no round is left */
} slpi_ok_prime;

slpi_status slpi_image_table_choose_prime(slpi_ok_prime *chosen, slpi_image_table *table);

/* The term test of Theorem 2.4: removes the candidates that are not terms of the residual. */
void slpi_image_table_test_terms(slpi_poly *candidates, slpi_image_table *table);

/* Adds the accepted terms to `found`, lowers T_1 and N, and takes the terms out of every image. */
slpi_status slpi_image_table_subtract(slpi_poly *found, slpi_image_table *table,
                                      const slpi_poly *accepted);

#endif
