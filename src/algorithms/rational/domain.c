/* Moving polynomials into the domain and out of it. */
#include "algorithms/rational/domain.h"

slpi_status slpi_domain_init(slpi_domain *domain, size_t variables, const slpi_ring *ring,
                             slpi_error *error)
{
    *domain = (slpi_domain){.answer_variables = variables,
                            .answer_ring = ring,
                            .variables = FLINT_MAX(variables, 1),
                            .ring = ring};
    if (ring->kind == SLPI_RING_RESIDUES)
        return slpi_fail(error, SLPI_UNSUPPORTED, "a quotient needs Z, Q or a field, not %.60s",
                         ring->name);
    if (ring->kind == SLPI_RING_RATIONALS)
        domain->ring = domain->integers = slpi_ring_unbounded(SLPI_RING_INTEGERS);
    domain->context = slpi_mpoly_context_create(domain->variables, domain->ring);
    return domain->context != NULL
               ? SLPI_OK
               : slpi_fail(error, SLPI_UNSUPPORTED,
                           "a quotient needs FLINT's gcd, which lacks GF(P^K) for P above 2^64");
}

void slpi_domain_clear(slpi_domain *domain)
{
    if (domain->context != NULL)
        slpi_mpoly_context_destroy(domain->context);
    slpi_ring_destroy(domain->integers);
    *domain = (slpi_domain){0};
}

/* From Q to Z. It sets the number by which that multiplied the polynomial. */
static void clear_fractions(fmpz_t common, slpi_poly *poly, const slpi_ring *integers)
{
    fmpq_t number;
    fmpq_init(number);
    for (size_t i = 0; i < poly->length; i++) {
        slpi_poly_coefficient(number, poly, i);
        if (!fmpz_is_one(fmpq_denref(number)))
            fmpz_lcm(common, common, fmpq_denref(number));
    }
    fmpz *cleared = (fmpz *)slpi_vector_create(poly->length, integers);
    for (size_t i = 0; i < poly->length; i++) {
        slpi_poly_coefficient(number, poly, i);
        fmpz_divexact(cleared + i, common, fmpq_denref(number));
        fmpz_mul(cleared + i, cleared + i, fmpq_numref(number));
    }
    slpi_poly_replace_coefficients(poly, (ulong *)cleared, integers);
    fmpq_clear(number);
}

slpi_fraction slpi_domain_take(slpi_poly *poly, const slpi_domain *domain)
{
    fmpq_t common;
    fmpq_init(common);
    fmpq_one(common);
    if (poly->ring->kind == SLPI_RING_RATIONALS)
        clear_fractions(fmpq_numref(common), poly, domain->ring);
    slpi_fraction fraction = {0};
    if (poly->shift != NULL || !fmpq_is_one(common)) {
        fmpz *shift = poly->shift != NULL ? poly->shift : _fmpz_vec_init((slong)domain->variables);
        poly->shift = NULL;
        slpi_poly *term = slpi_poly_create(domain->variables, domain->ring);
        slpi_poly_append(term, common, shift, NULL);
        fraction.below = slpi_mpoly_take(term, domain->context);
        _fmpz_vec_clear(shift, (slong)domain->variables);
    }
    if (poly->variables == 0 && poly->length > 0)
        memset(poly->exponents, 0, poly->words * sizeof(ulong));
    poly->variables = domain->variables;
    fraction.above = slpi_mpoly_take(poly, domain->context);
    fmpq_clear(common);
    return fraction;
}

slpi_poly *slpi_domain_give(slpi_mpoly *poly, size_t variables, const slpi_ring *ring,
                            const slpi_domain *domain)
{
    slpi_poly *result = slpi_poly_create(domain->variables, domain->ring);
    slpi_mpoly_move(result, poly, domain->context);
    slpi_mpoly_destroy(poly, domain->context);
    slpi_poly_change_ring(result, ring);
    result->variables = variables;
    return result;
}

bool slpi_domain_is_unit(const slpi_mpoly *poly, const slpi_domain *domain)
{
    return slpi_mpoly_length(poly, domain->context) == 1 &&
           slpi_mpoly_degree(poly, domain->context) == 0 &&
           slpi_mpoly_bits(poly, domain->context) <= 1;
}
