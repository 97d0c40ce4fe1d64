#include "analysis/comparison.h"

#include "support/index_map.h"

/* Counts repeat exactly, but a change elsewhere in the heap moves them by a few tenths of a
 * percent. */
#define LEAST_INSTRUCTION_EFFECT 0.005

typedef struct {
    const result_row *base, *new;
} pair;

typedef struct {
    pair *pairs;
    size_t count;
} pairing;

/* What one signal says. */
typedef struct {
    change_verdict verdict;
    const char *signal, *phase, *detail;
} finding;

static const finding nothing = {CHANGE_SAME, "", "", ""};
static const finding other_timing = {CHANGE_INCONCLUSIVE, "time", "",
                                     "one was timed cold and the other warm"};

const char *change_verdict_name(change_verdict verdict)
{
    static const char *const names[CHANGE_VERDICTS] = {"broken",  "slower", "different workload",
                                                       "missing", "faster", "inconclusive",
                                                       "new",     "same"};
    return names[verdict];
}

static pairing pair_trials(const benchmark *base, const benchmark *new)
{
    pairing result = {allocate(base->count, sizeof(pair)), 0};
    for (size_t i = 0, j = 0; i < base->count && j < new->count;) {
        const result_row *a = base->rows[i], *b = new->rows[j];
        const int order = a->instance != b->instance
                              ? (a->instance < b->instance ? -1 : 1)
                              : (a->repeat > b->repeat) - (a->repeat < b->repeat);
        if (order == 0)
            result.pairs[result.count++] = (pair){a, b};
        i += order <= 0;
        j += order >= 0;
    }
    return result;
}

static bool counts_differ(uint64_t a, uint64_t b)
{
    return a != b && a != NO_COUNT && b != NO_COUNT;
}

static finding judge_workload(pairing all)
{
    const char *cause = all.count == 0 ? "no trial is in both" : NULL;
    for (size_t i = 0; cause == NULL && i < all.count; i++) {
        const result_row *a = all.pairs[i].base, *b = all.pairs[i].new;
        if (a->algorithm != b->algorithm || a->options != b->options)
            cause = "the variant has other settings";
        else if (counts_differ(a->seed, b->seed))
            cause = "the seeds differ";
        else if (counts_differ(a->length, b->length) ||
                 (a->input != b->input && a->input[0] != '\0' && b->input[0] != '\0'))
            cause = "the programs differ";
    }
    return cause == NULL ? nothing : (finding){CHANGE_OTHER_WORKLOAD, "", "", cause};
}

static int severity(trial_status status)
{
    return status == STATUS_OK ? 0 : status == STATUS_WRONG || status == STATUS_CRASH ? 2 : 1;
}

static finding judge_answers(pairing all)
{
    finding result = nothing;
    for (size_t i = 0; i < all.count; i++) {
        const result_row *a = all.pairs[i].base, *b = all.pairs[i].new;
        const int worsening = severity(b->status) - severity(a->status);
        if (worsening != 0)
            result = (finding){
                worsening > 0 ? CHANGE_BROKEN : CHANGE_SAME, "status", "",
                intern_format("%s, was %s", status_name(b->status), status_name(a->status))};
        else if (a->status == STATUS_OK && (a->digest != b->digest || a->terms != b->terms))
            result = (finding){CHANGE_BROKEN, "answer", "", "another answer for the same program"};
        if (result.verdict == CHANGE_BROKEN)
            break;
    }
    return result;
}

static size_t keep_successes(pairing all)
{
    size_t kept = 0;
    for (size_t i = 0; i < all.count; i++)
        if (all.pairs[i].base->status == STATUS_OK && all.pairs[i].new->status == STATUS_OK)
            all.pairs[kept++] = all.pairs[i];
    return kept;
}

static finding judge_counters(pairing all)
{
    static const slpi_counter work[] = {SLPI_COUNT_PROBES, SLPI_COUNT_PROBE_MODULUS_SUM,
                                        SLPI_COUNT_ROUNDS};
    finding result = nothing;
    for (size_t c = 0; c < COUNT_OF(work) && result.verdict != CHANGE_SLOWER; c++) {
        double before = 0, growth = 0;
        for (size_t i = 0; i < all.count; i++) {
            const uint64_t a = all.pairs[i].base->counters[work[c]],
                           b = all.pairs[i].new->counters[work[c]];
            before += a == NO_COUNT ? 0 : (double)a;
            growth += !counts_differ(a, b) ? 0 : b > a ? (double)(b - a) : -(double)(a - b);
        }
        if (growth > 0 || (growth < 0 && result.verdict == CHANGE_SAME))
            result = (finding){growth > 0 ? CHANGE_SLOWER : CHANGE_FASTER, "counters", "probe",
                               intern_format("%s %+.3g%%", slpi_counter_name(work[c]),
                                             100 * growth / fmax(1, before))};
    }
    return result;
}

/* The phase that went furthest the way that `direction` points. */
static const char *leading_phase(const double *shifts, double direction)
{
    slpi_phase best = SLPI_PHASE_PROBE;
    for (slpi_phase phase = 0; phase < TIMED_PHASES; phase++)
        best = shifts[phase] * direction > shifts[best] * direction ? phase : best;
    return slpi_phase_name(best);
}

static finding judge_instructions(pairing all)
{
    double shifts[TIMED_PHASES] = {0}, before = 0, growth = 0;
    for (size_t i = 0; i < all.count; i++) {
        for (size_t phase = 0; phase < TIMED_PHASES; phase++) {
            const uint64_t a = all.pairs[i].base->instructions[phase],
                           b = all.pairs[i].new->instructions[phase];
            if (a == NO_COUNT || b == NO_COUNT)
                continue;
            shifts[phase] += (double)b - (double)a;
            growth += (double)b - (double)a;
            before += (double)a;
        }
    }
    if (before == 0)
        return nothing;
    const char *detail = intern_format("instructions %+.2f%%", 100 * growth / before);
    if (fabs(growth) < LEAST_INSTRUCTION_EFFECT * before)
        return (finding){CHANGE_SAME, "instructions", "", detail};
    return (finding){growth > 0 ? CHANGE_SLOWER : CHANGE_FASTER, "instructions",
                     leading_phase(shifts, growth), detail};
}

/* A warm time is shorter than a cold one of the same code. */
static bool have_one_timing(pairing all)
{
    for (size_t i = 0; i < all.count; i++)
        if (all.pairs[i].base->timing != all.pairs[i].new->timing)
            return false;
    return true;
}

static void measure_times(change *result, double *shifts, pairing all, double alpha)
{
    double *values = allocate(3 * all.count, sizeof *values), *before = values + all.count,
           *after = before + all.count;
    size_t count = 0;
    for (size_t i = 0; i < all.count; i++) {
        before[count] = all.pairs[i].base->total_s;
        after[count] = all.pairs[i].new->total_s;
        values[count] = log(after[count] / before[count]);
        count += isfinite(values[count]) != 0;
    }
    const interval logs = trimmed_mean(values, count, alpha);
    result->pairs = count;
    result->ratio = (interval){exp(logs.value), exp(logs.low), exp(logs.high)};
    result->base_seconds = median(before, count);
    result->new_seconds = median(after, count);
    for (size_t phase = 0; phase < TIMED_PHASES; phase++) {
        count = 0;
        for (size_t i = 0; i < all.count; i++) {
            const result_row *a = all.pairs[i].base, *b = all.pairs[i].new;
            values[count] = b->seconds[phase] - a->seconds[phase];
            count += isfinite(values[count]) != 0;
        }
        shifts[phase] = median(values, count);
    }
    free(values);
}

static finding judge_times(const change *measured, const double *shifts, double least_effect)
{
    const interval ratio = measured->ratio;
    const double up = 1 + least_effect, down = 1 / up;
    if (ratio.low > 1 && ratio.value >= up)
        return (finding){CHANGE_SLOWER, "time", leading_phase(shifts, 1), ""};
    if (ratio.high < 1 && ratio.value <= down)
        return (finding){CHANGE_FASTER, "time", leading_phase(shifts, -1), ""};
    if (ratio.low > down && ratio.high < up)
        return nothing;
    return (finding){CHANGE_INCONCLUSIVE, "time", "", measured->pairs < 2 ? "too few trials" : ""};
}

static void adopt(change *result, finding found)
{
    if (found.verdict < result->verdict) {
        result->verdict = found.verdict;
        result->signal = found.signal;
        result->phase = found.phase;
    }
    if (found.detail[0] != '\0')
        result->detail = intern_format("%s%s%s", result->detail,
                                       result->detail[0] == '\0' ? "" : "; ", found.detail);
}

static void judge(change *result, const benchmark *base, const benchmark *new,
                  const comparison_rules *rules, double alpha)
{
    pairing all = pair_trials(base, new);
    const size_t paired = all.count;
    adopt(result, judge_workload(all));
    if (result->verdict == CHANGE_SAME) {
        adopt(result, judge_answers(all));
        all.count = keep_successes(all);
        double shifts[TIMED_PHASES] = {0};
        if (have_one_timing(all))
            measure_times(result, shifts, all, alpha);
        /* Instructions name the phase best, and time better than the counters do. */
        adopt(result, rules->instructions ? judge_instructions(all) : nothing);
        finding timed = nothing;
        if (rules->times && all.count > 0)
            timed = have_one_timing(all) ? judge_times(result, shifts, rules->least_effect)
                                         : other_timing;
        adopt(result, timed);
        adopt(result, rules->counters ? judge_counters(all) : nothing);
        result->time_is_undecided =
            timed.verdict == CHANGE_INCONCLUSIVE && result->verdict > CHANGE_SLOWER;
        if (paired < base->count)
            adopt(result, (finding){CHANGE_SAME, "", "",
                                    intern_format("%zu of %zu trials are missing",
                                                  base->count - paired, base->count)});
        if (all.count == 0 && result->detail[0] == '\0')
            adopt(result, (finding){CHANGE_SAME, "", "",
                                    intern_format("%s in both", status_name(failure_of(new)))});
        result->is_partial = paired < base->count;
    }
    free(all.pairs);
}

static change *add_change(comparison *result, const benchmark *group, change_verdict verdict)
{
    change *added = &result->changes[result->count++];
    *added = (change){.row = group->rows[0],
                      .verdict = verdict,
                      .signal = "",
                      .phase = "",
                      .detail = "",
                      .base_seconds = NAN,
                      .new_seconds = NAN,
                      .ratio = {NAN, NAN, NAN}};
    return added;
}

comparison compare_tables(const result_table *base, const result_table *new,
                          const comparison_rules *rules, const slpi_registry *registry)
{
    benchmark_set before = group_benchmarks(base, registry),
                  after = group_benchmarks(new, registry);
    comparison result = {.changes = allocate(before.count + after.count, sizeof(change))};
    index_map places = {0};
    for (size_t i = 0; i < after.count; i++)
        index_map_add(&places, benchmark_key(after.items[i].rows[0]), i);
    bool *matched = allocate(after.count, sizeof *matched);
    /* Bonferroni's correction. */
    const double alpha = rules->alpha / (double)FLINT_MAX(1, FLINT_MIN(before.count, after.count));
    for (size_t i = 0; i < before.count; i++) {
        const size_t other = index_map_find(&places, benchmark_key(before.items[i].rows[0]));
        change *added =
            add_change(&result, &before.items[i], other == NO_INDEX ? CHANGE_MISSING : CHANGE_SAME);
        if (other != NO_INDEX) {
            matched[other] = true;
            judge(added, &before.items[i], &after.items[other], rules, alpha);
        }
    }
    for (size_t i = 0; i < after.count; i++)
        if (!matched[i])
            add_change(&result, &after.items[i], CHANGE_ADDED);
    for (size_t i = 0; i < result.count; i++)
        result.verdicts[result.changes[i].verdict]++;
    free(matched);
    index_map_clear(&places);
    benchmark_set_clear(&before);
    benchmark_set_clear(&after);
    return result;
}
