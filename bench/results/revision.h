/* The revision of what a run measures, which need not be slpbench's own commit. A manifest's
 * "revision" has "name", "dirty", "given" and, where git knows them, "time" and "depth". */
#ifndef BENCH_RESULTS_REVISION_H
#define BENCH_RESULTS_REVISION_H

#include "config/json_text.h"

/* The one that is `given`, or else the commit of the folder; either may be NULL. `*revision` is a
 * new object, or NULL if there is none. */
bool find_revision(json_t **revision, const char *given, const char *folder, slpi_error *error);

/* For a folder with rows that gains some of this revision, which may be NULL. Two names that were
 * given must agree. Otherwise another revision makes the first dirty, and it says so. */
bool join_revision(json_t *manifest, json_t *revision, slpi_error *error);

typedef struct revision_stamp {
    const char *name;   /* with "-dirty" if it was */
    double time, depth; /* 0 if unknown */
} revision_stamp;

/* The manifest's revision, or else the commit of the slpbench that made it. */
revision_stamp measured_revision(const json_t *manifest);

#endif
