/* Arithmetic in (Z/M)[a]/(g), with a word or an fmpz for each digit. */
#include "ring/residues.h"

#include <flint/fmpz_poly.h>
#include <flint/nmod_poly.h>

/* Up to about here that beats FLINT's product, which packs the digits and reduces each. */
#define MOST_SCHOOLBOOK_DIGITS ((size_t)256)

static void word_add(ulong *result, const ulong *a, const ulong *b, size_t length,
                     const slpi_ring *ring)
{
    if (ring->mod.n != 0)
        _nmod_vec_add(result, a, b, length * ring->width, ring->mod);
    for (size_t i = 0; ring->mod.n == 0 && i < length * ring->width; i++)
        result[i] = a[i] + b[i];
}

static void word_sub(ulong *result, const ulong *a, const ulong *b, size_t length,
                     const slpi_ring *ring)
{
    if (ring->mod.n != 0)
        _nmod_vec_sub(result, a, b, length * ring->width, ring->mod);
    for (size_t i = 0; ring->mod.n == 0 && i < length * ring->width; i++)
        result[i] = a[i] - b[i];
}

void slpi_reduce_word_product(ulong *digits, const slpi_ring *ring)
{
    for (size_t i = ring->degree - 1; i-- > 0;) {
        const ulong top = nmod_neg(digits[i + ring->degree], ring->mod);
        for (size_t j = 0; top != 0 && j < ring->tail_length; j++)
            if (ring->word_tail[j] != 0)
                digits[i + j] = nmod_addmul(digits[i + j], top, ring->word_tail[j], ring->mod);
    }
}

/* Modulo a power of two, words need no reduction until the end. `product` has room for
 * twice the degree, and its first digits are the result. */
static void wrapping_product(ulong *restrict product, const ulong *a, const ulong *b,
                             size_t b_length, const slpi_ring *ring)
{
    const size_t degree = ring->degree;
    memset(product, 0, 2 * degree * sizeof *product);
    for (size_t i = 0; i < degree + b_length - 1; i++) {
        ulong sum = 0;
        for (size_t j = i < degree ? 0 : i + 1 - degree; j < FLINT_MIN(i + 1, b_length); j++)
            sum += a[i - j] * b[j];
        product[i] = sum;
    }
    for (size_t i = b_length - 1; i-- > 0;)
        for (size_t j = 0; j < ring->tail_length; j++)
            product[i + j] -= product[i + degree] * ring->word_tail[j];
    for (size_t i = 0; i < degree; i++)
        product[i] &= ring->mod.n - 1;
}

/* Of an element's digits, without the zeros at the top. An fmpz is zero just when its word is. */
static size_t length_of(const ulong *digits, size_t degree)
{
    while (degree > 1 && digits[degree - 1] == 0)
        degree--;
    return degree;
}

static void word_scale(ulong *result, const ulong *a, const ulong *by, size_t length,
                       const slpi_ring *ring)
{
    const size_t degree = ring->degree;
    if (degree == 1) {
        _nmod_vec_scalar_mul_nmod(result, a, length, *by, ring->mod);
        return;
    }
    const size_t by_length = length_of(by, degree);
    const bool wraps = ring->mod.n == 0 ||
                       ((ring->mod.n & (ring->mod.n - 1)) == 0 && degree <= MOST_SCHOOLBOOK_DIGITS);
    ulong product[2 * SLPI_MAX_RING_DEGREE];
    for (size_t i = 0; i < length; i++) {
        if (wraps) {
            wrapping_product(product, a + i * degree, by, by_length, ring);
        } else {
            _nmod_poly_mul(product, a + i * degree, degree, by, by_length, ring->mod);
            _nmod_vec_zero(product + degree + by_length - 1, degree - by_length);
            slpi_reduce_word_product(product, ring);
        }
        _nmod_vec_set(result + i * degree, product, degree);
    }
}

const slpi_ring_ops slpi_word_ops = {word_add, word_sub, word_scale};

static void large_add(ulong *result, const ulong *a, const ulong *b, size_t length,
                      const slpi_ring *ring)
{
    for (size_t i = 0; i < length * ring->width; i++) {
        fmpz *digit = (fmpz *)result + i;
        fmpz_add(digit, (const fmpz *)a + i, (const fmpz *)b + i);
        if (fmpz_cmp(digit, ring->modulus) >= 0)
            fmpz_sub(digit, digit, ring->modulus);
    }
}

static void large_sub(ulong *result, const ulong *a, const ulong *b, size_t length,
                      const slpi_ring *ring)
{
    for (size_t i = 0; i < length * ring->width; i++) {
        fmpz *digit = (fmpz *)result + i;
        fmpz_sub(digit, (const fmpz *)a + i, (const fmpz *)b + i);
        if (fmpz_sgn(digit) < 0)
            fmpz_add(digit, digit, ring->modulus);
    }
}

void slpi_reduce_large_product(fmpz *digits, const slpi_ring *ring)
{
    for (size_t i = ring->degree - 1; i-- > 0;) {
        fmpz *top = digits + i + ring->degree;
        if (fmpz_bits(top) > 3 * fmpz_bits(ring->modulus))
            fmpz_mod(top, top, ring->modulus);
        _fmpz_vec_scalar_submul_fmpz(digits + i, ring->tail, ring->tail_length, top);
    }
    _fmpz_vec_scalar_mod_fmpz(digits, digits, ring->degree, ring->modulus);
}

static void large_scale(ulong *result, const ulong *a, const ulong *by, size_t length,
                        const slpi_ring *ring)
{
    const size_t degree = ring->degree;
    if (degree == 1) {
        for (size_t i = 0; i < length; i++) {
            fmpz_mul((fmpz *)result + i, (const fmpz *)a + i, (const fmpz *)by);
            fmpz_mod((fmpz *)result + i, (fmpz *)result + i, ring->modulus);
        }
        return;
    }
    const size_t by_length = length_of(by, degree);
    fmpz *product = _fmpz_vec_init(2 * degree - 1);
    for (size_t i = 0; i < length; i++) {
        _fmpz_poly_mul(product, (const fmpz *)a + i * degree, degree, (const fmpz *)by, by_length);
        _fmpz_vec_zero(product + degree + by_length - 1, degree - by_length);
        slpi_reduce_large_product(product, ring);
        _fmpz_vec_swap((fmpz *)result + i * degree, product, degree);
    }
    _fmpz_vec_clear(product, 2 * degree - 1);
}

const slpi_ring_ops slpi_large_ops = {large_add, large_sub, large_scale};
