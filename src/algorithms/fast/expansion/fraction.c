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

slpi_mpoly *slpi_feasible_gcd(const slpi_mpoly *a, const slpi_mpoly *b,
                              const slpi_mpoly_context *context)
{
    const bool is_feasible =
        slpi_mpoly_length(a, context) <= 1 || slpi_mpoly_length(b, context) <= 1 ||
        fmax(slpi_mpoly_degree(a, context), slpi_mpoly_degree(b, context)) <= MOST_GCD_DEGREE;
    return is_feasible ? slpi_mpoly_gcd(a, b, context) : NULL;
}

/* Most divisions are exact, and then need no gcd. */
static slpi_fraction cancelled(const slpi_mpoly *above, const slpi_mpoly *below,
                               const slpi_mpoly_context *context)
{
    slpi_mpoly *quotient = below == NULL ? slpi_mpoly_copy(above, context)
                                         : slpi_mpoly_quotient(above, below, context);
    if (quotient != NULL || below == NULL)
        return (slpi_fraction){quotient, NULL};
    slpi_mpoly *common = slpi_feasible_gcd(above, below, context);
    if (common == NULL)
        return (slpi_fraction){slpi_mpoly_copy(above, context), slpi_mpoly_copy(below, context)};
    const slpi_fraction result = {slpi_mpoly_quotient(above, common, context),
                                  slpi_mpoly_quotient(below, common, context)};
    slpi_mpoly_destroy(common, context);
    return result;
}

static slpi_mpoly *without(const slpi_mpoly *poly, const slpi_mpoly *factor,
                           const slpi_mpoly_context *context)
{
    return factor == NULL ? times(poly, NULL, context) : slpi_mpoly_quotient(poly, factor, context);
}

/* Henrici's rule: only the gcd of the denominators can share a factor with the sum. */
slpi_fraction slpi_fraction_add(slpi_fraction a, slpi_fraction b, const slpi_mpoly_context *context)
{
    slpi_mpoly *common = a.below == NULL || b.below == NULL ? NULL
                         : slpi_mpoly_equal(a.below, b.below, context)
                             ? slpi_mpoly_copy(a.below, context)
                             : slpi_feasible_gcd(a.below, b.below, context);
    slpi_mpoly *a_rest = without(a.below, common, context),
               *b_rest = without(b.below, common, context);
    slpi_mpoly *left = times(a.above, b_rest, context), *right = times(b.above, a_rest, context);
    slpi_mpoly *sum = slpi_mpoly_add(left, right, false, context);
    slpi_mpoly_destroy(left, context);
    slpi_mpoly_destroy(right, context);
    slpi_fraction result = cancelled(sum, common, context);
    slpi_mpoly *rests = times(a_rest, b_rest, context), *kept = result.below;
    result.below = times(rests, kept, context);
    slpi_mpoly *const spent[] = {sum, common, a_rest, b_rest, rests, kept};
    for (size_t i = 0; i < sizeof spent / sizeof(slpi_mpoly *); i++)
        slpi_mpoly_destroy(spent[i], context);
    if (result.below != NULL && (slpi_mpoly_length(result.above, context) == 0 ||
                                 slpi_mpoly_is_one(result.below, context))) {
        slpi_mpoly_destroy(result.below, context);
        result.below = NULL;
    }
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
