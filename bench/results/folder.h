/* Result folders: reading one, and adding to one safely.
 *
 * One process at a time holds a folder's lock. The manifest is replaced whole and before any row
 * that it explains, and each row is one write, so the worst that a crash leaves is a torn last
 * line.
 */
#ifndef BENCH_RESULTS_FOLDER_H
#define BENCH_RESULTS_FOLDER_H

#include "results/manifest.h"
#include "results/table.h"
#include "support/lock.h"

typedef struct result_folder {
    const char *path;
    result_table table;
    json_t *manifest; /* NULL if only the CSV is there */
    folder_guard guard;
    int csv; /* a descriptor, while it is open for writing */
} result_folder;

/* `path` is a folder, or the CSV file in one. Clear it even after a failure. */
bool folder_read(result_folder *folder, const char *path, slpi_error *error);

/* If added rows turn out not to have reached the disk, it says so, and the command fails. */
void folder_clear(result_folder *folder);

/* Makes the folder if need be, locks it, and reads what it holds, which may be nothing. */
bool folder_lock(result_folder *folder, const char *path, slpi_error *error);

/* Writes the manifest, and readies the CSV for rows. With `rewrite`, or if a spreadsheet has saved
 * it, the CSV is first written again from the table; the old file is then kept beside it. If the
 * table has gained rows, write their manifest before this. */
bool folder_start_writing(result_folder *folder, bool rewrite, slpi_error *error);

/* It does not add to the table. */
bool folder_append(const result_folder *folder, const result_row *row, slpi_error *error);

#endif
