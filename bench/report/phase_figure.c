/* A sweep's time, stacked by phase, with a panel for each variant. */
#include "report/figures.h"
#include "report/gnuplot.h"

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
}

bool draw_phase_figure(const char *folder, const drawn_figure *figure, slpi_error *error)
{
    const sweep *line = figure->line;
    figure_file file;
    if (!figure_open(&file, folder, figure->name, "phases", error))
        return false;
    const char *panels[MOST_PANELS], *units[MOST_PANELS], *phases[TIMED_PHASES];
    bool used[TIMED_PHASES] = {false};
    size_t count = 0;
    fputs("# panel, phase, point, bottom, top\n$bars << END\n", file.file.stream);
    for (size_t variant = 0; variant < line->variant_count && count < MOST_PANELS; variant++) {
        const double tallest = tallest_bar(line, variant);
        if (tallest == 0)
            continue;
        panels[count] = sweep_variant(line, variant);
        units[count++] = tallest < 1 ? "time (ms)" : "time (s)";
        write_bars(file.file.stream, used, line, variant, count, tallest < 1 ? 1000 : 1);
    }
    fputs("0 0 0 0 0\nEND\n", file.file.stream);
    for (slpi_phase phase = 0; phase < TIMED_PHASES; phase++)
        phases[phase] = used[phase] ? slpi_phase_name(phase) : "";
    gnuplot_text(&file, "heading", figure->title);
    gnuplot_text(&file, "subheading",
                 intern_format("%s; a gap is a point that did not finish", sweep_subtitle(line)));
    gnuplot_text(&file, "x_label",
                 line->axis == NULL || strcmp(line->axis, "D") == 0 ? line->axis
                                                                    : axis_label(line));
    gnuplot_texts(&file, "panel", panels, count);
    gnuplot_texts(&file, "unit", units, count);
    gnuplot_texts(&file, "phase", phases, TIMED_PHASES);
    gnuplot_texts(&file, "category", line->labels, line->point_count);
    return figure_draw(&file, error);
}
