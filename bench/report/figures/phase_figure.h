/* A sweep's time, stacked by phase, with a panel for each variant. */
#ifndef BENCH_REPORT_FIGURES_PHASE_FIGURE_H
#define BENCH_REPORT_FIGURES_PHASE_FIGURE_H

#include "report/figures/sweep_figure.h"

bool write_phase_figure(const sweep_figure *figure, figure_batch *batch, slpi_error *error);

#endif
