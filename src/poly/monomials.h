/* Lists of sparse monomials, laid out for finding where each lands modulo x^m - 1.
 *
 * An exponent is cut into 32-bit digits, and digit k of variable v belongs to column k * n + v. A
 * monomial's position is then the dot product of its digits with a weight for each column, which
 * takes word operations alone however large the exponents are.
 */
#ifndef SLPI_POLY_MONOMIALS_H
#define SLPI_POLY_MONOMIALS_H

#include <slpi/probe.h>

#include "poly/poly.h"

#define SLPI_DIGIT_BITS 32

typedef struct slpi_digit {
    uint32_t column, value;
} slpi_digit;

typedef struct slpi_monomials {
    size_t variables, places; /* there are variables * places columns */
    size_t count, capacity, digit_count, digit_capacity;
    size_t *starts; /* count + 1 offsets into `digits` */
    slpi_digit *digits;
    ulong heaviest; /* the largest sum of one monomial's digits */
} slpi_monomials;

void slpi_monomials_init(slpi_monomials *list, size_t variables);
void slpi_monomials_init_poly(slpi_monomials *list, const slpi_poly *poly);
void slpi_monomials_clear(slpi_monomials *list);

/* Multiplies the monomial under construction by a power; then ends it. */
void slpi_monomials_push_power(slpi_monomials *list, size_t variable, const fmpz_t exponent);
void slpi_monomials_finish(slpi_monomials *list);

/* Appends one monomial of another list in as many variables. */
void slpi_monomials_push_copy(slpi_monomials *list, const slpi_monomials *source, size_t index);

/* Adds the exponents of one monomial to `exponents`. */
void slpi_monomials_add_exponents(fmpz *exponents, const slpi_monomials *list, size_t index);

static inline size_t slpi_monomials_columns(const slpi_monomials *list)
{
    return list->variables * list->places;
}

static inline bool slpi_monomials_equal(const slpi_monomials *list, size_t a, size_t b)
{
    const size_t *starts = list->starts, digits = starts[a + 1] - starts[a];
    return digits == starts[b + 1] - starts[b] &&
           memcmp(list->digits + starts[a], list->digits + starts[b],
                  digits * sizeof(slpi_digit)) == 0;
}

/* Of `count` monomials from `first` on. */
static inline uint64_t slpi_monomials_hash(uint64_t hash, const slpi_monomials *list, size_t first,
                                           size_t count)
{
    const size_t *starts = list->starts + first;
    return slpi_hash_bytes(hash, list->digits + starts[0],
                           (starts[count] - starts[0]) * sizeof(slpi_digit));
}

/* The weight of each column under a substitution, reduced. */
void slpi_monomials_weights(ulong *weights, const slpi_monomials *list,
                            const slpi_substitution *substitution, ulong modulus);

/* The positions of `count` monomials from `first` on. */
void slpi_monomials_positions(ulong *positions, const slpi_monomials *list, size_t first,
                              size_t count, const ulong *weights, ulong modulus);

/* Multiplies each entry of `values` by the value of that monomial at `point`. */
void slpi_monomials_scale(ulong *values, const slpi_monomials *list, const ulong *point,
                          const slpi_ring *ring);

#endif
