/* Garg and Schost's decoding at random primes, most of which are free of collisions. Its
 * constants are those of garg-schost-random in docs/proofs.md.
 */
#include <slpi/toolkit/options.h>

#include "algorithms/common/good_images.h"
#include "algorithms/common/primes.h"

/* Probes at as many new primes as the list still needs, at the least. */
static slpi_status probe_more(slpi_good_images *good, slpi_image *images, slpi_pool *pool,
                              slpi_residual *residual)
{
    slpi_run *run = residual->run;
    slpi_run_phase(run, SLPI_PHASE_PRIMES);
    const size_t lacking = slpi_good_images_lack(good, 2 * pool->lambda);
    const size_t wanted = FLINT_MAX(1, FLINT_MIN(SLPI_IMAGE_BATCH, lacking));
    ulong primes[SLPI_IMAGE_BATCH];
    size_t count = 0;
    for (; count < wanted; count++) {
        primes[count] = slpi_pool_draw(pool, slpi_run_random(run));
        if (primes[count] == 0)
            break;
    }
    if (count == 0)
        return slpi_give_up(run, "the pool of primes ran out");
    const slpi_status status = slpi_residual_probe(images, residual, primes, count);
    slpi_run_phase(run, SLPI_PHASE_SELECT);
    for (size_t i = 0; i < count; i++)
        slpi_good_images_offer(good, &images[i], primes[i]);
    return status;
}

static slpi_status solve(slpi_poly *result, const slpi_univariate *problem, slpi_run *run)
{
    /* After a rejection each prime has an even chance of showing more terms. If none does in this
     * many, the bounds are wrong, and the rest of a large pool need not be tried. */
    enum {
        /* Most primes have no collision, so this many batches with no more terms mean that none
         * will come. */
        PATIENCE = 64
    };
    slpi_pool pool = {0};
    slpi_status status = slpi_good_prime_range(
        &pool.lambda, problem,
        10 * (M_LN2 + (double)problem->terms * slpi_log_degree(problem->degree)) / 3, run);
    slpi_residual residual;
    slpi_residual_init(&residual, problem, NULL, run);
    slpi_image *images = slpi_images_create(SLPI_IMAGE_BATCH, result->ring);
    slpi_good_images good = {.degree = problem->degree};
    size_t rejected_terms = SLPI_ABSENT, waited = 0;
    for (bool accepted = false; status == SLPI_OK && !accepted;) {
        status = probe_more(&good, images, &pool, &residual);
        if (status == SLPI_OK && good.terms > problem->terms)
            status = slpi_too_many_terms(run);
        if (status == SLPI_OK && good.terms == rejected_terms && ++waited > PATIENCE)
            status = slpi_give_up(run, "the fullest images do not agree");
        if (status != SLPI_OK || good.terms == rejected_terms ||
            slpi_good_images_lack(&good, 2) > 0)
            continue;
        slpi_run_count(run, SLPI_COUNT_ROUNDS, 1);
        slpi_poly_set_zero(result);
        if (slpi_good_images_decode(result, &good, run))
            status = slpi_verify_by_images(&accepted, result, problem, run);
        rejected_terms = good.terms;
    }
    slpi_good_images_clear(&good);
    slpi_images_destroy(images, SLPI_IMAGE_BATCH);
    slpi_residual_clear(&residual);
    slpi_pool_clear(&pool);
    return status;
}

static slpi_status interpolate(slpi_poly *answer, slpi_run *run)
{
    return slpi_solve_by_kronecker(answer, solve, run);
}

/* More than half of the primes are good. */
static void claim(slpi_claims *claims)
{
    const slpi_problem_sizes sizes = slpi_kronecker_sizes(claims);
    const double needed_bits = 1 + sizes.terms * sizes.bits;
    const double lambda = slpi_estimate_good_prime_range(10 * needed_bits * M_LN2 / 3, claims);
    const double probes = 2 * ceil(needed_bits / log2(lambda));
    slpi_claims_add(claims, SLPI_METRIC_ROUNDS, "1", 2);
    slpi_claims_add(claims, SLPI_METRIC_PROBES, "nT log D / lg", probes);
    slpi_claim_moduli(claims, "n²T³ log² D / lg", probes * 2 * lambda);
    slpi_claims_add(claims, SLPI_METRIC_WORK, "nT log D lg",
                    probes * slpi_estimate_random_prime(lambda));
    slpi_claim_decoding(claims);
    slpi_claim_verification(claims);
}

const slpi_algorithm slpi_algorithm_garg_schost_random = {
    .size = sizeof(slpi_algorithm),
    .name = "garg-schost-random",
    .summary = "garg-schost at random primes, with a deterministic test of the answer",
    .reference = "Giesbrecht and Roche 2011",
    .kind = SLPI_LAS_VEGAS,
    .rings = SLPI_RINGS_ALL,
    .options = (const slpi_option *const[]){&slpi_option_prime_scale, NULL},
    .ring_cost = "Ln^2T^3\\log^2 D",
    .field_cost = "Ln^2T^3\\log^2 D\\log q",
    .exponent_terms = 3,
    .exponent_variables = 2,
    .exponent_log_degree = 2,
    .interpolate = interpolate,
    .claim = claim};
