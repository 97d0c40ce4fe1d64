/* history.html: a history's steps, and a small chart of each benchmark, in one file. */
#ifndef BENCH_REPORT_PAGES_HISTORY_PAGE_H
#define BENCH_REPORT_PAGES_HISTORY_PAGE_H

#include "analysis/steps.h"

bool write_history_page(const trend_list *trends, const char *path, slpi_error *error);

#endif
