/* Child processes. Programs are started without a shell, so arguments are never interpreted. */
#ifndef BENCH_SUPPORT_PROCESS_H
#define BENCH_SUPPORT_PROCESS_H

#include <poll.h>
#include <sys/types.h>

#include "support/files.h"
#include "support/linux.h"

/* A fork whose child is killed when this process ends, however that happens. */
pid_t fork_dependant(void);

/* The status, as waitpid gives it; that of a failure if there is none to be had. */
int wait_for(pid_t child);

/* How long this process was suspended, in a wait of `tick_s` that took `waited_s`. A wait that is
 * late by no more than `slack_s` counts as none. */
static inline double seconds_suspended(double waited_s, double tick_s, double slack_s)
{
    return waited_s > tick_s + slack_s ? waited_s - tick_s : 0;
}

/* poll, for a tick. It returns how long this process was suspended meanwhile. */
double poll_for_a_tick(struct pollfd *events, size_t count, int tick_ms);

/* Replaces this process by a program on the PATH, or exits with 127. */
_Noreturn void become(const char *const *arguments);

typedef struct command_line {
    const char *const *arguments; /* ended by NULL */
    const char *folder;           /* to run in, or NULL */
    const char *input;            /* a file, or NULL for nothing */
    const char *output;           /* a file, written whole after a success; or NULL for the log */
    bool hides_log;               /* else standard error is shown after a failure */
} command_line;

/* Fails unless it exits with 0, and says how it ended. */
bool run_program(const command_line *command, slpi_error *error);

typedef struct running_program {
    const command_line *command;
    pid_t process;
    memory_file output, log;
} running_program;

/* The two halves of that, for running several at once. Finish each one that has started. */
bool start_program(running_program *child, const command_line *command, slpi_error *error);
bool finish_program(running_program *child, slpi_error *error);

#endif
