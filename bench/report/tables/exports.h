/* Results for other trackers. Only measured benchmarks are exported. */
#ifndef BENCH_REPORT_TABLES_EXPORTS_H
#define BENCH_REPORT_TABLES_EXPORTS_H

#include "analysis/benchmarks.h"

/* Bencher Metric Format, for `bencher run --adapter json`. */
json_t *export_for_bencher(const benchmark_set *set);

/* For github-action-benchmark's tool customSmallerIsBetter. */
json_t *export_for_github(const benchmark_set *set);

#endif
