/* Rankings, and the marks of a history, on figures that are worked by hand. */
#include "analysis/contest.h"
#include "analysis/steps.h"
#include "support/testing.h"

/* A time of 0 is a time-out. */
static void add_entrant(result_table *table, const char *label, const double seconds[3])
{
    for (uint64_t problem = 0; problem < 3; problem++) {
        result_row row = empty_row();
        row.experiment = intern("contest");
        row.variant = intern(label);
        row.algorithm = intern("uipoly");
        row.terms_bound = problem + 1;
        row.point = intern_format("T=%zu", (size_t)row.terms_bound);
        row.instance = row.repeat = 0;
        row.status = seconds[problem] > 0 ? STATUS_OK : STATUS_TIMEOUT;
        row.total_s = seconds[problem] > 0 ? seconds[problem] : (double)NAN;
        table_add(table, &row);
    }
}

TEST(problems_solved_come_first_and_then_time)
{
    result_table table = {0};
    add_entrant(&table, "a", (double[]){1, 1, 0});
    add_entrant(&table, "b", (double[]){8, 10, 9});
    add_entrant(&table, "c", (double[]){4, 8, 3});
    add_entrant(&table, "d", (double[]){3, 8, 4});
    add_entrant(&table, "e", (double[]){0, 11, 0});
    slpi_registry *registry = slpi_registry_create();
    benchmark_set set = group_benchmarks(&table, registry);
    contest held = hold_contest(set.items, set.count, 10);
    /* The best times multiply to 3, and a failure costs 20. */
    static const struct {
        const char *label;
        size_t rank, solved, timeouts, wins;
        double sum, product;
    } expected[] = {{"c", 1, 3, 0, 1, 15, 96},
                    {"d", 1, 3, 0, 0, 15, 96},
                    {"b", 3, 3, 0, 0, 27, 720},
                    {"a", 4, 2, 1, 2, 22, 20},
                    {"e", 5, 0, 3, 0, 60, 8000}};
    assert_int_equal(held.count, COUNT_OF(expected));
    for (size_t i = 0; i < held.count; i++) {
        const contestant *entry = &held.ranking[i];
        assert_string_equal(entry->label, expected[i].label);
        assert_int_equal(entry->rank, expected[i].rank);
        assert_int_equal(entry->solved, expected[i].solved);
        assert_int_equal(entry->timeouts, expected[i].timeouts);
        assert_int_equal(entry->wins, expected[i].wins);
        assert_true(fabs(entry->penalised_s - expected[i].sum / 3) < 1e-9);
        assert_true(fabs(entry->behind - cbrt(expected[i].product / 3)) < 1e-9);
    }
    contest_clear(&held);
    benchmark_set_clear(&set);
    slpi_registry_destroy(registry);
    table_clear(&table);
}

/* The marks, as "place: text;". All the change is in one phase. */
static const char *marks_of(const double *seconds, size_t count, double noise)
{
    history_entry entries[12];
    const history_entry *series[12];
    for (size_t i = 0; i < count; i++) {
        entries[i] = (history_entry){.commit = intern_format("c%zu", i),
                                     .status = intern("ok"),
                                     .total_s = seconds[i],
                                     .noise = noise};
        entries[i].seconds[SLPI_PHASE_SOLVE] = seconds[i];
        series[i] = &entries[i];
    }
    const char *marks[12], *all = "";
    find_steps(marks, series, count);
    for (size_t i = 0; i < count; i++)
        all = marks[i] == NULL ? all : intern_format("%s%zu: %s;", all, i, marks[i]);
    return all;
}

TEST(steps_are_found_in_both_directions)
{
    assert_string_equal(marks_of((double[]){2, 2, 2, 3, 3, 3, 3, 1, 1}, 9, 0.01),
                        "3: +50% in solve;7: -67% in solve;");
    assert_string_equal(marks_of((double[]){2, 2, 2, 3, 3, 3}, 6, 0.11), "");
    assert_string_equal(marks_of((double[]){2, 2, 2, 2.18, 2.18, 2.18}, 6, 0.01), "");
    assert_string_equal(marks_of((double[]){2, 2, 2, 5, 2, 2, 2}, 7, 0.01), "");
}

TEST(drift_is_found_in_both_directions)
{
    double rising[9], falling[9], slight[9];
    for (size_t i = 0; i < 9; i++) {
        falling[8 - i] = rising[i] = pow(1.25, (double)i / 8);
        slight[i] = pow(1.09, (double)i / 8);
    }
    assert_string_equal(marks_of(rising, 9, 0.01), "8: drift of +25% in solve, since c0;");
    assert_string_equal(marks_of(falling, 9, 0.01), "8: drift of -20% in solve, since c0;");
    assert_string_equal(marks_of(slight, 9, 0.01), "");
    /* Five rising entries come by chance once in 120. */
    assert_string_equal(marks_of(rising, 5, 0.01), "");
    assert_string_equal(marks_of(rising, 6, 0.01), "5: drift of +15% in solve, since c0;");
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(problems_solved_come_first_and_then_time),
                                       cmocka_unit_test(steps_are_found_in_both_directions),
                                       cmocka_unit_test(drift_is_found_in_both_directions)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
