/* The families give what they promise. data/baseline pins the instances themselves. */
#include <math.h>

#include <flint/fmpz_mat.h>
#include <flint/fmpz_vec.h>
#include <flint/ulong_extras.h>

#include "instances/lll.h"
#include "instances/sampling.h"
#include "support/oracle.h"
#include "support/testing.h"

TEST(random_terms_are_distinct_and_uniform)
{
    enum {
        DEGREE = 4,
        MONOMIALS = 20,
        DRAWS = 2000
    };
    slpi_ring *ring = ring_named("GF(2)");
    const sweep_point point = {.ring = ring, .variables = 3, .degree = DEGREE, .parameters = {10}};
    assert_int_equal(count_monomials(3, &point.degree), MONOMIALS);
    slpi_random random;
    slpi_random_init(&random, 1);
    for (uint64_t terms = 1; terms <= MONOMIALS; terms += 6) {
        double seen[DEGREE][DEGREE][DEGREE] = {{{0}}}, misfit = 0;
        for (size_t draw = 0; draw < DRAWS; draw++) {
            slpi_poly *poly = random_poly(terms, &point.degree, NULL, &point, &random);
            assert_int_equal(slpi_poly_length(poly), terms);
            for (size_t term = 0; term < terms; term++) {
                fmpz e[3] = {0};
                slpi_poly_exponents(e, poly, term);
                assert_in_range(e[0] + e[1] + e[2], 0, DEGREE - 1);
                seen[e[0]][e[1]][e[2]]++;
            }
            slpi_poly_destroy(poly);
        }
        const double share = (double)terms / MONOMIALS, expected = DRAWS * share;
        for (size_t a = 0; a < DEGREE; a++)
            for (size_t b = 0; a + b < DEGREE; b++)
                for (size_t c = 0; a + b + c < DEGREE; c++)
                    misfit += pow(seen[a][b][c] - expected, 2) / (expected * (1 - share));
        /* About the 99.9th percentile of chi-squared with 19 degrees of freedom. */
        assert_true(misfit < 46);
    }
    slpi_ring_destroy(ring);
}

static size_t terms_of(const char *name, sweep_point point)
{
    instance made = {0};
    slpi_error error;
    slpi_ring *ring = ring_named("Z");
    point.ring = ring;
    assert_true(instance_build(&made, family_named(name), &point, 1, &error));
    slpi_poly *expanded = expand_with_flint(made.program, ring);
    assert_true(made.planted == NULL || slpi_poly_equal(made.planted, expanded));
    fmpz degree = 0;
    slpi_poly_degree(&degree, expanded);
    assert_true(point.degree == 0 || degree < point.degree);
    const size_t terms = slpi_poly_length(expanded);
    slpi_poly_destroy(expanded);
    instance_clear(&made);
    slpi_ring_destroy(ring);
    return terms;
}

TEST(families_keep_their_bounds)
{
    sweep_point point = {.variables = 3, .terms = 27, .degree = 1 << 20, .parameters = {10, 3}};
    assert_int_equal(terms_of("random", point), 27);
    assert_int_equal(terms_of("product", point), 27);
    assert_int_equal(terms_of("cancellation", point), 27);
    assert_int_equal(terms_of("colliding", point), 27);
    assert_int_equal(terms_of("staggered", point), 27);
    assert_int_equal(terms_of("ruler", point), 27);
    point.degree = 27;
    assert_int_equal(terms_of("staggered", point), 27);
    assert_int_equal(terms_of("ruler", point), 27);
    point.degree = 4;
    assert_int_equal(terms_of("power", point), 20);
    point.variables = 1000;
    assert_in_range(terms_of("many-variables", point), 20, 27);
}

/* The least prime at which no two exponents of an instance in one variable agree. */
static ulong first_good_prime(const char *name, uint64_t terms, fmpz degree)
{
    slpi_ring *ring = ring_named("Z");
    const sweep_point point = {
        .ring = ring, .variables = 1, .terms = terms, .degree = degree, .parameters = {10}};
    instance made;
    slpi_error error;
    assert_true(instance_build(&made, family_named(name), &point, 1, &error));
    fmpz *exponents = allocate(terms, sizeof *exponents);
    for (size_t i = 0; i < terms; i++)
        slpi_poly_exponents(exponents + i, made.planted, i);
    /* Each position holds the last prime at which it was taken. */
    uint32_t *taken = allocate((size_t)1 << 21, sizeof *taken);
    ulong prime = 1;
    for (size_t placed = 0; placed < terms;) {
        prime = n_nextprime(prime, 1);
        assert_true(prime >> 21 == 0);
        for (placed = 0; placed < terms && taken[(ulong)exponents[placed] % prime] != prime;
             placed++)
            taken[(ulong)exponents[placed] % prime] = (uint32_t)prime;
    }
    free(taken);
    free(exponents);
    instance_clear(&made);
    slpi_ring_destroy(ring);
    return prime;
}

TEST(worst_cases_collide_as_far_as_they_promise)
{
    /* T ln D is 333. */
    assert_true(first_good_prime("staggered", 8, (fmpz)1 << 60) > 250);
    assert_true(first_good_prime("random", 8, (fmpz)1 << 60) < 100);
    /* UIPoly chooses among 4 (T - 1) log2 D primes. */
    assert_true(first_good_prime("ruler", 850, 1 << 20) > n_nth_prime(4 * 849 * 20));
}

TEST(determinants_have_their_known_sizes)
{
    static const size_t generic_toeplitz_circulant_vandermonde[] = {5040, 427, 246, 5040};
    for (size_t matrix = 0; matrix < 4; matrix++)
        assert_int_equal(terms_of("determinant", (sweep_point){.parameters = {7, (double)matrix}}),
                         generic_toeplitz_circulant_vandermonde[matrix]);
}

TEST(a_lattice_instance_collides_at_primes_with_n_log_d_bits)
{
    enum {
        VARIABLES = 6,
        TERMS = 3
    };
    slpi_ring *ring = ring_named("Z");
    sweep_point point = {.ring = ring, .variables = VARIABLES, .terms = TERMS, .parameters = {10}};
    fmpz_setbit(&point.degree, 64);
    instance made;
    slpi_error error;
    const family *kind = family_named("lattice");
    assert_true(kind->validate(&point, &error));
    assert_true(instance_build(&made, kind, &point, 1, &error));
    assert_int_equal(slpi_poly_length(made.planted), TERMS);
    fmpz *exponents = _fmpz_vec_init(VARIABLES), *images = _fmpz_vec_init(TERMS);
    for (size_t i = 0; i < TERMS; i++) {
        slpi_poly_exponents(exponents, made.planted, i);
        for (size_t j = VARIABLES; j-- > 0;) {
            assert_true(fmpz_sgn(exponents + j) >= 0 && fmpz_bits(exponents + j) <= 61);
            fmpz_mul(images + i, images + i, &point.degree);
            fmpz_add(images + i, images + i, exponents + j);
        }
    }
    /* Two runs of at most 6 (64 - 7) bits end at 251 and 491. */
    for (ulong prime = 2; prime < 510; prime = n_nextprime(prime, 1)) {
        const ulong a = fmpz_fdiv_ui(images, prime), b = fmpz_fdiv_ui(images + 1, prime),
                    c = fmpz_fdiv_ui(images + 2, prime);
        assert_int_equal(a == b || b == c || a == c, prime <= 491);
    }
    instance_clear(&made);
    static const struct {
        size_t variables, bits;
        bool is_valid;
    } edges[] = {{96, 32, true}, {97, 32, false}, {2, 31, false}, {2, 479, true}, {2, 480, false}};
    for (size_t i = 0; i < COUNT_OF(edges); i++) {
        point.variables = edges[i].variables;
        fmpz_zero(&point.degree);
        fmpz_setbit(&point.degree, edges[i].bits);
        assert_int_equal(kind->validate(&point, &error), edges[i].is_valid);
    }
    _fmpz_vec_clear(exponents, VARIABLES);
    _fmpz_vec_clear(images, TERMS);
    fmpz_clear(&point.degree);
    slpi_ring_destroy(ring);
}

TEST(reduced_bases_pass_flints_test)
{
    slpi_random random;
    slpi_random_init(&random, 3);
    for (slong n = 1; n <= 12; n++) {
        fmpz_mat_t basis;
        fmpz_t before, after;
        fmpz_mat_init(basis, n, n);
        fmpz_init(before);
        fmpz_init(after);
        fmpz_mat_one(basis);
        for (slong i = 0; i < n; i++)
            fmpz_set_ui(fmpz_mat_entry(basis, i, 0), 1 + slpi_random_below(1 << 30, &random));
        fmpz_mat_det(before, basis);
        lll_reduce(fmpz_mat_entry(basis, 0, 0), (size_t)n);
        fmpz_mat_det(after, basis);
        assert_int_equal(fmpz_cmpabs(before, after), 0);
        assert_true(fmpz_mat_is_reduced(basis, 0.98, 0.52));
        fmpz_clear(before);
        fmpz_clear(after);
        fmpz_mat_clear(basis);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_lattice_instance_collides_at_primes_with_n_log_d_bits),
        cmocka_unit_test(reduced_bases_pass_flints_test),
        cmocka_unit_test(random_terms_are_distinct_and_uniform),
        cmocka_unit_test(families_keep_their_bounds),
        cmocka_unit_test(worst_cases_collide_as_far_as_they_promise),
        cmocka_unit_test(determinants_have_their_known_sizes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
