/* Commands and their flags, as data. Help, the manual page and shell completion come from these. */
#ifndef BENCH_CLI_COMMAND_H
#define BENCH_CLI_COMMAND_H

#include "support/text.h"

enum {
    EXIT_DONE,
    EXIT_FAILED,
    EXIT_BAD_INPUT,
    EXIT_REGRESSION,
    EXIT_UNDECIDED
};

typedef struct flag {
    const char *name;
    char letter;       /* or 0 */
    const char *value; /* what to call it, or NULL for a switch; with two words it takes two */
    const char *help;
} flag;

typedef struct invocation invocation;

typedef struct command {
    const char *name, *summary;
    const char *usage;       /* a line for each way to call it */
    const char *description; /* lines */
    const char *examples;    /* lines */
    const flag *flags;       /* ended by a NULL name */
    size_t least_operands, most_operands;
    int (*run)(const invocation *call);
} command;

/* `commands` is ended by NULL. Returns NULL after a failure. */
const command *command_named(const command *const *commands, const char *name, slpi_error *error);

struct invocation {
    const command *command;
    const command *const *commands; /* all of them */
    const slpi_registry *registry;
    const char **operands;
    size_t operand_count;
    struct given_flag {
        const flag *which;
        const char *value;
    } * given;
    size_t given_count;
};

/* Flags are never abbreviated, so that a new one cannot break a script. Clear it in any case. */
bool parse_arguments(invocation *call, int count, char *const *arguments, slpi_error *error);
void invocation_clear(invocation *call);

/* The last value given, "" for a switch, or NULL. */
const char *flag_value(const invocation *call, const char *name);

/* The value given number `index`, from 0, or NULL. */
const char *nth_flag_value(const invocation *call, const char *name, size_t index);

/* Each leaves `*value` alone if the flag is absent. */
bool flag_count(uint64_t *value, const invocation *call, const char *name, uint64_t least,
                uint64_t greatest, slpi_error *error);
bool flag_real(double *value, const invocation *call, const char *name, double least,
               double greatest, slpi_error *error);

/* The place of the value among `choices`, which are ended by NULL. */
bool flag_choice(size_t *value, const invocation *call, const char *name,
                 const char *const *choices, slpi_error *error);

/* The value of --output, which must be given. */
bool output_folder(const char **folder, const invocation *call, slpi_error *error);

/* Prints the error, and returns `status`. */
int complain(const slpi_error *error, int status);

void print_overview(FILE *stream, const command *const *commands);
void print_command_help(FILE *stream, const command *shown);

#endif
