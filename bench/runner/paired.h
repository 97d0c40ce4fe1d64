/* Two builds, or two variants, on the same trials, turn and turn about, so that the machine's noise
 * hits both alike. */
#ifndef BENCH_RUNNER_PAIRED_H
#define BENCH_RUNNER_PAIRED_H

#include "results/folder.h"
#include "runner/worker.h"

enum {
    BASE_SIDE,
    NEW_SIDE,
    SIDES
};

typedef struct paired_run {
    const experiment_list *list;
    const char *programs[SIDES];
    const char *labels[SIDES]; /* of the two variants; NULL if both sides run them all */
    json_t *revision;          /* of the new side, or NULL; it is borrowed */
    result_folder folders[SIDES];
    trial_list active; /* the new side's trial for each benchmark that is still being measured */
    size_t rounds;
    bool instructions; /* are counted in the first round */
    slpi_random random;
} paired_run;

/* Start the run with its programs, labels and revision. This opens FOLDER/base and FOLDER/new,
 * replacing an earlier pair. If one side can only be timed cold, the experiments are changed to
 * that. Clear it even after a failure. */
bool paired_start(paired_run *run, experiment_list *list, const char *folder, slpi_error *error);
void paired_clear(paired_run *run);

/* One pair of trials of each active benchmark, on its next instance. */
bool paired_round(paired_run *run, slpi_error *error);

#endif
