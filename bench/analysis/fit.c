#include "analysis/fit.h"

#define NORMAL_CRITICAL_VALUE 1.959964
#define HIDDEN_LOGARITHMS 3

/* An exponent this near the claim matches it. */
#define TOLERANCE 0.15

/* To tell anything takes this many points, this ratio between the ends, and an interval this
 * narrow. */
#define LEAST_POINTS 3
#define LEAST_SPAN 3.0
#define WIDEST_INTERVAL 1.0

/* Resampling m values from m understates the variance of their mean by (m - 1) / m; m - 1 does not.
 */
static double resampled_mean(const double *values, size_t count, slpi_random *random)
{
    const size_t draws = FLINT_MAX(1, count - 1);
    double sum = 0;
    for (size_t i = 0; i < draws; i++)
        sum += values[(size_t)(slpi_random_unit(random) * (double)count)];
    return sum / (double)draws;
}

/* Satterthwaite's degrees of freedom for the slope; 0 if some point has only one value. */
static double freedom_of(const double *weights, const double *values, const size_t *counts,
                         size_t points)
{
    double variance = 0, spread = 0, equal_variance = 0, equal_spread = 0;
    for (size_t p = 0; p < points; values += counts[p++]) {
        if (counts[p] < 2)
            return 0;
        const double count = (double)counts[p], mean = mean_and_range(values, counts[p]).value;
        const double share = weights[p] * weights[p] / count;
        double squares = 0;
        for (size_t i = 0; i < counts[p]; i++)
            squares += (values[i] - mean) * (values[i] - mean);
        variance += share * squares / (count - 1);
        spread += pow(share * squares / (count - 1), 2) / (count - 1);
        equal_variance += share;
        equal_spread += share * share / (count - 1);
    }
    return fmin(variance * variance / spread, equal_variance * equal_variance / equal_spread);
}

interval fit_slope(const double *x, const double *values, const size_t *counts, size_t points,
                   uint64_t seed)
{
    const double centre = mean_and_range(x, points).value;
    double *weights = allocate(points, sizeof *weights), squares = 0;
    for (size_t p = 0; p < points; p++)
        squares += (x[p] - centre) * (x[p] - centre);
    interval result = {0, NAN, NAN};
    size_t total = 0;
    for (size_t p = 0; p < points; total += counts[p++]) {
        weights[p] = (x[p] - centre) / squares;
        result.value += weights[p] * mean_and_range(values + total, counts[p]).value;
    }
    const double freedom = freedom_of(weights, values, counts, points);
    const size_t resamples = freedom == 0 ? 0 : total <= 100 ? 1000 : 200;
    double *slopes = allocate(resamples, sizeof *slopes);
    slpi_random random;
    slpi_random_init(&random, seed);
    for (size_t i = 0; i < resamples; i++)
        for (size_t p = 0, start = 0; p < points; start += counts[p++])
            slopes[i] += weights[p] * resampled_mean(values + start, counts[p], &random);
    sort_values(slopes, resamples);
    if (resamples > 0) {
        /* With few instances the percentiles are too close, as the normal is narrower than
         * Student's t. */
        const double widening = student_critical_value(0.05, freedom) / NORMAL_CRITICAL_VALUE;
        result.low =
            result.value + widening * fmin(0, quantile(slopes, resamples, 0.025) - result.value);
        result.high =
            result.value + widening * fmax(0, quantile(slopes, resamples, 0.975) - result.value);
    }
    free(slopes);
    free(weights);
    return result;
}

claim_verdict judge_claim(const exponent_fit *fit)
{
    const interval exponent = fit->exponent;
    if (fit->points < LEAST_POINTS || fit->to < LEAST_SPAN * fit->from ||
        !(exponent.high - exponent.low <= WIDEST_INTERVAL))
        return CLAIM_TOO_SHORT;
    if (isnan(fit->claimed))
        return CLAIM_NONE;
    const double ceiling = fit->claimed + fit->program_exponent;
    if (exponent.low > ceiling + fmax(TOLERANCE, fit->allowance))
        return CLAIM_ABOVE;
    if (exponent.low > ceiling + TOLERANCE)
        return CLAIM_MATCHES_WITH_LOGARITHMS;
    return exponent.high < fit->claimed - TOLERANCE ? CLAIM_BELOW : CLAIM_MATCHES;
}

const char *claim_verdict_name(claim_verdict verdict)
{
    static const char *const names[] = {"no claim", "too short to tell",        "below the claim",
                                        "matches",  "matches, with logarithms", "above the claim"};
    return names[verdict];
}

static double claim_of(const exponent_fit *fit, const slpi_registry *registry)
{
    const slpi_algorithm *algorithm =
        slpi_registry_at(registry, fit->line->variants[fit->variant]->rank);
    if (algorithm == NULL || fit->metric == column_named("verify_s") ||
        fit->metric == column_named("peak_rss_kb"))
        return NAN;
    const char axis = fit->line->axis[0];
    const double claimed = axis == 'T'   ? algorithm->exponent_terms
                           : axis == 'n' ? algorithm->exponent_variables
                                         : algorithm->exponent_log_degree;
    return claimed == 0 ? (double)NAN : claimed;
}

/* The logarithms of one variant's values along a sweep. */
typedef struct {
    double *x, *values, *lengths, *sizes;
    size_t *counts, points;
} series;

static void collect(series *data, exponent_fit *fit)
{
    const sweep *line = fit->line;
    data->points = 0;
    for (size_t p = 0, used = 0; p < line->point_count; p++) {
        const benchmark *cell = sweep_cell(line, fit->variant, p);
        if (!is_measured(cell) || line->x[p] <= 0)
            continue;
        const size_t count = instance_values(data->values + used, NULL, cell, fit->metric);
        if (!(mean_and_range(data->values + used, count).low > 0))
            continue;
        for (size_t i = 0; i < count; i++, used++)
            data->values[used] = log(data->values[used]);
        const result_row *row = cell->rows[0];
        fit->from = data->points == 0 ? line->x[p] : fit->from;
        fit->to = line->x[p];
        data->x[data->points] = log(line->x[p]);
        data->lengths[data->points] = log(row_value(row, column_named("L")));
        /* What soft-Oh hides are logarithms of the whole size, n T log D. */
        data->sizes[data->points] =
            log(log(fmax(3, (double)row->variables * (double)row->terms_bound * row->log2_degree)));
        data->counts[data->points++] = count;
    }
}

static void fit_variant(fit_set *set, const sweep *line, size_t variant,
                        const slpi_registry *registry)
{
    size_t rows = 0;
    for (size_t p = 0; p < line->point_count; p++)
        rows += sweep_cell(line, variant, p) == NULL ? 0 : sweep_cell(line, variant, p)->count;
    double *space = allocate(3 * line->point_count + rows, sizeof *space);
    series data = {space,
                   space + 3 * line->point_count,
                   space + line->point_count,
                   space + 2 * line->point_count,
                   allocate(line->point_count, sizeof(size_t)),
                   0};
    for (size_t c = 0; c < column_count(); c++) {
        exponent_fit fit = {.line = line, .variant = variant, .metric = &columns[c]};
        if (!fit.metric->is_metric)
            continue;
        collect(&data, &fit);
        if ((fit.points = data.points) < 2)
            continue;
        fit.exponent = fit_slope(data.x, data.values, data.counts, data.points, c);
        fit.claimed = claim_of(&fit, registry);
        if (fit.metric == column_named("total_s") || fit.metric == column_named("probe_s"))
            fit.program_exponent = fmax(0, slope(data.x, data.lengths, data.points));
        fit.allowance = fmax(0, HIDDEN_LOGARITHMS * slope(data.x, data.sizes, data.points));
        fit.verdict = judge_claim(&fit);
        set->items = reserve(set->items, &set->capacity, set->count + 1, sizeof fit);
        set->items[set->count++] = fit;
    }
    free(data.counts);
    free(space);
}

fit_set fit_sweeps(const sweep_set *sweeps, const slpi_registry *registry)
{
    fit_set set = {0};
    for (size_t i = 0; i < sweeps->count; i++) {
        const sweep *line = &sweeps->items[i];
        const bool sized =
            line->axis != NULL && strlen(line->axis) == 1 && strchr("TnD", line->axis[0]) != NULL;
        for (size_t variant = 0; sized && variant < line->variant_count; variant++)
            fit_variant(&set, line, variant, registry);
    }
    return set;
}
