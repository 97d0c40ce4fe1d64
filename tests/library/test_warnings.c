/* Warnings: each kind of misreading gets one, at its place, and clean programs get none. */
#include <glob.h>

#include "support/testing.h"
#include "support/texts.h"

TEST(each_warning_has_its_place_and_cause)
{
    for (size_t i = 0; doubtful_texts[i].text != NULL; i++) {
        slpi_program *program = program_of(doubtful_texts[i].text);
        const slpi_error *warning = slpi_program_warning(program, 0);
        if (warning == NULL)
            fail_msg("%s gave no warning", doubtful_texts[i].text);
        else if (warning->line != doubtful_texts[i].line ||
                 warning->column != doubtful_texts[i].column ||
                 strstr(warning->message, doubtful_texts[i].cause) == NULL)
            fail_msg("%s gave %zu:%zu: %s", doubtful_texts[i].text, warning->line, warning->column,
                     warning->message);
        slpi_program_destroy(program);
    }
}

static void assert_no_warning(slpi_program *program, const char *name)
{
    if (slpi_program_warning(program, 0) != NULL)
        fail_msg("%s: %s", name, slpi_program_warning(program, 0)->message);
    slpi_program_destroy(program);
}

TEST(clean_programs_get_none)
{
    for (size_t i = 0; clean_texts[i] != NULL; i++)
        assert_no_warning(program_of(clean_texts[i]), clean_texts[i]);
    glob_t files;
    assert_int_equal(glob(DATA_DIR "/*/*.slp", 0, NULL, &files), 0);
    for (size_t i = 0; i < files.gl_pathc; i++)
        assert_no_warning(program_in_file(files.gl_pathv[i]), files.gl_pathv[i]);
    globfree(&files);
}

TEST(warnings_stay_few)
{
    char text[4000] = "";
    for (int i = 0; i < 200; i++)
        snprintf(text + strlen(text), sizeof text - strlen(text), "t%d = x + %d\n", i, i);
    slpi_program *program = program_of(text);
    assert_non_null(slpi_program_warning(program, 0));
    assert_null(slpi_program_warning(program, 1));
    slpi_program_destroy(program);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_warning_has_its_place_and_cause),
                                       cmocka_unit_test(clean_programs_get_none),
                                       cmocka_unit_test(warnings_stay_few)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
