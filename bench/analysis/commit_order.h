/* Putting a history into the order of its commits, whatever order they were measured in. */
#ifndef BENCH_ANALYSIS_COMMIT_ORDER_H
#define BENCH_ANALYSIS_COMMIT_ORDER_H

#include "analysis/history.h"

/* By the git repository of the current folder if that has them all, else by the times in their
 * manifests. Returns false, and leaves the order, if neither can tell. */
bool sort_by_commit(history *past);

#endif
