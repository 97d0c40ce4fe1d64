/* The parent's side of worker.h. */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <unistd.h>

#include "entrants/identity.h"
#include "runner/worker.h"
#include "support/process.h"

static _Noreturn void run_worker(int requests, int replies, const char *program,
                                 const slpi_registry *registry)
{
    dup2(requests, STDIN_FILENO);
    dup2(replies, STDOUT_FILENO);
    if (program != NULL)
        become((const char *const[]){program, "worker", NULL});
    /* Streams of its own, as the parent's may hold buffered input. */
    FILE *input = fdopen(requests, "r"), *output = fdopen(replies, "w");
    _exit(input != NULL && output != NULL ? serve_trials(input, output, registry) : 1);
}

bool worker_start(trial_worker *worker, const char *program, core_share cores,
                  const slpi_registry *registry, slpi_error *error)
{
    *worker = (trial_worker){0};
    int requests[2], replies[2];
    const bool has_pipes = pipe2(requests, O_CLOEXEC) == 0 && pipe2(replies, O_CLOEXEC) == 0;
    if (has_pipes)
        worker->process = fork_dependant();
    if (!has_pipes || worker->process < 0)
        return fail_with(error, "cannot start a worker: %s", strerror(errno));
    if (worker->process == 0) {
        close(requests[1]);
        close(replies[0]);
        pin_to_share(cores.index, cores.count);
        run_worker(requests[0], replies[1], program, registry);
    }
    close(requests[0]);
    close(replies[1]);
    worker->requests = fdopen(requests[1], "w");
    worker->replies = fdopen(replies[0], "r");
    /* A worker that has died is noticed when its reply is missing. */
    signal(SIGPIPE, SIG_IGN);
    return (worker->requests != NULL && worker->replies != NULL) ||
           fail_with(error, "cannot talk to a worker");
}

/* The caller frees the line, even after a failure. */
static bool read_reply(char **line, const trial_worker *worker, slpi_error *error)
{
    size_t capacity = 0;
    *line = NULL;
    if (getline(line, &capacity, worker->replies) <= 0 || !has_suffix(*line, "\n"))
        return fail_with(error, "the worker process ended without an answer");
    return (*line)[0] != '!' || fail_with(error, "%.*s", (int)strlen(*line) - 2, *line + 1);
}

bool worker_configure(trial_worker *worker, const experiment_list *list, slpi_error *error)
{
    if (!check_commands_allowed(list, error))
        return false;
    json_t *configs = experiment_list_json(list);
    /* An older build need not know this one's figures or thresholds, and each request says how to
     * time it. */
    for (size_t i = 0; i < list->count; i++) {
        json_object_del(json_array_get(configs, i), "figures");
        json_object_del(json_array_get(configs, i), "timing");
        json_object_del(json_array_get(configs, i), "min_effect");
    }
    json_dumpf(configs, worker->requests, JSON_COMPACT);
    json_decref(configs);
    fputc('\n', worker->requests);
    fflush(worker->requests);

    char *greeting, *header = NULL;
    bool valid = read_reply(&greeting, worker, error);
    worker->manifest = valid ? json_loads(greeting, 0, NULL) : NULL;
    if (valid && !json_is_object(worker->manifest))
        valid = fail_with(error, "it does not answer as slpbench does");
    valid = valid && read_reply(&header, worker, error) &&
            csv_open(&worker->reader, header, "variant", error) &&
            read_layout(&worker->layout, &worker->reader, error);
    free(greeting);
    free(header);
    return valid;
}

const char *request_line(const char *verb, trial_id trial)
{
    static char line[96];
    snprintf(line, sizeof line, "%s %u %u %u %u %u", verb, (unsigned)trial.experiment,
             (unsigned)trial.point, (unsigned)trial.variant, (unsigned)trial.instance,
             (unsigned)trial.repeat);
    return line;
}

void worker_send(const trial_worker *worker, const experiment_list *list, trial_id trial,
                 bool instructions, const char *folder)
{
    const experiment_spec *source = &list->items[trial.experiment];
    fprintf(worker->requests, "%s%s", source->is_cold ? "" : WARM_PREFIX,
            request_line(instructions ? "count" : "time", trial));
    if (variant_is_entrant(&source->variants[trial.variant]) && strchr(folder, '\n') == NULL)
        fprintf(worker->requests, "\t%s", folder);
    fputc('\n', worker->requests);
    fflush(worker->requests);
}

bool worker_receive(result_row *row, trial_worker *worker, slpi_error *error)
{
    char *line;
    bool valid = read_reply(&line, worker, error);
    worker->reader.at = line;
    valid = valid && csv_next(&worker->reader, error) &&
            read_row(row, &worker->reader, &worker->layout, error);
    free(line);
    return valid;
}

void worker_stop(trial_worker *worker)
{
    if (worker->process > 0) {
        kill(worker->process, SIGKILL);
        wait_for(worker->process);
    }
    if (worker->requests != NULL)
        fclose(worker->requests);
    if (worker->replies != NULL)
        fclose(worker->replies);
    json_decref(worker->manifest);
    *worker = (trial_worker){0};
}
