/* Judging the ratios of times: all together, and then each instance's. */
#include "analysis/time_change.h"

#include <inttypes.h>

/* The repeats of one instance. */
typedef struct {
    pair_list timed;
    trimmed_sample logs; /* of the ratios */
    double lower_median; /* of those logarithms: more than half of the repeats reach it */
} instance_times;

static double log_ratio(trial_pair both)
{
    return log(both.new->total_s / both.base->total_s);
}

static bool is_disturbed(trial_pair both)
{
    return row_is_disturbed(both.base) || row_is_disturbed(both.new);
}

/* The caller frees `pairs`. */
static pair_list timed_pairs(pair_list all)
{
    pair_list timed = {allocate(all.count, sizeof(trial_pair)), 0};
    FOR_EACH (const trial_pair, both, all.pairs, all.count)
        if (!is_disturbed(*both) && isfinite(log_ratio(*both)))
            timed.pairs[timed.count++] = *both;
    return timed;
}

/* A warm time is shorter than a cold one of the same code. */
static bool have_one_timing(pair_list all)
{
    FOR_EACH (const trial_pair, both, all.pairs, all.count)
        if (both->base->timing != both->new->timing)
            return false;
    return true;
}

static double *log_ratios(pair_list timed)
{
    double *logs = allocate(timed.count, sizeof *logs);
    for (size_t i = 0; i < timed.count; i++)
        logs[i] = log_ratio(timed.pairs[i]);
    return logs;
}

static const char *moved_phase(pair_list timed, double direction)
{
    double shifts[TIMED_PHASES], *values = allocate(timed.count, sizeof *values);
    for (size_t phase = 0; phase < TIMED_PHASES; phase++) {
        size_t count = 0;
        FOR_EACH (const trial_pair, both, timed.pairs, timed.count) {
            values[count] = both->new->seconds[phase] - both->base->seconds[phase];
            count += isfinite(values[count]) != 0;
        }
        shifts[phase] = median(values, count);
    }
    free(values);
    return leading_phase(shifts, direction);
}

static time_change describe(pair_list timed, interval logs)
{
    time_change result = NOT_TIMED;
    double *values = allocate(timed.count, sizeof *values);
    for (size_t i = 0; i < timed.count; i++)
        values[i] = timed.pairs[i].base->total_s;
    result.base_seconds = median(values, timed.count);
    for (size_t i = 0; i < timed.count; i++)
        values[i] = timed.pairs[i].new->total_s;
    result.new_seconds = median(values, timed.count);
    free(values);
    result.ratio = (interval){exp(logs.value), exp(logs.low), exp(logs.high)};
    result.overall_ratio = result.ratio.value;
    return result;
}

static change_finding undecided(const char *detail)
{
    return (change_finding){CHANGE_INCONCLUSIVE, "time", "", detail};
}

static time_change judge_whole(pair_list timed, double least, double alpha)
{
    double *values = log_ratios(timed);
    const interval logs = trimmed_mean(values, timed.count, alpha);
    free(values);
    time_change result = describe(timed, logs);
    if (logs.low > 0 && logs.value >= least)
        result.finding = (change_finding){CHANGE_SLOWER, "time", moved_phase(timed, 1), ""};
    else if (logs.high < 0 && logs.value <= -least)
        result.finding = (change_finding){CHANGE_FASTER, "time", moved_phase(timed, -1), ""};
    else if (!(logs.low > -least && logs.high < least))
        result.finding = undecided(timed.count < 2 ? "too few trials" : "");
    return result;
}

/* Returns how many there are. `instances` has room for every pair. */
static size_t split_instances(instance_times *instances, pair_list rest)
{
    size_t count = 0;
    for (; rest.count > 0; count++) {
        const pair_list timed = take_instance(&rest);
        double *logs = log_ratios(timed);
        const trimmed_sample sample = trim_sample(logs, timed.count);
        instances[count] = (instance_times){timed, sample, logs[(timed.count - 1) / 2]};
        free(logs);
    }
    return count;
}

/* Two repeats say little of their own noise, so the other instances lend theirs. A noisier instance
 * keeps its own. */
static interval instance_interval(const instance_times *one, const instance_times *instances,
                                  size_t count, double alpha)
{
    if (one->logs.kept < 2)
        return (interval){one->logs.mean, NAN, NAN};
    double squares = 0, freedom = 0;
    FOR_EACH (const instance_times, other, instances, count) {
        squares += other->logs.squares;
        freedom += (double)other->logs.kept - 1;
    }
    const double kept = (double)one->logs.kept;
    const double variance = fmax(squares / freedom, one->logs.squares / (kept - 1));
    const double margin = student_critical_value(alpha, freedom) * sqrt(variance / kept);
    return (interval){one->logs.mean, one->logs.mean - margin, one->logs.mean + margin};
}

/* Trimming takes a slow instance for noise. But noise differs between repeats, and a slow instance
 * agrees between them. */
static void judge_instances(time_change *result, pair_list timed, double least, double alpha)
{
    instance_times *instances = allocate(timed.count, sizeof *instances);
    const size_t count = split_instances(instances, timed);
    const instance_times *slowest = NULL, *suspect = NULL;
    interval slowest_logs = {0};
    double mean = 0;
    size_t slow_count = 0;
    FOR_EACH (const instance_times, one, instances, count) {
        mean += one->logs.mean / (double)count;
        if (one->lower_median < least)
            continue;
        if (suspect == NULL || one->lower_median > suspect->lower_median)
            suspect = one;
        const interval logs = instance_interval(one, instances, count, alpha / (double)count);
        slow_count += logs.low > least;
        if (logs.low > least && logs.value > slowest_logs.value) {
            slowest = one;
            slowest_logs = logs;
        }
    }
    if (slowest != NULL) {
        *result = describe(slowest->timed, slowest_logs);
        result->overall_ratio = exp(mean);
        result->finding = (change_finding){
            CHANGE_SLOWER, "time", moved_phase(slowest->timed, 1),
            intern_format("the times are of instance %" PRIu64 "; %zu of %zu instances %s slower",
                          slowest->timed.pairs->new->instance, slow_count, count,
                          slow_count == 1 ? "is" : "are")};
    } else if (suspect != NULL && count > 1) {
        result->finding = undecided(
            intern_format("instance %" PRIu64 " may be slower (%+.0f%%); more repeats "
                          "would tell",
                          suspect->timed.pairs->new->instance, 100 * expm1(suspect->logs.mean)));
    }
    free(instances);
}

/* Why some instance has no ratio of times at all, or NULL. */
static const char *untimed_instance(pair_list rest)
{
    while (rest.count > 0) {
        const pair_list repeats = take_instance(&rest), timed = timed_pairs(repeats);
        free(timed.pairs);
        if (timed.count == 0)
            return intern_format("instance %" PRIu64 " %s", repeats.pairs->new->instance,
                                 is_disturbed(*repeats.pairs) ? "was disturbed in every repeat"
                                                              : "has no time");
    }
    return NULL;
}

time_change judge_times(pair_list all, double least_effect, double alpha)
{
    time_change result = NOT_TIMED;
    if (!have_one_timing(all)) {
        result.finding = undecided("one was timed cold and the other warm");
        return result;
    }
    const double least = log1p(least_effect);
    const pair_list timed = timed_pairs(all);
    /* The intervals are two-sided, so each of these two tests spends half of alpha on "slower". */
    result = judge_whole(timed, least, alpha);
    if (result.finding.verdict != CHANGE_SLOWER)
        judge_instances(&result, timed, least, alpha);
    const char *gap = untimed_instance(all);
    if (result.finding.verdict != CHANGE_SLOWER && gap != NULL)
        result.finding = undecided(gap);
    free(timed.pairs);
    return result;
}
