/* manifest.json: what was run, by which build, on which machine. */
#ifndef BENCH_RESULTS_MANIFEST_H
#define BENCH_RESULTS_MANIFEST_H

#include "config/experiment.h"
#include "results/build.h"

#define RESULT_FORMAT 2

/* The value of the column `machine` here: a hash of the CPU's model and vector path. */
const char *machine_id(void);

/* For this build and machine, with no configs yet. */
json_t *manifest_create(void);

/* Whether the build that made this manifest can time trials warm. */
bool manifest_knows_warm_timing(const json_t *manifest);

/* It is brought up to this release's format. `*manifest` is NULL, without failure, if the folder
 * has none. */
bool manifest_read(json_t **manifest, const char *folder, slpi_error *error);
bool manifest_write(const json_t *manifest, const char *folder, slpi_error *error);

/* Adds a resolved config unless it is there. Fails if its rows could not stand beside those of an
 * earlier one of its name. */
bool manifest_add_config(json_t *manifest, json_t *config, slpi_error *error);

/* The same for experiments, whose programs are then to be kept in the folder. */
bool manifest_add_experiments(json_t *manifest, const experiment_list *list, slpi_error *error);
bool keep_programs(const experiment_list *list, const char *folder, slpi_error *error);

/* Which experiments count instructions, so that they go on doing so when they are resumed. */
void manifest_note_instructions(json_t *manifest, const experiment_list *list);
bool manifest_counts_instructions(const json_t *manifest, const char *experiment);

/* Configs of one name all get the limits of the last. */
bool manifest_experiments(experiment_list *list, const json_t *manifest, const char *folder,
                          const slpi_registry *registry, slpi_error *error);

/* Each says how two manifests differ, or is NULL. The last covers all that makes times unlike,
 * except the code under test. */
const char *build_difference(const json_t *a, const json_t *b);
const char *machine_difference(const json_t *a, const json_t *b);
const char *platform_difference(const json_t *a, const json_t *b);

/* A folder records the most "jobs" and "threads" that any of its rows ran with. */
void manifest_raise(json_t *manifest, const char *key, json_int_t value);

#endif
