/* The trials that two runs of one benchmark share, and what a signal says of them. */
#ifndef BENCH_ANALYSIS_PAIRS_H
#define BENCH_ANALYSIS_PAIRS_H

#include "analysis/benchmarks.h"

/* From the most to the least in need of attention. */
typedef enum change_verdict {
    CHANGE_BROKEN, /* a crash, a wrong answer, or a status that got worse */
    CHANGE_SLOWER,
    CHANGE_MORE_MEMORY,
    CHANGE_COUNTS_UP,
    CHANGE_OTHER_WORKLOAD,
    CHANGE_MISSING,    /* from the new results */
    CHANGE_UNMEASURED, /* some trial of the new side has no result, or no signal could be read */
    CHANGE_INCONCLUSIVE,
    CHANGE_FASTER,
    CHANGE_LESS_MEMORY,
    CHANGE_COUNTS_DOWN,
    CHANGE_ADDED,
    CHANGE_SAME
} change_verdict;

#define CHANGE_VERDICTS ((size_t)CHANGE_SAME + 1)

/* What one signal says. The texts may be "", but not NULL. */
typedef struct change_finding {
    change_verdict verdict;
    const char *signal, *phase, *detail;
} change_finding;

#define NO_CHANGE ((change_finding){CHANGE_SAME, "", "", ""})

typedef struct trial_pair {
    const result_row *base, *new;
} trial_pair;

/* By instance, then repeat. */
typedef struct pair_list {
    trial_pair *pairs;
    size_t count;
} pair_list;

/* The caller frees `pairs`. */
pair_list pair_trials(const benchmark *base, const benchmark *new);

/* Takes the pairs of the next instance from the front of `rest`; none when it is empty. */
pair_list take_instance(pair_list *rest);

/* The phase whose shift went furthest the way that `direction` points. */
const char *leading_phase(const double shifts[TIMED_PHASES], double direction);

#endif
