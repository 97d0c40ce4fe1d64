/* Timing replays with hyperfine, and keeping the outcome in crosscheck.csv. */
#include "runner/crosscheck.h"

#include <unistd.h>

#include "support/files.h"
#include "support/process.h"

/* Long enough that starting a process is small beside it, and short enough to repeat. */
#define IDEAL_SECONDS 0.15

enum {
    MOST_CHECKS = 5
};

static double distance_from_ideal(const result_row *row)
{
    /* A command is timed from outside already. */
    const bool is_suitable =
        row->status == STATUS_OK && row->total_s > 0 && !row_is_of_entrant(row);
    return is_suitable ? fabs(log(row->total_s / IDEAL_SECONDS)) : HUGE_VAL;
}

/* The most suitable row of an algorithm that is not yet among `chosen`, or NULL. */
static const result_row *next_row(const result_table *table, name_list *chosen)
{
    const result_row *best = NULL;
    FOR_EACH (const result_row, row, table->rows, table->count) {
        size_t i = 0;
        while (i < chosen->count && chosen->names[i] != row->algorithm)
            i++;
        if (i == chosen->count &&
            distance_from_ideal(row) < (best == NULL ? HUGE_VAL : distance_from_ideal(best)))
            best = row;
    }
    if (best != NULL)
        name_list_add(chosen, best->algorithm);
    return best;
}

/* The mean of the clocks that the replays printed, a line of JSON each. */
static bool read_internal_time(double *seconds, const char *path, slpi_error *error)
{
    char *text;
    size_t size, count = 0;
    if (!read_bytes(&text, &size, path, (size_t)1 << 30, error))
        return false;
    double sum = 0;
    for (char *rest = text, *line; (line = strsep(&rest, "\n")) != NULL;) {
        json_t *row = json_loads(line, 0, NULL);
        const json_t *total = json_object_get(row, "total_s");
        sum += json_number_value(total) + json_number_value(json_object_get(row, "verify_s"));
        count += json_is_number(total);
        json_decref(row);
    }
    free(text);
    *seconds = sum / (double)count;
    return count > 0 || fail_with(error, "the replays under hyperfine gave no times");
}

/* hyperfine 1 has the mean in each result. Version 2 has one for each metric, with its unit. */
static bool read_mean(double *seconds, json_t *result)
{
    const char *unit = "second";
    const bool found = json_unpack(result, "{s{s{sF s?s}}}", "summary", "time_wall_clock", "mean",
                                   seconds, "unit", &unit) == 0 ||
                       json_unpack(result, "{sF}", "mean", seconds) == 0;
    return found && strcmp(unit, "second") == 0 && *seconds > 0;
}

static bool read_outside_times(clock_check *check, const char *path, slpi_error *error)
{
    json_t *export = json_load_file(path, 0, NULL);
    const json_t *results = json_object_get(export, "results");
    const bool valid = read_mean(&check->setup_s, json_array_get(results, 0)) &&
                       read_mean(&check->whole_s, json_array_get(results, 1));
    json_decref(export);
    return valid || fail_with(error, "hyperfine's export has no mean in seconds for each command");
}

/* hyperfine splits its commands into words, so they hold only fixed names: links in `scratch`. */
static bool time_row(clock_check *check, const char *scratch, const result_row *row, size_t runs,
                     slpi_error *error)
{
    result_row copy = *row;
    const result_table alone = {.rows = &copy, .count = 1};
    const char *const arguments[] = {"hyperfine",
                                     "--shell=none",
                                     "--show-output",
                                     "--runs",
                                     intern_format("%zu", runs),
                                     "--export-json",
                                     "times.json",
                                     "./slpbench replay . --row 1 --instance-only",
                                     "./slpbench replay . --row 1",
                                     NULL};
    const command_line command = {
        .arguments = arguments, .folder = scratch, .output = path_in(scratch, "output")};
    check->trial = trial_name(row);
    return table_write(&alone, path_in(scratch, "results.csv"), error) &&
           run_program(&command, error) &&
           read_internal_time(&check->internal_s, command.output, error) &&
           read_outside_times(check, path_in(scratch, "times.json"), error);
}

static bool link_into(const char *scratch, const char *name, const char *target, slpi_error *error)
{
    char *absolute = realpath(target, NULL);
    const bool linked = absolute == NULL || symlink(absolute, path_in(scratch, name)) == 0;
    free(absolute);
    return linked || fail_on_file(error, "make a link to", target);
}

static bool write_checks(const clock_check *checks, size_t count, const char *folder,
                         slpi_error *error)
{
    output_file file;
    if (!output_open(&file, path_in(folder, "crosscheck.csv"), error))
        return false;
    fputs("trial,internal_s,whole_s,setup_s\n", file.stream);
    for (size_t i = 0; i < count; i++) {
        csv_write_text(file.stream, checks[i].trial);
        fprintf(file.stream, ",%.6f,%.6f,%.6f\n", checks[i].internal_s, checks[i].whole_s,
                checks[i].setup_s);
    }
    return output_close(&file, error);
}

/* --shell=none came with 1.13. */
static bool check_hyperfine(const char *scratch, slpi_error *error)
{
    const command_line command = {.arguments =
                                      (const char *const[]){"hyperfine", "--version", NULL},
                                  .output = path_in(scratch, "version")};
    char *text, *end;
    size_t size;
    if (!run_program(&command, error) || !read_bytes(&text, &size, command.output, 1 << 20, error))
        return false;
    const long major = strtol(text + strcspn(text, "0123456789"), &end, 10);
    const long minor = *end == '.' ? strtol(end + 1, NULL, 10) : 0;
    free(text);
    return major > 1 || (major == 1 && minor >= 13) ||
           fail_with(error, "crosscheck needs hyperfine 1.13 or later, and this is %ld.%ld", major,
                     minor);
}

bool check_clock(const result_folder *folder, size_t runs, slpi_error *error)
{
    const char *scratch;
    if (!make_temporary_folder(&scratch, error))
        return false;
    clock_check checks[MOST_CHECKS];
    name_list chosen = {0};
    bool valid =
        check_hyperfine(scratch, error) && link_into(scratch, "slpbench", own_program(), error) &&
        link_into(scratch, "manifest.json", path_in(folder->path, "manifest.json"), error) &&
        link_into(scratch, "programs", path_in(folder->path, "programs"), error);
    size_t count = 0;
    while (valid && count < MOST_CHECKS) {
        const result_row *row = next_row(&folder->table, &chosen);
        if (row == NULL)
            break;
        valid = time_row(&checks[count++], scratch, row, runs, error);
    }
    name_list_clear(&chosen);
    remove_temporary_folder(scratch);
    return valid && write_checks(checks, count, folder->path, error);
}

static bool read_checks(clock_check_list *list, csv_reader *reader, slpi_error *error)
{
    bool valid = csv_next(reader, error);
    for (; valid && reader->count > 0; valid = csv_next(reader, error)) {
        clock_check check = {.trial = intern(csv_text(reader->fields[0]))};
        if (reader->count < 4)
            return fail_with(error, "a row needs four fields");
        if (!csv_real(&check.internal_s, reader, reader->fields[1], error) ||
            !csv_real(&check.whole_s, reader, reader->fields[2], error) ||
            !csv_real(&check.setup_s, reader, reader->fields[3], error))
            return false;
        list->items = reserve(list->items, &list->capacity, list->count + 1, sizeof check);
        list->items[list->count++] = check;
    }
    return valid;
}

bool read_clock_checks(clock_check_list *list, const char *folder, slpi_error *error)
{
    *list = (clock_check_list){0};
    const char *path = path_in(folder, "crosscheck.csv");
    if (!path_exists(path))
        return true;
    slpi_text text;
    csv_reader *reader = allocate(1, sizeof *reader);
    const bool valid = csv_open_file(reader, &text, path, "internal_s", error) &&
                       (read_checks(list, reader, error) || fail_at(error, path));
    slpi_text_clear(&text);
    free(reader);
    return valid;
}
