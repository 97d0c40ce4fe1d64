/* The worst case for rounds, in one variable. The exponents are the units modulo M and the first
 * multiples of M, so every prime below the largest is a difference of two, or divides M, and has a
 * collision. From T = 850 at D = 2^20 that covers all the primes that UIPoly may choose.
 */
#include <flint/ulong_extras.h>

#include "instances/sampling.h"

static bool validate(const sweep_point *point, slpi_error *error)
{
    return have_monomials(point->terms, 1, &point->degree, error);
}

/* Of the multiples of primorials, the M whose ruler is longest, with T marks and below D. */
static ulong best_spacing(uint64_t terms, ulong degree)
{
    ulong best = 1, longest = 0;
    for (ulong primorial = 1, prime = 2; n_euler_phi(primorial) < terms;
         primorial *= prime, prime = n_nextprime(prime, 1)) {
        for (ulong spacing = primorial; spacing < primorial * prime; spacing += primorial) {
            const ulong units = n_euler_phi(spacing);
            const ulong multiples = units < terms ? FLINT_MIN(terms - units, degree / spacing) : 0;
            if (multiples * spacing > longest) {
                longest = multiples * spacing;
                best = spacing;
            }
        }
    }
    return best;
}

static bool build(instance *made, const sweep_point *point, slpi_random *random, slpi_error *error)
{
    const ulong highest =
        fmpz_bits(&point->degree) > 62 ? (ulong)COEFF_MAX : fmpz_get_ui(&point->degree) - 1;
    const fmpz spacing = (fmpz)best_spacing(point->terms, highest);
    term_set terms = term_set_start(point, 1, random);
    for (fmpz unit = 1; unit < spacing; unit++)
        if (n_gcd((ulong)spacing, (ulong)unit) == 1)
            term_set_add(&terms, &unit);
    for (fmpz mark = spacing; (ulong)mark <= highest && terms.seen.count < point->terms;
         mark += spacing)
        term_set_add(&terms, &mark);
    term_set_fill(&terms, point->terms, &point->degree, NULL, random);
    return plant(made, term_set_finish(&terms), error);
}

const family ruler_family = {
    .name = "ruler",
    .summary = "T terms in one variable, with a collision at every prime up to about T^2 or D",
    .axes = AXIS_T | AXIS_D,
    .is_expanded = true,
    .parameters = {&coefficient_bits_parameter},
    .validate = validate,
    .build = build};
