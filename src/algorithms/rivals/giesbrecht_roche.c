/* Giesbrecht and Roche's diversification: for a random alpha the coefficients of f(alpha x) are
 * distinct, so they match the terms of a few images that have no collision.
 */
#include <slpi/toolkit/options.h>

#include "algorithms/common/good_images.h"
#include "algorithms/common/labels.h"
#include "ring/extension.h"

/* Records a good image. False if its coefficients are not those of the first, all distinct. */
static bool record_image(slpi_labels *labels, const slpi_image *image, ulong prime)
{
    for (size_t i = 0; i < image->length; i++)
        slpi_labels_record(labels, slpi_labels_intern(labels, slpi_image_coefficient_at(image, i)),
                           &image->positions[i], prime);
    return labels->count == image->length;
}

/* Steps 1 to 3 of an attempt, short of undoing the scaling. */
static slpi_status find_scaled_terms(slpi_poly *scaled, bool *consistent, const slpi_view *view,
                                     const slpi_univariate *problem, ulong lambda, slpi_run *run)
{
    slpi_pool pool = {.lambda = lambda};
    slpi_labels labels = {
        .ring = scaled->ring, .length = 1, .dimension = 1, .degree = problem->degree};
    slpi_image image = {.ring = scaled->ring};
    fmpz_t product;
    fmpz_init_set_ui(product, 1);
    slpi_status status = SLPI_OK;
    size_t kept = 0;
    *consistent = true;
    while (status == SLPI_OK && *consistent &&
           (kept == 0 || fmpz_cmp(product, problem->degree) < 0)) {
        slpi_run_phase(run, SLPI_PHASE_PRIMES);
        const ulong prime = slpi_pool_draw(&pool, slpi_run_random(run));
        *consistent = prime != 0;
        if (!*consistent)
            break;
        status = slpi_probe_images(&image, view, &problem->substitution, &prime, 1);
        slpi_run_phase(run, SLPI_PHASE_CANDIDATES);
        if (status == SLPI_OK && image.length > problem->terms)
            status = slpi_too_many_terms(run);
        if (status != SLPI_OK || image.length < labels.count)
            continue;
        *consistent =
            (kept++ == 0 || image.length == labels.count) && record_image(&labels, &image, prime);
        fmpz_mul_ui(product, product, prime);
    }
    if (status == SLPI_OK && *consistent)
        slpi_labels_emit(scaled, &labels, kept, run);
    *consistent = *consistent && scaled->length == labels.count;
    fmpz_clear(product);
    slpi_image_clear(&image);
    slpi_labels_clear(&labels);
    slpi_pool_clear(&pool);
    return status;
}

static slpi_status attempt(slpi_poly *result, bool *accepted, const slpi_ring *field,
                           const slpi_univariate *problem, ulong lambda, slpi_run *run)
{
    slpi_run_count(run, SLPI_COUNT_ROUNDS, 1);
    slpi_poly_set_zero(result);
    ulong *alpha = slpi_vector_create(1, field);
    slpi_element_random_nonzero(alpha, slpi_run_random(run), field);
    slpi_poly *scaled = slpi_poly_create(1, field);
    slpi_view *view;
    bool consistent = false;
    slpi_status status = slpi_scaled_view(&view, problem, alpha, field, run);
    if (status == SLPI_OK)
        status = find_scaled_terms(scaled, &consistent, view, problem, lambda, run);
    if (status == SLPI_OK && consistent && slpi_unscale(result, scaled, alpha)) {
        slpi_poly_normalise(result);
        status = slpi_verify_by_images(accepted, result, problem, run);
    }
    slpi_view_destroy(view);
    slpi_poly_destroy(scaled);
    slpi_vector_destroy(alpha, 1, field);
    return status;
}

static slpi_status solve(slpi_poly *result, const slpi_univariate *problem, slpi_run *run)
{
    /* More than T(T - 1) D elements, so that alpha separates all pairs more often than not.
     * This and the next two constants are those of giesbrecht-roche in docs/proofs.md. */
    fmpz_t size;
    fmpz_init(size);
    fmpz_mul_ui(size, problem->degree, problem->terms);
    fmpz_mul_ui(size, size, problem->terms - 1);
    fmpz_add_ui(size, size, 1);
    const slpi_ring *field;
    slpi_status status = slpi_run_extension(&field, slpi_extension_degree(result->ring, size), run);
    fmpz_clear(size);
    ulong lambda = 0;
    if (status == SLPI_OK)
        status =
            slpi_good_prime_range(&lambda, problem, 10 * slpi_log_degree(problem->degree) / 3, run);

    /* An attempt succeeds with probability above 1/4. */
    size_t attempts = (size_t)ceil(log(problem->tolerance) / log(0.75));
    bool accepted = false;
    for (; status == SLPI_OK && !accepted && attempts > 0; attempts--)
        status = attempt(result, &accepted, field, problem, lambda, run);
    if (status == SLPI_OK && !accepted)
        status = slpi_give_up(run, "every attempt failed");
    return status;
}

static slpi_status interpolate(slpi_poly *answer, slpi_run *run)
{
    return slpi_solve_by_kronecker(answer, solve, run);
}

/* An attempt succeeds one time in four, and draws two primes for each that it keeps. */
static void claim(slpi_claims *claims)
{
    const slpi_ring *ring = slpi_claims_ring(claims);
    const slpi_problem_sizes sizes = slpi_kronecker_sizes(claims);
    const double lambda = slpi_estimate_good_prime_range(10 * sizes.bits * M_LN2 / 3, claims);
    const double attempts = 4, probes = attempts * 2 * ceil(sizes.bits / log2(lambda));
    const double extension = slpi_estimate_extension(
        ring, sizes.bits + log2(fmax(1, sizes.terms * (sizes.terms - 1))) + 0x1p-20);
    const double words = slpi_estimate_element(ring, extension);
    slpi_claims_add(claims, SLPI_METRIC_ROUNDS, "1", attempts);
    slpi_claims_add(claims, SLPI_METRIC_PROBES, "n log D / lg", probes);
    slpi_claims_add(claims, SLPI_METRIC_MODULUS_SUM, "n²T² log² D / lg", probes * 2 * lambda);
    slpi_claims_add(claims, SLPI_METRIC_PROBE_COST, "n²T² log² D k / lg",
                    probes * 2 * lambda * extension);
    slpi_claims_add(claims, SLPI_METRIC_WORK, "n log D lg",
                    probes * slpi_estimate_random_prime(lambda));
    slpi_claims_add(claims, SLPI_METRIC_WORK, "nT log D k²",
                    sizes.terms * sizes.bits * words * words);
    slpi_claims_add(claims, SLPI_METRIC_WORK, "k³ (k + log q)",
                    slpi_estimate_field_search(ring, extension));
    slpi_claim_verification(claims);
}

const slpi_algorithm slpi_algorithm_giesbrecht_roche = {
    .size = sizeof(slpi_algorithm),
    .name = "giesbrecht-roche",
    .summary = "matches terms across images by their randomly scaled coefficients",
    .reference = "Giesbrecht and Roche 2011",
    .kind = SLPI_LAS_VEGAS,
    .rings = SLPI_RINGS_FINITE_FIELDS,
    .options = (const slpi_option *const[]){&slpi_option_mu, &slpi_option_prime_scale, NULL},
    .field_cost = "Ln^2T^2\\log^2 D(n\\log D + \\log q)",
    .exponent_terms = 2,
    .exponent_variables = 3,
    .exponent_log_degree = 3,
    .interpolate = interpolate,
    .claim = claim};
