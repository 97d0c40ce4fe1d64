/* Quantiles, trimmed means, and the distributions behind their intervals. */
#include "analysis/statistics.h"

static int compare_values(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

void sort_values(double *values, size_t count)
{
    if (count > 1)
        qsort(values, count, sizeof *values, compare_values);
}

double quantile(const double *sorted, size_t count, double share)
{
    if (count == 0)
        return NAN;
    const double place = share * (double)(count - 1);
    const size_t below = (size_t)place, above = FLINT_MIN(below + 1, count - 1);
    assert(share >= 0 && share <= 1 && !(sorted[0] > sorted[count - 1]));
    return sorted[below] + (place - (double)below) * (sorted[above] - sorted[below]);
}

double lower_quartile(double *values, size_t count)
{
    sort_values(values, count);
    return count == 0 ? (double)NAN : values[count / 4];
}

double median(double *values, size_t count)
{
    sort_values(values, count);
    return quantile(values, count, 0.5);
}

/* The regularised incomplete beta function, by its continued fraction (DLMF 8.17.22). */
static double beta_distribution(double x, double a, double b)
{
    if (x <= 0 || x >= 1)
        return x <= 0 ? 0 : 1;
    if (x > (a + 1) / (a + b + 2))
        return 1 - beta_distribution(1 - x, b, a);
    double tail = 1;
    for (int depth = 20 + 2 * (int)sqrt(fmin(a, b) * 16); depth > 0; depth--) {
        const double m = floor(depth / 2.0);
        const double numerator = depth % 2 == 0 ? m * (b - m) : -(a + m) * (a + b + m);
        tail = 1 + numerator * x / ((a + depth - 1) * (a + depth)) / tail;
    }
    return exp(lgamma(a + b) - lgamma(a) - lgamma(b) + a * log(x) + b * log1p(-x)) / (a * tail);
}

static double beta_quantile(double probability, double a, double b)
{
    double low = 0, high = 1;
    for (int i = 0; i < 56; i++) {
        const double middle = (low + high) / 2;
        if (beta_distribution(middle, a, b) < probability)
            low = middle;
        else
            high = middle;
    }
    return high;
}

double student_critical_value(double alpha, double freedom)
{
    /* More than this many degrees of freedom change only the third digit. */
    freedom = fmin(freedom, 400);
    const double x = beta_quantile(alpha, freedom / 2, 0.5);
    return sqrt(freedom * (1 - x) / x);
}

trimmed_sample trim_sample(double *values, size_t count)
{
    sort_values(values, count);
    const size_t cut = count / 5, kept = count - 2 * cut;
    trimmed_sample result = {mean_and_range(values + cut, kept).value, 0, kept};
    if (kept < 2)
        return result;
    const double least = values[cut], greatest = values[cut + kept - 1];
    const double centre =
        (result.mean * (double)kept + (least + greatest) * (double)cut) / (double)count;
    for (size_t i = 0; i < count; i++)
        result.squares += pow(fmin(greatest, fmax(least, values[i])) - centre, 2);
    return result;
}

interval trimmed_mean(double *values, size_t count, double alpha)
{
    const trimmed_sample sample = trim_sample(values, count);
    if (sample.kept < 2)
        return (interval){sample.mean, NAN, NAN};
    const double kept = (double)sample.kept;
    const double margin =
        student_critical_value(alpha, kept - 1) * sqrt(sample.squares / (kept * (kept - 1)));
    return (interval){sample.mean, sample.mean - margin, sample.mean + margin};
}

interval mean_and_range(const double *values, size_t count)
{
    interval result = {count == 0 ? NAN : 0, NAN, NAN};
    for (size_t i = 0; i < count; i++)
        result = (interval){result.value + values[i] / (double)count, fmin(result.low, values[i]),
                            fmax(result.high, values[i])};
    return result;
}

interval binomial_rate(size_t events, size_t trials)
{
    const double hits = (double)events, others = (double)(trials - events);
    return (interval){hits / (double)trials,
                      events == 0 ? 0 : beta_quantile(0.025, hits, others + 1),
                      events == trials ? 1 : beta_quantile(0.975, hits + 1, others)};
}

double slope(const double *x, const double *y, size_t count)
{
    const double centre = mean_and_range(x, count).value;
    double products = 0, squares = 0;
    for (size_t i = 0; i < count; i++) {
        products += (x[i] - centre) * (y[i] - y[0]);
        squares += (x[i] - centre) * (x[i] - centre);
    }
    return products / squares;
}
