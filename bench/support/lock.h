/* One process at a time in a folder. */
#ifndef BENCH_SUPPORT_LOCK_H
#define BENCH_SUPPORT_LOCK_H

#include "support/text.h"

/* All zero holds nothing. */
typedef struct folder_guard {
    bool has_descriptor;
    int descriptor;
    const char *claim; /* the link that stands in for flock, or NULL */
} folder_guard;

/* Release it even after a failure. */
bool guard_acquire(folder_guard *guard, const char *folder, slpi_error *error);
void guard_release(folder_guard *guard);

#endif
