/* What this process may use of the machine. Each call reads a few files under /proc and /sys. */
#ifndef SLPI_MACHINE_H
#define SLPI_MACHINE_H

#include <slpi/base.h>

SLPI_BEGIN_DECLS

/* Bytes: the least of the machine's memory, the process's limits, and those of its cgroup. */
size_t slpi_machine_memory(void);

/* The cores that it may run on, or fewer if its cgroup has a quota of processor time. */
size_t slpi_machine_cores(void);

SLPI_END_DECLS

#endif
