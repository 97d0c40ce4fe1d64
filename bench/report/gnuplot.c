#include "report/gnuplot.h"

#include <ctype.h>

#include "support/process.h"

bool gnuplot_prepare(const char *folder, slpi_error *error)
{
    bool ready = make_folders(path_in(folder, "figures/data"), error) &&
                 make_folders(path_in(folder, "figures/plots"), error);
    for (const bundled_file *script = bundled_files; ready && script->path != NULL; script++)
        if (has_suffix(script->path, ".gp"))
            ready = write_bytes(path_in(path_in(folder, "figures"), script->path), script->bytes,
                                script->size, error);
    return ready;
}

/* gnuplot runs back quotes and expands @ before it reads a string, so they are written in octal,
 * which it reads after. An escape that starts with 0 has four digits. */
static void write_string(FILE *stream, const char *text)
{
    fputc('"', stream);
    for (; *text != '\0'; text++) {
        const unsigned char byte = (unsigned char)*text;
        if (byte >= 0x80 || isalnum(byte) || strchr(" .,:=()[]+-/^_", byte) != NULL)
            fputc(byte, stream);
        else
            fprintf(stream, byte < 0100 ? "\\%04o" : "\\%03o",
                    iscntrl(byte) ? (unsigned)' ' : byte);
    }
    fputc('"', stream);
}

void gnuplot_text(const figure_file *figure, const char *variable, const char *text)
{
    fprintf(figure->file.stream, "%s = ", variable);
    write_string(figure->file.stream, text == NULL ? "" : text);
    fputc('\n', figure->file.stream);
}

void gnuplot_texts(const figure_file *figure, const char *array, const char *const *texts,
                   size_t count)
{
    fprintf(figure->file.stream, "%s_count = %zu\narray %s[%zu]\n", array, count, array,
            FLINT_MAX(count, 1));
    for (size_t i = 0; i < count; i++)
        gnuplot_text(figure, intern_format("%s[%zu]", array, i + 1), texts[i]);
}

void gnuplot_number(const figure_file *figure, const char *variable, double value)
{
    fprintf(figure->file.stream, "%s = %.9g\n", variable, value);
}

bool figure_open(figure_file *figure, const char *folder, const char *name, const char *kind,
                 slpi_error *error)
{
    *figure = (figure_file){.folder = path_in(folder, "figures"), .name = name};
    if (!output_open(&figure->file, intern_format("%s/data/%s.gp", figure->folder, name), error))
        return false;
    fputs("# Written by slpbench for plots/figure.gp.\n", figure->file.stream);
    gnuplot_text(figure, "kind", kind);
    return true;
}

bool figure_draw(figure_file *figure, slpi_error *error)
{
    const char *const arguments[] = {"gnuplot", "-d",         "-c", "plots/figure.gp",
                                     ".",       figure->name, NULL};
    const command_line command = {
        .arguments = arguments,
        .folder = figure->folder,
        .log = intern_format("%s/data/%s.log", figure->folder, figure->name)};
    return output_close(&figure->file, error) &&
           (run_program(&command, error) ||
            fail_at(error, intern_format("drawing %s", figure->name)));
}

void chart_add(chart *figure, size_t series, double x, interval y)
{
    /* A logarithmic axis has no place for zero. */
    if ((figure->log_x && x <= 0) || (figure->log_y && y.value <= 0))
        return;
    figure->points =
        reserve(figure->points, &figure->capacity, figure->count + 1, sizeof *figure->points);
    figure->points[figure->count++] = (struct chart_point){series, x, y};
}

static void write_ranges(const figure_file *file, const chart *figure, double unit, interval x,
                         interval y)
{
    if (figure->categories != NULL)
        x = (interval){0, -0.5, (double)figure->category_count - 0.5};
    else if (figure->log_x)
        x = (interval){0, x.low / 1.15, x.high * 1.15};
    else
        x = (interval){0, 0, x.high * 1.04};
    /* Room at the top for the crosses of points that did not finish. */
    const double ratio = fmax(4, y.high / y.low);
    y = figure->log_y ? (interval){0, y.low / pow(ratio, 0.06), y.low * pow(ratio, 1.14)}
                      : (interval){0, 0, y.high * 1.12};
    gnuplot_number(file, "x_low", isfinite(x.low) ? x.low : 1);
    gnuplot_number(file, "x_high", x.high > 0 ? x.high : 2);
    gnuplot_number(file, "y_low", y.high > 0 ? y.low * unit : figure->log_y);
    gnuplot_number(file, "y_high", y.high > 0 ? y.high * unit : 10);
}

static void write_points(const figure_file *file, const chart *figure, double unit)
{
    fputs("# series, x, mean, least, greatest; NaN where a point did not finish\n$points << END\n",
          file->file.stream);
    for (size_t i = 0; i < figure->count; i++) {
        const struct chart_point *point = &figure->points[i];
        if (isnan(point->y.value))
            fprintf(file->file.stream, "%zu %.9g NaN NaN NaN\n", point->series + 1, point->x);
        else
            fprintf(file->file.stream, "%zu %.9g %.6g %.6g %.6g\n", point->series + 1, point->x,
                    point->y.value * unit, point->y.low * unit, point->y.high * unit);
    }
    fputs("0 NaN NaN NaN NaN\nEND\n", file->file.stream);
}

/* The least-squares line through the means. */
static void write_trend(const figure_file *file, const chart *figure, double unit)
{
    double *x = allocate(2 * figure->count, sizeof *x), *y = x + figure->count;
    size_t count = 0;
    for (size_t i = 0; i < figure->count; i++) {
        x[count] = figure->points[i].x;
        y[count] = figure->points[i].y.value * unit;
        count += !isnan(y[count]);
    }
    const bool drawn = figure->trend && count > 2;
    const double rise = drawn ? slope(x, y, count) : 0;
    gnuplot_number(file, "trend", drawn);
    gnuplot_number(file, "trend_slope", rise);
    gnuplot_number(file, "trend_start",
                   drawn ? mean_and_range(y, count).value - rise * mean_and_range(x, count).value
                         : 0);
    free(x);
}

bool chart_draw(chart *figure, const char *folder, const char *name, slpi_error *error)
{
    interval x = {0, NAN, NAN}, y = x;
    for (size_t i = 0; i < figure->count; i++) {
        const struct chart_point *point = &figure->points[i];
        x = (interval){0, fmin(x.low, point->x), fmax(x.high, point->x)};
        y = (interval){0, fmin(y.low, point->y.low > 0 ? point->y.low : point->y.value),
                       fmax(y.high, point->y.high)};
    }
    const double unit = figure->in_seconds && !figure->log_y && y.high < 1 ? 1000 : 1;
    figure_file file;
    bool drawn = figure_open(&file, folder, name, "lines", error);
    if (drawn) {
        gnuplot_text(&file, "heading", figure->title);
        gnuplot_text(&file, "subheading", figure->subtitle);
        gnuplot_text(&file, "note", figure->note);
        gnuplot_text(&file, "x_label", figure->x_label);
        gnuplot_text(&file, "y_label",
                     !figure->in_seconds
                         ? figure->y_label
                         : intern_format("%s (%s)", figure->y_label, unit == 1 ? "s" : "ms"));
        gnuplot_number(&file, "log_x", figure->log_x);
        gnuplot_number(&file, "log_y", figure->log_y);
        gnuplot_number(&file, "x_is_exponent", figure->x_is_exponent);
        gnuplot_number(&file, "joined", figure->joined);
        gnuplot_texts(&file, "series", figure->series, figure->series_count);
        gnuplot_texts(&file, "category", figure->categories, figure->category_count);
        gnuplot_texts(&file, "mark", figure->marks,
                      figure->marks == NULL ? 0 : figure->category_count);
        write_ranges(&file, figure, unit, x, y);
        write_trend(&file, figure, unit);
        write_points(&file, figure, unit);
        drawn = figure_draw(&file, error);
    }
    free(figure->points);
    return drawn;
}
