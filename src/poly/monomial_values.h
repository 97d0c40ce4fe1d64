/* The values of a polynomial's monomials at a point of a finite ring, by tables of powers. */
#ifndef SLPI_POLY_MONOMIAL_VALUES_H
#define SLPI_POLY_MONOMIAL_VALUES_H

#include "poly/poly.h"
#include "ring/power_table.h"

/* Of terms. Their values and words stay in the first-level cache beside two tables. */
#define SLPI_BATCH ((size_t)512)

typedef struct slpi_monomial_values {
    const slpi_poly *poly;
    const slpi_ring *ring;
    slpi_power_table *tables; /* one for each word of the exponents */
    bool is_montgomery;       /* the entries carry a factor of 2^64 */
    ulong modulus, inverse;
} slpi_monomial_values;

void slpi_monomial_values_init(slpi_monomial_values *powers, const slpi_poly *poly,
                               const ulong *point, const slpi_ring *ring);
void slpi_monomial_values_clear(slpi_monomial_values *powers);

/* Multiplies up to a batch of values by the monomials of the terms from `first` on. */
void slpi_scale_batch(ulong *values, size_t first, size_t count,
                      const slpi_monomial_values *powers);

/* With Montgomery's form only. Multiplies each value by the part of a monomial that is in word
 * `place` of its exponents, and is given in `words`. */
void slpi_scale_by_words(ulong *values, const ulong *words, size_t count, size_t place,
                         const slpi_monomial_values *powers);

#endif
