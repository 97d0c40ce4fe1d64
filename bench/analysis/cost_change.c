/* Judging counters, instructions and peak memory. */
#include "analysis/cost_change.h"

#include <inttypes.h>

#include "analysis/reproduction.h"

/* Counts repeat exactly, but a change elsewhere in the heap moves them by a few tenths of a
 * percent. */
#define LEAST_INSTRUCTION_EFFECT 0.005

/* Between runs of one build a peak moves by up to a huge page of 2 MB, and by a few percent. */
#define LEAST_MEMORY_EFFECT 0.2
#define LEAST_MEMORY_KB 4096

static const char *const work_counters[] = {"probes", "probe_modulus_sum", "probe_cost", "rounds"};

bool have_counters(pair_list all)
{
    for (size_t c = 0; c < COUNT_OF(work_counters); c++) {
        const column *counter = column_named(work_counters[c]);
        FOR_EACH (const trial_pair, both, all.pairs, all.count)
            if (row_value(both->base, counter) + row_value(both->new, counter) > 0)
                return true;
    }
    return false;
}

change_finding judge_counters(pair_list all)
{
    change_finding result = NO_CHANGE;
    for (size_t c = 0; c < COUNT_OF(work_counters) && result.verdict != CHANGE_COUNTS_UP; c++) {
        const column *counter = column_named(work_counters[c]);
        double before = 0, growth = 0;
        for (size_t i = 0; i < all.count; i++) {
            before += fmax(0, row_value(all.pairs[i].base, counter));
            growth += count_change(all.pairs[i].base, all.pairs[i].new, counter);
        }
        if (growth > 0 || (growth < 0 && result.verdict == CHANGE_SAME))
            result = (change_finding){
                growth > 0 ? CHANGE_COUNTS_UP : CHANGE_COUNTS_DOWN, "counters", "",
                intern_format("%s %+.3g%%", work_counters[c], 100 * growth / fmax(1, before))};
    }
    const char *revision =
        result.verdict == CHANGE_SAME ? NULL : revision_change(all.pairs->base, all.pairs->new);
    if (revision != NULL)
        result.detail = intern_format("%s (%s)", result.detail, revision);
    return result;
}

change_finding judge_instructions(pair_list all)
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
        return NO_CHANGE;
    const char *detail = intern_format("instructions %+.2f%%", 100 * growth / before);
    if (fabs(growth) < LEAST_INSTRUCTION_EFFECT * before)
        return (change_finding){CHANGE_SAME, "instructions", "", detail};
    return (change_finding){growth > 0 ? CHANGE_SLOWER : CHANGE_FASTER, "instructions",
                            leading_phase(shifts, growth), detail};
}

/* By the medians of one instance's repeats. */
static change_finding judge_peaks(pair_list repeats)
{
    const column *peak = column_named("peak_rss_kb");
    double *before = allocate(repeats.count, sizeof *before),
           *after = allocate(repeats.count, sizeof *after);
    size_t count = 0;
    FOR_EACH (const trial_pair, both, repeats.pairs, repeats.count) {
        before[count] = row_value(both->base, peak);
        after[count] = row_value(both->new, peak);
        count += before[count] > 0 && after[count] > 0;
    }
    const double was = median(before, count), is = median(after, count);
    free(before);
    free(after);
    if (!(fabs(is - was) >= fmax(LEAST_MEMORY_KB, LEAST_MEMORY_EFFECT * fmin(was, is))))
        return NO_CHANGE;
    return (change_finding){is > was ? CHANGE_MORE_MEMORY : CHANGE_LESS_MEMORY, "memory", "",
                            intern_format("peak %.1f MB, was %.1f, on instance %" PRIu64, is / 1024,
                                          was / 1024, repeats.pairs->new->instance)};
}

change_finding judge_memory(pair_list all)
{
    change_finding worst = NO_CHANGE;
    while (all.count > 0) {
        const change_finding found = judge_peaks(take_instance(&all));
        worst = found.verdict < worst.verdict ? found : worst;
    }
    return worst;
}
