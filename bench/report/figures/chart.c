/* Writing a chart's points and settings as gnuplot variables. */
#include "report/figures/chart.h"

/* Inches. A narrower figure has its key below it. */
#define NARROW_WIDTH 6.4
#define WIDE_WIDTH 8.4
#define LEAST_WIDTH_FOR_SIDE_KEY 7

/* The plot and its axes, without the title, key and notes, as a share of the width. */
#define PLOT_SHAPE 0.62

chart_point point_at(size_t series, double x, interval y)
{
    return (chart_point){
        .series = series, .x = x, .y = y, .at_least = NAN, .expected = NAN, .bound = NAN};
}

void chart_add(chart *figure, chart_point point)
{
    /* A logarithmic axis has no place for zero. */
    if ((figure->x_scale == SCALE_LOG && point.x <= 0) ||
        (figure->y_scale == SCALE_LOG && point.y.value <= 0))
        return;
    figure->points = reserve(figure->points, &figure->capacity, figure->count + 1, sizeof point);
    figure->points[figure->count++] = point;
}

static bool is_over_limit(const chart_point *point)
{
    return !isnan(point->at_least);
}

static bool has_misses(const chart_point *point)
{
    return !isnan(point->y.value) && point->cause != NULL;
}

static bool is_absent(const chart_point *point)
{
    return isnan(point->y.value) && !is_over_limit(point) && point->cause != NULL;
}

static bool has_expected_time(const chart_point *point)
{
    return !isnan(point->expected);
}

static bool has_curve(const chart_point *point)
{
    return !isnan(point->bound);
}

static bool any_point(const chart *figure, bool (*test)(const chart_point *))
{
    FOR_EACH (const chart_point, point, figure->points, figure->count)
        if (test(point))
            return true;
    return false;
}

static void widen(interval *range, double value)
{
    range->low = fmin(range->low, value);
    range->high = fmax(range->high, value);
}

static interval x_range_of(const chart *figure)
{
    interval x = {0, NAN, NAN};
    FOR_EACH (const chart_point, point, figure->points, figure->count)
        widen(&x, point->x);
    if (figure->categories != NULL)
        return (interval){0, -0.5, (double)figure->category_count - 0.5};
    if (!(x.high > 0))
        return (interval){0, 1, 2};
    return figure->x_scale == SCALE_LOG ? (interval){0, x.low / 1.15, x.high * 1.15}
                                        : (interval){0, 0, x.high * 1.04};
}

static interval y_range_of(const chart *figure)
{
    interval y = {0, NAN, NAN};
    FOR_EACH (const chart_point, point, figure->points, figure->count) {
        const double values[] = {point->y.value,  point->y.low,    point->y.high,
                                 point->at_least, point->expected, point->bound};
        for (size_t i = 0; i < COUNT_OF(values); i++)
            if (values[i] > 0)
                widen(&y, values[i]);
    }
    if (isnan(y.high))
        return (interval){0, figure->y_scale == SCALE_LOG, 10};
    /* With room for the arrow of a time-out. */
    const double ratio = fmax(4, y.high / y.low);
    return figure->y_scale == SCALE_LOG
               ? (interval){0, y.low / pow(ratio, 0.06), y.low * pow(ratio, 1.12)}
               : (interval){0, 0, y.high * 1.12};
}

static bool choose_range(interval *range, const double *wanted, axis_scale scale, const char *key,
                         slpi_error *error)
{
    range->low = isnan(wanted[0]) ? range->low : wanted[0];
    range->high = isnan(wanted[1]) ? range->high : wanted[1];
    if (scale == SCALE_LOG && range->low <= 0)
        return fail_with(error, "%s: a logarithmic axis must start above 0", key);
    return range->low < range->high ||
           fail_with(error, "%s: nothing lies from %g to %g", key, range->low, range->high);
}

static void write_ticks(const figure_file *file, const char *array, tick_list ticks)
{
    gnuplot_texts(file, array, ticks.labels, ticks.count);
    fprintf(file->stream, "array %s_at[%zu]\n", array, FLINT_MAX(ticks.count, 1));
    for (size_t i = 0; i < ticks.count; i++)
        gnuplot_number(file, intern_format("%s_at[%zu]", array, i + 1), ticks.values[i]);
}

/* As many as fit along an axis of so many inches. */
static tick_list fitting_x_ticks(interval x, axis_scale scale, double length, double font_size)
{
    for (size_t most = 9;; most--) {
        const tick_list ticks = round_ticks(x.low, x.high, scale, most);
        double widest = 0;
        for (size_t i = 0; i < ticks.count; i++)
            widest = fmax(widest, text_width(intern_format(" %s ", ticks.labels[i]), font_size));
        if (most == 3 || widest * (double)ticks.count <= length)
            return ticks;
    }
}

static void write_axes(const figure_file *file, const chart *figure, interval x, interval y,
                       double plot_width, double font_size)
{
    gnuplot_number(file, "log_x", figure->x_scale == SCALE_LOG);
    gnuplot_number(file, "log_y", figure->y_scale == SCALE_LOG);
    gnuplot_number(file, "x_low", x.low);
    gnuplot_number(file, "x_high", x.high);
    gnuplot_number(file, "y_low", y.low);
    gnuplot_number(file, "y_high", y.high);
    write_ticks(file, "x_tic", fitting_x_ticks(x, figure->x_scale, plot_width, font_size));
    write_ticks(file, "y_tic", round_ticks(y.low, y.high, figure->y_scale, plot_width < 4 ? 7 : 9));
    gnuplot_texts(file, "mark", figure->marks, figure->marks == NULL ? 0 : figure->category_count);
}

static void write_cell(FILE *stream, double value)
{
    fprintf(stream, isnan(value) ? " NaN" : " %.6g", value);
}

static void write_points(const figure_file *file, const chart *figure, double unit)
{
    fputs(
        "# series, x, mean, least, greatest, the limit that it passed, the expected time, and the "
        "curve\n$points << END\n",
        file->stream);
    FOR_EACH (const chart_point, point, figure->points, figure->count) {
        const double values[] = {point->y.value,  point->y.low,    point->y.high,
                                 point->at_least, point->expected, point->bound};
        fprintf(file->stream, "%zu %.9g", point->series + 1, point->x);
        for (size_t i = 0; i < COUNT_OF(values); i++)
            write_cell(file->stream, values[i] * unit);
        fputc('\n', file->stream);
    }
    fputs("0 NaN NaN NaN NaN NaN NaN NaN\nEND\n", file->stream);
}

/* The points that pass the test, each with its series, its x, its cause and, as y, its value or its
 * row in the strip above the plot. Returns the number of those rows. */
static size_t write_remarks(const figure_file *file, const char *array, const chart *figure,
                            bool (*test)(const chart_point *), double unit)
{
    size_t count = 0, rows = 0;
    FOR_EACH (const chart_point, point, figure->points, figure->count)
        count += test(point);
    fprintf(file->stream, "%s_count = %zu\n", array, count);
    static const char *const parts[] = {"series", "x", "y", "cause"};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        fprintf(file->stream, "array %s_%s[%zu]\n", array, parts[i], FLINT_MAX(count, 1));
    const chart_point *previous = NULL;
    count = 0;
    FOR_EACH (const chart_point, point, figure->points, figure->count) {
        if (!test(point))
            continue;
        const bool starts_row = previous == NULL || previous->series != point->series;
        const bool repeats = is_absent(point) && !starts_row && previous->cause == point->cause;
        rows += starts_row;
        count++;
        gnuplot_number(file, intern_format("%s_series[%zu]", array, count),
                       (double)point->series + 1);
        gnuplot_number(file, intern_format("%s_x[%zu]", array, count), point->x);
        gnuplot_number(file, intern_format("%s_y[%zu]", array, count),
                       is_absent(point) ? (double)rows : point->y.value * unit);
        gnuplot_text(file, intern_format("%s_cause[%zu]", array, count),
                     repeats ? "" : point->cause);
        previous = point;
    }
    return rows;
}

typedef struct {
    size_t entries;
    double widest; /* of their labels, in inches */
} key_size;

/* An entry with the label "" is left out. */
static void write_entry(const figure_file *file, key_size *key, const char *variable,
                        const char *label, double font_size)
{
    gnuplot_text(file, variable, label);
    key->entries += label[0] != '\0';
    key->widest = fmax(key->widest, text_width(label, font_size));
}

static key_size write_key(const figure_file *file, const chart *figure, double width,
                          double font_size)
{
    const size_t count = figure->series_count;
    key_size key = {0};
    const char **labels = allocate(count, sizeof *labels);
    fprintf(file->stream, "array look[%zu]\n", FLINT_MAX(count, 1));
    for (size_t i = 0; i < count; i++) {
        labels[i] = figure->series[i].label;
        key.entries += labels[i][0] != '\0';
        gnuplot_number(file, intern_format("look[%zu]", i + 1), (double)figure->series[i].look);
    }
    key.widest =
        gnuplot_labels(file, "series", labels, count, columns_within(width, font_size), font_size);
    free(labels);
    write_entry(file, &key, "curve_label", any_point(figure, has_curve) ? figure->curve_label : "",
                font_size);
    write_entry(file, &key, "limit_label",
                any_point(figure, is_over_limit) ? "over the time limit" : "", font_size);
    write_entry(file, &key, "miss_label",
                any_point(figure, has_misses) ? "some answers missed" : "", font_size);
    write_entry(file, &key, "expected_label",
                any_point(figure, has_expected_time) ? "up to expected time" : "", font_size);
    write_entry(file, &key, "absent_label", any_point(figure, is_absent) ? "no result" : "",
                font_size);
    return key;
}

/* Writes all that lies round the plot, and returns its height in lines. */
static size_t write_surroundings(const figure_file *file, const chart *figure, double *plot_width,
                                 double font_size, double unit)
{
    const figure_style *style = &figure->style;
    const bool titled = !style->has_no_title;
    const double width = *plot_width - 0.1;
    const char *warning = figure->warning == NULL ? "" : figure->warning;
    size_t lines = gnuplot_lines(file, "heading", titled ? style->title : "", width, font_size);
    lines += gnuplot_lines(file, "subheading", titled ? figure->subtitle : "", width, font_size);
    lines += gnuplot_lines(file, "note", titled ? figure->note : "", width, font_size);
    lines += gnuplot_lines(file, "warning", warning, width, font_size);
    write_remarks(file, "missed", figure, has_misses, unit);
    const size_t strip_rows = write_remarks(file, "absent", figure, is_absent, unit);
    gnuplot_number(file, "strip_rows", (double)strip_rows);

    const double sample_width = text_width("its dashes", font_size);
    const key_size key =
        write_key(file, figure, width - sample_width - text_width(" #10", font_size), font_size);
    const double entry_width = key.widest + sample_width;
    const bool at_side = *plot_width >= LEAST_WIDTH_FOR_SIDE_KEY && entry_width < *plot_width / 3;
    const double columns = fmax(1, floor(width / entry_width));
    const size_t key_rows = at_side ? 0 : (size_t)ceil((double)key.entries / columns);
    gnuplot_number(file, "key_rows", (double)key_rows);
    gnuplot_number(file, "key_width", at_side ? entry_width : 0);
    *plot_width -= at_side ? entry_width : 0;
    /* They slope at 30 degrees. */
    const double tick_height = gnuplot_labels(file, "category", figure->categories,
                                              figure->category_count, TICK_COLUMNS, font_size) /
                               2;
    const double tick_lines = ceil(tick_height / (LINE_HEIGHT * font_size));
    gnuplot_number(file, "tic_lines", 1 + tick_lines);
    return lines + strip_rows + key_rows + (size_t)tick_lines;
}

bool chart_write(chart *figure, figure_batch *batch, const char *name, slpi_error *error)
{
    const figure_style *style = &figure->style;
    interval x = x_range_of(figure), y = y_range_of(figure);
    const double unit = figure->in_seconds && figure->y_scale != SCALE_LOG && y.high < 1 ? 1000 : 1;
    y = (interval){0, y.low * unit, y.high * unit};
    bool written = (choose_range(&x, style->x_range, figure->x_scale, "x_range", error) &&
                    choose_range(&y, style->y_range, figure->y_scale, "y_range", error)) ||
                   fail_at(error, name);
    if (written) {
        const double font_size = isnan(style->font_size) ? SCREEN_FONT_SIZE : style->font_size;
        double width = figure->series_count > 1 ? WIDE_WIDTH : NARROW_WIDTH;
        width = isnan(style->width) ? width : style->width;
        figure_file file;
        figure_open(&file, "lines", width, font_size);
        const size_t lines = write_surroundings(&file, figure, &width, font_size, unit);
        const char *y_label = style->y_label != NULL ? style->y_label : figure->y_label;
        gnuplot_text(&file, "x_label", style->x_label != NULL ? style->x_label : figure->x_label);
        gnuplot_text(&file, "y_label",
                     figure->in_seconds ? intern_format("%s (%s)", y_label, unit == 1 ? "s" : "ms")
                                        : y_label);
        gnuplot_number(&file, "joined", figure->joined);
        gnuplot_number(&file, "stepped", figure->stepped);
        write_axes(&file, figure, x, y, width - text_width("the left margin", font_size),
                   font_size);
        write_points(&file, figure, unit);
        const double height = PLOT_SHAPE * width + (double)lines * LINE_HEIGHT * font_size;
        written =
            figure_close(&file, isnan(style->height) ? height : style->height, batch, name, error);
    }
    free(figure->points);
    return written;
}
