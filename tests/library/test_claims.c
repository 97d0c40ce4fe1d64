/* The algorithms' claims against their runs and their papers, and the costs that they bound. */
#include <slpi/toolkit/estimates.h>

#include <math.h>

#include <flint/ulong_extras.h>

#include "support/oracle.h"
#include "support/testing.h"

static slpi_registry *registry;

TEST(a_power_costs_its_squarings_and_products)
{
    static const struct {
        const char *text;
        uint64_t length;
    } cases[] = {{"x", 0},    {"x^0 + x^1", 1},      {"x^8", 3},
                 {"x^15", 6}, {"-(x + 1)^5 * y", 6}, {"x^(2^100)", 100}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        slpi_program *program = program_of(cases[i].text);
        assert_int_equal(slpi_program_paper_length(program), cases[i].length);
        slpi_program_destroy(program);
    }
}

static slpi_stats *stats_of(const char *algorithm, const char *ring_name, const char *text,
                            const char *degree)
{
    slpi_ring *ring = ring_named(ring_name);
    slpi_program *program = program_of(text);
    trial settings = {
        .algorithm = algorithm, .terms = 2, .degree = degree, .stats = slpi_stats_create()};
    assert_recovers(&settings, program, ring);
    slpi_program_destroy(program);
    slpi_ring_destroy(ring);
    return settings.stats;
}

TEST(the_cost_is_length_times_modulus_times_extension)
{
    /* L = 3. The first 12 primes add up to 197; 3 is chosen, and lifted by 2, 3 and 5. */
    slpi_stats *stats = stats_of("uipoly", "Z", "x^4 + 1", "8");
    assert_true(slpi_stats_lift_cost(stats) == 3 * 3 * (2 + 3 + 5));
    assert_true(slpi_stats_probe_cost(stats) == 3 * 197 + slpi_stats_lift_cost(stats));
    slpi_stats_destroy(stats);

    /* The field needs more than 2 D elements, and L = 41. */
    stats = stats_of("agr14", "GF(2)", "x^(2^40) + 1", "1099511627777");
    const double extension = slpi_stats_probe_cost(stats) / 41 /
                             (double)slpi_stats_counter(stats, SLPI_COUNT_PROBE_MODULUS_SUM);
    assert_true(extension == floor(extension) && extension >= 42);
    assert_true(slpi_stats_lift_cost(stats) == 0);
    slpi_stats_destroy(stats);
}

TEST(estimates_bound_the_primes)
{
    double sum = 0;
    ulong prime = 2;
    for (size_t count = 1; count <= 20000; count++, prime = n_nextprime(prime, 1)) {
        const slpi_prime_sizes sizes = slpi_estimate_first_primes((double)count);
        sum += (double)prime;
        assert_true(sizes.largest >= (double)prime && sizes.sum >= sum);
        assert_true(count < 100 || sizes.sum < 1.3 * sum);
    }
    const slpi_prime_sizes listed = slpi_estimate_primes_with_bits(0x1p20);
    const slpi_prime_sizes estimated = slpi_estimate_primes_with_bits(0x1p20 + 1);
    assert_true(estimated.count >= listed.count && estimated.sum >= listed.sum);
    assert_true(estimated.sum < 1.07 * listed.sum);
}

static double bound_at(const slpi_algorithm *algorithm, slpi_metric metric, const slpi_ring *ring,
                       const double *sizes)
{
    slpi_options *options = slpi_options_create(algorithm);
    slpi_claims *claims = slpi_claims_create(options, ring, sizes[1], sizes[0], sizes[2]);
    const double bound = slpi_claims_bound(claims, metric);
    slpi_claims_destroy(claims);
    slpi_options_destroy(options);
    return bound;
}

static void assert_within_claims(const slpi_algorithm *algorithm, const slpi_program *program,
                                 const slpi_ring *ring, const double *sizes, uint64_t seed)
{
    char degree[32];
    snprintf(degree, sizeof degree, "%.0f", exp2(sizes[2]));
    trial settings = {.algorithm = algorithm->name,
                      .terms = (uint64_t)sizes[0],
                      .degree = degree,
                      .seed = seed,
                      .unchecked = true,
                      .stats = slpi_stats_create()};
    slpi_poly *answer;
    const slpi_status status = run_trial(&answer, &settings, program, ring);
    const double length = (double)slpi_program_paper_length(program);
    const double measured[] = {
        (double)slpi_stats_counter(settings.stats, SLPI_COUNT_ROUNDS),
        (double)slpi_stats_counter(settings.stats, SLPI_COUNT_PROBES),
        (double)slpi_stats_counter(settings.stats, SLPI_COUNT_PROBE_MODULUS_SUM),
        slpi_stats_probe_cost(settings.stats) / length,
        slpi_stats_lift_cost(settings.stats) / length};
    for (slpi_metric metric = 0; status == SLPI_OK && metric < COUNT_OF(measured); metric++)
        if (measured[metric] > bound_at(algorithm, metric, ring, sizes))
            fail_msg("%s over %s at T = %g, n = %g, log D = %g: metric %d is %g, above %g",
                     algorithm->name, slpi_ring_name(ring), sizes[0], sizes[1], sizes[2], metric,
                     measured[metric], bound_at(algorithm, metric, ring, sizes));
    slpi_poly_destroy(answer);
    slpi_stats_destroy(settings.stats);
}

TEST(no_run_passes_its_claims)
{
    static const char *const rings[] = {"Z", "GF(2^61-1)", "GF(101)", "GF(2)"};
    slpi_random random;
    slpi_random_init(&random, 9);
    for (size_t i = 0; i < effort(16); i++) {
        const size_t terms = 1 + slpi_random_below(12, &random), n = 1 + i % 3;
        const size_t bits = i % 5 == 0 ? 5 : 18 + slpi_random_below(22, &random);
        slpi_ring *ring = ring_named(rings[i % COUNT_OF(rings)]);
        slpi_program *program = slpi_program_create(n, NULL);
        slpi_program_set_output(
            program, random_sum(program, terms, ((ulong)1 << bits) / (n + 1), &random), NULL);
        for (size_t a = 0; a < slpi_registry_count(registry); a++) {
            const slpi_algorithm *algorithm = slpi_registry_at(registry, a);
            const bool pays_for_degree = strcmp(algorithm->name, "dense") == 0 ||
                                         strcmp(algorithm->name, "zippel") == 0 ||
                                         strcmp(algorithm->name, "klivans-spielman") == 0;
            if (algorithm->claim != NULL && (bits == 5 || !pays_for_degree))
                assert_within_claims(algorithm, program, ring,
                                     (double[]){(double)terms, (double)n, (double)bits}, i);
        }
        slpi_program_destroy(program);
        slpi_ring_destroy(ring);
    }
}

/* From 2^30 to 2^60 along one axis, each logarithm adds or takes 1/30. */
TEST(each_cost_grows_as_its_paper_says)
{
    slpi_ring *ring = ring_named("GF(2^61-1)");
    size_t checked = 0;
    for (size_t a = 0; a < slpi_registry_count(registry); a++) {
        const slpi_algorithm *algorithm = slpi_registry_at(registry, a);
        const double exponents[] = {algorithm->exponent_terms, algorithm->exponent_variables,
                                    algorithm->exponent_log_degree};
        for (size_t axis = 0; axis < COUNT_OF(exponents) && exponents[axis] != 0; axis++) {
            double near[] = {4, 2, 16}, far[] = {4, 2, 16};
            near[axis] = 0x1p30;
            far[axis] = 0x1p60;
            const double growth = log2(bound_at(algorithm, SLPI_METRIC_PROBE_COST, ring, far) /
                                       bound_at(algorithm, SLPI_METRIC_PROBE_COST, ring, near)) /
                                  30;
            if (!(fabs(growth - exponents[axis]) < 0.15))
                fail_msg("%s grows as %.2f along axis %zu", algorithm->name, growth, axis);
            checked++;
        }
    }
    assert_int_equal(checked, 39);
    slpi_ring_destroy(ring);
}

int main(void)
{
    registry = slpi_registry_create();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_power_costs_its_squarings_and_products),
        cmocka_unit_test(the_cost_is_length_times_modulus_times_extension),
        cmocka_unit_test(estimates_bound_the_primes), cmocka_unit_test(no_run_passes_its_claims),
        cmocka_unit_test(each_cost_grows_as_its_paper_says)};
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    slpi_registry_destroy(registry);
    return failures;
}
