/* The time limits that rows were stopped at. */
#ifndef BENCH_RESULTS_LIMITS_H
#define BENCH_RESULTS_LIMITS_H

#include "results/table.h"

/* Such as "140 s". A rounded limit would misstate who was within it. */
const char *limit_text(double seconds);

/* Gives each time-out that was stored without limit_s the timeout_s of its experiment. `manifest`
 * may be NULL. */
void recall_limits(result_table *table, const json_t *manifest);

#endif
