/* MPolySI: Huang and Gao's Algorithm 5.8, with their step numbers. */
#include <slpi/toolkit/options.h>

#include "algorithms/common/solvers.h"
#include "algorithms/huang_gao/image_table.h"
#include "algorithms/huang_gao/mterms.h"

static const slpi_option inner = SLPI_INNER_OPTION("uipoly", "garg-schost");

/* Step 5, until `found` is the whole of f. */
static slpi_status find_terms(slpi_poly *found, slpi_image_table *table, slpi_run *run)
{
    slpi_poly *candidates = slpi_poly_create(found->variables, found->ring);
    slpi_status status = SLPI_OK;
    while (status == SLPI_OK) {
        /* Steps 5.1 and 5.2. */
        slpi_ok_prime chosen;
        status = slpi_image_table_choose_prime(&chosen, table);
        if (status != SLPI_OK || chosen.image == NULL)
            break;
        /* Steps 5.3 to 5.6: Substitution, UIPoly n + 1 times, and MTerms. */
        const slpi_reduction reduction = {.image = chosen.image,
                                          .prime = chosen.prime,
                                          .known = found,
                                          .terms = table->remaining,
                                          .solver = slpi_chosen_solver(run, &inner)};
        slpi_poly_set_zero(candidates);
        status = slpi_reduce_to_univariate(candidates, &reduction, run);
        if (status != SLPI_OK)
            break;
        slpi_image_table_test_terms(candidates, table);               /* Step 5.7. */
        status = slpi_image_table_subtract(found, table, candidates); /* Steps 5.8 and 5.9. */
    }
    slpi_run_phase(run, SLPI_PHASE_OTHER);
    slpi_poly_destroy(candidates);
    return status;
}

static slpi_status interpolate(slpi_poly *answer, slpi_run *run)
{
    const fmpz *degree = slpi_run_degree(run);
    slpi_view *view;
    slpi_status status = slpi_run_view(&view, run);
    if (status != SLPI_OK)
        return status;
    /* Steps 1 to 4, under Kronecker's substitution. */
    const slpi_univariate whole = {
        .view = view, .substitution = {.radix = degree}, .degree = degree};
    slpi_residual residual;
    slpi_residual_init(&residual, &whole, NULL, run);
    slpi_image_table table;
    status =
        slpi_image_table_init(&table, &residual, answer->variables, slpi_run_terms(run), degree);
    if (status == SLPI_OK)
        status = find_terms(answer, &table, run);
    slpi_image_table_clear(&table);
    slpi_residual_clear(&residual);
    return status;
}

/* Steps 5.3 to 5.9, with `left` as T_1. */
static void claim_round(slpi_claims *claims, double left)
{
    const double n = slpi_claims_variables(claims), bits = slpi_claims_log2_degree(claims);
    const slpi_prime_sizes table = slpi_image_table_estimate(left, n * bits, claims);
    const slpi_problem_sizes part = {.terms = left,
                                     .bits = bits + log2(2 * table.largest),
                                     .known = slpi_claims_terms(claims) - left};
    const slpi_solver_bounds each = slpi_uipoly_bounds(part, claims);
    slpi_claims_add(claims, SLPI_METRIC_ROUNDS, "n log² T", 1 + (n + 1) * each.rounds);
    slpi_claims_add(claims, SLPI_METRIC_PROBES, "nT log D", (n + 1) * each.prime_probes);
    slpi_claims_add(claims, SLPI_METRIC_PROBES, "n log² T log D / lg", (n + 1) * each.lift_probes);
    slpi_claim_moduli(claims, "nT² log² D lg", (n + 1) * each.prime_moduli);
    slpi_claim_lifts(claims, "nT log³ D", (n + 1) * each.lift_moduli);

    const double lookups = table.count * left;
    slpi_claims_add(claims, SLPI_METRIC_WORK, "nT log D lg",
                    (n + 1) * (each.primes + each.arithmetic));
    slpi_claims_add(claims, SLPI_METRIC_WORK, "nT² log D", lookups + (n + 1) * each.lookups);
    slpi_claims_add(claims, SLPI_METRIC_WORK, "nT² log² D", (n + 1) * each.reductions);
    /* Each of a term's n exponents takes a word, however short it is. */
    slpi_claims_add(claims, SLPI_METRIC_WORK, "n²T² log² D", lookups * n * ceil(bits / FLINT_BITS));
}

/* The proof of Theorem 5.9. */
static void claim(slpi_claims *claims)
{
    if (slpi_claims_option(claims, &slpi_option_choices) != 0 ||
        slpi_claims_option(claims, &inner) != 0)
        return;
    const slpi_problem_sizes whole = slpi_kronecker_sizes(claims);
    const slpi_prime_sizes table = slpi_image_table_estimate(whole.terms, whole.bits, claims);
    slpi_claims_add(claims, SLPI_METRIC_PROBES, "nT log D", table.count);
    slpi_claim_moduli(claims, "n²T² log² D lg", table.sum);
    for (unsigned round = 0; round < slpi_halvings(whole.terms); round++)
        claim_round(claims, slpi_halved(whole.terms, round));
}

const slpi_algorithm slpi_algorithm_mpolysi = {
    .size = sizeof(slpi_algorithm),
    .name = "mpolysi",
    .summary = "n + 1 univariate interpolations under a modified Kronecker substitution",
    .reference = "Huang and Gao",
    .origin = SLPI_ORIGIN_HUANG_GAO,
    .kind = SLPI_DETERMINISTIC,
    .rings = SLPI_RINGS_ALL,
    .options =
        (const slpi_option *const[]){&inner, &slpi_option_prime_scale, &slpi_option_choices,
                                     &slpi_option_prime_count, &slpi_option_most_rounds, NULL},
    .ring_cost = "Ln^2T^2\\log^2 D + LnT\\log^3 D",
    .field_cost = "Ln^2T^2\\log^2 D\\log q + LnT\\log^3 D\\log q",
    .exponent_terms = 2,
    .exponent_variables = 2,
    .exponent_log_degree = 3,
    .interpolate = interpolate,
    .claim = claim};
