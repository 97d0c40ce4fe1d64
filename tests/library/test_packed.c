/* Packed expansion against FLINT's, at sizes that take each of its ways. */
#include "algorithms/fast/expansion/forecast.h"
#include "algorithms/fast/packed/packer.h"
#include "support/oracle.h"
#include "support/testing.h"

static void assert_expands(const slpi_program *program, const char *ring_name)
{
    slpi_ring *ring = ring_named(ring_name);
    slpi_poly *expected = expand_with_flint(program, ring);
    for (int threads = 1; threads <= 3; threads += 2) {
        trial settings = {.algorithm = "packed",
                          .options = {"threads", threads == 1 ? "1" : "3"},
                          .unchecked = true};
        slpi_poly *answer;
        assert_int_equal(run_trial(&answer, &settings, program, ring), SLPI_OK);
        if (!slpi_poly_equal(answer, expected))
            fail_msg("over %s on %d threads:\n%.1000s", ring_name, threads, program_text(program));
        slpi_poly_destroy(answer);
    }
    slpi_poly_destroy(expected);
    slpi_ring_destroy(ring);
}

static const char *const rings[] = {"Z",          "Q",           "GF(2)",  "Z/6",    "GF(101)",
                                    "Z/2^32",     "GF(2^61-1)",  "Z/2^63", "Z/2^64", "GF(2^64-59)",
                                    "GF(2^89-1)", "GF(2^127-1)", "GF(3^2)"};

static void assert_text_expands(const char *text)
{
    slpi_program *program = program_of(text);
    for (size_t i = 0; i < COUNT_OF(rings); i++)
        assert_expands(program, rings[i]);
    slpi_program_destroy(program);
}

TEST(coefficients_pass_each_width_safely)
{
    static const char *const texts[] = {
        "(2^31*x + 2^31*y)*(2^31*x + 2^31*y + 1)", /* just 2^63 */
        "(2^31*x - 2^31*y)*(2^31*x - 2^31*y - 1) - 2^62*x*y",
        "(2^63*x + 2^63*y + 1)*(2^63*x + 2^63*y + 3)", /* just 2^127 */
        "a = 2^61*x + y + z\nb = (x + z)*a + (x + y)*a + (x + 1)*a + (x + 2)*a\nb*a + b",
        /* Wide, then short. */
        "a = (2^60*x + y + z)*(2^60*x + z)\n(a - 2^120*x^2 + w)*(2^60*x - z + w)",
        "2^124*x + 2^124*x + 2^125*y + 2^126*z + w",
        "a = (x + y)*(x - y) - (x + y)*x + (y + x)*y\n2^100*a*(2^100*x + z) + z*(x + 1)",
        "(3*x - 5*y + z)^19*(x + y + z)", "(3*x - 5*y + z)^39*(x + y - z)",
        "(3*x - 5*y + z)^45 + x", "(x + y - y + z - z)^50 + (x - x + y - y)^5"};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        assert_text_expands(texts[i]);
}

TEST(exponents_fill_their_fields)
{
    /* One word exactly; a field across two words; several words; and too long for a field. */
    assert_text_expands("(x^(2^30) + y^(2^30) + 1)*(x^(2^30 - 1) - y^(2^30 - 1) + 2)*(x*y + z)");
    assert_text_expands(
        "(x^(2^31) + y^(2^20) + z^(2^45) + w)^3*(x^(2^31 - 1)*y + y^(2^19) - z^77 + w^2)");
    assert_text_expands(
        "(a^(2^50) + b^(2^50) + c^(2^29) + d^(2^50)*e^(2^40) + f)^4*(a*b*c*d*e + f^9 - 1)");
    assert_text_expands("(x^(2^62) + y + z)*(x^(2^62) - y + z)*(x + y)");
}

TEST(long_sums_are_cut_into_ranges)
{
    /* By the array, with sums of one word and of two; and minors, which threads share. */
    assert_text_expands("f = (1 + x - y + z + w)^9\nf*(f + 1) - (x + 2*w - z)^7*(1 + y + z)^8");
    assert_text_expands(
        "(1 + 9*x + y + 2*z^2 + 3*t^3 + 5*u^5)^6*(1 - 99*u + t + 2*z^2 + 3*y^3 + 50*x^5)^6");
    assert_text_expands("det([[a,b,c,d,e,f,g],[b,a,b,c,d,e,f],[c,b,a,b,c,d,e],[d,c,b,a,b,c,d],"
                        "[e,d,c,b,a,b,c],[f,e,d,c,b,a,b],[g,f,e,d,c,b,a + 1]])");
}

/* Many streams with even keys go to buckets, and a square has like terms there. The last answer has
 * so many ranges that its length is first judged from some of them. */
TEST(sparse_products_of_many_streams)
{
    static const struct {
        size_t variables, terms;
        uint64_t exponent_bound;
    } cases[] = {{1, 150, 1 << 30}, {5, 150, 1 << 20}, {12, 90, 1 << 20}, {3, 32, 1 << 18}};
    slpi_random random;
    slpi_random_init(&random, 15);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        slpi_program *program = slpi_program_create(cases[i].variables, NULL);
        const bool is_long = i + 1 == COUNT_OF(cases);
        const slpi_node a = random_sum(program, cases[i].terms, cases[i].exponent_bound, &random),
                        b = random_sum(program, is_long ? 1100 : 20, cases[i].exponent_bound,
                                       &random);
        const slpi_node product =
            is_long ? slpi_program_mul(program, slpi_program_mul(program, a, b), a)
                    : slpi_program_mul(program, slpi_program_add(program, a, b),
                                       slpi_program_sub(program, a, b));
        assert_int_equal(slpi_program_set_output(program, product, NULL), SLPI_OK);
        assert_expands(program, "Z");
        if (!is_long)
            assert_expands(program, "GF(2^61-1)");
        slpi_program_destroy(program);
    }
}

TEST(random_sums_of_products)
{
    static const uint64_t exponent_bounds[] = {2, 4, 40, 1 << 20};
    slpi_random random;
    slpi_random_init(&random, 14);
    for (size_t i = 0; i < effort(60); i++) {
        slpi_program *program =
            slpi_program_create(1 + slpi_random_below(i % 5 == 0 ? 40 : 7, &random), NULL);
        const uint64_t bound =
            exponent_bounds[slpi_random_below(COUNT_OF(exponent_bounds), &random)];
        slpi_node sum = random_sum(program, 3, bound, &random);
        for (uint64_t products = 1 + slpi_random_below(3, &random); products > 0; products--) {
            const slpi_node few =
                random_sum(program, 1 + slpi_random_below(30, &random), bound, &random);
            const slpi_node many =
                random_sum(program, 1 + slpi_random_below(300, &random), bound, &random);
            sum = slpi_program_sub(program, slpi_program_mul(program, few, many), sum);
        }
        assert_int_equal(slpi_program_set_output(program, sum, NULL), SLPI_OK);
        assert_expands(program, rings[i % COUNT_OF(rings)]);
        slpi_program_destroy(program);
    }
}

/* Or the tests above might be testing FLINT against itself. */
TEST(a_step_is_refused_only_if_it_could_overflow)
{
    static const struct {
        const char *text, *ring;
        bool is_taken;
    } cases[] = {{"(2^62*x + y)*(2^62*x + z)", "Z", true},
                 {"(2^64*x + y)*(2^63*x + z)", "Z", false},
                 {"(2^64*x + y)*(2^63*x + z)", "GF(101)", true},
                 {"(x + y)^120", "Z", true},
                 {"(x + y)^140", "Z", false},
                 {"(x + y)^140", "Z/6", true},
                 {"(x/2 + y)*(x + z)", "Q", false}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        slpi_program *program = program_of(cases[i].text);
        slpi_ring *ring = ring_named(cases[i].ring);
        slpi_plan *plan = slpi_plan_compile(program, true);
        slpi_packer *packer = slpi_packer_create(plan, ring, 1);
        size_t step = 0;
        for (; step < plan->step_count && slpi_packer_accepts(packer, step); step++)
            slpi_packer_run(packer, step, step + 1);
        assert_int_equal(step == plan->step_count, cases[i].is_taken);
        slpi_packer_destroy(packer);
        slpi_plan_destroy(plan);
        slpi_ring_destroy(ring);
        slpi_program_destroy(program);
    }
}

/* The answer is not among the values on the way, but it must fit beside them. */
TEST(a_forecast_rules_out_a_last_step_that_has_no_room)
{
    slpi_program *program = program_of("(a + b + c + d)^30*(w + x + y + z)^30");
    slpi_ring *ring = ring_named("Z");
    slpi_plan *plan = slpi_plan_compile(program, true);
    slpi_forecast forecast;
    slpi_forecast_init(&forecast, plan, ring, 1, true);
    /* Each factor has 5,456 terms, and so the product has 30 million. */
    assert_true(isfinite(slpi_forecast_rest(&forecast, HUGE_VAL, 1e7, 1e11)));
    assert_true(isinf(slpi_forecast_rest(&forecast, HUGE_VAL, 1e7, 1e7)));
    slpi_forecast_clear(&forecast);
    slpi_plan_destroy(plan);
    slpi_ring_destroy(ring);
    slpi_program_destroy(program);
}

TEST(a_chain_of_products_may_become_a_tree)
{
    slpi_program *program = slpi_program_create(1, NULL);
    slpi_node product = slpi_program_integer(program, 3), shared = product;
    for (int64_t root = 1; root <= 150; root++) {
        product = slpi_program_mul(program, product,
                                   slpi_program_sub(program, slpi_program_variable(program, 0),
                                                    slpi_program_integer(program, root)));
        shared = root == 40 ? product : shared;
    }
    assert_int_equal(
        slpi_program_set_output(program, slpi_program_add(program, product, shared), NULL),
        SLPI_OK);
    for (size_t i = 0; i < COUNT_OF(rings); i++)
        assert_expands(program, rings[i]);
    slpi_program_destroy(program);
    assert_text_expands("((x + 5^50)^23 + 7^50)^13");
}

TEST(every_option_of_flint_gives_the_same_answer)
{
    static const char *const minors[] = {"rows", "columns", "rows-backwards", "columns-backwards",
                                         "auto"},
                             *const routines[] = {"mul", "array", "heap", "dense"};
    slpi_program *program = program_of(
        "resultant(a*x^3 + (b + c)*x + 1, (a - 2)*x^4 + c*x^3 + b + a, x)*(a + b + c)^3");
    for (size_t i = 0; i < 40; i++) {
        slpi_ring *ring = ring_named(i < 20 ? "Z" : "GF(101)");
        trial settings = {.algorithm = "flint",
                          .unchecked = true,
                          .options = {"minors", minors[i % 5], "multiply", routines[i % 4],
                                      "threads", i % 3 == 0 ? "2" : "1"}};
        assert_recovers(&settings, program, ring);
        slpi_ring_destroy(ring);
    }
    slpi_program_destroy(program);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(coefficients_pass_each_width_safely),
        cmocka_unit_test(exponents_fill_their_fields),
        cmocka_unit_test(long_sums_are_cut_into_ranges),
        cmocka_unit_test(sparse_products_of_many_streams),
        cmocka_unit_test(random_sums_of_products),
        cmocka_unit_test(a_step_is_refused_only_if_it_could_overflow),
        cmocka_unit_test(a_forecast_rules_out_a_last_step_that_has_no_room),
        cmocka_unit_test(a_chain_of_products_may_become_a_tree),
        cmocka_unit_test(every_option_of_flint_gives_the_same_answer)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
