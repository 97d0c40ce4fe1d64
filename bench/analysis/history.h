/* A history: each benchmark's typical times and counts at each of a series of builds. */
#ifndef BENCH_ANALYSIS_HISTORY_H
#define BENCH_ANALYSIS_HISTORY_H

#include "analysis/benchmarks.h"
#include "results/folder.h"

typedef struct history_entry {
    const char *commit, *created, *machine, *benchmark, *workload;
    double total_s, noise; /* the latter is the typical relative deviation among repeats */
    double probes, probe_modulus_sum;
    double seconds[TIMED_PHASES];
} history_entry;

/* In the order added. */
typedef struct history {
    history_entry *entries;
    size_t count, capacity;
} history;

/* A file that does not exist is an empty history. */
bool history_read(history *past, const char *path, slpi_error *error);
bool history_write(const history *past, const char *path, slpi_error *error);

/* Adds a folder's measured benchmarks, in place of any that were added from it before. */
bool history_add(history *past, const result_folder *folder, const slpi_registry *registry,
                 slpi_error *error);

/* What changed at entry `at` of one benchmark's series, or NULL. */
const char *find_step(const history_entry *const *series, size_t count, size_t at);

#endif
