#include "runner/isolation.h"

#include <errno.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/numbers.h"
#include "support/process.h"

enum {
    OUT_OF_MEMORY = 86
};

static void exit_out_of_memory(void)
{
    _exit(OUT_OF_MEMORY);
}

static _Noreturn void run_child(trial_outcome *outcome, const experiment_list *list, trial_id trial)
{
    /* FLINT reports its errors on standard output, which carries the rows. */
    dup2(STDERR_FILENO, STDOUT_FILENO);
    on_exhaustion(exit_out_of_memory);
    limit_memory(list->items[trial.experiment].memory_mb << 20);
    perform_trial(outcome, list, trial, &(trial_hooks){.limited = true});
    _exit(0);
}

static void explain_death(trial_outcome *outcome, int status, const experiment_spec *source)
{
    static const char *const stages[] = {" while making the instance", "",
                                         " while checking the answer", ""};
    const char *stage = stages[outcome->stage % COUNT_OF(stages)];
    const size_t size = sizeof outcome->reason;
    outcome->row.status = STATUS_CRASH;
    if (WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM) {
        outcome->row.status = STATUS_TIMEOUT;
        snprintf(outcome->reason, size, "over %s%s",
                 outcome->stage == STAGE_ALGORITHM ? duration_text(source->timeout_s)
                                                   : "the time limit",
                 stage);
    } else if (WIFEXITED(status) && WEXITSTATUS(status) == OUT_OF_MEMORY) {
        outcome->row.status = STATUS_MEMORY;
        snprintf(outcome->reason, size, "over %llu MB%s", (unsigned long long)source->memory_mb,
                 stage);
    } else if (WIFSIGNALED(status)) {
        snprintf(outcome->reason, size, "signal %d (%s)%s", WTERMSIG(status),
                 strsignal(WTERMSIG(status)), stage);
    } else {
        snprintf(outcome->reason, size, "exit status %d%s", WEXITSTATUS(status), stage);
    }
}

bool run_isolated(result_row *row, const experiment_list *list, trial_id trial, slpi_error *error)
{
    static trial_outcome *outcome;
    if (outcome == NULL) {
        void *shared =
            mmap(NULL, sizeof *outcome, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
        if (shared == MAP_FAILED)
            return fail_with(error, "cannot share memory with a trial: %s", strerror(errno));
        outcome = shared;
    }
    *outcome = (trial_outcome){.row = planned_row(list, trial)};
    const pid_t child = fork_dependant();
    if (child < 0)
        return fail_with(error, "cannot start a trial: %s", strerror(errno));
    if (child == 0)
        run_child(outcome, list, trial);
    const int status = wait_for(child);
    if (outcome->stage != STAGE_DONE)
        explain_death(outcome, status, &list->items[trial.experiment]);
    *row = outcome_row(outcome);
    return true;
}
