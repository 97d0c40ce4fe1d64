/* Joining result folders. */
#ifndef BENCH_RESULTS_MERGE_H
#define BENCH_RESULTS_MERGE_H

#include "results/folder.h"
#include "support/index_map.h"

/* A finding is named this many times, and after that only counted. */
#define NAMED_FINDINGS ((size_t)10)

/* Start it as all zero but `target`, whose own rows come first. */
typedef struct merger {
    result_folder *target;
    index_map trials; /* to their rows in the target */
    size_t own_rows, duplicates, conflicts;
} merger;

/* Adds a folder's manifest and rows to the target's, in memory, and names duplicates and other
 * hardware. Fails on another build, seed or variant. */
bool merge_folder(merger *state, const result_folder *source, slpi_error *error);

#endif
