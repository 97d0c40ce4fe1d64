/* Estimating a run's time left from its trials so far. */
#include "runner/estimate.h"

#include "support/numbers.h"

/* Fitted to the trials of ./run_all.sh: a process, one term of one probe, and a step of work. */
#define TRIAL_S 7e-3
#define TERM_S 16e-9
#define WORK_S 2e-10

/* An experiment's first trials are its smallest, and say little. So the whole run's scale weighs as
 * much as this share of it, and the rough times as much as this share of the run. */
#define TRUSTED_SHARE 0.25

struct experiment_progress {
    double rough_left, rough_spent, seconds;
    double *rough; /* for each point and variant, or 0 until it is needed */
};

double rough_seconds(const experiment_list *list, trial_id trial)
{
    const experiment_spec *source = &list->items[trial.experiment];
    const sweep_point *point = &source->points[trial.point];
    const double n = (double)point->variables, terms = (double)point->terms;
    const double bits = slpi_log2(&point->degree);
    slpi_options *options = variant_options(&source->variants[trial.variant]);
    slpi_claims *claims = slpi_claims_create(options, point->ring, n, terms, bits);
    const double extension = slpi_claims_bound(claims, SLPI_METRIC_PROBE_COST) /
                             slpi_claims_bound(claims, SLPI_METRIC_MODULUS_SUM);
    const double probes = slpi_claims_bound(claims, SLPI_METRIC_PROBES) * fmax(1, extension);
    const double seconds = TRIAL_S + TERM_S * probes * terms * (1 + (n + bits) / FLINT_BITS) +
                           WORK_S * slpi_claims_bound(claims, SLPI_METRIC_WORK);
    slpi_claims_destroy(claims);
    slpi_options_destroy(options);
    return fmin(source->timeout_s, seconds);
}

time_estimate estimate_start(const experiment_list *list)
{
    return (time_estimate){list, allocate(list->count, sizeof(struct experiment_progress)),
                           seconds_now()};
}

void estimate_clear(time_estimate *estimate)
{
    for (size_t i = 0; i < estimate->list->count; i++)
        free(estimate->experiments[i].rough);
    free(estimate->experiments);
}

static double kept_rough_seconds(time_estimate *estimate, trial_id trial)
{
    const experiment_spec *source = &estimate->list->items[trial.experiment];
    struct experiment_progress *own = &estimate->experiments[trial.experiment];
    if (own->rough == NULL)
        own->rough = allocate(source->point_count, source->variant_count * sizeof(double));
    double *kept = &own->rough[trial.point * source->variant_count + trial.variant];
    *kept = *kept > 0 ? *kept : rough_seconds(estimate->list, trial);
    return *kept;
}

void estimate_expect(time_estimate *estimate, trial_id trial)
{
    estimate->experiments[trial.experiment].rough_left += kept_rough_seconds(estimate, trial);
    estimate->latest = seconds_now();
}

void estimate_finish(time_estimate *estimate, trial_id trial, bool was_run)
{
    struct experiment_progress *own = &estimate->experiments[trial.experiment];
    const double rough = kept_rough_seconds(estimate, trial), now = seconds_now();
    own->rough_left -= rough;
    if (was_run) {
        own->rough_spent += rough;
        own->seconds += now - estimate->latest;
        estimate->latest = now;
    }
}

double estimate_seconds_left(const time_estimate *estimate)
{
    double seconds = 0, rough = 0, all = 0, left = 0;
    FOR_EACH (const struct experiment_progress, own, estimate->experiments, estimate->list->count) {
        seconds += own->seconds;
        rough += own->rough_spent;
        all += own->rough_spent + own->rough_left;
    }
    if (!(rough > 0))
        return NAN;
    const double scale = pow(seconds / rough, seconds / (seconds + TRUSTED_SHARE * all));
    FOR_EACH (const struct experiment_progress, own, estimate->experiments, estimate->list->count) {
        const double weight = TRUSTED_SHARE * (own->rough_left + own->rough_spent);
        if (weight > 0)
            left += own->rough_left * (own->seconds + weight * scale) / (own->rough_spent + weight);
    }
    return left;
}
