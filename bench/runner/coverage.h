/* The trials that a folder's manifest plans, against those that it has. */
#ifndef BENCH_RUNNER_COVERAGE_H
#define BENCH_RUNNER_COVERAGE_H

#include "results/folder.h"
#include "runner/trial_list.h"

typedef struct trial_coverage {
    size_t planned, missing;
    const char *unknown; /* why they could not be counted, or NULL */
} trial_coverage;

/* `on_missing`, which may be NULL, is told of each missing trial. */
trial_coverage count_coverage(const result_folder *folder, const slpi_registry *registry,
                              void (*on_missing)(const result_row *planned, void *data),
                              void *data);

/* A sentence such as "14 of 18 planned trials are missing from results", or NULL if none is. */
const char *coverage_warning(trial_coverage coverage, const result_folder *folder);

/* As folder_read, for a command in whose output missing trials would leave no trace. */
bool read_telling_gaps(result_folder *folder, const char *path, const slpi_registry *registry,
                       slpi_error *error);

#endif
