/* Misses held against mu, by the exact tail of the binomial distribution. */
#include "analysis/misses.h"

/* NAN if the row's options lack it. */
static double option_value(const result_row *row, const char *name)
{
    const size_t length = strlen(name);
    for (const char *word = row->options; *word != '\0'; word += strspn(word, " ")) {
        if (strncmp(word, name, length) == 0 && word[length] == '=')
            return strtod(word + length + 1, NULL);
        word += strcspn(word, " ");
    }
    return NAN;
}

double stated_mu(const result_row *row, const slpi_registry *registry)
{
    const double given = option_value(row, "mu");
    const slpi_algorithm *algorithm = slpi_registry_find(registry, row->algorithm);
    if (!isnan(given) || algorithm == NULL)
        return given;
    for (size_t i = 0; slpi_algorithm_option(algorithm, i) != NULL; i++)
        if (strcmp(slpi_algorithm_option(algorithm, i)->name, "mu") == 0)
            return strtod(slpi_algorithm_option(algorithm, i)->initial, NULL);
    return NAN;
}

double miss_allowance(const result_row *row, const slpi_registry *registry)
{
    const slpi_kind kind = row_kind(row, registry);
    if (kind == SLPI_DETERMINISTIC || (kind == SLPI_LAS_VEGAS && row->status == STATUS_WRONG))
        return 0;
    if (option_value(row, "prime_scale") < 1)
        return 1;
    const double mu = stated_mu(row, registry);
    return isnan(mu) ? DEFAULT_MU : mu;
}

double miss_tail(miss_count count, double mu)
{
    if (count.misses == 0 || mu >= 1)
        return 1;
    if (!(mu > 0))
        return 0;
    const double tries = (double)count.tries;
    double sum = 0;
    for (size_t i = count.misses; i <= count.tries; i++) {
        const double misses = (double)i, hits = tries - misses;
        sum += exp(lgamma(tries + 1) - lgamma(misses + 1) - lgamma(hits + 1) + misses * log(mu) +
                   hits * log1p(-mu));
    }
    return fmin(sum, 1);
}

/* The least allowance among its misses; 1 if it has none. */
static double allowance_of(const benchmark *group, const slpi_registry *registry)
{
    double least = 1;
    for (size_t i = 0; i < group->count; i++)
        if (status_is_miss(group->rows[i]->status))
            least = fmin(least, miss_allowance(group->rows[i], registry));
    return least;
}

bool misses_exceed_mu(const benchmark *group, const slpi_registry *registry)
{
    return miss_tail(count_misses(group), allowance_of(group, registry)) < MISS_FALSE_ALARM;
}
