/* Steps in simulated histories, whose true steps are known. */
#include "analysis/levels.h"
#include "analysis/steps.h"
#include "support/testing.h"

#define LONGEST 1000

static history_entry entries[LONGEST];
static history_mark marks[LONGEST];

static double uniform(slpi_random *random)
{
    return (double)slpi_random_below(1 << 20, random) / (1 << 20);
}

/* About 2% of even noise, and one run in eight on a shared core. */
static double noisy(double seconds, slpi_random *random)
{
    const double even = 0.04 * (uniform(random) + uniform(random) + uniform(random) - 1.5);
    return seconds * exp(even) *
           (slpi_random_below(8, random) == 0 ? 1.2 + uniform(random) / 2 : 1);
}

static void set_entry(size_t at, double seconds)
{
    entries[at] = (history_entry){
        .commit = intern_format("c%zu", at), .status = intern("ok"), .total_s = seconds};
    entries[at].seconds[SLPI_PHASE_SOLVE] = seconds;
}

/* Returns how many changes of time it marks. */
static size_t mark(size_t count)
{
    static const history_entry *series[LONGEST];
    for (size_t at = 0; at < count; at++)
        series[at] = &entries[at];
    find_steps(marks, series, count);
    size_t found = 0;
    for (size_t at = 0; at < count; at++)
        found += marks[at].change != 0;
    return found;
}

TEST(noise_alone_makes_hardly_any_step)
{
    slpi_random random;
    slpi_random_init(&random, 1);
    size_t found = 0;
    for (size_t round = 0; round < 10; round++) {
        for (size_t at = 0; at < LONGEST; at++)
            set_entry(at, noisy(3, &random));
        found += mark(LONGEST);
    }
    assert_in_range(found, 0, 2);
}

TEST(a_step_of_a_tenth_is_placed_and_lies_in_its_range)
{
    slpi_random random;
    slpi_random_init(&random, 2);
    size_t placed = 0, held = 0, sized = 0, widths = 0;
    for (size_t round = 0; round < 200; round++) {
        const size_t place = 20 + round % 60;
        const double factor = round % 2 == 0 ? 1.1 : 1 / 1.1;
        for (size_t at = 0; at < 100; at++)
            set_entry(at, noisy(at < place ? 3 : 3 * factor, &random));
        mark(100);
        for (size_t at = 0; at < 100; at++) {
            if (marks[at].text == NULL)
                continue;
            placed += at + 1 >= place && at <= place + 1;
            held += marks[at].after < &entries[place] && &entries[place] <= marks[at].until;
            sized += fabs(marks[at].change - log(factor)) < 0.025;
            widths += (size_t)(marks[at].until - marks[at].after);
        }
    }
    assert_in_range(placed, 180, 200);
    assert_in_range(held, 194, 200);
    assert_in_range(sized, 190, 200);
    assert_in_range(widths, 200, 800);
}

TEST(a_run_that_fits_either_level_widens_the_range)
{
    double logs[41];
    for (size_t at = 0; at < COUNT_OF(logs); at++)
        logs[at] = at < 20 ? 0 : at == 20 ? 0.5 : 0.2;
    level_stretch stretches[COUNT_OF(logs) + 1];
    assert_int_equal(find_stretches(stretches, logs, COUNT_OF(logs), 0), 2);
    assert_int_equal(stretches[1].earliest, 20);
    assert_int_equal(stretches[1].latest, 21);
    assert_int_equal(stretches[2].start, COUNT_OF(logs));
}

TEST(a_long_drift_is_no_staircase_and_hides_no_step)
{
    for (size_t at = 0; at < LONGEST; at++)
        set_entry(at, at < 500 ? pow(1.5, (double)at / 499) : 6);
    assert_int_equal(mark(LONGEST), 2);
    assert_string_equal(marks[499].text, "drift of +50% in solve, since c0");
    assert_true(fabs(marks[500].change - log(4)) < 0.005);
    assert_ptr_equal(marks[499].after, &entries[0]);
    assert_ptr_equal(marks[499].until, &entries[499]);
}

TEST(no_other_change_hides_a_step)
{
    for (size_t at = 0; at < 20; at++) {
        set_entry(at, (at < 10 ? 1 : 3) * (at % 2 == 0 ? 1 : 5));
        entries[at].machine = intern(at % 2 == 0 ? "fast" : "slow");
    }
    assert_int_equal(mark(20), 2);
    assert_string_equal(marks[10].text, "+200% in solve; other machine");
    assert_ptr_equal(marks[11].after, &entries[9]);
    for (size_t at = 0; at < 20; at++) {
        set_entry(at, at < 10 ? 1 : 3);
        entries[at].probes = entries[at].total_s;
    }
    assert_int_equal(mark(20), 1);
    assert_string_equal(marks[10].text, "+200% in solve; counters changed");
    entries[10] = (history_entry){.status = intern("crash"), .total_s = NAN, .probes = NAN};
    assert_int_equal(mark(20), 1);
    assert_string_equal(marks[11].text, "+200% in solve; works again");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(noise_alone_makes_hardly_any_step),
        cmocka_unit_test(a_step_of_a_tenth_is_placed_and_lies_in_its_range),
        cmocka_unit_test(a_run_that_fits_either_level_widens_the_range),
        cmocka_unit_test(a_long_drift_is_no_staircase_and_hides_no_step),
        cmocka_unit_test(no_other_change_hides_a_step),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
