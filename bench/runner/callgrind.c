/* Running a trial under callgrind, and adding up its dumps by phase. */
#include "runner/callgrind.h"

#include "runner/worker.h"
#include "support/files.h"
#include "support/process.h"

/* Exported, so that callgrind still finds it in a stripped program. */
__attribute__((visibility("default"), noinline)) void slpbench_phase_ended(slpi_phase ended,
                                                                           void *data);

void slpbench_phase_ended(slpi_phase ended, void *data)
{
    putc_unlocked('0' + (int)ended, (FILE *)data);
}

void run_with_markers(const experiment_list *list, trial_id trial, FILE *output)
{
    trial_outcome outcome = {.row = planned_row(list, trial)};
    perform_trial(&outcome, list, trial,
                  &(trial_hooks){.observer = slpbench_phase_ended, .data = output});
}

/* There is a dump before each marker, and one more at the end. */
static bool add_up_dumps(result_row *row, const char *phases, const char *path, slpi_error *error)
{
    FILE *stream = fopen(path, "re");
    if (stream == NULL)
        return fail_on_file(error, "read", path);
    memset(row->instructions, 0, sizeof row->instructions);
    char *line = NULL;
    size_t capacity = 0, dumps = 0;
    const size_t markers = strlen(phases);
    while (getline(&line, &capacity, stream) > 0) {
        if (strncmp(line, "totals:", strlen("totals:")) != 0)
            continue;
        const size_t phase = dumps < markers ? (size_t)(phases[dumps] - '0') : TIMED_PHASES;
        if (phase < TIMED_PHASES)
            row->instructions[phase] += strtoull(line + strlen("totals:"), NULL, 10);
        dumps++;
    }
    free(line);
    fclose(stream);
    return dumps == markers + 1 ||
           fail_with(error, "callgrind made %zu dumps for %zu phases", dumps, markers);
}

bool count_instructions(result_row *row, const char *configs, trial_id trial, slpi_error *error)
{
    const char *folder;
    if (!make_temporary_folder(&folder, error))
        return false;
    const char *const arguments[] = {"valgrind",
                                     "--quiet",
                                     "--tool=callgrind",
                                     "--vgdb=no",
                                     "--combine-dumps=yes",
                                     "--dump-line=no",
                                     "--dump-before=slpbench_phase_ended",
                                     "--callgrind-out-file=counts",
                                     own_program(),
                                     "worker",
                                     NULL};
    const command_line command = {.arguments = arguments,
                                  .folder = folder,
                                  .input = path_in(folder, "request"),
                                  .output = path_in(folder, "phases")};
    char *request = format_text("%s%s\n", configs, request_line("mark", trial)), *phases = NULL;
    size_t size;
    bool counted = write_bytes(command.input, request, strlen(request), error) &&
                   run_program(&command, error) &&
                   read_bytes(&phases, &size, command.output, SIZE_MAX / 2, error);
    /* The phases follow the worker's greeting. */
    const char *greeted = counted ? memrchr(phases, '\n', size) : NULL;
    counted = counted &&
              (greeted == NULL ? fail_with(error, "the worker under callgrind gave no whole answer")
                               : add_up_dumps(row, greeted + 1, path_in(folder, "counts"), error));
    free(phases);
    free(request);
    remove_temporary_folder(folder);
    return counted;
}
