/* Text and tables for terminals, pages and Markdown. All text passes through the escapes here. */
#ifndef BENCH_REPORT_MARKUP_H
#define BENCH_REPORT_MARKUP_H

#include "analysis/statistics.h"
#include "support/text.h"

typedef enum markup {
    MARKUP_PLAIN,
    MARKUP_HTML,
    MARKUP_MARKDOWN
} markup;

void write_escaped(FILE *stream, const char *text, markup language);

/* <tag>text</tag> and a line end. */
void write_element(FILE *stream, const char *tag, const char *text);

typedef struct table_cell {
    const char *text;
    const char *latex; /* trusted mathematics to use in LaTeX, or NULL */
    const char *style; /* a trusted CSS class, or NULL */
    const char *link;  /* a trusted address for a page to link the text to, or NULL */
} table_cell;

/* Cells are added row by row, the heading first. Start it as all zero but `width`. */
typedef struct text_table {
    size_t width;
    table_cell *cells;
    size_t count, capacity;
} text_table;

/* With the heading's cells, ended by NULL. */
text_table table_with_heading(const char *first, ...) __attribute__((sentinel));

/* The text must outlast the table. */
void add_cell(text_table *table, const char *text);
void add_styled_cell(text_table *table, table_cell cell);

static inline bool has_rows(const text_table *table)
{
    return table->count > table->width;
}

void write_table(FILE *stream, const text_table *table, markup language);
void text_table_clear(text_table *table);

/* Takes over the table, and writes it plainly with an empty line after it, if it has rows. */
void print_table(FILE *stream, text_table table);

/* Such as "1.98 [1.95, 2.01]". */
const char *interval_text(interval estimate, int decimals);

/* The simple LaTeX of a claimed cost, in plain characters. */
const char *cost_text(const char *latex);

#endif
