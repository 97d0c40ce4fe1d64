/* The parts that a page is made of. */
#ifndef BENCH_REPORT_PAGES_HTML_H
#define BENCH_REPORT_PAGES_HTML_H

#include "report/markup.h"

/* Up to the start of the body, with the bundled style sheet. */
void put_page_head(FILE *stream, const char *title);

/* With the script that sorts and filters tables. */
void put_page_end(FILE *stream);

/* Takes over the table. One without rows is left out, with its heading, which may be NULL. */
void put_table(FILE *stream, const char *heading, text_table table, bool folded);

/* A text file, folded. */
bool put_source(FILE *stream, const char *heading, const char *path, slpi_error *error);
void put_folded_text(FILE *stream, const char *heading, const char *text);

/* As an image, so that nothing in a figure can act on the page. */
bool put_svg(FILE *stream, const char *path, const char *description, slpi_error *error);

#endif
