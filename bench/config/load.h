/* The configs that a command line names. */
#ifndef BENCH_CONFIG_LOAD_H
#define BENCH_CONFIG_LOAD_H

#include "config/experiment.h"

/* Each path is a file, a folder of .json files, or a folder of the bundled configs such as "paper".
 * Clear the list even after a failure. */
bool load_experiments(experiment_list *list, const char *const *paths, size_t count,
                      const slpi_registry *registry, const char *preset, slpi_error *error);

bool is_bundled(const char *name);

/* A new array of all the bundled experiments, as they are written. */
json_t *bundled_configs(void);

#endif
