/* Tables that fit the page of a plain article, with no package. */
#ifndef BENCH_REPORT_TABLES_LATEX_TABLE_H
#define BENCH_REPORT_TABLES_LATEX_TABLE_H

#include "report/markup.h"

/* As a float. A table that is too wide is stacked in parts, each with the first column, and one
 * that is too tall goes on in further floats. */
void write_latex_table(FILE *stream, const text_table *table, const char *caption);

#endif
