/* The baseline: no interpolation, but FLINT's multivariate arithmetic on the same plan. */
#include "algorithms/expand/expansion.h"

static slpi_status interpolate(slpi_poly *answer, slpi_run *run)
{
    slpi_expansion *expansion;
    slpi_status status = slpi_expansion_create(&expansion, HUGE_VAL, run);
    if (status == SLPI_OK)
        status = slpi_expansion_finish(answer, expansion);
    slpi_expansion_destroy(expansion);
    return status;
}

const slpi_algorithm slpi_algorithm_expand = {
    .size = sizeof(slpi_algorithm),
    .name = "expand",
    .summary = "direct expansion with FLINT's multivariate arithmetic",
    .kind = SLPI_DETERMINISTIC,
    .rings = SLPI_RINGS_ALL,
    .finds_bounds = true,
    .interpolate = interpolate,
    .divides = true};
