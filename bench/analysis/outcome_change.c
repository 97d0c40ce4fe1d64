/* Judging statuses and answers, trial by trial. */
#include "analysis/outcome_change.h"

#include "analysis/misses.h"
#include "results/logs.h"

/* `base` may be NULL. */
static const char *status_change(const result_row *base, const result_row *new)
{
    if (base == NULL)
        return status_name(new->status);
    return base->status == new->status
               ? intern_format("%s in both", status_name(new->status))
               : intern_format("%s, was %s", status_name(new->status), status_name(base->status));
}

static outcome_change by_status(change_verdict verdict, const char *detail, bool is_inexcusable)
{
    return (outcome_change){{verdict, "status", "", detail}, is_inexcusable};
}

static outcome_change judge_trial(const result_row *base, const result_row *new, bool may_miss)
{
    const bool worked = base != NULL && base->status == STATUS_OK;
    const char *detail = status_change(base, new);
    if (new->status == STATUS_OK && worked &&
        (base->digest != new->digest || base->terms != new->terms))
        return (outcome_change){
            {CHANGE_BROKEN, "answer", "", "another answer for the same program"}, true};
    if (new->status == STATUS_OK)
        return by_status(CHANGE_SAME, base == NULL || worked ? "" : detail, false);
    if (status_is_miss(new->status) && may_miss && !row_contradicts_source(new))
        return by_status(CHANGE_SAME, intern_format("%s, within its mu", detail), false);
    if (mentioned_log(new) != NULL)
        detail = intern_format("%s; see %s of the new side", detail, mentioned_log(new));
    if (new->status == STATUS_WRONG || new->status == STATUS_CRASH)
        return by_status(CHANGE_BROKEN, detail, worked || new->status == STATUS_WRONG);
    if (new->status == STATUS_TIMEOUT && row_is_disturbed(new))
        return by_status(CHANGE_UNMEASURED, intern_format("%s, while disturbed", detail), false);
    return by_status(worked ? CHANGE_BROKEN : CHANGE_UNMEASURED, detail, false);
}

/* Between equals, a change says more than a failure that was there before. */
static bool is_graver(outcome_change a, bool is_change, outcome_change b)
{
    if (a.finding.verdict != b.finding.verdict)
        return a.finding.verdict < b.finding.verdict;
    if (a.is_inexcusable != b.is_inexcusable)
        return a.is_inexcusable;
    return is_change || b.finding.detail[0] == '\0';
}

outcome_change judge_outcomes(const benchmark *new, pair_list shared, const slpi_registry *registry)
{
    const bool may_miss = new->may_be_wrong && !misses_exceed_mu(new, registry);
    outcome_change gravest = {NO_CHANGE, false};
    for (size_t i = 0, next = 0; i < new->count; i++) {
        const bool is_shared = next < shared.count && shared.pairs[next].new == new->rows[i];
        const result_row *base = is_shared ? shared.pairs[next++].base : NULL;
        const outcome_change found = judge_trial(base, new->rows[i], may_miss);
        if (is_graver(found, is_shared && base->status != new->rows[i]->status, gravest))
            gravest = found;
    }
    if (gravest.finding.verdict == CHANGE_SAME && new->statuses[STATUS_OK] == 0)
        gravest.finding.verdict = CHANGE_UNMEASURED;
    if (new->may_be_wrong && !may_miss) {
        const miss_count count = count_misses(new);
        gravest = by_status(CHANGE_BROKEN,
                            intern_format("%s; %zu of %zu instances missed, far beyond its mu",
                                          gravest.finding.detail, count.misses, count.tries),
                            true);
    }
    return gravest;
}
