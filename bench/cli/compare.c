/* The command `compare`. */
#include <unistd.h>

#include "cli/command.h"
#include "config/load.h"
#include "report/tables/changes.h"
#include "runner/coverage.h"
#include "runner/paired.h"
#include "support/files.h"
#include "support/index_map.h"
#include "support/status_line.h"

/* Separate runs also differ by whatever the machine was doing, which no test on them can see. */
#define PAIRED_EFFECT 5.0
#define UNPAIRED_EFFECT 25.0

/* Rounds before the first verdict; fewer leave most benchmarks undecided. Each further look doubles
 * them. */
enum {
    FIRST_LOOK = 16
};

typedef struct {
    comparison_rules rules;
    name_list notes;
    bool fails_if_undecided;
} judgement;

static bool read_choices(judgement *chosen, const invocation *call, slpi_error *error)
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
    return valid;
}

static bool choose_rules(judgement *chosen, const invocation *call, const result_folder *base,
                         const result_folder *new, slpi_error *error)
{
    const char *pairing = json_member_text(base->manifest, "pairing");
    const bool paired = pairing[0] != '\0' && pairing == json_member_text(new->manifest, "pairing");
    const char *difference = platform_difference(base->manifest, new->manifest);
    const bool comparable = difference == NULL || flag_value(call, "force-times") != NULL;
    double percent = paired ? PAIRED_EFFECT : UNPAIRED_EFFECT, alpha = 0.01;
    if (!flag_real(&percent, call, "min-effect", 0, 1e6, error) ||
        !flag_real(&alpha, call, "alpha", 1e-9, 0.5, error))
        return false;
    comparison_rules *rules = &chosen->rules;
    rules->counters = !base->table.rounded && !new->table.rounded;
    rules->instructions = comparable;
    rules->times = comparable && flag_value(call, "no-times") == NULL;
    rules->answers_suffice = flag_value(call, "no-times") != NULL;
    rules->memory = comparable && flag_value(call, "no-memory") == NULL;
    rules->least_effect = percent / 100;
    rules->alpha = paired ? alpha / LOOKS_FOR_CHANGE : alpha;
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
        name_list_add(&chosen->notes, intern_format("A time verdict needs a change of %g%%, and "
                                                    "significance at %g over all benchmarks.",
                                                    percent, alpha));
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
        name_list_add(
            notes, intern_format("--%s \"%s\" names no benchmark.", flag_name, patterns->names[i]));
        idle++;
    }
    return idle;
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
        path = flag_value(call, "against") == NULL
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

static int conclude(const invocation *call, judgement *chosen, const result_folder *base,
                    const result_folder *new)
{
    comparison result = compare_tables(&base->table, &new->table, &chosen->rules, call->registry);
    const bool base_is_whole = is_whole(chosen, base, call->registry),
               new_is_whole = is_whole(chosen, new, call->registry);
    const size_t idle = note_idle_patterns(&chosen->notes, &result, "only", &chosen->rules.only);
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

static void keep_selected(paired_run *run, const comparison_rules *rules)
{
    size_t kept = 0;
    for (size_t i = 0; i < run->active.count; i++) {
        const result_row row = planned_row(run->list, run->active.trials[i]);
        if (is_selected(&row, rules))
            run->active.trials[kept++] = run->active.trials[i];
    }
    run->active.count = kept;
}

static void keep_undecided(paired_run *run, size_t looks_taken, const comparison_rules *rules,
                           const slpi_registry *registry)
{
    comparison result = compare_tables(&run->folders[BASE_SIDE].table,
                                       &run->folders[NEW_SIDE].table, rules, registry);
    index_map undecided = {0};
    for (size_t i = 0; i < result.count; i++)
        if (needs_another_look(&result.changes[i], looks_taken))
            index_map_add(&undecided, benchmark_key(result.changes[i].row), i);
    size_t kept = 0;
    for (size_t i = 0; i < run->active.count; i++) {
        const result_row row = planned_row(run->list, run->active.trials[i]);
        if (index_map_find(&undecided, benchmark_key(&row)) != NO_INDEX)
            run->active.trials[kept++] = run->active.trials[i];
    }
    run->active.count = kept;
    index_map_clear(&undecided);
    free(result.changes);
}

static bool measure(paired_run *run, const comparison_rules *rules, const slpi_registry *registry,
                    slpi_error *error)
{
    size_t first_look = rules->times ? FIRST_LOOK : 1;
    for (size_t i = 0; i < run->list->count; i++)
        first_look = FLINT_MAX(first_look, run->list->items[i].instances *
                                               (rules->times ? run->list->items[i].repeats : 1));
    keep_selected(run, rules);
    status_line progress = status_line_start();
    bool done = true;
    for (size_t look = 0; done && run->active.count > 0; look++) {
        while (done && run->rounds < first_look << look) {
            done = paired_round(run, error);
            if (status_line_is_due(&progress))
                status_line_show(&progress, (double)run->rounds / (double)(first_look << look),
                                 intern_format("round %zu, %zu benchmarks undecided", run->rounds,
                                               run->active.count));
        }
        keep_undecided(run, look + 1, rules, registry);
    }
    status_line_erase(&progress);
    return done;
}

static int compare_builds(const invocation *call, judgement *chosen)
{
    slpi_error error;
    const char *folder, *given = flag_value(call, "against");
    /* A bare name means the file here, if there is one, and not the first on the PATH. */
    const char *program =
        strchr(given, '/') == NULL && access(given, X_OK) == 0 ? path_in(".", given) : given;
    experiment_list list = {0};
    paired_run run = {0};
    int status;
    if (!output_folder(&folder, call, &error) ||
        (strchr(program, '/') != NULL && access(program, X_OK) != 0 &&
         !fail_on_file(&error, "run", program)) ||
        !load_experiments(
            &list, call->operands, call->operand_count,
            (config_context){.registry = call->registry, .preset = flag_value(call, "preset")},
            &error) ||
        !paired_start(&run, &list, program, folder, &error) ||
        !choose_rules(chosen, call, &run.folders[BASE_SIDE], &run.folders[NEW_SIDE], &error)) {
        status = complain(&error, EXIT_BAD_INPUT);
    } else {
        run.instructions = flag_value(call, "instructions") != NULL;
        status = measure(&run, &chosen->rules, call->registry, &error)
                     ? conclude(call, chosen, &run.folders[BASE_SIDE], &run.folders[NEW_SIDE])
                     : complain(&error, EXIT_FAILED);
    }
    paired_clear(&run);
    experiment_list_clear(&list);
    return status;
}

static int compare_folders(const invocation *call, judgement *chosen)
{
    slpi_error error;
    result_folder base = {0}, new = {0};
    const bool measures = flag_value(call, "instructions") != NULL ||
                          flag_value(call, "output") != NULL || flag_value(call, "preset") != NULL;
    const bool valid =
        (call->operand_count == 2 ||
         fail_with(&error, "compare needs two result folders, or --against and a config")) &&
        (!measures ||
         fail_with(
             &error,
             "-o, --preset and --instructions go with --against; for folders, give them to run")) &&
        folder_read(&base, call->operands[0], &error) &&
        folder_read(&new, call->operands[1], &error) &&
        choose_rules(chosen, call, &base, &new, &error);
    const int status =
        valid ? conclude(call, chosen, &base, &new) : complain(&error, EXIT_BAD_INPUT);
    folder_clear(&base);
    folder_clear(&new);
    return status;
}

static int compare(const invocation *call)
{
    judgement chosen = {0};
    slpi_error error;
    int status;
    if (!read_choices(&chosen, call, &error))
        status = complain(&error, EXIT_BAD_INPUT);
    else if (flag_value(call, "against") != NULL)
        status = compare_builds(call, &chosen);
    else
        status = compare_folders(call, &chosen);
    name_list_clear(&chosen.rules.only);
    name_list_clear(&chosen.rules.accept);
    name_list_clear(&chosen.notes);
    return status;
}

const command compare_command = {
    .name = "compare",
    .summary = "look for regressions between two result folders or two builds",
    .usage = "compare BASE_DIR NEW_DIR [FLAG...]\ncompare --against OLD_SLPBENCH CONFIG... -o DIR "
             "[FLAG...]",
    .description =
        "Gives each benchmark a verdict from its answers, counters, instructions, times and "
        "memory,\n"
        "and names the phase that moved. --against interleaves the two builds, which is the way\n"
        "to trust times on a noisy machine. Exits 3 on a regression, and 2 if nothing could be\n"
        "compared. A PATTERN is some words of a benchmark's name, such as \"peel\" or \"agr*\".",
    .examples = "slpbench compare data/baseline results --no-times --strict\n"
                "slpbench compare --against old/slpbench ci -o changes --instructions",
    .flags =
        (const flag[]){
            {"against", 0, "OLD_SLPBENCH", "measure this build against that one"},
            {"output", 'o', "DIR", "for base/, new/ and summary.md"},
            {"preset", 0, "NAME", "apply the configs' preset"},
            {"instructions", 0, NULL, "also count instructions, under callgrind"},
            {"markdown", 0, "FILE", "write a summary for a pull request; - for standard output"},
            {"fail-on", 0, "WHAT",
             "regression (the default), or undecided too, with exit status 4"},
            {"only", 0, "PATTERN", "judge just the benchmarks that it names; may be repeated"},
            {"accept", 0, "PATTERN", "a change or a known crash here is meant; may be repeated"},
            {"no-memory", 0, NULL, "leave peak memory out of the verdicts"},
            {"no-times", 0, NULL, "leave times out of the verdicts"},
            {"force-times", 0, NULL, "judge times from different machines or libraries"},
            {"min-effect", 0, "PERCENT",
             "the least change in time that counts (5 if interleaved, else 25)"},
            {"alpha", 0, "P", "the chance of a false alarm, over all benchmarks (0.01)"},
            {"strict", 0, NULL, "exit 2 if any workload is missing, new or different"},
            {NULL, 0, NULL, NULL}},
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .run = compare};
