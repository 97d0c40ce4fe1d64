/* The supervisor: a process that runs one command, measures its whole tree, and ends that tree.
 *
 * It is this program, started afresh, since Linux counts a parent's memory in the peak of a child.
 * It has a process group of its own, so that it outlasts a signal that kills the rest of slpbench
 * for long enough to clean up.
 */
#ifndef BENCH_ENTRANTS_SUPERVISOR_H
#define BENCH_ENTRANTS_SUPERVISOR_H

#include <signal.h>

#include "support/text.h"

/* A socket to its parent. It gets the report, and closing it ends the command. */
#define SUPERVISOR_SOCKET 3

/* Ends a parent that has passed the memory limit in serving the command, and may be deep in a
 * probe. */
#define OVER_MEMORY_SIGNAL SIGUSR1

typedef struct supervisor_order {
    const char *const *arguments;   /* ended by NULL */
    const char *const *environment; /* NAME=VALUE for the command alone; ended by NULL */
    const char *input;              /* a file in place of the inherited standard input, or NULL */
    const char *folder;             /* to run in */
    const char *scratch;            /* the command's TMPDIR; removed if the parent dies */
    uint64_t memory_kb;
    double seconds; /* 0 leaves the time limit to the parent */
    size_t threads;
    bool is_served; /* what the parent's memory grows by counts too, until it closes the socket */
} supervisor_order;

typedef enum command_end {
    COMMAND_ENDED,
    COMMAND_NOT_STARTED,
    COMMAND_OVER_TIME,
    COMMAND_OVER_MEMORY
} command_end;

typedef struct supervisor_report {
    command_end end;
    int status; /* as waitpid gives it; or errno, if it was not started */
    double wall_s, cpu_s;
    double waiting_s; /* for a processor, or stopped, or suspended */
    uint64_t peak_kb;
} supervisor_report;

/* Whether an errno of COMMAND_NOT_STARTED is the machine's trouble, and says nothing of the
 * command. */
bool is_machine_failure(int cause);

/* Replaces this process by a supervisor. The command inherits its standard streams. */
_Noreturn void become_supervisor(const supervisor_order *order);

/* The supervisor itself, given the arguments after "supervisor". */
int run_supervisor(int count, char **arguments);

#endif
