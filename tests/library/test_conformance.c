/* Every algorithm of the registry, in every ring, against FLINT's expansion. */
#include "poly/poly.h"
#include "support/grid.h"
#include "support/oracle.h"

static slpi_registry *registry;
static slpi_ring *integers;

static const slpi_ring *ring_for(const slpi_algorithm *algorithm, const slpi_ring *wanted)
{
    return (algorithm->rings & wanted->kind) != 0 ? wanted : integers;
}

static grid *whole_registry(void)
{
    return grid_create(slpi_registry_create(), by_tier(GRID_MEMORY, (size_t)1 << 30));
}

/* The algorithms that scale take most of their time in the extensions that the fast tier leaves to
 * the small grid. */
static bool is_in_tier(const slpi_ring *ring)
{
    return ring->degree <= by_tier(1, SIZE_MAX);
}

/* Takes over the program. */
static void run_program(grid *cells, slpi_program *program, const slpi_ring *ring,
                        uint64_t spare_terms)
{
    grid_run_program(cells, program, ring, spare_terms);
    slpi_program_destroy(program);
}

/* The long tests have the whole grid. */
TEST(a_small_grid)
{
    static const char *const rings[] = {
        "Z",       "Q",        "Z/6",      "GF(2)",    "GF(1048583)", "GF(2^61-1)", "GF(2^64+13)",
        "GF(2^8)", "GF(2^20)", "GF(2^36)", "GF(2^65)", "GF(3^4)",     "GF(1009^2)"};
    static const size_t variables[] = {1, 2, 5};
    const fmpz degree = 16;
    grid *cells = grid_create(slpi_registry_create(), GRID_MEMORY);
    for (size_t i = 0; i < COUNT_OF(rings); i++)
        for (size_t j = 0; j < COUNT_OF(variables); j++)
            grid_run_cell(cells, rings[i], variables[j], &degree);
    for (size_t n = 1; n <= 2; n++) {
        grid_run_boundary(cells, "Z", n, 64, n);
        grid_run_boundary(cells, "GF(2^61-1)", n, 63, n);
    }
    grid_run_misses(cells, "GF(2^20)", 2, 16, 0.25, effort(16));
    assert_int_equal(grid_finish(cells, true), 0);
}

/* The values are those of exact sums of the binomial distribution. */
TEST(the_bound_on_misses_is_the_binomial_tail)
{
    assert_int_equal(most_misses(100, 0.25), 47);
    assert_int_equal(most_misses(30, 0.25), 20);
    assert_int_equal(most_misses(30, 0.001), 3);
}

static slpi_status expand_rightly(slpi_poly *answer, slpi_run *run)
{
    return slpi_registry_find(registry, "expand")->interpolate(answer, run);
}

static slpi_status refuse_extensions(slpi_poly *answer, slpi_run *run)
{
    return answer->ring->degree > 1 ? slpi_fail(slpi_run_error(run), SLPI_UNSUPPORTED, "no")
                                    : expand_rightly(answer, run);
}

static slpi_status miss_in_extensions(slpi_poly *answer, slpi_run *run)
{
    const bool misses = answer->ring->degree > 1 && slpi_random_below(4, slpi_run_random(run)) > 0;
    return misses ? SLPI_OK : expand_rightly(answer, run);
}

static size_t faults_of(slpi_status (*body)(slpi_poly *, slpi_run *), unsigned rings)
{
    const slpi_algorithm planted = {.size = sizeof planted,
                                    .name = "planted",
                                    .kind = SLPI_MONTE_CARLO,
                                    .rings = rings,
                                    .options = slpi_registry_find(registry, "expand")->options,
                                    .interpolate = body};
    slpi_registry *with = slpi_registry_create();
    assert_int_equal(slpi_registry_add(with, &planted, NULL), SLPI_OK);
    grid *cells = grid_create(with, GRID_MEMORY);
    static const char *const names[] = {"Z", "Q", "Z/6", "GF(2^61-1)", "GF((2^61-1)^2)"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        grid_run_misses(cells, names[i], 1, 4, 0.25, 8);
    return grid_finish(cells, true);
}

TEST(the_grid_finds_planted_faults)
{
    assert_int_equal(faults_of(expand_rightly, SLPI_RINGS_ALL), 0);
    /* The refusal itself, and the kind of ring that is left with no answer. */
    assert_int_equal(faults_of(refuse_extensions, SLPI_RINGS_ALL), 2);
    assert_int_equal(faults_of(refuse_extensions, SLPI_RING_PRIME_FIELD), 0);
    assert_in_range(faults_of(miss_in_extensions, SLPI_RINGS_ALL), 1, 2);
}

TEST(edge_cases_in_every_ring)
{
    static const struct {
        const char *text;
        uint64_t spare_terms;
    } cases[] = {{"(x + y)(x - y) - x^2 + y^2", 0}, /* f = 0 */
                 {"7", 0},                          /* no variable */
                 {"(x + 5) - x", 0},                /* D = 1 */
                 {"x + y + z + 1", 0},              /* D = 2, and equal coefficients */
                 {"5x^37*y^2", 0},                  /* T = 1 */
                 {"x^999 + 1", 9},                  /* both ends, and a loose T */
                 {"(2x + 3)(3x + 2)", 0},           /* zero divisors */
                 {"1 + x^30030 + x^60060 + x^90090", 0}};
    grid *cells = whole_registry();
    for (const char *const *name = test_rings; *name != NULL; name++) {
        slpi_ring *ring = ring_named(*name);
        for (size_t i = 0; is_in_tier(ring) && i < COUNT_OF(cases); i++)
            run_program(cells, program_of(cases[i].text), ring, cases[i].spare_terms);
        slpi_ring_destroy(ring);
    }
    assert_int_equal(grid_finish(cells, false), 0);
}

TEST(random_programs_in_every_ring)
{
    slpi_random random;
    slpi_random_init(&random, 6);
    /* Just within its limit of 2^26, klivans-spielman takes seconds. */
    const uint64_t high = by_tier(1 << 30, 1 << 26);
    grid *cells = whole_registry();
    for (const char *const *name = test_rings; *name != NULL; name++) {
        slpi_ring *ring = ring_named(*name);
        const bool slow = ring->degree > 1;
        for (size_t i = 0; is_in_tier(ring) && i < effort(slow ? 1 : 3); i++)
            run_program(
                cells,
                random_program(slow ? 2 : 1 + i % 3, i % 3 == 0 && !slow ? high : 3, ring, &random),
                ring, i % 2);
        slpi_ring_destroy(ring);
    }
    assert_int_equal(grid_finish(cells, false), 0);
}

TEST(exponents_beyond_a_word)
{
    static const char *const rings[] = {"Z", "Z/6", "GF(2)", "GF(2^61-1)"};
    grid *cells = whole_registry();
    for (size_t i = 0; i < by_tier(2, COUNT_OF(rings)); i++) {
        slpi_ring *ring = ring_named(rings[i]);
        run_program(cells, program_of("(x^(2^198) + 5y^(3^100))*(x^7 - y^(2^64))"), ring, 0);
        slpi_ring_destroy(ring);
    }
    assert_int_equal(grid_finish(cells, false), 0);
}

static void assert_same_run(const char *algorithm, const slpi_program *program,
                            const slpi_ring *ring, const char *option, const char *value)
{
    trial plain = {.algorithm = algorithm, .terms = 6, .seed = 9, .stats = slpi_stats_create()};
    trial varied = plain;
    varied.stats = slpi_stats_create();
    varied.options[0] = option;
    varied.options[1] = value;
    assert_recovers(&plain, program, ring);
    assert_recovers(&varied, program, ring);
    for (slpi_counter counter = 0; counter < slpi_counter_count(); counter++)
        assert_int_equal(slpi_stats_counter(plain.stats, counter),
                         slpi_stats_counter(varied.stats, counter));
    slpi_stats_destroy(plain.stats);
    slpi_stats_destroy(varied.stats);
}

TEST(threads_and_vector_paths_change_no_count)
{
    slpi_ring *ring = ring_named("GF(2^61-1)");
    slpi_program *program = program_of("(x^3 + 2y + 3)^2");
    for (size_t i = 0; i < slpi_registry_count(registry); i++) {
        const slpi_algorithm *algorithm = slpi_registry_at(registry, i);
        assert_same_run(algorithm->name, program, ring_for(algorithm, ring), "threads", "3");
        assert_same_run(algorithm->name, program, ring_for(algorithm, ring), "vector", "portable");
    }
    assert_same_run("uipoly", program, ring, "probe", "dense");
    assert_same_run("uipoly", program, ring, "probe", "sparse");
    slpi_program_destroy(program);
    slpi_ring_destroy(ring);
}

TEST(each_choice_of_each_option_works)
{
    slpi_ring *ring = ring_named("GF(2^61-1)");
    slpi_program *program = program_of("(x^300 + 2y)*(y^20 - 1)");
    for (size_t i = 0; i < slpi_registry_count(registry); i++) {
        const slpi_algorithm *algorithm = slpi_registry_at(registry, i);
        for (size_t j = 0; algorithm->options != NULL && algorithm->options[j] != NULL; j++) {
            const slpi_option *option = algorithm->options[j];
            for (size_t k = 1; option->choices != NULL && option->choices[k] != NULL; k++)
                assert_recovers(&(trial){.algorithm = algorithm->name,
                                         .options = {option->name, option->choices[k]}},
                                program, ring_for(algorithm, ring));
        }
        assert_recovers(&(trial){.algorithm = algorithm->name,
                                 .options = {"terms_slack", "2.5", "degree_slack", "3"}},
                        program, ring_for(algorithm, ring));
    }
    slpi_program_destroy(program);
    slpi_ring_destroy(ring);
}

TEST(bounds_are_found_when_absent_and_blamed_when_too_small)
{
    slpi_ring *ring = ring_named("GF(2^61-1)");
    slpi_program *program = program_of("(x^9 + 2y^5 + 3)^5");
    static const struct {
        uint64_t terms;
        const char *degree;
    } bounds[] = {{20, NULL}, {2, "46"}, {21, "45"}, {21, "7"}, {0, "7"}, {1, "1"}};
    for (size_t i = 0; i < slpi_registry_count(registry); i++) {
        trial settings = {.algorithm = slpi_registry_at(registry, i)->name};
        const slpi_ring *own = ring_for(slpi_registry_at(registry, i), ring);
        assert_recovers(&settings, program, own);
        for (size_t j = 0; j < COUNT_OF(bounds); j++) {
            settings.terms = bounds[j].terms;
            settings.degree = bounds[j].degree;
            slpi_poly *answer;
            if (run_trial(&answer, &settings, program, own) != SLPI_GAVE_UP ||
                strstr(settings.error.message, "too small") == NULL)
                fail_msg("%s, bounds %zu: %s", settings.algorithm, j, settings.error.message);
            assert_null(answer);
        }
    }
    slpi_program_destroy(program);
    slpi_ring_destroy(ring);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_small_grid),
        cmocka_unit_test(the_bound_on_misses_is_the_binomial_tail),
        cmocka_unit_test(the_grid_finds_planted_faults),
        cmocka_unit_test(edge_cases_in_every_ring),
        cmocka_unit_test(random_programs_in_every_ring),
        cmocka_unit_test(exponents_beyond_a_word),
        cmocka_unit_test(threads_and_vector_paths_change_no_count),
        cmocka_unit_test(each_choice_of_each_option_works),
        cmocka_unit_test(bounds_are_found_when_absent_and_blamed_when_too_small)};
    registry = slpi_registry_create();
    integers = ring_named("Z");
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    slpi_ring_destroy(integers);
    slpi_registry_destroy(registry);
    return failures;
}
