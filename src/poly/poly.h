/* The inside of a polynomial.
 *
 * Exponents are packed as FLINT packs them in lexicographic order, so that `expand` can hand its
 * arrays over: a field of `bits` bits for each variable, the last variable lowest, and no field
 * across a word's edge unless `bits` is a multiple of 64. Terms then compare as integers.
 */
#ifndef SLPI_POLY_POLY_H
#define SLPI_POLY_POLY_H

#include <slpi/poly.h>

#include "ring/integer_pool.h"
#include "ring/ring.h"

struct slpi_poly {
    const slpi_ring *ring;
    size_t variables;
    size_t length, capacity;
    size_t bits, words; /* of a field, and of a term's exponents */
    ulong *exponents;
    struct slpi_listing *listing; /* if not NULL, it stands for those three; see listing.h */
    ulong *coefficients;          /* those from `length` on hold nothing */
    slpi_integer_pool pool;       /* unless it is empty, it has all the large integers of those */
    fmpz *shift; /* if not NULL, what a finished answer's exponents are less than the packed ones */
};

/* Where a variable's field starts within a term's words. */
typedef struct slpi_field {
    size_t word;
    unsigned shift;
} slpi_field;

static inline slpi_field slpi_poly_field(const slpi_poly *poly, size_t variable)
{
    const size_t index = poly->variables - 1 - variable;
    if (poly->bits > 64)
        return (slpi_field){index * (poly->bits / 64), 0};
    const size_t per_word = 64 / poly->bits;
    return (slpi_field){index / per_word, (unsigned)(index % per_word * poly->bits)};
}

static inline ulong *slpi_poly_coefficient_at(const slpi_poly *poly, size_t term)
{
    return slpi_at(poly->coefficients, term, poly->ring);
}

static inline int slpi_poly_compare_terms(const slpi_poly *poly, size_t a, size_t b)
{
    const ulong *x = poly->exponents + a * poly->words, *y = poly->exponents + b * poly->words;
    for (size_t j = poly->words; j-- > 0;)
        if (x[j] != y[j])
            return x[j] > y[j] ? 1 : -1;
    return 0;
}

void slpi_poly_reserve(slpi_poly *poly, size_t length);
void slpi_poly_set_zero(slpi_poly *poly);
void slpi_poly_swap(slpi_poly *a, slpi_poly *b);

/* Empties the pool and packs a listing, which must be done before a finished answer is changed or
 * given away. */
void slpi_poly_open(slpi_poly *poly);

/* Takes over a vector of `ring` as long as the polynomial, in place of its own. */
void slpi_poly_replace_coefficients(slpi_poly *poly, ulong *coefficients, const slpi_ring *ring);

/* Maps the coefficients as slpi_vector_map does, to a ring that has them all. */
void slpi_poly_change_ring(slpi_poly *poly, const slpi_ring *ring);

/* Makes the fields at least this wide. */
void slpi_poly_widen(slpi_poly *poly, size_t bits);

/* These two are for fields of at most 64 bits. */
static inline void slpi_poly_word_exponents(ulong *result, const slpi_poly *poly, size_t term)
{
    const ulong *word = poly->exponents + term * poly->words;
    const size_t bits = poly->bits;
    const ulong mask = slpi_low_mask(bits);
    for (size_t left = poly->variables; left > 0; word++)
        for (size_t shift = 0; left > 0 && shift + bits <= 64; shift += bits)
            result[--left] = (*word >> shift) & mask;
}

static inline void slpi_poly_pack_words(ulong *word, const ulong *exponents, const slpi_poly *poly)
{
    const size_t bits = poly->bits;
    for (size_t left = poly->variables; left > 0;) {
        ulong packed = 0;
        for (size_t shift = 0; left > 0 && shift + bits <= 64; shift += bits)
            packed |= exponents[--left] << shift;
        *word++ = packed;
    }
}

/* Sorts a polynomial over a word-size ring that has no array of coefficients, and gives each term
 * its former number as one. Like terms end side by side. */
void slpi_poly_sort_exponents(slpi_poly *poly, size_t threads);

void slpi_poly_normalise_threaded(slpi_poly *poly, size_t threads);

/* What normalising leaves: monomials in strictly descending order, and no zero coefficient. */
static inline bool slpi_poly_is_normal(const slpi_poly *poly)
{
    for (size_t i = 0; i < poly->length; i++)
        if ((i > 0 && slpi_poly_compare_terms(poly, i - 1, i) <= 0) ||
            slpi_element_is_zero(slpi_poly_coefficient_at(poly, i), poly->ring))
            return false;
    return true;
}

/* At least the total degree, and at most twice the sum of the variables' degrees. */
void slpi_poly_degree_bound(fmpz_t result, const slpi_poly *poly);

/* The bits of each word that some term sets; the caller frees it. */
ulong *slpi_poly_used_bits(const slpi_poly *poly);

#endif
