/* Writing the data of a figure of stacked phases. */
#include "report/figures/phase_figure.h"

/* Inches. */
#define PANEL_WIDTH 3.2

enum {
    MOST_PANELS = 24
};

static double tallest_bar(const sweep *line, size_t variant)
{
    double tallest = 0;
    for (size_t point = 0; point < line->point_count; point++)
        if (is_measured(sweep_cell(line, variant, point)))
            tallest =
                fmax(tallest,
                     summarise(sweep_cell(line, variant, point), column_named("total_s")).value);
    return tallest;
}

static void write_bars(FILE *stream, bool *used, const sweep *line, size_t variant, size_t panel,
                       double unit)
{
    for (size_t point = 0; point < line->point_count; point++) {
        const benchmark *cell = sweep_cell(line, variant, point);
        double base = 0;
        for (size_t phase = 0; is_measured(cell) && phase < TIMED_PHASES; phase++) {
            const double height = unit * summarise(cell, phase_column(phase)).value;
            if (!(height > 0))
                continue;
            fprintf(stream, "%zu %zu %zu %.6g %.6g\n", panel, phase + 1, point, base,
                    base + height);
            base += height;
            used[phase] = true;
        }
    }
    /* gnuplot leaves a phase out of the key unless it has a bar. Two empty lines end the panel. */
    for (size_t phase = 0; phase < TIMED_PHASES; phase++)
        fprintf(stream, "%zu %zu 0 0 0\n", panel, phase + 1);
    fputs("\n\n", stream);
}

/* Returns the number of panels. */
static size_t write_panels(const figure_file *file, const sweep_figure *figure,
                           const size_t *variants, size_t variant_count, size_t title_columns)
{
    const sweep *line = figure->line;
    const char *panels[MOST_PANELS], *units[MOST_PANELS], *phases[TIMED_PHASES];
    const char *quantity = figure->style.y_label != NULL ? figure->style.y_label : "time";
    bool used[TIMED_PHASES] = {false};
    size_t count = 0;
    fputs("# panel, phase, point, bottom, top\n$bars << END\n", file->stream);
    for (size_t i = 0; i < variant_count && count < MOST_PANELS; i++) {
        const double tallest = tallest_bar(line, variants[i]);
        if (tallest == 0)
            continue;
        panels[count] = shown_label(figure, variants[i]);
        units[count++] = intern_format("%s (%s)", quantity, tallest < 1 ? "ms" : "s");
        write_bars(file->stream, used, line, variants[i], count, tallest < 1 ? 1000 : 1);
    }
    fputs("END\n", file->stream);
    for (slpi_phase phase = 0; phase < TIMED_PHASES; phase++)
        phases[phase] = used[phase] ? slpi_phase_name(phase) : "";
    shorten_labels(panels, count, title_columns);
    gnuplot_texts(file, "panel", panels, count);
    gnuplot_texts(file, "unit", units, count);
    gnuplot_texts(file, "phase", phases, TIMED_PHASES);
    return count;
}

bool write_phase_figure(const sweep_figure *figure, figure_batch *batch, slpi_error *error)
{
    const sweep *line = figure->line;
    const figure_style *style = &figure->style;
    size_t *variants = allocate(line->variant_count, sizeof *variants);
    const size_t count = shown_variants(variants, figure);
    const size_t wanted_columns = count == 4 ? 2 : FLINT_MAX(1, FLINT_MIN(count, 3));
    double width = wanted_columns == 1 ? 2 * PANEL_WIDTH : PANEL_WIDTH * (double)wanted_columns;
    width = isnan(style->width) ? width : style->width;
    const double font_size = isnan(style->font_size) ? SCREEN_FONT_SIZE : style->font_size;
    const size_t across = FLINT_MAX(1, FLINT_MIN(wanted_columns, (size_t)(width / 2.5)));
    figure_file file;
    figure_open(&file, "phases", width, font_size);
    const size_t panels = write_panels(&file, figure, variants, count,
                                       columns_within(0.75 * width / (double)across, font_size));
    free(variants);
    const size_t rows = FLINT_MAX(1, (panels + across - 1) / across);
    gnuplot_number(&file, "columns", (double)across);
    gnuplot_number(&file, "rows", (double)rows);
    const bool titled = !style->has_no_title;
    const char *subtitle =
        intern_format("%s; a gap is a point with no result", sweep_subtitle(line));
    size_t lines = gnuplot_lines(&file, "heading", titled ? style->title : "", width, font_size);
    lines += gnuplot_lines(&file, "subheading", titled ? subtitle : "", width, font_size);
    lines += gnuplot_lines(&file, "warning", warning_for(figure, NULL), width, font_size);
    lines +=
        gnuplot_lines(&file, "note",
                      panels == MOST_PANELS && count > panels
                          ? intern_format("Only %zu of the %zu variants are drawn.", panels, count)
                          : "",
                      width, font_size);
    const char *x_label =
        line->axis == NULL || strcmp(line->axis, "D") == 0 ? line->axis : axis_label(line);
    gnuplot_text(&file, "x_label", style->x_label != NULL ? style->x_label : x_label);
    const double tick_width =
        gnuplot_labels(&file, "category", line->labels, line->point_count, TICK_COLUMNS, font_size);
    /* A list's labels slope at 30 degrees, under each row of panels. */
    const double tick_lines =
        line->axis == NULL ? ceil(tick_width / 2 / (LINE_HEIGHT * font_size)) : 0;
    gnuplot_number(&file, "tic_lines", 1 + tick_lines);
    lines += rows * (size_t)tick_lines;
    /* Three more lines are for the key. */
    const double height =
        (double)rows * 0.7 * width / (double)across + (double)(lines + 3) * LINE_HEIGHT * font_size;
    return figure_close(&file, isnan(style->height) ? height : style->height, batch,
                        figure->shown.name, error);
}
