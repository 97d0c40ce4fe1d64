/* Pairing the trials of two runs of a benchmark. */
#include "analysis/pairs.h"

pair_list pair_trials(const benchmark *base, const benchmark *new)
{
    pair_list result = {allocate(base->count, sizeof(trial_pair)), 0};
    for (size_t i = 0, j = 0; i < base->count && j < new->count;) {
        const result_row *a = base->rows[i], *b = new->rows[j];
        const int order = a->instance != b->instance
                              ? (a->instance < b->instance ? -1 : 1)
                              : (a->repeat > b->repeat) - (a->repeat < b->repeat);
        if (order == 0)
            result.pairs[result.count++] = (trial_pair){a, b};
        i += order <= 0;
        j += order >= 0;
    }
    return result;
}

pair_list take_instance(pair_list *rest)
{
    pair_list taken = {rest->pairs, 0};
    while (taken.count < rest->count &&
           taken.pairs[taken.count].new->instance == taken.pairs->new->instance)
        taken.count++;
    *rest = (pair_list){rest->pairs + taken.count, rest->count - taken.count};
    assert(rest->count == 0 || rest->pairs->new->instance > taken.pairs->new->instance);
    return taken;
}

const char *leading_phase(const double shifts[TIMED_PHASES], double direction)
{
    slpi_phase best = SLPI_PHASE_PROBE;
    for (slpi_phase phase = 0; phase < TIMED_PHASES; phase++)
        best = shifts[phase] * direction > shifts[best] * direction ? phase : best;
    return slpi_phase_name(best);
}
