/* An alarm would also count the time in which a run was stopped or frozen. So the limit is added up
 * in short slices, and a slice in which this process overslept counts no more than any other.
 */
#include "runner/watch.h"

#include <signal.h>
#include <sys/wait.h>
#include <time.h>

#include "support/numbers.h"
#include "support/process.h"

/* Making an instance and checking an answer get at least this long, whatever the limit. */
#define LEAST_UNTIMED_S 120.0

/* A suspension costs a trial at most two slices, which is a tenth of its limit. */
#define SLICES 20
#define SHORTEST_SLICE_S 0.002
#define LONGEST_SLICE_S 0.25

static double limit_of(trial_stage stage, double timeout_s)
{
    if (stage == STAGE_ALGORITHM)
        return timeout_s;
    return fmax(LEAST_UNTIMED_S, stage == STAGE_WARM_RUNS ? 2 * timeout_s : timeout_s);
}

/* Takes in the child's news. Returns whether it has ended. */
static bool has_ended(int *status, bool *is_stopped, pid_t child)
{
    while (waitpid(child, status, WNOHANG | WUNTRACED | WCONTINUED) == child) {
        if (WIFEXITED(*status) || WIFSIGNALED(*status))
            return true;
        *is_stopped = WIFSTOPPED(*status);
    }
    return false;
}

bool watch_trial(int *status, pid_t child, const trial_outcome *outcome, double timeout_s)
{
    sigset_t news, earlier;
    sigemptyset(&news);
    sigaddset(&news, SIGCHLD);
    sigprocmask(SIG_BLOCK, &news, &earlier);
    const double slice = fmax(SHORTEST_SLICE_S, fmin(LONGEST_SLICE_S, timeout_s / SLICES));
    trial_stage stage = STAGE_INSTANCE;
    double spent = 0, last = seconds_now();
    bool is_stopped = false, in_time = true;
    while (in_time && !has_ended(status, &is_stopped, child)) {
        sigtimedwait(&news, NULL, &(struct timespec){0, (long)(slice * 1e9)});
        if (outcome->stage != stage) {
            stage = outcome->stage;
            spent = 0;
            last = fmax(last, outcome->stage_started);
        }
        const double now = seconds_now();
        spent += is_stopped ? 0 : now - last - seconds_suspended(now - last, slice, slice);
        last = now;
        in_time = spent <= limit_of(stage, timeout_s);
    }
    if (!in_time) {
        kill(child, SIGKILL);
        *status = wait_for(child);
    }
    sigprocmask(SIG_SETMASK, &earlier, NULL);
    return in_time;
}
