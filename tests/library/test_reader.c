/* The .slp language: what it reads, what it refuses and where, and the writer. */
#include "support/oracle.h"
#include "support/testing.h"
#include "support/texts.h"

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
    for (size_t i = 0; spellings[i][0] != NULL; i++) {
        slpi_program *program = program_of(spellings[i][0]);
        char *text = expression_of(program);
        assert_string_equal(text, spellings[i][1]);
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
    for (size_t i = 0; faulty_texts[i].text != NULL; i++) {
        const slpi_error error = refusal(faulty_texts[i].text, strlen(faulty_texts[i].text));
        if (error.line != faulty_texts[i].line || error.column != faulty_texts[i].column ||
            strstr(error.message, faulty_texts[i].cause) == NULL)
            fail_msg("%s gave %zu:%zu: %s", faulty_texts[i].text, error.line, error.column,
                     error.message);
    }
}

TEST(advice_is_given_only_where_it_is_right)
{
    static const char *const calls[] = {"gcd(x, y)",   "f(x, y)", "sin(x)",
                                        "legendre(x)", "f()",     "O(x^3)"};
    for (size_t i = 0; i < COUNT_OF(calls); i++)
        assert_null(strstr(refusal(calls[i], strlen(calls[i])).message, "write a *"));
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
                                       cmocka_unit_test(advice_is_given_only_where_it_is_right),
                                       cmocka_unit_test(depth_costs_no_stack_and_has_a_limit),
                                       cmocka_unit_test(every_system_s_file_gives_the_same_terms),
                                       cmocka_unit_test(encodings_decode_alike),
                                       cmocka_unit_test(written_programs_read_back),

                                       cmocka_unit_test(a_bad_builder_call_is_reported_at_the_end)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
