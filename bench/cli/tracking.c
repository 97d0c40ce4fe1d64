/* The commands that follow results over time: export and history. */
#include "analysis/commit_order.h"
#include "cli/command.h"
#include "report/figures/trends.h"
#include "report/markup.h"
#include "report/pages/history_page.h"
#include "report/tables/exports.h"
#include "runner/coverage.h"
#include "support/files.h"

static int export(const invocation *call)
{
    slpi_error error;
    result_folder folder = {0};
    size_t format = SIZE_MAX;
    int status = EXIT_DONE;
    if (!flag_choice(&format, call, "format", (const char *const[]){"bencher", "github", NULL},
                     &error) ||
        (format == SIZE_MAX &&
         !fail_with(&error, "export needs --format bencher or --format github")) ||
        !read_telling_gaps(&folder, call->operands[0], call->registry, &error) ||
        (folder.table.count == 0 &&
         !fail_with(&error, "%.600s has no rows to export", call->operands[0])))
        status = complain(&error, EXIT_BAD_INPUT);
    benchmark_set set = group_benchmarks(&folder.table, call->registry);
    for (size_t i = 0; status == EXIT_DONE && i < set.count; i++)
        if (!is_measured(&set.items[i]))
            say("not exported: %s (%s)", benchmark_name(set.items[i].rows[0]),
                status_name(failure_of(&set.items[i])));
    if (status == EXIT_DONE) {
        json_t *exported = (format == 0 ? export_for_bencher : export_for_github)(&set);
        json_dumpf(exported, stdout, JSON_INDENT(1) | JSON_REAL_PRECISION(12));
        putchar('\n');
        json_decref(exported);
    }
    benchmark_set_clear(&set);
    folder_clear(&folder);
    return status;
}

static bool gather_history(history *past, const char *path, const invocation *call,
                           slpi_error *error)
{
    bool valid = history_read(past, path, error);
    for (size_t i = 0; valid && i < call->operand_count; i++) {
        result_folder folder;
        valid = read_telling_gaps(&folder, call->operands[i], call->registry, error) &&
                history_add(past, &folder, call->registry, error);
        folder_clear(&folder);
    }
    if (valid && !sort_by_commit(past))
        say("the commits stay in the order in which they were added: some manifest has no "
            "commit_time, and this folder is not in a git repository that has them all");
    return valid && (past->count > 0 ||
                     fail_with(error, "the history is empty; name a result folder to add"));
}

static void print_steps(const trend_list *trends, const char *folder)
{
    text_table steps = table_with_heading("commit", "benchmark", "step", NULL);
    FOR_EACH (const benchmark_trend, trend, trends->items, trends->count) {
        for (size_t i = 0; i < trend->count; i++) {
            if (trend->marks[i].text == NULL)
                continue;
            add_cell(&steps, trend->entries[i]->commit);
            add_cell(&steps, trend->entries[i]->benchmark);
            add_cell(&steps, trend->marks[i].text);
        }
    }
    if (has_rows(&steps))
        write_table(stdout, &steps, MARKUP_PLAIN);
    printf("%s: %s\nPage: %s\n", has_rows(&steps) ? "Trends" : "No steps and no drift. Trends",
           path_in(folder, "figures"), path_in(folder, "history.html"));
    text_table_clear(&steps);
}

static int publish_history(const history *past, const char *folder)
{
    slpi_error error;
    trend_list trends = find_trends(past);
    const bool written = history_write(past, path_in(folder, "history.csv"), &error) &&
                         write_history_page(&trends, path_in(folder, "history.html"), &error) &&
                         draw_trends(&trends, folder, &error);
    if (written)
        print_steps(&trends, folder);
    trend_list_clear(&trends);
    return written ? EXIT_DONE : complain(&error, EXIT_FAILED);
}

static int keep_history(const invocation *call)
{
    slpi_error error;
    const char *folder;
    result_folder lock = {0};
    history past = {0};
    const bool is_read = output_folder(&folder, call, &error) &&
                         folder_lock(&lock, folder, &error) &&
                         gather_history(&past, path_in(folder, "history.csv"), call, &error);
    const int status = is_read ? publish_history(&past, folder) : complain(&error, EXIT_BAD_INPUT);
    history_clear(&past);
    folder_clear(&lock);
    return status;
}

const command export_command = {
    .name = "export",
    .summary = "print results for Bencher or github-action-benchmark",
    .usage = "export DIR --format bencher|github",
    .description =
        "Prints each benchmark's time, phases and counters as Bencher Metric Format, or for\n"
        "github-action-benchmark's tool customSmallerIsBetter.",
    .examples = "slpbench export results --format bencher > bmf.json",
    .flags = (const flag[]){{"format", 'f', "F", "bencher or github"}, {NULL, 0, NULL, NULL}},
    .least_operands = 1,
    .most_operands = 1,
    .run = export};

const command history_command = {
    .name = "history",
    .summary = "add results to a history over commits, and draw its trends",
    .usage = "history [DIR...] -o HISTORY_DIR",
    .description =
        "Adds the folders to HISTORY_DIR/history.csv, in the order of the revisions that they\n"
        "measured. Lists steps, failures and slow drift, and shows them with a chart of each\n"
        "benchmark in HISTORY_DIR/history.html. HISTORY_DIR/figures/ has charts to publish.",
    .examples = "slpbench run ci -o today && slpbench history today -o history",
    .flags = (const flag[]){{"output", 'o', "DIR", "the history's folder"}, {NULL, 0, NULL, NULL}},
    .most_operands = SIZE_MAX,
    .run = keep_history};
