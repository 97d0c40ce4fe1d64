/* Child processes. Programs are started without a shell, so arguments are never interpreted. */
#ifndef BENCH_SUPPORT_PROCESS_H
#define BENCH_SUPPORT_PROCESS_H

#include <sys/types.h>

#include "support/text.h"

/* A fork whose child is killed when this process ends, however that happens. */
pid_t fork_dependant(void);

/* The status, as waitpid gives it. */
int wait_for(pid_t child);

/* Replaces this process by a program on the PATH, or exits with 127. */
_Noreturn void become(const char *const *arguments);

typedef struct command_line {
    const char *const *arguments; /* ended by NULL */
    const char *folder;           /* to run in, or NULL */
    const char *input, *output;   /* files, or NULL for nothing and for standard error */
    const char *log; /* a file for standard error, shown only after a failure; or NULL */
    bool hides_log;
} command_line;

/* Fails unless it exits with 0. */
bool run_program(const command_line *command, slpi_error *error);

/* The two halves of that, for running several at once. The first gives -1 after a failure. */
pid_t start_program(const command_line *command, slpi_error *error);
bool finish_program(const command_line *command, pid_t child, slpi_error *error);

/* The file that this process runs. */
const char *own_program(void);

#endif
