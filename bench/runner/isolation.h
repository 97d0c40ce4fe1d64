/* A trial in a process of its own, under its limits. Whatever happens to it becomes a row. */
#ifndef BENCH_RUNNER_ISOLATION_H
#define BENCH_RUNNER_ISOLATION_H

#include "runner/trial.h"

/* A trial that was disturbed is done again, a few times at most. Fails only if no process can be
 * started. */
bool run_isolated(result_row *row, const experiment_list *list, trial_id trial, bool warm,
                  slpi_error *error);

#endif
