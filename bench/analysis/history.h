/* A history: each benchmark's typical times and counts at each of a series of builds. */
#ifndef BENCH_ANALYSIS_HISTORY_H
#define BENCH_ANALYSIS_HISTORY_H

#include "analysis/benchmarks.h"
#include "results/folder.h"
#include "support/index_map.h"

/* The measurements are NAN unless the status is "ok". So are the times, if some instance was
 * disturbed in every repeat. */
typedef struct history_entry {
    const char *commit, *created, *machine, *benchmark, *workload;
    double total_s, noise; /* the latter is the typical relative deviation among repeats */
    double probes, probe_modulus_sum;
    double seconds[TIMED_PHASES];
    const char *status, *timing;
    double commit_time, commit_depth; /* as in the manifest; NAN or 0 if unknown */
} history_entry;

typedef struct history {
    history_entry *entries;
    size_t count, capacity;
    index_map places; /* for history_add; it holds until the entries are sorted */
} history;

void history_clear(history *past);

/* A file that does not exist is an empty history. */
bool history_read(history *past, const char *path, slpi_error *error);
bool history_write(const history *past, const char *path, slpi_error *error);

/* Adds a folder's benchmarks, in place of any that were added from it before. */
bool history_add(history *past, const result_folder *folder, const slpi_registry *registry,
                 slpi_error *error);

#endif
