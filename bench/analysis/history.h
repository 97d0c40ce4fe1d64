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
    double least_s; /* as total_s, but of each instance's fastest repeat; NAN in older files */
    double probes, probe_modulus_sum;
    double seconds[TIMED_PHASES];
    const char *status, *timing;
    double commit_time, commit_depth; /* as in the manifest; NAN or 0 if unknown */
} history_entry;

static inline bool entry_is_ok(const history_entry *entry)
{
    return strcmp(entry->status, status_name(STATUS_OK)) == 0;
}

/* What steps are sought in: the least time, or with a phase its share of that. TIMED_PHASES is the
 * whole. */
double tracked_seconds(const history_entry *entry, size_t phase);

/* The start of a hash, or a whole name; with a + if it was dirty. */
const char *commit_label(const history_entry *entry);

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
