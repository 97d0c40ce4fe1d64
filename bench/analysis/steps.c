/* Finding the breaks, steps and drifts in one benchmark's entries. */
#include "analysis/steps.h"

#include "analysis/levels.h"
#include "analysis/pairs.h"

/* Half of the 10% that is to be found, so that an estimate which falls short still shows. */
#define LEAST_STEP 0.05

/* The levels around a step come from this many entries at most; those at a drift's ends, of
 * fewer. */
#define STEP_WINDOW 30
#define DRIFT_WINDOW 3

/* Why the times of two entries cannot be compared, or NULL. */
static const char *break_between(const history_entry *before, const history_entry *after)
{
    if (before->status != after->status && entry_is_ok(after))
        return "works again";
    if (before->status != after->status)
        return intern_format("%s: %s", entry_is_ok(before) ? "starts to fail" : "still fails",
                             after->status);
    if (!entry_is_ok(after))
        return NULL;
    if (before->workload != after->workload)
        return "other workload";
    if (before->machine != after->machine)
        return "other machine";
    /* Older entries have only a median, which is not to be compared with a least time. */
    const bool mixes_times =
        before->total_s > 0 && after->total_s > 0 && (before->least_s > 0) != (after->least_s > 0);
    return before->timing != after->timing || mixes_times ? "other timing" : NULL;
}

/* An absent count is NAN, which differs from nothing. */
static bool count_differs(double before, double after)
{
    return fabs(after - before) > 0;
}

static const char *find_break(const history_entry *before, const history_entry *after)
{
    const bool counts_differ = before->workload == after->workload &&
                               (count_differs(before->probes, after->probes) ||
                                count_differs(before->probe_modulus_sum, after->probe_modulus_sum));
    const char *text = counts_differ ? "counters changed" : break_between(before, after);
    return text == NULL && entry_is_ok(after) && !(after->total_s > 0) ? "not timed" : text;
}

/* The entries whose times can be compared with each other. */
typedef struct {
    const history_entry **entries;
    history_mark **marks;
    double *logs;
    size_t count;
} timed_series;

typedef struct {
    size_t start, end;
} span;

/* Of a phase, or with TIMED_PHASES of the whole. A low value, since noise makes runs slower. */
static double level(const timed_series *timed, span part, size_t phase)
{
    double values[STEP_WINDOW];
    assert(part.end - part.start <= STEP_WINDOW);
    size_t taken = 0;
    for (size_t i = part.start; i < part.end; i++) {
        values[taken] = tracked_seconds(timed->entries[i], phase);
        taken += !isnan(values[taken]);
    }
    return lower_quartile(values, taken);
}

static span first_of(span whole, size_t most)
{
    return (span){whole.start, FLINT_MIN(whole.end, whole.start + most)};
}

static span last_of(span whole, size_t most)
{
    return (span){whole.end - FLINT_MIN(whole.end - whole.start, most), whole.end};
}

/* It names the phase that went furthest in the direction of `change`. */
static const char *change_text(const timed_series *timed, span before, span after, double change)
{
    double shifts[TIMED_PHASES];
    for (size_t phase = 0; phase < TIMED_PHASES; phase++)
        shifts[phase] = level(timed, after, phase) - level(timed, before, phase);
    return intern_format("%+.0f%% in %s", 100 * expm1(change), leading_phase(shifts, change));
}

static void add_mark(history_mark *mark, history_mark added)
{
    if (mark->text != NULL)
        added.text = intern_format("%s; %s", added.text, mark->text);
    *mark = added;
}

static void mark_drift(const timed_series *timed, span whole)
{
    const double drift = find_drift(timed->logs + whole.start, whole.end - whole.start);
    if (drift == 0)
        return;
    const history_entry *first = timed->entries[whole.start];
    const char *text =
        change_text(timed, first_of(whole, DRIFT_WINDOW), last_of(whole, DRIFT_WINDOW), drift);
    add_mark(timed->marks[whole.end - 1],
             (history_mark){intern_format("drift of %s, since %s", text, commit_label(first)),
                            drift, first, timed->entries[whole.end - 1]});
}

/* Of a stretch that drifts, only the end that is next to the step says where that starts or ends.
 */
static size_t window_of(const timed_series *timed, span whole)
{
    return find_drift(timed->logs + whole.start, whole.end - whole.start) != 0 ? DRIFT_WINDOW
                                                                               : STEP_WINDOW;
}

/* `stretch` has one on each side. Returns whether its step is large enough. */
static bool mark_step(const timed_series *timed, const level_stretch *stretch)
{
    const span old = {stretch[-1].start, stretch->start}, new = {stretch->start, stretch[1].start};
    const span before = last_of(old, window_of(timed, old)),
               after = first_of(new, window_of(timed, new));
    const double change =
        log(level(timed, after, TIMED_PHASES) / level(timed, before, TIMED_PHASES));
    if (fabs(change) < log1p(LEAST_STEP))
        return false;
    add_mark(timed->marks[stretch->start],
             (history_mark){change_text(timed, before, after, change), change,
                            timed->entries[stretch->earliest - 1],
                            timed->entries[stretch->latest]});
    return true;
}

static double typical_noise(const timed_series *timed)
{
    double *values = allocate(timed->count, sizeof *values);
    for (size_t i = 0; i < timed->count; i++)
        values[i] = fmax(0, timed->entries[i]->noise);
    const double noise = median(values, timed->count);
    free(values);
    return noise;
}

static void mark_times(const timed_series *timed)
{
    level_stretch *stretches = allocate(timed->count + 1, sizeof *stretches);
    const size_t count = find_stretches(stretches, timed->logs, timed->count, typical_noise(timed));
    /* Steps that are too small to list may still add up to a drift. */
    for (size_t i = 1, since = 0; i <= count; i++) {
        if (i < count && !mark_step(timed, &stretches[i]))
            continue;
        mark_drift(timed, (span){since, stretches[i].start});
        since = stretches[i].start;
    }
    free(stretches);
}

void find_steps(history_mark *marks, const history_entry *const *series, size_t count)
{
    for (size_t at = 0; at < count; at++) {
        const history_entry *entry = series[at], *before = series[at > 0 ? at - 1 : 0];
        const char *text = at > 0 || entry_is_ok(entry) ? find_break(before, entry)
                                                        : intern_format("fails: %s", entry->status);
        marks[at] = (history_mark){.text = text, .after = before, .until = entry};
    }
    /* Each machine, workload and timing has a series of its own, across whatever comes between. */
    timed_series timed = {allocate(count, sizeof(const history_entry *)),
                          allocate(count, sizeof(history_mark *)), allocate(count, sizeof(double)),
                          0};
    bool *is_taken = allocate(count, sizeof *is_taken);
    for (size_t first = 0; first < count; first++) {
        if (is_taken[first] || !(series[first]->total_s > 0))
            continue;
        timed.count = 0;
        for (size_t at = first; at < count; at++) {
            if (is_taken[at] || !entry_is_ok(series[at]) || !(series[at]->total_s > 0) ||
                break_between(series[first], series[at]) != NULL)
                continue;
            is_taken[at] = true;
            timed.entries[timed.count] = series[at];
            timed.marks[timed.count] = &marks[at];
            timed.logs[timed.count++] = log(tracked_seconds(series[at], TIMED_PHASES));
        }
        if (timed.count > 0)
            mark_times(&timed);
    }
    free(is_taken);
    free(timed.entries);
    free(timed.marks);
    free(timed.logs);
}

trend_list find_trends(const history *past)
{
    index_map places = {0};
    size_t *owners = allocate(past->count, sizeof *owners),
           *counts = allocate(past->count, sizeof *counts);
    for (size_t i = 0; i < past->count; i++) {
        owners[i] = index_map_add(&places, hash_text(0, past->entries[i].benchmark), places.count);
        counts[owners[i]]++;
    }
    const trend_list trends = {allocate(places.count, sizeof(benchmark_trend)), places.count};
    for (size_t i = 0; i < trends.count; i++)
        trends.items[i] = (benchmark_trend){allocate(counts[i], sizeof(const history_entry *)),
                                            allocate(counts[i], sizeof(history_mark)), 0};
    for (size_t i = 0; i < past->count; i++)
        trends.items[owners[i]].entries[trends.items[owners[i]].count++] = &past->entries[i];
    FOR_EACH (const benchmark_trend, trend, trends.items, trends.count)
        find_steps(trend->marks, trend->entries, trend->count);
    index_map_clear(&places);
    free(owners);
    free(counts);
    return trends;
}

void trend_list_clear(trend_list *trends)
{
    FOR_EACH (const benchmark_trend, trend, trends->items, trends->count) {
        free(trend->entries);
        free(trend->marks);
    }
    free(trends->items);
    *trends = (trend_list){0};
}
