/* The commands that draw a result folder: plot and report. */
#include "cli/command.h"
#include "report/page.h"
#include "support/files.h"

enum {
    /* A paper's table with fewer algorithms than this is no summary. */
    LEAST_TABLE_ROWS = 4
};

/* The paper's tables where there are any; else each sweep's exponent. */
static void print_summary(const report_data *data)
{
    bool shown = false;
    for (int number = 1; number <= 2; number++) {
        text_table table = paper_table(number, &data->fits, data->registry);
        if (table.count > LEAST_TABLE_ROWS * table.width) {
            printf("Table %d: exponents of the probes' cost, with the bounds' own in brackets\n",
                   number);
            write_table(stdout, &table, MARKUP_PLAIN);
            putchar('\n');
            shown = true;
        }
        text_table_clear(&table);
    }
    if (shown)
        return;
    text_table table = exponent_summary(&data->fits);
    if (has_rows(&table)) {
        write_table(stdout, &table, MARKUP_PLAIN);
        putchar('\n');
    }
    text_table_clear(&table);
}

static bool write_report(report_data *data, slpi_error *error)
{
    output_file file;
    if (!output_open(&file, path_in(data->folder.path, "fits.csv"), error))
        return false;
    write_fits(file.stream, &data->fits);
    if (!output_close(&file, error) || !write_page(data, error))
        return false;
    print_summary(data);
    printf("%s\nReport: %s\n", status_summary(data->folder.table.rows, data->folder.table.count),
           path_in(data->folder.path, "report.html"));
    return true;
}

static int draw_folder(const invocation *call, bool with_report)
{
    slpi_error error;
    report_data data = {.registry = call->registry};
    int status = EXIT_DONE;
    if (!folder_read(&data.folder, call->operands[0], &error) ||
        (data.folder.table.count == 0 &&
         !fail_with(&error, "%.600s has no rows yet", call->operands[0]))) {
        status = complain(&error, EXIT_BAD_INPUT);
    } else {
        data.benchmarks = group_benchmarks(&data.folder.table, call->registry);
        data.sweeps = find_sweeps(&data.benchmarks);
        if (!draw_figures(&data.figures, &data.folder, &data.sweeps, &error) ||
            (with_report && !write_report(&data, &error)))
            status = complain(&error, EXIT_FAILED);
        else if (!with_report)
            printf("%zu figures, each as PNG, SVG and PDF: %s\n", data.figures.count,
                   path_in(data.folder.path, "figures"));
    }
    free(data.fits.items);
    free(data.figures.items);
    sweep_set_clear(&data.sweeps);
    benchmark_set_clear(&data.benchmarks);
    folder_clear(&data.folder);
    return status;
}

static int plot(const invocation *call)
{
    return draw_folder(call, false);
}

static int report(const invocation *call)
{
    return draw_folder(call, true);
}

static int fit(const invocation *call)
{
    slpi_error error;
    result_folder folder;
    const bool valid = folder_read(&folder, call->operands[0], &error);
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

const command plot_command = {
    .name = "plot",
    .summary = "draw a result folder's figures",
    .usage = "plot DIR",
    .description =
        "Draws DIR/figures/NAME.png, .svg and .pdf with gnuplot: the figures that the configs\n"
        "declare, such as the paper's fig01 to fig18, and the time, phases and memory of each\n"
        "sweep. It needs only DIR/results.csv.",
    .examples = "slpbench plot results",
    .least_operands = 1,
    .most_operands = 1,
    .run = plot};

const command report_command = {
    .name = "report",
    .summary = "fit exponents, and write one HTML page",
    .usage = "report DIR",
    .description =
        "Draws the figures as plot does, and writes DIR/report.html, DIR/fits.csv, and the\n"
        "paper's tables as measured in DIR/tables/.",
    .examples = "slpbench report results",
    .least_operands = 1,
    .most_operands = 1,
    .run = report};
