/* Ranking by evaluations. */
#include "analysis/evaluations.h"

static bool is_solved(const contest *held, const benchmark *cell)
{
    return !isinf(solving_seconds(held, cell, false));
}

double evaluations_of(const contest *held, const benchmark *cell)
{
    const double probes = summarise(cell, column_named("probes")).value;
    /* A value is an image modulo x - 1. */
    if (!is_solved(held, cell) || !(probes > 0) ||
        probes != summarise(cell, column_named("probe_modulus_sum")).value)
        return NAN;
    const miss_count count = count_misses(cell);
    return probes * (double)count.tries / (double)(count.tries - count.misses);
}

static bool only_evaluates(const contest *held, const contestant *entry)
{
    for (size_t i = 0; i < held->problem_count; i++)
        if (is_solved(held, entry->cells[i]) && isnan(evaluations_of(held, entry->cells[i])))
            return false;
    return entry->solved > 0;
}

static void score_problem(evaluation_ranking *ranking, const contest *held, size_t problem)
{
    double fewest = HUGE_VAL;
    FOR_EACH (const evaluator, one, ranking->items, ranking->count) {
        const double evaluations = evaluations_of(held, one->entry->cells[problem]);
        if (isnan(evaluations))
            return;
        fewest = fmin(fewest, evaluations);
    }
    ranking->common++;
    FOR_EACH (evaluator, one, ranking->items, ranking->count) {
        const double evaluations = evaluations_of(held, one->entry->cells[problem]);
        one->fewest += evaluations == fewest;
        one->behind += log(evaluations / fewest);
    }
}

static int compare_evaluators(const void *left, const void *right)
{
    const evaluator *a = left, *b = right;
    if (a->behind != b->behind)
        return a->behind < b->behind ? -1 : 1;
    return strverscmp(a->entry->label, b->entry->label);
}

evaluation_ranking rank_by_evaluations(const contest *held)
{
    evaluation_ranking ranking = {.items = allocate(held->count, sizeof(evaluator))};
    FOR_EACH (const contestant, entry, held->ranking, held->count)
        if (only_evaluates(held, entry))
            ranking.items[ranking.count++] = (evaluator){.entry = entry};
    for (size_t problem = 0; ranking.count > 0 && problem < held->problem_count; problem++)
        score_problem(&ranking, held, problem);
    qsort(ranking.items, ranking.count, sizeof *ranking.items, compare_evaluators);
    for (size_t i = 0; i < ranking.count; i++) {
        evaluator *one = &ranking.items[i];
        one->behind = ranking.common > 0 ? exp(one->behind / (double)ranking.common) : (double)NAN;
        if (ranking.common > 0)
            one->rank = i > 0 && one[-1].behind == one->behind ? one[-1].rank : i + 1;
    }
    return ranking;
}
