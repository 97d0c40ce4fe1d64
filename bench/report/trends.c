#include "report/trends.h"

#include "analysis/steps.h"
#include "report/gnuplot.h"

static void add_series(chart *figure, const char **names, const char *name,
                       const history_entry *const *series, size_t phase)
{
    const size_t known = figure->count;
    for (size_t i = 0; i < figure->category_count; i++) {
        const double seconds =
            phase < TIMED_PHASES ? series[i]->seconds[phase] : series[i]->total_s;
        /* A phase of under a thousandth of the time would only stretch the axis. */
        if (seconds > series[i]->total_s / 1000)
            chart_add(figure, figure->series_count, (double)i,
                      (interval){seconds, seconds, seconds});
    }
    if (figure->count > known)
        names[figure->series_count++] = name;
}

static bool draw_trend(text_table *steps, const history_entry *const *series, size_t count,
                       const char *folder, slpi_error *error)
{
    const char **commits = allocate(2 * count, sizeof(const char *)), **marks = commits + count;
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
    const char *names[TIMED_PHASES + 1];
    chart figure = {.title = series[0]->benchmark,
                    .subtitle = "time in each phase",
                    .note = "Dashed lines mark steps.",
                    .x_label = "commit",
                    .y_label = "time",
                    .log_y = true,
                    .joined = true,
                    .in_seconds = true,
                    .series = names,
                    .categories = commits,
                    .category_count = count,
                    .marks = marks};
    add_series(&figure, names, "total", series, TIMED_PHASES);
    for (slpi_phase phase = 0; phase < TIMED_PHASES; phase++)
        add_series(&figure, names, slpi_phase_name(phase), series, phase);
    const bool drawn = chart_draw(&figure, folder, file_safe(series[0]->benchmark), error);
    free(commits);
    return drawn;
}

bool draw_trends(text_table *steps, const history *past, const char *folder, slpi_error *error)
{
    *steps = table_with_heading("commit", "benchmark", "step", NULL);
    name_list benchmarks = {0};
    for (size_t i = 0; i < past->count; i++)
        name_list_add(&benchmarks, past->entries[i].benchmark);
    const history_entry **series = allocate(past->count, sizeof(const history_entry *));
    bool drawn = gnuplot_prepare(folder, error);
    for (size_t b = 0; drawn && b < benchmarks.count; b++) {
        size_t count = 0;
        for (size_t i = 0; i < past->count; i++)
            if (past->entries[i].benchmark == benchmarks.names[b])
                series[count++] = &past->entries[i];
        drawn = count == 0 || draw_trend(steps, series, count, folder, error);
    }
    free(series);
    name_list_clear(&benchmarks);
    return drawn;
}
