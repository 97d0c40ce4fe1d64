/* Arithmetic on quotients of FLINT's polynomials. */
#include "algorithms/fast/expansion/fraction.h"

/* FLINT's gcd works on dense images, so above this degree common factors are left in. */
#define MOST_GCD_DEGREE 0x1p20

void slpi_fraction_clear(slpi_fraction *fraction, const slpi_mpoly_context *context)
{
    slpi_mpoly_destroy(fraction->above, context);
    slpi_mpoly_destroy(fraction->below, context);
    *fraction = (slpi_fraction){0};
}

/* NULL stands for 1, in the result too. */
static slpi_mpoly *times(const slpi_mpoly *a, const slpi_mpoly *b,
                         const slpi_mpoly_context *context)
{
    if (a != NULL && b != NULL)
        return slpi_mpoly_mul(a, b, context);
    return a == NULL && b == NULL ? NULL : slpi_mpoly_copy(a != NULL ? a : b, context);
}

/* Most divisions are exact, and then need no gcd. */
static slpi_fraction cancelled(const slpi_mpoly *above, const slpi_mpoly *below,
                               const slpi_mpoly_context *context)
{
    slpi_mpoly *quotient = below == NULL ? slpi_mpoly_copy(above, context)
                                         : slpi_mpoly_quotient(above, below, context);
    if (quotient != NULL || below == NULL)
        return (slpi_fraction){quotient, NULL};
    const bool is_feasible = slpi_mpoly_length(above, context) == 1 ||
                             slpi_mpoly_length(below, context) == 1 ||
                             fmax(slpi_mpoly_degree(above, context),
                                  slpi_mpoly_degree(below, context)) <= MOST_GCD_DEGREE;
    slpi_mpoly *common = is_feasible ? slpi_mpoly_gcd(above, below, context) : NULL;
    if (common == NULL)
        return (slpi_fraction){slpi_mpoly_copy(above, context), slpi_mpoly_copy(below, context)};
    const slpi_fraction result = {slpi_mpoly_quotient(above, common, context),
                                  slpi_mpoly_quotient(below, common, context)};
    slpi_mpoly_destroy(common, context);
    return result;
}

slpi_fraction slpi_fraction_add(slpi_fraction a, slpi_fraction b, const slpi_mpoly_context *context)
{
    const bool is_alike = a.below == NULL || b.below == NULL
                              ? a.below == b.below
                              : slpi_mpoly_equal(a.below, b.below, context);
    slpi_mpoly *left = times(a.above, is_alike ? NULL : b.below, context);
    slpi_mpoly *right = times(b.above, is_alike ? NULL : a.below, context);
    slpi_fraction sum = {slpi_mpoly_add(left, right, false, context),
                         times(a.below, is_alike ? NULL : b.below, context)};
    slpi_mpoly_destroy(left, context);
    slpi_mpoly_destroy(right, context);
    /* Then there is no common factor. */
    if (a.below == NULL || b.below == NULL)
        return sum;
    const slpi_fraction result = cancelled(sum.above, sum.below, context);
    slpi_fraction_clear(&sum, context);
    return result;
}

slpi_fraction slpi_fraction_mul(slpi_fraction a, slpi_fraction b, const slpi_mpoly_context *context)
{
    slpi_fraction first = cancelled(a.above, b.below, context),
                  second = cancelled(b.above, a.below, context);
    const slpi_fraction product = {times(first.above, second.above, context),
                                   times(first.below, second.below, context)};
    slpi_fraction_clear(&first, context);
    slpi_fraction_clear(&second, context);
    return product;
}

slpi_fraction slpi_fraction_pow(slpi_fraction base, const fmpz_t exponent,
                                const slpi_mpoly_context *context)
{
    slpi_fraction power = {slpi_mpoly_pow(base.above, exponent, context),
                           base.below == NULL ? NULL
                                              : slpi_mpoly_pow(base.below, exponent, context)};
    if (power.above == NULL || (base.below != NULL && power.below == NULL))
        slpi_fraction_clear(&power, context);
    return power;
}

bool slpi_fraction_make_laurent(slpi_fraction *fraction, const slpi_mpoly_context *context)
{
    if (fraction->below == NULL || slpi_mpoly_length(fraction->below, context) == 1)
        return true;
    slpi_fraction result = {NULL, slpi_mpoly_term_content(fraction->below, context)};
    slpi_mpoly *rest = slpi_mpoly_quotient(fraction->below, result.below, context);
    result.above = slpi_mpoly_quotient(fraction->above, rest, context);
    slpi_mpoly_destroy(rest, context);
    const bool is_laurent = result.above != NULL;
    slpi_fraction_clear(is_laurent ? fraction : &result, context);
    if (is_laurent)
        *fraction = result;
    return is_laurent;
}
