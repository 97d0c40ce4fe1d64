/* The command `merge`. */
#include "results/merge.h"
#include "cli/command.h"
#include "report/tables/tables.h"
#include "results/conflicts.h"
#include "results/logs.h"
#include "runner/coverage.h"
#include "support/files.h"

static void name_gap(const result_row *planned, void *data)
{
    size_t *named = data;
    if ((*named)++ < NAMED_FINDINGS)
        say("gap: no folder has %s", trial_name(planned));
}

static void name_missing_shards(const name_list *shards)
{
    const char *slash = shards->count == 0 ? NULL : strchr(shards->names[0], '/');
    const unsigned long count = slash == NULL ? 0 : strtoul(slash + 1, NULL, 10);
    for (unsigned long index = 1, named = 0; index <= count && named < NAMED_FINDINGS; index++) {
        const char *wanted = intern_format("%lu/%lu", index, count);
        size_t i = 0;
        while (i < shards->count && shards->names[i] != wanted)
            i++;
        if (i == shards->count && ++named > 0)
            say("gap: shard %s is missing", wanted);
    }
}

static bool copy_programs(const result_folder *source, const char *target,
                          const slpi_registry *registry, slpi_error *error)
{
    experiment_list list = {0};
    const bool copied =
        !is_folder(path_in(source->path, "programs")) ||
        (manifest_experiments(&list, source->manifest, source->path, registry, error) &&
         keep_programs(&list, target, error));
    experiment_list_clear(&list);
    return copied;
}

static int merge_into(result_folder *target, const invocation *call)
{
    slpi_error error;
    merger state = {.target = target};
    name_list shards = {0};
    bool valid = target->table.count == 0 || target->manifest != NULL ||
                 fail_with(&error, "%.600s has rows but no manifest.json; choose another folder",
                           target->path);
    for (size_t i = 0; valid && i < call->operand_count; i++) {
        result_folder source;
        valid = folder_read(&source, call->operands[i], &error) &&
                merge_folder(&state, &source, &error) &&
                copy_logs(&source.table, source.path, target->path, &error) &&
                copy_programs(&source, target->path, call->registry, &error);
        if (json_member(source.manifest, "shard") != NULL)
            name_list_add(&shards, json_member_text(source.manifest, "shard"));
        folder_clear(&source);
    }
    int status = valid ? EXIT_DONE : complain(&error, EXIT_BAD_INPUT);
    if (valid && !(manifest_write(target->manifest, target->path, &error) &&
                   folder_start_writing(target, true, &error)))
        status = complain(&error, EXIT_FAILED);
    if (status == EXIT_DONE) {
        size_t gaps = 0;
        const trial_coverage coverage = count_coverage(target, call->registry, name_gap, &gaps);
        if (coverage.unknown != NULL)
            say("gaps cannot be looked for: %s", coverage.unknown);
        if (gaps > 0)
            name_missing_shards(&shards);
        state.conflicts += say_answer_conflicts(&target->table);
        printf("%s: %s; %zu missing, %zu duplicate%s, %zu conflict%s\n", target->path,
               status_summary(target->table.rows, target->table.count), gaps, state.duplicates,
               plural(state.duplicates), state.conflicts, plural(state.conflicts));
        status = gaps + state.conflicts > 0 ? EXIT_FAILED : EXIT_DONE;
    }
    name_list_clear(&shards);
    index_map_clear(&state.trials);
    return status;
}

static int merge(const invocation *call)
{
    slpi_error error;
    const char *path;
    result_folder target = {0};
    const int status = output_folder(&path, call, &error) && folder_lock(&target, path, &error)
                           ? merge_into(&target, call)
                           : complain(&error, EXIT_BAD_INPUT);
    folder_clear(&target);
    return status;
}

const command merge_command = {
    .name = "merge",
    .summary = "join the result folders of shards",
    .usage = "merge DIR... -o DIR",
    .description = "Joins folders from one build, and names gaps, duplicates and mixed hardware. "
                   "Of duplicates\n"
                   "the first is kept. With gaps, or duplicates that disagree, it still writes the "
                   "folder, but\n"
                   "exits 1; run can then fill the gaps.",
    .examples = "slpbench merge shards/* -o results",
    .flags = (const flag[]){{"output", 'o', "DIR", "the folder to make or add to"},
                            {NULL, 0, NULL, NULL}},
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .run = merge};
