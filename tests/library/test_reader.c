/* The .slp language: what it reads, what it refuses and where, and the writer. */
#include "support/oracle.h"
#include "support/testing.h"

#include <flint/fmpz_mat.h>

static char *expression_of(const slpi_program *program)
{
    slpi_ring *ring = ring_named("Q");
    slpi_poly *poly = expand_with_flint(program, ring);
    char *text;
    size_t size;
    FILE *stream = open_memstream(&text, &size);
    slpi_poly_write_expression(stream, poly, slpi_program_names(program), NULL, NULL);
    fclose(stream);
    text[size - 1] = '\0';
    slpi_poly_destroy(poly);
    slpi_ring_destroy(ring);
    return text;
}

TEST(each_spelling_reads_as_meant)
{
    static const char *const cases[][2] = {
        {"vars y, x\nx + y", "y + x"},
        {"vars y,\n x;x + y", "y + x"},
        {"x10 + x2 + x[10] + x[2]", "x2 + x10 + x[2] + x[10]"},
        {"a = x + 1\na = a*a\na - 1", "x^2 + 2*x"},
        {"x = x + 1; x^2", "x^2 + 2*x + 1"},
        {"-x^2 + 2^3^2", "-x^2 + 512"},
        {"x**2*-y", "-x^2*y"},
        {"2x + 3 x y - 2(x + 1)(y)", "x*y + 2*x - 2*y"},
        {"x^2y", "x^2*y"},
        {"x (y + 1)", "x*y + x"},
        {"x^(10^30) + 0^0", "x^1000000000000000000000000000000 + 1"},
        {"n = 2 + 1\nx^(2*n)/(n + 1)", "1/4*x^6"},
        {"1/2 x + x/3/2", "2/3*x"},
        {"α² − 2·β×α + x₁¹⁰", "x1^10 + α^2 - 2*α*β"},
        {"a[1, 2]*a[1,2] - Z1_", "-Z1_ + a[1,2]^2"},
        {"* FORM\n      F=12\\\n   34*x\n   *y;\n* end", "1234*x*y"},
        {"(* a (* b *) *) x /* c */ + y // d\n# e", "x + y"},
        {"x\r\n+ y\r- z", "x + y - z"},
        {"f = x\n    - y\n    - z", "x - y - z"},
        {"f := x\n-y:", "x - y"},
        {"t := t\n-t*y:\nt + 1", "-t*y + t + 1"},
        {"x0 = a + b\n-x0*c + 1", "-a*c - b*c + 1"},
        {"([(x0, a + b), (x1, x0**2)], [-x1 + x0])", "-a^2 - 2*a*b + a - b^2 + b"},
        {"([], [a - b])", "a - b"},
        {"det([[a, b],\n [c, d]])", "a*d - b*c"},
        {"Det[{{x, 1}, {1, x}}] - det(Matrix([[2]]))", "x^2 - 3"},
        {"Expand[(x + 1)^2] - expand(x)", "x^2 + x + 1"},
        {"vars = 3; vars", "3"},
        {"x - x", "0"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        slpi_program *program = program_of(cases[i][0]);
        char *text = expression_of(program);
        assert_string_equal(text, cases[i][1]);
        free(text);
        slpi_program_destroy(program);
    }
}

static slpi_error refusal(const char *bytes, size_t size)
{
    slpi_text text;
    slpi_program *program = NULL;
    slpi_error error = {0};
    if (slpi_text_decode(&text, bytes, size, NULL, &error) == SLPI_OK &&
        slpi_program_parse(&program, &text, &error) == SLPI_OK)
        fail_msg("accepted: %.60s", bytes);
    slpi_text_clear(&text);
    return error;
}

TEST(each_fault_has_its_place_and_cause)
{
    static const struct {
        const char *text;
        size_t line, column;
        const char *cause;
    } cases[] = {{"", 1, 1, "expected a statement"},
                 {"x +\n", 1, 4, "the text ends"},
                 {"a = x\nb = a/y", 2, 6, "division by a variable"},
                 {"x/(2 - 2)", 1, 2, "division by zero"},
                 {"α*β^-1", 1, 4, "negative exponent"},
                 {"x⁻¹", 1, 2, "negative exponent"},
                 {"x^(1/2)", 1, 2, "fractional exponent"},
                 {"x^y", 1, 2, "must be a number"},
                 {"x^(2^(10^30))", 1, 2, "limit"},
                 {"x + 1.5", 1, 5, "decimal"},
                 {"x*.5", 1, 3, "decimal"},
                 {"2e3*x", 1, 1, "decimal with an exponent"},
                 {"0x10", 1, 1, "hexadecimal"},
                 {"1 + sin(x)", 1, 5, "unknown function \"sin\""},
                 {"Sqrt[2] x", 1, 1, "unknown function \"Sqrt\""},
                 {"cos (x)", 1, 1, "unknown function"},
                 {"x(y + 1)", 1, 1, "write a *"},
                 {"1/2x", 1, 4, "ambiguous"},
                 {"f = x\n- y", 2, 1, "ambiguous"},
                 {"f = x\n  - f", 2, 3, "ambiguous"},
                 {"1 000*x", 1, 3, "operator is missing"},
                 {"x\ny", 1, 1, "not used"},
                 {"x + (y\n*(z + 1)", 1, 5, "never closed"},
                 {"x + y)", 1, 6, "expected an operator"},
                 {"(* x", 1, 1, "never closed"},
                 {"x ? y", 1, 3, "'?'"},
                 {"x ~ y", 1, 3, "'~'"},
                 {"x + 1 = y", 1, 7, "only a name"},
                 {"vars x\nx + y", 2, 5, "\"y\" is neither"},
                 {"vars x, x\nx", 1, 9, "declared twice"},
                 {"a = 1\nvars x\nx", 2, 1, "must come before"},
                 {"det([[a, b], [c]])", 1, 14, "this row has 1"},
                 {"det([[a, b]])", 1, 5, "square"},
                 {"x\n\x81", 2, 1, "UTF-8"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const slpi_error error = refusal(cases[i].text, strlen(cases[i].text));
        if (error.line != cases[i].line || error.column != cases[i].column ||
            strstr(error.message, cases[i].cause) == NULL)
            fail_msg("%s gave %zu:%zu: %s", cases[i].text, error.line, error.column, error.message);
    }
}

TEST(depth_costs_no_stack_and_has_a_limit)
{
    const size_t deep = 1000000, allowed = 50000;
    char *text = calloc(2 * deep + 2, 1);
    memset(text, '(', deep);
    text[deep] = 'x';
    memset(text + deep + 1, ')', deep);
    assert_non_null(strstr(refusal(text, 2 * deep + 1).message, "limit"));
    text[deep + allowed + 1] = '\0';
    slpi_program_destroy(program_of(text + deep - allowed));
    free(text);
}

TEST(every_system_s_file_gives_the_same_terms)
{
    static const char *const names[] = {"form",        "sympy", "maple",
                                        "mathematica", "typed", "windows"};
    char *expected = file_text(DATA_DIR "/programs/expected.terms");
    slpi_ring *ring = ring_named("Z");
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        char path[4096];
        snprintf(path, sizeof path, DATA_DIR "/programs/%s.slp", names[i]);
        slpi_program *program = program_in_file(path);
        slpi_poly *answer;
        assert_int_equal(run_trial(&answer, &(trial){.algorithm = "auto"}, program, ring), SLPI_OK);
        char *text = terms_text(answer);
        assert_string_equal(text, expected);
        free(text);
        slpi_poly_destroy(answer);
        slpi_program_destroy(program);
    }
    slpi_ring_destroy(ring);
    free(expected);
}

TEST(encodings_decode_alike)
{
    static const struct {
        const char *bytes;
        size_t size;
        const char *encoding, *expected;
    } cases[] = {{"\xEF\xBB\xBFx\r\n", 6, NULL, "x\n"}, {"\xFE\xFF\0x\x03\xB1", 6, NULL, "xα"},
                 {"x\0+\0y\0", 6, NULL, "x+y"},         {"\0x\0+\0y", 6, NULL, "x+y"},
                 {"\xFF\xFE\0\0x\0\0\0", 8, NULL, "x"}, {"x\xB2\xB7\x96", 4, NULL, "x²·–"},
                 {"\xE1+\xE2", 3, "CP1253", "α+β"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        slpi_text text;
        assert_int_equal(
            slpi_text_decode(&text, cases[i].bytes, cases[i].size, cases[i].encoding, NULL),
            SLPI_OK);
        assert_string_equal(text.data, cases[i].expected);
        slpi_text_clear(&text);
    }
    assert_non_null(strstr(refusal("x + y\0 + z", 10).message, "zero byte"));
}

TEST(written_programs_read_back)
{
    slpi_random random;
    slpi_random_init(&random, 3);
    for (size_t i = 0; i < effort(96); i++) {
        slpi_ring *ring = ring_named(test_rings[i % 16]);
        slpi_program *program = random_program(i % 4, 1000, ring, &random);
        char *text = program_text(program);
        slpi_program *again = program_of(text);
        slpi_poly *expected = expand_with_flint(program, ring),
                  *actual = expand_with_flint(again, ring);
        assert_true(slpi_poly_equal(actual, expected));
        slpi_poly_destroy(actual);
        slpi_poly_destroy(expected);
        slpi_program_destroy(again);
        slpi_program_destroy(program);
        slpi_ring_destroy(ring);
        free(text);
    }
}

TEST(determinants_match_flint)
{
    slpi_random random;
    slpi_random_init(&random, 4);
    slpi_ring *ring = ring_named("Z");
    for (size_t order = 1; order <= 8; order++) {
        slpi_program *program = slpi_program_create(0, NULL);
        slpi_node entries[64];
        fmpz_mat_t matrix;
        fmpq_t expected, actual;
        fmpz_mat_init(matrix, order, order);
        fmpq_init(expected);
        fmpq_init(actual);
        for (size_t i = 0; i < order * order; i++) {
            const int64_t value = 1 + (int64_t)slpi_random_below(1000, &random);
            fmpz_set_si(fmpz_mat_entry(matrix, i / order, i % order), value);
            entries[i] = slpi_program_integer(program, value);
        }
        assert_int_equal(slpi_program_set_output(
                             program, slpi_program_determinant(program, entries, order), NULL),
                         SLPI_OK);
        slpi_poly *poly = expand_with_flint(program, ring);
        slpi_poly_coefficient(actual, poly, 0);
        fmpz_mat_det(fmpq_numref(expected), matrix);
        assert_true(fmpq_equal(actual, expected));
        slpi_poly_destroy(poly);
        fmpq_clear(actual);
        fmpq_clear(expected);
        fmpz_mat_clear(matrix);
        slpi_program_destroy(program);
    }
    slpi_ring_destroy(ring);
}

TEST(a_bad_builder_call_is_reported_at_the_end)
{
    slpi_program *program = slpi_program_create(1, NULL);
    const slpi_node sum = slpi_program_add(program, slpi_program_variable(program, 0),
                                           slpi_program_variable(program, 1));
    slpi_error error;
    assert_int_equal(slpi_program_set_output(program, sum, &error), SLPI_BAD_INPUT);
    assert_non_null(strstr(error.message, "index is out of range"));
    slpi_program_destroy(program);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_spelling_reads_as_meant),
                                       cmocka_unit_test(each_fault_has_its_place_and_cause),
                                       cmocka_unit_test(depth_costs_no_stack_and_has_a_limit),
                                       cmocka_unit_test(every_system_s_file_gives_the_same_terms),
                                       cmocka_unit_test(encodings_decode_alike),
                                       cmocka_unit_test(written_programs_read_back),
                                       cmocka_unit_test(determinants_match_flint),
                                       cmocka_unit_test(a_bad_builder_call_is_reported_at_the_end)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
