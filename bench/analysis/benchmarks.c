#include "analysis/benchmarks.h"

#include "support/index_map.h"

int compare_variants(const benchmark *a, const benchmark *b)
{
    if (a->rank != b->rank)
        return a->rank < b->rank ? -1 : 1;
    return strverscmp(a->rows[0]->variant, b->rows[0]->variant);
}

static int compare_benchmarks(const void *left, const void *right)
{
    const result_row *a = ((const benchmark *)left)->rows[0],
                     *b = ((const benchmark *)right)->rows[0];
    const char *const pairs[][2] = {{a->experiment, b->experiment},
                                    {a->family, b->family},
                                    {a->ring, b->ring},
                                    {a->point, b->point}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        if (pairs[i][0] != pairs[i][1])
            return strverscmp(pairs[i][0], pairs[i][1]);
    return compare_variants(left, right);
}

static int compare_trials(const void *left, const void *right)
{
    const result_row *a = *(const result_row *const *)left, *b = *(const result_row *const *)right;
    if (a->instance != b->instance)
        return a->instance < b->instance ? -1 : 1;
    return (a->repeat > b->repeat) - (a->repeat < b->repeat);
}

static size_t rank_of(const char *algorithm, const slpi_registry *registry)
{
    size_t rank = 0;
    while (rank < slpi_registry_count(registry) &&
           strcmp(slpi_registry_at(registry, rank)->name, algorithm) != 0)
        rank++;
    return rank;
}

benchmark_set group_benchmarks(const result_table *table, const slpi_registry *registry)
{
    benchmark_set set = {.rows = allocate(table->count, sizeof(const result_row *))};
    size_t *owners = allocate(table->count, sizeof *owners),
           *ends = allocate(table->count + 1, sizeof *ends);
    index_map known = {0};
    for (size_t i = 0; i < table->count; i++) {
        owners[i] = index_map_add(&known, benchmark_key(&table->rows[i]), known.count);
        ends[owners[i] + 1]++;
    }
    set.count = known.count;
    set.items = allocate(set.count, sizeof *set.items);
    for (size_t i = 0; i < set.count; i++)
        ends[i + 1] += ends[i];
    for (size_t i = 0; i < table->count; i++) {
        set.rows[ends[owners[i]]++] = &table->rows[i];
        set.items[owners[i]].count++;
        set.items[owners[i]].statuses[table->rows[i].status]++;
    }
    for (size_t i = 0; i < set.count; i++) {
        benchmark *group = &set.items[i];
        qsort(set.rows + ends[i] - group->count, group->count, sizeof(const result_row *),
              compare_trials);
        group->rows = set.rows + ends[i] - group->count;
        group->rank = rank_of(group->rows[0]->algorithm, registry);
    }
    qsort(set.items, set.count, sizeof *set.items, compare_benchmarks);
    index_map_clear(&known);
    free(owners);
    free(ends);
    return set;
}

void benchmark_set_clear(benchmark_set *set)
{
    free(set->items);
    free(set->rows);
    *set = (benchmark_set){0};
}

trial_status failure_of(const benchmark *group)
{
    static const trial_status censoring[] = {STATUS_TIMEOUT, STATUS_MEMORY, STATUS_CRASH,
                                             STATUS_SKIPPED};
    for (size_t i = 0; i < COUNT_OF(censoring); i++)
        if (group->statuses[censoring[i]] > 0)
            return censoring[i];
    return group->statuses[STATUS_OK] > 0 ? STATUS_OK : group->rows[0]->status;
}

bool is_measured(const benchmark *group)
{
    return group != NULL && failure_of(group) == STATUS_OK;
}

size_t instance_values(double *values, uint64_t *instances, const benchmark *group,
                       const column *metric)
{
    size_t count = 0;
    for (size_t i = 0; i < group->count;) {
        const uint64_t number = group->rows[i]->instance;
        size_t repeats = 0;
        for (; i < group->count && group->rows[i]->instance == number; i++) {
            const double value = row_value(group->rows[i], metric);
            if (group->rows[i]->status == STATUS_OK && !isnan(value))
                values[count + repeats++] = value;
        }
        if (repeats == 0)
            continue;
        if (instances != NULL)
            instances[count] = number;
        values[count] = median(values + count, repeats);
        count++;
    }
    return count;
}

interval summarise(const benchmark *group, const column *metric)
{
    double *values = allocate(group->count, sizeof *values);
    const interval result = mean_and_range(values, instance_values(values, NULL, group, metric));
    free(values);
    return result;
}

interval paired_ratio(const benchmark *a, const benchmark *b)
{
    const column *total = column_named("total_s");
    double *x = allocate(a->count + b->count, sizeof *x), *y = x + a->count;
    uint64_t *x_instances = allocate(a->count + b->count, sizeof *x_instances),
             *y_instances = x_instances + a->count;
    const size_t x_count = instance_values(x, x_instances, a, total);
    const size_t y_count = instance_values(y, y_instances, b, total);
    size_t pairs = 0;
    for (size_t i = 0, j = 0; i < x_count; i++) {
        while (j < y_count && y_instances[j] < x_instances[i])
            j++;
        if (j < y_count && y_instances[j] == x_instances[i] && x[i] > 0 && y[j] > 0)
            x[pairs++] = log(x[i] / y[j]);
    }
    const interval logs = trimmed_mean(x, pairs, 0.05);
    free(x);
    free(x_instances);
    return (interval){exp(logs.value), exp(logs.low), exp(logs.high)};
}
