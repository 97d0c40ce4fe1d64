/* The forms that an answer may have: listed terms, pooled integers, and long runs of terms. */
#include "poly/evaluate.h"
#include "poly/listing.h"
#include "support/oracle.h"
#include "support/testing.h"

/* Enough that a packed term would have over 40 words. */
#define MANY_VARIABLES ((size_t)2600)

static slpi_poly *answer_of(const char *algorithm, const slpi_program *program,
                            const slpi_ring *ring)
{
    trial settings = {.algorithm = algorithm, .unchecked = true};
    slpi_poly *answer;
    if (run_trial(&answer, &settings, program, ring) != SLPI_OK)
        fail_msg("%s over %s: %s", algorithm, ring->name, settings.error.message);
    return answer;
}

static char *expression_text(const slpi_poly *poly, const slpi_program *program)
{
    char *text;
    size_t size;
    FILE *stream = open_memstream(&text, &size);
    assert_int_equal(
        slpi_poly_write_expression(stream, poly, slpi_program_names(program), NULL, NULL), SLPI_OK);
    fclose(stream);
    return text;
}

static void assert_same_texts(char *a, char *b)
{
    assert_string_equal(a, b);
    free(a);
    free(b);
}

static void assert_alike(const slpi_poly *a, const slpi_poly *b, const slpi_program *program)
{
    assert_true(slpi_poly_equal(a, b));
    assert_int_equal(slpi_poly_digest(a), slpi_poly_digest(b));
    fmpz degrees[2] = {0};
    slpi_poly_degree(&degrees[0], a);
    slpi_poly_degree(&degrees[1], b);
    assert_int_equal(degrees[0], degrees[1]);
    assert_same_texts(terms_text(a), terms_text(b));
    assert_same_texts(expression_text(a, program), expression_text(b, program));
}

/* The statements, in far more variables than they use. */
static slpi_program *wide_program(const char *statements)
{
    char *text = malloc(8 * MANY_VARIABLES + strlen(statements)), *end = stpcpy(text, "vars x0");
    for (size_t i = 1; i < MANY_VARIABLES; i++)
        end += snprintf(end, 8, ", x%zu", i);
    stpcpy(stpcpy(end, "\n"), statements);
    slpi_program *program = program_of(text);
    free(text);
    return program;
}

static void append_variable(slpi_poly *poly, size_t variable)
{
    fmpz *exponents = _fmpz_vec_init((slong)poly->variables);
    exponents[variable] = 1;
    assert_int_equal(slpi_poly_append(poly, &(fmpq){1, 1}, exponents, NULL), SLPI_OK);
    slpi_poly_normalise(poly);
    _fmpz_vec_clear(exponents, (slong)poly->variables);
}

TEST(a_listed_answer_reads_as_a_packed_one_does)
{
    static const char *const rings[] = {"Z", "Q", "GF(7)", "GF(2^89-1)", "GF(3^2)"};
    static const char *const texts[] = {
        "x7 + 3*x2599*x0^2 - x1*x7*x1 + 2^70*x7 + 5 + x1^2*x7 + x8^0*x9 + x0^2 - x0^2*x1",
        "x5/x6 + x6/x5^3 - 1/x0 + x5*x9/x5 - 4*x9 + 1/(x0*x1) + x1/x0 + 2 + x5/(x6*x7)", "x3 - x3"};
    for (size_t i = 0; i < COUNT_OF(texts) * COUNT_OF(rings); i++) {
        slpi_program *program = wide_program(texts[i / COUNT_OF(rings)]),
                     *other = wide_program("x7 + x8");
        slpi_ring *ring = ring_named(rings[i % COUNT_OF(rings)]);
        slpi_poly *listed = answer_of("auto", program, ring),
                  *packed = answer_of("expand", program, ring);
        assert_true(listed->listing != NULL && packed->listing == NULL);
        assert_true(slpi_poly_bytes(listed) <= slpi_poly_bytes(packed) / 3);
        assert_alike(listed, packed, program);
        assert_int_equal(slpi_check(NULL, listed, program, NULL, NULL), SLPI_OK);
        assert_int_equal(slpi_check(NULL, listed, other, NULL, NULL), SLPI_WRONG);
        append_variable(listed, 9);
        append_variable(packed, 9);
        assert_alike(listed, packed, program);
        slpi_poly_destroy(listed);
        slpi_poly_destroy(packed);
        slpi_ring_destroy(ring);
        slpi_program_destroy(program);
        slpi_program_destroy(other);
    }
}

/* The check's bound rests on it. Times x0^3 x1^2, the first term has degree 5 + 4. */
TEST(a_listings_degree_counts_its_negative_exponents)
{
    slpi_program *program = wide_program("x2^3*x9 + x5/x0^3 + 1/(x0*x1^2)");
    slpi_ring *ring = ring_named("Z");
    slpi_poly *listed = answer_of("auto", program, ring);
    fmpz bound = 0;
    slpi_poly_degree_bound(&bound, listed);
    assert_int_equal(bound, 5 + 4 + 5);
    slpi_poly_destroy(listed);
    slpi_ring_destroy(ring);
    slpi_program_destroy(program);
}

TEST(listed_outputs_and_quotients_are_those_of_expansion)
{
    static const char *const texts[] = {"[x1 + 1, 0, 2^80*x2599^3 - x0/x4, 7, x5*x6]",
                                        "[(x1 + x2000)/(x3 - x4), x7/2]"};
    slpi_registry *registry = slpi_registry_create();
    slpi_ring *ring = ring_named("Q");
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        slpi_program *program = wide_program(texts[i]);
        slpi_quotient answers[2][5];
        for (size_t k = 0; k < 2; k++) {
            slpi_options *options =
                slpi_options_create(slpi_registry_find(registry, k == 0 ? "auto" : "expand"));
            slpi_options_set_rational(options, i == 1);
            assert_int_equal(
                slpi_interpolate_outputs(answers[k], NULL, program, ring, options, NULL), SLPI_OK);
            slpi_options_destroy(options);
        }
        assert_true(i == 1 || answers[0][0].numerator->listing != NULL);
        for (size_t j = 0; j < slpi_program_outputs(program); j++)
            assert_true(slpi_quotient_equal(&answers[0][j], &answers[1][j]));
        slpi_quotients_clear(answers[0], slpi_program_outputs(program));
        slpi_quotients_clear(answers[1], slpi_program_outputs(program));
        slpi_program_destroy(program);
    }
    slpi_ring_destroy(ring);
    slpi_registry_destroy(registry);
}

TEST(a_pool_holds_what_flint_would)
{
    static const ulong edges[] = {0,
                                  1,
                                  COEFF_MAX,
                                  COEFF_MAX + 1,
                                  WORD_MAX,
                                  UWORD_MAX,
                                  UWORD(1) << 63,
                                  (ulong)COEFF_MIN,
                                  (ulong)COEFF_MIN - 1};
    slpi_integer_pool pool = {0};
    fmpz_t expected;
    fmpz_init(expected);
    const size_t kinds = COUNT_OF(edges);
    for (size_t i = 0; i < 3 * kinds * kinds * kinds; i++) {
        const ulong words[] = {edges[i / 3 % kinds], edges[i / 3 / kinds % kinds],
                               edges[i / 3 / kinds / kinds]};
        const fmpz pooled = slpi_pooled_integer(&pool, words, 1 + i % 3);
        fmpz_set_signed_ui_array(expected, words, (slong)(1 + i % 3));
        assert_true(fmpz_equal(&pooled, expected));
        assert_true(!COEFF_IS_MPZ(pooled) || fmpz_size(expected) <= (slong)pool.most_words);
    }
    fmpz_clear(expected);
    slpi_integer_pool_clear(&pool);
}

TEST(a_pooled_answer_can_be_changed)
{
    static const char *const algorithms[] = {"packed", "peel"};
    slpi_program *program = program_of("(2^60*x - 3^30*y + z)*(2^60*x + 5^25*y + 2^63)");
    slpi_ring *ring = ring_named("Z");
    for (size_t i = 0; i < COUNT_OF(algorithms); i++) {
        slpi_poly *answer = answer_of(algorithms[i], program, ring),
                  *expected = expand_with_flint(program, ring);
        assert_non_null(answer->pool.blocks);
        assert_alike(answer, expected, program);
        append_variable(answer, 0);
        append_variable(expected, 0);
        assert_alike(answer, expected, program);
        slpi_poly_destroy(answer);
        slpi_poly_destroy(expected);
    }
    slpi_ring_destroy(ring);
    slpi_program_destroy(program);
}

/* Terms in runs of `run`, which differ only in the last variable. It has about `tails` exponents.
 */
static slpi_poly *poly_in_runs(size_t variables, size_t length, size_t run, ulong tails,
                               const slpi_ring *ring, slpi_random *random)
{
    slpi_poly *poly = slpi_poly_create(variables, ring);
    fmpz *exponents = _fmpz_vec_init((slong)variables);
    for (size_t i = 0; i < length; i++) {
        for (size_t j = 0; i % run == 0 && j + 1 < variables; j++)
            exponents[j] = (fmpz)slpi_random_below(1 << 20, random);
        exponents[variables - 1] = (fmpz)slpi_random_below(tails, random);
        ulong coefficient;
        slpi_element_random(&coefficient, random, ring);
        slpi_poly_push(poly, &coefficient, exponents);
    }
    _fmpz_vec_clear(exponents, (slong)variables);
    slpi_poly_normalise(poly);
    return poly;
}

static ulong value_by_powers(const slpi_poly *poly, const ulong *point)
{
    const nmod_t mod = poly->ring->mod;
    fmpz *exponents = _fmpz_vec_init((slong)poly->variables);
    ulong sum = 0;
    for (size_t i = 0; i < poly->length; i++) {
        ulong term = poly->coefficients[i];
        slpi_poly_exponents(exponents, poly, i);
        for (size_t j = 0; j < poly->variables; j++)
            term = nmod_mul(term, nmod_pow_ui(point[j], (ulong)exponents[j], mod), mod);
        sum = nmod_add(sum, term, mod);
    }
    _fmpz_vec_clear(exponents, (slong)poly->variables);
    return sum;
}

/* Few tails; so many that their table grows; and more than it holds. Then no runs at all. */
TEST(runs_and_tails_add_up_to_the_value)
{
    static const struct {
        size_t variables, length, run;
        ulong tails;
        const char *ring;
    } cases[] = {{2, 9000, 700, 1000, "GF(2^64-59)"},  {5, 9000, 40, 5000, "GF(101)"},
                 {8, 9000, 40, 300, "GF(2^64-59)"},    {2, 60000, 90, 1 << 20, "GF(2^64-59)"},
                 {3, 9000, 1, 1 << 20, "GF(2^61-1)"},  {5, 9000, 40, 300, "Z/2^40"},
                 {2, 200000, 90, 34000, "GF(2^64-59)"}};
    slpi_random random;
    slpi_random_init(&random, 5);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        slpi_ring *ring = ring_named(cases[i].ring);
        slpi_poly *poly = poly_in_runs(cases[i].variables, cases[i].length, cases[i].run,
                                       cases[i].tails, ring, &random);
        ulong point[8], value;
        for (size_t j = 0; j < COUNT_OF(point); j++)
            point[j] = slpi_random_below(ring->mod.n - 1, &random) | 1;
        const ulong expected = value_by_powers(poly, point);
        for (size_t threads = 1; threads <= 2; threads++) {
            assert_true(slpi_poly_evaluate(&value, poly, point, threads, ring));
            assert_int_equal(value, expected);
        }
        slpi_poly_destroy(poly);
        slpi_ring_destroy(ring);
    }
}

TEST(names_and_exponents_of_any_length_print_whole)
{
    static const char text[] = "-a_name_of_15_ch^100*a_name_of_16_chr^99*b^10 + "
                               "123456789*a_name_of_16_chr*a_name_that_is_longer_than_two_blocks^9 "
                               "- 100*b^12345678901 + 99\n";
    slpi_program *program = program_of(text);
    slpi_ring *ring = ring_named("Z");
    slpi_poly *answer = answer_of("auto", program, ring);
    assert_same_texts(expression_text(answer, program), strdup(text));
    slpi_poly_destroy(answer);
    slpi_ring_destroy(ring);
    slpi_program_destroy(program);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_listed_answer_reads_as_a_packed_one_does),
        cmocka_unit_test(a_listings_degree_counts_its_negative_exponents),
        cmocka_unit_test(listed_outputs_and_quotients_are_those_of_expansion),
        cmocka_unit_test(a_pool_holds_what_flint_would),
        cmocka_unit_test(a_pooled_answer_can_be_changed),
        cmocka_unit_test(runs_and_tails_add_up_to_the_value),
        cmocka_unit_test(names_and_exponents_of_any_length_print_whole)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
