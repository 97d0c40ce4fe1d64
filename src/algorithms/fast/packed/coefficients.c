/* Converting coefficients to and from their packed form. */
#include "algorithms/fast/packed/coefficients.h"

static bool pack_integer(slpi_signed_wide *result, const fmpz_t integer)
{
    if (fmpz_bits(integer) > 125)
        return false;
    ulong words[2];
    fmpz_get_signed_uiui(&words[1], &words[0], integer);
    *result = (slpi_signed_wide)slpi_two_words(words);
    return true;
}

bool slpi_packed_number(slpi_signed_wide *result, const fmpq_t number, const slpi_ring *ring)
{
    if (!slpi_ring_is_finite(ring) ||
        (fmpz_is_one(fmpq_denref(number)) && fmpz_is_pm1(fmpq_numref(number))))
        return fmpz_is_one(fmpq_denref(number)) && pack_integer(result, fmpq_numref(number));
    fmpz_t residue;
    fmpz_init(residue);
    bool fits = fmpq_mod_fmpz(residue, number, ring->modulus);
    fmpz_smod(residue, residue, ring->modulus);
    fits = fits && pack_integer(result, residue);
    fmpz_clear(residue);
    return fits;
}

double slpi_largest_residue(const slpi_ring *ring)
{
    if (ring->storage == SLPI_STORAGE_WORD)
        return floor((double)ring->mod.n / 2);
    return slpi_is_wrapping_ring(ring) ? 0x1p63 : HUGE_VAL;
}

SLPI_FOR_ANY_SHAPE size_t reduce_terms(ulong *terms, size_t length, nmod_t mod, slpi_shape shape)
{
    const ulong half = mod.n / 2;
    /* A one-word coefficient is reduced only if it may pass half the modulus, which is then short.
     */
    const slpi_divisor divisor = slpi_divisor_of(FLINT_MAX(mod.n, 1));
    const ulong multiple = (UWORD(1) << 63) / divisor.value * divisor.value;
    ulong *to = terms;
    for (const ulong *term = terms; length > 0; length--, term += slpi_term_words(shape)) {
        const slpi_signed_wide value = slpi_term_coefficient(term, shape);
        ulong residue = (ulong)value;
        if (shape.coefficient == 1) {
            residue = slpi_remainder(residue + multiple + half, divisor) - half;
        } else if (mod.n != 0) {
            residue = slpi_wide_remainder((slpi_wide)(value < 0 ? -value : value), mod);
            residue -= residue > half ? mod.n : 0;
            residue = value < 0 ? 0 - residue : residue;
        }
        for (size_t i = 0; i < shape.key; i++)
            to[i] = term[i];
        to[shape.key] = residue;
        to += (shape.key + 1) & (0 - (size_t)(residue != 0));
    }
    return (size_t)(to - terms) / (shape.key + 1);
}

void slpi_packed_reduce(slpi_packed *value, const slpi_ring *ring)
{
    /* 0 stands for 2^64. */
    const nmod_t mod = ring->storage == SLPI_STORAGE_WORD ? ring->mod : (nmod_t){0};
#define REDUCE(fixed) value->length = reduce_terms(value->terms, value->length, mod, fixed)
    SLPI_WITH_SHAPE(value->shape, REDUCE);
    value->shape.coefficient = 1;
}

static void shorten(slpi_packed *value)
{
    const size_t words = value->shape.key + 1;
    for (size_t i = 0; i < value->length; i++)
        for (size_t j = 0; j < words; j++)
            value->terms[i * words + j] = value->terms[i * (words + 1) + j];
    value->shape.coefficient = 1;
}

void slpi_packed_measure(slpi_packed *value)
{
    if (value->is_measured)
        return;
    const slpi_shape shape = value->shape;
    double largest = 0, total = 0;
    for (size_t i = 0; i < value->length; i++) {
        const slpi_signed_wide coefficient =
            slpi_term_coefficient(slpi_packed_term(value, i), shape);
        const double size = fabs(coefficient == (slong)coefficient ? (double)(slong)coefficient
                                                                   : (double)coefficient);
        largest = size > largest ? size : largest;
        total += size;
    }
    /* The bounds that it had were true, but for rounding. */
    assert(largest <= 1.001 * value->largest && total <= 1.001 * value->total);
    value->largest = largest;
    value->total = total;
    value->is_measured = true;
    if (shape.coefficient == 2 && largest < SLPI_ONE_WORD_BOUND)
        shorten(value);
}

static inline fmpz integer_of(slpi_signed_wide value, slpi_integer_pool *pool)
{
    const ulong words[] = {(ulong)value, (ulong)((slpi_wide)value >> 64)};
    return value >= COEFF_MIN && value <= COEFF_MAX ? (slong)value
                                                    : slpi_pooled_integer(pool, words, 2);
}

SLPI_FOR_ANY_SHAPE void unpack(ulong *elements, const slpi_packed *value, slpi_integer_pool *pool,
                               const slpi_ring *ring, slpi_shape shape)
{
    const size_t stride = slpi_term_words(shape), length = value->length, width = ring->width;
    const ulong *terms = value->terms;
    if (ring->storage == SLPI_STORAGE_WORD) {
        const ulong modulus = ring->mod.n;
        for (size_t i = 0; i < length; i++) {
            const ulong word = terms[i * stride + shape.key];
            elements[i] = word + (modulus & (0 - (word >> 63)));
        }
    } else if (slpi_is_wrapping_ring(ring)) {
        for (size_t i = 0; i < length; i++)
            elements[i] = (ulong)integer_of(terms[i * stride + shape.key], pool);
    } else if (slpi_ring_is_finite(ring)) {
        for (size_t i = 0; i < length; i++) {
            const slpi_signed_wide integer = slpi_term_coefficient(terms + i * stride, shape);
            fmpz *residue = (fmpz *)elements + i;
            fmpz_init(residue);
            fmpz_set_signed_uiui(residue, (ulong)((slpi_wide)integer >> 64), (ulong)integer);
            if (integer < 0)
                fmpz_add(residue, residue, ring->modulus);
        }
    } else {
        /* A rational's second word is 0 for a denominator of 1. */
        if (width > 1)
            memset(elements, 0, length * width * sizeof *elements);
        for (size_t i = 0; i < length; i++)
            elements[i * width] =
                (ulong)integer_of(slpi_term_coefficient(terms + i * stride, shape), pool);
    }
}

void slpi_unpack_coefficients(ulong *elements, const slpi_packed *value, slpi_integer_pool *pool,
                              const slpi_ring *ring)
{
    /* A copy, so that threads write to no line of the cache in common. */
    slpi_integer_pool own = *pool;
#define UNPACK(fixed) unpack(elements, value, &own, ring, fixed)
    SLPI_WITH_SHAPE(value->shape, UNPACK);
    *pool = own;
}
