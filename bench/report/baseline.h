/* The variant that an experiment's speed ratios are taken against. */
#ifndef BENCH_REPORT_BASELINE_H
#define BENCH_REPORT_BASELINE_H

#include "analysis/sweeps.h"
#include "report/overlay.h"

/* The place among `candidates`, all of one experiment, of the variant `chosen`. If that is NULL or
 * not there, it is the config's first variant, and failing that the first that was run. */
size_t choose_baseline(const benchmark *const *candidates, size_t count, const overlay *all,
                       const char *chosen);

/* Fails if no row has the variant. */
bool check_baseline(const overlay *all, const char *chosen, slpi_error *error);

#endif
