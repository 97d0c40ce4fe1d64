/* Polynomials with packed monomials and machine integers for coefficients.
 *
 * A term is a "key" and then a coefficient, each of whole words with the lowest first. The key
 * holds every exponent in a field that is wide enough for the whole program. So monomials are
 * multiplied by adding their keys, and compare as their keys do. A coefficient is signed, of one
 * word or two.
 */
#ifndef SLPI_ALGORITHMS_FAST_PACKED_TERMS_H
#define SLPI_ALGORITHMS_FAST_PACKED_TERMS_H

#include "base/arithmetic.h"

/* Keys are kept on the stack. With longer ones the time is in moving words, and FLINT does as well.
 */
#define SLPI_MOST_KEY_WORDS ((size_t)16)

/* Bounds are rounded, so they are kept to half of what a coefficient holds. */
#define SLPI_ONE_WORD_BOUND 0x1p62
#define SLPI_TWO_WORD_BOUND 0x1p126

typedef struct slpi_shape {
    size_t key, coefficient; /* words */
} slpi_shape;

/* In descending order of keys, with no zero coefficient. */
typedef struct slpi_packed {
    ulong *terms; /* NULL if there is no such value */
    size_t length;
    slpi_shape shape;
    double largest, total; /* bound the coefficients' absolute values, and the sum of those */
    bool is_measured;      /* whether those two are exact */
    struct slpi_slab *slab;
} slpi_packed;

/* factor * few * many. Each term of `few`, times `factor`, fits a coefficient of the result. */
typedef struct slpi_packed_product {
    slpi_signed_wide factor;
    const slpi_packed *few, *many;
} slpi_packed_product;

/* No partial sum of these products overflows the shape. */
typedef struct slpi_packed_sum {
    slpi_packed_product *products;
    size_t count;
    slpi_shape shape;
} slpi_packed_sum;

/* The keys from `low` up to, but without, `high`. NULL is no limit. */
typedef struct slpi_key_range {
    const ulong *high, *low;
} slpi_key_range;

/* For a function that is written for any shape, and called with a constant one. */
#define SLPI_FOR_ANY_SHAPE static inline __attribute__((always_inline))

/* Runs STATEMENT(shape), with a constant for the common shapes. */
#define SLPI_WITH_SHAPE(shape, STATEMENT)                                                          \
    if ((shape).key == 1 && (shape).coefficient == 1)                                              \
        STATEMENT(((slpi_shape){1, 1}));                                                           \
    else if ((shape).key == 1)                                                                     \
        STATEMENT(((slpi_shape){1, 2}));                                                           \
    else if ((shape).key == 2 && (shape).coefficient == 1)                                         \
        STATEMENT(((slpi_shape){2, 1}));                                                           \
    else if ((shape).key == 2)                                                                     \
        STATEMENT(((slpi_shape){2, 2}));                                                           \
    else                                                                                           \
        STATEMENT(shape)

SLPI_FOR_ANY_SHAPE size_t slpi_term_words(slpi_shape shape)
{
    return shape.key + shape.coefficient;
}

static inline const ulong *slpi_packed_term(const slpi_packed *value, size_t index)
{
    return value->terms + index * slpi_term_words(value->shape);
}

SLPI_FOR_ANY_SHAPE slpi_wide slpi_two_words(const ulong *words)
{
    return (slpi_wide)words[1] << 64 | words[0];
}

SLPI_FOR_ANY_SHAPE bool slpi_key_below(const ulong *a, const ulong *b, size_t words)
{
    if (words == 2)
        return slpi_two_words(a) < slpi_two_words(b);
    size_t top = words - 1;
    while (top > 0 && a[top] == b[top])
        top--;
    return a[top] < b[top];
}

/* A field may lie across two words, so there are carries. */
SLPI_FOR_ANY_SHAPE void slpi_key_add(ulong *sum, const ulong *a, const ulong *b, size_t words)
{
    if (words == 2) {
        const slpi_wide both = slpi_two_words(a) + slpi_two_words(b);
        sum[0] = (ulong)both;
        sum[1] = (ulong)(both >> 64);
        return;
    }
    slpi_wide carry = 0;
    for (size_t i = 0; i < words; i++) {
        carry = (carry >> 64) + a[i] + b[i];
        sum[i] = (ulong)carry;
    }
}

SLPI_FOR_ANY_SHAPE slpi_signed_wide slpi_term_coefficient(const ulong *term, slpi_shape shape)
{
    if (shape.coefficient == 1)
        return (slong)term[shape.key];
    return (slpi_signed_wide)slpi_two_words(term + shape.key);
}

SLPI_FOR_ANY_SHAPE void slpi_term_set_coefficient(ulong *term, slpi_signed_wide value,
                                                  slpi_shape shape)
{
    term[shape.key] = (ulong)value;
    if (shape.coefficient == 2)
        term[shape.key + 1] = (ulong)((slpi_wide)value >> 64);
}

#endif
