/* An entrant's row, from given clocks and from what it reports. */
#include "config/json_text.h"
#include "entrants/attempt.h"
#include "run/stats.h"
#include "support/testing.h"

typedef struct {
    double wall_s, cpu_s, waiting_s, probe_s, serving_cpu_s;
    size_t threads;
    const char *stats;
    trial_status status;
} clocks;

/* `*row` has the reason if it is refused. */
static bool record(result_row *row, clocks given)
{
    slpi_error error;
    const entrant_spec entrant = {.threads = given.threads, .asks_probes = given.probe_s > 0};
    entrant_attempt attempt = {
        .entrant = &entrant,
        .threads = given.threads,
        .probes = slpi_stats_create(),
        .serving_cpu_s = given.serving_cpu_s,
        .channel = {.has_report = true,
                    .report = {.wall_s = given.wall_s,
                               .cpu_s = given.cpu_s,
                               .waiting_s = given.waiting_s,
                               .peak_kb = 77}},
        .stats = given.stats == NULL ? NULL
                                     : parse_json(given.stats, strlen(given.stats), NULL, &error)};
    attempt.probes->nanoseconds[SLPI_PHASE_PROBE] = (uint64_t)(given.probe_s * 1e9);
    *row = empty_row();
    row->status = given.status;
    reported_columns reported;
    const bool is_taken = attempt_record(row, &reported, &attempt, &error);
    row->reason = is_taken ? "" : intern(error.message);
    row->self_reported = intern(reported.names);
    slpi_stats_destroy(attempt.probes);
    json_decref(attempt.stats);
    return is_taken;
}

TEST(probes_are_taken_from_its_time_unless_it_worked_meanwhile)
{
    result_row row;
    assert_true(record(
        &row, (clocks){.wall_s = 8, .cpu_s = 6, .probe_s = 3, .serving_cpu_s = 2, .threads = 2}));
    assert_true(row.total_s == 8 && row.recover_s == 5 && row.cpu_s == 8 && row.peak_rss_kb == 77);
    assert_true(row.seconds[SLPI_PHASE_PROBE] == 3 && row.seconds[SLPI_PHASE_OTHER] == 5);
    assert_true(record(
        &row, (clocks){.wall_s = 8, .cpu_s = 14, .probe_s = 3, .serving_cpu_s = 4, .threads = 2}));
    assert_true(row.total_s == 10 && row.recover_s == 7 && row.cpu_s == 17);
    assert_true(
        record(&row, (clocks){.wall_s = 8, .cpu_s = 20, .threads = 1, .status = STATUS_WRONG}));
    assert_true(row.failed_s == 8 && isnan(row.total_s));
}

TEST(it_is_disturbed_only_if_it_was_both_idle_and_kept_waiting)
{
    static const struct {
        clocks given;
        bool is_disturbed;
    } cases[] = {
        {{.wall_s = 8, .cpu_s = 5, .waiting_s = 2.1, .threads = 1}, true},
        {{.wall_s = 8, .cpu_s = 5, .waiting_s = 1.9, .threads = 1}, false},
        {{.wall_s = 8, .cpu_s = 5.4, .waiting_s = 2.6, .threads = 1}, false},
        {{.wall_s = 8, .cpu_s = 10, .waiting_s = 3, .threads = 2}, true},
        {{.wall_s = 0.004, .cpu_s = 0.001, .waiting_s = 0.003, .threads = 1}, false},
        {{.wall_s = 8, .cpu_s = 3, .probe_s = 4, .serving_cpu_s = 1.9, .threads = 1}, true},
        {{.wall_s = 8, .cpu_s = 3, .probe_s = 4, .serving_cpu_s = 2.1, .threads = 1}, false},
        {{.wall_s = 8, .cpu_s = 3, .waiting_s = 2, .probe_s = 4, .serving_cpu_s = 3, .threads = 1},
         false}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        result_row row;
        assert_true(record(&row, cases[i].given));
        assert_int_equal(row_is_disturbed(&row), cases[i].is_disturbed);
    }
}

TEST(its_report_fills_only_what_was_not_measured)
{
    static const char stats[] = "{\"total_s\": 5, \"probe_s\": 1, \"phase_solve_s\": 2, "
                                "\"rounds\": 3, \"rejected\": 4, \"probes\": 9, "
                                "\"probe_modulus_sum\": 10, \"probe_cost\": 11, \"lift_cost\": 6, "
                                "\"phase_update_s\": null}";
    result_row row;
    assert_true(record(&row, (clocks){.wall_s = 8, .threads = 1, .stats = stats}));
    assert_true(row.total_s == 8 && row.own_s == 5 && row.recover_s == 7 &&
                row.seconds[SLPI_PHASE_OTHER] == 5);
    assert_true(row.counters[SLPI_COUNT_PROBES] == 9 && row.probe_cost == 11);
    assert_string_equal(row.self_reported, "rounds rejected probes probe_modulus_sum probe_cost "
                                           "lift_cost own_s probe_s phase_solve_s recover_s");
    assert_true(record(&row, (clocks){.wall_s = 8, .probe_s = 3, .threads = 1, .stats = stats}));
    assert_true(row.recover_s == 5 && row.seconds[SLPI_PHASE_OTHER] == 3 &&
                row.counters[SLPI_COUNT_PROBES] == 0 &&
                row.counters[SLPI_COUNT_PROBE_MODULUS_SUM] == 0);
    assert_string_equal(row.self_reported, "rounds rejected lift_cost own_s phase_solve_s");
    assert_true(record(&row, (clocks){.wall_s = 2.995, .threads = 1, .stats = stats}));
    assert_true(row.seconds[SLPI_PHASE_OTHER] == 0);
    assert_false(record(&row, (clocks){.wall_s = 2.5, .threads = 1, .stats = stats}));
    assert_string_equal(row.reason, "its {stats} has phases of 3 s in all, in a run of 2.5 s");
    assert_false(record(&row, (clocks){.wall_s = 1, .threads = 1, .stats = "{\"rounds\": -1}"}));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(probes_are_taken_from_its_time_unless_it_worked_meanwhile),
        cmocka_unit_test(it_is_disturbed_only_if_it_was_both_idle_and_kept_waiting),
        cmocka_unit_test(its_report_fills_only_what_was_not_measured)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
