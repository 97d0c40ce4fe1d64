/* A figure of series, for plots/lines.gp. */
#ifndef BENCH_REPORT_FIGURES_CHART_H
#define BENCH_REPORT_FIGURES_CHART_H

#include "analysis/statistics.h"
#include "config/style.h"
#include "report/figures/gnuplot.h"
#include "report/figures/ticks.h"

typedef struct chart_series {
    const char *label;
    size_t look; /* its colour, marker and dashes: a line type of plots/style.gp */
} chart_series;

typedef struct chart_point {
    size_t series;
    double x;
    interval y;        /* all NAN if there is no result */
    double at_least;   /* without a result, what it is known to be above; or NAN */
    double expected;   /* with misses, the time to a right answer; or NAN */
    const char *cause; /* why there is no result, or how many missed; or NULL */
    double bound;      /* the value of the curve beside the points, or NAN */
} chart_point;

typedef struct chart {
    figure_style style;
    const char *subtitle, *note; /* these go with the title */
    const char *warning;         /* this stays without it; or NULL */
    const char *x_label, *y_label;
    axis_scale x_scale, y_scale;
    bool joined;
    bool stepped;            /* then a point without a range only carries its line on */
    bool in_seconds;         /* then the unit is chosen here, and added to the label */
    const char *curve_label; /* a point with only a `bound` is part of that curve alone */
    const chart_series *series;
    size_t series_count;
    const char *const *categories; /* if not NULL, the labels of x = 0, 1, ... */
    size_t category_count;
    const char *const *marks; /* if not NULL, for each category a label or NULL */
    chart_point *points;
    size_t count, capacity;
} chart;

/* A point with only this value. */
chart_point point_at(size_t series, double x, interval y);
void chart_add(chart *figure, chart_point point);

/* Frees the points. */
bool chart_write(chart *figure, figure_batch *batch, const char *name, slpi_error *error);

#endif
