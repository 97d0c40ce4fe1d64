/* The runner's rules, on given figures in place of a clock. */
#include "entrants/demand.h"
#include "runner/estimate.h"
#include "runner/timing.h"
#include "support/numbers.h"
#include "support/process.h"
#include "support/testing.h"

TEST(a_run_is_warmed_or_marked_by_its_clocks)
{
    assert_true(needs_warming(&(run_times){.cpu_s = 0.04}));
    assert_true(needs_warming(&(run_times){.cpu_s = 2, .kernel_s = 0.07}));
    assert_false(needs_warming(&(run_times){.cpu_s = 2, .kernel_s = 0.05}));
    assert_true(was_disturbed(&(run_times){.total_s = 3.1, .cpu_s = 2}));
    assert_false(was_disturbed(&(run_times){.total_s = 2.9, .cpu_s = 2}));
    assert_false(was_disturbed(&(run_times){.total_s = 1e-4, .cpu_s = 1e-5}));
}

TEST(time_lost_to_others_is_told_from_work)
{
    assert_true(seconds_suspended(0.75, 0.25, 0.5) == 0);
    assert_true(seconds_suspended(3, 0.25, 0.5) == 2.75);
    /* Two threads wanted 4 s each, and got 6 s in all. */
    const processor_demand demand = {.threads = 2, .wanting_s = 4, .processor_s = 8};
    assert_true(demand_unmet_s(&demand, 6) == 1);
    assert_true(demand_unmet_s(&demand, 9) == 0);
    assert_true(demand_unmet_s(&(processor_demand){.threads = 1}, 0) == 0);
}

static slpi_registry *registry;

static experiment_list two_sweeps(void)
{
    static const char text[] =
        "[{\"name\": \"a\", \"algorithms\": [\"uipoly\", \"peel\"], \"sweep\": {\"T\": [80, 20, "
        "40], \"n\": [2, 1], \"log2_D\": [30, 10]}, \"instances\": 3, \"repeats\": 2},"
        " {\"name\": \"b\", \"algorithms\": [\"peel\"], \"family\": \"determinant\", \"sweep\": "
        "{\"order\": [4, 3], \"matrix\": [\"generic\", \"toeplitz\"]}, \"instances\": 1}]";
    slpi_error error;
    registry = slpi_registry_create();
    json_t *config = parse_json(text, strlen(text), NULL, &error);
    experiment_list list = {0};
    assert_true(read_experiments(
        &list, config,
        &(config_context){.registry = registry, .folder = ".", .default_name = "test"}, &error));
    json_decref(config);
    return list;
}

static void clear_sweeps(experiment_list *list)
{
    experiment_list_clear(list);
    slpi_registry_destroy(registry);
}

TEST(the_first_pass_goes_from_small_points_to_large)
{
    experiment_list list = two_sweeps();
    trial_list due = list_trials(&list, (shard){1, 1});
    size_t ordered_pairs = 0;
    FOR_EACH (const trial_id, a, due.trials, due.count) {
        const experiment_spec *source = &list.items[a->experiment];
        FOR_EACH (const trial_id, b, due.trials, due.count) {
            if (a->experiment == b->experiment &&
                a->instance + a->repeat + b->instance + b->repeat == 0 &&
                point_is_larger(&source->points[a->point], &source->points[b->point],
                                source->family)) {
                assert_true(a > b);
                ordered_pairs++;
            }
        }
    }
    /* A grid of 3 by 2 by 2 has 6 * 3 * 3 - 12 such pairs of points, each with 4 pairs of variants.
     */
    assert_int_equal(ordered_pairs, 42 * 4 + 2);
    trial_list_clear(&due);
    clear_sweeps(&list);
}

TEST(shards_differ_by_less_than_one_instance)
{
    experiment_list list = two_sweeps();
    for (uint64_t count = 2; count < 9; count++) {
        double least = HUGE_VAL, most = 0, dearest = 0;
        size_t trials = 0;
        for (uint64_t index = 1; index <= count; index++) {
            trial_list due = list_trials(&list, (shard){index, count});
            double cost = 0;
            FOR_EACH (const trial_id, id, due.trials, due.count) {
                cost += expected_cost(&list, *id);
                dearest = fmax(dearest, 4 * expected_cost(&list, *id));
            }
            least = fmin(least, cost);
            most = fmax(most, cost);
            trials += due.count;
            trial_list_clear(&due);
        }
        assert_int_equal(trials, list.trials);
        assert_true(most - least < dearest);
    }
    clear_sweeps(&list);
}

/* The first trial is made to have taken a day, beside which the test's own time is nothing. */
TEST(the_time_left_is_scaled_by_the_trials_so_far)
{
    experiment_list list = two_sweeps();
    const trial_id done = {.point = 0}, skipped = {.point = 1}, left = {.point = 5},
                   other = {.experiment = 1};
    time_estimate estimate = estimate_start(&list);
    estimate_expect(&estimate, done);
    estimate_expect(&estimate, skipped);
    estimate_expect(&estimate, left);
    estimate_expect(&estimate, other);
    estimate_expect(&estimate, other);
    assert_false(isfinite(estimate_seconds_left(&estimate)));
    estimate.latest -= 86400;
    estimate_finish(&estimate, done, true);
    estimate_finish(&estimate, skipped, false);
    const double days =
        (2 * rough_seconds(&list, other) + rough_seconds(&list, left)) / rough_seconds(&list, done);
    assert_true(fabs(estimate_seconds_left(&estimate) / 86400 - days) < 0.001 * days);
    /* A second trial of the other takes what the first did, whatever its rough time. */
    estimate_finish(&estimate, left, false);
    estimate.latest = seconds_now() - 3 * 86400;
    estimate_finish(&estimate, other, true);
    assert_true(fabs(estimate_seconds_left(&estimate) / 86400 - 3) < 0.001);
    estimate_clear(&estimate);
    clear_sweeps(&list);
}

/* The trial that is done has the weight of its time, and the model a quarter of all rough times. */
TEST(a_trial_and_the_model_are_weighed_against_each_other)
{
    experiment_list list = two_sweeps();
    const trial_id first = {.point = 0}, other = {.experiment = 1};
    time_estimate estimate = estimate_start(&list);
    estimate_expect(&estimate, first);
    estimate_expect(&estimate, other);
    const double done = rough_seconds(&list, first), left = rough_seconds(&list, other);
    const double started = estimate.latest = seconds_now() - 2 * done;
    estimate_finish(&estimate, first, true);
    const double spent = estimate.latest - started, model = (done + left) / 4;
    const double scale = fmax(exp(spent * log(spent / done) / (spent + model)), spent / done / 3);
    assert_true(fabs(estimate_seconds_left(&estimate) / (scale * left) - 1) < 1e-6);
    estimate_clear(&estimate);
    clear_sweeps(&list);
}

/* A million rough times outweigh one trial, but not by more than a factor of 3. */
TEST(an_early_trial_moves_the_estimate_only_if_it_is_far_off)
{
    experiment_list list = two_sweeps();
    const trial_id first = {.point = 0}, other = {.experiment = 1};
    time_estimate estimate = estimate_start(&list);
    estimate_expect(&estimate, first);
    for (size_t i = 0; i < 1000000; i++)
        estimate_expect(&estimate, other);
    const double rough = 1e6 * rough_seconds(&list, other), started = seconds_now();
    estimate.latest = started - 3000 * rough_seconds(&list, first);
    estimate_finish(&estimate, first, true);
    const double ratio = 3000 + (estimate.latest - started) / rough_seconds(&list, first);
    assert_true(fabs(estimate_seconds_left(&estimate) / rough / (ratio / 3) - 1) < 1e-6);
    estimate_clear(&estimate);
    clear_sweeps(&list);
}

TEST(a_duration_has_the_unit_that_suits_it)
{
    static const struct {
        double seconds;
        const char *text;
    } cases[] = {{2.5e-5, "25 µs"}, {0.9996e-3, "1 ms"}, {0.1234, "123 ms"},
                 {0.9996, "1 s"},   {119, "119 s"},      {120, "2 min"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_string_equal(duration_text(cases[i].seconds), cases[i].text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_trial_and_the_model_are_weighed_against_each_other),

        cmocka_unit_test(a_run_is_warmed_or_marked_by_its_clocks),
        cmocka_unit_test(time_lost_to_others_is_told_from_work),
        cmocka_unit_test(the_first_pass_goes_from_small_points_to_large),
        cmocka_unit_test(shards_differ_by_less_than_one_instance),
        cmocka_unit_test(the_time_left_is_scaled_by_the_trials_so_far),
        cmocka_unit_test(an_early_trial_moves_the_estimate_only_if_it_is_far_off),
        cmocka_unit_test(a_duration_has_the_unit_that_suits_it)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
