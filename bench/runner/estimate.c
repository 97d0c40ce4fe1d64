/* Estimating a run's time left from its trials so far. */
#include "runner/estimate.h"

#include "support/numbers.h"

/* Fitted to the trials of ./run_all.sh: a process, one term of one probe, and a step of work. */
#define TRIAL_S 7e-3
#define TERM_S 16e-9
#define WORK_S 2e-10

/* A run's first trials may be unlike the rest, so the rough times weigh as much as this share of
 * it. But no experiment of ./run_all.sh is off by much over this factor, so more is believed at
 * once. */
#define TRUSTED_SHARE 0.25
#define MOST_MODEL_ERROR 3

/* The trials of one variant at one point. */
struct trial_group {
    double rough, seconds;
    size_t left, runs;
};

double rough_seconds(const experiment_list *list, trial_id trial)
{
    const experiment_spec *source = &list->items[trial.experiment];
    const sweep_point *point = &source->points[trial.point];
    const double n = (double)point->variables, terms = (double)point->terms;
    const double bits = slpi_log2(&point->degree);
    const algorithm_variant *chosen = &source->variants[trial.variant];
    /* A claim may assume one of its own rings. */
    if ((chosen->algorithm->rings & slpi_ring_kind_of(point->ring)) == 0)
        return TRIAL_S;
    slpi_options *options = variant_options(chosen);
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

static size_t groups_in(const experiment_spec *source)
{
    return source->point_count * source->variant_count;
}

time_estimate estimate_start(const experiment_list *list)
{
    time_estimate estimate = {list, allocate(list->count, sizeof(struct trial_group *)),
                              seconds_now()};
    for (size_t i = 0; i < list->count; i++)
        estimate.groups[i] = allocate(groups_in(&list->items[i]), sizeof(struct trial_group));
    return estimate;
}

void estimate_clear(time_estimate *estimate)
{
    for (size_t i = 0; i < estimate->list->count; i++)
        free(estimate->groups[i]);
    free(estimate->groups);
}

static struct trial_group *group_of(const time_estimate *estimate, trial_id trial)
{
    const size_t variants = estimate->list->items[trial.experiment].variant_count;
    return &estimate->groups[trial.experiment][trial.point * variants + trial.variant];
}

void estimate_expect(time_estimate *estimate, trial_id trial)
{
    struct trial_group *group = group_of(estimate, trial);
    if (group->left++ == 0)
        group->rough = rough_seconds(estimate->list, trial);
    estimate->latest = seconds_now();
}

void estimate_finish(time_estimate *estimate, trial_id trial, bool was_run)
{
    struct trial_group *group = group_of(estimate, trial);
    const double now = seconds_now();
    assert(group->left > 0);
    group->left--;
    if (was_run) {
        group->runs++;
        group->seconds += now - estimate->latest;
        estimate->latest = now;
    }
}

double estimate_seconds_left(const time_estimate *estimate)
{
    double seconds = 0, rough_spent = 0, rough_all = 0, known = 0, unknown = 0;
    for (size_t i = 0; i < estimate->list->count; i++) {
        FOR_EACH (const struct trial_group, group, estimate->groups[i],
                  groups_in(&estimate->list->items[i])) {
            seconds += group->seconds;
            rough_spent += group->rough * (double)group->runs;
            rough_all += group->rough * (double)(group->runs + group->left);
            if (group->runs > 0)
                known += (double)group->left * group->seconds / (double)group->runs;
            else
                unknown += (double)group->left * group->rough;
        }
    }
    const double ratio = seconds / rough_spent;
    const double scale = pow(ratio, seconds / (seconds + TRUSTED_SHARE * rough_all));
    return rough_spent > 0 ? known + unknown * fmax(scale, ratio / MOST_MODEL_ERROR) : (double)NAN;
}
