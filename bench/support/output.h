/* The one way to write a file, or standard output: whole, or with an error that says why not. */
#ifndef BENCH_SUPPORT_OUTPUT_H
#define BENCH_SUPPORT_OUTPUT_H

#include "support/text.h"

/* A file that appears whole, when it is closed, or not at all. It must not move while it is open.
 * Writes to `stream` need no checks, since the first failure is kept. */
typedef struct output_file {
    FILE *stream;
    bool must_last;             /* to be on the disk before it takes its name */
    const char *path;           /* as given */
    const char *draft, *target; /* NULL for a device or a pipe, which is written in place */
    int descriptor, cause;
} output_file;

bool output_open(output_file *file, const char *path, slpi_error *error);
bool output_close(output_file *file, slpi_error *error);

/* In place of output_close, when the writer has failed: any earlier file stays. */
void output_discard(output_file *file);

bool write_bytes(const char *path, const void *bytes, size_t size, slpi_error *error);

/* Returns how many were written. If that is not all, errno says why. */
size_t write_fully(int descriptor, const void *bytes, size_t size);

/* Waits until the bytes are on the disk, which is when some failures first show. Sets errno. */
bool reach_disk(int descriptor);

/* These two enclose a command. The second says why, and returns false, if standard output is not
 * whole. It also returns false after note_lost_output. */
void watch_output(void);
bool output_is_whole(void);

/* For a failure found while cleaning up, when the status has been chosen. It says the error. */
void note_lost_output(const slpi_error *error);

#endif
