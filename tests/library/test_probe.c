/* Images against FLINT's expansion, the check against near misses, and the clock's bookkeeping. */
#include "poly/poly.h"
#include "support/oracle.h"
#include "support/testing.h"

/* An algorithm has no argument for the test's data. */
static struct {
    const slpi_poly *expanded;
    uint64_t modulus;
} asked;

static void append_at(slpi_poly *poly, const fmpq_t coefficient, uint64_t position)
{
    const fmpz exponent = (fmpz)position;
    assert_int_equal(slpi_poly_append(poly, coefficient, &exponent, NULL), SLPI_OK);
}

static slpi_status compare_one_image(slpi_poly *answer, slpi_run *run)
{
    const size_t n = answer->variables;
    fmpz *weights = _fmpz_vec_init(2 * n + 1), *exponents = weights + n, *position = exponents + n;
    for (size_t i = 0; i < n; i++)
        fmpz_set_ui(weights + i, slpi_random_word(slpi_run_random(run)));
    slpi_image *image = slpi_image_create(answer->ring);
    assert_int_equal(slpi_probe(image, weights, NULL, asked.modulus, run), SLPI_OK);

    slpi_poly *actual = slpi_poly_create(1, answer->ring),
              *expected = slpi_poly_create(1, answer->ring);
    fmpq_t coefficient;
    fmpq_init(coefficient);
    for (size_t i = 0; i < slpi_image_length(image); i++) {
        slpi_image_coefficient(coefficient, image, i);
        append_at(actual, coefficient, slpi_image_position(image, i));
    }
    for (size_t i = 0; i < asked.expanded->length; i++) {
        slpi_poly_coefficient(coefficient, asked.expanded, i);
        slpi_poly_exponents(exponents, asked.expanded, i);
        _fmpz_vec_dot(position, exponents, weights, n);
        append_at(expected, coefficient, fmpz_fdiv_ui(position, asked.modulus));
    }
    slpi_poly_normalise(actual);
    slpi_poly_normalise(expected);
    assert_int_equal(slpi_image_length(image), expected->length);
    assert_true(slpi_poly_equal(actual, expected));
    fmpq_clear(coefficient);
    slpi_poly_destroy(actual);
    slpi_poly_destroy(expected);
    slpi_image_destroy(image);
    _fmpz_vec_clear(weights, 2 * n + 1);
    return SLPI_OK;
}

static void assert_image(const slpi_program *program, const slpi_poly *expanded, const char *mode,
                         uint64_t modulus)
{
    const slpi_algorithm algorithm = {.size = sizeof algorithm,
                                      .name = "test",
                                      .rings = SLPI_RINGS_ALL,
                                      .interpolate = compare_one_image};
    slpi_options *options = slpi_options_create(&algorithm);
    slpi_stats *stats = slpi_stats_create();
    assert_int_equal(slpi_options_set(options, "probe", mode, NULL), SLPI_OK);
    asked.expanded = expanded;
    asked.modulus = modulus;
    slpi_poly *answer;
    assert_int_equal(slpi_attempt(&answer, stats, program, expanded->ring, options, NULL), SLPI_OK);
    assert_int_equal(slpi_stats_counter(stats, SLPI_COUNT_PROBES), 1);
    assert_int_equal(slpi_stats_counter(stats, SLPI_COUNT_PROBE_MODULUS_SUM), modulus);
    slpi_poly_destroy(answer);
    slpi_stats_destroy(stats);
    slpi_options_destroy(options);
}

TEST(images_match_the_expansion_in_every_mode)
{
    slpi_random random;
    slpi_random_init(&random, 5);
    for (size_t i = 0; i < effort(64); i++) {
        slpi_ring *ring = ring_named(test_rings[i % 16]);
        slpi_program *program =
            random_program(1 + i % 3, i % 5 == 0 ? UINT64_MAX : 50, ring, &random);
        slpi_poly *expanded = expand_with_flint(program, ring);
        assert_image(program, expanded, "auto", 1 + slpi_random_below(20, &random));
        assert_image(program, expanded, "sparse", 1 + slpi_random_below(200, &random));
        assert_image(program, expanded, "auto", SLPI_MAX_MODULUS - i);
        if (i % 5 != 0)
            assert_image(program, expanded, "dense",
                         1 + slpi_random_below(ring->degree > 8 ? 9 : 99, &random));
        slpi_poly_destroy(expanded);
        slpi_program_destroy(program);
        slpi_ring_destroy(ring);
    }
}

TEST(values_change_between_sparse_and_dense)
{
    slpi_program *program = program_of("a = (1 + 3x^97 - y^31 + 5x y)^9; b = (x^1000 - 7y + 2)^12\n"
                                       "c = a*b; 3c*(x + 2) - c*x - a*a + 5b");
    for (const char *const *name = test_rings; *name != NULL; name++) {
        slpi_ring *ring = ring_named(*name);
        slpi_poly *expanded = expand_with_flint(program, ring);
        assert_image(program, expanded, "auto", 211);
        assert_image(program, expanded, "auto", 3001);
        assert_image(program, expanded, "sparse", 101);
        slpi_poly_destroy(expanded);
        slpi_ring_destroy(ring);
    }
    slpi_program_destroy(program);
}

static slpi_status check_against(const char *truth, const char *claim, const char *ring_name,
                                 uint64_t seed)
{
    slpi_ring *ring = ring_named(ring_name);
    slpi_program *program = program_of(truth), *other = program_of(claim);
    slpi_poly *answer = expand_with_flint(other, ring);
    slpi_stats *stats = slpi_stats_create();
    const slpi_algorithm none = {0};
    slpi_options *options = slpi_options_create(&none);
    slpi_options_set_seed(options, seed);
    const slpi_status status = slpi_check(stats, answer, program, options, NULL);
    slpi_options_destroy(options);
    assert_true(status != SLPI_OK || slpi_stats_check_error_log2(stats) < -32);
    slpi_stats_destroy(stats);
    slpi_poly_destroy(answer);
    slpi_program_destroy(other);
    slpi_program_destroy(program);
    slpi_ring_destroy(ring);
    return status;
}

TEST(the_check_passes_right_answers_and_fails_near_misses)
{
    for (const char *const *name = test_rings; *name != NULL; name++) {
        assert_int_equal(check_against("(x + y)^3", "x^3 + 3x y*(x + y) + y^3", *name, 1), SLPI_OK);
        assert_int_equal(check_against("(x + y)^3", "(x + y)^3 + 1", *name, 1), SLPI_WRONG);
        assert_int_equal(check_against("x^(10^30) + x", "x + x^(10^30)", *name, 1), SLPI_OK);
        assert_int_equal(check_against("x^(10^30)", "x^(10^30 + 1)", *name, 1), SLPI_WRONG);
    }
    /* Each difference is zero as a function on its ring, or modulo all but one factor. */
    static const char *const misses[][3] = {
        {"x^2", "x", "GF(2)"},
        {"x^256", "x", "GF(2^8)"},
        {"x^65521", "x", "GF(65521)"},
        {"x^3", "x", "Z/6"},
        {"3x^2 + x", "4x", "Z/6"},
        {"2^63*x^2", "2^63*x", "Z/2^64"},
        {"5704689200685129054721*x^59649589127497217", "5704689200685129054721*x", "Z/2^128+1"},
        {"x + 2^64 - 59", "x", "Z"},
        {"x/3", "x/3 + 1/10^40", "Q"}};
    for (size_t i = 0; i < COUNT_OF(misses); i++)
        for (uint64_t seed = 0; seed < effort(8); seed++)
            assert_int_equal(check_against(misses[i][0], misses[i][1], misses[i][2], seed),
                             SLPI_WRONG);
}

static void note_phase(slpi_phase ended, void *data)
{
    *(unsigned *)data |= 1U << ended;
}

TEST(phases_are_exclusive_parts_of_the_total)
{
    slpi_ring *ring = ring_named("Z");
    slpi_program *program = program_of("(x + 2y^70 + 3)^3");
    trial settings = {.algorithm = "mpolysi", .terms = 10, .stats = slpi_stats_create()};
    unsigned seen = 0;
    slpi_stats_set_observer(settings.stats, note_phase, &seen);
    assert_recovers(&settings, program, ring);
    double sum = 0;
    for (slpi_phase phase = 0; phase < slpi_phase_count(); phase++) {
        const double seconds = slpi_stats_phase_seconds(settings.stats, phase);
        const bool expected = phase != SLPI_PHASE_SOLVE && phase != SLPI_PHASE_EXPAND;
        assert_int_equal((seen >> phase) & 1, expected);
        sum += phase == SLPI_PHASE_VERIFY ? 0 : seconds;
    }
    const double total = slpi_stats_total_seconds(settings.stats);
    assert_true(fabs(sum - total) < 1e-9);
    assert_true(fabs(total - slpi_stats_phase_seconds(settings.stats, SLPI_PHASE_PROBE) -
                     slpi_stats_recover_seconds(settings.stats)) < 1e-9);
    slpi_stats_destroy(settings.stats);
    slpi_program_destroy(program);
    slpi_ring_destroy(ring);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(images_match_the_expansion_in_every_mode),
        cmocka_unit_test(values_change_between_sparse_and_dense),
        cmocka_unit_test(the_check_passes_right_answers_and_fails_near_misses),
        cmocka_unit_test(phases_are_exclusive_parts_of_the_total)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
