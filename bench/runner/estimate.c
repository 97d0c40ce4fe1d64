/* Estimating a run's time left from its trials so far. */
#include "runner/estimate.h"

#include "support/numbers.h"
#include "support/status_line.h"

struct experiment_progress {
    double cost_left, cost_spent, seconds;
    size_t trials_left;
};

time_estimate estimate_start(const experiment_list *list)
{
    const double now = seconds_now();
    return (time_estimate){list, allocate(list->count, sizeof(struct experiment_progress)), now,
                           now, 0};
}

void estimate_clear(time_estimate *estimate)
{
    free(estimate->experiments);
}

void estimate_expect(time_estimate *estimate, trial_id trial)
{
    estimate->experiments[trial.experiment].cost_left += expected_cost(estimate->list, trial);
    estimate->experiments[trial.experiment].trials_left++;
}

void estimate_finish(time_estimate *estimate, trial_id trial, bool was_run)
{
    struct experiment_progress *own = &estimate->experiments[trial.experiment];
    const double cost = expected_cost(estimate->list, trial), now = seconds_now();
    assert(own->trials_left > 0);
    own->cost_left -= cost;
    own->trials_left--;
    if (was_run) {
        own->cost_spent += cost;
        own->seconds += now - estimate->latest;
        estimate->latest = now;
        estimate->trials_run++;
    }
}

double estimate_seconds_left(const time_estimate *estimate)
{
    const double typical = (estimate->latest - estimate->started) / (double)estimate->trials_run;
    double left = 0;
    for (size_t i = 0; i < estimate->list->count; i++) {
        const struct experiment_progress *own = &estimate->experiments[i];
        left += own->cost_spent > 0 ? own->cost_left * own->seconds / own->cost_spent
                                    : (double)own->trials_left * typical;
    }
    return left;
}
