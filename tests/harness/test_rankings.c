/* Rankings, and the marks of a history, on figures that are worked by hand. */
#include "analysis/evaluations.h"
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
    history_mark marks[12];
    const char *all = "";
    find_steps(marks, series, count);
    for (size_t i = 0; i < count; i++)
        all = marks[i].text == NULL ? all : intern_format("%s%zu: %s;", all, i, marks[i].text);
    return all;
}

TEST(steps_are_found_in_both_directions)
{
    assert_string_equal(marks_of((double[]){2, 2, 2, 3, 3, 3, 3, 1, 1}, 9, 0.01),
                        "3: +50% in solve;7: -67% in solve;");
    assert_string_equal(marks_of((double[]){2, 2, 2, 3, 3, 3}, 6, 0.11), "");
    assert_string_equal(
        marks_of((double[]){2, 2, 2, 2, 2, 2, 2.09, 2.09, 2.09, 2.09, 2.09, 2.09}, 12, 0.01), "");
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

/* A count of 0 is a time-out. Each probe has that modulus. */
static void add_evaluator(result_table *table, const char *label, uint64_t modulus,
                          const uint64_t counts[3])
{
    add_entrant(table, label, (double[]){counts[0] > 0, counts[1] > 0, counts[2] > 0});
    for (size_t i = 0; i < 3; i++) {
        table->rows[table->count - 3 + i].counters[SLPI_COUNT_PROBES] = counts[i];
        table->rows[table->count - 3 + i].counters[SLPI_COUNT_PROBE_MODULUS_SUM] =
            modulus * counts[i];
    }
}

/* As "label rank fewest behind;" for each, and then the common problems. */
static const char *evaluation_ranks(const result_table *table)
{
    slpi_registry *registry = slpi_registry_create();
    benchmark_set set = group_benchmarks(table, registry);
    contest held = hold_contest(set.items, set.count, 10);
    const evaluation_ranking ranking = rank_by_evaluations(&held);
    const char *text = "";
    FOR_EACH (const evaluator, one, ranking.items, ranking.count)
        text = intern_format("%s%s %zu %zu %.3g; ", text, one->entry->label, one->rank, one->fewest,
                             one->behind);
    free(ranking.items);
    contest_clear(&held);
    benchmark_set_clear(&set);
    slpi_registry_destroy(registry);
    return intern_format("%s%zu", text, ranking.common);
}

TEST(evaluations_are_ranked_on_the_problems_that_all_solved)
{
    result_table table = {0};
    add_evaluator(&table, "a", 1, (uint64_t[]){90, 400, 1});
    add_evaluator(&table, "b", 1, (uint64_t[]){10, 400, 0});
    add_evaluator(&table, "c", 1, (uint64_t[]){40, 100, 7});
    add_evaluator(&table, "images", 2, (uint64_t[]){1, 1, 1});
    add_evaluator(&table, "idle", 1, (uint64_t[]){0, 0, 0});
    assert_string_equal(evaluation_ranks(&table), "b 1 1 2; c 1 1 2; a 3 0 6; 2");
    add_evaluator(&table, "d", 1, (uint64_t[]){0, 0, 5});
    assert_string_equal(evaluation_ranks(&table), "a 0 0 nan; b 0 0 nan; c 0 0 nan; d 0 0 nan; 0");
    table_clear(&table);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(evaluations_are_ranked_on_the_problems_that_all_solved),
        cmocka_unit_test(problems_solved_come_first_and_then_time),
        cmocka_unit_test(steps_are_found_in_both_directions),
        cmocka_unit_test(drift_is_found_in_both_directions)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
