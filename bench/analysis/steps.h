/* What changed along one benchmark's history: steps, failures and slow drift. */
#ifndef BENCH_ANALYSIS_STEPS_H
#define BENCH_ANALYSIS_STEPS_H

#include "analysis/history.h"

typedef struct history_mark {
    const char *text; /* NULL if nothing changed here */
    double change;    /* the logarithm of a step's or drift's ratio of times, or 0 */
    /* It came after the first of these entries, and no later than the second. */
    const history_entry *after, *until;
} history_mark;

/* One benchmark's entries, each with its mark. A drift is marked where it ends. */
typedef struct benchmark_trend {
    const history_entry **entries;
    history_mark *marks;
    size_t count;
} benchmark_trend;

void find_steps(history_mark *marks, const history_entry *const *series, size_t count);

/* In the order in which the benchmarks first appear. It borrows the history's entries. */
typedef struct trend_list {
    benchmark_trend *items;
    size_t count;
} trend_list;

trend_list find_trends(const history *past);
void trend_list_clear(trend_list *trends);

#endif
