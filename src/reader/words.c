/* The tables of other systems' words. */
#include "reader/words.h"

#include <string.h>
#include <strings.h>

const char slpi_type_words[] =
    "auto bigint const constexpr def double float function global inline int integer let local "
    "long number "
    "poly precision real register signed static subroutine unsigned var void volatile";

const char slpi_ending_words[] = "done end exit quit return stop";

const char slpi_preamble_words[] = "format from implicit import symbol symbols using";

bool slpi_is_among(const char *name, size_t length, const char *words)
{
    for (size_t size; *words != '\0'; words += size + (words[size] == ' ')) {
        size = strcspn(words, " ");
        if (size == length && strncasecmp(words, name, length) == 0)
            return true;
    }
    return false;
}

slpi_function slpi_function_named(const char *name, size_t length)
{
    static const struct {
        slpi_function function;
        const char *names;
    } functions[] = {
        {SLPI_FUNCTION_IDENTITY, "expand integer print"},
        {SLPI_FUNCTION_POWER, "pow power powf powl"},
        {SLPI_FUNCTION_FRACTION, "rational fraction"},
        {SLPI_FUNCTION_DETERMINANT, "det determinant matdet"},
        {SLPI_FUNCTION_MATRIX, "matrix"},
        {SLPI_FUNCTION_RESULTANT, "resultant polresultant"},
        {SLPI_FUNCTION_DISCRIMINANT, "discriminant discrim poldisc"},
        {SLPI_FUNCTION_MODULO, "mod modp mods modulo polynomialmod"},
        {SLPI_FUNCTION_FOREIGN,
         "abs acos asin atan binomial cbrt ceil cos cosh diff exp factorial floor gcd lcm "
         "ln log sin sinh sqrt tan tanh"}};
    for (size_t i = 0; length >= 2 && i < sizeof functions / sizeof *functions; i++)
        if (slpi_is_among(name, length, functions[i].names))
            return functions[i].function;
    return SLPI_FUNCTION_NONE;
}

bool slpi_is_keyword(const char *name)
{
    const size_t length = strlen(name);
    /* Two letters may well be a variable's name, such as Ln or IF. */
    if (length <= 2)
        return strcmp(name, "if") == 0 || strcmp(name, "do") == 0 || strcmp(name, "ln") == 0;
    return slpi_function_named(name, length) != SLPI_FUNCTION_NONE ||
           slpi_is_among(name, length, slpi_ending_words) ||
           slpi_is_among(name, length,
                         "and break const continue def div double elif else endif for from "
                         "function import local "
                         "not proc real restart then using while xor");
}

const char *slpi_constant_meaning(const char *name)
{
    static const char *const constants[][2] = {
        {"the imaginary unit", " I i_ ii im ImaginaryUnit _Complex_I "},
        {"the number pi", " Pi pi PI pi_ M_PI π "},
        {"the number e", " E ee_ M_E "},
        {"a constant", " Catalan Euler EulerGamma GoldenRatio M_SQRT2 M_LN2 "},
        {"no number", " oo zoo inf Inf infinity Infinity INFINITY HUGE_VAL nan NaN NAN undefined "
                      "true True false False "
                      "None Null NULL "}};
    const size_t length = strlen(name);
    for (size_t i = 0; i < sizeof constants / sizeof *constants; i++)
        for (const char *at = constants[i][1]; (at = strstr(at + 1, name)) != NULL;)
            if (at[-1] == ' ' && at[length] == ' ')
                return constants[i][0];
    return NULL;
}
