/* A history as figures: for each benchmark, the time of each phase at each commit. */
#ifndef BENCH_REPORT_FIGURES_TRENDS_H
#define BENCH_REPORT_FIGURES_TRENDS_H

#include "analysis/history.h"
#include "report/markup.h"

/* Also fills a new table with the steps that it marked. */
bool draw_trends(text_table *steps, const history *past, const char *folder, slpi_error *error);

#endif
