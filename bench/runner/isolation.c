/* Forking a trial, setting its limits, and naming the cause if it dies. */
#include "runner/isolation.h"

#include <errno.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "results/limits.h"
#include "results/logs.h"
#include "runner/watch.h"
#include "support/descendants.h"
#include "support/linux.h"
#include "support/process.h"

enum {
    /* An exit status that nothing else uses. */
    OUT_OF_MEMORY = 86,
    /* Of a disturbed trial. A machine that disturbs three in a row is busy, and more would not
     * help. */
    MOST_TRIES = 3,
    /* For a supervisor whose trial was killed to end its command, and remove its files. */
    SUPERVISOR_GRACE_MS = 10000
};

/* What a worker keeps from one trial to the next. */
static struct {
    trial_outcome *outcome; /* these two are shared with each trial */
    command_transcript *transcript;
    size_t machine_memory;
    uint64_t memory_kills;
} worker;

static size_t memory_limit_of(const experiment_spec *source)
{
    return FLINT_MIN(source->memory_mb << 20, worker.machine_memory);
}

static void exit_out_of_memory(void)
{
    _exit(OUT_OF_MEMORY);
}

static void on_memory_signal(int number)
{
    (void)number;
    _exit(OUT_OF_MEMORY);
}

static _Noreturn void run_child(trial_outcome *outcome, const experiment_list *list, trial_id trial,
                                trial_manner manner)
{
    /* FLINT reports its errors on standard output, which carries the rows. */
    dup2(STDERR_FILENO, STDOUT_FILENO);
    on_exhaustion(exit_out_of_memory);
    signal(OVER_MEMORY_SIGNAL, on_memory_signal);
    volunteer_for_memory_kill();
    const experiment_spec *source = &list->items[trial.experiment];
    const trial_hooks hooks = {.warm = manner.warm,
                               .skips_startup = manner.untimed,
                               .transcript = manner.folder != NULL ? worker.transcript : NULL,
                               .memory_limit = memory_limit_of(source)};
    const algorithm_variant *chosen = &source->variants[trial.variant];
    /* An entrant would inherit it, and many reserve far more than they use. Its supervisor has the
     * limit. */
    if (!variant_is_entrant(chosen))
        limit_memory(hooks.memory_limit, chosen->threads);
    perform_trial(outcome, list, trial, &hooks);
    _exit(0);
}

static trial_status cause_of_death(int status, bool in_time)
{
    if (!in_time)
        return STATUS_TIMEOUT;
    if (WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL) {
        const uint64_t earlier = worker.memory_kills;
        worker.memory_kills = count_memory_kills();
        return worker.memory_kills > earlier ? STATUS_MEMORY : STATUS_CRASH;
    }
    return WIFEXITED(status) && WEXITSTATUS(status) == OUT_OF_MEMORY ? STATUS_MEMORY : STATUS_CRASH;
}

static void explain_death(trial_outcome *outcome, int status, const experiment_spec *source)
{
    static const char *const stages[] = {" while making the instance", "",
                                         " while checking the answer", " when it was run again",
                                         ""};
    const char *stage = stages[outcome->stage % COUNT_OF(stages)];
    const size_t size = sizeof outcome->reason;
    if (outcome->row.status == STATUS_TIMEOUT)
        snprintf(outcome->reason, size, "over %s%s",
                 outcome->stage == STAGE_ALGORITHM ? limit_text(source->timeout_s)
                                                   : "the time limit",
                 stage);
    else if (outcome->row.status == STATUS_MEMORY && WIFSIGNALED(status))
        snprintf(outcome->reason, size, "killed by the system for memory%s", stage);
    else if (outcome->row.status == STATUS_MEMORY)
        snprintf(outcome->reason, size, "over %zu MB%s", memory_limit_of(source) >> 20, stage);
    else if (WIFSIGNALED(status))
        snprintf(outcome->reason, size, "signal %d (%s)%s", WTERMSIG(status),
                 strsignal(WTERMSIG(status)), stage);
    else
        snprintf(outcome->reason, size, "exit status %d%s", WEXITSTATUS(status), stage);
}

/* What a trial leaves has become this process's own. */
static void end_orphans(bool may_have_supervisor)
{
    for (int waited = 0; may_have_supervisor && waited < SUPERVISOR_GRACE_MS; waited++) {
        if (waitpid(-1, NULL, WNOHANG) < 0)
            break;
        nanosleep(&(struct timespec){0, 1000000}, NULL);
    }
    end_descendants();
}

static bool run_once(trial_outcome *outcome, const experiment_list *list, trial_id trial,
                     trial_manner manner, slpi_error *error)
{
    const experiment_spec *source = &list->items[trial.experiment];
    *outcome = (trial_outcome){.row = planned_row(list, trial)};
    const bool is_entrant = variant_is_entrant(&source->variants[trial.variant]);
    outcome->row.timing = intern(manner.warm && !is_entrant ? "warm" : "cold");
    worker.transcript->output.printed = worker.transcript->errors.printed = 0;
    const result_row planned = outcome->row;
    const pid_t child = fork_dependant();
    if (child < 0)
        return fail_with(error, "cannot start a trial: %s", strerror(errno));
    if (child == 0)
        run_child(outcome, list, trial, manner);
    int status;
    const bool in_time = watch_trial(&status, child, outcome, source->timeout_s);
    if (is_entrant)
        end_orphans(outcome->stage != STAGE_DONE);
    const trial_status cause = cause_of_death(status, in_time);
    /* The limits are on the first run, which stands if a warm one passes them. */
    if (outcome->stage == STAGE_DONE ||
        (outcome->stage == STAGE_WARM_RUNS && cause != STATUS_CRASH))
        return true;
    if (outcome->stage == STAGE_WARM_RUNS)
        outcome->row = planned;
    outcome->row.status = cause;
    if (cause == STATUS_TIMEOUT)
        outcome->row.limit_s = outcome->stage == STAGE_ALGORITHM ? source->timeout_s : 0;
    explain_death(outcome, status, source);
    return true;
}

static void *shared_memory(size_t size)
{
    return mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
}

static bool prepare_worker(slpi_error *error)
{
    void *shared = shared_memory(sizeof(trial_outcome));
    worker.transcript = shared_memory(sizeof(command_transcript));
    if (shared == MAP_FAILED || worker.transcript == MAP_FAILED)
        return fail_with(error, "cannot share memory with a trial: %s", strerror(errno));
    become_subreaper();
    worker.outcome = shared;
    worker.machine_memory = slpi_machine_memory();
    worker.memory_kills = count_memory_kills();
    return true;
}

/* A later try is for a better time. It may show a fault, but a miss gets no second chance, and a
 * try that passes a limit does not replace one that gave an answer. */
static bool replaces(trial_status later, trial_status earlier)
{
    return later == earlier || (earlier == STATUS_OK && !status_is_circumstantial(later));
}

static bool log_failure(result_row *row, const char *folder, slpi_error *error)
{
    const command_transcript *printed = worker.transcript;
    if (row->status == STATUS_OK || printed->output.printed + printed->errors.printed == 0)
        return true;
    char *text;
    size_t size;
    FILE *stream = open_text(&text, &size);
    transcript_write(stream, printed);
    fclose(stream);
    const bool kept = keep_log(row, text, size, folder, error);
    free(text);
    return kept;
}

bool run_isolated(result_row *row, const experiment_list *list, trial_id trial, trial_manner manner,
                  slpi_error *error)
{
    if (worker.outcome == NULL && !prepare_worker(error))
        return false;
    trial_outcome *outcome = worker.outcome;
    for (size_t tries = 0; tries < MOST_TRIES; tries++) {
        if (!run_once(outcome, list, trial, manner, error))
            return false;
        if (tries == 0 || replaces(outcome->row.status, row->status)) {
            *row = outcome_row(outcome);
            if (manner.folder != NULL && !log_failure(row, manner.folder, error))
                return false;
        }
        if (manner.untimed || !row_is_disturbed(row))
            break;
    }
    return true;
}
