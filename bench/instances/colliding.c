/* The family `colliding`. */
#include <flint/ulong_extras.h>

#include "instances/sampling.h"

static bool build(instance *made, const sweep_point *point, slpi_random *random, slpi_error *error)
{
    fmpz_t stride, degree, smaller;
    fmpz_init_set_ui(stride, 1);
    fmpz_init_set(degree, &point->degree);
    fmpz_init(smaller);
    /* The largest primorial that leaves twice as many monomials as terms. */
    for (ulong prime = 2;; prime = n_nextprime(prime, 1)) {
        fmpz_cdiv_q_ui(smaller, degree, prime);
        if (count_monomials(point->variables, smaller) / 2 < point->terms)
            break;
        fmpz_swap(degree, smaller);
        fmpz_mul_ui(stride, stride, prime);
    }
    const bool built = plant(made, random_poly(point->terms, degree, stride, point, random), error);
    fmpz_clear(stride);
    fmpz_clear(degree);
    fmpz_clear(smaller);
    return built;
}

const family colliding_family = {
    .name = "colliding",
    .summary =
        "T terms whose exponents are multiples of a primorial, so all collide at small primes",
    .axes = AXIS_N | AXIS_T | AXIS_D,
    .is_expanded = true,
    .parameters = {&coefficient_bits_parameter},
    .validate = sum_is_possible,
    .build = build};
