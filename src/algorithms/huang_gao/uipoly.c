/* UIPoly: Huang and Gao's Algorithm 4.6, with their step numbers. */
#include <slpi/toolkit/options.h>

#include "algorithms/common/lift.h"
#include "algorithms/common/solvers.h"
#include "algorithms/huang_gao/image_table.h"

/* Steps 5.3 and 5.4: the images modulo x^(p l) - 1 for small primes l, and UTerms. The paper
 * subtracts only f* from these images; the terms found so far must go too, or they collide for ever
 * with those that are left. */
static slpi_status uterms(slpi_poly *candidates, slpi_ok_prime chosen, const slpi_poly *found,
                          const slpi_univariate *problem, slpi_run *run)
{
    slpi_residual residual;
    slpi_residual_init(&residual, problem, found, run);
    const slpi_lifting lifting = {
        .base = chosen.image, .prime = chosen.prime, .degree = problem->degree};
    const slpi_status status = slpi_probe_and_lift(candidates, &residual, lifting);
    slpi_residual_clear(&residual);
    return status;
}

slpi_status slpi_solve_uipoly(slpi_poly *result, const slpi_univariate *problem, slpi_run *run)
{
    /* Steps 1 to 4. */
    slpi_residual residual;
    slpi_residual_init(&residual, problem, NULL, run);
    slpi_image_table table;
    slpi_status status =
        slpi_image_table_init(&table, &residual, 1, problem->terms, problem->degree);

    slpi_poly *candidates = slpi_poly_create(1, result->ring);
    while (status == SLPI_OK) {
        /* Steps 5.1 and 5.2. */
        slpi_ok_prime chosen;
        status = slpi_image_table_choose_prime(&chosen, &table);
        if (status != SLPI_OK || chosen.image == NULL)
            break;
        slpi_poly_set_zero(candidates);
        status = uterms(candidates, chosen, result, problem, run);
        if (status != SLPI_OK)
            break;
        slpi_image_table_test_terms(candidates, &table);                /* Step 5.5. */
        status = slpi_image_table_subtract(result, &table, candidates); /* Steps 5.6 and 5.7. */
    }
    slpi_run_phase(run, SLPI_PHASE_OTHER);
    slpi_poly_destroy(candidates);
    slpi_image_table_clear(&table);
    slpi_residual_clear(&residual);
    return status;
}

static slpi_status interpolate(slpi_poly *answer, slpi_run *run)
{
    return slpi_solve_by_kronecker(answer, slpi_solve_uipoly, run);
}

/* The proof of Theorem 4.7. Each round at least halves T_1, and may choose the last of its primes.
 */
slpi_solver_bounds slpi_uipoly_bounds(slpi_problem_sizes sizes, const slpi_claims *claims)
{
    const slpi_prime_sizes table = slpi_image_table_estimate(sizes.terms, sizes.bits, claims);
    const slpi_prime_sizes lifts = slpi_estimate_primes_with_bits(sizes.bits);
    slpi_solver_bounds bounds = {.rounds = slpi_halvings(sizes.terms),
                                 .prime_probes = table.count,
                                 .prime_moduli = table.sum,
                                 .primes = table.count * log(log(table.largest)),
                                 .lookups = table.count * sizes.known};
    for (unsigned round = 0; round < slpi_halvings(sizes.terms); round++) {
        const double left = slpi_halved(sizes.terms, round);
        const slpi_prime_sizes in_use = slpi_image_table_estimate(left, sizes.bits, claims);
        bounds.lift_probes += lifts.count;
        bounds.lift_moduli += in_use.largest * lifts.sum;
        bounds.lookups += in_use.count * left;
        bounds.arithmetic += left * slpi_estimate_product_tree(lifts.count);
    }
    bounds.reductions = bounds.lookups * sizes.bits / FLINT_BITS;
    return bounds;
}

static void claim(slpi_claims *claims)
{
    /* A limited choice may find one term in a round. */
    if (slpi_claims_option(claims, &slpi_option_choices) != 0)
        return;
    const slpi_solver_bounds bounds = slpi_uipoly_bounds(slpi_kronecker_sizes(claims), claims);
    slpi_claims_add(claims, SLPI_METRIC_ROUNDS, "log T", bounds.rounds);
    slpi_claims_add(claims, SLPI_METRIC_PROBES, "nT log D", bounds.prime_probes);
    slpi_claims_add(claims, SLPI_METRIC_PROBES, "n log T log D / lg", bounds.lift_probes);
    slpi_claim_moduli(claims, "n²T² log² D lg", bounds.prime_moduli);
    slpi_claim_lifts(claims, "n³T log³ D", bounds.lift_moduli);
    slpi_claims_add(claims, SLPI_METRIC_WORK, "nT log D lg", bounds.primes + bounds.arithmetic);
    slpi_claims_add(claims, SLPI_METRIC_WORK, "nT² log D", bounds.lookups);
    slpi_claims_add(claims, SLPI_METRIC_WORK, "n²T² log² D", bounds.reductions);
}

const slpi_algorithm slpi_algorithm_uipoly = {
    .size = sizeof(slpi_algorithm),
    .name = "uipoly",
    .summary = "an ok prime, exponents by Chinese remaindering, and the term test",
    .reference = "Huang and Gao",
    .origin = SLPI_ORIGIN_HUANG_GAO,
    .kind = SLPI_DETERMINISTIC,
    .rings = SLPI_RINGS_ALL,
    .options =
        (const slpi_option *const[]){&slpi_option_prime_scale, &slpi_option_choices,
                                     &slpi_option_prime_count, &slpi_option_most_rounds, NULL},
    .ring_cost = "Ln^2T^2\\log^2 D + Ln^3T\\log^3 D",
    .exponent_terms = 2,
    .exponent_variables = 3,
    .exponent_log_degree = 3,
    .interpolate = interpolate,
    .claim = claim};
