/* The bounds that are read off a program, against its expansion. */
#include "slp/plan/plan.h"
#include "support/oracle.h"
#include "support/testing.h"

typedef struct {
    double terms, degree, height;
    ulong degrees[3];
} sizes;

static sizes true_sizes(const slpi_program *program)
{
    slpi_ring *ring = ring_named("Q");
    slpi_poly *poly = expand_with_flint(program, ring);
    sizes found = {.terms = (double)poly->length};
    fmpz exponents[3] = {0};
    fmpq number = {0, 1};
    for (size_t i = 0; i < poly->length; i++) {
        slpi_poly_exponents(exponents, poly, i);
        slpi_poly_coefficient(&number, poly, i);
        found.degree = fmax(found.degree, (double)(exponents[0] + exponents[1] + exponents[2]));
        found.height = fmax(found.height, slpi_log2(&number.num) + slpi_log2(&number.den));
        for (size_t j = 0; j < 3; j++)
            found.degrees[j] = FLINT_MAX(found.degrees[j], (ulong)exponents[j]);
    }
    fmpq_clear(&number);
    slpi_poly_destroy(poly);
    slpi_ring_destroy(ring);
    return found;
}

/* With no two terms alike, the norm is the sum of the coefficients: the value at 1. */
TEST(they_are_exact_where_nothing_cancels_or_merges)
{
    static const struct {
        const char *text;
        double value_at_one;
    } cases[] = {{"3*x^2 + 5*y^7 + z", 9},
                 {"(3*x^2 + y)*(z^4 + 6*x^9 + 2*y^3)", 36},
                 {"(2*x + y^3 + 4*z^2)^5", 16807},
                 {"det([[2*x^3, 0], [0, y + 4*z^2]])", 10}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        slpi_program *program = program_of(cases[i].text);
        const sizes truth = true_sizes(program);
        ulong degrees[3];
        slpi_program_degrees(degrees, program);
        assert_true(program->bounds.terms == truth.terms);
        assert_true(fmpz_get_d(program->bounds.degree) == truth.degree);
        assert_true(fabs(program->bounds.height - 1 - log2(cases[i].value_at_one)) < 1e-9);
        assert_memory_equal(degrees, truth.degrees, sizeof degrees);
        slpi_program_destroy(program);
    }
}

TEST(no_random_program_passes_them)
{
    slpi_random random;
    slpi_random_init(&random, 1);
    slpi_ring *ring = ring_named("Q");
    for (size_t i = 0; i < effort(300); i++) {
        slpi_program *program = random_program(3, 2 + i % 9, ring, &random);
        const sizes truth = true_sizes(program);
        assert_true(program->bounds.terms >= truth.terms && program->bounds.height >= truth.height);
        assert_true(fmpz_get_d(program->bounds.degree) >= truth.degree);
        ulong of_program[3], of_plan[3];
        slpi_plan *plan = slpi_plan_compile(program, i % 2 == 0);
        slpi_program_degrees(of_program, program);
        slpi_plan_degrees(of_plan, plan);
        for (size_t j = 0; j < 3; j++)
            assert_true(of_program[j] >= truth.degrees[j] && of_plan[j] >= truth.degrees[j]);
        slpi_plan_destroy(plan);
        slpi_program_destroy(program);
    }
    slpi_ring_destroy(ring);
}

/* Each product multiplies the denominators, so the larger of two does not bound them. */
TEST(denominators_add_up_in_a_product)
{
    slpi_program *program =
        program_of("vars x, y, z\nt = x/1000003 + y; u = t*t; v = u*u; w = v*v; w*w");
    assert_true(program->bounds.height >= true_sizes(program).height);
    slpi_program_destroy(program);
}

/* Operands are near or far at random, so the nodes lie both in runs and thousands apart. */
TEST(the_nodes_that_a_result_needs_are_those_with_a_use)
{
    slpi_random random;
    slpi_random_init(&random, 1);
    slpi_program *program = slpi_program_create(1, NULL);
    slpi_program_variable(program, 0);
    for (slpi_node node = 1; node < 5 * SLPI_NODES_PER_SUMMARY; node++) {
        const ulong reach = FLINT_MIN(node, UWORD(1) << slpi_random_below(16, &random));
        slpi_program_add(program, node - 1 - (slpi_node)slpi_random_below(reach, &random),
                         (slpi_node)slpi_random_below(node, &random));
    }
    for (slpi_node result = 0; result < program->count; result += 455) {
        const slpi_node first = result % 2 == 0 ? 0 : result / 3;
        uint32_t *uses = slpi_program_uses_of(program, &result, 1);
        size_t count, place = 0;
        slpi_node *needed = slpi_program_needs(&count, program, first, result);
        for (slpi_node node = first; node <= result; node++)
            assert_true(uses[node] == 0 || (place < count && needed[place++] == node));
        assert_int_equal(place, count);
        slpi_free(needed);
        slpi_free(uses);
    }
    slpi_program_destroy(program);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(they_are_exact_where_nothing_cancels_or_merges),
        cmocka_unit_test(no_random_program_passes_them),
        cmocka_unit_test(denominators_add_up_in_a_product),
        cmocka_unit_test(the_nodes_that_a_result_needs_are_those_with_a_use)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
