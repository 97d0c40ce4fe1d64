/* Making the charts of a contest. */
#include "report/figures/contest_figure.h"

#include "report/figures/chart.h"
#include "results/limits.h"

static const char *label_in(const figure_style *style, const contestant *entry)
{
    const char *label = json_string_value(json_object_get(style->labels, entry->label));
    return label != NULL ? label : entry->label;
}

static bool is_shown(const figure_style *style, const contestant *entry)
{
    for (size_t i = 0; i < json_array_size(style->variants); i++)
        if (strcmp(json_string_value(json_array_get(style->variants, i)), entry->label) == 0)
            return true;
    return style->variants == NULL;
}

static const char *subtitle_of(const contest *held)
{
    const size_t unscored = held->problem_count - held->scored;
    return intern_format("%zu problem%s, with %s of %s%s", held->problem_count,
                         plural(held->problem_count),
                         held->has_limit ? "a limit" : "a longest time", limit_text(held->limit_s),
                         unscored == 0 ? ""
                                       : intern_format("; %zu with a disturbed time %s not drawn",
                                                       unscored, unscored == 1 ? "is" : "are"));
}

/* Returns how many there are. */
static size_t add_steps(chart *steps, const contest *held, const contestant *entry,
                        bool by_own_clock)
{
    double *times = allocate(held->problem_count, sizeof *times);
    size_t solved = 0;
    for (size_t i = 0; i < held->problem_count; i++) {
        times[solved] = solving_seconds(held, entry->cells[i], by_own_clock);
        solved += isfinite(times[solved]) && !isnan(best_seconds(held, i));
    }
    sort_values(times, solved);
    for (size_t i = 0; i < solved; i++) {
        const double count = (double)i + 1;
        chart_add(steps, point_at(steps->series_count, times[i], (interval){count, count, count}));
    }
    /* With nothing solved it is a mark on the axis, which keeps its place in the key. */
    const double range = solved == 0 ? 0 : (double)NAN;
    chart_add(steps, point_at(steps->series_count, held->limit_s,
                              (interval){(double)solved, range, range}));
    free(times);
    return solved;
}

bool write_solved_figure(const sweep_figure *figure, const contest *held, bool by_own_clocks,
                         const palette *looks, figure_batch *batch, slpi_error *error)
{
    chart_series *series = allocate(held->count, sizeof *series);
    chart steps = {.style = figure->style,
                   .subtitle = subtitle_of(held),
                   .note = "Higher and further left is better.",
                   .warning = by_own_clocks ? "Commands' times are self-reported where they give "
                                              "any; the limit is still on the whole process."
                                            : figure->warning,
                   .x_label = "time for each problem (s)",
                   .y_label = "problems solved",
                   .x_scale = figure->style.is_logarithmic ? SCALE_LOG : SCALE_LINEAR,
                   .stepped = true,
                   .series = series};
    FOR_EACH (const contestant, entry, held->ranking, held->count) {
        if (!is_shown(&figure->style, entry))
            continue;
        const size_t solved = add_steps(&steps, held, entry, by_own_clocks);
        series[steps.series_count++] =
            (chart_series){intern_format("%s (%zu)", label_in(&figure->style, entry), solved),
                           look_of(looks, entry->label)};
    }
    const bool written = chart_write(&steps, batch, figure->shown.name, error);
    free(series);
    return written;
}

bool write_scatter_figure(const sweep_figure *figure, const contest *held,
                          const contestant *const pair[2], figure_batch *batch, slpi_error *error)
{
    const chart_series series[] = {{"solved by both", 1}, {"unsolved, at twice the limit", 2}};
    const char *across = label_in(&figure->style, pair[0]), *up = label_in(&figure->style, pair[1]);
    chart dots = {.style = figure->style,
                  .subtitle = subtitle_of(held),
                  .note = intern_format("Above the line, %s is the faster.", across),
                  .warning = figure->warning,
                  .x_label = intern_format("%s (s)", across),
                  .y_label = intern_format("%s (s)", up),
                  .x_scale = SCALE_LOG,
                  .y_scale = SCALE_LOG,
                  .curve_label = "equal times",
                  .series = series,
                  .series_count = 1};
    const double worst = PENALTY * held->limit_s;
    double ends[] = {held->scored > 0 ? worst : held->limit_s, held->scored > 0 ? 0 : worst};
    for (size_t i = 0; i < held->problem_count; i++) {
        if (isnan(best_seconds(held, i)))
            continue;
        const double x = fmin(worst, solving_seconds(held, pair[0]->cells[i], false));
        const double y = fmin(worst, solving_seconds(held, pair[1]->cells[i], false));
        const bool is_unsolved = fmax(x, y) == worst;
        chart_add(&dots, point_at(is_unsolved, x, (interval){y, y, y}));
        dots.series_count = is_unsolved ? COUNT_OF(series) : dots.series_count;
        ends[0] = fmin(ends[0], fmin(x, y));
        ends[1] = fmax(ends[1], fmax(x, y));
    }
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        chart_point end = point_at(COUNT_OF(series), ends[i], (interval){NAN, NAN, NAN});
        end.bound = ends[i];
        chart_add(&dots, end);
    }
    return chart_write(&dots, batch, figure->shown.name, error);
}
