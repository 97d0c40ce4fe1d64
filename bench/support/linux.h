/* All that the harness asks of Linux beyond POSIX. No other file names /proc or a call of its own.
 */
#ifndef BENCH_SUPPORT_LINUX_H
#define BENCH_SUPPORT_LINUX_H

#include <signal.h>
#include <sys/types.h>

#include "support/text.h"

/* This program's file, even if it has since been replaced or removed. */
#define OWN_PROGRAM_FILE "/proc/self/exe"

/* The path that it has now. */
const char *own_program(void);

/* Such as "AMD EPYC (family 26, model 2)". */
const char *cpu_model(void);

/* Makes this process the parent of each descendant that loses its own. */
void become_subreaper(void);

/* Has this process killed when its parent ends. */
bool die_with_parent(void);

/* Calls `visit` for each process of the machine. */
void visit_processes(void (*visit)(pid_t process, void *data), void *data);

/* 0 if it has none, or has ended. */
pid_t parent_of(pid_t process);

/* False if it has ended. */
bool read_resident_kb(uint64_t *resident_kb, pid_t process);

/* How long its first thread has waited for a processor. */
double seconds_kept_waiting(pid_t process);

/* Its threads that are running, ready to run or stopped by a signal, counted up to `most`. */
size_t count_ready_threads(pid_t process, size_t most);

/* Of this process; UINT64_MAX if it is not known. */
uint64_t peak_memory_kb(void);

/* Lowers that peak to what is in use now. */
void forget_peak_memory(void);

/* How many processes have been killed for memory, in any cgroup, since the machine started. */
uint64_t count_memory_kills(void);

/* Makes this process the first to be killed for memory. */
void volunteer_for_memory_kill(void);

/* For the whole huge pages within a block. */
void ask_for_huge_pages(char *block, size_t bytes);

/* Keeps this process to one of `count` equal shares of its cores. */
void pin_to_share(size_t index, size_t count);

/* With OMP_PROC_BIND or OMP_PLACES, OpenMP binds a process to one core before main starts, and all
 * its jobs would share that. If so, this starts the program again without them. */
void undo_openmp_binding(char **argv);

/* A descriptor that can be read while one of these blocked signals is pending. */
int open_signals(const sigset_t *signals);
void drain_signals(int descriptor);

/* A file in memory, and a path that also leads to it in a child. -1 with errno after a failure. */
int open_memory_file(const char **path);

/* Whether the links in a folder stand for files that are open already, as those in /proc do. */
bool holds_open_files(const char *folder);

/* Makes a pipe hold so many bytes, if that is allowed. */
void widen_pipe(int descriptor, size_t bytes);

#endif
