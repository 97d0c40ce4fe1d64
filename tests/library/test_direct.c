/* What `auto` answers with no probe, and several outputs as one job. */
#include "slp/program/program.h"
#include "support/oracle.h"
#include "support/testing.h"

static const char *const rings[] = {"Z",          "Q",           "Z/6",    "GF(5)",
                                    "GF(2^61-1)", "GF(2^64+13)", "GF(3^4)"};

/* Returns the probes that `auto` took. */
static uint64_t assert_same_as(const char *algorithm, const slpi_program *program,
                               const slpi_ring *ring)
{
    trial settings = {.algorithm = "auto", .stats = slpi_stats_create()},
          other = {.algorithm = algorithm};
    slpi_poly *answer, *expected;
    const slpi_status status = run_trial(&expected, &other, program, ring);
    /* Unchecked, so that a retry cannot hide a fault. */
    settings.unchecked = true;
    assert_int_equal(run_trial(&answer, &settings, program, ring), status);
    if (status == SLPI_OK && !slpi_poly_equal(answer, expected))
        fail_msg("over %s:\n%.2000s", ring->name, program_text(program));
    const uint64_t probes = slpi_stats_counter(settings.stats, SLPI_COUNT_PROBES);
    slpi_stats_destroy(settings.stats);
    slpi_poly_destroy(answer);
    slpi_poly_destroy(expected);
    return probes;
}

TEST(a_sum_of_terms_is_collected)
{
    static const char *const texts[] = {"7",
                                        "x - x",
                                        "3x^2*y - (y*x*x - 5) + -(-2*(z - x^2*y))",
                                        "x*(y - z*(1 + x))*2 - (x + y)/z",
                                        "x/y + y^3/(x*z)*2 - 1/(-z) + x^4294967295/y^2",
                                        "x/(3y) + 5/(2x)",
                                        "(x + 1)/(5/x)",
                                        "x/(5y) * 5",
                                        "y + x/(0*y)",
                                        "1 + x*(1 + x*(1 + x*(1 + x)))",
                                        "t = x*y; t + 2t",
                                        "1/(x + y)"};
    for (size_t i = 0; i < COUNT_OF(rings); i++) {
        slpi_ring *ring = ring_named(rings[i]);
        for (size_t j = 0; j < COUNT_OF(texts); j++) {
            slpi_program *program = program_of(texts[j]);
            assert_same_as("expand", program, ring);
            slpi_program_destroy(program);
        }
        slpi_ring_destroy(ring);
    }
    slpi_random random;
    slpi_random_init(&random, 1);
    slpi_ring *ring = ring_named("Z");
    slpi_program *program = slpi_program_create(70, NULL);
    assert_int_equal(
        slpi_program_set_output(program, random_sum(program, 500, 1 << 20, &random), NULL),
        SLPI_OK);
    trial settings = {.algorithm = "auto", .stats = slpi_stats_create()};
    assert_recovers(&settings, program, ring);
    assert_int_equal(slpi_stats_counter(settings.stats, SLPI_COUNT_PROBES), 0);
    slpi_stats_destroy(settings.stats);
    slpi_program_destroy(program);
    slpi_ring_destroy(ring);
}

typedef enum {
    NUMBERS,
    PENCIL,
    SINGULAR_AT_ZERO,
    FRACTIONS,
    TWO_VARIABLES,
    SYLVESTER,
    KINDS
} matrix_kind;

static slpi_node small_number(slpi_program *program, slpi_random *random)
{
    return slpi_program_integer(program, (int64_t)slpi_random_below(19, random) - 9);
}

static slpi_node entry_of(slpi_program *program, matrix_kind kind, size_t row, slpi_random *random)
{
    const slpi_node number =
        kind == FRACTIONS ? slpi_program_constant(program, &(fmpq){1, 7 + 4 * (slong)(row % 2)})
                          : slpi_program_pow_ui(program, small_number(program, random), 3);
    if (kind == NUMBERS || (kind != SINGULAR_AT_ZERO && slpi_random_below(3, random) == 0))
        return slpi_program_neg(program, number);
    const slpi_node variable = slpi_program_variable(program, kind == TWO_VARIABLES ? row % 2 : 1);
    const slpi_node linear = slpi_program_mul(program, variable, small_number(program, random));
    return kind == SINGULAR_AT_ZERO && row == 0 ? linear
                                                : slpi_program_sub(program, number, linear);
}

static slpi_node dense_poly(slpi_program *program, size_t degree, slpi_random *random)
{
    slpi_node sum = slpi_program_integer(program, -3);
    for (size_t i = 0; i < degree; i++)
        sum = slpi_program_add(program,
                               slpi_program_mul(program, sum, slpi_program_variable(program, 1)),
                               small_number(program, random));
    return sum;
}

/* With a factor, so that the determinant is only a part of the program. */
static slpi_program *program_with_determinant(matrix_kind kind, slpi_random *random)
{
    enum {
        ORDER = 9
    };
    slpi_program *program = slpi_program_create(2, NULL);
    slpi_node entries[ORDER * ORDER];
    for (size_t i = 0; i < COUNT_OF(entries); i++)
        entries[i] = entry_of(program, kind, i / ORDER, random);
    const slpi_node f = dense_poly(program, 5, random),
                    g = dense_poly(program, 3 + slpi_random_below(3, random), random);
    const slpi_node determinant = kind == SYLVESTER
                                      ? slpi_program_resultant(program, f, g, 1)
                                      : slpi_program_determinant(program, entries, ORDER);
    assert_int_equal(slpi_program_set_output(
                         program,
                         slpi_program_mul(program, slpi_program_variable(program, 0), determinant),
                         NULL),
                     SLPI_OK);
    return program;
}

TEST(determinants_of_numbers_and_of_pencils_need_no_probe)
{
    slpi_random random;
    slpi_random_init(&random, 2);
    for (size_t i = 0; i < effort(COUNT_OF(rings)); i++) {
        slpi_ring *ring = ring_named(rings[i % COUNT_OF(rings)]);
        for (matrix_kind kind = 0; kind < KINDS; kind++) {
            slpi_program *program = program_with_determinant(kind, &random);
            const uint64_t probes = assert_same_as("flint", program, ring);
            assert_true(probes == 0 || kind == TWO_VARIABLES || slpi_ring_is_finite(ring));
            slpi_program_destroy(program);
        }
        slpi_ring_destroy(ring);
    }
}

static void assert_terms(const char *text, const char *ring_name, const char *expected)
{
    slpi_program *program = program_of(text);
    slpi_ring *ring = ring_named(ring_name);
    trial settings = {.algorithm = "auto"};
    slpi_poly *answer;
    if (run_trial(&answer, &settings, program, ring) != SLPI_OK)
        fail_msg("%s over %s: %s", text, ring_name, settings.error.message);
    char *terms = terms_text(answer);
    assert_string_equal(terms, expected);
    free(terms);
    slpi_poly_destroy(answer);
    slpi_ring_destroy(ring);
    slpi_program_destroy(program);
}

TEST(a_zero_is_seen_before_anything_is_expanded)
{
    static const char identity[] = "(x + y)^(2^60)*(x - y)^(2^60) - (x^2 - y^2)^(2^60)";
    assert_terms(identity, "Z", "");
    assert_terms(identity, "GF(5)", "");
    assert_terms("(x + y + z + w)^40 - (x + y + z + w)^40 + 5x", "Z", "5 0 1 0 0\n");
}

/* Chebyshev's recurrence, whose bound would have 1,000 bits if each sum multiplied its
 * denominators. */
TEST(equal_denominators_do_not_multiply_in_the_bound)
{
    static const char start[] = "a = 2; b = x + 1/x\n",
                      step[] = "c = (x + 1/x)*b - a; a = b; b = c\n";
    enum {
        STEPS = 1499
    };
    char *text = malloc(sizeof start + STEPS * sizeof step), *end = stpcpy(text, start);
    for (size_t i = 0; i < STEPS; i++)
        end = stpcpy(end, step);
    stpcpy(end, "b");
    assert_terms(text, "Z", "1 1500\n1 -1500\n");
    slpi_program *program = program_of(text);
    /* The least that is true: (x^3000 + 1) / x^1500. */
    assert_true(fmpz_cmp_ui(program->bounds.degree, 3000) >= 0 &&
                program->bounds.divisor_degree >= 1500);
    assert_true(fmpz_cmp_ui(program->bounds.degree, 6000) <= 0);
    slpi_program_destroy(program);
    free(text);
}

TEST(joined_outputs_are_those_found_one_by_one)
{
    static const char *const texts[] = {"[3, 0, 5]",
                                        "b = (x + y + z)^6\n[b, 0, b*x + 1, z - b, 7]",
                                        "[x/y, (x^2 - 1)/(x - 1), z^-2]",
                                        "[x^(2^70) + y, y^3, x*y]",
                                        "[x^(2^31)*y + 1, (y + 1)^2, x]",
                                        "[x^200*y*z*w + 1, (a + b + c)^2, d]"};
    slpi_registry *registry = slpi_registry_create();
    slpi_options *options[] = {slpi_options_create(slpi_registry_find(registry, "auto")),
                               slpi_options_create(slpi_registry_find(registry, "expand"))};
    for (size_t i = 0; i < COUNT_OF(texts) * COUNT_OF(rings); i++) {
        slpi_program *program = program_of(texts[i / COUNT_OF(rings)]);
        slpi_ring *ring = ring_named(rings[i % COUNT_OF(rings)]);
        slpi_quotient answers[2][5];
        const slpi_status status =
            slpi_interpolate_outputs(answers[0], NULL, program, ring, options[0], NULL);
        assert_int_equal(
            slpi_interpolate_outputs(answers[1], NULL, program, ring, options[1], NULL), status);
        assert_true(status == SLPI_OK || ring->kind == SLPI_RING_RESIDUES);
        for (size_t j = 0; status == SLPI_OK && j < slpi_program_outputs(program); j++) {
            assert_true(slpi_quotient_equal(&answers[0][j], &answers[1][j]));
            assert_int_equal(slpi_check_outputs(NULL, answers[0], program, NULL, NULL), SLPI_OK);
        }
        slpi_quotients_clear(answers[0], slpi_program_outputs(program));
        slpi_quotients_clear(answers[1], slpi_program_outputs(program));
        slpi_ring_destroy(ring);
        slpi_program_destroy(program);
    }
    slpi_options_destroy(options[0]);
    slpi_options_destroy(options[1]);
    slpi_registry_destroy(registry);
}

TEST(fractions_on_the_way_may_leave_integers)
{
    assert_terms("(2*x + 2)/2", "Z", "1 1\n1 0\n");
    assert_terms("(x/2 + 1/3)^2*36 - x*(x + 1)/2*2", "Z", "8 2\n11 1\n4 0\n");
    slpi_program *program = program_of("(2*x + 1)/2"), *whole = program_of("(2*x + 2)/2");
    slpi_ring *ring = ring_named("Z");
    trial settings = {.algorithm = "auto"};
    slpi_poly *answer;
    assert_int_equal(run_trial(&answer, &settings, program, ring), SLPI_BAD_INPUT);
    assert_null(answer);
    assert_non_null(strstr(settings.error.message, "divides by 2, which has no inverse in Z"));
    assert_int_equal(run_trial(&answer, &settings, whole, ring), SLPI_OK);
    assert_ptr_equal(slpi_poly_ring(answer), ring);
    assert_int_equal(slpi_check(NULL, answer, whole, NULL, NULL), SLPI_OK);
    assert_int_equal(slpi_check(NULL, answer, program, NULL, NULL), SLPI_WRONG);
    slpi_poly_destroy(answer);
    slpi_ring_destroy(ring);
    slpi_program_destroy(program);
    slpi_program_destroy(whole);
}

/* Over Z its coefficients would take 1,000 primes, and each would be a probe or more. */
TEST(long_constants_are_reduced_before_the_race)
{
    slpi_program *program =
        program_of("polresultant(x^9 + (3^2000*y + 5^1400*z + 1)*x^5 + 7^1100*z*x + y - 1,"
                   " x^9 + (y - 11^900*z)*x^8 + (13^850 + y)*x^3 + z + 1, x)");
    slpi_ring *ring = ring_named("Z/6");
    assert_in_range(assert_same_as("flint", program, ring), 0, 40);
    slpi_ring_destroy(ring);
    slpi_program_destroy(program);
}

/* Each denominator divides 6, whose sixth power clears them: 6 log2(6) = 15.5 bits. The numerators
 * add up to 4, for 12 bits, and there is one to spare. */
TEST(equal_denominators_count_once_in_the_cleared_height)
{
    slpi_program *program = program_of("(x/2 + y/3 + z/6 + w/2)^6");
    assert_true(fabs(program->bounds.cleared_height - (1 + 12 + 6 * log2(6))) < 1e-9);
    slpi_program_destroy(program);
}

TEST(numbers_print_whole_at_the_edge_of_each_length)
{
    slpi_ring *ring = ring_named("Z");
    fmpq_t number;
    fmpq_init(number);
    for (ulong i = 0; i < 2 * 3 * 132; i++) {
        fmpz_set_ui(fmpq_numref(number), i % 2 == 0 ? 2 : 10);
        fmpz_pow_ui(fmpq_numref(number), fmpq_numref(number), 1 + i / 6);
        fmpz_sub_ui(fmpq_numref(number), fmpq_numref(number), i / 2 % 3 == 0);
        fmpz_mul_si(fmpq_numref(number), fmpq_numref(number), i / 2 % 3 == 1 ? -1 : 1);
        slpi_poly *poly = slpi_poly_create(0, ring);
        assert_int_equal(slpi_poly_append(poly, number, NULL, NULL), SLPI_OK);
        char *printed = terms_text(poly), *expected = fmpq_get_str(NULL, 10, number);
        assert_int_equal(strlen(printed), strlen(expected) + 1);
        assert_memory_equal(printed, expected, strlen(expected));
        free(printed);
        flint_free(expected);
        slpi_poly_destroy(poly);
    }
    fmpq_clear(number);
    slpi_ring_destroy(ring);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sum_of_terms_is_collected),
        cmocka_unit_test(determinants_of_numbers_and_of_pencils_need_no_probe),
        cmocka_unit_test(a_zero_is_seen_before_anything_is_expanded),
        cmocka_unit_test(equal_denominators_do_not_multiply_in_the_bound),
        cmocka_unit_test(joined_outputs_are_those_found_one_by_one),
        cmocka_unit_test(fractions_on_the_way_may_leave_integers),
        cmocka_unit_test(long_constants_are_reduced_before_the_race),
        cmocka_unit_test(equal_denominators_count_once_in_the_cleared_height),
        cmocka_unit_test(numbers_print_whole_at_the_edge_of_each_length)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
