/* Cyclic products modulo a word. */
#include "kernel/cyclic.h"

#include <flint/nmod_poly.h>
#include <string.h>

/* Below this length of the shorter factor, transforms cost more than they save. */
enum {
    /* For a shorter factor FLINT's plain product is faster than transforms. */
    LEAST_TRANSFORM_LENGTH = 48
};

void slpi_cyclic_init(slpi_cyclic *cyclic, const slpi_path *path)
{
    *cyclic = (slpi_cyclic){.path = path};
    /* FLINT 3's vector transforms are three times as fast as the portable path, which is the
     * default on ARM, and slower than the others. */
    cyclic->prefers_flint =
        SLPI_FLINT_HAS_VECTOR_TRANSFORMS && path == slpi_path_find("auto") && path->lanes == 1;
}

void slpi_cyclic_clear(slpi_cyclic *cyclic)
{
    for (size_t i = 0; i < cyclic->transform_count; i++)
        slpi_transform_clear(&cyclic->transforms[i]);
    slpi_scratch_clear(&cyclic->scratch);
}

ulong slpi_cyclic_prime(slpi_cyclic *cyclic, size_t index)
{
    while (cyclic->transform_count <= index)
        slpi_transform_init(&cyclic->transforms[cyclic->transform_count++],
                            slpi_prime_next(&cyclic->cursor), cyclic->path);
    return cyclic->transforms[index].prime.mod.n;
}

/* Returns the number of coefficients written. */
static size_t multiply_with_flint(ulong *result, const slpi_factors *factors, nmod_t mod,
                                  slpi_cyclic *cyclic)
{
    const size_t length = factors->a_length + factors->b_length - 1;
    ulong *product = slpi_scratch_reserve(&cyclic->scratch, length);
    if (factors->a_length >= factors->b_length)
        _nmod_poly_mul(product, factors->a, factors->a_length, factors->b, factors->b_length, mod);
    else
        _nmod_poly_mul(product, factors->b, factors->b_length, factors->a, factors->a_length, mod);
    const size_t kept = FLINT_MIN(length, factors->wrap);
    _nmod_vec_add(product, product, product + kept, length - kept, mod);
    memcpy(result, product, kept * sizeof *result);
    return kept;
}

/* Garner's method: the residues become mixed-radix digits, which are then summed modulo M. */
static void combine_residues(ulong *result, ulong *residues, size_t primes, size_t length,
                             size_t stride, nmod_t mod, const slpi_cyclic *cyclic)
{
    ulong radices[4] = {1 % mod.n, 0, 0, 0};
    for (size_t i = 1; i < primes; i++) {
        const slpi_prime *prime = &cyclic->transforms[i].prime;
        for (size_t j = 0; j < i; j++) {
            const ulong earlier = cyclic->transforms[j].prime.mod.n % prime->mod.n;
            cyclic->path->subtract_and_scale(residues + i * stride, residues + j * stride,
                                             nmod_inv(earlier, prime->mod), length, prime);
        }
        radices[i] = nmod_mul(radices[i - 1], cyclic->transforms[i - 1].prime.mod.n % mod.n, mod);
    }
    for (size_t k = 0; k < length; k++) {
        slpi_wide sum = residues[k];
        for (size_t i = 1; i < primes; i++)
            sum += (slpi_wide)residues[i * stride + k] * radices[i];
        result[k] = slpi_wide_remainder(sum, mod);
    }
}

static size_t multiply_with_transforms(ulong *result, const slpi_factors *factors, nmod_t mod,
                                       slpi_cyclic *cyclic)
{
    const size_t lanes = cyclic->path->lanes;
    const size_t length = factors->a_length + factors->b_length - 1;
    const size_t size = slpi_convolution_size(length, lanes);
    const size_t kept = FLINT_MIN(length, factors->wrap);
    const size_t stride = (kept + lanes - 1) / lanes * lanes;

    size_t first = 0;
    while (first < cyclic->transform_count && cyclic->transforms[first].prime.mod.n != mod.n)
        first++;
    const bool direct = first < cyclic->transform_count;
    /* The primes are so near 2^50 that one spare bit covers the difference. */
    const size_t bits = 2 * slpi_bit_length(mod.n - 1) +
                        slpi_bit_length(FLINT_MIN(factors->a_length, factors->b_length)) + 1;
    const size_t primes = direct ? 1 : (bits + SLPI_PRIME_BITS - 1) / SLPI_PRIME_BITS;
    first = direct ? first : 0;
    slpi_cyclic_prime(cyclic, first + primes - 1);

    ulong *residues =
        slpi_scratch_reserve(&cyclic->scratch, primes * stride + (2 * size + 1) * lanes);
    for (size_t i = 0; i < primes; i++) {
        slpi_transform *transform = &cyclic->transforms[first + i];
        slpi_transform_reserve(transform, size);
        cyclic->path->convolve(residues + i * stride, factors, residues + primes * stride,
                               transform);
    }
    if (direct)
        memcpy(result, residues, kept * sizeof *result);
    else
        combine_residues(result, residues, primes, kept, stride, mod, cyclic);
    return kept;
}

void slpi_cyclic_mul(ulong *result, const slpi_factors *factors, nmod_t mod, slpi_cyclic *cyclic)
{
    slpi_factors trimmed = *factors;
    while (!cyclic->keeps_leading_zeros && trimmed.a_length > 0 &&
           trimmed.a[trimmed.a_length - 1] == 0)
        trimmed.a_length--;
    while (!cyclic->keeps_leading_zeros && trimmed.b_length > 0 &&
           trimmed.b[trimmed.b_length - 1] == 0)
        trimmed.b_length--;
    const size_t shorter = FLINT_MIN(trimmed.a_length, trimmed.b_length);
    const bool too_long = slpi_convolution_size(trimmed.a_length + trimmed.b_length,
                                                cyclic->path->lanes) > (size_t)1 << SLPI_ROOT_BITS;

    size_t written = 0;
    if (shorter >= LEAST_TRANSFORM_LENGTH && !too_long && !cyclic->prefers_flint)
        written = multiply_with_transforms(result, &trimmed, mod, cyclic);
    else if (shorter > 0)
        written = multiply_with_flint(result, &trimmed, mod, cyclic);
    assert(written <= factors->wrap);
    memset(result + written, 0, (factors->wrap - written) * sizeof *result);
}
