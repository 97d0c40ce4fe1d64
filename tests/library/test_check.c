/* The check of long answers, which it may lift to Z, fold, or take to a prime field. */
#include "check/check.h"
#include "poly/folding.h"
#include "support/oracle.h"
#include "support/testing.h"

/* 5,472 terms. The first has coefficients of 1 and -1, so it is the same over Z. */
static const char *const programs[] = {
    "(a + a^2 + a^3)*(1 - b)*(c - d + e - f)*(g^2 - g + h - h^2)*(i + j - k)*(l + l^2 + l^3 + m + "
    "m^2 + m^3 + n + n^2 + n^3 - o - o^2 - o^3 + p + p^2 + p^3 + q + q^2 + q^3 + 1)",
    "(3^40*a + 5^30*a^2 + a^3)*(1 - 7^20*b)*(c - d + e - f)*(g^2 - g + h - 11*h^2)*(i + j - "
    "13*k)*(l + l^2 + l^3 + m + m^2 + m^3 + n + n^2 + n^3 - o - o^2 - o^3 + p + p^2 + p^3 + q + "
    "q^2 + q^3 + 1)"};

static const char *const rings[] = {"Z",         "GF(2)",      "GF(7^2)", "GF(101)",
                                    "GF(65537)", "GF(2^31-1)", "Z/4",     "Z/2^64",
                                    "Z/3^20",    "Z/34",       "GF(2^8)", "GF(2^89-1)"};

static slpi_status check(slpi_comparison *comparison, const slpi_poly *poly,
                         const slpi_program *program, uint64_t seed)
{
    slpi_random random;
    slpi_random_init(&random, seed);
    *comparison = (slpi_comparison){.program = program, .poly = poly, .threads = 1};
    return slpi_compare_at_points(comparison, &random, NULL);
}

/* Adds `number` times the monomial of a term, with one exponent raised. */
static void disturb(slpi_poly *poly, size_t term, const fmpz_t number, ulong raise)
{
    fmpz *exponents = _fmpz_vec_init(poly->variables);
    slpi_poly_exponents(exponents, poly, term);
    fmpz_add_ui(exponents + term % poly->variables, exponents + term % poly->variables, raise);
    assert_int_equal(slpi_poly_append(poly, &(fmpq){*number, 1}, exponents, NULL), SLPI_OK);
    slpi_poly_normalise(poly);
    _fmpz_vec_clear(exponents, poly->variables);
}

TEST(one_wrong_term_among_thousands_is_found)
{
    slpi_random random;
    slpi_random_init(&random, 3);
    for (size_t i = 0; i < COUNT_OF(programs) * COUNT_OF(rings); i++) {
        slpi_program *program = program_of(programs[i / COUNT_OF(rings)]);
        slpi_ring *ring = ring_named(rings[i % COUNT_OF(rings)]);
        slpi_poly *poly = expand_with_flint(program, ring);
        slpi_comparison comparison;
        assert_int_equal(check(&comparison, poly, program, i), SLPI_OK);
        assert_true(comparison.error_log2 < -32 + 1e-9);
        /* In Z/M, an error that shows only modulo the whole power of one prime. */
        fmpz_t error;
        fmpz_init_set_ui(error, 1);
        if (ring->kind == SLPI_RING_RESIDUES)
            fmpz_divexact_ui(error, ring->modulus, fmpz_is_even(ring->modulus) ? 2 : 3);
        disturb(poly, slpi_random_below(poly->length, &random), error,
                i % 3 == 0   ? 0
                : i % 3 == 1 ? 1
                             : 1000);
        assert_int_equal(check(&comparison, poly, program, i), SLPI_WRONG);
        fmpz_clear(error);
        slpi_poly_destroy(poly);
        slpi_ring_destroy(ring);
        slpi_program_destroy(program);
    }
}

TEST(a_coefficient_outside_the_prime_field_is_found)
{
    slpi_program *program = program_of("(x + y)^3");
    slpi_ring *ring = ring_named("GF(2^8)");
    slpi_poly *poly = expand_with_flint(program, ring);
    poly->coefficients[2] |= 2;
    slpi_comparison comparison;
    assert_int_equal(check(&comparison, poly, program, 1), SLPI_WRONG);
    slpi_poly_destroy(poly);
    slpi_ring_destroy(ring);
    slpi_program_destroy(program);
}

/* For the answer to one of `programs`, over a prime field. The caller clears it. */
static slpi_folding folding_of(const slpi_poly *poly)
{
    slpi_random random;
    slpi_random_init(&random, 1);
    slpi_folding folding = {.poly = poly,
                            .prime = poly->ring->modulus,
                            .power = poly->ring->modulus,
                            .degree = 11,
                            .error_bits = 32};
    assert_true(slpi_folding_init(&folding, &random));
    return folding;
}

/* x^r - 1 vanishes at every point of a folding, so only the test of degrees can see it. */
TEST(folding_refuses_a_degree_that_would_hide_a_term)
{
    slpi_program *program = program_of(programs[1]);
    slpi_ring *ring = ring_named("GF(2)");
    slpi_poly *poly = expand_with_flint(program, ring);
    slpi_folding folding = folding_of(poly);
    assert_true(slpi_folding_run(&folding));
    assert_true(pow((double)folding.order / 11, (double)folding.points) > 0x1p32);
    const fmpz one = 1;
    disturb(poly, 0, &one, folding.order);
    disturb(poly, 1, &one, 0);
    slpi_comparison comparison;
    assert_int_equal(check(&comparison, poly, program, 1), SLPI_WRONG);
    assert_int_equal(comparison.points, 0);
    slpi_folding_clear(&folding);
    slpi_poly_destroy(poly);
    slpi_ring_destroy(ring);
    slpi_program_destroy(program);
}

/* x^128 - 1 vanishes at 1 in 512 of the field's points, so a check at one would pass it some ten
 * times. */
TEST(a_difference_with_many_roots_never_passes)
{
    slpi_program *program = program_of("x^128 + y"), *other = program_of("vars x, y\n1 + y");
    slpi_ring *ring = ring_named("GF(65537)");
    slpi_poly *wrong = expand_with_flint(other, ring);
    for (uint64_t seed = 0; seed < 5000; seed++) {
        slpi_comparison comparison;
        assert_int_equal(check(&comparison, wrong, program, seed), SLPI_WRONG);
    }
    slpi_poly_destroy(wrong);
    slpi_ring_destroy(ring);
    slpi_program_destroy(other);
    slpi_program_destroy(program);
}

/* P - 1 is twice a prime, so the short orders are all in GF(P^2). */
TEST(folding_goes_on_to_a_field_that_has_a_short_order)
{
    slpi_program *program = program_of(programs[1]);
    slpi_ring *ring = ring_named("GF(262643)");
    slpi_poly *poly = expand_with_flint(program, ring);
    slpi_folding folding = folding_of(poly);
    assert_int_equal(folding.ring->degree, 2);
    assert_int_equal((UWORD(262643) * 262643 - 1) % folding.order, 0);
    slpi_folding_clear(&folding);
    slpi_poly_destroy(poly);
    slpi_ring_destroy(ring);
    slpi_program_destroy(program);
}

static slpi_comparison check_of_a_cube(const char *ring_name)
{
    slpi_program *program = program_of("(x + y)^3");
    slpi_ring *ring = ring_named(ring_name);
    slpi_poly *poly = expand_with_flint(program, ring);
    slpi_comparison comparison;
    assert_int_equal(check(&comparison, poly, program, 1), SLPI_OK);
    slpi_poly_destroy(poly);
    slpi_ring_destroy(ring);
    slpi_program_destroy(program);
    return comparison;
}

TEST(a_ring_is_checked_in_its_prime_parts)
{
    const slpi_comparison two = check_of_a_cube("GF(2)"), three = check_of_a_cube("GF(3)");
    assert_int_equal(check_of_a_cube("GF(2^8)").extension_sum, two.extension_sum);
    assert_int_equal(check_of_a_cube("Z/6").points, two.points + three.points);
}

TEST(a_folding_has_no_point_twice)
{
    slpi_program *program = program_of(programs[1]);
    slpi_ring *ring = ring_named("GF(101)");
    slpi_poly *poly = expand_with_flint(program, ring);
    slpi_folding folding = folding_of(poly);
    assert_true(folding.points > 1 && slpi_folding_run(&folding));
    const size_t n = poly->variables;
    ulong *points = slpi_vector_create(folding.points * n + 1, folding.ring);
    for (size_t i = 0; i < folding.points; i++) {
        ulong *point = slpi_at(points, i * n, folding.ring);
        slpi_folding_point(point, slpi_at(point, n, folding.ring), &folding, i);
        for (size_t j = 0; j < i; j++)
            assert_false(
                slpi_vector_equal(point, slpi_at(points, j * n, folding.ring), n, folding.ring));
    }
    slpi_vector_destroy(points, folding.points * n + 1, folding.ring);
    slpi_folding_clear(&folding);
    slpi_poly_destroy(poly);
    slpi_ring_destroy(ring);
    slpi_program_destroy(program);
}

/* An answer that is right at a folding's first point, and at no other. */
TEST(each_point_of_a_folding_is_compared)
{
    slpi_program *program = program_of(programs[1]);
    slpi_ring *ring = ring_named("GF(1321)"); /* its own roots of unity have an order that suits */
    slpi_poly *poly = expand_with_flint(program, ring);
    slpi_folding folding = folding_of(poly);
    assert_true(folding.points > 1 && folding.ring->degree == 1);
    ulong *point = slpi_vector_create(poly->variables, ring), value;
    slpi_folding_point(point, &value, &folding, 0);
    fmpz *exponents = _fmpz_vec_init(poly->variables);
    slpi_poly_append(poly, &(fmpq){-(slong)point[0], 1}, exponents, NULL);
    exponents[0] = 1;
    slpi_poly_append(poly, &(fmpq){1, 1}, exponents, NULL);
    slpi_poly_normalise(poly);
    slpi_comparison comparison;
    assert_int_equal(check(&comparison, poly, program, 1), SLPI_WRONG);
    assert_int_equal(comparison.points, 2);
    _fmpz_vec_clear(exponents, poly->variables);
    slpi_vector_destroy(point, poly->variables, ring);
    slpi_folding_clear(&folding);
    slpi_poly_destroy(poly);
    slpi_ring_destroy(ring);
    slpi_program_destroy(program);
}

typedef struct {
    ulong seen[200];
    size_t count;
} coordinates;

static bool note_point(ulong *value, const ulong *point, ulong prime, void *data)
{
    (void)prime;
    coordinates *noted = data;
    for (size_t i = 0; i < 2; i++) {
        for (size_t j = 0; j < noted->count; j++)
            assert_int_not_equal(noted->seen[j], point[i]);
        assert_true(noted->count < COUNT_OF(noted->seen));
        noted->seen[noted->count++] = point[i];
    }
    *value = 0;
    return true;
}

TEST(every_coordinate_of_every_point_is_drawn_anew)
{
    static const char *const names[] = {"Z", "GF(2^61-1)"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        coordinates noted = {.count = 0};
        slpi_program *program;
        slpi_program_from_callback(&program, 2, 10, note_point, &noted, NULL);
        slpi_ring *ring = ring_named(names[i]);
        slpi_poly *zero = slpi_poly_create(2, ring);
        slpi_comparison comparison;
        assert_int_equal(check(&comparison, zero, program, i), SLPI_OK);
        assert_int_equal(noted.count, 2 * comparison.points);
        assert_int_equal(comparison.points, 40);
        slpi_poly_destroy(zero);
        slpi_ring_destroy(ring);
        slpi_program_destroy(program);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_wrong_term_among_thousands_is_found),
        cmocka_unit_test(a_coefficient_outside_the_prime_field_is_found),
        cmocka_unit_test(folding_refuses_a_degree_that_would_hide_a_term),
        cmocka_unit_test(a_difference_with_many_roots_never_passes),
        cmocka_unit_test(folding_goes_on_to_a_field_that_has_a_short_order),
        cmocka_unit_test(a_ring_is_checked_in_its_prime_parts),
        cmocka_unit_test(a_folding_has_no_point_twice),
        cmocka_unit_test(each_point_of_a_folding_is_compared),
        cmocka_unit_test(every_coordinate_of_every_point_is_drawn_anew)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
