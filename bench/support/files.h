/* Files and folders. Every error names its path. */
#ifndef BENCH_SUPPORT_FILES_H
#define BENCH_SUPPORT_FILES_H

#include "support/output.h"

/* These give interned strings. An absolute `name` stands alone. */
const char *path_in(const char *folder, const char *name);
const char *folder_of(const char *path);
const char *base_name(const char *path);

/* The first of PATH.1, PATH.2, ... that does not exist. */
const char *unused_name(const char *path);

bool path_exists(const char *path);
bool is_folder(const char *path);
bool make_folders(const char *path, slpi_error *error);
bool make_temporary_folder(const char **path, slpi_error *error);
void remove_temporary_folder(const char *path);

/* The whole file, with a NUL after it. The caller frees it. */
bool read_bytes(char **bytes, size_t *size, const char *path, size_t max_size, slpi_error *error);

/* Makes the folders that `to` needs. */
bool copy_file(const char *from, const char *to, size_t max_size, slpi_error *error);

/* Succeeds if there is none. */
bool remove_file(const char *path, slpi_error *error);

/* A file for a child to write to, which a full disk cannot cut short and which leaves no litter.
 * Children inherit it, under the same path. All zero is none. */
typedef struct memory_file {
    const char *path;
    int descriptor;
} memory_file;

bool memory_file_open(memory_file *file, slpi_error *error);
void memory_file_close(memory_file *file);

/* As read_bytes. */
bool memory_file_read(char **bytes, size_t *size, const memory_file *file, slpi_error *error);

/* Fills `error` from errno, and returns false. */
bool fail_on_file(slpi_error *error, const char *action, const char *path);

/* The files of the source tree that are built into the program; ended by a NULL path. */
typedef struct bundled_file {
    const char *path;
    const unsigned char *bytes;
    size_t size;
} bundled_file;

extern const bundled_file bundled_files[];

/* NULL if there is none. */
const bundled_file *bundled_named(const char *path);

#endif
