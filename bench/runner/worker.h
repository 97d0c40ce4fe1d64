/* Workers: small processes that run trials on request. A trial forked from one starts with little
 * memory, however many rows its parent holds, and the worker may be another build of slpbench.
 *
 * The protocol is kept between releases, for `compare --against`. The worker reads a line with the
 * resolved configs as JSON, and answers with its manifest on one line and its CSV header. Then for
 * each line "VERB EXPERIMENT POINT VARIANT INSTANCE REPEAT" it answers with a row. The verb is
 * "time", or "count" for instructions too. These time the trial cold; from format version 2
 * on, "warm-time" and "warm-count" time it warm. For an entrant, a tab and the result folder may
 * follow, which older builds ignore. A line that starts with "!" reports a failure.
 */
#ifndef BENCH_RUNNER_WORKER_H
#define BENCH_RUNNER_WORKER_H

#include <sys/types.h>

#include "results/table.h"
#include "runner/trial_list.h"

#define WARM_PREFIX "warm-"

/* The worker's side. Returns its exit status. */
int serve_trials(FILE *input, FILE *output, const slpi_registry *registry);

/* Without its line end. It lasts until the next call. */
const char *request_line(const char *verb, trial_id trial);

typedef struct trial_worker {
    pid_t process;
    FILE *requests, *replies;
    json_t *manifest;
    row_layout layout;
    csv_reader reader;
} trial_worker;

/* One of `count` equal shares of the cores that this process may use. A count of 0 means all, and
 * one above the number of cores means a single core. */
typedef struct core_share {
    size_t index, count;
} core_share;

/* Starts `program`, or with NULL a fork of this process. Stop it even after a failure. */
bool worker_start(trial_worker *worker, const char *program, core_share cores,
                  const slpi_registry *registry, slpi_error *error);
bool worker_configure(trial_worker *worker, const experiment_list *list, slpi_error *error);
void worker_send(const trial_worker *worker, const experiment_list *list, trial_id trial,
                 bool instructions, const char *folder);
bool worker_receive(result_row *row, trial_worker *worker, slpi_error *error);
void worker_stop(trial_worker *worker);

#endif
