/* Dense cyclic products over any ring. */
#include "ring/convolve.h"

#include <flint/fmpz_poly.h>

#include "ring/residues.h"

static void convolve_words(ulong *result, const ulong *a, const ulong *b, size_t length, nmod_t mod,
                           slpi_cyclic *cyclic)
{
    const slpi_factors factors = {a, b, length, length, length};
    slpi_cyclic_mul(result, &factors, mod, cyclic);
}

static size_t trimmed_length(const fmpz *vector, size_t length, const slpi_cyclic *cyclic)
{
    while (!cyclic->keeps_leading_zeros && length > 1 && fmpz_is_zero(vector + length - 1))
        length--;
    return length;
}

static void convolve_with_flint(fmpz *result, const fmpz *a, const fmpz *b, size_t length,
                                const slpi_cyclic *cyclic)
{
    const size_t a_length = trimmed_length(a, length, cyclic);
    const size_t b_length = trimmed_length(b, length, cyclic);
    fmpz *product = _fmpz_vec_init(2 * length);
    if (a_length >= b_length)
        _fmpz_poly_mul(product, a, a_length, b, b_length);
    else
        _fmpz_poly_mul(product, b, b_length, a, a_length);
    _fmpz_vec_add(result, product, product + length, length);
    _fmpz_vec_clear(product, 2 * length);
}

static void combine_signed(fmpz *result, const ulong *residues, const ulong *primes, size_t count,
                           size_t length)
{
    if (count == 1) {
        for (size_t i = 0; i < length; i++)
            fmpz_set_ui_smod(result + i, residues[i], primes[0]);
        return;
    }
    fmpz_comb_t comb;
    fmpz_comb_temp_t temporary;
    fmpz_comb_init(comb, primes, count);
    fmpz_comb_temp_init(temporary, comb);
    for (size_t i = 0; i < length; i++) {
        ulong column[SLPI_CYCLIC_PRIMES];
        for (size_t j = 0; j < count; j++)
            column[j] = residues[j * length + i];
        fmpz_multi_CRT_ui(result + i, column, comb, temporary, 1);
    }
    fmpz_comb_temp_clear(temporary);
    fmpz_comb_clear(comb);
}

static void convolve_integers(fmpz *result, const fmpz *a, const fmpz *b, size_t length,
                              slpi_cyclic *cyclic)
{
    const slong a_bits = _fmpz_vec_max_bits(a, length), b_bits = _fmpz_vec_max_bits(b, length);
    /* One bit for the sign, and one because the primes are a little below 2^50. */
    const size_t bits = FLINT_ABS(a_bits) + FLINT_ABS(b_bits) + slpi_bit_length(length) + 2;
    const size_t count = (bits + SLPI_PRIME_BITS - 1) / SLPI_PRIME_BITS;
    if (count > SLPI_CYCLIC_PRIMES || length < 64 || cyclic->prefers_flint) {
        convolve_with_flint(result, a, b, length, cyclic);
        return;
    }
    ulong primes[SLPI_CYCLIC_PRIMES];
    ulong *residues = slpi_allocate((count + 1) * length, sizeof *residues);
    for (size_t i = 0; i < count; i++) {
        primes[i] = slpi_cyclic_prime(cyclic, i);
        const nmod_t mod = slpi_nmod_of(primes[i]);
        ulong *x = residues + i * length, *y = a == b ? x : x + length;
        slpi_reduce_integers(x, a, length, mod);
        if (a != b)
            slpi_reduce_integers(y, b, length, mod);
        convolve_words(x, x, y, length, mod, cyclic);
    }
    combine_signed(result, residues, primes, count, length);
    slpi_free(residues);
}

/* The vector as integers over their least common denominator. */
static fmpz *clear_denominators(fmpz_t denominator, const fmpz *vector, size_t length)
{
    fmpz_one(denominator);
    for (size_t i = 0; i < length; i++)
        if (!fmpz_is_zero(vector + 2 * i + 1))
            fmpz_lcm(denominator, denominator, vector + 2 * i + 1);
    fmpz *integers = _fmpz_vec_init(length);
    for (size_t i = 0; i < length; i++) {
        fmpz_mul(integers + i, vector + 2 * i, denominator);
        if (!fmpz_is_zero(vector + 2 * i + 1))
            fmpz_divexact(integers + i, integers + i, vector + 2 * i + 1);
    }
    return integers;
}

static void convolve_rationals(ulong *result, const ulong *a, const ulong *b, size_t length,
                               slpi_cyclic *cyclic, const slpi_ring *ring)
{
    fmpz_t denominator, b_denominator;
    fmpq_t value;
    fmpz_init(denominator);
    fmpz_init(b_denominator);
    fmpq_init(value);
    fmpz *x = clear_denominators(denominator, (const fmpz *)a, length);
    fmpz *y = clear_denominators(b_denominator, (const fmpz *)b, length);
    fmpz_mul(denominator, denominator, b_denominator);
    convolve_integers(x, x, y, length, cyclic);
    for (size_t i = 0; i < length; i++) {
        fmpq_set_fmpz_frac(value, x + i, denominator);
        slpi_element_set_rational(slpi_at(result, i, ring), value, ring);
    }
    _fmpz_vec_clear(x, length);
    _fmpz_vec_clear(y, length);
    fmpq_clear(value);
    fmpz_clear(denominator);
    fmpz_clear(b_denominator);
}

/* Each element's digits, a word each, with room after them for those of a product. The result
 * borrows any fmpz. */
static ulong *spread_digits(const ulong *vector, size_t length, const slpi_ring *ring)
{
    const size_t stride = 2 * ring->degree - 1;
    ulong *digits = slpi_allocate_zeroed(length * stride, sizeof *digits);
    for (size_t i = 0; i < length; i++) {
        const ulong *element = slpi_const_at(vector, i, ring);
        for (size_t j = 0; j < ring->degree; j++)
            digits[i * stride + j] =
                ring->storage == SLPI_STORAGE_BITS ? (element[j / 64] >> (j % 64)) & 1 : element[j];
    }
    return digits;
}

static void gather_bits(ulong *result, ulong *digits, const slpi_ring *ring)
{
    for (size_t i = ring->degree - 1; i-- > 0;)
        for (size_t j = 0; digits[i + ring->degree] != 0 && j < ring->tail_length; j++)
            digits[i + j] ^= (ring->word_tail[j / 64] >> (j % 64)) & 1;
    slpi_vector_zero(result, 1, ring);
    for (size_t j = 0; j < ring->degree; j++)
        result[j / 64] |= digits[j] << (j % 64);
}

/* Kronecker's substitution x = a^stride, under which x^m - 1 is again a binomial. */
static void convolve_digits(ulong *result, const ulong *a, const ulong *b, size_t length,
                            slpi_cyclic *cyclic, const slpi_ring *ring)
{
    const size_t stride = 2 * ring->degree - 1;
    ulong *x = spread_digits(a, length, ring), *y = a == b ? x : spread_digits(b, length, ring);
    ulong *product = slpi_allocate_zeroed(length * stride, sizeof *product);
    if (ring->holds_fmpz)
        convolve_integers((fmpz *)product, (fmpz *)x, (fmpz *)y, length * stride, cyclic);
    else
        convolve_words(product, x, y, length * stride, ring->mod, cyclic);
    for (size_t i = 0; i < length; i++) {
        ulong *digits = product + i * stride, *element = slpi_at(result, i, ring);
        if (ring->storage == SLPI_STORAGE_BITS) {
            gather_bits(element, digits, ring);
            continue;
        }
        if (ring->holds_fmpz)
            slpi_reduce_large_product((fmpz *)digits, ring);
        else
            slpi_reduce_word_product(digits, ring);
        slpi_vector_set(element, digits, 1, ring);
    }
    if (ring->holds_fmpz)
        _fmpz_vec_zero((fmpz *)product, length * stride);
    slpi_free(product);
    if (y != x)
        slpi_free(y);
    slpi_free(x);
}

void slpi_ring_convolve(ulong *result, const ulong *a, const ulong *b, size_t length,
                        slpi_cyclic *cyclic, const slpi_ring *ring)
{
    if (ring->storage == SLPI_STORAGE_WORD)
        convolve_words(result, a, b, length, ring->mod, cyclic);
    else if (ring->storage == SLPI_STORAGE_INTEGER)
        convolve_integers((fmpz *)result, (const fmpz *)a, (const fmpz *)b, length, cyclic);
    else if (ring->storage == SLPI_STORAGE_RATIONAL)
        convolve_rationals(result, a, b, length, cyclic, ring);
    else
        convolve_digits(result, a, b, length, cyclic, ring);
}
