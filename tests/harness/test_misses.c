/* Misses against mu, with tails that were worked out in exact fractions. */
#include "analysis/misses.h"
#include "support/testing.h"

static slpi_registry *registry;

static result_row row_of(const char *algorithm, const char *options, trial_status status)
{
    result_row row = empty_row();
    row.variant = row.algorithm = intern(algorithm);
    row.options = intern(options);
    row.status = status;
    return row;
}

TEST(each_kind_has_its_allowance)
{
    static const struct {
        const char *algorithm, *options;
        trial_status status;
        double allowance;
    } cases[] = {{"mpolysi", "", STATUS_WRONG, 0},
                 {"mpolysi", "", STATUS_GAVE_UP, 0},
                 {"garg-schost-random", "mu=0.5", STATUS_WRONG, 0},
                 {"garg-schost-random", "mu=0.5", STATUS_GAVE_UP, 0.5},
                 {"agr14", "", STATUS_WRONG, 0.25},
                 {"agr14", "probe=dense mu=0.125", STATUS_WRONG, 0.125},
                 {"agr14", "prime_scale=2", STATUS_WRONG, 0.25},
                 {"agr14", "prime_scale=0.5", STATUS_WRONG, 1},
                 {"command", "input=program", STATUS_WRONG, 0},
                 {"command", "input=program kind=monte-carlo", STATUS_WRONG, 0.25},
                 {"command", "input=program kind=monte-carlo mu=0.5", STATUS_WRONG, 0.5}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const result_row row = row_of(cases[i].algorithm, cases[i].options, cases[i].status);
        assert_true(miss_allowance(&row, registry) == cases[i].allowance);
    }
}

TEST(the_tail_is_exact)
{
    assert_true(fabs(miss_tail((miss_count){10, 10}, 0.25) * 1048576 - 1) < 1e-12);
    assert_true(fabs(miss_tail((miss_count){3, 5}, 0.25) * 1024 - 106) < 1e-10);
    assert_true(fabs(miss_tail((miss_count){50001, 100001}, 0.5) - 0.5) < 1e-8);
    assert_true(miss_tail((miss_count){0, 5}, 0) == 1 && miss_tail((miss_count){1, 5}, 0) == 0);
}

/* Each instance has two repeats, and the first few miss on the second. */
static bool exceeds(result_row miss, size_t misses, size_t tries)
{
    result_table table = {0};
    for (size_t i = 0; i < 2 * tries; i++) {
        result_row row = miss;
        row.instance = i / 2;
        row.repeat = i % 2;
        row.status = row.instance < misses && row.repeat == 1 ? miss.status : STATUS_OK;
        table_add(&table, &row);
    }
    benchmark_set set = group_benchmarks(&table, registry);
    const bool result = misses_exceed_mu(&set.items[0], registry);
    benchmark_set_clear(&set);
    table_clear(&table);
    return result;
}

TEST(bad_luck_is_told_from_a_broken_promise)
{
    assert_false(exceeds(row_of("agr14", "", STATUS_WRONG), 9, 9));
    assert_true(exceeds(row_of("agr14", "", STATUS_WRONG), 10, 10));
    assert_false(exceeds(row_of("agr14", "", STATUS_WRONG), 30, 100));
    assert_true(exceeds(row_of("agr14", "mu=1e-09", STATUS_GAVE_UP), 1, 100));
    assert_false(exceeds(row_of("garg-schost-random", "", STATUS_GAVE_UP), 1, 100));
    assert_true(exceeds(row_of("garg-schost-random", "", STATUS_WRONG), 1, 100));
    assert_false(exceeds(row_of("mpolysi", "", STATUS_WRONG), 0, 5));
}

/* Adds five instances at each of some points over a ring, which all have this status. */
static void add_points(result_table *table, const char *ring, size_t points, trial_status status)
{
    for (size_t i = 0; i < 5 * points; i++) {
        result_row row = row_of("agr14", "", status);
        row.experiment = intern("e");
        row.ring = intern(ring);
        row.point = intern_format("T=%zu", i / 5);
        row.instance = i % 5;
        table_add(table, &row);
    }
}

/* The one problem starts with `expected`; or with NULL there is none. */
static void assert_problem(const result_table *table, const char *expected)
{
    benchmark_set set = group_benchmarks(table, registry);
    name_list problems = {0};
    assert_int_equal(list_excess_misses(&problems, &set, registry), expected != NULL);
    FOR_EACH (const char *, problem, problems.names, expected != NULL)
        assert_memory_equal(*problem, expected, strlen(expected));
    name_list_clear(&problems);
    benchmark_set_clear(&set);
}

TEST(misses_are_pooled_over_points_and_rings)
{
    result_table table = {0};
    add_points(&table, "GF(2)", 1, STATUS_WRONG);
    assert_problem(&table, NULL);
    add_points(&table, "GF(3)", 1, STATUS_GAVE_UP);
    assert_problem(&table, "e: agr14 missed 10 of 10 instances");
    add_points(&table, "GF(5)", 30, STATUS_OK);
    assert_problem(&table, NULL);
    add_points(&table, "GF(7)", 2, STATUS_WRONG);
    assert_problem(&table, "e: agr14 over GF(7) missed 10 of 10 instances");
    table_clear(&table);
}

TEST(the_lucky_instances_are_no_measurement)
{
    result_table table = {0};
    add_points(&table, "Z", 1, STATUS_OK);
    table.rows[4].status = STATUS_UNSUPPORTED;
    benchmark_set set = group_benchmarks(&table, registry);
    assert_int_equal(failure_of(&set.items[0]), STATUS_UNSUPPORTED);
    benchmark_set_clear(&set);
    table_clear(&table);
}

int main(void)
{
    registry = slpi_registry_create();
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_kind_has_its_allowance),
                                       cmocka_unit_test(the_tail_is_exact),
                                       cmocka_unit_test(bad_luck_is_told_from_a_broken_promise),
                                       cmocka_unit_test(misses_are_pooled_over_points_and_rings),
                                       cmocka_unit_test(the_lucky_instances_are_no_measurement)};
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    slpi_registry_destroy(registry);
    return failures;
}
