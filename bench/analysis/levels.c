/* Fitting constant levels to a series, by optimal partitioning with a loss that forgives outliers.
 */
#include "analysis/levels.h"

#include <math.h>

#include "analysis/statistics.h"
#include "support/memory.h"

/* A drift is this large, and Mann and Kendall's test finds a trend at the 1% level, which takes at
 * least 6 values. */
#define LEAST_DRIFT 0.10
#define TREND_SCORE 2.576
/* The test looks at all pairs, so a long series is thinned to this. */
#define MOST_DRIFT_VALUES 200

/* The lower quartile of |X - Y|, for standard normal X and Y. A median would be among the slowed
 * runs. */
#define QUARTILE_DIFFERENCE 0.451
/* Separate runs are taken to have this deviation, or that of their repeats, with the weight of so
 * many differences, until the series shows otherwise. The noise is never taken to be below the
 * floor. */
#define PRESUMED_DEVIATION 0.03
#define PRESUMED_WEIGHT 4
#define NOISE_FLOOR 0.01

/* A run is at its level, with the noise of Student's distribution of 4 degrees of freedom, whose
 * density peaks at 3/8. Or else it is slowed, by any amount up to 1.9 times. A core that is shared
 * with another machine's work was measured at 1.65 times, with no sign of that in the clocks. */
#define PEAK_DENSITY 0.375
#define SLOWED_ODDS 0.33
#define MOST_SLOWING 0.65
/* A change of level must gain this and log(count), in log-likelihood. See measurements/steps.py. */
#define BASE_PENALTY 6.0
/* The 95% set for the place of a change (Siegmund, 1988) is within this of the best. */
#define PLACE_MARGIN 3.7

typedef struct {
    const double *logs;
    size_t count;
    double deviation, penalty;
} noisy_series;

static double loss(const noisy_series *series, size_t at, double level)
{
    const double excess = series->logs[at] - level, score = excess / series->deviation;
    const double spread = 1 + score * score / 4;
    const double slowed = SLOWED_ODDS / MOST_SLOWING * series->deviation / PEAK_DENSITY;
    const double density =
        1 / (spread * spread * sqrt(spread)) + (excess > 0 && excess < MOST_SLOWING ? slowed : 0);
    /* Below the cost of two changes, so that one wild value is never a step up and a step down. */
    return fmin(-log(density), 1.5 * series->penalty);
}

static double deviation_of(const double *logs, size_t count, double noise)
{
    const double presumed = fmax(noise, PRESUMED_DEVIATION);
    const size_t total = count - 1 + PRESUMED_WEIGHT;
    double *differences = allocate(total, sizeof *differences);
    for (size_t i = 0; i < total; i++)
        differences[i] =
            i + 1 < count ? fabs(logs[i + 1] - logs[i]) : QUARTILE_DIFFERENCE * presumed;
    const double deviation = lower_quartile(differences, total) / QUARTILE_DIFFERENCE;
    free(differences);
    /* A few runs may agree by luck. */
    return fmax(fmax(deviation, NOISE_FLOOR), presumed * fmin(1, PRESUMED_WEIGHT / (double)count));
}

/* For a level that is tried, the cheapest fit so far that ends on it. */
typedef struct {
    double level, cost;
    size_t start;
} candidate;

/* The levels are the values themselves, less those that are too close to another to matter. */
static size_t list_candidates(candidate *candidates, const noisy_series *series)
{
    size_t count = 0;
    for (size_t at = 0; at < series->count; at++) {
        size_t near = 0;
        while (near < count &&
               fabs(candidates[near].level - series->logs[at]) > series->deviation / 8)
            near++;
        if (near == count)
            candidates[count++] = (candidate){.level = series->logs[at]};
    }
    return count;
}

/* Sets best[i] to the last stretch of the cheapest fit to the values up to i. */
static void fit_prefixes(candidate *best, const noisy_series *series)
{
    candidate *candidates = allocate(series->count, sizeof *candidates);
    const size_t count = list_candidates(candidates, series);
    for (size_t at = 0; at < series->count; at++) {
        best[at].cost = HUGE_VAL;
        FOR_EACH (candidate, tried, candidates, count) {
            if (at > 0 && best[at - 1].cost + series->penalty < tried->cost)
                *tried = (candidate){tried->level, best[at - 1].cost + series->penalty, at};
            tried->cost += loss(series, at, tried->level);
            if (tried->cost < best[at].cost)
                best[at] = *tried;
        }
    }
    free(candidates);
}

/* Of the least squares line through the values from `start` to before `end`. */
static double line_cost(const noisy_series *series, size_t start, size_t end)
{
    const double count = (double)(end - start), middle = (double)(start + end - 1) / 2;
    double mean = 0, slope = 0, cost = 0;
    for (size_t at = start; at < end; at++) {
        mean += series->logs[at] / count;
        slope += series->logs[at] * ((double)at - middle) * 12 / (count * (count * count - 1));
    }
    for (size_t at = start; at < end; at++)
        cost += loss(series, at, mean + slope * ((double)at - middle));
    return cost;
}

/* Levels follow a drift as a staircase. Returns the first stretch after those from `first` on that
 * one line explains better. The slope is charged as a change is. */
static size_t end_of_staircase(const noisy_series *series, const candidate *fitted, size_t count,
                               size_t first)
{
    const double before = first == 0 ? 0 : fitted[first - 1].cost + series->penalty;
    const size_t start = fitted[first].start;
    size_t after = first + 1;
    for (size_t last = first + 1; last < count; last++) {
        const size_t end = fitted[last + 1].start;
        const double excess =
            line_cost(series, start, end) + series->penalty - (fitted[last].cost - before);
        if (excess > 2 * series->penalty)
            break;
        if (excess < 0 && find_drift(series->logs + start, end - start) != 0)
            after = last + 1;
    }
    return after;
}

/* `fitted` has a stretch on each side. */
static level_stretch place_change(const noisy_series *series, const candidate *fitted)
{
    const double old = fitted[-1].level, new = fitted->level;
    level_stretch placed = {fitted->start, fitted->start, fitted->start};
    double excess = 0;
    for (size_t at = placed.start - 1; at > fitted[-1].start; at--) {
        excess += loss(series, at, new) - loss(series, at, old);
        placed.earliest = excess <= PLACE_MARGIN ? at : placed.earliest;
    }
    excess = 0;
    for (size_t at = placed.start; at + 1 < fitted[1].start; at++) {
        excess += loss(series, at, old) - loss(series, at, new);
        placed.latest = excess <= PLACE_MARGIN ? at + 1 : placed.latest;
    }
    return placed;
}

size_t find_stretches(level_stretch *stretches, const double *logs, size_t count, double noise)
{
    assert(count > 0);
    const noisy_series series = {logs, count, deviation_of(logs, count, noise),
                                 BASE_PENALTY + log((double)count)};
    candidate *best = allocate(count, sizeof *best), *chosen = allocate(count + 1, sizeof *chosen);
    fit_prefixes(best, &series);
    candidate *fitted = chosen + count;
    fitted->start = count;
    for (; fitted->start > 0; fitted--)
        fitted[-1] = best[fitted->start - 1];
    const size_t levels = (size_t)(chosen + count - fitted);
    size_t found = 0;
    for (size_t i = 0; i < levels; i = end_of_staircase(&series, fitted, levels, i))
        stretches[found++] = i == 0 ? (level_stretch){0} : place_change(&series, &fitted[i]);
    stretches[found] = (level_stretch){count, count, count};
    free(best);
    free(chosen);
    return found;
}

double find_drift(const double *logs, size_t count)
{
    const size_t stride = FLINT_MAX(1, (count + MOST_DRIFT_VALUES - 1) / MOST_DRIFT_VALUES);
    const size_t taken = (count + stride - 1) / stride;
    double *slopes = allocate(taken * taken / 2 + 1, sizeof *slopes), rises = 0;
    size_t pairs = 0;
    for (size_t j = stride; j < count; j += stride) {
        for (size_t i = 0; i < j; i += stride, pairs++) {
            slopes[pairs] = (logs[j] - logs[i]) / (double)(j - i);
            rises += (slopes[pairs] > 0) - (slopes[pairs] < 0);
        }
    }
    const double n = (double)taken;
    const bool is_trend = fabs(rises) - 1 >= TREND_SCORE * sqrt(n * (n - 1) * (2 * n + 5) / 18);
    const double drift = is_trend ? median(slopes, pairs) * (double)(count - 1) : 0;
    free(slopes);
    return fabs(drift) >= log1p(LEAST_DRIFT) ? drift : 0;
}
