/* Arnold, Giesbrecht and Roche 2013, the paper's PUniPoly1: accept a prime with few collisions,
 * lift its exponents, and go on with the error, which has at most half as many terms.
 */
#include <slpi/toolkit/options.h>

#include "algorithms/common/lift.h"
#include "algorithms/common/primes.h"
#include "algorithms/common/solvers.h"

static slpi_status halve_error(slpi_poly *terms, slpi_residual *error, uint64_t bound,
                               size_t trials, const fmpz_t degree)
{
    slpi_run *run = error->run;
    slpi_run_phase(run, SLPI_PHASE_PRIMES);
    /* Over half of these primes have few collisions; see agr13 in docs/proofs.md. */
    const double lambda =
        slpi_scaled(run, 160 * (double)(bound - 1) * slpi_log_degree(degree) / 9, 21);
    slpi_status status = slpi_run_afford_probes(run, (double)trials, 2 * lambda);
    if (status != SLPI_OK)
        return status;
    ulong *primes = slpi_allocate(trials, sizeof *primes);
    for (size_t i = 0; i < trials; i++)
        primes[i] = slpi_random_prime((ulong)lambda, slpi_run_random(run));
    slpi_image *images = slpi_images_create(trials, terms->ring);
    status = slpi_residual_probe(images, error, primes, trials);

    slpi_run_phase(run, SLPI_PHASE_SELECT);
    const size_t chosen = slpi_fullest_image(images, trials);
    const slpi_lifting lifting = {
        .base = &images[chosen], .prime = primes[chosen], .uses_prime = true, .degree = degree};
    if (status == SLPI_OK && images[chosen].length > bound)
        status = slpi_too_many_terms(run);
    if (status == SLPI_OK &&
        (images[chosen].length > 0 || slpi_run_option(run, &slpi_option_skip_empty) == 0))
        status = slpi_probe_and_lift(terms, error, lifting);
    slpi_images_destroy(images, trials);
    slpi_free(primes);
    return status;
}

slpi_status slpi_solve_agr13(slpi_poly *result, const slpi_univariate *problem, slpi_run *run)
{
    const unsigned rounds = slpi_bit_length(problem->terms);
    /* Each finds such a prime with probability 1/2; see docs/proofs.md. */
    const size_t trials = (size_t)fmax(1, ceil(log2(rounds / problem->tolerance)));
    slpi_poly *terms = slpi_poly_create(1, result->ring);
    slpi_residual error;
    slpi_residual_init(&error, problem, NULL, run);
    slpi_status status = SLPI_OK;
    for (uint64_t bound = problem->terms; bound > 0 && status == SLPI_OK; bound /= 2) {
        slpi_run_count(run, SLPI_COUNT_ROUNDS, 1);
        status = halve_error(terms, &error, bound, trials, problem->degree);
        if (terms->length == 0)
            continue;
        slpi_run_phase(run, SLPI_PHASE_UPDATE);
        /* Adding is also how an earlier false term cancels. */
        slpi_poly_add(result, terms);
        slpi_poly_set_zero(terms);
        slpi_residual_clear(&error);
        slpi_residual_init(&error, problem, result, run);
    }
    slpi_run_phase(run, SLPI_PHASE_OTHER);
    slpi_residual_clear(&error);
    slpi_poly_destroy(terms);
    return status;
}

static slpi_status interpolate(slpi_poly *answer, slpi_run *run)
{
    return slpi_solve_by_kronecker(answer, slpi_solve_agr13, run);
}

slpi_solver_bounds slpi_agr13_bounds(slpi_problem_sizes sizes, const slpi_claims *claims)
{
    slpi_solver_bounds bounds = {.rounds = slpi_halvings(sizes.terms), .extension = 1};
    const double trials = fmax(1, ceil(log2(bounds.rounds / sizes.tolerance)));
    const slpi_prime_sizes all_lifts = slpi_estimate_primes_with_bits(sizes.bits);
    for (unsigned round = 0; round < slpi_halvings(sizes.terms); round++) {
        const double left = slpi_halved(sizes.terms, round);
        const double lambda =
            slpi_claims_scaled(claims, 160 * (left - 1) * sizes.bits * M_LN2 / 9, 21);
        /* The chosen prime supplies some of the bits, unless it is itself one of the first. */
        const slpi_prime_sizes lifts =
            all_lifts.largest > lambda ? all_lifts
                                       : slpi_estimate_primes_with_bits(sizes.bits - log2(lambda));
        bounds.prime_probes += trials;
        bounds.prime_moduli += trials * 2 * lambda;
        bounds.lift_probes += lifts.count;
        bounds.lift_moduli += 2 * lambda * lifts.sum;
        bounds.primes += trials * slpi_estimate_random_prime(lambda);
        bounds.lookups += (trials + lifts.count) * (sizes.known + sizes.terms);
        /* The tree for Chinese remaindering is built once, and used for each term. */
        bounds.arithmetic += left * lifts.count * log2(2 + lifts.count);
        bounds.reductions += (1 + left) * slpi_estimate_product(sizes.bits) * log2(2 + lifts.count);
    }
    bounds.reductions += bounds.lookups * sizes.bits / FLINT_BITS;
    return bounds;
}

static void claim(slpi_claims *claims)
{
    const slpi_solver_bounds bounds = slpi_agr13_bounds(slpi_kronecker_sizes(claims), claims);
    slpi_claims_add(claims, SLPI_METRIC_ROUNDS, "log T", bounds.rounds);
    slpi_claims_add(claims, SLPI_METRIC_PROBES, "log T log(1/μ)", bounds.prime_probes);
    slpi_claims_add(claims, SLPI_METRIC_PROBES, "n log T log D / lg", bounds.lift_probes);
    slpi_claim_moduli(claims, "nT log D log(1/μ)", bounds.prime_moduli);
    slpi_claim_lifts(claims, "n³T log³ D / lg", bounds.lift_moduli);
    slpi_claims_add(claims, SLPI_METRIC_WORK, "log(1/μ) lg³", bounds.primes);
    slpi_claims_add(claims, SLPI_METRIC_WORK, "T (n log D + log(1/μ)) lg",
                    bounds.lookups + bounds.arithmetic);
    slpi_claims_add(claims, SLPI_METRIC_WORK, "n²T log² D", bounds.reductions);
}

const slpi_algorithm slpi_algorithm_agr13 = {
    .size = sizeof(slpi_algorithm),
    .name = "agr13",
    .summary = "lifts the exponents at a prime with few collisions, then recurses on the error",
    .reference = "Arnold, Giesbrecht and Roche 2013",
    .kind = SLPI_MONTE_CARLO,
    .rings = SLPI_RINGS_ALL,
    .options = (const slpi_option *const[]){&slpi_option_mu, &slpi_option_prime_scale,
                                            &slpi_option_skip_empty, NULL},
    .ring_cost = "Ln^3T\\log^3 D",
    .field_cost = "Ln^3T\\log^3 D\\log q",
    .exponent_terms = 1,
    .exponent_variables = 3,
    .exponent_log_degree = 3,
    .interpolate = interpolate,
    .claim = claim,
    .exponent_log_inverse_mu = 1};
