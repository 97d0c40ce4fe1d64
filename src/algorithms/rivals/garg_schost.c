/* Garg and Schost's algorithm: enough primes that some must be free of collisions. */
#include <slpi/toolkit/options.h>

#include "algorithms/common/good_images.h"
#include "algorithms/common/primes.h"
#include "algorithms/common/solvers.h"

slpi_status slpi_solve_garg_schost(slpi_poly *result, const slpi_univariate *problem, slpi_run *run)
{
    /* The bad primes multiply to at most D^(T(T-1)/2), which leaves 2 D^T for the good ones.
     * See garg-schost in docs/proofs.md. */
    const double terms = (double)problem->terms;
    const double bits = 1 + terms * (terms + 1) / 2 * slpi_log_degree(problem->degree) / M_LN2;
    ulong *primes;
    size_t count;
    slpi_status status = slpi_primes_with_bits(
        &primes, &count, bits * slpi_run_option(run, &slpi_option_prime_scale), run);
    slpi_run_count(run, SLPI_COUNT_ROUNDS, 1);

    slpi_residual residual;
    slpi_residual_init(&residual, problem, NULL, run);
    slpi_image *images = slpi_images_create(SLPI_IMAGE_BATCH, result->ring);
    slpi_good_images good = {.degree = problem->degree};
    /* From the top down, so that the primes kept are few and large. */
    for (size_t left = count; left > 0 && status == SLPI_OK;) {
        const size_t batch = FLINT_MIN(SLPI_IMAGE_BATCH, left);
        left -= batch;
        status = slpi_residual_probe(images, &residual, primes + left, batch);
        slpi_run_phase(run, SLPI_PHASE_SELECT);
        for (size_t i = batch; i-- > 0;)
            slpi_good_images_offer(&good, &images[i], primes[left + i]);
        if (status == SLPI_OK && good.terms > problem->terms)
            status = slpi_too_many_terms(run);
        slpi_run_progress(run, "probing", 1 - (double)left / (double)count);
    }
    if (status == SLPI_OK &&
        (slpi_good_images_lack(&good, 2) > 0 || !slpi_good_images_decode(result, &good, run)))
        status = slpi_give_up(run, "the fullest images do not agree");
    slpi_good_images_clear(&good);
    slpi_images_destroy(images, SLPI_IMAGE_BATCH);
    slpi_residual_clear(&residual);
    slpi_free(primes);
    return status;
}

static slpi_status interpolate(slpi_poly *answer, slpi_run *run)
{
    return slpi_solve_by_kronecker(answer, slpi_solve_garg_schost, run);
}

static void claim(slpi_claims *claims)
{
    const slpi_problem_sizes sizes = slpi_kronecker_sizes(claims);
    const double bits = 1 + sizes.terms * (sizes.terms + 1) / 2 * sizes.bits;
    const slpi_prime_sizes primes =
        slpi_estimate_primes_with_bits(bits * slpi_claims_option(claims, &slpi_option_prime_scale));
    slpi_claims_add(claims, SLPI_METRIC_ROUNDS, "1", 1);
    slpi_claims_add(claims, SLPI_METRIC_PROBES, "nT² log D / lg", primes.count);
    slpi_claim_moduli(claims, "n²T⁴ log² D / lg", primes.sum);
    slpi_claims_add(claims, SLPI_METRIC_WORK, "nT² log D / lg", primes.count);
    slpi_claim_decoding(claims);
}

const slpi_algorithm slpi_algorithm_garg_schost = {
    .size = sizeof(slpi_algorithm),
    .name = "garg-schost",
    .summary = "exponents as the roots of a polynomial, from primes with no collision",
    .reference = "Garg and Schost 2009",
    .kind = SLPI_DETERMINISTIC,
    .rings = SLPI_RINGS_ALL,
    .options = (const slpi_option *const[]){&slpi_option_prime_scale, NULL},
    .ring_cost = "Ln^2T^4\\log^2 D",
    .field_cost = "Ln^2T^4\\log^2 D\\log q",
    .exponent_terms = 4,
    .exponent_variables = 2,
    .exponent_log_degree = 2,
    .interpolate = interpolate,
    .claim = claim};
