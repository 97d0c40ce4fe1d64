/* A comparison, for a terminal or a pull request. */
#ifndef BENCH_REPORT_TABLES_CHANGES_H
#define BENCH_REPORT_TABLES_CHANGES_H

#include "analysis/comparison.h"
#include "report/markup.h"

/* `notes` say what was and was not judged. Markdown is cut to fit a pull request's comment. */
void write_comparison(FILE *stream, const comparison *result, const name_list *notes,
                      markup language);

#endif
