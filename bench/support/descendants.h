/* The processes below this one. It must be a subreaper, so that none leaves by losing its parent.
 */
#ifndef BENCH_SUPPORT_DESCENDANTS_H
#define BENCH_SUPPORT_DESCENDANTS_H

#include "support/index_map.h"
#include "support/linux.h"

/* All zero knows of none yet. */
typedef struct descendant_list {
    pid_t *members;
    size_t count, capacity;
    index_map strangers; /* so that each other process of the machine is read only once */
} descendant_list;

/* Adds those that have started since the last call. */
void descendants_update(descendant_list *list);
void descendants_clear(descendant_list *list);

/* Their resident memory together. It forgets those that have ended. */
uint64_t descendants_resident_kb(descendant_list *list);

/* Kills them all, and waits for them. */
void end_descendants(void);

#endif
