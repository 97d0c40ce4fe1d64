/* The time that a run has left. A trial takes as long as the earlier ones of its variant and point.
 * The first has a rough time from its algorithm's claims, which the trials so far correct. */
#ifndef BENCH_RUNNER_ESTIMATE_H
#define BENCH_RUNNER_ESTIMATE_H

#include "runner/trial_list.h"

typedef struct time_estimate {
    const experiment_list *list;
    struct trial_group **groups; /* for each experiment, by point and then variant */
    double latest;               /* when a trial last ended */
} time_estimate;

/* On the usual machine, with its process and its warm runs. */
double rough_seconds(const experiment_list *list, trial_id trial);

time_estimate estimate_start(const experiment_list *list);
void estimate_clear(time_estimate *estimate);

void estimate_expect(time_estimate *estimate, trial_id trial);
void estimate_finish(time_estimate *estimate, trial_id trial, bool was_run);

/* Not finite until a trial has been run. */
double estimate_seconds_left(const time_estimate *estimate);

#endif
