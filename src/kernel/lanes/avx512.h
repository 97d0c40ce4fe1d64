/* Eight residues with the 52-bit multiply-add. Tight is [0, 2q) and loose is [0, 4q). */
#ifndef SLPI_KERNEL_LANES_AVX512_H
#define SLPI_KERNEL_LANES_AVX512_H

#include <immintrin.h>

#include "kernel/path.h"

#define ON_PATH(name) name##_avx512
#define PATH_NAME "avx512"
#define LANES ((size_t)8)
/* The vectors of a block share each inversion. With 4, toeplitz-12 takes 5% longer. */
#define BLOCK ((size_t)8)
#define UNIT_BITS 52
/* The folded sum is below 2^50 + (summands + 1) * 2^44, which must be tight. */
#define MAX_SUMMANDS 56

typedef __m512i lanes;

typedef struct {
    lanes prime, twice, negated, inverse, gap;
} lanes_field;

typedef struct {
    lanes value, quotient;
} lanes_multiplier;

typedef struct {
    lanes low, high;
} lanes_sum;

static inline lanes lanes_broadcast(ulong word)
{
    return _mm512_set1_epi64((long long)word);
}

static inline lanes_field lanes_field_of(const slpi_prime *prime)
{
    const ulong q = prime->mod.n;
    return (lanes_field){lanes_broadcast(q), lanes_broadcast(2 * q), lanes_broadcast(0 - q),
                         lanes_broadcast(prime->inverse),
                         lanes_broadcast((UWORD(1) << SLPI_PRIME_BITS) - q)};
}

/* The quotient is floor(value * 2^52 / q), by exact division. */
static inline slpi_multiplier lanes_prepare(ulong value, const slpi_prime *prime)
{
    const ulong remainder = slpi_wide_remainder((slpi_wide)value << 52, prime->mod);
    return (slpi_multiplier){value, ((value << 52) - remainder) * prime->inverse};
}

static inline lanes_multiplier lanes_spread(slpi_multiplier multiplier)
{
    return (lanes_multiplier){lanes_broadcast(multiplier.value),
                              lanes_broadcast(multiplier.quotient)};
}

static inline lanes lanes_load(const ulong *from)
{
    return _mm512_loadu_si512(from);
}

static inline void lanes_store(ulong *to, lanes x)
{
    _mm512_storeu_si512(to, x);
}

static inline lanes lanes_from_words(const ulong *from, lanes_field field)
{
    (void)field;
    return lanes_load(from);
}

static inline void lanes_to_words(ulong *to, lanes x, lanes_field field)
{
    lanes_store(to, _mm512_min_epu64(x, _mm512_sub_epi64(x, field.prime)));
}

static inline lanes lanes_add(lanes a, lanes b)
{
    return _mm512_add_epi64(a, b);
}

static inline lanes lanes_sub(lanes a, lanes b, lanes_field field)
{
    return _mm512_sub_epi64(_mm512_add_epi64(a, field.twice), b);
}

static inline lanes lanes_tighten(lanes x, lanes_field field)
{
    return _mm512_min_epu64(x, _mm512_sub_epi64(x, field.twice));
}

static inline lanes lanes_scale(lanes x, lanes_multiplier by, lanes_field field)
{
    const lanes quotient = _mm512_madd52hi_epu64(_mm512_setzero_si512(), x, by.quotient);
    const lanes product = _mm512_madd52lo_epu64(_mm512_setzero_si512(), x, by.value);
    return _mm512_and_si512(_mm512_madd52lo_epu64(product, quotient, field.negated),
                            lanes_broadcast(slpi_low_mask(52)));
}

/* The high half starts at q so that Montgomery's correction cannot take it below zero. */
static inline lanes_sum sum_zero(lanes_field field)
{
    return (lanes_sum){_mm512_setzero_si512(), field.prime};
}

static inline lanes_sum sum_add(lanes_sum sum, lanes a, lanes b, lanes_field field)
{
    (void)field;
    /* Without this the compiler loads an operand once for each half. */
    __asm__("" : "+v"(a), "+v"(b));
    return (lanes_sum){_mm512_madd52lo_epu64(sum.low, a, b), _mm512_madd52hi_epu64(sum.high, a, b)};
}

static inline lanes_sum sum_negate(lanes_sum sum, ulong summands, const slpi_prime *prime)
{
    return (lanes_sum){
        _mm512_sub_epi64(lanes_broadcast(summands << 52), sum.low),
        _mm512_sub_epi64(lanes_broadcast((summands + 2) * prime->mod.n - summands), sum.high)};
}

static inline lanes sum_reduce(lanes_sum sum, lanes_field field)
{
    const lanes zero = _mm512_setzero_si512();
    const lanes multiple = _mm512_madd52lo_epu64(zero, sum.low, field.inverse);
    const lanes x = _mm512_sub_epi64(_mm512_add_epi64(sum.high, _mm512_srli_epi64(sum.low, 52)),
                                     _mm512_madd52hi_epu64(zero, multiple, field.prime));
    return _mm512_madd52lo_epu64(
        _mm512_and_si512(x, lanes_broadcast(slpi_low_mask(SLPI_PRIME_BITS))),
        _mm512_srli_epi64(x, SLPI_PRIME_BITS), field.gap);
}

#endif
