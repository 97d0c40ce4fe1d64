/* Integers in decimal, for answers with millions of them. Each function returns the end of what it
 * wrote, and may write over SLPI_DECIMAL_SLACK bytes beyond.
 */
#ifndef SLPI_POLY_DECIMAL_H
#define SLPI_POLY_DECIMAL_H

#include <string.h>

#include "base/arithmetic.h"

#define SLPI_DECIMAL_SLACK ((size_t)8)

/* A byte for each digit of a number below 10^8, with the first lowest. Each step halves all the
 * parts at once, and divides by multiplying. */
static inline ulong slpi_eight_digits(ulong value)
{
    const ulong fours = value / 10000 | value % 10000 << 32;
    const ulong hundreds = (fours * 10486 >> 20) & UWORD(0x7F0000007F);
    const ulong pairs = (fours - 100 * hundreds) << 16 | hundreds;
    const ulong tens = (pairs * 103 >> 10) & UWORD(0x000F000F000F000F);
    return (pairs - 10 * tens) << 8 | tens;
}

static inline char *slpi_put_digits(char *to, ulong digits, size_t count)
{
    digits |= UWORD(0x3030303030303030);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    digits = __builtin_bswap64(digits);
#endif
    memcpy(to, &digits, sizeof digits);
    return to + count;
}

static inline char *slpi_put_short_word(char *to, ulong value)
{
    const ulong digits = slpi_eight_digits(value);
    const unsigned zeros = (unsigned)__builtin_ctzl(digits | UWORD(1) << 56) / 8;
    return slpi_put_digits(to, digits >> 8 * zeros, 8 - zeros);
}

static inline char *slpi_put_word(char *to, ulong value)
{
    const ulong eight = 100000000;
    if (value < eight)
        return slpi_put_short_word(to, value);
    const ulong high = value / eight;
    to = high < eight ? slpi_put_short_word(to, high)
                      : slpi_put_digits(slpi_put_short_word(to, high / eight),
                                        slpi_eight_digits(high % eight), 8);
    return slpi_put_digits(to, slpi_eight_digits(value % eight), 8);
}

/* More than the digits and the sign of an integer. */
static inline size_t slpi_decimal_room(fmpz value)
{
    return 2 + 20 * (COEFF_IS_MPZ(value) ? mpz_size(COEFF_TO_PTR(value)) : 1);
}

static inline bool slpi_is_negative(fmpz value)
{
    return COEFF_IS_MPZ(value) ? mpz_sgn(COEFF_TO_PTR(value)) < 0 : value < 0;
}

static inline char *slpi_put_any_magnitude(char *to, fmpz value)
{
    const ulong eight = 100000000, sixteen = eight * eight;
    if (!COEFF_IS_MPZ(value))
        return slpi_put_word(to, slpi_magnitude((ulong)value));
    const __mpz_struct *large = COEFF_TO_PTR(value);
    if (mpz_size(large) > 2 || mpz_getlimbn(large, 1) >= sixteen) {
        mpz_t magnitude;
        mpz_roinit_n(magnitude, mpz_limbs_read(large), (mp_size_t)mpz_size(large));
        return to + strlen(mpz_get_str(to, 10, magnitude));
    }
    const ulong low = mpz_getlimbn(large, 0);
    const ulong high = (ulong)(((slpi_wide)mpz_getlimbn(large, 1) << 64 | low) / sixteen),
                rest = low - high * sixteen;
    to = slpi_put_digits(slpi_put_word(to, high), slpi_eight_digits(rest / eight), 8);
    return slpi_put_digits(to, slpi_eight_digits(rest % eight), 8);
}

/* Without its sign. Most exponents, and many coefficients, are below 100. */
static inline __attribute__((always_inline)) char *slpi_put_magnitude(char *to, fmpz value)
{
    const ulong size = slpi_magnitude((ulong)value);
    if (size >= 100)
        return slpi_put_any_magnitude(to, value);
    const unsigned tens = (unsigned)size / 10, ones = (unsigned)size % 10, is_long = tens != 0;
    return slpi_put_digits(to, tens | ones << 8 * is_long, 1 + is_long);
}

static inline char *slpi_put_integer(char *to, fmpz value)
{
    *to = '-';
    return slpi_put_magnitude(to + slpi_is_negative(value), value);
}

#endif
