/* Cancelling, by FLINT's gcd. */
#include "algorithms/rational/lowest_terms.h"

#include "probe/probe.h"

/* Destroys both. NULL stands for 1. */
static slpi_mpoly *product_of(slpi_mpoly *a, slpi_mpoly *b, const slpi_mpoly_context *context)
{
    if (a == NULL || b == NULL)
        return a != NULL ? a : b;
    slpi_mpoly *product = slpi_mpoly_mul(a, b, context);
    slpi_mpoly_destroy(a, context);
    slpi_mpoly_destroy(b, context);
    return product;
}

static slpi_status cancel(slpi_fraction *fraction, bool *had_factor, const slpi_domain *domain,
                          slpi_error *error)
{
    const slpi_mpoly_context *context = domain->context;
    slpi_mpoly *common = slpi_feasible_gcd(fraction->above, fraction->below, context);
    if (common == NULL)
        return slpi_fail(error, SLPI_UNSUPPORTED,
                         "lowest terms need a gcd, and that needs degrees of at most 2^20");
    *had_factor = slpi_mpoly_length(common, context) > 1;
    slpi_mpoly **sides[] = {&fraction->above, &fraction->below};
    for (size_t i = 0; i < 2 && !slpi_domain_is_unit(common, domain); i++) {
        slpi_mpoly *rest = slpi_mpoly_quotient(*sides[i], common, context);
        slpi_mpoly_destroy(*sides[i], context);
        *sides[i] = rest;
    }
    slpi_mpoly_destroy(common, context);
    return SLPI_OK;
}

static void multiply_by(slpi_poly *poly, const ulong *scale)
{
    slpi_poly_open(poly);
    for (size_t i = 0; i < poly->length; i++)
        slpi_element_mul(slpi_poly_coefficient_at(poly, i), slpi_poly_coefficient_at(poly, i),
                         scale, poly->ring);
}

static bool is_constant(const slpi_poly *poly)
{
    for (size_t i = 0; i < poly->words; i++)
        if (poly->exponents[i] != 0)
            return false;
    return poly->length == 1;
}

/* A gcd leaves a unit open. */
static void fix_unit(slpi_quotient *quotient)
{
    const slpi_ring *ring = quotient->denominator->ring;
    const ulong *first = quotient->denominator->coefficients;
    ulong *scale = slpi_vector_create(2, ring), *one = slpi_at(scale, 1, ring);
    slpi_element_one(one, ring);
    if (slpi_ring_is_finite(ring))
        slpi_element_invert(scale, first, ring);
    else
        slpi_element_set_rational(scale, &(fmpq){fmpz_sgn((const fmpz *)first), 1}, ring);
    if (!slpi_vector_equal(scale, one, 1, ring)) {
        multiply_by(quotient->numerator, scale);
        multiply_by(quotient->denominator, scale);
    }
    if (is_constant(quotient->denominator) && slpi_vector_equal(first, one, 1, ring)) {
        slpi_poly_destroy(quotient->denominator);
        quotient->denominator = NULL;
    }
    slpi_vector_destroy(scale, 2, ring);
}

slpi_status slpi_divide_to_lowest_terms(slpi_quotient *quotient, bool *had_factor, slpi_fraction a,
                                        slpi_fraction b, const slpi_domain *domain,
                                        slpi_error *error)
{
    slpi_fraction fraction = {product_of(a.above, b.below, domain->context),
                              product_of(b.above, a.below, domain->context)};
    const slpi_status status =
        fraction.below == NULL ? SLPI_OK : cancel(&fraction, had_factor, domain, error);
    *quotient = (slpi_quotient){
        slpi_domain_give(fraction.above, domain->answer_variables, domain->answer_ring, domain),
        NULL};
    if (fraction.below != NULL) {
        quotient->denominator =
            slpi_domain_give(fraction.below, domain->answer_variables, domain->answer_ring, domain);
        fix_unit(quotient);
    }
    return status;
}

static slpi_status reduce(slpi_quotient *quotient, bool *had_factor, const slpi_ring *ring,
                          slpi_error *error)
{
    slpi_poly *above = quotient->numerator, *below = quotient->denominator;
    if (below == NULL && above->shift == NULL && above->ring == ring &&
        ring->kind != SLPI_RING_RATIONALS)
        return SLPI_OK;
    if (below != NULL && below->length == 0)
        return slpi_fail(error, SLPI_BAD_INPUT, "the denominator is zero");
    slpi_domain domain;
    slpi_status status = slpi_domain_init(&domain, above->variables, ring, error);
    if (status == SLPI_OK)
        status = slpi_divide_to_lowest_terms(
            quotient, had_factor, slpi_domain_take(above, &domain),
            below == NULL ? (slpi_fraction){0} : slpi_domain_take(below, &domain), &domain, error);
    slpi_domain_clear(&domain);
    return status;
}

slpi_status slpi_to_lowest_terms(slpi_quotient *quotient, const slpi_ring *ring, slpi_error *error)
{
    return reduce(quotient, &(bool){false}, ring, error);
}

slpi_status slpi_quotient_reduce(slpi_quotient *quotient, bool *had_factor, slpi_error *error)
{
    *had_factor = false;
    return reduce(quotient, had_factor, quotient->numerator->ring, error);
}

slpi_status slpi_to_laurent(slpi_quotient *quotient, slpi_run *run)
{
    slpi_poly *term = quotient->denominator;
    if (term == NULL)
        return SLPI_OK;
    if (term->length > 1)
        return slpi_run_refuse_quotient(run);
    fmpq_t inverse;
    fmpq_init(inverse);
    slpi_poly_coefficient(inverse, term, 0);
    fmpq_inv(inverse, inverse);
    ulong *scale = slpi_vector_create(1, term->ring);
    const bool is_in_ring = slpi_element_set_rational(scale, inverse, term->ring);
    fmpz *exponents = _fmpz_vec_init((slong)term->variables + 1);
    if (is_in_ring) {
        multiply_by(quotient->numerator, scale);
        slpi_poly_exponents(exponents, term, 0);
        slpi_poly_divide_by_monomial(quotient->numerator, exponents);
    }
    _fmpz_vec_clear(exponents, (slong)term->variables + 1);
    slpi_vector_destroy(scale, 1, term->ring);
    fmpq_clear(inverse);
    slpi_poly_destroy(term);
    quotient->denominator = NULL;
    return is_in_ring ? SLPI_OK : slpi_run_refuse_fractions(run);
}
