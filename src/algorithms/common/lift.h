/* Exponents from the images modulo p * l, for small primes l. */
#ifndef SLPI_ALGORITHMS_COMMON_LIFT_H
#define SLPI_ALGORITHMS_COMMON_LIFT_H

#include "algorithms/common/residual.h"

typedef struct slpi_lifting {
    const slpi_image *base; /* the image modulo x^prime - 1 */
    ulong prime;
    const slpi_image *images; /* those modulo x^(prime * lifts[k]) - 1 */
    const ulong *lifts;
    size_t count;
    bool uses_prime; /* the position modulo `prime` joins the Chinese remaindering */
    const fmpz *degree;
} slpi_lifting;

/* Appends each term of the base image that is one term in every other image, and whose exponent
 * comes out below the degree. Without `uses_prime` this is the paper's UTerms. */
void slpi_lift_terms(slpi_poly *terms, const slpi_lifting *lifting);

/* Probes the residual at p * l for the first primes l, as many as the degree needs, and lifts. With
 * `uses_prime` they leave out p. The fields `images`, `lifts` and `count` are ignored. */
slpi_status slpi_probe_and_lift(slpi_poly *terms, slpi_residual *residual, slpi_lifting lifting);

#endif
