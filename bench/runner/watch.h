/* The time limit of a trial's process. Time in which it was suspended is not counted. */
#ifndef BENCH_RUNNER_WATCH_H
#define BENCH_RUNNER_WATCH_H

#include <sys/types.h>

#include "runner/trial.h"

/* Waits for the child that fills `outcome`, and gives its status as waitpid does. Returns false if
 * it had to be killed for its time. */
bool watch_trial(int *status, pid_t child, const trial_outcome *outcome, double timeout_s);

#endif
