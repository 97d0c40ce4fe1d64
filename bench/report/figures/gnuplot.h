/* Running the scripts of plots/. Each figure is a file FIGURES/data/NAME.gp of variables and
 * numbers, which plots/figure.gp draws. Text reaches it only through gnuplot_text.
 */
#ifndef BENCH_REPORT_FIGURES_GNUPLOT_H
#define BENCH_REPORT_FIGURES_GNUPLOT_H

#include "report/figures/labels.h"

#define SCREEN_FONT_SIZE 9

/* The inches from one line of text to the next, for each point of the font's size. */
#define LINE_HEIGHT (1.25 / 72)

/* The figures of one folder. They are described first, and then drawn side by side. */
typedef struct figure_batch {
    const char *folder; /* FIGURES */
    name_list names;
} figure_batch;

/* In FOLDER/figures/. Clear it even after a failure. */
bool batch_start(figure_batch *batch, const char *folder, slpi_error *error);
void batch_clear(figure_batch *batch);

/* Each as PNG, SVG and PDF. A file is replaced only by one that is known to be whole. */
bool batch_draw(const figure_batch *batch, slpi_error *error);

typedef struct figure_file {
    FILE *stream;
    char *text;
    size_t size;
} figure_file;

/* `kind` is the script that draws it. Sizes are in inches and points. */
void figure_open(figure_file *figure, const char *kind, double width, double font_size);
void gnuplot_text(const figure_file *figure, const char *variable, const char *text);
void gnuplot_texts(const figure_file *figure, const char *array, const char *const *texts,
                   size_t count);
void gnuplot_number(const figure_file *figure, const char *variable, double value);

/* The text as an array of lines that fit `width` inches. Returns how many there are. */
size_t gnuplot_lines(const figure_file *figure, const char *array, const char *text, double width,
                     double font_size);

/* An array of labels, each shortened to so many columns. Returns the inches of the widest. */
double gnuplot_labels(const figure_file *figure, const char *array, const char *const *labels,
                      size_t count, size_t columns, double font_size);

/* Of a label under an axis. The suite's longest name has 25. */
#define TICK_COLUMNS ((size_t)26)

/* Writes the file, and adds it to the batch. `name` is safe as a file's name. The height comes
 * last, as it may depend on the text. */
bool figure_close(figure_file *figure, double height, figure_batch *batch, const char *name,
                  slpi_error *error);

#endif
