/* The baseline: no interpolation, but FLINT's multivariate arithmetic on the same plan. */
#include "algorithms/fast/expansion/expansion.h"

static slpi_status interpolate(slpi_poly *answer, slpi_run *run)
{
    return slpi_expand(answer, (slpi_expansion_style){0}, run);
}

const slpi_algorithm slpi_algorithm_expand = {
    .size = sizeof(slpi_algorithm),
    .name = "expand",
    .summary = "direct expansion with FLINT's multivariate arithmetic",
    .kind = SLPI_DETERMINISTIC,
    .rings = SLPI_RINGS_ALL,
    .finds_bounds = true,
    .interpolate = interpolate,
    .divides = true,
    .expands = true};
