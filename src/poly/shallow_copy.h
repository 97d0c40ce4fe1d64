/* A polynomial seen over another ring. The shallow copy has its own coefficients and ring, but the
 * exponents are the original's, which must outlive it.
 */
#ifndef SLPI_POLY_SHALLOW_COPY_H
#define SLPI_POLY_SHALLOW_COPY_H

#include "poly/poly.h"

/* From Z/M to Z, by the integers of least absolute value. */
slpi_poly *slpi_lift_to_integers(const slpi_poly *poly);

/* A guess from a sample of the terms, for a polynomial over Z/M: false if its coefficients look as
 * if they had been reduced. */
bool slpi_may_be_unreduced(const slpi_poly *poly);

/* From GF(P^K) to GF(P). NULL if some coefficient is not in that. */
slpi_poly *slpi_descend_to_prime_field(const slpi_poly *poly);

void slpi_shallow_copy_destroy(slpi_poly *copy);

#endif
