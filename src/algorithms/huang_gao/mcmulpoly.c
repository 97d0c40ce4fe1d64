/* HalfPoly and MCMulPoly: Huang and Gao's Algorithms 6.5 and 6.7, with PUniPoly1 inside over any
 * ring, and PUniPoly2 over a finite field.
 */
#include <slpi/toolkit/options.h>

#include <stdlib.h>

#include "algorithms/common/labels.h"
#include "algorithms/common/primes.h"
#include "algorithms/common/solvers.h"
#include "algorithms/huang_gao/mterms.h"

/* Sieving past this many primes would take minutes for every round. */
#define MAX_PRIME_RANK 0x1p35

static const slpi_option ring_inner = SLPI_INNER_OPTION("agr13", "uipoly", "garg-schost");
static const slpi_option field_inner =
    SLPI_INNER_OPTION("agr14", "agr13", "uipoly", "garg-schost", "agr14-majority");

static int compare_words(const void *a, const void *b)
{
    return (*(const ulong *)a > *(const ulong *)b) - (*(const ulong *)a < *(const ulong *)b);
}

/* Steps 1 and 2 of HalfPoly: `*count` draws from the first 2N primes, without their repeats. */
static slpi_status draw_primes(ulong *primes, size_t *count, uint64_t terms, slpi_run *run)
{
    const fmpz *degree = slpi_run_degree(run);
    const uint64_t n = slpi_run_variables(run);
    const double estimate = 12.8 * (double)n * (double)(terms - 1) * fmax(1, slpi_log2(degree));
    if (fmax(estimate, slpi_scaled(run, estimate, 1)) > MAX_PRIME_RANK)
        return slpi_fail(slpi_run_error(run), SLPI_UNSUPPORTED,
                         "these bounds need about %.3g primes, and the limit is 2^35", estimate);
    const uint64_t exact = (slpi_bits_of_power(degree, 32 * n * (terms - 1)) + 4) / 5;
    const uint64_t pool =
        2 * (uint64_t)slpi_primes_counted(slpi_scaled(run, (double)exact, 1),
                                          slpi_run_option(run, &slpi_option_prime_count));
    for (size_t i = 0; i < *count; i++)
        primes[i] = slpi_random_below(pool, slpi_run_random(run));
    qsort(primes, *count, sizeof *primes, compare_words);
    size_t distinct = 1;
    for (size_t i = 1; i < *count; i++)
        if (primes[i] != primes[distinct - 1])
            primes[distinct++] = primes[i];
    *count = distinct;
    slpi_primes_of_ranks(primes, distinct);
    return SLPI_OK;
}

/* Step 3. */
static slpi_status probe_error(slpi_image *images, const ulong *primes, size_t count,
                               const slpi_poly *known, slpi_run *run)
{
    slpi_view *view;
    slpi_status status = slpi_run_view(&view, run);
    if (status != SLPI_OK)
        return status;
    const fmpz *degree = slpi_run_degree(run);
    const slpi_univariate whole = {
        .view = view, .substitution = {.radix = degree}, .known = known, .degree = degree};
    slpi_residual residual;
    slpi_residual_init(&residual, &whole, NULL, run);
    status = slpi_residual_probe(images, &residual, primes, count);
    slpi_residual_clear(&residual);
    return status;
}

/* `step` has the known part, T_1, the solver, and nu as its tolerance. */
static slpi_status half_poly(slpi_poly *half, slpi_reduction step, slpi_run *run)
{
    /* The paper divides by n + 1, but the choice of the prime can fail too. */
    step.tolerance /= (double)(half->variables + 2);
    const size_t draws = (size_t)ceil(log2(1 / step.tolerance));
    size_t count = draws;
    slpi_run_phase(run, SLPI_PHASE_PRIMES);
    ulong *primes = slpi_allocate(draws, sizeof *primes);
    slpi_image *images = slpi_images_create(draws, half->ring);
    slpi_status status = draw_primes(primes, &count, step.terms, run);
    if (status == SLPI_OK)
        status = probe_error(images, primes, count, step.known, run);
    if (status == SLPI_OK) {
        /* Step 4. The paper fails if alpha >= T, which would refuse T = #f. */
        slpi_run_phase(run, SLPI_PHASE_SELECT);
        const size_t chosen = slpi_fullest_image(images, count);
        step.image = &images[chosen];
        step.prime = primes[chosen];
        if (step.image->length > step.terms)
            status = slpi_too_many_terms(run);
        else if (step.image->length > 0 || slpi_run_option(run, &slpi_option_skip_empty) == 0)
            status = slpi_reduce_to_univariate(half, &step, run); /* Steps 5 to 8. */
    }
    slpi_images_destroy(images, draws);
    slpi_free(primes);
    return status;
}

static slpi_status mcmulpoly(slpi_poly *answer, const slpi_option *inner, slpi_run *run)
{
    const uint64_t terms = slpi_run_terms(run);
    slpi_reduction step = {.known = answer,
                           .solver = slpi_chosen_solver(run, inner),
                           .tolerance = slpi_run_option(run, &slpi_option_mu) /
                                        (slpi_bit_length(terms - 1) + 1)};
    slpi_poly *half = slpi_poly_create(answer->variables, answer->ring);
    slpi_status status = SLPI_OK;
    for (unsigned round = 0; round < slpi_bit_length(terms) && status == SLPI_OK &&
                             !slpi_is_past_most_rounds(round, run);
         round++) {
        step.terms = terms >> round;
        slpi_run_count(run, SLPI_COUNT_ROUNDS, 1);
        slpi_run_progress(run, "halving the error",
                          1 - (double)slpi_bit_length(step.terms) / slpi_bit_length(terms));
        slpi_poly_set_zero(half);
        status = half_poly(half, step, run);
        slpi_run_phase(run, SLPI_PHASE_UPDATE);
        slpi_poly_add(answer, half);
    }
    slpi_poly_destroy(half);
    return status;
}

static slpi_status over_any_ring(slpi_poly *answer, slpi_run *run)
{
    return mcmulpoly(answer, &ring_inner, run);
}

static slpi_status over_a_field(slpi_poly *answer, slpi_run *run)
{
    return mcmulpoly(answer, &field_inner, run);
}

/* Steps 1 to 5 and 7 of one HalfPoly, as in the proof of Lemma 6.6. Returns the sizes of the n + 1
 * problems of step 6. */
static slpi_problem_sizes claim_half_poly(slpi_claims *claims, unsigned round)
{
    const double n = slpi_claims_variables(claims), terms = slpi_claims_terms(claims);
    const double bits = slpi_claims_log2_degree(claims), left = slpi_halved(terms, round);
    const double tolerance =
        slpi_claims_option(claims, &slpi_option_mu) / (ceil(log2(terms)) + 1) / (n + 2);
    const double draws = ceil(log2(1 / tolerance));
    const slpi_prime_sizes pool = slpi_estimate_first_primes(
        2 * slpi_primes_counted(slpi_claims_scaled(claims, ceil(32 * n * (left - 1) * bits / 5), 1),
                                slpi_claims_option(claims, &slpi_option_prime_count)));
    slpi_claims_add(claims, SLPI_METRIC_ROUNDS, "log T", 1);
    slpi_claims_add(claims, SLPI_METRIC_PROBES, "log T log(n/μ)", draws);
    slpi_claim_moduli(claims, "nT log D log(n/μ) lg", draws * pool.largest);
    slpi_claims_add(claims, SLPI_METRIC_WORK, "nT log D lg",
                    pool.count * log(log(pool.largest)) +
                        (draws + 1) * n * terms * ceil(bits / FLINT_BITS));
    return (slpi_problem_sizes){.terms = left,
                                .bits = bits + log2(2 * pool.largest),
                                .known = round == 0 ? 0 : terms,
                                .tolerance = tolerance};
}

/* Theorem 6.8. */
static void claim_over_any_ring(slpi_claims *claims)
{
    if (slpi_claims_option(claims, &ring_inner) != 0)
        return;
    const double parts = slpi_claims_variables(claims) + 1;
    for (unsigned round = 0; round < slpi_halvings(slpi_claims_terms(claims)); round++) {
        const slpi_solver_bounds each = slpi_agr13_bounds(claim_half_poly(claims, round), claims);
        slpi_claims_add(claims, SLPI_METRIC_ROUNDS, "n log² T", parts * each.rounds);
        slpi_claims_add(claims, SLPI_METRIC_PROBES, "n log² T log(n/μ)", parts * each.prime_probes);
        slpi_claims_add(claims, SLPI_METRIC_PROBES, "n log² T log D / lg",
                        parts * each.lift_probes);
        slpi_claim_moduli(claims, "nT log D log(n/μ) lg", parts * each.prime_moduli);
        slpi_claim_lifts(claims, "nT log³ D / lg", parts * each.lift_moduli);
        slpi_claims_add(claims, SLPI_METRIC_WORK, "n log(n/μ) lg⁴", parts * each.primes);
        slpi_claims_add(claims, SLPI_METRIC_WORK, "nT (log D + log(n/μ)) lg²",
                        parts * (each.lookups + each.arithmetic));
        slpi_claims_add(claims, SLPI_METRIC_WORK, "nT log² D lg", parts * each.reductions);
    }
}

/* A smaller prime gives a lower degree, for which agr14 may take a smaller field with more
 * scalings. */
static slpi_solver_bounds worst_agr14_bounds(slpi_problem_sizes part, const slpi_claims *claims)
{
    slpi_solver_bounds worst = slpi_agr14_bounds(part, 0, claims);
    double cost = worst.prime_moduli * worst.extension;
    for (int spare = (int)(part.bits - slpi_claims_log2_degree(claims)); spare > 1; spare--) {
        part.bits--;
        const slpi_solver_bounds other = slpi_agr14_bounds(part, 0, claims);
        worst.prime_probes = fmax(worst.prime_probes, other.prime_probes);
        worst.prime_moduli = fmax(worst.prime_moduli, other.prime_moduli);
        cost = fmax(cost, other.prime_moduli * other.extension);
    }
    worst.extension = cost / worst.prime_moduli;
    return worst;
}

/* Theorem 6.11. Only the majority of runs is linear in log(1/mu), as the theorem is. */
static void claim_over_a_field(slpi_claims *claims)
{
    const slpi_univariate_solver inner = slpi_claimed_solver(claims, &field_inner);
    if (inner != slpi_solve_agr14 && inner != slpi_solve_agr14_by_majority)
        return;
    for (unsigned round = 0; round < slpi_halvings(slpi_claims_terms(claims)); round++) {
        slpi_problem_sizes part = claim_half_poly(claims, round);
        const double parts = (slpi_claims_variables(claims) + 1) * slpi_claimed_runs(&part, inner);
        const slpi_solver_bounds each = worst_agr14_bounds(part, claims);
        slpi_claims_add(claims, SLPI_METRIC_ROUNDS, "n log T", parts);
        slpi_claims_add(claims, SLPI_METRIC_PROBES, "n log T (log D / lg + log(nT/μ)) s",
                        parts * each.prime_probes);
        slpi_claims_add(claims, SLPI_METRIC_MODULUS_SUM, "nT log D (log D / lg + log(nT/μ)) s",
                        parts * each.prime_moduli);
        slpi_claims_add(claims, SLPI_METRIC_PROBE_COST, "nT log D (log D / lg + log(nT/μ)) s k",
                        parts * each.prime_moduli * each.extension);
        slpi_claims_add(claims, SLPI_METRIC_WORK, "n (log D + log(nT/μ)) lg³", parts * each.primes);
        slpi_claims_add(claims, SLPI_METRIC_WORK, "nT (log D + log(nT/μ)) s (k + log D) lg",
                        parts * (each.lookups + each.reductions));
        slpi_claims_add(claims, SLPI_METRIC_WORK, "nT log D s k² lg", parts * each.arithmetic);
        slpi_claims_add(claims, SLPI_METRIC_WORK, "k³ (k + log q) lg",
                        slpi_estimate_field_search(slpi_claims_ring(claims), each.extension));
    }
}

const slpi_algorithm slpi_algorithm_mcmulpoly = {
    .size = sizeof(slpi_algorithm),
    .name = "mcmulpoly",
    .summary = "halves the error in each round, at a random prime, with agr13 inside",
    .reference = "Huang and Gao",
    .origin = SLPI_ORIGIN_HUANG_GAO,
    .kind = SLPI_MONTE_CARLO,
    .rings = SLPI_RINGS_ALL,
    .options = (const slpi_option *const[]){&slpi_option_mu, &ring_inner, &slpi_option_prime_scale,
                                            &slpi_option_skip_empty, &slpi_option_prime_count,
                                            &slpi_option_most_rounds, NULL},
    .ring_cost = "LnT\\log^3 D",
    .field_cost = "LnT\\log^3 D\\log q",
    .exponent_terms = 1,
    .exponent_variables = 1,
    .exponent_log_degree = 3,
    .interpolate = over_any_ring,
    .claim = claim_over_any_ring,
    .exponent_log_inverse_mu = 1};

const slpi_algorithm slpi_algorithm_mcmulpoly_fq = {
    .size = sizeof(slpi_algorithm),
    .name = "mcmulpoly-fq",
    .summary = "mcmulpoly over a finite field, with agr14 inside",
    .reference = "Huang and Gao",
    .origin = SLPI_ORIGIN_HUANG_GAO,
    .kind = SLPI_MONTE_CARLO,
    .rings = SLPI_RINGS_FINITE_FIELDS,
    .options = (const slpi_option *const[]){&slpi_option_mu, &field_inner, &slpi_option_prime_scale,
                                            &slpi_option_skip_empty, &slpi_option_prime_count,
                                            &slpi_option_most_rounds, NULL},
    .field_cost = "LnT\\log^2 D(\\log q + \\log D)",
    .exponent_terms = 1,
    .exponent_variables = 1,
    .exponent_log_degree = 3,
    .interpolate = over_a_field,
    .claim = claim_over_a_field,
    .exponent_log_inverse_mu = 1};
