/* Drawing a history, and listing its steps. */
#include "report/figures/trends.h"

#include "analysis/steps.h"
#include "report/figures/chart.h"

/* With TIMED_PHASES, the total. A phase keeps its look from one benchmark to the next. */
static void add_series(chart *figure, chart_series *names, const history_entry *const *series,
                       size_t phase)
{
    const size_t known = figure->count;
    const bool is_total = phase == TIMED_PHASES;
    for (size_t i = 0; i < figure->category_count; i++) {
        const double seconds = is_total ? series[i]->total_s : series[i]->seconds[phase];
        chart_point point =
            point_at(figure->series_count, (double)i, (interval){seconds, seconds, seconds});
        const bool is_ok = strcmp(series[i]->status, status_name(STATUS_OK)) == 0;
        point.cause = !isnan(seconds) ? NULL : is_ok ? "not timed" : series[i]->status;
        /* A phase of under a thousandth of the time would only stretch the axis. */
        if (is_total || seconds > series[i]->total_s / 1000)
            chart_add(figure, point);
    }
    if (figure->count > known)
        names[figure->series_count++] =
            is_total ? (chart_series){"total", 1}
                     : (chart_series){slpi_phase_name((slpi_phase)phase), phase + 2};
}

static bool write_trend(text_table *steps, const history_entry *const *series, size_t count,
                        figure_batch *batch, slpi_error *error)
{
    const char **commits = allocate(count, sizeof(const char *));
    const char **marks = allocate(count, sizeof(const char *));
    find_steps(marks, series, count);
    for (size_t i = 0; i < count; i++) {
        commits[i] = intern_format("%.8s%s", series[i]->commit,
                                   has_suffix(series[i]->commit, "-dirty") ? "+" : "");
        if (marks[i] == NULL)
            continue;
        add_cell(steps, series[i]->commit);
        add_cell(steps, series[i]->benchmark);
        add_cell(steps, marks[i]);
    }
    chart_series names[TIMED_PHASES + 1];
    chart figure = {.style = plain_style(),
                    .subtitle = "time in each phase",
                    .note = "Dashed lines mark steps, and the end of a drift.",
                    .x_label = "commit",
                    .y_label = "time",
                    .y_scale = SCALE_LOG,
                    .joined = true,
                    .in_seconds = true,
                    .series = names,
                    .categories = commits,
                    .category_count = count,
                    .marks = marks};
    figure.style.title = series[0]->benchmark;
    add_series(&figure, names, series, TIMED_PHASES);
    for (size_t phase = 0; phase < TIMED_PHASES; phase++)
        add_series(&figure, names, series, phase);
    const bool written = chart_write(&figure, batch, file_safe(series[0]->benchmark), error);
    free(commits);
    free(marks);
    return written;
}

bool draw_trends(text_table *steps, const history *past, const char *folder, slpi_error *error)
{
    *steps = table_with_heading("commit", "benchmark", "step", NULL);
    name_list benchmarks = {0};
    for (size_t i = 0; i < past->count; i++)
        name_list_add(&benchmarks, past->entries[i].benchmark);
    const history_entry **series = allocate(past->count, sizeof(const history_entry *));
    figure_batch batch;
    bool drawn = batch_start(&batch, folder, error);
    for (size_t b = 0; drawn && b < benchmarks.count; b++) {
        size_t count = 0;
        for (size_t i = 0; i < past->count; i++)
            if (past->entries[i].benchmark == benchmarks.names[b])
                series[count++] = &past->entries[i];
        drawn = count == 0 || write_trend(steps, series, count, &batch, error);
    }
    drawn = drawn && batch_draw(&batch, error);
    batch_clear(&batch);
    free(series);
    name_list_clear(&benchmarks);
    return drawn;
}
