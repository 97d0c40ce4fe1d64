/* Rings and their arithmetic. */
#include "ring/extension.h"
#include "ring/fixed_base.h"
#include "support/testing.h"

#include <flint/fmpz_poly.h>

TEST(names_have_one_standard_spelling)
{
    static const char *const names[][2] = {{"z", "Z"},
                                           {" Q ", "Q"},
                                           {"Z/6", "Z/6"},
                                           {"Z/7", "GF(7)"},
                                           {"Z/2^10", "Z/1024"},
                                           {"gf( 2^61 - 1 )", "GF(2305843009213693951)"},
                                           {"GF(256)", "GF(2^8)"},
                                           {"GF(4^3)", "GF(2^6)"},
                                           {"GF(5^1)", "GF(5)"},
                                           {"GF((2^13-1)**2)", "GF(8191^2)"}};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        slpi_ring *ring = ring_named(names[i][0]);
        assert_string_equal(slpi_ring_name(ring), names[i][1]);
        slpi_ring_destroy(ring);
    }
}

TEST(bad_names_are_refused_with_the_cause)
{
    static const char *const names[][2] = {{"", "unknown ring"},
                                           {"R", "unknown ring"},
                                           {"GF(7", "unknown ring"},
                                           {"Z/", "unknown ring"},
                                           {"Z/-5", "unknown ring"},
                                           {"Z/1", "at least 2"},
                                           {"GF(2^0)", "at least 2"},
                                           {"Z/3-7", "at least 2"},
                                           {"GF(6)", "power of a prime"},
                                           {"GF(2^2000)", "limit of 1024"},
                                           {"Z/2^99999999999999999999", "limit"},
                                           {"Z/2^99999999999999999999-1", "limit"}};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        slpi_ring *ring;
        slpi_error error;
        assert_int_equal(slpi_ring_create(&ring, names[i][0], &error), SLPI_BAD_INPUT);
        if (strstr(error.message, names[i][1]) == NULL)
            fail_msg("%s: %s", names[i][0], error.message);
    }
}

/* Stored answers depend on these. The first is also the field of FIPS 197, whose example follows.
 */
TEST(defining_polynomials_do_not_change)
{
    static const char *const fields[][2] = {{"GF(2^8)", "a^8 + a^4 + a^3 + a + 1"},
                                            {"GF(2^64)", "a^64 + a^4 + a^3 + a + 1"},
                                            {"GF(3^2)", "a^2 + 1"},
                                            {"GF(5^2)", "a^2 + a + 1"}};
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        slpi_ring *ring = ring_named(fields[i][0]);
        assert_string_equal(slpi_ring_defining_polynomial(ring), fields[i][1]);
        slpi_ring_destroy(ring);
    }
    slpi_ring *ring = ring_named("GF(2^8)");
    ulong a = 0x57, b = 0x83;
    slpi_element_mul(&a, &a, &b, ring);
    assert_int_equal(a, 0xC1);
    slpi_ring_destroy(ring);
}

static void check_extension(const slpi_ring *field, const slpi_ring *extension, slpi_random *random)
{
    ulong *small = slpi_vector_create(4, field), *large = slpi_vector_create(4, extension);
    ulong *product = slpi_at(large, 3, extension);
    slpi_element_random_nonzero(small, random, field);
    slpi_element_random(slpi_at(small, 1, field), random, field);
    slpi_element_mul(slpi_at(small, 2, field), small, slpi_at(small, 1, field), field);
    assert_true(slpi_vector_map(large, extension, small, 3, field));
    slpi_element_mul(product, large, slpi_at(large, 1, extension), extension);
    assert_true(slpi_vector_equal(product, slpi_at(large, 2, extension), 1, extension));
    assert_true(slpi_element_project(slpi_at(small, 3, field), field, product, extension));
    assert_true(slpi_vector_equal(slpi_at(small, 3, field), slpi_at(small, 2, field), 1, field));

    slpi_element_generator(large, extension, extension);
    assert_false(slpi_element_project(small, field, large, extension));
    slpi_element_random_nonzero(large, random, extension);
    slpi_element_invert(product, large, extension);
    slpi_element_mul(product, product, large, extension);
    slpi_element_one(large, extension);
    assert_true(slpi_vector_equal(product, large, 1, extension));
    slpi_vector_destroy(small, 4, field);
    slpi_vector_destroy(large, 4, extension);
}

TEST(extensions_are_fields_that_contain_their_base)
{
    slpi_random random;
    slpi_random_init(&random, 2);
    for (const char *const *name = test_rings; *name != NULL; name++) {
        slpi_ring *field = ring_named(*name);
        /* FLINT takes seconds to find the roots that embed a field of high degree. */
        const bool is_tried =
            (field->kind & SLPI_RINGS_FINITE_FIELDS) != 0 && field->degree <= by_tier(64, SIZE_MAX);
        for (size_t factor = 2; is_tried && factor <= 3; factor++) {
            slpi_ring *extension = slpi_ring_extend(field, factor);
            for (size_t i = 0; i < effort(5); i++)
                check_extension(field, extension, &random);
            slpi_ring_destroy(extension);
        }
        slpi_ring_destroy(field);
    }
}

static void get_poly(fmpz_poly_t poly, const ulong *element, const slpi_ring *ring)
{
    fmpz_poly_fit_length(poly, (slong)ring->degree);
    slpi_element_get_digits(poly->coeffs, element, ring);
    _fmpz_poly_set_length(poly, (slong)ring->degree);
    _fmpz_poly_normalise(poly);
}

/* a b - a - 5^40, where b may have only one digit. */
TEST(galois_rings_agree_with_flints_polynomials)
{
    static const struct {
        ulong prime, power;
        size_t degree;
    } cases[] = {{2, 2, 9}, {2, 63, 7}, {2, 64, 41}, {2, 65, 5}, {5, 30, 18}, {3, 4, 2}};
    slpi_random random;
    slpi_random_init(&random, 4);
    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        const fmpz prime = (fmpz)cases[i / 2].prime, five = 5;
        fmpz modulus = 0, number = 0;
        fmpz_pow_ui(&modulus, &prime, cases[i / 2].power);
        fmpz_pow_ui(&number, &five, 40);
        fmpz_neg(&number, &number);
        slpi_ring *ring = slpi_ring_galois(&modulus, &prime, cases[i / 2].degree);
        ulong *a = slpi_vector_create(3, ring), *b = slpi_at(a, 1, ring), *c = slpi_at(a, 2, ring);
        slpi_element_random(a, &random, ring);
        slpi_element_set_integer(c, &number, ring);
        slpi_vector_set(b, c, 1, ring);
        if (i % 2 == 0)
            slpi_element_random(b, &random, ring);
        fmpz_poly_t left, right, defining;
        fmpz_poly_init(left);
        fmpz_poly_init(right);
        fmpz_poly_init(defining);
        get_poly(left, a, ring);
        get_poly(right, b, ring);
        for (size_t j = 0; j < ring->degree; j++)
            fmpz_poly_set_coeff_fmpz(defining, (slong)j, ring->tail + j);
        fmpz_poly_set_coeff_ui(defining, (slong)ring->degree, 1);
        fmpz_poly_mul(right, left, right);
        fmpz_poly_sub(right, right, left);
        fmpz_poly_rem(right, right, defining);
        fmpz_add(right->coeffs, right->coeffs, &number);
        fmpz_poly_scalar_mod_fmpz(right, right, &modulus);
        slpi_element_mul(b, a, b, ring);
        slpi_vector_sub(b, b, a, 1, ring);
        slpi_element_add(b, b, c, ring);
        get_poly(left, b, ring);
        assert_true(fmpz_poly_equal(left, right));
        fmpz_poly_clear(left);
        fmpz_poly_clear(right);
        fmpz_poly_clear(defining);
        slpi_vector_destroy(a, 3, ring);
        slpi_ring_destroy(ring);
        fmpz_clear(&modulus);
        fmpz_clear(&number);
    }
}

/* The lengths rise and fall, so that the shared squarings are both extended and reused. */
TEST(shared_squarings_give_flints_powers)
{
    slpi_ring *ring = ring_named("GF(2^61-1)");
    slpi_random random;
    slpi_random_init(&random, 1);
    const ulong base = 37;
    slpi_fixed_base powers = {0};
    fmpz_t exponent, bound, expected;
    fmpz_init(exponent);
    fmpz_init(bound);
    fmpz_init(expected);
    for (size_t i = 0; i < effort(200); i++) {
        fmpz_zero(bound);
        fmpz_setbit(bound, slpi_random_below(7 * i + 2, &random));
        slpi_random_fmpz_below(exponent, bound, &random);
        ulong power;
        slpi_fixed_base_pow(&power, &powers, &base, exponent, ring);
        fmpz_set_ui(expected, base);
        fmpz_powm(expected, expected, exponent, ring->modulus);
        assert_int_equal(power, fmpz_get_ui(expected));
    }
    fmpz_clear(exponent);
    fmpz_clear(bound);
    fmpz_clear(expected);
    slpi_fixed_base_clear(&powers, ring);
    slpi_ring_destroy(ring);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_have_one_standard_spelling),
        cmocka_unit_test(bad_names_are_refused_with_the_cause),
        cmocka_unit_test(defining_polynomials_do_not_change),
        cmocka_unit_test(galois_rings_agree_with_flints_polynomials),
        cmocka_unit_test(shared_squarings_give_flints_powers),
        cmocka_unit_test(extensions_are_fields_that_contain_their_base)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
