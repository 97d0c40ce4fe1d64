/* A trial in a process of its own, under its limits. Whatever happens to it becomes a row. */
#ifndef BENCH_RUNNER_ISOLATION_H
#define BENCH_RUNNER_ISOLATION_H

#include "runner/trial.h"

typedef struct trial_manner {
    bool warm;
    bool untimed;       /* so one run is enough, disturbed or not */
    const char *folder; /* of the results, for the log of an entrant that fails; or NULL */
} trial_manner;

/* A trial that was disturbed is done again, a few times at most. Fails only if no process can be
 * started, or a log cannot be saved. */
bool run_isolated(result_row *row, const experiment_list *list, trial_id trial, trial_manner manner,
                  slpi_error *error);

#endif
