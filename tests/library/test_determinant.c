/* Determinants of every shape, by every method, against Bareiss's elimination on FLINT's
 * polynomials. */
#include "slp/rewriting/determinant/determinant.h"
#include "slp/rewriting/rewrite.h"
#include "support/oracle.h"
#include "support/testing.h"

#include <slpi/flint.h>

typedef enum {
    DENSE,
    SPARSE,
    BANDED,
    BLOCKS,
    UNITS,
    SINGULAR,
    SHAPES
} shape;

static slpi_node random_entry(slpi_program *program, shape kind, size_t row, size_t column,
                              slpi_random *random)
{
    const size_t distance = row > column ? row - column : column - row;
    const bool is_zero = kind == SPARSE || kind == UNITS
                             ? distance > 0 && slpi_random_below(5, random) > 0
                         : kind == BANDED ? distance > 2
                                          : kind == BLOCKS && row / 3 > column / 3;
    const uint64_t choice = slpi_random_below(kind == UNITS ? 3 : 8, random);
    if (is_zero)
        return slpi_program_integer(program, 0);
    if (choice < 2)
        return slpi_program_integer(program, choice == 0 ? 1 : -1);
    return choice == 3 ? slpi_program_integer(program, 2)
                       : random_sum(program, 1 + choice % 2, 2, random);
}

/* Its rows and columns are shuffled. */
static slpi_program *random_determinant(shape kind, size_t order, size_t variables,
                                        slpi_random *random)
{
    slpi_program *program = slpi_program_create(variables, NULL);
    size_t places[2][32];
    for (size_t side = 0; side < 2; side++) {
        for (size_t i = 0; i < order; i++) {
            const size_t other = slpi_random_below(i + 1, random);
            places[side][i] = i;
            places[side][i] = places[side][other];
            places[side][other] = i;
        }
    }
    slpi_node entries[32 * 32];
    for (size_t row = 0; row < order; row++)
        for (size_t column = 0; column < order; column++)
            entries[places[0][row] * order + places[1][column]] =
                kind == SINGULAR && row > 0 && row + 1 == order
                    ? entries[places[0][0] * order + places[1][column]]
                    : random_entry(program, kind, row, column, random);
    assert_int_equal(
        slpi_program_set_output(program, slpi_program_determinant(program, entries, order), NULL),
        SLPI_OK);
    return program;
}

static slpi_program *numbered_case(size_t number, slpi_random *random)
{
    const shape kind = (shape)(number % SHAPES);
    const bool is_large = kind != DENSE && kind != SINGULAR && number % 5 == 0;
    return is_large ? random_determinant(kind, 17 + slpi_random_below(6, random), 1, random)
                    : random_determinant(kind, 1 + slpi_random_below(7, random), 1 + number % 5 % 3,
                                         random);
}

static void assert_same_polynomial(slpi_program *rewritten, const slpi_poly *expected)
{
    assert_non_null(rewritten);
    slpi_poly *actual = expand_with_flint(rewritten, slpi_poly_ring(expected));
    assert_true(slpi_poly_equal(actual, expected));
    slpi_poly_destroy(actual);
    slpi_program_destroy(rewritten);
}

TEST(each_form_without_division_is_right)
{
    slpi_random random;
    slpi_random_init(&random, 4);
    slpi_ring *ring = ring_named("Z");
    for (size_t i = 0; i < effort(90); i++) {
        slpi_program *program = numbered_case(i, &random);
        slpi_poly *expected = expand_with_flint(program, ring);
        for (slpi_method method = SLPI_METHOD_SHORTEST; method <= SLPI_METHOD_MINORS; method++)
            assert_same_polynomial(
                slpi_program_rewrite(
                    program, (slpi_rewriting){.method = method, .most_instructions = HUGE_VAL}),
                expected);
        char *text = program_text(program);
        assert_same_polynomial(program_of(text), expected);
        free(text);
        program->output = slpi_as_node(program, slpi_berkowitz(program, &program->matrices[0]));
        assert_same_polynomial(program, expected);
        slpi_poly_destroy(expected);
    }
    slpi_ring_destroy(ring);
}

TEST(algorithms_recover_them_in_every_ring)
{
    static const char *const algorithms[] = {"auto", "peel", "expand"};
    slpi_random random;
    slpi_random_init(&random, 5);
    for (size_t i = 0; i < effort(112); i++) {
        slpi_ring *ring = ring_named(test_rings[i / 7 % 16]);
        slpi_program *program = numbered_case(i, &random);
        const bool can_expand = !(ring->degree > 1 && ring->holds_fmpz);
        assert_recovers(&(trial){.algorithm = algorithms[i / 2 % (can_expand ? 3 : 2)], .seed = i},
                        program, ring);
        slpi_program_destroy(program);
        slpi_ring_destroy(ring);
    }
}

/* Large enough that values come from elimination, with its divisions. */
TEST(elimination_gives_the_answer_on_every_path)
{
    static const char *const paths[] = {"portable", "avx2", "avx512"};
    slpi_random random;
    slpi_random_init(&random, 6);
    slpi_ring *ring = ring_named("Z"), *field = ring_named("GF(2^61-1)");
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        slpi_program *program = random_determinant(DENSE, 14, 1, &random);
        slpi_program *for_points = slpi_program_for_points(program, field, NULL, HUGE_VAL, &random);
        assert_int_equal(slpi_program_set_output(for_points, for_points->output, NULL), SLPI_OK);
        assert_true(slpi_program_divides(for_points));
        slpi_poly *answer;
        trial settings = {.algorithm = "peel", .options = {"vector", paths[i], "threads", "2"}};
        if (run_trial(&answer, &settings, program, ring) != SLPI_UNSUPPORTED || i == 0)
            assert_recovers(&settings, program, ring);
        slpi_poly_destroy(answer);
        slpi_program_destroy(for_points);
        slpi_program_destroy(program);
    }
    slpi_ring_destroy(field);
    slpi_ring_destroy(ring);
}

TEST(the_papers_algorithms_get_a_form_without_division)
{
    slpi_program *program = program_of("det([[x, y, 1/2], [2, x*y, y], [y, 3, x]])");
    slpi_ring *ring = ring_named("Q");
    assert_int_equal(slpi_program_length(program), 2);
    assert_true(slpi_program_paper_length(program) > 9);
    static const char *const algorithms[] = {"mpolysi", "mcmulpoly", "ben-or-tiwari", "peel"};
    for (size_t i = 0; i < COUNT_OF(algorithms); i++)
        assert_recovers(&(trial){.algorithm = algorithms[i]}, program, ring);
    slpi_ring_destroy(ring);
    slpi_program_destroy(program);
}

/* No entry is a unit, so the check cannot eliminate. */
TEST(the_check_needs_no_pivot)
{
    slpi_program *program = program_of("det([[2*x, 6*y], [2*y, 4*x + 2]])"),
                 *other = program_of("8*x^2 + 4*x + 12*y^2");
    slpi_ring *ring = ring_named("Z/64");
    assert_recovers(&(trial){.algorithm = "auto"}, program, ring);
    slpi_poly *wrong = expand_with_flint(other, ring);
    assert_int_equal(slpi_check(NULL, wrong, program, NULL, NULL), SLPI_WRONG);
    slpi_poly_destroy(wrong);
    slpi_ring_destroy(ring);
    slpi_program_destroy(other);
    slpi_program_destroy(program);
}

TEST(a_banded_matrix_of_order_2000_takes_a_short_program)
{
    const size_t order = 2000;
    slpi_program *program = slpi_program_create(2, NULL);
    slpi_node *entries = malloc(order * order * sizeof *entries);
    const slpi_node zero = slpi_program_integer(program, 0);
    for (size_t i = 0; i < order * order; i++) {
        const size_t row = i / order, column = i % order;
        entries[i] = row > column + 1 || column > row + 1
                         ? zero
                         : slpi_program_variable(program, row != column);
    }
    assert_int_equal(
        slpi_program_set_output(program, slpi_program_determinant(program, entries, order), NULL),
        SLPI_OK);
    assert_true(slpi_program_paper_length(program) < 10 * order);
    free(entries);
    slpi_program_destroy(program);
}

/* A pivot off the diagonal ends the symmetry. The entries are so long that no pivot is zero. */
TEST(a_symmetric_matrix_has_one_determinant_in_any_order_of_pivots)
{
    enum {
        ORDER = 5
    };
    slpi_random random;
    slpi_random_init(&random, 7);
    slpi_ring *ring = ring_named("Q");
    for (size_t on_diagonal = 0; on_diagonal < 6 * ORDER; on_diagonal++) {
        slpi_program *program = slpi_program_create(1, NULL);
        slpi_node entries[ORDER * ORDER];
        struct slpi_place places[ORDER];
        for (uint32_t i = 0; i < ORDER; i++) {
            for (size_t j = 0; j <= i; j++)
                entries[i * ORDER + j] = entries[j * ORDER + i] =
                    slpi_program_integer(program, (int64_t)(slpi_random_word(&random) >> 24));
            places[i] = (struct slpi_place){(2 * i + 1) % ORDER, (2 * i + 1) % ORDER};
        }
        for (size_t i = on_diagonal % ORDER + 1; i < ORDER; i++) {
            struct slpi_place *other = &places[i - 1 + slpi_random_below(ORDER - i + 1, &random)];
            const uint32_t column = other->column;
            other->column = places[i - 1].column;
            places[i - 1].column = column;
        }
        slpi_program_set_output(program, slpi_program_determinant(program, entries, ORDER), NULL);
        slpi_poly *expected = expand_with_flint(program, ring);
        program->output = slpi_determinant_by_pivots(
            program, &program->matrices[0], &(slpi_pivots){.count = ORDER, .places = places});
        assert_same_polynomial(program, expected);
        slpi_poly_destroy(expected);
    }
    slpi_ring_destroy(ring);
}

static void expand_node(fmpz_mpoly_t result, slpi_program *program, slpi_node node,
                        const fmpz_mpoly_ctx_t context)
{
    slpi_ring *ring = ring_named("Z");
    assert_int_equal(slpi_program_set_output(program, node, NULL), SLPI_OK);
    slpi_poly *poly = expand_with_flint(program, ring);
    fmpz_mpoly_init(result, context);
    assert_int_equal(slpi_poly_get_fmpz_mpoly(result, poly, context, NULL), SLPI_OK);
    slpi_poly_destroy(poly);
    slpi_ring_destroy(ring);
}

/* Where both degrees are odd, the order of the operands decides the sign. */
TEST(resultants_and_discriminants_are_flints)
{
    slpi_random random;
    slpi_random_init(&random, 8);
    fmpz_mpoly_ctx_t context;
    fmpz_mpoly_ctx_init(context, 2, ORD_LEX);
    for (size_t i = 0; i < 25; i++) {
        slpi_program *program = slpi_program_create(2, NULL);
        const size_t variable = i % 2, degrees[] = {1 + i % 5, 1 + i / 5};
        slpi_node operands[2];
        for (size_t j = 0; j < 2; j++)
            operands[j] = slpi_program_add(
                program, random_sum(program, 3, degrees[j], &random),
                slpi_program_mul(program, slpi_program_integer(program, 1000 + (int64_t)j),
                                 slpi_program_pow_ui(program,
                                                     slpi_program_variable(program, variable),
                                                     degrees[j])));
        fmpz_mpoly_t f, g, resultant, discriminant;
        expand_node(f, program, operands[0], context);
        expand_node(g, program, operands[1], context);
        expand_node(resultant, program,
                    slpi_program_resultant(program, operands[0], operands[1], variable), context);
        expand_node(discriminant, program,
                    slpi_program_discriminant(program, operands[0], variable), context);
        assert_true(fmpz_mpoly_resultant(g, f, g, variable, context) &&
                    fmpz_mpoly_equal(g, resultant, context));
        assert_true(fmpz_mpoly_discriminant(g, f, variable, context) &&
                    fmpz_mpoly_equal(g, discriminant, context));
        fmpz_mpoly_clear(f, context);
        fmpz_mpoly_clear(g, context);
        fmpz_mpoly_clear(resultant, context);
        fmpz_mpoly_clear(discriminant, context);
        slpi_program_destroy(program);
    }
    fmpz_mpoly_ctx_clear(context);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_form_without_division_is_right),
        cmocka_unit_test(algorithms_recover_them_in_every_ring),
        cmocka_unit_test(elimination_gives_the_answer_on_every_path),
        cmocka_unit_test(the_papers_algorithms_get_a_form_without_division),
        cmocka_unit_test(the_check_needs_no_pivot),
        cmocka_unit_test(a_banded_matrix_of_order_2000_takes_a_short_program),
        cmocka_unit_test(a_symmetric_matrix_has_one_determinant_in_any_order_of_pivots),
        cmocka_unit_test(resultants_and_discriminants_are_flints)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
