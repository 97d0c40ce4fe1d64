/* Exponents fitted to sweeps, and how they stand to the claimed ones. docs/reports.md has the
 * method. */
#ifndef BENCH_ANALYSIS_FIT_H
#define BENCH_ANALYSIS_FIT_H

#include "analysis/sweeps.h"

/* The slope of the points' means against `x`, with a 95% bootstrap interval. `values` holds each
 * point's `counts` values in turn. */
interval fit_slope(const double *x, const double *values, const size_t *counts, size_t points,
                   uint64_t seed);

typedef enum claim_verdict {
    CLAIM_NONE,
    CLAIM_TOO_SHORT,
    CLAIM_BELOW,
    CLAIM_MATCHES,
    CLAIM_MATCHES_WITH_LOGARITHMS,
    CLAIM_ABOVE
} claim_verdict;

typedef struct exponent_fit {
    const sweep *line;
    size_t variant;
    const column *metric;
    interval exponent;
    double claimed;          /* NAN if there is no claim */
    double program_exponent; /* of L, which multiplies the claim if the metric includes probes */
    double allowance;        /* what three hidden logarithms would add over this range */
    size_t points;
    double from, to;
    claim_verdict verdict;
} exponent_fit;

typedef struct fit_set {
    exponent_fit *items;
    size_t count, capacity;
} fit_set;

/* For each sweep in T, n or log D, variant and metric, in that order. */
fit_set fit_sweeps(const sweep_set *sweeps, const slpi_registry *registry);

claim_verdict judge_claim(const exponent_fit *fit);
const char *claim_verdict_name(claim_verdict verdict);

#endif
