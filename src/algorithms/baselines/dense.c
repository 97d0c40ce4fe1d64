/* Dense interpolation: one image of length D^n, in which nothing collides. */
#include <slpi/toolkit/estimates.h>

#include "algorithms/common/residual.h"

static slpi_status solve(slpi_poly *result, const slpi_univariate *problem, slpi_run *run)
{
    const double length = slpi_to_double(problem->degree);
    if (slpi_run_afford(run, 4 * length * (double)(result->ring->width * sizeof(ulong)),
                        "a vector of length D^n") != SLPI_OK)
        return SLPI_UNSUPPORTED;
    slpi_view *view;
    slpi_status status = slpi_view_create(&view, result->ring, NULL, run);
    if (status != SLPI_OK)
        return status;
    /* With sparse values this would be direct expansion under another name. */
    slpi_view_force_dense(view);
    slpi_run_count(run, SLPI_COUNT_ROUNDS, 1);
    slpi_image image = {.ring = result->ring};
    const ulong modulus = fmpz_get_ui(problem->degree);
    status = slpi_probe_images(&image, view, &problem->substitution, &modulus, 1);
    slpi_run_phase(run, SLPI_PHASE_CANDIDATES);
    for (size_t i = image.length; i-- > 0;) {
        const fmpz exponent = (fmpz)image.positions[i];
        slpi_poly_push(result, slpi_image_coefficient_at(&image, i), &exponent);
    }
    slpi_image_clear(&image);
    slpi_view_destroy(view);
    return status == SLPI_LIMIT ? SLPI_UNSUPPORTED : status;
}

static slpi_status interpolate(slpi_poly *answer, slpi_run *run)
{
    return slpi_solve_by_kronecker(answer, solve, run);
}

static void claim(slpi_claims *claims)
{
    const slpi_problem_sizes sizes = slpi_kronecker_sizes(claims);
    slpi_claims_add(claims, SLPI_METRIC_ROUNDS, "1", 1);
    slpi_claims_add(claims, SLPI_METRIC_PROBES, "1", 1);
    slpi_claim_moduli(claims, "Dⁿ", exp2(sizes.bits));
    slpi_claims_add(claims, SLPI_METRIC_WORK, "T (n + log T)",
                    sizes.terms * (slpi_claims_variables(claims) + log2(sizes.terms)));
}

const slpi_algorithm slpi_algorithm_dense = {.size = sizeof(slpi_algorithm),
                                             .name = "dense",
                                             .summary = "one dense image of length D^n",
                                             .kind = SLPI_DETERMINISTIC,
                                             .rings = SLPI_RINGS_ALL,
                                             .ring_cost = "LD^n",
                                             .interpolate = interpolate,
                                             .claim = claim};
