/* The worst case for lifting exponents under Kronecker's substitution. As in `staggered`, each term
 * collides with the first at its own run of primes. But here a run has nearly n log D bits: the
 * difference d of their exponents is a short vector with d_1 + d_2 D + ... = 0 modulo its product.
 */
#include <flint/fmpz_vec.h>
#include <flint/ulong_extras.h>

#include "instances/lll.h"
#include "instances/sampling.h"

enum {
    /* Reduction takes seconds at 64, and its time grows as about n^5. */
    MOST_VARIABLES = 96,
    /* So that most of each exponent's bits are used. */
    LEAST_DEGREE_BITS = 32
};

static bool validate(const sweep_point *point, slpi_error *error)
{
    const size_t bits = fmpz_bits(&point->degree) - 1;
    if (point->variables > MOST_VARIABLES || bits < LEAST_DEGREE_BITS || bits >= LLL_MOST_BITS)
        return fail_with(error, "the family lattice needs n up to %d, and log2_D from %d to %d",
                         MOST_VARIABLES, LEAST_DEGREE_BITS, LLL_MOST_BITS - 1);
    return sum_is_possible(point, error);
}

/* The bits of each exponent that go unused, so that n of them add up to less than D. In practice
 * LLL's first row is longer than the shortest by a factor 1.02^n. */
static size_t spare_bits(size_t n)
{
    return 4 + FLINT_BIT_COUNT(n) + n / 32;
}

static void find_difference(fmpz *difference, const fmpz_t product, const sweep_point *point)
{
    const size_t n = point->variables;
    fmpz *basis = _fmpz_vec_init(n * n), *digits = basis + (n - 1) * n;
    fmpz_set(digits, product);
    for (size_t i = 0; i + 1 < n; i++) {
        fmpz_set(basis + i * n + i, &point->degree);
        fmpz_set_si(basis + i * n + i + 1, -1);
        fmpz_fdiv_qr(digits + i + 1, digits + i, digits + i, &point->degree);
    }
    lll_reduce(basis, n);
    _fmpz_vec_set(difference, basis, n);
    _fmpz_vec_clear(basis, n * n);
}

static bool build(instance *made, const sweep_point *point, slpi_random *random, slpi_error *error)
{
    const size_t n = point->variables, count = point->terms;
    fmpz *exponents = _fmpz_vec_init(count * n), *least = _fmpz_vec_init(n);
    fmpz_t bound, number;
    fmpz_init(bound);
    fmpz_init(number);
    fmpz_setbit(bound, n * (fmpz_bits(&point->degree) - 1 - spare_bits(n)));
    ulong next = 2;
    for (size_t t = 1; t < count && fmpz_cmp_ui(bound, next) > 0; t++) {
        take_primes(number, &next, bound);
        find_difference(exponents + t * n, number, point);
        _fmpz_vec_min(least, least, exponents + t * n, n);
    }
    term_set terms = term_set_start(point, n, random);
    for (size_t t = 0; t < count; t++) {
        _fmpz_vec_sub(exponents + t * n, exponents + t * n, least, n);
        term_set_add(&terms, exponents + t * n);
    }
    term_set_fill(&terms, count, &point->degree, NULL, random);
    bool built = plant(made, term_set_finish(&terms), error);
    slpi_poly_degree(number, made->planted);
    built = built && (fmpz_cmp(number, &point->degree) < 0 ||
                      fail_with(error, "lattice reduction found no exponents below this D"));
    fmpz_clear(bound);
    fmpz_clear(number);
    _fmpz_vec_clear(exponents, count * n);
    _fmpz_vec_clear(least, n);
    return built;
}

const family lattice_family = {
    .name = "lattice",
    .summary = "T terms whose Kronecker images collide at every prime up to about n T ln D",
    .axes = AXIS_N | AXIS_T | AXIS_D,
    .is_expanded = true,
    .parameters = {&coefficient_bits_parameter},
    .validate = validate,
    .build = build};
