/* Four residues as signed integers held exactly in doubles. A product of size A q^2 is reduced to
 * at most (1/2 + 3A/8) q, so tight is |x| <= 7q/8 and loose is twice that. The file must be
 * compiled without contraction of floating-point operations.
 */
#ifndef SLPI_KERNEL_LANES_AVX2_H
#define SLPI_KERNEL_LANES_AVX2_H

#include <immintrin.h>
#include <string.h>

#include "kernel/path.h"

#define ON_PATH(name) name##_avx2
#define PATH_NAME "avx2"
#define LANES ((size_t)4)
#define BLOCK ((size_t)8)
#define UNIT_BITS 0
/* Each reduced product is below 0.8 q, and a sum must stay below 2^53. */
#define MAX_SUMMANDS 10

typedef __m256d lanes;
typedef lanes lanes_multiplier;
typedef lanes lanes_sum;

typedef struct {
    lanes prime, reciprocal;
} lanes_field;

static inline lanes lanes_broadcast(ulong word)
{
    return _mm256_castsi256_pd(_mm256_set1_epi64x((long long)word));
}

static inline lanes_field lanes_field_of(const slpi_prime *prime)
{
    const double q = (double)(slong)prime->mod.n;
    return (lanes_field){_mm256_set1_pd(q), _mm256_set1_pd(1 / q)};
}

static inline slpi_multiplier lanes_prepare(ulong value, const slpi_prime *prime)
{
    const double centred = (double)(slong)(2 * value > prime->mod.n ? value - prime->mod.n : value);
    slpi_multiplier multiplier = {0, 0};
    memcpy(&multiplier.value, &centred, sizeof centred);
    return multiplier;
}

static inline lanes_multiplier lanes_spread(slpi_multiplier multiplier)
{
    return lanes_broadcast(multiplier.value);
}

static inline lanes lanes_load(const ulong *from)
{
    return _mm256_loadu_pd((const void *)from);
}

static inline void lanes_store(ulong *to, lanes x)
{
    _mm256_storeu_pd((void *)to, x);
}

/* The integer nearest to x / q, for |x / q| < 2^51: adding 3 * 2^51 leaves no fraction bits. */
static inline lanes nearest_quotient(lanes x, lanes_field field)
{
    const lanes shift = _mm256_set1_pd(0x3p51);
    return _mm256_sub_pd(_mm256_fmadd_pd(x, field.reciprocal, shift), shift);
}

static inline lanes lanes_tighten(lanes x, lanes_field field)
{
    return _mm256_fnmadd_pd(nearest_quotient(x, field), field.prime, x);
}

static inline lanes lanes_from_words(const ulong *from, lanes_field field)
{
    const lanes shift = _mm256_set1_pd(0x1p52);
    return lanes_tighten(_mm256_sub_pd(_mm256_or_pd(lanes_load(from), shift), shift), field);
}

static inline void lanes_to_words(ulong *to, lanes x, lanes_field field)
{
    const lanes shift = _mm256_set1_pd(0x1p52);
    const lanes negative = _mm256_cmp_pd(x, _mm256_setzero_pd(), _CMP_LT_OQ);
    x = _mm256_add_pd(x, _mm256_and_pd(negative, field.prime));
    lanes_store(to, _mm256_xor_pd(_mm256_add_pd(x, shift), shift));
}

static inline lanes lanes_add(lanes a, lanes b)
{
    return _mm256_add_pd(a, b);
}

static inline lanes lanes_sub(lanes a, lanes b, lanes_field field)
{
    (void)field;
    return _mm256_sub_pd(a, b);
}

static inline lanes lanes_scale(lanes x, lanes_multiplier by, lanes_field field)
{
    const lanes high = _mm256_mul_pd(x, by);
    const lanes low = _mm256_fmsub_pd(x, by, high);
    return _mm256_add_pd(lanes_tighten(high, field), low);
}

static inline lanes_sum sum_zero(lanes_field field)
{
    (void)field;
    return _mm256_setzero_pd();
}

static inline lanes_sum sum_add(lanes_sum sum, lanes a, lanes b, lanes_field field)
{
    return _mm256_add_pd(sum, lanes_scale(a, b, field));
}

static inline lanes_sum sum_negate(lanes_sum sum, ulong summands, const slpi_prime *prime)
{
    (void)summands;
    (void)prime;
    return _mm256_sub_pd(_mm256_setzero_pd(), sum);
}

static inline lanes sum_reduce(lanes_sum sum, lanes_field field)
{
    return lanes_tighten(sum, field);
}

#endif
