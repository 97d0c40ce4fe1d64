/* A small chart of one benchmark's history, as SVG within a page. It is written here, since gnuplot
 * takes too long over a thousand commits of each benchmark. */
#ifndef BENCH_REPORT_PAGES_SPARKLINE_H
#define BENCH_REPORT_PAGES_SPARKLINE_H

#include "analysis/steps.h"

/* Of a phase, or with TIMED_PHASES of the total. */
void put_sparkline(FILE *stream, const benchmark_trend *trend, size_t phase);

/* The CSS class that tells slower from faster. */
const char *mark_style(const history_mark *mark);

#endif
