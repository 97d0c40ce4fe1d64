/* Figures of one contest. */
#ifndef BENCH_REPORT_FIGURES_CONTEST_FIGURE_H
#define BENCH_REPORT_FIGURES_CONTEST_FIGURE_H

#include "analysis/contest.h"
#include "report/figures/sweep_figure.h"

/* Of a sweep_figure, these read the name, the style and the warning. */

/* For each variant, how many problems it solves within each time. */
bool write_solved_figure(const sweep_figure *figure, const contest *held, bool by_own_clocks,
                         const palette *looks, figure_batch *batch, slpi_error *error);

/* A point for each problem, at the time of one variant across and of the other upwards. */
bool write_scatter_figure(const sweep_figure *figure, const contest *held,
                          const contestant *const pair[2], figure_batch *batch, slpi_error *error);

#endif
