/* Expansion in the project's own arithmetic, which is in packed/. */
#include "algorithms/fast/expansion/expansion.h"

static slpi_status interpolate(slpi_poly *answer, slpi_run *run)
{
    slpi_expansion_style style = slpi_packed_style;
    style.minors = (slpi_minors_way)slpi_run_option(run, &slpi_option_minors);
    return slpi_expand(answer, style, run);
}

const slpi_algorithm slpi_algorithm_packed = {
    .size = sizeof(slpi_algorithm),
    .name = "packed",
    .summary = "direct expansion with packed monomials and machine integers",
    .kind = SLPI_DETERMINISTIC,
    .rings = SLPI_RINGS_ALL,
    .finds_bounds = true,
    .options = (const slpi_option *const[]){&slpi_option_minors, NULL},
    .interpolate = interpolate,
    .divides = true,
    .expands = true};
