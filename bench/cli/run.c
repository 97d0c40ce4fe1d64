#include <inttypes.h>
#include <signal.h>
#include <unistd.h>

#include "cli/command.h"
#include "config/load.h"
#include "report/tables.h"
#include "runner/schedule.h"
#include "support/numbers.h"

static bool read_shard(shard *part, const char *text, slpi_error *error)
{
    const char *slash = text == NULL ? NULL : strchr(text, '/');
    if (text == NULL)
        return true;
    if (slash == NULL || !parse_count(&part->count, slash + 1, 1, 1000000, error) ||
        !parse_count(&part->index, intern_format("%.*s", (int)(slash - text), text), 1, part->count,
                     error))
        return fail_with(error, "--shard needs I/N with 1 <= I <= N, such as 2/8, not \"%.40s\"",
                         text);
    return true;
}

static void print_plan(const schedule *work)
{
    puts("experiment\tvariant\tring\tfamily\tpoint\tinstance\trepeat\tseed");
    for (size_t i = 0; i < work->plan.count; i++) {
        const result_row row = planned_row(work->list, work->plan.trials[i]);
        printf("%s\t%s\t%s\t%s\t%s\t%" PRIu64 "\t%" PRIu64 "\t%" PRIu64 "\n", row.experiment,
               row.variant, row.ring, row.family, row.point, row.instance, row.repeat, row.seed);
    }
    say("%zu trial%s; nothing was run", work->plan.count, plural(work->plan.count));
}

/* Rows are whole whenever the process dies, so there is nothing to do but say so. */
static void on_interrupt(int number)
{
    static const char message[] = "\nslpbench: interrupted; the same command resumes\n";
    if (write(STDERR_FILENO, message, sizeof message - 1) < 0)
        _exit(EXIT_FAILED);
    signal(number, SIG_DFL);
    raise(number);
}

/* Takes over `fresh`, which describes this run. */
static bool adopt_manifest(result_folder *folder, json_t *fresh, const experiment_list *list,
                           slpi_error *error)
{
    const char *difference = NULL;
    if (folder->table.count == 0) {
        json_decref(folder->manifest);
        folder->manifest = json_incref(fresh);
    } else if (folder->manifest == NULL) {
        difference = "it has rows but no manifest.json";
    } else if ((difference = build_difference(folder->manifest, fresh)) != NULL) {
        difference = intern_format("its rows are from another build (%s)", difference);
    } else if ((difference = machine_difference(folder->manifest, fresh)) != NULL) {
        difference = intern_format("its rows are from another machine (%s)", difference);
    }
    manifest_raise(folder->manifest, "jobs", json_integer_value(json_object_get(fresh, "jobs")));
    json_decref(fresh);
    if (difference == NULL && manifest_add_experiments(folder->manifest, list, error))
        return true;
    return fail_with(error, "cannot add to %.300s: %.500s; choose another folder", folder->path,
                     difference != NULL ? difference : error->message);
}

/* Removes the rows that more time or memory might change, and says whether there were any. */
static bool drop_unfinished(result_table *table, const experiment_list *list)
{
    const size_t count = table->count;
    table->count = 0;
    for (size_t i = 0; i < count; i++) {
        const result_row *row = &table->rows[i];
        size_t owner = 0;
        while (owner < list->count && list->items[owner].name != row->experiment)
            owner++;
        if (owner == list->count || !(status_is_circumstantial(row->status) ||
                                      row->status == STATUS_CRASH || row_is_disturbed(row)))
            table->rows[table->count++] = *row;
    }
    return table->count < count;
}

/* A Monte Carlo algorithm may be wrong; nothing else may. */
static size_t report_faults(const result_table *table, const slpi_registry *registry)
{
    size_t faults = 0;
    FOR_EACH (const result_row, row, table->rows, table->count) {
        const slpi_algorithm *algorithm =
            row->status == STATUS_WRONG ? slpi_registry_find(registry, row->algorithm) : NULL;
        if ((row->status == STATUS_CRASH ||
             (algorithm != NULL && algorithm->kind != SLPI_MONTE_CARLO)) &&
            faults++ < 10)
            say("row %zu, %s: %s: %s", (size_t)(row - table->rows) + 1, trial_name(row),
                status_name(row->status), row->reason);
    }
    return faults;
}

static void mention_disturbed(const result_table *table)
{
    size_t count = 0;
    FOR_EACH (const result_row, row, table->rows, table->count)
        count += row_is_disturbed(row);
    if (count > 0)
        say("%zu trial%s stayed disturbed by other work, and will be left out of the times; "
            "--retry redoes such trials",
            count, plural(count));
}

static int run_in_folder(const invocation *call, schedule *work, result_folder *folder,
                         worker_pool *pool)
{
    slpi_error error;
    json_t *fresh = manifest_create();
    json_object_set_new(fresh, "jobs", json_integer((json_int_t)pool->count));
    if (flag_value(call, "shard") != NULL)
        json_object_set_new(fresh, "shard", json_string(flag_value(call, "shard")));
    if (!adopt_manifest(folder, fresh, work->list, &error))
        return complain(&error, EXIT_BAD_INPUT);
    const bool dropped =
        flag_value(call, "retry") != NULL && drop_unfinished(&folder->table, work->list);
    const size_t known = folder->table.count;
    if (signal(SIGINT, on_interrupt) == SIG_IGN)
        signal(SIGINT, SIG_IGN);
    if (!keep_programs(work->list, folder->path, &error) ||
        !folder_start_writing(folder, dropped, &error) || !run_schedule(work, folder, pool, &error))
        return complain(&error, EXIT_FAILED);
    printf("%s: %s", folder->path, status_summary(folder->table.rows, folder->table.count));
    if (known > 0)
        printf(" (%zu new)", folder->table.count - known);
    putchar('\n');
    mention_disturbed(&folder->table);
    if (work->left_undone > 0)
        say("the time limit left %zu trial%s undone; the same command goes on", work->left_undone,
            plural(work->left_undone));
    return report_faults(&folder->table, call->registry) > 0 ? EXIT_FAILED : EXIT_DONE;
}

static int run_experiments(const invocation *call, schedule *work, shard part, uint64_t jobs)
{
    slpi_error error;
    const char *path;
    if (!output_folder(&path, call, &error))
        return complain(&error, EXIT_BAD_INPUT);
    worker_pool pool;
    result_folder folder = {0};
    int status;
    if (!pool_start(&pool, jobs, flag_value(call, "jobs") != NULL, call->registry, &error)) {
        status = complain(&error, EXIT_FAILED);
    } else if (!folder_lock(&folder, path, &error)) {
        status = complain(&error, EXIT_BAD_INPUT);
    } else {
        work->plan = plan_trials(work->list, part);
        status = run_in_folder(call, work, &folder, &pool);
    }
    pool_stop(&pool);
    folder_clear(&folder);
    return status;
}

static int run(const invocation *call)
{
    slpi_error error;
    experiment_list list = {0};
    schedule work = {.list = &list, .instructions = flag_value(call, "instructions") != NULL};
    shard part = {1, 1};
    uint64_t jobs = 1;
    int status = EXIT_DONE;
    if (!read_shard(&part, flag_value(call, "shard"), &error) ||
        !flag_count(&jobs, call, "jobs", 1, 256, &error) ||
        !flag_real(&work.time_limit, call, "time-limit", 1e-3, 1e9, &error) ||
        !load_experiments(&list, call->operands, call->operand_count, call->registry,
                          flag_value(call, "preset"), &error)) {
        status = complain(&error, EXIT_BAD_INPUT);
    } else if (flag_value(call, "dry-run") != NULL) {
        work.plan = plan_trials(&list, part);
        print_plan(&work);
    } else {
        status = run_experiments(call, &work, part, jobs);
    }
    plan_clear(&work.plan);
    experiment_list_clear(&list);
    return status;
}

const command run_command = {
    .name = "run",
    .summary = "run experiments, or the trials of them that a folder lacks",
    .usage = "run CONFIG... -o DIR [FLAG...]",
    .description =
        "Runs each trial in a process of its own, checks its answer, and adds a row to\n"
        "DIR/results.csv. A CONFIG is a JSON file, a folder of them, or one of the bundled\n"
        "sets paper, claims, instructions, compare and ci. Running again\n"
        "does only what is missing.",
    .examples = "slpbench run paper -o results\n"
                "slpbench run my-sweep.json -o shard-2 --shard 2/8 --jobs 4\n"
                "slpbench run paper --preset quick --dry-run",
    .flags =
        (const flag[]){
            {"output", 'o', "DIR", "the result folder"},
            {"shard", 0, "I/N", "do only part I of N, counting from 1"},
            {"jobs", 'j', "N", "run N trials at once, pinned to cores of their own"},
            {"dry-run", 0, NULL, "list the trials, and run none"},
            {"preset", 0, "NAME", "apply the configs' preset, such as quick or full"},
            {"time-limit", 0, "SECONDS", "start no trial after this long"},
            {"retry", 0, NULL,
             "redo time-outs, crashes, and trials skipped, disturbed or out of memory"},
            {"instructions", 0, NULL, "also count each phase's instructions, under callgrind"},
            {NULL, 0, NULL, NULL}},
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .run = run};
