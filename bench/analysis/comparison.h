/* Two sets of results, benchmark by benchmark. docs/regressions.md has the method. */
#ifndef BENCH_ANALYSIS_COMPARISON_H
#define BENCH_ANALYSIS_COMPARISON_H

#include "analysis/benchmarks.h"

/* From the most to the least in need of attention. */
typedef enum change_verdict {
    CHANGE_BROKEN, /* an answer or a status got worse */
    CHANGE_SLOWER,
    CHANGE_OTHER_WORKLOAD,
    CHANGE_MISSING, /* from the new results */
    CHANGE_FASTER,
    CHANGE_INCONCLUSIVE,
    CHANGE_ADDED,
    CHANGE_SAME
} change_verdict;

#define CHANGE_VERDICTS ((size_t)CHANGE_SAME + 1)

typedef struct comparison_rules {
    bool counters, instructions, times; /* which signals are judged */
    double least_effect;                /* of a time, as a share */
    double alpha;                       /* the chance of any false alarm, over all benchmarks */
} comparison_rules;

typedef struct change {
    const result_row *row; /* one of the benchmark's */
    change_verdict verdict;
    const char *signal; /* the one that decided, or "" */
    const char *phase;  /* the one that moved, or "" */
    const char *detail;
    size_t pairs;
    double base_seconds, new_seconds;
    interval ratio; /* of the times, new to base */
    bool time_is_undecided;
    bool is_partial; /* the new results lack some of its trials */
} change;

typedef struct comparison {
    change *changes;
    size_t count;
    size_t verdicts[CHANGE_VERDICTS];
} comparison;

/* It borrows the tables' rows. */
comparison compare_tables(const result_table *base, const result_table *new,
                          const comparison_rules *rules, const slpi_registry *registry);

/* The benchmarks that are in both, with the same workload. */
static inline size_t judged_count(const comparison *result)
{
    return result->count - result->verdicts[CHANGE_OTHER_WORKLOAD] -
           result->verdicts[CHANGE_MISSING] - result->verdicts[CHANGE_ADDED];
}

const char *change_verdict_name(change_verdict verdict);

#endif
