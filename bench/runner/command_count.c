/* Running an entrant under callgrind, and adding up the counts of its processes. */
#include "runner/command_count.h"

#include <dirent.h>
#include <inttypes.h>

#include "runner/isolation.h"
#include "support/files.h"

/* Valgrind's manual gives slowdowns of up to 100 times; it takes under a second to start. */
#define SLOWDOWN 100
#define START_S 30
#define EXTRA_MEMORY_MB 1024

/* A fifth of the least change that a comparison reports; see analysis/cost_change.c. */
#define MOST_VARIATION 0.001

static json_t *counted_command(const json_t *command, const char *folder)
{
    /* A forked child inherits its parent's count, unless that has just been dumped. */
    json_t *arguments = json_pack("[sssssssss]", "valgrind", "--quiet", "--tool=callgrind",
                                  "--vgdb=no", "--trace-children=yes", "--dump-line=no",
                                  "--dump-before=fork", "--dump-before=vfork",
                                  intern_format("--callgrind-out-file=%s/counts.%%p", folder));
    for (size_t i = 0; i < json_array_size(command); i++)
        json_array_append(arguments, json_array_get(command, i));
    return arguments;
}

static bool add_totals(uint64_t *sum, const char *path, slpi_error *error)
{
    char *text;
    size_t size;
    if (!read_bytes(&text, &size, path, SIZE_MAX / 2, error))
        return false;
    const char *totals = strstr(text, "\ntotals:");
    if (totals != NULL)
        *sum += strtoull(totals + strlen("\ntotals:"), NULL, 10);
    free(text);
    return totals != NULL || fail_with(error, "one of its processes was still running at the end");
}

static bool add_up_folder(uint64_t *sum, const char *folder, slpi_error *error)
{
    DIR *listing = opendir(folder);
    if (listing == NULL)
        return fail_on_file(error, "read", folder);
    *sum = 0;
    bool valid = true;
    for (const struct dirent *entry; valid && (entry = readdir(listing)) != NULL;)
        valid = entry->d_name[0] == '.' || add_totals(sum, path_in(folder, entry->d_name), error);
    closedir(listing);
    return valid && (*sum > 0 || fail_with(error, "callgrind wrote no count"));
}

static bool count_once(uint64_t *count, const experiment_list *list, trial_id trial,
                       slpi_error *error)
{
    const char *folder;
    if (!make_temporary_folder(&folder, error))
        return false;
    experiment_spec source = list->items[trial.experiment];
    algorithm_variant counted = source.variants[trial.variant];
    counted.entrant.command = counted_command(counted.entrant.command, folder);
    source.variants = &counted;
    source.variant_count = 1;
    source.timeout_s = SLOWDOWN * source.timeout_s + START_S;
    source.memory_mb = 2 * source.memory_mb + EXTRA_MEMORY_MB;
    trial.experiment = trial.variant = 0;
    result_row row;
    const bool valid =
        run_isolated(&row, &(experiment_list){.items = &source, .count = 1}, trial,
                     (trial_manner){.untimed = true}, error) &&
        (row.status == STATUS_OK ||
         fail_with(error, "under valgrind: %s: %s", status_name(row.status), row.reason)) &&
        add_up_folder(count, folder, error);
    json_decref(counted.entrant.command);
    remove_temporary_folder(folder);
    return valid;
}

void count_command_instructions(result_row *row, const experiment_list *list, trial_id trial)
{
    uint64_t first = 0, second = 0;
    slpi_error error;
    if (count_once(&first, list, trial, &error) && count_once(&second, list, trial, &error) &&
        (fabs((double)first - (double)second) <= MOST_VARIATION * (double)first ||
         fail_with(&error, "two runs took %" PRIu64 " and %" PRIu64, first, second))) {
        memset(row->instructions, 0, sizeof row->instructions);
        row->instructions[SLPI_PHASE_OTHER] = first;
    } else {
        row->reason = intern_format("its instructions cannot be counted: %s",
                                    printable_text(error.message, strlen(error.message)));
    }
}
