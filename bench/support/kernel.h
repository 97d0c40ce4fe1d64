/* What Linux does to processes behind their backs: killing them for memory, and binding them. */
#ifndef BENCH_SUPPORT_KERNEL_H
#define BENCH_SUPPORT_KERNEL_H

#include <stdint.h>

/* How many processes have been killed for memory, in any cgroup, since the machine started. */
uint64_t count_memory_kills(void);

/* Makes this process the first to be killed for memory. */
void volunteer_for_memory_kill(void);

/* With OMP_PROC_BIND or OMP_PLACES, OpenMP binds a process to one core before main starts, and all
 * its jobs would share that. If so, this starts the program again without them. */
void undo_openmp_binding(char **argv);

#endif
