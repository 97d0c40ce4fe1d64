/* Small operations on words and integers that FLINT lacks, or has only behind a call. */
#ifndef SLPI_BASE_ARITHMETIC_H
#define SLPI_BASE_ARITHMETIC_H

#include <math.h>

#include "base/flint_compat.h"

__extension__ typedef unsigned __int128 slpi_wide;
__extension__ typedef __int128 slpi_signed_wide;

static inline unsigned slpi_bit_length(ulong x)
{
    return x == 0 ? 0 : 64 - (unsigned)__builtin_clzl(x);
}

/* The least power of two that is at least x. */
static inline size_t slpi_power_of_two_above(size_t x)
{
    return x <= 1 ? 1 : (size_t)1 << slpi_bit_length(x - 1);
}

static inline ulong slpi_low_mask(size_t bits)
{
    return bits >= 64 ? UWORD_MAX : (UWORD(1) << bits) - 1;
}

/* The absolute value of a signed word, with no branch on its sign. */
static inline ulong slpi_magnitude(ulong word)
{
    const ulong sign = 0 - (word >> 63);
    return (word ^ sign) - sign;
}

/* The inverse of an odd word modulo 2^64, by Newton's iteration. */
static inline ulong slpi_word_inverse(ulong odd)
{
    ulong inverse = odd;
    for (int i = 0; i < 5; i++)
        inverse *= 2 - odd * inverse;
    return inverse;
}

/* x / 2^64 modulo an odd `modulus`, reduced, for x below modulus * 2^64. */
static inline ulong slpi_montgomery_reduce(slpi_wide x, ulong modulus, ulong inverse)
{
    const ulong high = (ulong)(x >> 64);
    const ulong correction = (ulong)(((slpi_wide)((ulong)x * inverse) * modulus) >> 64);
    return high - correction + (high < correction ? modulus : 0);
}

/* Division of words by one divisor, at most 2^63, without a divide instruction. */
typedef struct slpi_divisor {
    ulong value;
    ulong reciprocal;
} slpi_divisor;

static inline slpi_divisor slpi_divisor_of(ulong value)
{
    return (slpi_divisor){value, UWORD_MAX / value};
}

static inline ulong slpi_divide(ulong *remainder, ulong x, slpi_divisor divisor)
{
    const ulong quotient = (ulong)(((slpi_wide)x * divisor.reciprocal) >> 64);
    const ulong rest = x - quotient * divisor.value;
    const bool short_by_one = rest >= divisor.value;
    *remainder = short_by_one ? rest - divisor.value : rest;
    return quotient + short_by_one;
}

static inline ulong slpi_remainder(ulong x, slpi_divisor divisor)
{
    ulong remainder;
    slpi_divide(&remainder, x, divisor);
    return remainder;
}

static inline ulong slpi_wide_remainder(slpi_wide x, nmod_t modulus)
{
    ulong high = (ulong)(x >> 64);
    ulong result;
    if (high >= modulus.n)
        NMOD_RED(high, high, modulus);
    NMOD_RED2(result, high, (ulong)x, modulus);
    return result;
}

static inline nmod_t slpi_nmod_of(ulong modulus)
{
    nmod_t result;
    nmod_init(&result, modulus);
    return result;
}

static inline ulong slpi_reduce_two_limbs(mpz_srcptr integer, nmod_t modulus)
{
    const ulong residue = slpi_wide_remainder(
        (slpi_wide)mpz_getlimbn(integer, 1) << 64 | mpz_getlimbn(integer, 0), modulus);
    return mpz_sgn(integer) < 0 ? nmod_neg(residue, modulus) : residue;
}

/* Unlike FLINT's, this makes no call for most integers of up to two words. It is about 5 times as
 * fast, by bench_handwritten. */
static inline void slpi_reduce_integers(ulong *restrict result, const fmpz *integers, size_t length,
                                        nmod_t modulus)
{
    /* This loop has no branch, and is mostly enough. */
    ulong all = 0;
    for (size_t i = 0; i < length; i++) {
        all |= slpi_magnitude((ulong)integers[i]);
        result[i] = (ulong)integers[i] + (modulus.n & (0 - ((ulong)integers[i] >> 63)));
    }
    if (all < FLINT_MIN(modulus.n, (ulong)COEFF_MAX))
        return;
    for (size_t i = 0; i < length; i++) {
        const slong value = integers[i];
        if (!COEFF_IS_MPZ(value) && slpi_magnitude((ulong)value) < modulus.n)
            result[i] = (ulong)value + (modulus.n & (0 - ((ulong)value >> 63)));
        else if (COEFF_IS_MPZ(value) && mpz_size(COEFF_TO_PTR(value)) <= 2)
            result[i] = slpi_reduce_two_limbs(COEFF_TO_PTR(value), modulus);
        else
            result[i] = fmpz_get_nmod(integers + i, modulus);
    }
}

/* x as a double, or infinity if it is too large for one. For x >= 0. */
static inline double slpi_to_double(const fmpz_t x)
{
    return fmpz_bits(x) > 1000 ? HUGE_VAL : fmpz_get_d(x);
}

#endif
