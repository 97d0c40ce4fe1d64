/* Slopes with bootstrap intervals, and local slopes along a curve. */
#include "analysis/slopes.h"

#define NORMAL_CRITICAL_VALUE 1.959964

/* A little under 2, so that rounded ranges and steps of 1.41 count. Two steps span a factor of 3.
 */
#define LEAST_STEP_RATIO 1.74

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
    assert(!(result.low > result.value) && !(result.high < result.value));
    free(slopes);
    free(weights);
    return result;
}

static local_slope slope_between(const curve *points, size_t first, size_t last)
{
    const size_t count = last - first + 1;
    const double centre = mean_and_range(points->x + first, count).value;
    double squares = 0, variance = 0;
    for (size_t p = first; p <= last; p++) {
        squares += pow(points->x[p] - centre, 2);
        variance += pow(points->x[p] - centre, 2) * points->variances[p];
    }
    return (local_slope){first, last, slope(points->x + first, points->means + first, count),
                         variance / (squares * squares)};
}

size_t find_local_slopes(local_slope *steps, const curve *points)
{
    size_t count = 0;
    for (size_t first = points->count, last = first - 1; first-- > 0;) {
        if (points->x[last] - points->x[first] >= log(LEAST_STEP_RATIO)) {
            steps[count++] = slope_between(points, first, last);
            last = first;
        }
    }
    for (size_t i = 0; 2 * i + 1 < count; i++) {
        const local_slope moved = steps[i];
        steps[i] = steps[count - 1 - i];
        steps[count - 1 - i] = moved;
    }
    return count;
}

bool slope_rises(local_slope a, local_slope b, double drift)
{
    return b.value - a.value > drift + NORMAL_CRITICAL_VALUE * sqrt(a.variance + b.variance);
}

static bool slopes_differ(local_slope a, local_slope b, double drift)
{
    return slope_rises(a, b, drift) || slope_rises(b, a, drift);
}

static double slope_over(const double *x, const double *y, local_slope step)
{
    return slope(x + step.first, y + step.first, step.last - step.first + 1);
}

size_t first_settled_step(const local_slope *steps, size_t count, const curve *points,
                          const double *bound, double drift)
{
    if (count < 2 || slopes_differ(steps[count - 2], steps[count - 1], drift))
        return count;
    size_t first = count - 2;
    const local_slope end = slope_between(points, steps[first].first, steps[count - 1].last);
    while (first > 0 && !slopes_differ(steps[first - 1], end, drift) &&
           fabs(slope_over(points->x, bound, steps[first - 1]) -
                slope_over(points->x, bound, end)) <= drift)
        first--;
    return first;
}
