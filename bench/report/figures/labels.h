/* Fitting users' text into a figure: its width, its length, and the fonts that there are. */
#ifndef BENCH_REPORT_FIGURES_LABELS_H
#define BENCH_REPORT_FIGURES_LABELS_H

#include "support/text.h"

/* With its code, such as U+65B9, for each character that no installed font has. gnuplot's PNG and
 * PDF would have a box larger than the figure there. */
const char *drawable_text(const char *text);

/* About how many inches the text takes, and how many narrow characters fit in some inches. */
double text_width(const char *text, double font_size);
size_t columns_within(double width, double font_size);

/* The bytes of the words that fit in so many columns, or of that much of one long word. */
size_t first_line(const char *text, size_t columns);

/* Cuts the middle out of each label that is wider. Those that would then be alike get their
 * number. */
void shorten_labels(const char **labels, size_t count, size_t columns);

#endif
