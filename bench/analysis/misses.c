/* Misses held against mu, by the exact tail of the binomial distribution. */
#include "analysis/misses.h"

#include "support/index_map.h"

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
    if (kind == SLPI_DETERMINISTIC || row_contradicts_source(row) ||
        (kind == SLPI_LAS_VEGAS && row->status == STATUS_WRONG))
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

/* A fault may show in one ring alone, or be too thinly spread to show at any one point. */
typedef enum {
    WHOLE_VARIANT,
    ONE_RING,
    ONE_POINT
} pooling;

typedef struct {
    const result_row *example;
    miss_count count;
    double mu;
} miss_pool;

static uint64_t pool_key(const result_row *row, pooling extent)
{
    return extent == WHOLE_VARIANT ? variant_key(row)
           : extent == ONE_RING    ? hash_text(variant_key(row), row->ring)
                                   : benchmark_key(row);
}

static const char *pool_name(const result_row *row, pooling extent)
{
    return extent == WHOLE_VARIANT ? intern_format("%s: %s", row->experiment, row->variant)
           : extent == ONE_RING
               ? intern_format("%s: %s over %s", row->experiment, row->variant, row->ring)
               : benchmark_name(row);
}

/* A variant that is among the `named` has been reported more widely. */
static void judge_pools(name_list *problems, index_map *named, const benchmark_set *benchmarks,
                        pooling extent, const slpi_registry *registry)
{
    miss_pool *pools = allocate(benchmarks->count, sizeof *pools);
    index_map places = {0};
    FOR_EACH (const benchmark, group, benchmarks->items, benchmarks->count) {
        const result_row *row = group->rows[0];
        if (row_kind(row, registry) == SLPI_DETERMINISTIC ||
            index_map_find(named, pool_key(row, WHOLE_VARIANT)) != NO_INDEX ||
            index_map_find(named, pool_key(row, ONE_RING)) != NO_INDEX)
            continue;
        miss_pool *pool = &pools[index_map_add(&places, pool_key(row, extent), places.count)];
        const miss_count count = count_misses(group);
        pool->mu = fmin(pool->example == NULL ? 1 : pool->mu, allowance_of(group, registry));
        pool->example = row;
        pool->count.misses += count.misses;
        pool->count.tries += count.tries;
    }
    FOR_EACH (const miss_pool, pool, pools, places.count) {
        if (miss_tail(pool->count, pool->mu) >= MISS_FALSE_ALARM)
            continue;
        index_map_add(named, pool_key(pool->example, extent), 0);
        name_list_add(problems, intern_format("%s missed %zu of %zu instances, far beyond its mu "
                                              "of %g. That is a fault, and not bad luck.",
                                              pool_name(pool->example, extent), pool->count.misses,
                                              pool->count.tries, pool->mu));
    }
    index_map_clear(&places);
    free(pools);
}

size_t list_excess_misses(name_list *problems, const benchmark_set *benchmarks,
                          const slpi_registry *registry)
{
    index_map named = {0};
    for (pooling extent = WHOLE_VARIANT; extent <= ONE_POINT; extent++)
        judge_pools(problems, &named, benchmarks, extent, registry);
    const size_t count = named.count;
    index_map_clear(&named);
    return count;
}
