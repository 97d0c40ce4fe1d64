/* The commands that read results and draw or fit them: plot, report and fit. */
#include <unistd.h>

#include "cli/command.h"
#include "config/style_file.h"
#include "report/pages/findings.h"
#include "report/pages/page.h"
#include "report/pages/paper.h"
#include "report/tables/evaluation_tables.h"
#include "report/tables/table_files.h"
#include "results/conflicts.h"
#include "results/logs.h"
#include "runner/coverage.h"
#include "support/files.h"

enum {
    /* A paper's table with fewer algorithms than this is no summary. */
    LEAST_TABLE_ROWS = 4
};

/* The paper's tables where there are any; else each sweep's exponent. */
static void print_exponents(const report_data *data)
{
    bool shown = false;
    for (int number = 1; number <= 2; number++) {
        text_table table = paper_table(number, &data->found.fits, data->registry);
        if (table.count <= LEAST_TABLE_ROWS * table.width) {
            text_table_clear(&table);
            continue;
        }
        printf("Table %d: exponents of the probes' cost, with the bounds' own in brackets\n",
               number);
        print_table(stdout, table);
        shown = true;
    }
    if (!shown)
        print_table(stdout, exponent_summary(&data->found.fits));
}

static void print_tables(const report_data *data)
{
    FOR_EACH (const contest, held, data->contests.items, data->contests.count) {
        if (!held->is_suite)
            continue;
        write_escaped(stdout, ranking_caption(held), MARKUP_PLAIN);
        putchar('\n');
        print_table(stdout, ranking_table(held));
        const text_table evaluations = evaluation_ranking_table(held);
        if (has_rows(&evaluations)) {
            write_escaped(stdout, evaluation_caption(held), MARKUP_PLAIN);
            putchar('\n');
        }
        print_table(stdout, evaluations);
    }
    print_exponents(data);
    write_escaped(stdout, claim_summary(&data->found.fits), MARKUP_PLAIN);
    putchar('\n');
}

static bool write_report(const report_data *data, bool is_brief, slpi_error *error)
{
    /* The page links to them. */
    FOR_EACH (const result_folder, folder, data->all.folders, data->all.count)
        if (!copy_logs(&data->all.table, folder->path, data->output, error))
            return false;
    if (!write_table_files(data, error) || !write_page(data, error) ||
        (is_brief && !print_paper_summary(stdout, data, error)))
        return false;
    if (!is_brief)
        print_tables(data);
    printf("%s\n", trial_summary(&data->all));
    if (is_brief)
        printf("Figures: %s\n", path_in(data->output, "figures"));
    printf("Report: %s\n", path_in(data->output, "report.html"));
    return true;
}

/* --preset is a style file's key, given on the command line. */
static bool read_style(json_t **style, const invocation *call, slpi_error *error)
{
    static const char *const presets[] = {"screen", "column", NULL};
    size_t preset = SIZE_MAX;
    const char *path = flag_value(call, "style");
    *style = path == NULL ? json_object() : load_style_file(path, error);
    if (*style == NULL || !flag_choice(&preset, call, "preset", presets, error))
        return false;
    if (preset != SIZE_MAX)
        json_object_set_new(*style, "preset", json_string(presets[preset]));
    return true;
}

static bool choose_figures(report_data *data, const json_t *style, const invocation *call,
                           slpi_error *error)
{
    const char *style_path = flag_value(call, "style");
    contest_choice choice = {.contests = &data->contests, .baseline = data->baseline};
    for (size_t i = 0; nth_flag_value(call, "scatter", i) != NULL; i++)
        name_list_add(&choice.scatters, nth_flag_value(call, "scatter", i));
    data->contests = find_contests(&data->found.benchmarks, &data->all, choice.scatters.count > 0);
    const bool is_listed =
        list_figures(&data->figures, &data->all, &data->found.sweeps, &choice, style, error);
    name_list_clear(&choice.scatters);
    if (!is_listed)
        return style_path != NULL && fail_at(error, style_path);
    name_list patterns = {0};
    for (size_t i = 0; nth_flag_value(call, "only", i) != NULL; i++)
        name_list_add(&patterns, nth_flag_value(call, "only", i));
    const bool valid = keep_figures(&data->figures, &patterns, error) || fail_at(error, "--only");
    name_list_clear(&patterns);
    return valid;
}

static bool read_input(report_data *data, json_t **style, const invocation *call, slpi_error *error)
{
    if (!read_style(style, call, error) ||
        !overlay_read(&data->all, call->operands, call->operand_count, call->registry, error) ||
        !check_baseline(&data->all, data->baseline, error))
        return false;
    data->output = data->all.folders[0].path;
    if (flag_value(call, "output") != NULL && !output_folder(&data->output, call, error))
        return false;
    analyse(&data->found, &data->all.table, call->registry);
    return choose_figures(data, *style, call, error);
}

static bool check_writable(const report_data *data, slpi_error *error)
{
    if (!make_folders(data->output, error))
        return false;
    return access(data->output, W_OK) == 0 ||
           fail_with(error, "cannot write to %.600s; name another folder with -o", data->output);
}

static int draw_folders(const invocation *call, bool with_report)
{
    slpi_error error;
    report_data data = {.registry = call->registry, .baseline = flag_value(call, "baseline")};
    json_t *style = NULL;
    int status = EXIT_DONE;
    if (!read_input(&data, &style, call, &error)) {
        status = complain(&error, EXIT_BAD_INPUT);
    } else {
        for (size_t i = 0; i < data.all.problems.count; i++)
            say("%s", data.all.problems.names[i]);
        say_excess_misses(&data.found.benchmarks, call->registry);
        status = say_answer_conflicts(&data.all.table) > 0 ? EXIT_FAILED : EXIT_DONE;
        if (!check_writable(&data, &error) ||
            !draw_figures(&data.figures, &data.found.sweeps, call->registry, data.output,
                          flag_value(call, "only") == NULL, &error) ||
            (with_report && !write_report(&data, flag_value(call, "brief") != NULL, &error)))
            status = complain(&error, EXIT_FAILED);
        else if (!with_report)
            printf("%zu figure%s, each as PNG, SVG and PDF: %s\n", data.figures.count,
                   plural(data.figures.count), path_in(data.output, "figures"));
    }
    figure_list_clear(&data.figures);
    contest_set_clear(&data.contests);
    analysis_clear(&data.found);
    overlay_clear(&data.all);
    json_decref(style);
    return status;
}

static int plot(const invocation *call)
{
    return draw_folders(call, false);
}

static int report(const invocation *call)
{
    return draw_folders(call, true);
}

static int fit(const invocation *call)
{
    slpi_error error;
    result_folder folder;
    const bool valid = read_telling_gaps(&folder, call->operands[0], call->registry, &error);
    analysis result;
    analyse(&result, &folder.table, call->registry);
    if (valid)
        write_fits(stdout, &result.fits);
    analysis_clear(&result);
    folder_clear(&folder);
    return valid ? EXIT_DONE : complain(&error, EXIT_BAD_INPUT);
}

const command fit_command = {
    .name = "fit",
    .summary = "print the fitted exponents and their verdicts as CSV",
    .usage = "fit DIR",
    .description = "Prints what report writes to fits.csv. It draws nothing, and writes no file.",
    .examples = "slpbench fit results | grep 'above the claim'",
    .least_operands = 1,
    .most_operands = 1,
    .run = fit};

#define DRAWING_FLAGS                                                                              \
    {"output", 'o', "OUT", "the folder to write to, in place of the first DIR"},                   \
        {"style", 0, "FILE", "JSON that sets sizes, fonts, labels, ranges and variants"},          \
        {"scatter", 0, "A,B", "draw one variant's times against another's; may be repeated"},      \
    {                                                                                              \
        "preset", 0, "NAME", "column fits one column of a paper; the default is screen"            \
    }

static const flag plot_flags[] = {
    DRAWING_FLAGS,
    {"only", 0, "PATTERN",
     "draw only the figures of this name, with * for any text; may be repeated"},
    {0}};

const command plot_command = {
    .name = "plot",
    .summary = "draw the figures of one or more result folders",
    .usage = "plot DIR... [-o OUT]",
    .description =
        "Draws OUT/figures/NAME.png, .svg and .pdf with gnuplot: the figures that the configs\n"
        "declare, such as the paper's fig01 to fig18, and the time, phases and memory of each\n"
        "sweep. It needs only DIR/results.csv. Several folders are drawn over each other.\n"
        "A script in OUT/figures/ that you have edited is kept.",
    .examples = "slpbench plot results\n"
                "slpbench plot results --preset column --only 'fig0*' -o paper\n"
                "slpbench plot data/reference mine --style style.json -o both",
    .flags = plot_flags,
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .run = plot};

static const flag report_flags[] = {
    DRAWING_FLAGS,
    {"baseline", 0, "LABEL",
     "the variant that ratios are against; the default is a config's first"},
    {"brief", 0, NULL, "print a few lines on the paper, in place of the tables"},
    {0}};

const command report_command = {
    .name = "report",
    .summary = "fit exponents, and write one HTML page",
    .usage = "report DIR... [-o OUT]",
    .description =
        "Draws the figures as plot does, and writes OUT/report.html and OUT/fits.csv. OUT/tables/\n"
        "gets the paper's tables as measured, and times and ratios as LaTeX and CSV.",
    .examples = "slpbench report results\n"
                "slpbench report data/reference mine --baseline mpolysi -o both",
    .flags = report_flags,
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .run = report};
