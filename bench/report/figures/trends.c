/* Drawing a history with gnuplot. */
#include "report/figures/trends.h"

#include "report/figures/chart.h"

/* gnuplot takes 3 s over a figure of 1,000 runs. history.html has them all. */
#define MOST_RUNS ((size_t)100)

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
        const bool is_ok = entry_is_ok(series[i]);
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

static bool write_trend(const benchmark_trend *trend, figure_batch *batch, slpi_error *error)
{
    const size_t count = FLINT_MIN(trend->count, MOST_RUNS), skipped = trend->count - count;
    const history_entry *const *series = trend->entries + skipped;
    const char **commits = allocate(count, sizeof(const char *));
    const char **marks = allocate(count, sizeof(const char *));
    for (size_t i = 0; i < count; i++) {
        commits[i] = commit_label(series[i]);
        marks[i] = trend->marks[skipped + i].text;
    }
    chart_series names[TIMED_PHASES + 1];
    chart figure = {.style = plain_style(),
                    .subtitle =
                        skipped == 0
                            ? "time in each phase"
                            : intern_format("time in each phase, in the latest %zu runs", count),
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

bool draw_trends(const trend_list *trends, const char *folder, slpi_error *error)
{
    figure_batch batch;
    bool drawn = batch_start(&batch, folder, error);
    for (size_t i = 0; drawn && i < trends->count; i++)
        drawn = write_trend(&trends->items[i], &batch, error);
    drawn = drawn && batch_draw(&batch, error);
    batch_clear(&batch);
    return drawn;
}
