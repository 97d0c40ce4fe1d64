/* Whether a benchmark's time has changed, as a whole or on one of its instances. A pair with a
 * disturbed row is never used. docs/regressions.md has the method. */
#ifndef BENCH_ANALYSIS_TIME_CHANGE_H
#define BENCH_ANALYSIS_TIME_CHANGE_H

#include "analysis/pairs.h"

typedef struct time_change {
    change_finding finding;
    /* Of the whole benchmark, or of the instance that the finding calls slower. */
    double base_seconds, new_seconds;
    interval ratio; /* new to base */
    /* Of the whole benchmark, with a slow instance at its full weight. */
    double overall_ratio;
} time_change;

#define NOT_TIMED ((time_change){NO_CHANGE, NAN, NAN, {NAN, NAN, NAN}, NAN})

/* All rows are `ok`. `least_effect` is a share, and `alpha` the chance of a false "slower". */
time_change judge_times(pair_list all, double least_effect, double alpha);

#endif
