/* FLINT as an expert would use it: memoised minors by rows or by columns, and any of its routines
 * for products. The defaults are a good guess. The best that FLINT can do is the least time over
 * all the options, which is what bench/measurements/speed.sh takes.
 */
#include "algorithms/fast/expansion/expansion.h"

/* In the order of slpi_multiplication. */
static const slpi_option multiply = {
    .size = sizeof(slpi_option),
    .name = "multiply",
    .help = "FLINT's routine for products, wherever it applies; mul is FLINT's own choice",
    .type = SLPI_OPTION_CHOICE,
    .initial = "array",
    .choices = (const char *const[]){"mul", "array", "heap", "dense", NULL}};

static slpi_status interpolate(slpi_poly *answer, slpi_run *run)
{
    const slpi_expansion_style style = {
        .minors = (slpi_minors_way)slpi_run_option(run, &slpi_option_minors),
        .multiplication = (slpi_multiplication)slpi_run_option(run, &multiply),
        .rearranges = true};
    return slpi_expand(answer, style, run);
}

const slpi_algorithm slpi_algorithm_flint = {
    .size = sizeof(slpi_algorithm),
    .name = "flint",
    .summary = "expand, with an expert's choice of minors and of FLINT's routines",
    .kind = SLPI_DETERMINISTIC,
    .rings = SLPI_RINGS_ALL,
    .finds_bounds = true,
    .options = (const slpi_option *const[]){&slpi_option_minors, &multiply, NULL},
    .interpolate = interpolate,
    .divides = true,
    .expands = true};
