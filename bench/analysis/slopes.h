/* Slopes of logarithms along a sweep, and the part of it where they have settled. */
#ifndef BENCH_ANALYSIS_SLOPES_H
#define BENCH_ANALYSIS_SLOPES_H

#include "analysis/statistics.h"

/* The slope of the points' means against `x`, with a 95% bootstrap interval. `values` holds each
 * point's `counts` values in turn. */
interval fit_slope(const double *x, const double *values, const size_t *counts, size_t points,
                   uint64_t seed);

/* Points by ascending x, each with the mean of its values and that mean's variance. */
typedef struct curve {
    const double *x, *means, *variances;
    size_t count;
} curve;

/* A least-squares slope over the points `first` to `last`. */
typedef struct local_slope {
    size_t first, last;
    double value, variance;
} local_slope;

/* Cuts the curve, from its end, into stretches that each span about a doubling of exp(x) or more.
 * `steps` has room for every point, and ends in ascending order. Returns how many there are. */
size_t find_local_slopes(local_slope *steps, const curve *points);

/* Whether b's slope is above a's by more than `drift`, and beyond their noise. */
bool slope_rises(local_slope a, local_slope b, double drift);

/* The first step of the settled range, or `count` if the last two differ by more than `drift`. The
 * range goes back while steps agree with those two, both in the curve and in `bound`, which has a
 * value for each point. */
size_t first_settled_step(const local_slope *steps, size_t count, const curve *points,
                          const double *bound, double drift);

#endif
