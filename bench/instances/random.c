/* The family `random`. */
#include "instances/sampling.h"

static bool build(instance *made, const sweep_point *point, slpi_random *random, slpi_error *error)
{
    return plant(made, random_poly(point->terms, &point->degree, NULL, point, random), error);
}

const family random_family = {
    .name = "random",
    .summary = "exactly T terms, uniform over the monomials of total degree below D",
    .axes = AXIS_N | AXIS_T | AXIS_D,
    .is_expanded = true,
    .parameters = {&coefficient_bits_parameter},
    .validate = sum_is_possible,
    .build = build};
