/* The statistics, on synthetic data whose truth is known. */
#include "analysis/comparison.h"
#include "analysis/slopes.h"
#include "support/testing.h"

static double normal(slpi_random *random)
{
    const double radius = sqrt(-2 * log(1 - slpi_random_unit(random)));
    return radius * cos(2 * M_PI * slpi_random_unit(random));
}

static void add_trial(result_table *table, uint64_t terms, uint64_t instance, double seconds)
{
    result_row row = empty_row();
    row.experiment = intern("synthetic");
    row.variant = row.algorithm = intern("uipoly");
    row.point = intern_format("n=1 T=%zu D=2^20", (size_t)terms);
    row.variables = row.length = 1;
    row.terms_bound = terms;
    row.log2_degree = 20;
    row.instance = instance;
    row.repeat = 0;
    row.status = STATUS_OK;
    row.total_s = seconds;
    table_add(table, &row);
}

TEST(critical_values_are_those_of_the_tables)
{
    assert_true(fabs(student_critical_value(0.05, 1) - 12.706) < 1e-3);
    assert_true(fabs(student_critical_value(0.05, 4) - 2.776) < 1e-3);
    assert_true(fabs(student_critical_value(0.001, 30) - 3.646) < 1e-3);
    assert_true(fabs(binomial_rate(0, 10).high - 0.3085) < 1e-4);
    assert_true(fabs(binomial_rate(5, 10).low - 0.1871) < 1e-4);
}

TEST(intervals_cover_the_true_slope_95_times_in_100)
{
    enum {
        POINTS = 5,
        CASES = 400
    };
    slpi_random random;
    slpi_random_init(&random, 1);
    for (size_t instances = 2; instances <= 8; instances += 3) {
        size_t covered = 0, counts[POINTS];
        for (size_t i = 0; i < CASES; i++) {
            double x[POINTS], values[8 * POINTS];
            for (size_t p = 0; p < POINTS; p++) {
                x[p] = (double)p;
                counts[p] = instances;
                /* Small sizes are the noisier. */
                for (size_t j = 0; j < instances; j++)
                    values[p * instances + j] = 1.5 * x[p] + normal(&random) / (5 + x[p]);
            }
            const interval fit = fit_slope(x, values, counts, POINTS, i);
            covered += fit.low <= 1.5 && 1.5 <= fit.high;
        }
        assert_in_range(covered, CASES * 91 / 100, CASES * 99 / 100);
    }
}

/* Twelve instances of two variants, which take 1 s when right. The second is right only twice, and
 * its misses take `failed_s`. */
static void assert_expected_time(double failed_s, double expected)
{
    result_table table = {0};
    for (uint64_t i = 0; i < 24; i++) {
        add_trial(&table, 8, i % 12, 1);
        result_row *row = &table.rows[i];
        row->variant = intern(i < 12 ? "a sure one" : "b lucky one");
        row->algorithm = intern("mcmulpoly");
        if (i >= 14) {
            row->status = i % 2 == 0 ? STATUS_WRONG : STATUS_GAVE_UP;
            row->total_s = NAN;
            row->failed_s = failed_s;
        }
    }
    slpi_registry *registry = slpi_registry_create();
    benchmark_set set = group_benchmarks(&table, registry);
    assert_true(fabs(expected_seconds(&set.items[0]) - 1) < 1e-9);
    assert_true(fabs(expected_seconds(&set.items[1]) - expected) < 1e-9);
    const interval ratio = paired_ratio(&set.items[1], &set.items[0]);
    assert_true(fabs(ratio.value - expected) < 1e-9 && 1 < ratio.low && ratio.low < ratio.value);
    benchmark_set_clear(&set);
    slpi_registry_destroy(registry);
    table_clear(&table);
}

/* Of an exact curve with these five local slopes, against a bound of slope 1. */
static size_t settles_at(const double slopes[5])
{
    double x[6] = {0}, means[6] = {0};
    const double variances[6] = {0};
    for (size_t i = 1; i < 6; i++) {
        x[i] = (double)i;
        means[i] = means[i - 1] + slopes[i - 1];
    }
    const curve points = {x, means, variances, 6};
    local_slope steps[6];
    assert_int_equal(find_local_slopes(steps, &points), 5);
    for (size_t i = 0; i < 5; i++)
        assert_true(fabs(steps[i].value - slopes[i]) < 1e-9);
    return first_settled_step(steps, 5, &points, x, 0.1);
}

TEST(a_slope_is_unsettled_whether_it_rises_or_falls)
{
    assert_int_equal(settles_at((const double[]){2, 2.05, 1.95, 2, 2}), 0);
    assert_int_equal(settles_at((const double[]){2, 2, 2, 2, 2.3}), 5);
    assert_int_equal(settles_at((const double[]){2, 2, 2, 2, 1.7}), 5);
    assert_int_equal(settles_at((const double[]){2, 1.7, 2, 2, 2}), 2);
    assert_int_equal(settles_at((const double[]){2.3, 2, 2, 2, 2}), 1);
}

TEST(misses_are_charged_for)
{
    assert_expected_time(0.5, (2 + 10 * 0.5) / 2);
    /* Format version 1 kept no time for a miss. */
    assert_expected_time(NAN, 6);
}

TEST(a_disturbed_trial_gives_counts_but_no_time)
{
    result_table table = {0};
    for (uint64_t i = 0; i < 3; i++) {
        add_trial(&table, 8, i, i == 2 ? 100 : 1);
        table.rows[i].counters[SLPI_COUNT_PROBES] = i;
        table.rows[i].disturbed = i == 2;
    }
    slpi_registry *registry = slpi_registry_create();
    benchmark_set set = group_benchmarks(&table, registry);
    assert_true(summarise(set.items, column_named("total_s")).high == 1);
    assert_true(summarise(set.items, column_named("probes")).high == 2);
    benchmark_set_clear(&set);
    slpi_registry_destroy(registry);
    table_clear(&table);
}

TEST(a_warm_time_is_not_compared_with_a_cold_one)
{
    result_table base = {0}, new = {0};
    for (uint64_t i = 0; i < 16; i++) {
        add_trial(&base, 8, i, 400e-6);
        add_trial(&new, 8, i, 3e-6);
        base.rows[i].timing = intern("cold");
        new.rows[i].timing = intern("warm");
    }
    slpi_registry *registry = slpi_registry_create();
    const comparison_rules rules = {.times = true, .least_effect = 0.05, .alpha = 0.01};
    const comparison result = compare_tables(&base, &new, &rules, registry);
    assert_int_equal(result.changes[0].verdict, CHANGE_INCONCLUSIVE);
    assert_true(isnan(result.changes[0].time.ratio.value));
    free(result.changes);
    slpi_registry_destroy(registry);
    table_clear(&base);
    table_clear(&new);
}

/* 5% noise, and one trial in twenty twice as slow. */
static double noisy(double seconds, slpi_random *random)
{
    const double spike = slpi_random_unit(random) < 0.05 ? 2 : 1;
    return seconds * spike * exp(0.05 * normal(random));
}

/* Of 100 comparisons of 20 benchmarks, those that find one slower, if the first takes `factor`. */
static size_t alarms(double factor, double least_effect)
{
    slpi_registry *registry = slpi_registry_create();
    const comparison_rules rules = {.times = true, .least_effect = least_effect, .alpha = 0.01};
    slpi_random random;
    slpi_random_init(&random, 3);
    size_t count = 0;
    for (size_t i = 0; i < 100; i++) {
        result_table base = {0}, new = {0};
        for (uint64_t terms = 1; terms <= 20; terms++) {
            for (uint64_t instance = 0; instance < 64; instance++) {
                add_trial(&base, terms, instance, noisy(1, &random));
                add_trial(&new, terms, instance, noisy(terms == 1 ? factor : 1, &random));
            }
        }
        comparison result = compare_tables(&base, &new, &rules, registry);
        count += result.verdicts[CHANGE_SLOWER] > 0;
        free(result.changes);
        table_clear(&base);
        table_clear(&new);
    }
    slpi_registry_destroy(registry);
    return count;
}

TEST(a_time_verdict_needs_significance_and_an_effect)
{
    assert_in_range(alarms(1, 0), 0, 2);
    assert_in_range(alarms(1.1, 0.05), 95, 100);
    assert_int_equal(alarms(1.1, 0.25), 0);
}

/* Of 200 comparisons of 5 instances, those that end in `verdict`, if the last takes `factor`. */
static size_t verdicts_on_one_instance(change_verdict verdict, double factor, uint64_t repeats)
{
    slpi_registry *registry = slpi_registry_create();
    const comparison_rules rules = {.times = true, .least_effect = 0.25, .alpha = 0.01};
    slpi_random random;
    slpi_random_init(&random, 4);
    size_t count = 0;
    for (size_t i = 0; i < 200; i++) {
        result_table base = {0}, new = {0};
        for (uint64_t k = 0; k < 5 * repeats; k++) {
            add_trial(&base, 8, k % 5, noisy(1, &random));
            add_trial(&new, 8, k % 5, noisy(k % 5 == 4 ? factor : 1, &random));
            base.rows[k].repeat = new.rows[k].repeat = k / 5;
        }
        comparison result = compare_tables(&base, &new, &rules, registry);
        count += result.verdicts[verdict];
        free(result.changes);
        table_clear(&base);
        table_clear(&new);
    }
    slpi_registry_destroy(registry);
    return count;
}

TEST(a_slow_instance_is_told_from_noise)
{
    for (uint64_t repeats = 1; repeats <= 8; repeats *= 2) {
        assert_int_equal(verdicts_on_one_instance(CHANGE_SAME, 10, repeats), 0);
        assert_in_range(verdicts_on_one_instance(CHANGE_SLOWER, 1, repeats), 0, 2);
        if (repeats > 1)
            assert_in_range(verdicts_on_one_instance(CHANGE_SLOWER, 10, repeats), 160, 200);
    }
    assert_in_range(verdicts_on_one_instance(CHANGE_SAME, 1, 8), 198, 200);
    assert_in_range(verdicts_on_one_instance(CHANGE_SLOWER, 2, 8), 160, 200);
}

/* Of 20 ratios of times, half are `low` and half are `high`. */
static change change_between(double low, double high)
{
    slpi_registry *registry = slpi_registry_create();
    const comparison_rules rules = {.times = true, .least_effect = 0.05, .alpha = 0.01};
    result_table base = {0}, new = {0};
    for (uint64_t i = 0; i < 20; i++) {
        add_trial(&base, 8, i, 1);
        add_trial(&new, 8, i, i % 2 == 0 ? low : high);
    }
    const comparison result = compare_tables(&base, &new, &rules, registry);
    const change found = result.changes[0];
    free(result.changes);
    table_clear(&base);
    table_clear(&new);
    slpi_registry_destroy(registry);
    return found;
}

TEST(a_narrow_slowdown_is_measured_further)
{
    const change narrow = change_between(1.02, 1.1), clear = change_between(1.05, 1.07),
                 open = change_between(0.9, 1.1), same = change_between(0.99, 1.01);
    assert_true(narrow.verdict == CHANGE_SLOWER && narrow.needs_more_rounds);
    assert_true(clear.verdict == CHANGE_SLOWER && !clear.needs_more_rounds);
    assert_true(open.verdict == CHANGE_INCONCLUSIVE && open.needs_more_rounds);
    assert_true(same.verdict == CHANGE_SAME && !same.needs_more_rounds);
}

static size_t looks_at(change entry)
{
    size_t looks = 1;
    while (needs_another_look(&entry, looks))
        looks++;
    return looks;
}

TEST(only_what_is_known_to_be_slower_gets_the_last_looks)
{
    change small = change_between(1.01, 1.07);
    assert_true(small.verdict == CHANGE_INCONCLUSIVE && small.time.ratio.low > 1);
    assert_int_equal(looks_at(small), 6);
    assert_int_equal(looks_at(change_between(0.9, 1.1)), 4);
    assert_int_equal(looks_at(change_between(0.93, 0.99)), 4);
    assert_int_equal(looks_at(change_between(1.05, 1.07)), 1);
    assert_int_equal(looks_at(change_between(0.99, 1.01)), 1);
    small.is_accepted = true;
    assert_int_equal(looks_at(small), 1);
}

TEST(the_estimates_are_those_worked_by_hand)
{
    assert_true(median((double[]){9, 1, 5}, 3) == 5);
    assert_true(median((double[]){9, 1, 100, 5}, 4) == 7);
    assert_true(quantile((double[]){0, 10, 30}, 3, 0.75) == 20);
    const interval range = mean_and_range((double[]){4, 1, 10}, 3);
    assert_true(range.value == 5 && range.low == 1 && range.high == 10);
    assert_true(fabs(slope((double[]){0, 1, 2}, (double[]){1, 2, 7}, 3) - 3) < 1e-12);
    /* Winsorised, these are 2, 2, 3, 7, 7, whose squares about their mean add up to 26.8. */
    const interval trimmed = trimmed_mean((double[]){100, 3, -50, 7, 2}, 5, 0.05);
    const double margin = 4.3027 * sqrt(26.8 / (3 * 2));
    assert_true(trimmed.value == 4);
    assert_true(fabs(trimmed.high - 4 - margin) < 1e-3 && fabs(4 - trimmed.low - margin) < 1e-3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(critical_values_are_those_of_the_tables),
        cmocka_unit_test(intervals_cover_the_true_slope_95_times_in_100),
        cmocka_unit_test(a_slope_is_unsettled_whether_it_rises_or_falls),
        cmocka_unit_test(misses_are_charged_for),
        cmocka_unit_test(a_disturbed_trial_gives_counts_but_no_time),
        cmocka_unit_test(a_warm_time_is_not_compared_with_a_cold_one),
        cmocka_unit_test(a_time_verdict_needs_significance_and_an_effect),
        cmocka_unit_test(a_slow_instance_is_told_from_noise),
        cmocka_unit_test(a_narrow_slowdown_is_measured_further),
        cmocka_unit_test(only_what_is_known_to_be_slower_gets_the_last_looks),
        cmocka_unit_test(the_estimates_are_those_worked_by_hand)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
