#include "runner/isolation.h"

#include <errno.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "runner/watch.h"
#include "support/numbers.h"
#include "support/process.h"

enum {
    OUT_OF_MEMORY = 86,
    MOST_TRIES = 3
};

static void exit_out_of_memory(void)
{
    _exit(OUT_OF_MEMORY);
}

static _Noreturn void run_child(trial_outcome *outcome, const experiment_list *list, trial_id trial,
                                bool warm)
{
    /* FLINT reports its errors on standard output, which carries the rows. */
    dup2(STDERR_FILENO, STDOUT_FILENO);
    on_exhaustion(exit_out_of_memory);
    limit_memory(list->items[trial.experiment].memory_mb << 20);
    perform_trial(outcome, list, trial, &(trial_hooks){.warm = warm});
    _exit(0);
}

static trial_status cause_of_death(int status, bool in_time)
{
    if (!in_time)
        return STATUS_TIMEOUT;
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
                 outcome->stage == STAGE_ALGORITHM ? duration_text(source->timeout_s)
                                                   : "the time limit",
                 stage);
    else if (outcome->row.status == STATUS_MEMORY)
        snprintf(outcome->reason, size, "over %llu MB%s", (unsigned long long)source->memory_mb,
                 stage);
    else if (WIFSIGNALED(status))
        snprintf(outcome->reason, size, "signal %d (%s)%s", WTERMSIG(status),
                 strsignal(WTERMSIG(status)), stage);
    else
        snprintf(outcome->reason, size, "exit status %d%s", WEXITSTATUS(status), stage);
}

static bool run_once(trial_outcome *outcome, const experiment_list *list, trial_id trial, bool warm,
                     slpi_error *error)
{
    const experiment_spec *source = &list->items[trial.experiment];
    *outcome = (trial_outcome){.row = planned_row(list, trial)};
    outcome->row.timing = intern(warm ? "warm" : "cold");
    const result_row planned = outcome->row;
    const pid_t child = fork_dependant();
    if (child < 0)
        return fail_with(error, "cannot start a trial: %s", strerror(errno));
    if (child == 0)
        run_child(outcome, list, trial, warm);
    int status;
    const bool in_time = watch_trial(&status, child, outcome, source->timeout_s);
    const trial_status cause = cause_of_death(status, in_time);
    /* The limits are on the first run, which stands if a warm one passes them. */
    if (outcome->stage == STAGE_DONE ||
        (outcome->stage == STAGE_WARM_RUNS && cause != STATUS_CRASH))
        return true;
    if (outcome->stage == STAGE_WARM_RUNS)
        outcome->row = planned;
    outcome->row.status = cause;
    explain_death(outcome, status, source);
    return true;
}

bool run_isolated(result_row *row, const experiment_list *list, trial_id trial, bool warm,
                  slpi_error *error)
{
    static trial_outcome *outcome;
    if (outcome == NULL) {
        void *shared =
            mmap(NULL, sizeof *outcome, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
        if (shared == MAP_FAILED)
            return fail_with(error, "cannot share memory with a trial: %s", strerror(errno));
        outcome = shared;
    }
    for (size_t tries = 0; tries < MOST_TRIES; tries++) {
        if (!run_once(outcome, list, trial, warm, error))
            return false;
        /* A try that passes a limit does not replace one that gave an answer. */
        if (tries == 0 || !status_is_circumstantial(outcome->row.status))
            *row = outcome_row(outcome);
        if (!row_is_disturbed(row))
            break;
    }
    return true;
}
