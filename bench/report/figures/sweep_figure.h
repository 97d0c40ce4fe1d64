/* Figures of one sweep. */
#ifndef BENCH_REPORT_FIGURES_SWEEP_FIGURE_H
#define BENCH_REPORT_FIGURES_SWEEP_FIGURE_H

#include "analysis/prediction.h"
#include "config/figure.h"
#include "config/style.h"
#include "report/figures/gnuplot.h"
#include "report/figures/palette.h"

typedef struct sweep_figure {
    const sweep *line;
    declared_figure shown; /* its name, axis and metric */
    figure_style style;
    const char *warning; /* or NULL */
} sweep_figure;

/* The variants that its style asks for, in order. `variants` has room for all the sweep's. */
size_t shown_variants(size_t *variants, const sweep_figure *figure);

/* What its style calls a variant. */
const char *shown_label(const sweep_figure *figure, size_t variant);

const char *axis_label(const sweep *line);
const char *sweep_subtitle(const sweep *line);

/* Its warning, with the names of the variants that gave this metric, or with NULL any phase,
 * themselves; or NULL. */
const char *warning_for(const sweep_figure *figure, const column *metric);

/* The metric of each variant along the sweep. One variant alone has its bound beside it. */
bool write_line_figure(const sweep_figure *figure, const palette *looks, predictor *bounds,
                       figure_batch *batch, slpi_error *error);

#endif
