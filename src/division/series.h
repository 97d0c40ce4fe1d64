/* A program on Laurent series in t, each cut off after its first few terms that are not zero. This
 * finds the order of a quotient at a point, however large the exponents are.
 */
#ifndef SLPI_DIVISION_SERIES_H
#define SLPI_DIVISION_SERIES_H

#include "slp/program/point.h"

/* The sum of its terms, by ascending exponent, and of unknown ones from t^precision on. */
typedef struct slpi_series {
    size_t length, capacity;
    slong *exponents;
    ulong *coefficients;
    slong precision;
} slpi_series;

/* Variable i is its coordinate at the point times t^exponents[i], and then plus slopes[i] t, where
 * `slopes` is not NULL and the exponents are 0. */
typedef struct slpi_curve {
    const slpi_point *point;
    const slong *exponents;
    const ulong *slopes;
} slpi_curve;

/* The point's program has no determinant, and its ring is a field. False if no term of some divisor
 * is known, or an exponent is below -2^61. Clear the result in any case. */
bool slpi_series_of_node(slpi_series *result, slpi_node output, const slpi_curve *curve,
                         size_t most_terms);
void slpi_series_clear(slpi_series *series, const slpi_ring *ring);

/* Whether it has all its terms. */
static inline bool slpi_series_is_whole(const slpi_series *series)
{
    return series->precision >= (slong)1 << 60;
}

/* No term is lower. It is exact if the series has a term. */
static inline slong slpi_series_order(const slpi_series *series)
{
    return series->length > 0 ? series->exponents[0] : series->precision;
}

#endif
