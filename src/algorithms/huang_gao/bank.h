/* The "bank" of UIPoly and MPolySI: the images f_j of what is still unknown, at the first N primes.
 * Both algorithms choose a prime among them, test candidate terms against them, and update them.
 */
#ifndef SLPI_ALGORITHMS_HUANG_GAO_BANK_H
#define SLPI_ALGORITHMS_HUANG_GAO_BANK_H

#include "algorithms/common/residual.h"
#include "algorithms/huang_gao/store.h"
#include "toolkit/estimates.h"

typedef struct slpi_bank {
    slpi_run *run;
    size_t variables;
    const fmpz *degree;
    uint64_t remaining; /* T_1 */
    size_t n1, n2, n;   /* N_1, N_2 and N, for T_1 */
    ulong *primes;
    slpi_store store;
} slpi_bank;

/* The first N primes of step 1, for T_1 terms and Kronecker exponents of `bits` bits. */
slpi_prime_sizes slpi_bank_estimate(double terms, double bits, const slpi_claims *claims);

/* Finds the primes and probes at each. Clear the bank even after a failure. */
slpi_status slpi_bank_init(slpi_bank *bank, slpi_residual *residual, size_t variables,
                           uint64_t terms, const fmpz_t degree);
void slpi_bank_clear(slpi_bank *bank);

/* An "ok" prime is one at which at least half of the terms collide with no other. The fullest image
 * is at one. */
typedef struct slpi_ok_prime {
    ulong prime;
    const slpi_image *image; /* NULL if every image is zero, so that nothing is left to find */
} slpi_ok_prime;

slpi_status slpi_bank_choose_prime(slpi_ok_prime *chosen, const slpi_bank *bank);

/* The term test of Theorem 2.4: removes the candidates that are not terms of the residual. */
void slpi_bank_test_terms(slpi_poly *candidates, slpi_bank *bank);

/* Adds the accepted terms to `found`, lowers T_1 and N, and takes the terms out of every image. */
slpi_status slpi_bank_subtract(slpi_poly *found, slpi_bank *bank, const slpi_poly *accepted);

#endif
