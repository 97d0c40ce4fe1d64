/* The .slp language: what it reads, what it refuses and where, and the writer. */
#include "support/oracle.h"
#include "support/testing.h"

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
        {"x - x", "0"},
        {"x^2 + 1//2*x*y + (x + y)//4 // a comment", "x^2 + 1/2*x*y + 1/4*x + 1/4*y"},
        {"x + 1 // 2 terms", "x + 1"},
        {"dialect julia\nx/2 // 3 + x^1//2", "2*x"},
        {"0.25*x + 2.*y + .5 + 1.5e3*z + 1.0d-1*w", "1/10*w + 1/4*x + 2*y + 1500*z + 1/2"},
        {"1_000*x + 1'000'000", "1000*x + 1000000"},
        {"dialect c\n2e3*x + 2.5f + 3UL", "2000*x + 11/2"},
        {"dialect fortran\nC a comment\n      F = 2d0*X + 1.5_dp*x ! more\n     1 + 1d3",
         "7/2*X + 1000"},
        {"      f = x*\n     &*2 + 12\n     @34*al\n     &pha", "1234*alpha + x^2"},
        {"f = x &\n  + y + &\n  & z", "x + y + z"},
        {"# this &\nx", "x"},
        {"dialect macaulay2\nx -- y", "x"},
        {"x--y", "x + y"},
        {"dialect singular\nx3+6x2y+1/2xy2-8", "x^3 + 6*x^2*y + 1/2*x*y^2 - 8"},
        {"ring r = 0, (y, x), dp;\npoly f2 = x2y;\nf2 + 1;\nquit;", "y*x^2 + 1"},
        {"dialect mathematica\n2e3 + x(y + 1)", "2*e3 + x*y + x"},
        {"f = x\nf += y\nf *= x - 1\nf -= 1\nf /= 2", "1/2*x^2 + 1/2*x*y - 1/2*x - 1/2*y - 1/2"},
        {"pow(x + 1, 2.0) - std::pow(x, 2) + Power[2, 3] + Rational(1, 2)", "2*x + 19/2"},
        {"const double t = x + y, u = 2;\nlong double v;\nv = t*u;\nreturn v;", "2*x + 2*y"},
        {"static double f(double x, double *y)\n{\n  return -x;\n}", "-x"},
        {"from sympy import *\ndef f(x, y):\n    t = x + y\n    return (t)*2", "2*x + 2*y"},
        {"function f(x)\n  x + 1\nend", "x + 1"},
        {"restart; with(LinearAlgebra):\nf := proc(x) local t; t := x^2; t + 1 end proc;",
         "x^2 + 1"},
        {"      real*8 function f(x)\n      implicit none\n      real(8) :: t\n      f = x\n      "
         "return\n      end",
         "x"},
        {"f(x, y) = x*y", "x*y"},
        {"const\u00A0double\u00A0t = x; t", "x"},
        {"t = x + y\n-t*x\nquit", "-x^2 - x*y"},
        {"Symbols x;\nLocal F = x^2;\nPrint;\n.end", "x^2"},
        {"A(0, 1)*w(2) + x (2)", "A(0,1)*w(2) + 2*x"},
        {"Global`x*Foo`y", "Foo`y*x"},
        {"Experimental`OptimizedExpression[Block[{Compile`$1}, Compile`$1 = x^2;\n1 + Compile`$1\n "
         "y]]",
         "x^2*y + 1"},
        {"With[{t = x + 1}, t^2]", "x^2 + 2*x + 1"},
        {"m = {{a, b}, {c, d}};\nDet[m]", "a*d - b*c"},
        {"m = Matrix([[a, b], [c, d]]); m.det() + matdet([1, 2; 3, 4])", "a*d - b*c - 2"},
        {"(x^2 - y^2)/(x + y) + (x^3)/x + 2^-1", "x^2 + x - y + 1/2"},
        {"resultant(x^2 - a, x - b, x) + discriminant(a*x^2 + b*x + c, x)", "-4*a*c - a + 2*b^2"},
        /* These had a meaning before the words did. */
        {"vars return, mod, quit, I\nreturn mod quit I", "return*mod*quit*I"},
        {"real x", "real*x"},
        {"end = 2; double = 3; end*double", "6"},
        {"expand(2) + 2d + 2 e", "2*d + 2*e + 2"}};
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
                 {"x/(2 - 2)", 1, 2, "division by zero"},
                 {"α*0^-1", 1, 4, "division by zero"},
                 {"x⁻", 1, 2, "needs digits"},
                 {"x^(1/2)", 1, 2, "fractional exponent"},
                 {"x^y", 1, 2, "must be a number"},
                 {"x^(2^(10^30))", 1, 2, "limit"},
                 {"x + 1.5.2", 1, 5, "two points"},
                 {"x*1.0e99999", 1, 3, "limit of 9999"},
                 {"x^0.5", 1, 2, "fractional exponent"},
                 {"(x + 1)^2 mod p;", 1, 11, "--ring"},
                 {"Mod(1, 7)*x", 1, 1, "--ring"},
                 {"x % 7", 1, 3, "--ring"},
                 {"ring r = 7, (x), dp;\nx", 1, 10, "--ring"},
                 {"3!", 1, 2, "'!'"},
                 {"f += x", 1, 1, "no value yet"},
                 {"pow(x)", 1, 1, "a base and an exponent"},
                 {"sqrt(2)*x", 1, 1, "unknown function"},
                 {"resultant(x, y)", 1, 1, "two polynomials and a variable"},
                 {"discriminant(x^2, x + 1)", 1, 1, "must be a variable"},
                 {"resultant(1/x, x, x)", 1, 1, "a divisor involves"},
                 {"discriminant(x^5000, x)", 1, 1, "limit of 4096"},
                 {"m = [[a, b], [c, d]]\nm[1,2]", 2, 1, "cannot be indexed"},
                 {"m = [[a, b], [c, d]]\n2*m", 2, 3, "only det takes one"},
                 {"det([a b; c d])", 1, 5, "square"},
                 {"f = x; quit; g = f", 1, 14, "after the program's end"},
                 {"return x\nf = y", 1, 8, "not used"},
                 {"double f(double x) { return x;", 1, 31, "expected '}'"},
                 {"x + 1 -- the sum, plainly", 1, 17, "--dialect macaulay2"},
                 {"dialect python\nx // 2", 2, 3, "rounds down"},
                 {"dialect singular\n2x^3", 2, 2, "ambiguous"},
                 {"dialect singular\nx1 + x2", 2, 1, "after vars"},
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
