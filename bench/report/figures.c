#include "report/figures.h"

#include "config/figure.h"
#include "config/load.h"
#include "report/gnuplot.h"
#include "support/status_line.h"

const char *axis_label(const sweep *line)
{
    static const char *const labels[][2] = {{"T", "T, the number of terms"},
                                            {"n", "n, the number of variables"},
                                            {"D", "log₂ D, the bits of the degree"}};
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
                                            {"peak_rss_kb", "peak memory (MB)"}};
    for (size_t i = 0; i < COUNT_OF(labels); i++)
        if (strcmp(metric->name, labels[i][0]) == 0)
            return labels[i][1];
    return metric->name;
}

/* Says what the points are, and what is not among them. */
static const char *sweep_note(const sweep *line)
{
    size_t statuses[STATUS_COUNT] = {0};
    uint64_t instances = 0;
    for (size_t i = 0; i < line->variant_count * line->point_count; i++) {
        const benchmark *cell = line->cells[i];
        for (size_t status = 0; cell != NULL && status < STATUS_COUNT; status++)
            statuses[status] += cell->statuses[status];
        uint64_t own = 0;
        for (size_t j = 0; cell != NULL && j < cell->count; j++)
            own += j == 0 || cell->rows[j]->instance != cell->rows[j - 1]->instance;
        instances = FLINT_MAX(instances, own);
    }
    const char *note =
        intern_format("Mean and range of %zu instance%s.", (size_t)instances, plural(instances));
    const char *failures = "";
    for (trial_status status = STATUS_WRONG; status < STATUS_COUNT; status++)
        if (statuses[status] > 0)
            failures = intern_format("%s, %zu %s", failures, statuses[status], status_name(status));
    return failures[0] == '\0' ? note
                               : intern_format("%s Trials with no time:%s.", note, failures + 1);
}

static double horizontal(const sweep *line, size_t point, const declared_figure *spec)
{
    return pow(line->x[point] * (spec->form == DEGREE_LN ? M_LN2 : 1), spec->power);
}

static const char *horizontal_label(const sweep *line, const declared_figure *spec)
{
    static const char *const powers[] = {"", "", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    const bool degree = line->axis != NULL && strcmp(line->axis, "D") == 0;
    if (degree && spec->form == DEGREE_ITSELF)
        return "D, the degree bound (logarithmic scale)";
    if (spec->power == 1 && spec->form != DEGREE_LN)
        return axis_label(line);
    if (degree)
        return intern_format(spec->form == DEGREE_LN ? "ln%s D" : "(log₂ D)%s",
                             powers[spec->power]);
    return intern_format("%s%s", line->axis, powers[spec->power]);
}

static bool draw_lines(const char *folder, const drawn_figure *figure, const declared_figure *spec,
                       slpi_error *error)
{
    const sweep *line = figure->line;
    const column *metric = column_named(spec->metric);
    const bool listed = line->axis == NULL,
               exponent = !listed && strcmp(line->axis, "D") == 0 && spec->form == DEGREE_ITSELF;
    const double unit = strcmp(metric->name, "peak_rss_kb") == 0 ? 1 / 1024.0 : 1;
    const char **series = allocate(line->variant_count, sizeof(const char *));
    chart lines = {.title = figure->title,
                   .subtitle = sweep_subtitle(line),
                   .note = sweep_note(line),
                   .x_label = horizontal_label(line, spec),
                   .y_label = metric_label(metric),
                   .log_x = spec->logarithmic && !listed && !exponent,
                   .log_y = spec->logarithmic,
                   .x_is_exponent = exponent,
                   .joined = !listed,
                   .trend = !spec->logarithmic && line->variant_count == 1 && !exponent,
                   .in_seconds = metric->type == COLUMN_REAL,
                   .series = series,
                   .series_count = line->variant_count,
                   .categories = listed ? line->labels : NULL,
                   .category_count = listed ? line->point_count : 0};
    for (size_t variant = 0; variant < line->variant_count; variant++) {
        series[variant] = sweep_variant(line, variant);
        /* In a list, the variants stand side by side. */
        const double offset =
            listed ? 0.7 * (((double)variant + 0.5) / (double)line->variant_count - 0.5) : 0;
        for (size_t point = 0; point < line->point_count; point++) {
            const benchmark *cell = sweep_cell(line, variant, point);
            if (cell == NULL || failure_of(cell) == STATUS_UNSUPPORTED ||
                failure_of(cell) == STATUS_SKIPPED)
                continue;
            const interval y =
                is_measured(cell) ? summarise(cell, metric) : (interval){NAN, NAN, NAN};
            if (!is_measured(cell) || !isnan(y.value))
                chart_add(&lines, variant, horizontal(line, point, spec) + offset,
                          (interval){y.value * unit, y.low * unit, y.high * unit});
        }
    }
    const bool drawn = chart_draw(&lines, folder, figure->name, error);
    free(series);
    return drawn;
}

typedef struct {
    figure_list *list;
    declared_figure *specs; /* beside the list's items */
    size_t spec_capacity;
    name_list names;
} agenda;

static void add_figure(agenda *work, const sweep *line, figure_role role, declared_figure spec)
{
    const char *name = spec.name;
    for (unsigned copy = 2; name_list_add(&work->names, name) != work->list->count + 1; copy++)
        name = intern_format("%s-%u", spec.name, copy);
    figure_list *list = work->list;
    list->items = reserve(list->items, &list->capacity, list->count + 1, sizeof *list->items);
    work->specs = reserve(work->specs, &work->spec_capacity, list->count + 1, sizeof spec);
    work->specs[list->count] = spec;
    list->items[list->count++] = (drawn_figure){name, spec.title, role, line};
}

static bool add_declared(agenda *work, const json_t *config, const sweep_set *sweeps,
                         slpi_error *error)
{
    const json_t *figures = json_member(config, "figures");
    const char *experiment = json_member_text(config, "name");
    for (size_t i = 0; i < json_array_size(figures); i++) {
        declared_figure spec;
        if (!read_figure(&spec, json_array_get(figures, i), error))
            return fail_at(error, "a figure in manifest.json");
        spec.title = spec.title == NULL ? experiment : spec.title;
        size_t of_experiment = 0, along_axis = 0;
        FOR_EACH (const sweep, line, sweeps->items, sweeps->count) {
            of_experiment += line->experiment == experiment;
            if (line->experiment == experiment && line->axis == spec.axis && line->featured) {
                add_figure(work, line, FIGURE_DECLARED, spec);
                along_axis++;
            }
        }
        if (of_experiment > 0 && along_axis == 0)
            say("the figure %s needs rows at two values of %s, and is not drawn", spec.name,
                spec.axis);
    }
    return true;
}

/* Of the configs of one name, which a widened sweep has, the last one counts. */
static bool add_all_declared(agenda *work, const result_folder *folder, const sweep_set *sweeps,
                             slpi_error *error)
{
    json_t *configs = folder->manifest != NULL
                          ? json_incref(json_object_get(folder->manifest, "configs"))
                          : bundled_configs();
    name_list seen = {0};
    bool valid = true;
    for (size_t i = json_array_size(configs); valid && i-- > 0;) {
        const size_t known = seen.count;
        if (name_list_add(&seen, json_member_text(json_array_get(configs, i), "name")) == known)
            valid = add_declared(work, json_array_get(configs, i), sweeps, error);
    }
    name_list_clear(&seen);
    json_decref(configs);
    return valid;
}

static void add_standard(agenda *work, const sweep *line)
{
    static const struct {
        figure_role role;
        const char *suffix, *title, *metric;
    } kinds[] = {{FIGURE_TIME, "time", "time", "total_s"},
                 {FIGURE_PHASES, "phases", "time in each phase", "total_s"},
                 {FIGURE_MEMORY, "memory", "memory", "peak_rss_kb"}};
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        add_figure(work, line, kinds[i].role,
                   (declared_figure){
                       .name = intern_format("%s-%s-%s", file_safe(line->experiment),
                                             file_safe(sweep_axis_name(line)), kinds[i].suffix),
                       .title = intern_format("%s: %s", line->experiment, kinds[i].title),
                       .metric = kinds[i].metric,
                       .form = DEGREE_LOG2,
                       .power = 1,
                       .logarithmic = true});
}

static int compare_figures(const void *a, const void *b)
{
    return strverscmp(((const drawn_figure *)a)->name, ((const drawn_figure *)b)->name);
}

static bool draw_sheet(const char *folder, const drawn_figure *figures, size_t count,
                       slpi_error *error)
{
    enum {
        MOST_PANELS = 48
    };
    const char *names[MOST_PANELS];
    count = FLINT_MIN(count, MOST_PANELS);
    for (size_t i = 0; i < count; i++)
        names[i] = figures[i].name;
    figure_file file;
    if (!figure_open(&file, folder, "contact-sheet", "sheet", error))
        return false;
    gnuplot_texts(&file, "member", names, count);
    return figure_draw(&file, error);
}

bool draw_figures(figure_list *drawn, const result_folder *folder, const sweep_set *sweeps,
                  slpi_error *error)
{
    agenda work = {.list = drawn};
    name_list_add(&work.names, "contact-sheet");
    bool valid =
        gnuplot_prepare(folder->path, error) && add_all_declared(&work, folder, sweeps, error);
    const size_t declared = drawn->count;
    for (size_t i = 0; i < sweeps->count; i++)
        if (sweeps->items[i].featured)
            add_standard(&work, &sweeps->items[i]);
    status_line progress = status_line_start();
    for (size_t i = 0; valid && i < drawn->count; i++) {
        if (status_line_is_due(&progress))
            status_line_show(&progress, (double)i / (double)drawn->count, "drawing figures");
        valid = drawn->items[i].role == FIGURE_PHASES
                    ? draw_phase_figure(folder->path, &drawn->items[i], error)
                    : draw_lines(folder->path, &drawn->items[i], &work.specs[i], error);
    }
    status_line_erase(&progress);
    if (valid && declared > 1) {
        qsort(drawn->items, declared, sizeof *drawn->items, compare_figures);
        valid = draw_sheet(folder->path, drawn->items, declared, error);
    }
    name_list_clear(&work.names);
    free(work.specs);
    return valid;
}
