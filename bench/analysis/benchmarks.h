/* Rows grouped into benchmarks: the trials of one variant at one point. */
#ifndef BENCH_ANALYSIS_BENCHMARKS_H
#define BENCH_ANALYSIS_BENCHMARKS_H

#include "analysis/statistics.h"
#include "results/table.h"

typedef struct benchmark {
    const result_row *const *rows; /* by instance, then repeat */
    size_t count;
    size_t statuses[STATUS_COUNT];
    bool may_be_wrong; /* it is Monte Carlo */
    bool has_no_work;  /* it expands a program that is already a sum of terms */
    size_t rank;       /* of its algorithm in the registry */
} benchmark;

/* In an order that does not depend on that of the rows. It borrows the table's rows. */
typedef struct benchmark_set {
    benchmark *items;
    size_t count;
    const result_row **rows;
} benchmark_set;

benchmark_set group_benchmarks(const result_table *table, const slpi_registry *registry);
void benchmark_set_clear(benchmark_set *set);

/* Whether it has a time worth showing. If some trials ran out of time or memory, or were
 * unsupported, the rest are the lucky ones, and their mean would flatter. `group` may be NULL. */
bool is_measured(const benchmark *group);

/* Whether it is measured, but its times are all disturbed, or lost. `group` may be NULL. */
bool is_untimed(const benchmark *group);

/* The status that explains why it is not measured. */
trial_status failure_of(const benchmark *group);

/* The least limit that its algorithm was stopped at, or NAN. */
double limit_passed(const benchmark *group);

bool is_same_point(const benchmark *a, const benchmark *b);

/* For each instance with an `ok` trial, the median over its repeats; a disturbed trial gives no
 * time, and there are no values at all if an `ok` trial has lost its own. `values` and `instances`,
 * which may be NULL, have room for every row. Returns how many there are. */
size_t instance_values(double *values, uint64_t *instances, const benchmark *group,
                       const column *metric);

/* The mean and the range of those. */
interval summarise(const benchmark *group, const column *metric);

/* The instances whose algorithm ran to its end, and those of them that missed on any repeat.
 * Repeats share a seed, so they are not tries of their own. */
typedef struct miss_count {
    size_t misses, tries;
} miss_count;

miss_count count_misses(const benchmark *group);

/* The mean time to a right answer, by trying again after each miss: that of all tries, over the
 * number that were right. */
double expected_seconds(const benchmark *group);

/* The typical ratio of a's total_s to b's on the same instance, times what their misses add, with a
 * 95% interval. */
interval paired_ratio(const benchmark *a, const benchmark *b);

#endif
