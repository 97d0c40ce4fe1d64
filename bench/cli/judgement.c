/* Choosing a comparison's rules from flags and manifests, and giving its verdict. */
#include "cli/judgement.h"

#include "report/tables/changes.h"
#include "runner/coverage.h"
#include "support/files.h"

/* Separate runs also differ by whatever the machine was doing, which no test on them can see. */
#define PAIRED_EFFECT 5.0
#define UNPAIRED_EFFECT 25.0

/* Those with a pattern go last, so that they win. A pattern may have a = of its own. */
static bool read_effects(threshold_list *given, const invocation *call, bool with_pattern,
                         slpi_error *error)
{
    const char *text;
    for (size_t i = 0; (text = nth_flag_value(call, "min-effect", i)) != NULL; i++) {
        const char *sign = strrchr(text, '=');
        const char *pattern = sign == NULL ? NULL : intern_format("%.*s", (int)(sign - text), text);
        if ((sign != NULL) == with_pattern &&
            !add_threshold(given, NULL, pattern, sign == NULL ? text : sign + 1, error))
            return fail_at(error, "--min-effect");
    }
    return true;
}

bool read_choices(judgement *chosen, const invocation *call, slpi_error *error)
{
    const char *pattern;
    for (size_t i = 0; (pattern = nth_flag_value(call, "only", i)) != NULL; i++)
        name_list_add(&chosen->rules.only, pattern);
    for (size_t i = 0; (pattern = nth_flag_value(call, "accept", i)) != NULL; i++)
        name_list_add(&chosen->rules.accept, pattern);
    size_t level = 0;
    const bool valid = flag_choice(&level, call, "fail-on",
                                   (const char *const[]){"regression", "undecided", NULL}, error);
    chosen->fails_if_undecided = level == 1;
    chosen->alpha = 0.01;
    return valid && flag_real(&chosen->alpha, call, "alpha", 1e-9, 0.5, error) &&
           read_effects(&chosen->given, call, false, error) &&
           read_effects(&chosen->given, call, true, error);
}

/* A folder that was resumed has several configs of one name. */
static bool is_superseded(const json_t *configs, size_t index)
{
    const char *name = json_member_text(json_array_get(configs, index), "name");
    while (++index < json_array_size(configs))
        if (json_member_text(json_array_get(configs, index), "name") == name)
            return true;
    return false;
}

/* The flags go over the new side's configs. A flag with no pattern replaces those altogether. */
static bool choose_thresholds(judgement *chosen, const result_folder *new, slpi_error *error)
{
    threshold_list *list = &chosen->rules.thresholds;
    const json_t *configs = json_member(new->manifest, "configs");
    for (size_t i = 0; i < json_array_size(configs); i++)
        if (!is_superseded(configs, i) && !read_thresholds(list, json_array_get(configs, i), error))
            return fail_at(error, path_in(new->path, "manifest.json"));
    FOR_EACH (const threshold, rule, chosen->given.items, chosen->given.count) {
        if (rule->pattern == NULL) {
            chosen->rules.least_effect = rule->share;
            list->count = 0;
            continue;
        }
        list->items = reserve(list->items, &list->capacity, list->count + 1, sizeof *rule);
        list->items[list->count++] = *rule;
    }
    return true;
}

bool choose_rules(judgement *chosen, const invocation *call, const result_folder *base,
                  const result_folder *new, slpi_error *error)
{
    const char *pairing = json_member_text(base->manifest, "pairing");
    const bool paired = pairing[0] != '\0' && pairing == json_member_text(new->manifest, "pairing");
    const char *difference = platform_difference(base->manifest, new->manifest);
    const bool comparable = difference == NULL || flag_value(call, "force-times") != NULL;
    comparison_rules *rules = &chosen->rules;
    rules->least_effect = (paired ? PAIRED_EFFECT : UNPAIRED_EFFECT) / 100;
    if (!choose_thresholds(chosen, new, error))
        return false;
    if (paired && json_member(new->manifest, "variant") != NULL)
        rules->new_variant = json_member_text(new->manifest, "variant");
    rules->needs_instructions = comparable && flag_value(call, "instructions") != NULL;
    rules->counters = !base->table.rounded && !new->table.rounded;
    rules->instructions = comparable;
    rules->times = comparable && flag_value(call, "no-times") == NULL;
    rules->answers_suffice = flag_value(call, "no-times") != NULL;
    rules->memory = comparable && flag_value(call, "no-memory") == NULL;
    rules->alpha = paired ? chosen->alpha / LOOKS_FOR_CHANGE : chosen->alpha;
    if (!rules->memory)
        name_list_add(&chosen->notes, "Peak memory is not judged.");
    if (!chosen->rules.counters)
        name_list_add(&chosen->notes, "Counters are not judged: a spreadsheet has rounded them.");
    if (flag_value(call, "no-times") != NULL)
        name_list_add(&chosen->notes, "Times are not judged.");
    else if (!comparable)
        name_list_add(
            &chosen->notes,
            intern_format("Times are not judged: %s. --force-times insists.", difference));
    else
        name_list_add(
            &chosen->notes,
            intern_format("A time verdict needs a change of %g%%%s, and significance at %g over "
                          "all benchmarks.",
                          100 * rules->least_effect,
                          rules->thresholds.count > 0 ? " or the benchmark's own least effect" : "",
                          chosen->alpha));
    if (chosen->rules.times && !paired)
        name_list_add(&chosen->notes, "These runs were not interleaved, so a change in the "
                                      "machine's load looks like one in the code.");
    return true;
}

static bool names_a_benchmark(const comparison *result, const char *pattern)
{
    FOR_EACH (const change, entry, result->changes, result->count)
        if (benchmark_matches(entry->row, pattern))
            return true;
    return false;
}

/* Returns how many name no benchmark. */
static size_t note_idle_patterns(name_list *notes, const comparison *result, const char *flag_name,
                                 const name_list *patterns)
{
    size_t idle = 0;
    for (size_t i = 0; i < patterns->count; i++) {
        if (names_a_benchmark(result, patterns->names[i]))
            continue;
        name_list_add(notes, intern_format("--%s \"%.200s\" names no benchmark.", flag_name,
                                           patterns->names[i]));
        idle++;
    }
    return idle;
}

/* Returns how many apply to no benchmark. With --only, that may well be meant. */
static size_t note_idle_thresholds(judgement *chosen, const comparison *result)
{
    const threshold_list *list = &chosen->rules.thresholds;
    size_t idle = 0;
    for (size_t i = 0; chosen->rules.only.count == 0 && i < list->count; i++) {
        const threshold *rule = &list->items[i];
        bool applies = rule->pattern == NULL;
        FOR_EACH (const change, entry, result->changes, result->count)
            applies = applies || threshold_applies(rule, entry->row);
        if (!applies)
            name_list_add(&chosen->notes,
                          intern_format("The least effect for \"%.200s\" names no benchmark.",
                                        rule->pattern));
        idle += !applies;
    }
    return idle;
}

/* The plain answer to "is this variant faster than that one?". */
static void note_ratios(judgement *chosen, const comparison *result, const result_folder *base)
{
    const change *only = result->changes;
    if (chosen->rules.new_variant == NULL)
        return;
    const char *new = chosen->rules.new_variant, *old = json_member_text(base->manifest, "variant");
    /* The interval of a slow instance is not that of the whole. */
    if (result->count == 1 && result->timed == 1 &&
        only->time.ratio.value == only->time.overall_ratio)
        name_list_add(&chosen->notes, intern_format("%s takes %s times as long as %s.", new,
                                                    interval_text(only->time.ratio, 3), old));
    else
        name_list_add(&chosen->notes,
                      intern_format("Each change is that from %s to %s.", old, new));
}

typedef struct {
    const comparison_rules *rules;
    size_t count;
} gap_counter;

static void count_gap(const result_row *planned, void *data)
{
    gap_counter *gaps = data;
    gaps->count += is_selected(planned, gaps->rules);
}

/* Whether the folder is known to have all the trials that are to be judged. If not, a note says so.
 */
static bool is_whole(judgement *chosen, const result_folder *folder, const slpi_registry *registry)
{
    gap_counter gaps = {&chosen->rules, 0};
    const trial_coverage coverage = count_coverage(folder, registry, count_gap, &gaps);
    if (gaps.count == 0 && coverage.unknown == NULL)
        return true;
    name_list_add(&chosen->notes, coverage_warning(coverage, folder));
    return false;
}

static bool write_summary(const char *path, const comparison *result, const name_list *notes,
                          slpi_error *error)
{
    output_file file;
    if (!output_open(&file, path, error))
        return false;
    write_comparison(file.stream, result, notes, MARKUP_MARKDOWN);
    return output_close(&file, error);
}

static bool show(const invocation *call, const comparison *result, const name_list *notes,
                 slpi_error *error)
{
    const char *path = flag_value(call, "markdown");
    const bool to_standard_output = path != NULL && strcmp(path, "-") == 0;
    write_comparison(to_standard_output ? stderr : stdout, result, notes, MARKUP_PLAIN);
    if (to_standard_output)
        write_comparison(stdout, result, notes, MARKUP_MARKDOWN);
    if (path == NULL || to_standard_output)
        path = flag_value(call, "output") == NULL
                   ? NULL
                   : path_in(flag_value(call, "output"), "summary.md");
    return path == NULL || write_summary(path, result, notes, error);
}

static bool lacks_workloads(const comparison *result)
{
    FOR_EACH (const change, entry, result->changes, result->count)
        if (!entry->is_accepted && (entry->is_partial || !entry->is_comparable))
            return true;
    return false;
}

int conclude_comparison(const invocation *call, judgement *chosen, const result_folder *base,
                        const result_folder *new)
{
    comparison result = compare_tables(&base->table, &new->table, &chosen->rules, call->registry);
    const bool base_is_whole = is_whole(chosen, base, call->registry),
               new_is_whole = is_whole(chosen, new, call->registry);
    const size_t idle = note_idle_patterns(&chosen->notes, &result, "only", &chosen->rules.only) +
                        note_idle_thresholds(chosen, &result);
    note_ratios(chosen, &result, base);
    if (!base_is_whole || !new_is_whole || idle > 0)
        result.overall = FLINT_MIN(result.overall, OVERALL_UNDECIDED);
    note_idle_patterns(&chosen->notes, &result, "accept", &chosen->rules.accept);
    slpi_error error;
    int status = EXIT_DONE;
    if (!show(call, &result, &chosen->notes, &error))
        status = complain(&error, EXIT_FAILED);
    else if (result.overall == OVERALL_NOTHING ||
             (flag_value(call, "strict") != NULL && lacks_workloads(&result)))
        status = EXIT_BAD_INPUT;
    else if (result.overall == OVERALL_UNDECIDED && chosen->fails_if_undecided)
        status = EXIT_UNDECIDED;
    free(result.changes);
    return result.overall == OVERALL_REGRESSION ? EXIT_REGRESSION : status;
}

void judgement_clear(judgement *chosen)
{
    name_list_clear(&chosen->rules.only);
    name_list_clear(&chosen->rules.accept);
    name_list_clear(&chosen->notes);
    free(chosen->rules.thresholds.items);
    free(chosen->given.items);
}
