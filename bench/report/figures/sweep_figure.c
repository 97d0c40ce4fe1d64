/* Making the chart of one metric along a sweep. */
#include "report/figures/sweep_figure.h"

#include "report/figures/chart.h"
#include "support/numbers.h"

size_t shown_variants(size_t *variants, const sweep_figure *figure)
{
    const json_t *wanted = figure->style.variants;
    size_t count = 0;
    for (size_t i = 0; i < (wanted == NULL ? 1 : json_array_size(wanted)); i++) {
        for (size_t variant = 0; variant < figure->line->variant_count; variant++) {
            bool is_wanted = wanted == NULL || strcmp(json_string_value(json_array_get(wanted, i)),
                                                      sweep_variant(figure->line, variant)) == 0;
            for (size_t j = 0; j < count; j++)
                is_wanted = is_wanted && variants[j] != variant;
            if (is_wanted)
                variants[count++] = variant;
        }
    }
    return count;
}

const char *shown_label(const sweep_figure *figure, size_t variant)
{
    const char *name = sweep_variant(figure->line, variant);
    const char *label = json_string_value(json_object_get(figure->style.labels, name));
    return label == NULL ? name : label;
}

const char *axis_label(const sweep *line)
{
    static const char *const labels[][2] = {{"T", "T, the number of terms"},
                                            {"n", "n, the number of variables"},
                                            {"D", "log₂ D, the bits of the degree"},
                                            {"log2_q", "log₂ q, the bits of the field"},
                                            {"log2_inv_mu", "log₂(1/μ)"}};
    for (size_t i = 0; line->axis != NULL && i < COUNT_OF(labels); i++)
        if (strcmp(line->axis, labels[i][0]) == 0)
            return labels[i][1];
    return line->axis == NULL ? "" : line->axis;
}

const char *sweep_subtitle(const sweep *line)
{
    return intern_format("%s instances, %s", line->family, line->fixed);
}

static const char *metric_label(const column *metric)
{
    static const char *const labels[][2] = {{"recover_s", "time without probes"},
                                            {"total_s", "time with probes"},
                                            {"probe_s", "time in probes"},
                                            {"peak_rss_kb", "peak memory (MB)"},
                                            {"probe_cost", "cost of the probes"}};
    for (size_t i = 0; i < COUNT_OF(labels); i++)
        if (strcmp(metric->name, labels[i][0]) == 0)
            return labels[i][1];
    return metric->name;
}

/* Says what the points are, and what is not among them. */
static const char *sweep_note(const sweep *line, const size_t *variants, size_t count)
{
    size_t statuses[STATUS_COUNT] = {0}, instances = 0, disturbed = 0;
    for (size_t i = 0; i < count * line->point_count; i++) {
        const benchmark *cell =
            sweep_cell(line, variants[i / line->point_count], i % line->point_count);
        size_t own = 0;
        for (size_t j = 0; cell != NULL && j < cell->count; j++) {
            own += j == 0 || cell->rows[j]->instance != cell->rows[j - 1]->instance;
            statuses[cell->rows[j]->status]++;
            disturbed += row_is_disturbed(cell->rows[j]);
        }
        instances = FLINT_MAX(instances, own);
    }
    const char *note =
        intern_format("Mean and range of %zu instance%s.", instances, plural(instances));
    const char *failures = disturbed == 0 ? "" : intern_format(", %zu disturbed", disturbed);
    for (trial_status status = STATUS_WRONG; status < STATUS_COUNT; status++)
        if (statuses[status] > 0)
            failures = intern_format("%s, %zu %s", failures, statuses[status], status_name(status));
    return failures[0] == '\0' ? note
                               : intern_format("%s Trials with no time:%s.", note, failures + 1);
}

static double horizontal(const sweep *line, size_t point, const declared_figure *spec)
{
    return pow(line->x[point] * (spec->scale == DEGREE_LN ? M_LN2 : 1), spec->power);
}

static const char *horizontal_label(const sweep *line, const declared_figure *spec)
{
    static const char *const powers[] = {"", "", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    const bool degree = line->axis != NULL && strcmp(line->axis, "D") == 0;
    if (degree && spec->scale == DEGREE_ITSELF)
        return "D, the degree bound (logarithmic scale)";
    if (spec->power == 1 && spec->scale != DEGREE_LN)
        return axis_label(line);
    if (degree)
        return intern_format(spec->scale == DEGREE_LN ? "ln%s D" : "(log₂ D)%s",
                             powers[spec->power]);
    return intern_format("%s%s", line->axis, powers[spec->power]);
}

static chart_point point_of(const benchmark *cell, const column *metric, size_t series, double x)
{
    const bool is_total = metric == column_named("total_s");
    const miss_count count = count_misses(cell);
    const char *missed = intern_format("%zu/%zu missed", count.misses, count.tries);
    chart_point point = point_at(series, x, (interval){NAN, NAN, NAN});
    if (!is_measured(cell)) {
        point.cause =
            status_is_miss(failure_of(cell)) ? missed : intern(status_name(failure_of(cell)));
        if (is_total && failure_of(cell) == STATUS_TIMEOUT)
            point.at_least = limit_passed(cell);
        return point;
    }
    const double unit = metric == column_named("peak_rss_kb") ? 1 / 1024.0 : 1;
    const interval y = summarise(cell, metric);
    point.y = (interval){y.value * unit, y.low * unit, y.high * unit};
    if (isnan(y.value)) {
        point.cause = intern("no value");
    } else if (count.misses > 0) {
        point.cause = missed;
        point.expected = is_total ? expected_seconds(cell) : (double)NAN;
    }
    return point;
}

/* Gives the only series its bound, scaled to meet the later half of its points, and returns the
 * bound's largest term at the last; or NULL if it has none. `cells` are those of the points. */
static const char *add_bound(chart *lines, const benchmark *const *cells, const column *metric,
                             predictor *bounds)
{
    const char *term = NULL;
    double log_scale = 0, later = 0;
    for (size_t i = 0; i < lines->count; i++) {
        chart_point *point = &lines->points[i];
        if (!(point->y.value > 0))
            continue;
        const prediction predicted = predict(bounds, cells[i], metric);
        if (predicted.count == 0)
            continue;
        term = predicted.formulas[largest_term(&predicted)];
        point->bound = predicted.sum;
        if (predicted.is_per_instruction)
            point->bound *= summarise(cells[i], column_named("L_paper")).value;
        if (2 * (i + 1) > lines->count) {
            log_scale += log(point->y.value / point->bound);
            later++;
        }
    }
    FOR_EACH (chart_point, point, lines->points, lines->count)
        point->bound *= exp(log_scale / later);
    return later > 0 ? term : NULL;
}

/* `cells` gets the benchmark of each point that is added. */
static void add_series(chart *lines, const benchmark **cells, const sweep_figure *figure,
                       size_t series, size_t variant)
{
    const sweep *line = figure->line;
    /* In a list, the variants stand side by side. */
    const double offset =
        line->axis == NULL ? 0.7 * (((double)series + 0.5) / (double)lines->series_count - 0.5) : 0;
    for (size_t point = 0; point < line->point_count; point++) {
        const benchmark *cell = sweep_cell(line, variant, point);
        if (cell == NULL || failure_of(cell) == STATUS_UNSUPPORTED)
            continue;
        cells[lines->count] = cell;
        chart_add(lines, point_of(cell, column_named(figure->shown.metric), series,
                                  horizontal(line, point, &figure->shown) + offset));
    }
}

const char *warning_for(const sweep_figure *figure, const column *metric)
{
    const sweep *line = figure->line;
    const char *names = "";
    for (size_t variant = 0; variant < line->variant_count; variant++)
        if (reports_itself(line, variant, metric))
            names = intern_format("%s, %s", names, shown_label(figure, variant));
    if (names[0] == '\0')
        return figure->warning;
    return intern_format("%s%sSelf-reported by %s.", figure->warning == NULL ? "" : figure->warning,
                         figure->warning == NULL ? "" : " ", names + strlen(", "));
}

static axis_scale horizontal_scale(const sweep_figure *figure)
{
    const char *axis = figure->line->axis;
    if (axis != NULL && strcmp(axis, "D") == 0 && figure->shown.scale == DEGREE_ITSELF)
        return SCALE_EXPONENT;
    return axis != NULL && figure->style.is_logarithmic ? SCALE_LOG : SCALE_LINEAR;
}

bool write_line_figure(const sweep_figure *figure, const palette *looks, predictor *bounds,
                       figure_batch *batch, slpi_error *error)
{
    const sweep *line = figure->line;
    const column *metric = column_named(figure->shown.metric);
    const bool listed = line->axis == NULL;
    size_t *variants = allocate(line->variant_count, sizeof *variants);
    const size_t count = shown_variants(variants, figure);
    chart_series *series = allocate(count, sizeof *series);
    const benchmark **cells = allocate(count, line->point_count * sizeof(const benchmark *));
    chart lines = {.style = figure->style,
                   .subtitle = sweep_subtitle(line),
                   .note = sweep_note(line, variants, count),
                   .warning = warning_for(figure, metric),
                   .x_label = horizontal_label(line, &figure->shown),
                   .y_label = metric_label(metric),
                   .x_scale = horizontal_scale(figure),
                   .y_scale = figure->style.is_logarithmic ? SCALE_LOG : SCALE_LINEAR,
                   .joined = !listed,
                   .in_seconds = column_is_time(metric),
                   .curve_label = "its bound, scaled",
                   .series = series,
                   .series_count = count,
                   .categories = listed ? line->labels : NULL,
                   .category_count = listed ? line->point_count : 0};
    for (size_t i = 0; i < count; i++) {
        series[i] = (chart_series){shown_label(figure, variants[i]),
                                   look_of(looks, sweep_variant(line, variants[i]))};
        add_series(&lines, cells, figure, i, variants[i]);
    }
    const bool has_bound =
        count == 1 && sweep_is_along_a_size(line) &&
        claims_growth_along(slpi_registry_at(bounds->registry, line->variants[variants[0]]->rank),
                            metric, line->axis);
    const char *term = has_bound ? add_bound(&lines, cells, metric, bounds) : NULL;
    if (term != NULL)
        lines.note = intern_format("%s The bound's largest term is %s.", lines.note, term);
    const bool written = chart_write(&lines, batch, figure->shown.name, error);
    free(cells);
    free(series);
    free(variants);
    return written;
}
