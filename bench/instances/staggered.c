/* The worst case for lifting exponents. Beside a constant term, each term's exponents are multiples
 * of its own run of consecutive primes, so it collides with the constant at all of those, under any
 * substitution. The first prime without a collision is then about T ln D.
 */
#include <flint/fmpz_vec.h>

#include "instances/sampling.h"

static bool build(instance *made, const sweep_point *point, slpi_random *random, slpi_error *error)
{
    term_set terms = term_set_start(point, point->variables, random);
    fmpz *exponents = _fmpz_vec_init(point->variables);
    term_set_add(&terms, exponents);
    ulong next = 2;
    while (terms.seen.count < point->terms && fmpz_cmp_ui(&point->degree, next) > 0) {
        _fmpz_vec_zero(exponents, point->variables);
        take_primes(exponents + slpi_random_below(point->variables, random), &next, &point->degree);
        term_set_add(&terms, exponents);
    }
    _fmpz_vec_clear(exponents, point->variables);
    term_set_fill(&terms, point->terms, &point->degree, NULL, random);
    return plant(made, term_set_finish(&terms), error);
}

const family staggered_family = {.name = "staggered",
                                 .summary =
                                     "T terms with a collision at every prime up to about T ln D",
                                 .axes = AXIS_N | AXIS_T | AXIS_D,
                                 .is_expanded = true,
                                 .parameters = {&coefficient_bits_parameter},
                                 .validate = sum_is_possible,
                                 .build = build};
