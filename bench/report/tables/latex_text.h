/* Any text as LaTeX that a plain article compiles, and how wide it then is. Widths are in ems, and
 * err on the wide side. */
#ifndef BENCH_REPORT_TABLES_LATEX_TEXT_H
#define BENCH_REPORT_TABLES_LATEX_TEXT_H

#include "support/text.h"

/* With `breakable`, a line may also end inside a long word. */
void write_latex_text(FILE *stream, const char *text, bool breakable);

typedef struct text_extent {
    double whole;  /* on one line */
    double widest; /* of the pieces that cannot be broken */
} text_extent;

text_extent latex_extent(const char *text);

/* The lines that breakable text takes in a column. */
size_t latex_lines(const char *text, double width);

#endif
