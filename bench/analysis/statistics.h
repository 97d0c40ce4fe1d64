/* The little statistics that the reports need. */
#ifndef BENCH_ANALYSIS_STATISTICS_H
#define BENCH_ANALYSIS_STATISTICS_H

#include <math.h>

#include "support/memory.h"

/* An estimate and its bounds, which are NAN if there is too little data. */
typedef struct interval {
    double value, low, high;
} interval;

void sort_values(double *values, size_t count);

/* Of sorted values, by linear interpolation. */
double quantile(const double *sorted, size_t count, double share);

/* A sample without its highest and lowest fifth. A few wild timings move none of this. */
typedef struct trimmed_sample {
    double mean;
    double
        squares; /* of the deviations of all the values, with the outer ones moved in to the cuts */
    size_t kept;
} trimmed_sample;

/* These four sort the values. */
double median(double *values, size_t count);
double lower_quartile(double *values, size_t count);
trimmed_sample trim_sample(double *values, size_t count);

/* The trimmed mean, and Yuen's interval for it, which misses with probability `alpha`. */
interval trimmed_mean(double *values, size_t count, double alpha);

/* The mean, between the least and the greatest. */
interval mean_and_range(const double *values, size_t count);

/* The t with P(|T| > t) = alpha. */
double student_critical_value(double alpha, double freedom);

/* The observed rate, and Clopper and Pearson's 95% interval for it. */
interval binomial_rate(size_t events, size_t trials);

/* Of the least-squares line. */
double slope(const double *x, const double *y, size_t count);

#endif
