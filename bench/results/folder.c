/* Reading, locking and appending to a result folder. */
#include "results/folder.h"

#include <fcntl.h>
#include <unistd.h>

#include "results/limits.h"
#include "support/files.h"

bool folder_read(result_folder *folder, const char *path, slpi_error *error)
{
    const bool is_file = path_exists(path) && !is_folder(path);
    *folder = (result_folder){.path = is_file ? folder_of(path) : intern(path), .csv = -1};
    const bool valid =
        table_read(&folder->table, is_file ? path : path_in(path, "results.csv"), error) &&
        manifest_read(&folder->manifest, folder->path, error);
    recall_limits(&folder->table, folder->manifest);
    return valid;
}

static void close_csv(const result_folder *folder)
{
    slpi_error error;
    const char *path = path_in(folder->path, "results.csv");
    bool whole = reach_disk(folder->csv) || fail_on_file(&error, "write", path);
    whole = (close(folder->csv) == 0 || fail_on_file(&error, "write", path)) && whole;
    if (!whole)
        note_lost_output(&error);
}

void folder_clear(result_folder *folder)
{
    if (folder->path != NULL && folder->csv >= 0)
        close_csv(folder);
    guard_release(&folder->guard);
    table_clear(&folder->table);
    json_decref(folder->manifest);
    *folder = (result_folder){0};
}

bool folder_lock(result_folder *folder, const char *path, slpi_error *error)
{
    *folder = (result_folder){.path = intern(path), .table = {.native = true}, .csv = -1};
    const char *csv = path_in(path, "results.csv");
    if (!make_folders(path, error) || !guard_acquire(&folder->guard, path, error))
        return false;
    return manifest_read(&folder->manifest, path, error) &&
           (!path_exists(csv) || table_read(&folder->table, csv, error));
}

static bool keep_old_csv(const char *path, slpi_error *error)
{
    const char *kept = unused_name(path);
    const bool copied = copy_file(path, kept, SIZE_MAX / 2, error);
    if (copied)
        say("writing %s again; the old file is kept as %s", path, kept);
    return copied;
}

bool folder_start_writing(result_folder *folder, bool rewrite, slpi_error *error)
{
    const char *path = path_in(folder->path, "results.csv");
    const result_table *table = &folder->table;
    rewrite = rewrite || !table->native;
    /* With the manifest first, a failure between the two would leave the old rows as if the new
     * manifest were theirs, and the next run would not know to rename or drop them. */
    const bool replaces = rewrite && table->whole_size > 0, is_new = table->whole_size == 0;
    if ((replaces && !(keep_old_csv(path, error) && table_write(table, path, error))) ||
        !manifest_write(folder->manifest, folder->path, error) ||
        (is_new && !table_write(table, path, error)))
        return false;
    const bool written = replaces || is_new;
    folder->csv = open(path, O_WRONLY | O_APPEND | O_CLOEXEC);
    return (folder->csv >= 0 &&
            (written || !table->torn || ftruncate(folder->csv, (off_t)table->whole_size) == 0)) ||
           fail_on_file(error, "write", path);
}

bool folder_append(const result_folder *folder, const result_row *row, slpi_error *error)
{
    char *line;
    size_t size;
    FILE *stream = open_text(&line, &size);
    write_row(stream, row);
    fclose(stream);
    const size_t done = write_fully(folder->csv, line, size);
    free(line);
    if (done == size)
        return true;
    fail_on_file(error, "write", path_in(folder->path, "results.csv"));
    /* If this fails too, the next run drops the torn line. */
    const bool whole = ftruncate(folder->csv, lseek(folder->csv, 0, SEEK_END) - (off_t)done) == 0;
    return fail_with(error, "%s; the rows so far are %s, and the same command resumes",
                     error->message, whole ? "whole" : "kept");
}
