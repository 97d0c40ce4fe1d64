/* Warnings: each kind of misreading gets one, at its place, and clean programs get none. */
#include <glob.h>

#include "support/testing.h"

TEST(each_warning_has_its_place_and_cause)
{
    static const struct {
        const char *text;
        size_t line, column;
        const char *cause;
    } cases[] = {{"F = x + y;\nG = x - y;", 1, 1, "--output F"},
                 {"t = x*y\nt = x + y\nt", 1, 1, "before it is assigned again"},
                 {"t1 = x + y\nt2 = tl*x", 1, 1, "the variable tl looks like it"},
                 {"t1 = x + y\nt2 = t1*tl", 2, 9, "looks like the temporary t1"},
                 {"Z1_ = x + y\nZ1_*Z1", 2, 5, "looks like the temporary Z1_"},
                 {"delta = x + y\ndelta*detla", 2, 7, "looks like the temporary delta"},
                 {"t1 = x; t2 = t1*y; t3 = t2 + t7; t3", 1, 30, "all other names like it"},
                 {"f = 3 x^2 + 5 y\n    f z + 7", 2, 5, "continues the one above"},
                 {"(x + I*y)*(x - I*y)", 1, 6, "imaginary unit"},
                 {"2*Pi*r", 1, 3, "pi"},
                 {"sin x", 1, 1, "keyword or a function"},
                 {"x if y else z", 1, 3, "keyword"},
                 {"x3+6x2y+12xy2+8y3", 1, 5, "--dialect singular"},
                 {"3x2+2x+1", 1, 2, "--dialect singular"},
                 {"f = (x + y)^2 -- square", 1, 15, "--dialect macaulay2"},
                 {"x + 1 // 2", 1, 7, "--dialect julia"},
                 {"x + 1//2 of it", 1, 6, "--dialect julia"},
                 {"[x y; z w]", 1, 4, "write a comma"},
                 {"2j*x + 1", 1, 2, "imaginary in Python"},
                 {"x//y", 1, 2, "--dialect julia"},
                 {"2d0*x", 1, 2, "--dialect fortran"},
                 {"2d-1*x", 1, 2, "--dialect fortran"},
                 {"2.0_dp*x", 1, 4, "--dialect fortran"},
                 {"      f = x\n     * + y", 2, 6, "--dialect fortran"},
                 {"10_00*x", 1, 3, "--dialect python"},
                 {"2.0f*x", 1, 4, "--dialect c"},
                 {"0.333333333333333*x", 1, 1, "rounded"},
                 {"1.23456789012346e+25*x", 1, 1, "rounded"},
                 {"#define N 3\nN*x", 1, 1, "#define"},
                 {"x*fibonacci(10)", 1, 3, "not as a call"},
                 {"x + x(2)", 1, 5, "not as a call or a product"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        slpi_program *program = program_of(cases[i].text);
        const slpi_error *warning = slpi_program_warning(program, 0);
        if (warning == NULL)
            fail_msg("%s gave no warning", cases[i].text);
        else if (warning->line != cases[i].line || warning->column != cases[i].column ||
                 strstr(warning->message, cases[i].cause) == NULL)
            fail_msg("%s gave %zu:%zu: %s", cases[i].text, warning->line, warning->column,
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
    static const char *const texts[] = {"vars I, Pi, x2y, d0, return\n2d0*I*Pi*x2y*return",
                                        "x3",
                                        "x3 + x2 + 1",
                                        "3x1+2x2",
                                        "alpha+beta",
                                        "a*b*c*d*e + A*B*C*D*E*F*G*H*I",
                                        "x = x + 1; x^2",
                                        "double t = 0; t = x; t*t",
                                        "X = x^2; xx = x*X; xx + y",
                                        "alpha2 = alpha^2; alpha2*beta",
                                        "x0 = x1 + x2; x3 = x0^2; x4 = x3*x0; x4 + x5",
                                        "t = x*y // the product\nt + 1 // 2 terms",
                                        "x - -y + x--1",
                                        "0.125*x + 1.0e+20 + 123456789.0",
                                        "A(0,0)*A(1,1) - w(1)*w(2)",
                                        "f = x + y\nf\nquit"};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        assert_no_warning(program_of(texts[i]), texts[i]);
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
