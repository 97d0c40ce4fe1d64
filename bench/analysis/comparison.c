/* Matching two tables' benchmarks, and joining each one's signals into a verdict. */
#include "analysis/comparison.h"

#include "analysis/cost_change.h"
#include "analysis/outcome_change.h"
#include "support/index_map.h"

const char *change_verdict_name(change_verdict verdict)
{
    static const char *const names[CHANGE_VERDICTS] = {
        "broken",      "slower",       "more memory",  "counts up", "different workload",
        "missing",     "not measured", "inconclusive", "faster",    "less memory",
        "counts down", "new",          "same"};
    return names[verdict];
}

static bool counts_differ(uint64_t a, uint64_t b)
{
    return a != b && a != NO_COUNT && b != NO_COUNT;
}

static change_finding judge_workload(pair_list all, bool of_one_variant)
{
    const char *cause = all.count == 0 ? "no trial is in both" : NULL;
    for (size_t i = 0; cause == NULL && i < all.count; i++) {
        const result_row *a = all.pairs[i].base, *b = all.pairs[i].new;
        if (of_one_variant && (a->algorithm != b->algorithm || a->options != b->options))
            cause = "the variant has other settings";
        else if (counts_differ(a->seed, b->seed))
            cause = "the seeds differ";
        else if (counts_differ(a->length, b->length) ||
                 (a->input != b->input && a->input[0] != '\0' && b->input[0] != '\0'))
            cause = "the programs differ";
    }
    return cause == NULL ? NO_CHANGE : (change_finding){CHANGE_OTHER_WORKLOAD, "", "", cause};
}

static size_t keep_successes(pair_list all)
{
    size_t kept = 0;
    for (size_t i = 0; i < all.count; i++)
        if (all.pairs[i].base->status == STATUS_OK && all.pairs[i].new->status == STATUS_OK)
            all.pairs[kept++] = all.pairs[i];
    return kept;
}

static void add_detail(change *result, const char *detail)
{
    if (detail[0] != '\0')
        result->detail =
            intern_format("%s%s%s", result->detail, result->detail[0] == '\0' ? "" : "; ", detail);
}

static void adopt(change *result, change_finding found)
{
    if (found.verdict < result->verdict) {
        result->verdict = found.verdict;
        result->signal = found.signal;
        result->phase = found.phase;
    }
    add_detail(result, found.detail);
}

/* What the rows say of their missing counts. */
static const char *why_uncounted(pair_list all)
{
    FOR_EACH (const trial_pair, both, all.pairs, all.count)
        if (both->new->reason[0] != '\0' || both->base->reason[0] != '\0')
            return both->new->reason[0] != '\0' ? both->new->reason : both->base->reason;
    return "its instructions were not counted on both sides";
}

static void judge_successes(change *result, pair_list all, const comparison_rules *rules,
                            double alpha)
{
    const double least_effect =
        least_effect_for(result->row, &rules->thresholds, rules->least_effect);
    result->time = judge_times(all, least_effect, alpha);
    const change_finding timed = rules->times ? result->time.finding : NO_CHANGE;
    const change_finding counted = rules->instructions ? judge_instructions(all) : NO_CHANGE;
    /* Instructions name the phase better than time does. */
    adopt(result, counted);
    adopt(result, timed);
    adopt(result, rules->memory ? judge_memory(all) : NO_CHANGE);
    adopt(result, rules->counters ? judge_counters(all) : NO_CHANGE);
    if (timed.verdict == CHANGE_FASTER && result->verdict != CHANGE_FASTER)
        add_detail(result, "faster in time");
    if (rules->times && least_effect != rules->least_effect)
        add_detail(result, intern_format("least effect %g%%", 100 * least_effect));
    const bool has_cost =
        rules->times || counted.signal[0] != '\0' || (rules->counters && have_counters(all));
    if (!has_cost && !rules->answers_suffice)
        adopt(result, (change_finding){CHANGE_UNMEASURED, "", "",
                                       "it has no counts to stand in for its time"});
    /* A burst of noise can pass for a slowdown at one look, so a narrow one is measured further. */
    const bool is_narrow =
        timed.verdict == CHANGE_SLOWER && result->time.ratio.low < 1 + least_effect / 2;
    result->needs_more_rounds =
        (timed.verdict == CHANGE_INCONCLUSIVE || is_narrow) && result->verdict == timed.verdict;
    if (rules->needs_instructions && counted.signal[0] == '\0')
        adopt(result, (change_finding){CHANGE_UNMEASURED, "instructions", "", why_uncounted(all)});
}

static void adopt_outcomes(change *result, const benchmark *new, pair_list shared,
                           const slpi_registry *registry)
{
    const outcome_change outcome = judge_outcomes(new, shared, registry);
    adopt(result, outcome.finding);
    result->is_inexcusable = outcome.is_inexcusable;
}

static void judge(change *result, const benchmark *base, const benchmark *new,
                  const comparison_rules *rules, double alpha, const slpi_registry *registry)
{
    pair_list all = pair_trials(base, new);
    const change_finding workload = judge_workload(all, rules->new_variant == NULL);
    adopt(result, workload);
    result->is_comparable = workload.verdict == CHANGE_SAME;
    all.count = result->is_comparable ? all.count : 0;
    adopt_outcomes(result, new, all, registry);
    const size_t absent = result->is_comparable ? base->count - all.count : 0;
    all.count = keep_successes(all);
    if (all.count > 0)
        judge_successes(result, all, rules, alpha);
    result->is_judged = result->is_comparable && new->statuses[STATUS_OK] > 0;
    result->is_partial = absent > 0;
    if (result->is_partial)
        add_detail(result, intern_format("%zu of %zu trials are missing", absent, base->count));
    free(all.pairs);
}

bool needs_another_look(const change *entry, size_t looks_taken)
{
    const size_t most = LOOKS_FOR_CHANGE + (entry->time.ratio.low > 1 ? LOOKS_FOR_SIZE : 0);
    return entry->needs_more_rounds && !entry->is_accepted && looks_taken < most;
}

static bool matches_any(const result_row *row, const name_list *patterns)
{
    for (size_t i = 0; i < patterns->count; i++)
        if (benchmark_matches(row, patterns->names[i]))
            return true;
    return false;
}

/* The benchmarks of a pair of variants go by the new one's name. */
static result_row as_new(const result_row *row, const comparison_rules *rules)
{
    result_row named = *row;
    named.variant = rules->new_variant != NULL ? rules->new_variant : row->variant;
    return named;
}

uint64_t comparison_key(const result_row *row, const comparison_rules *rules)
{
    const result_row named = as_new(row, rules);
    return benchmark_key(&named);
}

bool is_selected(const result_row *row, const comparison_rules *rules)
{
    const result_row named = as_new(row, rules);
    return rules->only.count == 0 || matches_any(&named, &rules->only);
}

static benchmark_set selected_benchmarks(const result_table *table, const comparison_rules *rules,
                                         const slpi_registry *registry)
{
    benchmark_set set = group_benchmarks(table, registry);
    size_t kept = 0;
    for (size_t i = 0; i < set.count; i++)
        if (is_selected(set.items[i].rows[0], rules))
            set.items[kept++] = set.items[i];
    set.count = kept;
    return set;
}

static overall_verdict overall_of(const change *entry)
{
    if (entry->is_accepted)
        return OVERALL_NO_REGRESSION;
    if (entry->verdict <= CHANGE_COUNTS_UP)
        return OVERALL_REGRESSION;
    return entry->verdict <= CHANGE_INCONCLUSIVE || entry->is_partial ? OVERALL_UNDECIDED
                                                                      : OVERALL_NO_REGRESSION;
}

static void sum_up(comparison *result, const comparison_rules *rules)
{
    double log_sum = 0;
    size_t judged = 0;
    result->overall = OVERALL_NO_REGRESSION;
    FOR_EACH (change, entry, result->changes, result->count) {
        entry->is_accepted = overall_of(entry) != OVERALL_NO_REGRESSION && !entry->is_inexcusable &&
                             matches_any(entry->row, &rules->accept);
        result->accepted += entry->is_accepted;
        result->verdicts[entry->verdict] += !entry->is_accepted;
        result->overall = FLINT_MIN(result->overall, overall_of(entry));
        judged += entry->is_judged;
        if (rules->times && isfinite(entry->time.overall_ratio)) {
            log_sum += log(entry->time.overall_ratio);
            result->timed++;
        }
    }
    result->mean_ratio = result->timed == 0 ? (double)NAN : exp(log_sum / (double)result->timed);
    if (judged == 0 && result->overall != OVERALL_REGRESSION)
        result->overall = OVERALL_NOTHING;
}

static change *add_change(comparison *result, const benchmark *group, change_verdict verdict)
{
    change *added = &result->changes[result->count++];
    *added = (change){.row = group->rows[0],
                      .verdict = verdict,
                      .signal = "",
                      .phase = "",
                      .detail = "",
                      .time = NOT_TIMED};
    return added;
}

comparison compare_tables(const result_table *base, const result_table *new,
                          const comparison_rules *rules, const slpi_registry *registry)
{
    benchmark_set before = selected_benchmarks(base, rules, registry);
    benchmark_set after = selected_benchmarks(new, rules, registry);
    comparison result = {.changes = allocate(before.count + after.count, sizeof(change))};
    index_map places = {0};
    for (size_t i = 0; i < after.count; i++)
        index_map_add(&places, comparison_key(after.items[i].rows[0], rules), i);
    bool *matched = allocate(after.count, sizeof *matched);
    /* Bonferroni's correction. */
    const double alpha = rules->alpha / (double)FLINT_MAX(1, FLINT_MIN(before.count, after.count));
    for (size_t i = 0; i < before.count; i++) {
        const size_t other =
            index_map_find(&places, comparison_key(before.items[i].rows[0], rules));
        change *added =
            add_change(&result, &before.items[i], other == NO_INDEX ? CHANGE_MISSING : CHANGE_SAME);
        if (other != NO_INDEX) {
            matched[other] = true;
            added->row = after.items[other].rows[0];
            judge(added, &before.items[i], &after.items[other], rules, alpha, registry);
        }
    }
    for (size_t i = 0; i < after.count; i++)
        if (!matched[i])
            adopt_outcomes(add_change(&result, &after.items[i], CHANGE_ADDED), &after.items[i],
                           (pair_list){0}, registry);
    sum_up(&result, rules);
    free(matched);
    index_map_clear(&places);
    benchmark_set_clear(&before);
    benchmark_set_clear(&after);
    return result;
}
