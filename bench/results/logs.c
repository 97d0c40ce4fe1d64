/* Saving, finding and copying the logs of failed trials. */
#include "results/logs.h"

#include <inttypes.h>

#include "support/files.h"

#define MENTION "; its output is in "
#define LOG_START "logs/"
#define LOG_END ".txt"
#define KEY_DIGITS 16

bool keep_log(result_row *row, const char *text, size_t size, const char *folder, slpi_error *error)
{
    const char *name =
        intern_format(LOG_START "%0*" PRIx64 LOG_END, KEY_DIGITS, slpi_hash_bytes(0, text, size));
    row->reason = intern_format("%s" MENTION "%s", row->reason, name);
    return make_folders(folder_of(path_in(folder, name)), error) &&
           write_bytes(path_in(folder, name), text, size, error);
}

const char *mentioned_log(const result_row *row)
{
    const size_t length = strlen(row->reason),
                 wanted = strlen(MENTION LOG_START LOG_END) + KEY_DIGITS;
    if (length < wanted || !has_suffix(row->reason, LOG_END))
        return NULL;
    const char *mention = row->reason + length - wanted;
    const size_t start = strlen(MENTION LOG_START);
    const bool is_log = strncmp(mention, MENTION LOG_START, start) == 0 &&
                        strspn(mention + start, "0123456789abcdef") == KEY_DIGITS;
    return is_log ? mention + strlen(MENTION) : NULL;
}

bool copy_logs(const result_table *table, const char *source, const char *target, slpi_error *error)
{
    bool copied = true;
    for (size_t i = 0; copied && i < table->count; i++) {
        const char *name = mentioned_log(&table->rows[i]);
        if (name != NULL && path_exists(path_in(source, name)) &&
            !path_exists(path_in(target, name)))
            copied = copy_file(path_in(source, name), path_in(target, name), SIZE_MAX / 2, error);
    }
    return copied;
}
