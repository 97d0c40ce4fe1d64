/* Running the scripts of plots/. Each figure is a file FOLDER/figures/data/NAME.gp of variables and
 * numbers, which plots/figure.gp draws. Text reaches it only through gnuplot_text.
 */
#ifndef BENCH_REPORT_GNUPLOT_H
#define BENCH_REPORT_GNUPLOT_H

#include "analysis/statistics.h"
#include "support/files.h"

/* Makes the folders, and puts a copy of the scripts beside the data. */
bool gnuplot_prepare(const char *folder, slpi_error *error);

typedef struct figure_file {
    output_file file;
    const char *folder, *name;
} figure_file;

/* `name` is safe as a file's name. `kind` is the script that draws it. */
bool figure_open(figure_file *figure, const char *folder, const char *name, const char *kind,
                 slpi_error *error);
void gnuplot_text(const figure_file *figure, const char *variable, const char *text);
void gnuplot_texts(const figure_file *figure, const char *array, const char *const *texts,
                   size_t count);
void gnuplot_number(const figure_file *figure, const char *variable, double value);

/* Closes the file, and draws it as PNG, SVG and PDF. */
bool figure_draw(figure_file *figure, slpi_error *error);

/* A figure of series, for plots/lines.gp. */
typedef struct chart {
    const char *title, *subtitle, *note, *x_label, *y_label;
    bool log_x, log_y;
    bool x_is_exponent; /* its tics read 2^x */
    bool joined, trend; /* lines between the points; a least-squares line */
    bool in_seconds;    /* then the unit is chosen here, and added to the label */
    const char *const *series;
    size_t series_count;
    const char *const *categories; /* if not NULL, the labels of x = 0, 1, ... */
    size_t category_count;
    struct chart_point {
        size_t series;
        double x;
        interval y; /* all NAN for a point that did not finish */
    } * points;
    size_t count, capacity;
    const char *const *marks; /* if not NULL, for each category a label or NULL */
} chart;

void chart_add(chart *figure, size_t series, double x, interval y);

/* Frees the points. */
bool chart_draw(chart *figure, const char *folder, const char *name, slpi_error *error);

#endif
