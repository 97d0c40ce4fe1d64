/* Drawing random exponents and coefficients. */
#include "instances/sampling.h"

#include <flint/fmpz_vec.h>
#include <flint/ulong_extras.h>
#include <inttypes.h>

#include "support/numbers.h"

const slpi_option coefficient_bits_parameter = {.size = sizeof(slpi_option),
                                                .name = "coefficient_bits",
                                                .help =
                                                    "the size of random coefficients over Z and Q",
                                                .type = SLPI_OPTION_INTEGER,
                                                .initial = "10",
                                                .least = 1,
                                                .greatest = 1000000};

uint64_t count_monomials(size_t variables, const fmpz_t degree)
{
    fmpz_t count, factor;
    fmpz_init_set_ui(count, 1);
    fmpz_init(factor);
    for (size_t i = 1; i <= variables && fmpz_abs_fits_ui(count) && !fmpz_is_one(degree); i++) {
        fmpz_add_ui(factor, degree, i - 1);
        fmpz_mul(count, count, factor);
        fmpz_divexact_ui(count, count, i);
    }
    const uint64_t result = fmpz_abs_fits_ui(count) ? fmpz_get_ui(count) : UINT64_MAX;
    fmpz_clear(count);
    fmpz_clear(factor);
    return result;
}

bool have_monomials(uint64_t terms, size_t variables, const fmpz_t degree, slpi_error *error)
{
    const uint64_t count = count_monomials(variables, degree);
    return terms <= count ||
           fail_with(error,
                     "%" PRIu64 " terms are wanted, but there are only %" PRIu64
                     " monomials of degree below %s in %zu variable%s; lower T, or raise n or D",
                     terms, count, integer_text(degree), variables, plural(variables));
}

bool sum_is_possible(const sweep_point *point, slpi_error *error)
{
    return have_monomials(point->terms, point->variables, &point->degree, error);
}

static void random_nonzero_below(fmpz_t result, const fmpz_t bound, slpi_random *random)
{
    do
        slpi_random_fmpz_below(result, bound, random);
    while (fmpz_is_zero(result));
}

void random_coefficient(fmpq_t result, const sweep_point *point, slpi_random *random)
{
    fmpz_t bound;
    fmpz_init(bound);
    slpi_ring_size(bound, point->ring);
    const bool finite = !fmpz_is_zero(bound);
    if (!finite)
        fmpz_setbit(bound, (ulong)point->parameters[0]);
    fmpq_one(result);
    random_nonzero_below(fmpq_numref(result), bound, random);
    if (!finite && slpi_random_below(2, random) == 1)
        fmpq_neg(result, result);
    if (slpi_ring_kind_of(point->ring) == SLPI_RING_RATIONALS)
        random_nonzero_below(fmpq_denref(result), bound, random);
    fmpq_canonicalise(result);
    fmpz_clear(bound);
}

static int compare_integers(const void *a, const void *b)
{
    return fmpz_cmp(a, b);
}

/* A uniform subset of [0, range), ascending. It is at most half of the range. */
static void random_subset(fmpz *chosen, size_t count, const fmpz_t range, slpi_random *random)
{
    for (size_t distinct = 0; distinct < count;) {
        for (size_t i = distinct; i < count; i++)
            slpi_random_fmpz_below(chosen + i, range, random);
        qsort(chosen, count, sizeof *chosen, compare_integers);
        distinct = 1;
        for (size_t i = 1; i < count; i++)
            if (!fmpz_equal(chosen + i, chosen + distinct - 1))
                fmpz_swap(chosen + distinct++, chosen + i);
    }
}

/* Stars and bars: n bars among D - 1 stars, where the stars after the last bar go unused. Whichever
 * are fewer are placed at random. */
static void random_monomial(fmpz *exponents, size_t n, const fmpz_t degree, slpi_random *random)
{
    const bool bars = fmpz_cmp_ui(degree, n) > 0;
    const size_t count = bars ? n : fmpz_get_ui(degree) - 1;
    fmpz *places = _fmpz_vec_init(count + 1), *range = places + count;
    fmpz_add_ui(range, degree, n - 1);
    random_subset(places, count, range, random);
    _fmpz_vec_zero(exponents, n);
    for (size_t i = 0; i < count; i++) {
        if (bars) {
            fmpz_sub_ui(exponents + i, places + i, i > 0);
            if (i > 0)
                fmpz_sub(exponents + i, exponents + i, places + i - 1);
        } else if (fmpz_get_ui(places + i) - i < n) {
            fmpz *exponent = exponents + (fmpz_get_ui(places + i) - i);
            fmpz_add_ui(exponent, exponent, 1);
        }
    }
    _fmpz_vec_clear(places, count + 1);
}

term_set term_set_start(const sweep_point *point, size_t variables, slpi_random *random)
{
    term_set terms = {.point = point, .poly = slpi_poly_create(variables, point->ring)};
    /* A stream of their own, so that every ring gets the same monomials. */
    slpi_random_init(&terms.coefficients, slpi_random_word(random));
    return terms;
}

void term_set_add(term_set *terms, const fmpz *exponents)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < slpi_poly_variables(terms->poly); i++)
        if (!fmpz_is_zero(exponents + i))
            hash = slpi_hash_fmpz(slpi_hash_word(hash, i), exponents + i);
    const size_t number = terms->seen.count;
    if (index_map_add(&terms->seen, hash, number) != number)
        return;
    fmpq_t coefficient;
    fmpq_init(coefficient);
    random_coefficient(coefficient, terms->point, &terms->coefficients);
    slpi_poly_append(terms->poly, coefficient, exponents, NULL);
    fmpq_clear(coefficient);
}

void term_set_fill(term_set *terms, uint64_t count, const fmpz_t degree, const fmpz_t stride,
                   slpi_random *random)
{
    const size_t n = slpi_poly_variables(terms->poly);
    fmpz *exponents = _fmpz_vec_init(n);
    while (terms->seen.count < count) {
        random_monomial(exponents, n, degree, random);
        if (stride != NULL)
            _fmpz_vec_scalar_mul_fmpz(exponents, exponents, n, stride);
        term_set_add(terms, exponents);
    }
    _fmpz_vec_clear(exponents, n);
}

slpi_poly *term_set_finish(term_set *terms)
{
    slpi_poly_normalise(terms->poly);
    index_map_clear(&terms->seen);
    return terms->poly;
}

slpi_poly *random_poly(uint64_t terms, const fmpz_t degree, const fmpz_t stride,
                       const sweep_point *point, slpi_random *random)
{
    term_set drawn = term_set_start(point, point->variables, random);
    term_set_fill(&drawn, terms, degree, stride, random);
    return term_set_finish(&drawn);
}

slpi_node random_sum_node(slpi_program *program, uint64_t terms, const fmpz_t degree,
                          const sweep_point *point, slpi_random *random)
{
    slpi_poly *poly = random_poly(terms, degree, NULL, point, random);
    const slpi_node node = slpi_program_poly(program, poly);
    slpi_poly_destroy(poly);
    return node;
}

bool plant(instance *made, slpi_poly *planted, slpi_error *error)
{
    made->planted = planted;
    made->program = slpi_program_create(slpi_poly_variables(planted), NULL);
    return slpi_program_set_output(made->program, slpi_program_poly(made->program, planted),
                                   error) == SLPI_OK;
}

/* The terms of the next factor. `*left` is what the rest may multiply to. */
static uint64_t next_factor_terms(uint64_t *left, size_t factors_left)
{
    const uint64_t terms = n_root(*left, factors_left);
    *left /= terms;
    return terms;
}

bool product_is_possible(size_t factors, const fmpz_t factor_degree, const sweep_point *point,
                         slpi_error *error)
{
    for (uint64_t left = point->terms; factors > 0; factors--)
        if (!have_monomials(next_factor_terms(&left, factors), point->variables, factor_degree,
                            error))
            return fail_at(error, "in a factor");
    return true;
}

bool build_product(instance *made, size_t factors, const fmpz_t factor_degree,
                   const sweep_point *point, slpi_random *random, slpi_error *error)
{
    made->program = slpi_program_create(point->variables, NULL);
    slpi_node product = SLPI_NO_NODE;
    uint64_t left = point->terms;
    for (size_t i = 0; i < factors; i++) {
        const slpi_node factor = random_sum_node(
            made->program, next_factor_terms(&left, factors - i), factor_degree, point, random);
        product = i == 0 ? factor : slpi_program_mul(made->program, product, factor);
    }
    return slpi_program_set_output(made->program, product, error) == SLPI_OK;
}

void take_primes(fmpz_t product, ulong *next, const fmpz_t bound)
{
    fmpz_t larger;
    fmpz_init_set_ui(larger, *next);
    fmpz_one(product);
    while (fmpz_cmp(larger, bound) < 0) {
        fmpz_set(product, larger);
        *next = n_nextprime(*next, 1);
        fmpz_mul_ui(larger, product, *next);
    }
    fmpz_clear(larger);
}
