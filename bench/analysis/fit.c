/* Fitting each sweep's exponents, and holding them against the claims. */
#include "analysis/fit.h"

#include "analysis/prediction.h"
#include "analysis/slopes.h"

/* Below this, on any axis, constants and rounding outweigh growth. */
#define LEAST_SIZE 4

/* Bounds on work have no constants, so a term may weigh this much more than it seems to. A lookup
 * takes about 40 instructions, and reducing one word of an exponent about 12. */
#define UNKNOWN_WEIGHT 4

/* In slopes of measured over predicted. They are set so that a count that is too large by a factor
 * x^0.5, or a time by a factor x, is refuted, while caches and word sizes refute nothing. */
typedef struct {
    double least_value; /* smaller ones are mostly fixed costs */
    double drift;       /* between local slopes that agree */
    double match;       /* the most that matches, and the widest half of an interval */
    double refute;      /* the interval must lie above this */
    bool has_constants;
} tolerances;

static const tolerances for_counts = {0, 0.15, 0.15, 0.2, true};
static const tolerances for_instructions = {1e5, 0.2, 0.2, 0.25, false};
static const tolerances for_times = {1e-4, 0.25, 0.3, 0.45, false};

static const tolerances *tolerances_of(const column *metric)
{
    if (column_is_time(metric))
        return &for_times;
    return column_is_exact(metric) ? &for_counts : &for_instructions;
}

const char *claim_verdict_name(claim_verdict verdict)
{
    static const char *const names[] = {"no claim", "too short to tell",        "below the claim",
                                        "matches",  "matches, with logarithms", "above the claim"};
    return names[verdict];
}

const char *theorem_verdict_name(theorem_verdict verdict)
{
    static const char *const names[] = {"", "not above", "above, within its logarithms", "above"};
    return names[verdict];
}

/* One variant's metric along a sweep. All but the sizes and predictions are logarithms. */
typedef struct {
    size_t points;
    bool has_claim;
    size_t first_large; /* no later point is tiny */
    double *sizes, *x;
    prediction *predictions;
    size_t *counts, *starts;  /* of each point's instances in the next three */
    double *values, *ratios;  /* of the metric, and of it over its prediction if it has one */
    double *instance_lengths; /* of each instance's factor L_paper */
    double *means, *lengths;  /* of the metric, and of its factor L_paper */
    double *ratio_means, *ratio_variances;
    double *scratch;
    local_slope *steps;
    size_t step_count;
} series;

static series series_create(size_t points, size_t rows)
{
    return (series){.sizes = allocate(points, sizeof(double)),
                    .x = allocate(points, sizeof(double)),
                    .predictions = allocate(points, sizeof(prediction)),
                    .counts = allocate(points, sizeof(size_t)),
                    .starts = allocate(points, sizeof(size_t)),
                    .values = allocate(rows, sizeof(double)),
                    .instance_lengths = allocate(rows, sizeof(double)),
                    .ratios = allocate(rows, sizeof(double)),
                    .means = allocate(points, sizeof(double)),
                    .lengths = allocate(points, sizeof(double)),
                    .ratio_means = allocate(points, sizeof(double)),
                    .ratio_variances = allocate(points, sizeof(double)),
                    .scratch = allocate(points, sizeof(double)),
                    .steps = allocate(points, sizeof(local_slope))};
}

static void series_clear(series *data)
{
    void *const blocks[] = {data->sizes,           data->x,
                            data->predictions,     data->counts,
                            data->starts,          data->values,
                            data->ratios,          data->means,
                            data->lengths,         data->scratch,
                            data->steps,           data->ratio_means,
                            data->ratio_variances, data->instance_lengths};
    for (size_t i = 0; i < COUNT_OF(blocks); i++)
        free(blocks[i]);
}

/* Leaves the point out unless all its instances have a value above 0. */
static void add_point(series *data, const benchmark *cell, double size, const column *metric,
                      predictor *source)
{
    const size_t p = data->points, start = p == 0 ? 0 : data->starts[p - 1] + data->counts[p - 1];
    double *values = data->values + start, *lengths = data->instance_lengths + start;
    const size_t count = instance_values(values, NULL, cell, metric);
    const interval range = mean_and_range(values, count);
    if (!(range.low > 0))
        return;
    const prediction predicted = predict(source, cell, metric);
    const bool has_lengths = predicted.is_per_instruction &&
                             instance_values(lengths, NULL, cell, column_named("L_paper")) == count;
    for (size_t i = 0; i < count; i++) {
        values[i] = log(values[i]);
        lengths[i] = has_lengths ? log(lengths[i]) : 0;
    }
    data->has_claim = data->has_claim && predicted.sum > 0 && isfinite(predicted.sum) &&
                      has_lengths == predicted.is_per_instruction;
    if (size < LEAST_SIZE || range.value < tolerances_of(metric)->least_value)
        data->first_large = p + 1;
    data->sizes[p] = size;
    data->x[p] = log(size);
    data->predictions[p] = predicted;
    data->starts[p] = start;
    data->counts[p] = count;
    data->means[p] = mean_and_range(values, count).value;
    data->lengths[p] = mean_and_range(lengths, count).value;
    data->points++;
}

static void divide_by_predictions(series *data)
{
    for (size_t p = 0; p < data->points; p++) {
        const double *values = data->values + data->starts[p];
        const double *lengths = data->instance_lengths + data->starts[p];
        double *ratios = data->ratios + data->starts[p], squares = 0;
        const size_t count = data->counts[p];
        for (size_t i = 0; i < count; i++)
            ratios[i] =
                values[i] - (data->has_claim ? lengths[i] + log(data->predictions[p].sum) : 0);
        data->ratio_means[p] = mean_and_range(ratios, count).value;
        for (size_t i = 0; i < count; i++)
            squares += pow(ratios[i] - data->ratio_means[p], 2);
        data->ratio_variances[p] = count < 2 ? 0 : squares / (double)(count * (count - 1));
    }
}

static void collect(series *data, const exponent_fit *fit, predictor *source)
{
    const sweep *line = fit->line;
    data->points = data->first_large = 0;
    data->has_claim =
        claims_growth_along(slpi_registry_at(source->registry, line->variants[fit->variant]->rank),
                            fit->metric, line->axis);
    for (size_t p = 0; p < line->point_count; p++) {
        const benchmark *cell = sweep_cell(line, fit->variant, p);
        if (is_measured(cell) && line->x[p] > 0)
            add_point(data, cell, line->x[p], fit->metric, source);
    }
    divide_by_predictions(data);
}

/* Each is named by the size at which its stretch ends. */
static const char *local_slopes_text(series *data)
{
    const curve measured = {data->x, data->means, data->ratio_variances, data->points};
    const size_t count = find_local_slopes(data->steps, &measured);
    const char *text = "";
    for (size_t i = 0; i < count; i++)
        text = intern_format("%s%s%.6g:%.2f", text, i == 0 ? "" : " ",
                             round(10 * data->sizes[data->steps[i].last]) / 10,
                             round(100 * data->steps[i].value) / 100 + 0.0);
    return text;
}

/* Returns the first point of the settled range, and leaves its steps in `data`. */
static size_t settle(exponent_fit *fit, series *data)
{
    const size_t skipped = data->first_large;
    const curve large = {data->x + skipped, data->ratio_means + skipped,
                         data->ratio_variances + skipped, data->points - skipped};
    const size_t count = find_local_slopes(data->steps, &large);
    for (size_t p = 0; p < data->points; p++)
        data->scratch[p] = data->has_claim ? log(data->predictions[p].sum) : 0;
    const size_t first = first_settled_step(data->steps, count, &large, data->scratch + skipped,
                                            tolerances_of(fit->metric)->drift);
    fit->is_settled = first < count;
    if (!fit->is_settled) {
        fit->note = count >= 2    ? "the slope has not settled"
                    : skipped > 0 ? "the sizes are tiny"
                                  : "the range is short";
        return 0;
    }
    data->step_count = count - first;
    memmove(data->steps, data->steps + first, data->step_count * sizeof *data->steps);
    return skipped + data->steps[0].first;
}

static double slope_from(const series *data, const double *y, size_t first)
{
    return slope(data->x + first, y + first, data->points - first);
}

/* The slope of the bound, with `extra` more times one of its terms. */
static double weighted_slope(series *data, size_t first, const char *formula, double extra)
{
    for (size_t p = first; p < data->points; p++) {
        const prediction *predicted = &data->predictions[p];
        double sum = predicted->sum;
        for (size_t i = 0; i < predicted->count; i++)
            sum += predicted->formulas[i] == formula ? extra * predicted->values[i] : 0;
        data->scratch[p] = log(sum);
    }
    return slope_from(data, data->scratch, first);
}

/* Where an input does not reach the largest term, or a term weighs more than it seems to, the
 * measurement may follow a smaller one that grows faster. */
static double allowance_for_smaller_terms(series *data, const exponent_fit *fit, size_t first)
{
    const prediction *last = &data->predictions[data->points - 1];
    double steepest = fit->claimed;
    for (size_t i = 0; i < last->count; i++)
        steepest =
            fmax(steepest, weighted_slope(data, first, last->formulas[i], UNKNOWN_WEIGHT - 1));
    return steepest - fit->claimed;
}

static double allowance_for_logarithms(series *data, size_t first)
{
    for (size_t p = first; p < data->points; p++)
        data->scratch[p] = log(data->predictions[p].hidden_factor);
    return fmax(0, slope_from(data, data->scratch, first));
}

static void compare_with_bound(exponent_fit *fit, series *data, size_t first, uint64_t seed)
{
    const prediction *last = &data->predictions[data->points - 1];
    const size_t largest = largest_term(last);
    fit->term = last->formulas[largest];
    fit->share = last->values[largest] / last->sum;
    fit->ratio = exp(data->ratio_means[data->points - 1]);
    fit->claimed = weighted_slope(data, first, NULL, 0);
    fit->program_exponent = slope_from(data, data->lengths, first);
    fit->excess = fit_slope(data->x + first, data->ratios + data->starts[first],
                            data->counts + first, fit->points, seed);
    fit->allowance =
        allowance_for_smaller_terms(data, fit, first) + allowance_for_logarithms(data, first);
}

static claim_verdict undecided(exponent_fit *fit, const char *why)
{
    fit->note = why;
    return CLAIM_TOO_SHORT;
}

static claim_verdict judge(exponent_fit *fit, const series *data)
{
    const tolerances *allowed = tolerances_of(fit->metric);
    const interval excess = fit->excess;
    if (!fit->is_settled)
        return CLAIM_TOO_SHORT;
    if (isnan(excess.low))
        return undecided(fit, "a point has only one instance");
    const local_slope earliest = data->steps[0], latest = data->steps[data->step_count - 1];
    if (excess.low > fit->allowance + allowed->refute &&
        latest.value > fit->allowance + allowed->match)
        return allowed->has_constants && fit->ratio <= 1
                   ? undecided(fit, "it gains on its bound, but has not passed it")
                   : CLAIM_ABOVE;
    /* A bound that grows as slowly as a logarithm is not matched by a count that stands still. */
    const double shortfall = allowed->has_constants && fit->claimed > allowed->match / 2
                                 ? fmin(allowed->match, fit->claimed / 2)
                                 : allowed->match;
    if (excess.high < -shortfall)
        return latest.value < -shortfall && !slope_rises(earliest, latest, allowed->drift / 2)
                   ? CLAIM_BELOW
                   : undecided(fit, "the slope is still rising");
    if (excess.high - excess.low > 2 * allowed->match)
        return undecided(fit, "the instances scatter too much");
    if (excess.value >= -shortfall && excess.value <= allowed->match)
        return CLAIM_MATCHES;
    if (excess.value > 0 && excess.low <= fit->allowance && data->predictions[0].hidden_factor != 1)
        return CLAIM_MATCHES_WITH_LOGARITHMS;
    return undecided(fit, excess.value > 0 && excess.value <= fit->allowance + allowed->match
                              ? "a smaller term of the bound grows faster"
                              : "it is near the edge of a match");
}

static theorem_verdict judge_by_theorem(const exponent_fit *fit, series *data, size_t first)
{
    const double excess = bare_exponent(fit) - fit->theorem;
    if (fit->verdict == CLAIM_TOO_SHORT || isnan(excess))
        return THEOREM_NONE;
    const bool is_a_further_size = strncmp(fit->line->axis, "log2_", strlen("log2_")) == 0;
    for (size_t p = first; p < data->points; p++) {
        const double size = data->predictions[p].size * (is_a_further_size ? data->sizes[p] : 1);
        data->scratch[p] = HIDDEN_LOGARITHMS * log(log(fmax(3, size)));
    }
    return excess <= THEOREM_MARGIN                           ? THEOREM_NOT_ABOVE
           : excess <= slope_from(data, data->scratch, first) ? THEOREM_ABOVE_BY_LOGARITHMS
                                                              : THEOREM_ABOVE;
}

static void fit_metric(exponent_fit *fit, series *data, const slpi_algorithm *algorithm,
                       uint64_t seed)
{
    fit->local_slopes = local_slopes_text(data);
    const size_t first = settle(fit, data);
    fit->points = data->points - first;
    fit->from = data->sizes[first];
    fit->to = data->sizes[data->points - 1];
    fit->exponent = fit_slope(data->x + first, data->values + data->starts[first],
                              data->counts + first, fit->points, seed);
    if (!data->has_claim)
        return;
    compare_with_bound(fit, data, first, seed);
    fit->verdict = judge(fit, data);
    fit->theorem = theorem_exponent(algorithm, fit->metric, fit->line->axis);
    fit->against_theorem = judge_by_theorem(fit, data, first);
}

static void fit_variant(fit_set *set, const sweep *line, size_t variant, predictor *source)
{
    size_t rows = 0;
    for (size_t p = 0; p < line->point_count; p++)
        rows += sweep_cell(line, variant, p) == NULL ? 0 : sweep_cell(line, variant, p)->count;
    series data = series_create(line->point_count, rows);
    for (size_t c = 0; c < column_count(); c++) {
        exponent_fit fit = {.line = line,
                            .variant = variant,
                            .metric = &columns[c],
                            .note = "",
                            .claimed = NAN,
                            .excess = {NAN, NAN, NAN},
                            .term = "",
                            .share = NAN,
                            .ratio = NAN,
                            .theorem = NAN};
        if (!fit.metric->is_metric)
            continue;
        collect(&data, &fit, source);
        if (data.points < 2)
            continue;
        fit_metric(&fit, &data, slpi_registry_at(source->registry, line->variants[variant]->rank),
                   c);
        set->items = reserve(set->items, &set->capacity, set->count + 1, sizeof fit);
        set->items[set->count++] = fit;
    }
    series_clear(&data);
}

static fit_set fit_sweeps(const sweep_set *sweeps, const slpi_registry *registry)
{
    fit_set set = {0};
    predictor source = {.registry = registry};
    FOR_EACH (const sweep, line, sweeps->items, sweeps->count)
        for (size_t variant = 0; sweep_is_along_a_size(line) && variant < line->variant_count;
             variant++)
            fit_variant(&set, line, variant, &source);
    predictor_clear(&source);
    return set;
}

void analyse(analysis *result, const result_table *table, const slpi_registry *registry)
{
    result->benchmarks = group_benchmarks(table, registry);
    result->sweeps = find_sweeps(&result->benchmarks);
    result->fits = fit_sweeps(&result->sweeps, registry);
}

void analysis_clear(analysis *result)
{
    free(result->fits.items);
    sweep_set_clear(&result->sweeps);
    benchmark_set_clear(&result->benchmarks);
}
