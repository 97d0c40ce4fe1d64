/* All that the library asks of Linux beyond POSIX. Elsewhere each call does nothing, or has a plain
 * answer.
 */
#ifndef SLPI_BASE_LINUX_H
#define SLPI_BASE_LINUX_H

#include <stdbool.h>
#include <stddef.h>

typedef enum slpi_resource {
    SLPI_BYTES,
    SLPI_CORES
} slpi_resource;

/* The limit of control groups, in versions 1 and 2, as containers and Slurm set them; infinite
 * where there is none. `membership` is a file like /proc/self/cgroup, and `mount` a folder like
 * /sys/fs/cgroup. */
double slpi_cgroup_read(slpi_resource resource, const char *membership, const char *mount);
double slpi_own_cgroup(slpi_resource resource);

/* How many cores this thread may run on; at least 1. */
size_t slpi_allowed_cores(void);

/* The one that it is running on, or -1. */
int slpi_current_core(void);

/* Moves this thread off that core, if it is there and is allowed at least `threads` cores. It is
 * free to come back at once. */
void slpi_leave_core(int core, size_t threads);

#define SLPI_HUGE_PAGE ((size_t)1 << 21)

/* Asks for huge pages for a range of whole ones. `first_is_used` says that the first has been
 * written to as a small page. */
void slpi_advise_huge_pages(void *start, size_t bytes, bool first_is_used);

#endif
