/* The command `compare`: which two sides it is about, and how long they are measured. */
#include <unistd.h>

#include "cli/judgement.h"
#include "config/load.h"
#include "results/revision.h"
#include "runner/paired.h"
#include "support/files.h"
#include "support/index_map.h"
#include "support/process.h"
#include "support/status_line.h"

/* Rounds before the first verdict; fewer leave most benchmarks undecided. Each further look doubles
 * them. */
enum {
    FIRST_LOOK = 16
};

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
            index_map_add(&undecided, comparison_key(result.changes[i].row, rules), i);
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

/* An adapter is part of the build, and so is the serving of probes. */
static bool is_same_in_any_build(const algorithm_variant *chosen)
{
    const entrant_spec *entrant = &chosen->entrant;
    return entrant->folder != NULL && !entrant->asks_probes &&
           !entrant_mentions(entrant, "{slpbench}");
}

static bool check_builds_matter(judgement *chosen, const experiment_list *list, slpi_error *error)
{
    static const char advice[] = "to compare two programs of your own, enter both and use --pair";
    const char *same = NULL;
    bool any_differs = false;
    FOR_EACH (const experiment_spec, source, list->items, list->count) {
        FOR_EACH (const algorithm_variant, one, source->variants, source->variant_count) {
            any_differs |= !is_same_in_any_build(one);
            if (!is_same_in_any_build(one))
                continue;
            same = intern_format("\"%.60s\" is the same command on both sides", one->label);
            name_list_add(&chosen->notes,
                          intern_format("%s, so its verdicts say nothing; %s.", same, advice));
        }
    }
    return any_differs ||
           fail_with(error, "--against compares two builds of slpbench, and %s; %s", same, advice);
}

static bool choose_builds(paired_run *run, judgement *chosen, const experiment_list *list,
                          const invocation *call, slpi_error *error)
{
    const char *given = flag_value(call, "against");
    /* A bare name means the file here, if there is one, and not the first on the PATH. */
    const char *program =
        strchr(given, '/') == NULL && access(given, X_OK) == 0 ? path_in(".", given) : given;
    run->programs[BASE_SIDE] = program;
    return (strchr(program, '/') == NULL || access(program, X_OK) == 0 ||
            fail_on_file(error, "run", program)) &&
           check_builds_matter(chosen, list, error);
}

static bool fail_on_label(const char *label, const experiment_spec *source, slpi_error *error)
{
    name_list known = {0};
    FOR_EACH (const algorithm_variant, one, source->variants, source->variant_count)
        name_list_add(&known, one->label);
    fail_with(error, "--pair: the experiment \"%.60s\" has no variant \"%.60s\"; %s", source->name,
              label, suggestion(label, &known));
    name_list_clear(&known);
    return false;
}

static bool check_pair(judgement *chosen, const algorithm_variant *old,
                       const algorithm_variant *new, const invocation *call, slpi_error *error)
{
    if (variant_is_entrant(old) == variant_is_entrant(new))
        return true;
    name_list_add(
        &chosen->notes,
        "Only one side is a command, whose time includes starting, reading and printing.");
    return flag_value(call, "instructions") == NULL ||
           fail_with(
               error,
               "--instructions cannot compare a command, which is counted whole, with a built-in "
               "algorithm; enter that as a command too");
}

/* An experiment with neither label is left out. */
static bool choose_variants(paired_run *run, judgement *chosen, const experiment_list *list,
                            const invocation *call, slpi_error *error)
{
    if (nth_flag_value(call, "pair", SIDES) != NULL)
        return fail_with(error, "--pair can be given only once");
    const char *old_label = run->labels[BASE_SIDE] =
        intern(nth_flag_value(call, "pair", BASE_SIDE));
    const char *new_label = run->labels[NEW_SIDE] = intern(nth_flag_value(call, "pair", NEW_SIDE));
    if (old_label == new_label)
        return fail_with(
            error, "--pair needs two labels; to measure the noise, enter one program under both");
    assert(list->count > 0 && list->items != NULL);
    size_t pairs = 0;
    FOR_EACH (const experiment_spec, source, list->items, list->count) {
        const algorithm_variant *old = variant_labelled(source, old_label),
                                *new = variant_labelled(source, new_label);
        if ((old == NULL) != (new == NULL))
            return fail_on_label(old == NULL ? old_label : new_label, source, error);
        if (old == NULL)
            name_list_add(
                &chosen->notes,
                intern_format("The experiment \"%.60s\" has neither variant, and is left out.",
                              source->name));
        else if (!check_pair(chosen, old, new, call, error))
            return false;
        pairs += old != NULL;
    }
    return (pairs > 0 || fail_on_label(old_label, list->items, error)) &&
           find_revision(&run->revision, flag_value(call, "revision"), list->folder, error);
}

static int compare_in_turns(const invocation *call, judgement *chosen)
{
    slpi_error error;
    const char *folder;
    experiment_list list = {0};
    paired_run run = {.programs = {own_program(), own_program()},
                      .instructions = flag_value(call, "instructions") != NULL};
    const result_folder *base = &run.folders[BASE_SIDE], *new = &run.folders[NEW_SIDE];
    int status;
    if (!output_folder(&folder, call, &error) ||
        !load_experiments(
            &list, call->operands, call->operand_count,
            (config_context){.registry = call->registry, .preset = flag_value(call, "preset")},
            &error) ||
        !(flag_value(call, "pair") != NULL ? choose_variants : choose_builds)(&run, chosen, &list,
                                                                              call, &error) ||
        !paired_start(&run, &list, folder, &error) ||
        !choose_rules(chosen, call, base, new, &error))
        status = complain(&error, EXIT_BAD_INPUT);
    else if (!measure(&run, &chosen->rules, call->registry, &error))
        status = complain(&error, EXIT_FAILED);
    else
        status = conclude_comparison(call, chosen, base, new);
    json_decref(run.revision);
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
         fail_with(&error,
                   "compare needs two result folders, or a config with --against or --pair")) &&
        (!measures || fail_with(&error, "-o, --preset and --instructions go with --against or "
                                        "--pair; for folders, give them to run")) &&
        folder_read(&base, call->operands[0], &error) &&
        folder_read(&new, call->operands[1], &error) &&
        choose_rules(chosen, call, &base, &new, &error);
    const int status =
        valid ? conclude_comparison(call, chosen, &base, &new) : complain(&error, EXIT_BAD_INPUT);
    folder_clear(&base);
    folder_clear(&new);
    return status;
}

static int compare(const invocation *call)
{
    judgement chosen = {0};
    slpi_error error;
    const bool has_pair = flag_value(call, "pair") != NULL,
               has_build = flag_value(call, "against") != NULL;
    int status;
    if (!read_choices(&chosen, call, &error) ||
        (has_pair && has_build && !fail_with(&error, "give --pair or --against, not both")) ||
        (!has_pair && flag_value(call, "revision") != NULL &&
         !fail_with(&error, "--revision goes with --pair, or with run")))
        status = complain(&error, EXIT_BAD_INPUT);
    else
        status = (has_pair || has_build ? compare_in_turns : compare_folders)(call, &chosen);
    judgement_clear(&chosen);
    return status;
}

const command compare_command = {
    .name = "compare",
    .summary = "look for regressions between two result folders, builds or variants",
    .usage = "compare BASE_DIR NEW_DIR [FLAG...]\n"
             "compare --against OLD_SLPBENCH CONFIG... -o DIR [FLAG...]\n"
             "compare --pair OLD NEW CONFIG... -o DIR [FLAG...]",
    .description =
        "Gives each benchmark a verdict from its answers, counters, instructions, times and "
        "memory,\n"
        "and names the phase that moved. --against interleaves two builds of slpbench, and --pair\n"
        "two variants, such as your old and new program; that is the way to trust times on a\n"
        "noisy machine. Exits 3 on a regression, and 2 if nothing could be compared.\n"
        "A PATTERN is some words of a benchmark's name, such as \"peel\" or \"agr*\".",
    .examples = "slpbench compare data/baseline results --no-times --strict\n"
                "slpbench compare --against old/slpbench ci -o changes --instructions\n"
                "slpbench compare --pair base head gate.json -o changes --min-effect T=10=20",
    .flags =
        (const flag[]){
            {"against", 0, "OLD_SLPBENCH", "measure this build against that one"},
            {"pair", 0, "OLD NEW", "measure the variant labelled NEW against OLD"},
            {"revision", 0, "NAME",
             "what NEW is, for history; else the commit of the config's folder"},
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
            {"min-effect", 0, "[PATTERN=]PERCENT",
             "the least change in time that counts (5 if interleaved, else 25); may be repeated"},
            {"alpha", 0, "P", "the chance of a false alarm, over all benchmarks (0.01)"},
            {"strict", 0, NULL, "exit 2 if any workload is missing, new or different"},
            {NULL, 0, NULL, NULL}},
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .run = compare};
