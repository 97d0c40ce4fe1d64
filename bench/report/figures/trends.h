/* A history as figures: for each benchmark, the time of each phase at each commit. */
#ifndef BENCH_REPORT_FIGURES_TRENDS_H
#define BENCH_REPORT_FIGURES_TRENDS_H

#include "analysis/steps.h"

bool draw_trends(const trend_list *trends, const char *folder, slpi_error *error);

#endif
