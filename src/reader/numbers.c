/* Numbers, which are always exact: 0.25 is 1/4. */
#include <stdlib.h>
#include <string.h>

#include "reader/lexer.h"

enum {
    MOST_SCALE = 9999,
    /* A float has 7 digits and a double 15, so a longer decimal has probably been rounded. */
    MOST_TRUSTED_DIGITS = 6,
    DOUBLE_DIGITS = 15
};

static size_t digit_count(const char *text)
{
    return strspn(text, "0123456789");
}

/* The size of what joins the digits here to more, or 0. */
static size_t joint_size(const char *text, const slpi_dialect *dialect)
{
    /* FORM and Maple wrap long numbers. */
    const size_t splice = slpi_splice_size(text);
    if (splice > 0)
        return slpi_is_digit(text[splice]) ? splice : 0;
    if ((text[0] != '_' && text[0] != '\'') || dialect->is_fortran)
        return 0;
    const size_t digits = digit_count(text + 1);
    return digits == 3 || (digits > 0 && (dialect->has_any_separators || text[0] == '\''));
}

static void read_digits(slpi_lexer *lexer)
{
    size_t joint = 0;
    do {
        const char *text = lexer->text + lexer->at + joint;
        slpi_lexer_spell(lexer, text, digit_count(text));
        lexer->at += joint + digit_count(text);
        joint = joint_size(lexer->text + lexer->at, lexer->dialect);
    } while (joint > 0);
}

/* The size of an exponent such as e-3 or D0, or 0. */
static size_t exponent_size(const char *text, const char *letters)
{
    if (text[0] == '\0' || strchr(letters, text[0]) == NULL)
        return 0;
    const size_t start = 1 + (text[1] == '+' || text[1] == '-'), digits = digit_count(text + start);
    return digits == 0 ? 0 : start + digits;
}

static size_t word_size(const char *text)
{
    size_t size = 0;
    while (slpi_is_digit(text[size]) || ((text[size] & 0x80) == 0 && slpi_starts_name(text + size)))
        size++;
    return size;
}

static void skip_suffix(slpi_lexer *lexer, bool is_decimal)
{
    const char *text = lexer->text + lexer->at;
    const size_t size = word_size(text);
    const bool is_of_c = size > 0 && strspn(text, is_decimal ? "fFlL" : "uUlL") == size &&
                         size <= (is_decimal ? 1 : 3);
    const bool is_of_fortran = size > 1 && text[0] == '_';
    if ((is_of_c && lexer->dialect->has_suffixes) || (is_of_fortran && lexer->dialect->is_fortran))
        lexer->at += size;
}

static void warn_if_rounded(const slpi_lexer *lexer, size_t decimals)
{
    const char *digits = lexer->spelling + strspn(lexer->spelling, "0");
    size_t count = strlen(digits);
    slong scale = lexer->token.scale;
    for (; count > 0 && digits[count - 1] == '0'; count--)
        scale++;
    const bool is_long_whole =
        lexer->token.scale > 0 && decimals >= DOUBLE_DIGITS - 1 && count >= DOUBLE_DIGITS - 3;
    if ((scale < 0 && count >= MOST_TRUSTED_DIGITS) || is_long_whole)
        slpi_warn(lexer->warnings, lexer->token.offset,
                  "this decimal is read exactly as it stands; if it was rounded, write the "
                  "fraction or the integer");
}

int slpi_lexer_read_number(slpi_lexer *lexer)
{
    const slpi_dialect *dialect = lexer->dialect;
    read_digits(lexer);
    const size_t whole = lexer->length;
    const bool has_point = lexer->text[lexer->at] == '.';
    if (has_point) {
        lexer->at++;
        read_digits(lexer);
    }
    const size_t decimals = lexer->length - whole;
    const char *text = lexer->text + lexer->at;
    if (*text == '.')
        return slpi_lexer_reject(lexer, "this number has two points");
    if (*text == 'x' && strcmp(lexer->spelling, "0") == 0)
        return slpi_lexer_reject(
            lexer, "this may be a hexadecimal number; write it in decimal, or as 0*x");
    size_t size =
        dialect->has_no_exponents || dialect->has_short_monomials
            ? 0
            : exponent_size(text, dialect->is_fortran || (has_point && dialect->name == NULL)
                                      ? "eEdD"
                                      : "eE");
    if (size > 0 && !has_point && !dialect->has_e_exponents)
        return slpi_lexer_reject(
            lexer, "this may be a decimal with an exponent, or a multiple of a variable; "
                   "write 2*10^3 or 2*e3, or name its source with --dialect");
    const long exponent = size == 0 ? 0 : strtol(text + 1, NULL, 10);
    if (exponent < -MOST_SCALE || exponent > MOST_SCALE)
        return slpi_lexer_reject(lexer,
                                 "this exponent is above the limit of 9999; write a power of 10");
    lexer->at += size;
    lexer->token.scale = exponent - (slong)decimals;
    lexer->token.is_decimal = has_point || size > 0;
    skip_suffix(lexer, lexer->token.is_decimal);
    warn_if_rounded(lexer, decimals);
    return SLPI_TOKEN_NUMBER;
}
