/* Finding the breaks, steps and drifts in one benchmark's entries. */
#include "analysis/steps.h"

#include "analysis/pairs.h"

/* A step is at least this large, stands clear of the noise, and lasts. */
#define LEAST_STEP 0.10
#define NOISE_MULTIPLE 4
#define LASTING 3

/* A drift is as large as a step, and Mann and Kendall's test finds a trend at the 1% level, which
 * takes at least 6 entries. */
#define TREND_SCORE 2.576

static bool is_ok(const history_entry *entry)
{
    return strcmp(entry->status, "ok") == 0;
}

/* Why the times of two entries cannot be compared, or NULL. */
static const char *break_between(const history_entry *before, const history_entry *after)
{
    if (before->status != after->status && is_ok(after))
        return "works again";
    if (before->status != after->status)
        return intern_format("%s: %s", is_ok(before) ? "starts to fail" : "still fails",
                             after->status);
    if (!is_ok(after))
        return NULL;
    if (before->workload != after->workload)
        return "other workload";
    if (before->machine != after->machine)
        return "other machine";
    return before->timing != after->timing ? "other timing" : NULL;
}

/* The median of a phase, or with TIMED_PHASES of the total, over up to LASTING entries from `at` in
 * one direction. */
static double level(const history_entry *const *series, size_t count, size_t at, bool forward,
                    size_t phase)
{
    double values[LASTING];
    size_t taken = 0;
    for (size_t i = at; taken < LASTING && i < count; i = forward ? i + 1 : i - 1)
        values[taken++] = phase < TIMED_PHASES ? series[i]->seconds[phase] : series[i]->total_s;
    return median(values, taken);
}

/* Of the shifts in each phase, the furthest in the direction of `change`. */
static const char *change_text(double change, const double *shifts)
{
    return intern_format("%+.0f%% in %s", 100 * expm1(change), leading_phase(shifts, change));
}

static bool count_differs(double before, double after)
{
    return fabs(after - before) > 0;
}

static const char *find_break(const history_entry *before, const history_entry *after)
{
    const bool counts_differ = before->workload == after->workload &&
                               (count_differs(before->probes, after->probes) ||
                                count_differs(before->probe_modulus_sum, after->probe_modulus_sum));
    return counts_differ ? "counters changed" : break_between(before, after);
}

/* Among entries with no break between them, which all have a time. */
static const char *find_step(const history_entry *const *series, size_t count, size_t at)
{
    const history_entry *before = series[at - 1], *after = series[at];
    const double jump = log(after->total_s / before->total_s);
    const double shift = log(level(series, count, at, true, TIMED_PHASES) /
                             level(series, count, at - 1, false, TIMED_PHASES));
    const double least =
        fmax(log1p(LEAST_STEP), NOISE_MULTIPLE * fmax(before->noise, after->noise));
    if (!(fabs(jump) >= least && fabs(shift) >= least && jump * shift > 0))
        return NULL;
    double shifts[TIMED_PHASES];
    for (size_t phase = 0; phase < TIMED_PHASES; phase++)
        shifts[phase] = after->seconds[phase] - before->seconds[phase];
    return change_text(jump, shifts);
}

/* Over entries with no step between them. Its size is that of Theil and Sen's line. */
static const char *find_drift(const history_entry *const *series, size_t count)
{
    double *slopes = allocate(count * count / 2 + 1, sizeof *slopes), rises = 0;
    size_t pairs = 0;
    for (size_t j = 1; j < count; j++) {
        for (size_t i = 0; i < j; i++) {
            slopes[pairs] = log(series[j]->total_s / series[i]->total_s) / (double)(j - i);
            rises += (slopes[pairs] > 0) - (slopes[pairs] < 0);
            pairs += isfinite(slopes[pairs]) != 0;
        }
    }
    const double n = (double)count, drift = median(slopes, pairs) * (n - 1);
    free(slopes);
    if (!(fabs(drift) >= log1p(LEAST_STEP) &&
          fabs(rises) - 1 >= TREND_SCORE * sqrt(n * (n - 1) * (2 * n + 5) / 18)))
        return NULL;
    double shifts[TIMED_PHASES];
    for (size_t phase = 0; phase < TIMED_PHASES; phase++)
        shifts[phase] =
            level(series, count, count - 1, false, phase) - level(series, count, 0, true, phase);
    return intern_format("drift of %s, since %.8s", change_text(drift, shifts), series[0]->commit);
}

/* Marks the steps and drifts of entries with no break between them. One with no time is passed
 * over, so that it neither makes a step nor hides one. */
static void mark_times(const char **marks, const history_entry *const *series, size_t count)
{
    const history_entry **timed = allocate(count, sizeof(const history_entry *));
    size_t *places = allocate(count, sizeof *places), timed_count = 0;
    for (size_t i = 0; i < count; i++) {
        if (series[i]->total_s > 0) {
            places[timed_count] = i;
            timed[timed_count++] = series[i];
        } else if (is_ok(series[i]) && marks[i] == NULL) {
            marks[i] = "not timed";
        }
    }
    for (size_t start = 0, end = 1; start < timed_count; end++) {
        const char *step = end < timed_count ? find_step(timed, timed_count, end) : NULL;
        if (end < timed_count && step == NULL)
            continue;
        if (step != NULL)
            marks[places[end]] = step;
        if (end - start > 1)
            marks[places[end - 1]] = find_drift(timed + start, end - start);
        start = end;
    }
    free(timed);
    free(places);
}

void find_steps(const char **marks, const history_entry *const *series, size_t count)
{
    for (size_t at = 0; at < count; at++)
        marks[at] = at > 0           ? find_break(series[at - 1], series[at])
                    : is_ok(*series) ? NULL
                                     : intern_format("fails: %s", series[0]->status);
    for (size_t start = 0, end = 1; start < count; end++) {
        if (end < count && marks[end] == NULL)
            continue;
        mark_times(marks + start, series + start, end - start);
        start = end;
    }
}
