/* Callbacks that decline points, understate their degree, or are no polynomials at all. */
#include "base/arithmetic.h"
#include "slp/program/point.h"
#include "support/oracle.h"
#include "support/testing.h"

typedef enum {
    NONE,
    ZERO_COORDINATE,
    EQUAL_COORDINATES, /* as at (1, ..., 1), where progressions start */
    SHARE_OF_POINTS,
    SHARE_OF_PRIMES
} declining;

typedef struct {
    slpi_program *source;
    declining declines;
    unsigned percent;
    bool is_noise, is_unsteady;
    uint64_t calls;
} function;

static uint64_t hash_point(const ulong *point, size_t variables, ulong prime)
{
    return slpi_hash_bytes(prime, point, variables * sizeof *point);
}

static bool is_declined(const function *f, const ulong *point, ulong prime)
{
    switch (f->declines) {
    case ZERO_COORDINATE:
        return point[0] == 0 || point[1] == 0;
    case EQUAL_COORDINATES:
        return point[0] == point[1];
    case SHARE_OF_POINTS:
        return hash_point(point, 2, prime) % 100 < f->percent;
    case SHARE_OF_PRIMES:
        return hash_point(point, 0, prime) % 100 < f->percent;
    default:
        return false;
    }
}

/* Runs a program in two variables. */
static bool evaluate(ulong *value, const ulong *point, ulong prime, void *data)
{
    function *f = data;
    /* In place of a time limit. */
    assert_true(++f->calls < 5000000);
    if (is_declined(f, point, prime))
        return false;
    if (f->is_noise || f->is_unsteady) {
        *value = f->is_noise ? hash_point(point, 2, prime + 1) : f->calls;
        return true;
    }
    slpi_ring *field = slpi_ring_word_field(prime);
    slpi_point at;
    slpi_point_init(&at, f->source, field, NULL);
    slpi_vector_set(at.coordinates, point, 2, field);
    const bool is_defined = slpi_point_run(&at) == SLPI_POINT_DEFINED;
    *value = *slpi_point_value(&at, f->source->output);
    slpi_point_clear(&at);
    slpi_ring_destroy(field);
    return is_defined;
}

static slpi_program *callback_of(function *f, uint64_t degree)
{
    slpi_program *program;
    assert_int_equal(slpi_program_from_callback(&program, 2, degree, evaluate, f, NULL), SLPI_OK);
    return program;
}

typedef struct {
    const char *text;
    uint64_t degree;
    function how;
    const char *cause; /* words of the message, or NULL for a right answer */
    uint64_t terms;
} example;

static void assert_outcome(const example *given, const slpi_algorithm *algorithm,
                           const slpi_ring *ring)
{
    function f = given->how;
    f.source = program_of(given->text);
    slpi_program *program = callback_of(&f, given->degree);
    trial settings = {.own = algorithm, .seed = 1, .terms = given->terms, .memory_limit = 8 << 20};
    slpi_poly *answer;
    const slpi_status status = run_trial(&answer, &settings, program, ring);
    if (given->cause == NULL ? status != SLPI_OK
                             : status == SLPI_OK || !strstr(settings.error.message, given->cause))
        fail_msg("%s over %s, %s with D = %lu: %s", algorithm->name, ring->name, given->text,
                 (unsigned long)given->degree, status == SLPI_OK ? "ok" : settings.error.message);
    if (given->cause == NULL) {
        slpi_poly *expected = expand_with_flint(f.source, ring);
        assert_true(slpi_poly_equal(answer, expected));
        slpi_poly_destroy(expected);
    }
    slpi_poly_destroy(answer);
    slpi_program_destroy(program);
    slpi_program_destroy(f.source);
}

/* With each algorithm that takes callbacks, but for zippel at a high degree. Only one run in `step`
 * is made. */
static void assert_outcomes(const example *examples, size_t count, size_t step)
{
    static const char *const rings[] = {"GF(2^61-1)", "Z", "Q"};
    slpi_registry *registry = slpi_registry_create();
    size_t takers = 0;
    for (size_t i = 0; i < COUNT_OF(rings) && i < by_tier(2, SIZE_MAX); i++) {
        slpi_ring *ring = ring_named(rings[i]);
        for (size_t j = 0; j < slpi_registry_count(registry); j++) {
            const slpi_algorithm *algorithm = slpi_registry_at(registry, j);
            takers += algorithm->takes_callback;
            for (size_t k = takers % step; algorithm->takes_callback && k < count; k += step)
                if (examples[k].degree <= 1000 || strcmp(algorithm->name, "zippel") != 0)
                    assert_outcome(&examples[k], algorithm, ring);
        }
        slpi_ring_destroy(ring);
    }
    assert_true(takers >= 8);
    slpi_registry_destroy(registry);
}

#define LOW "(x + 10^15 y^2 - 3)^8", 17
#define HIGH "(x^(2^25) + 10^15 y^12345 - 3)^2", 1 << 27

TEST(declined_points_are_made_up_for)
{
    static const example examples[] = {
        {LOW, {.declines = SHARE_OF_POINTS, .percent = 1}, NULL, 0},
        {LOW, {.declines = SHARE_OF_POINTS, .percent = 30}, NULL, 0},
        {LOW, {.declines = SHARE_OF_POINTS, .percent = 80}, NULL, 45},
        {LOW, {.declines = ZERO_COORDINATE}, NULL, 0},
        {LOW, {.declines = EQUAL_COORDINATES}, NULL, 0},
        {"(x + y^2 - 3)^8", 1 << 27, {.declines = SHARE_OF_POINTS, .percent = 30}, NULL, 0},
        {"(x + y^90 - 3)^3", 271, {.declines = SHARE_OF_POINTS, .percent = 3}, NULL, 0},
        {HIGH, {.declines = SHARE_OF_POINTS, .percent = 1}, NULL, 0},
        {HIGH, {.declines = SHARE_OF_POINTS, .percent = 30}, NULL, 0},
        {HIGH, {.declines = EQUAL_COORDINATES}, NULL, 0}};
    assert_outcomes(examples, COUNT_OF(examples), 1);
}

TEST(declined_primes_are_replaced)
{
    static const example declines = {
        "(x + 10^30 y)^9", 10, {.declines = SHARE_OF_PRIMES, .percent = 50}, NULL, 0};
    static const char *const algorithms[] = {"kaltofen-lee", "ben-or-tiwari", "zippel"};
    slpi_registry *registry = slpi_registry_create();
    slpi_ring *ring = ring_named("Z");
    for (size_t i = 0; i < COUNT_OF(algorithms); i++)
        assert_outcome(&declines, slpi_registry_find(registry, algorithms[i]), ring);
    slpi_ring_destroy(ring);
    slpi_registry_destroy(registry);
}

TEST(fractions_are_not_integers)
{
    static const example third = {"x/3 + y", 2, {0}, "not one polynomial over this ring", 0};
    slpi_registry *registry = slpi_registry_create();
    slpi_ring *ring = ring_named("Z");
    assert_outcome(&third, slpi_registry_find(registry, "auto"), ring);
    assert_outcome(&third, slpi_registry_find(registry, "zippel"), ring);
    slpi_ring_destroy(ring);
    slpi_registry_destroy(registry);
}

TEST(a_failure_names_its_cause)
{
    static const example examples[] = {
        {LOW, {.declines = SHARE_OF_POINTS, .percent = 100}, "declined all of", 0},
        {HIGH, {.declines = SHARE_OF_POINTS, .percent = 100}, "declined all of", 0},
        {LOW, {.declines = SHARE_OF_POINTS, .percent = 98}, "the callback declined", 0},
        {LOW, {.is_unsteady = true}, "two values at one point", 0},
        {"x + y", 5, {.is_noise = true}, "not a polynomial, or has a degree of 16383 or more", 0},
        {"1/(x + y)", 5, {0}, "those of a fraction", 0},
        {"x^3/y + 1", 1 << 27, {0}, "those of a fraction", 0},
        {"x^9 + y", 9, {0}, "greater than the total degree, 9", 0},
        {"x^7 y^3 + y", 6, {0}, "greater than the total degree, 10", 0},
        {"(x + y + 1)^12", 3, {0}, "greater than the total degree, 12", 0},
        {"x^(2^40) + y", 1 << 27, {0}, "greater than the total degree, 1099511627776", 0},
        {LOW, {0}, "T is too small", 5}};
    assert_outcomes(examples, COUNT_OF(examples), by_tier(4, 1));
}

/* No few values tell these from polynomials of many terms, so it is a limit that ends them. */
TEST(a_high_degree_ends_at_a_limit)
{
    static const example examples[] = {
        {"x + y", 1 << 27, {.is_noise = true}, "not a polynomial, or has over 16383 terms", 0},
        {"x + y", 1 << 27, {.is_noise = true}, "no polynomial of T terms", 10},
        {"(x^(2^20) + y^12345 - 3)^9",
         1 << 27,
         {.declines = SHARE_OF_POINTS, .percent = 30},
         "too many to work out",
         0}};
    slpi_registry *registry = slpi_registry_create();
    slpi_ring *ring = ring_named("GF(2^61-1)");
    for (size_t i = 0; i < by_tier(1, COUNT_OF(examples)); i++)
        assert_outcome(&examples[i], slpi_registry_find(registry, "auto"), ring);
    slpi_ring_destroy(ring);
    slpi_registry_destroy(registry);
}

static size_t count_passes(const char *text, function f, const char *answer_text,
                           const slpi_ring *ring, slpi_stats *stats)
{
    f.source = program_of(text);
    slpi_program *program = callback_of(&f, 2), *claimed = program_of(answer_text);
    slpi_poly *answer = expand_with_flint(claimed, ring);
    slpi_registry *registry = slpi_registry_create();
    slpi_options *options = slpi_options_create(slpi_registry_find(registry, "auto"));
    size_t passes = 0;
    for (uint64_t seed = 1; seed <= 200; seed++) {
        slpi_options_set_seed(options, seed);
        const slpi_status status = slpi_check(stats, answer, program, options, NULL);
        assert_true(status == SLPI_OK || status == SLPI_WRONG);
        passes += status == SLPI_OK;
    }
    slpi_options_destroy(options);
    slpi_registry_destroy(registry);
    slpi_poly_destroy(answer);
    slpi_program_destroy(claimed);
    slpi_program_destroy(program);
    slpi_program_destroy(f.source);
    return passes;
}

TEST(the_check_does_not_rest_on_the_callers_bound)
{
    const function whole = {0}, declines = {.declines = SHARE_OF_POINTS, .percent = 80};
    slpi_ring *field = ring_named("GF(2^61-1)"), *integers = ring_named("Z");
    slpi_stats *stats = slpi_stats_create();
    /* It is 1 at half of the points. */
    assert_int_equal(count_passes("x^(2^60 - 1) + 0*y", whole, "1 + 0*x*y", field, NULL), 0);
    assert_int_equal(count_passes("x^(2^60 - 1) + 0*y", declines, "1 + 0*x*y", field, NULL), 0);
    assert_int_equal(count_passes("x + y", declines, "x + y", field, stats), 200);
    assert_true(slpi_stats_check_error_log2(stats) < -32);
    assert_true(slpi_stats_check_assumed_degree(stats) == 0x1p53);
    assert_int_equal(count_passes("x + y", whole, "x + y", integers, stats), 200);
    assert_true(slpi_stats_check_assumed_degree(stats) == 0x1p55);

    slpi_program *program = program_of("x + y");
    assert_recovers(&(trial){.algorithm = "auto", .stats = stats}, program, integers);
    assert_true(slpi_stats_check_assumed_degree(stats) == 0);
    slpi_program_destroy(program);
    slpi_stats_destroy(stats);
    slpi_ring_destroy(field);
    slpi_ring_destroy(integers);
}

static void assert_still_gives(const slpi_program *program, const char *terms)
{
    slpi_ring *ring = ring_named("Z");
    slpi_poly *answer;
    assert_int_equal(run_trial(&answer, &(trial){.algorithm = "auto"}, program, ring), SLPI_OK);
    char *text = terms_text(answer);
    assert_string_equal(text, terms);
    free(text);
    slpi_poly_destroy(answer);
    slpi_ring_destroy(ring);
}

TEST(a_callback_is_never_taken_for_zero)
{
    function f = {.source = program_of("x^9 + y")};
    slpi_program *program = callback_of(&f, 10), *part, *zero = slpi_program_create(2, NULL);
    assert_int_equal(slpi_program_set_output(zero, slpi_program_integer(zero, 0), NULL), SLPI_OK);
    assert_true(slpi_program_digest(program) != slpi_program_digest(zero));
    assert_int_equal(slpi_program_outputs(program), 1);
    assert_int_equal(slpi_program_extract(&part, program, 1, NULL), SLPI_BAD_INPUT);
    assert_int_equal(slpi_program_write(stdout, program, NULL), SLPI_BAD_INPUT);
    assert_int_equal(slpi_program_write_plain(stdout, program, false, NULL), SLPI_BAD_INPUT);
    assert_int_equal(slpi_program_extract(&part, program, 0, NULL), SLPI_OK);
    assert_int_equal(slpi_program_digest(part), slpi_program_digest(program));
    slpi_program_destroy(program);
    assert_still_gives(part, "1 9 0\n1 0 1\n");
    slpi_program_destroy(part);
    slpi_program_destroy(zero);
    slpi_program_destroy(f.source);
}

TEST(nothing_can_be_added_to_a_callback)
{
    function f = {.source = program_of("x^9 + y")};
    slpi_program *program = callback_of(&f, 10);
    slpi_ring *ring = ring_named("Z");
    slpi_poly *poly = expand_with_flint(f.source, ring);
    slpi_error error;
    const slpi_node only = 0;
    const fmpq half = {1, 2}, two = {2, 1};
    assert_int_equal(slpi_program_set_output(program, only, &error), SLPI_BAD_INPUT);
    assert_string_equal(error.message, "nothing can be added to a callback");
    assert_int_equal(slpi_program_add_output(program, "g", only, NULL), SLPI_BAD_INPUT);
    const slpi_node nodes[] = {slpi_program_variable(program, 0),
                               slpi_program_constant(program, &half),
                               slpi_program_generator(program),
                               slpi_program_element(program, &two, ring),
                               slpi_program_add(program, only, only),
                               slpi_program_div(program, only, only),
                               slpi_program_pow_ui(program, only, 7),
                               slpi_program_determinant(program, &only, 1),
                               slpi_program_berkowitz(program, &only, 1),
                               slpi_program_resultant(program, only, only, 0),
                               slpi_program_discriminant(program, only, 0),
                               slpi_program_poly(program, poly)};
    for (size_t i = 0; i < COUNT_OF(nodes); i++)
        if (nodes[i] != SLPI_NO_NODE)
            fail_msg("call %zu gave a node", i);
    uint64_t terms;
    fmpz degree = 0;
    slpi_program_bounds(&terms, &degree, program);
    assert_int_equal(terms, 55);
    assert_int_equal(degree, 10);
    assert_int_equal(slpi_program_paper_length(program), 1);
    assert_false(slpi_program_has_fractions(program));
    assert_still_gives(program, "1 9 0\n1 0 1\n");
    slpi_poly_destroy(poly);
    slpi_ring_destroy(ring);
    slpi_program_destroy(program);
    slpi_program_destroy(f.source);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(declined_points_are_made_up_for),
        cmocka_unit_test(declined_primes_are_replaced),
        cmocka_unit_test(fractions_are_not_integers),
        cmocka_unit_test(a_failure_names_its_cause),
        cmocka_unit_test(a_high_degree_ends_at_a_limit),
        cmocka_unit_test(the_check_does_not_rest_on_the_callers_bound),
        cmocka_unit_test(a_callback_is_never_taken_for_zero),
        cmocka_unit_test(nothing_can_be_added_to_a_callback)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
