/* Grouping rows into benchmarks, and each one's means, misses and ratios. */
#include "analysis/benchmarks.h"

#include "instances/family.h"
#include "support/index_map.h"

static int compare_variants(const benchmark *a, const benchmark *b)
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
        group->may_be_wrong = row_kind(group->rows[0], registry) == SLPI_MONTE_CARLO;
        group->rank = rank_of(group->rows[0]->algorithm, registry);
        const slpi_algorithm *algorithm = slpi_registry_at(registry, group->rank);
        const family *kind = family_named(group->rows[0]->family);
        group->has_no_work =
            algorithm != NULL && algorithm->expands != 0 && kind != NULL && kind->is_expanded;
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
    /* Its right answers on other instances earn an exact algorithm no time and no rank. */
    if (group->statuses[STATUS_WRONG] > 0 && !group->may_be_wrong)
        return STATUS_WRONG;
    const miss_count count = count_misses(group);
    if (count.misses > 0 && count.misses == count.tries)
        return group->statuses[STATUS_WRONG] > 0 ? STATUS_WRONG : STATUS_GAVE_UP;
    return group->statuses[STATUS_UNSUPPORTED] > 0 ? STATUS_UNSUPPORTED : STATUS_OK;
}

bool is_measured(const benchmark *group)
{
    return group != NULL && failure_of(group) == STATUS_OK;
}

bool is_untimed(const benchmark *group)
{
    return is_measured(group) && isnan(expected_seconds(group));
}

double limit_passed(const benchmark *group)
{
    double least = NAN;
    for (size_t i = 0; i < group->count; i++)
        if (group->rows[i]->status == STATUS_TIMEOUT && group->rows[i]->limit_s > 0)
            least = fmin(least, group->rows[i]->limit_s);
    return least;
}

bool is_same_point(const benchmark *a, const benchmark *b)
{
    const result_row *x = a->rows[0], *y = b->rows[0];
    return x->family == y->family && x->ring == y->ring && x->point == y->point;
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
            /* The mean of the others could be far from that of all. */
            if (group->rows[i]->status == STATUS_OK && isnan(value) &&
                !column_is_instructions(metric))
                return 0;
            if (group->rows[i]->status == STATUS_OK && !isnan(value) &&
                !(column_is_time(metric) && row_is_disturbed(group->rows[i])))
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

miss_count count_misses(const benchmark *group)
{
    miss_count count = {0};
    for (size_t i = 0; i < group->count;) {
        const uint64_t number = group->rows[i]->instance;
        bool missed = false, was_right = false;
        for (; i < group->count && group->rows[i]->instance == number; i++) {
            missed |= status_is_miss(group->rows[i]->status);
            was_right |= group->rows[i]->status == STATUS_OK;
        }
        count.misses += missed;
        count.tries += missed || was_right;
    }
    return count;
}

/* The mean time of a miss. Where none was recorded, as in format version 1, it is `otherwise`. */
static double seconds_of_a_miss(const benchmark *group, double otherwise)
{
    double sum = 0, count = 0;
    for (size_t i = 0; i < group->count; i++) {
        const result_row *row = group->rows[i];
        if (status_is_miss(row->status) && !isnan(row->failed_s) && !row_is_disturbed(row)) {
            sum += row->failed_s;
            count++;
        }
    }
    return count > 0 ? sum / count : otherwise;
}

/* The expected time over that of a right answer, with bounds from those on the rate of misses. */
static interval charge_for_misses(const benchmark *group)
{
    const miss_count count = count_misses(group);
    if (count.misses == 0)
        return (interval){1, 1, 1};
    const double right = summarise(group, column_named("total_s")).value;
    const double miss = seconds_of_a_miss(group, right) / right;
    const interval rate = binomial_rate(count.misses, count.tries);
    return (interval){1 + miss * rate.value / (1 - rate.value),
                      1 + miss * rate.low / (1 - rate.low), 1 + miss * rate.high / (1 - rate.high)};
}

double expected_seconds(const benchmark *group)
{
    return summarise(group, column_named("total_s")).value * charge_for_misses(group).value;
}

interval paired_ratio(const benchmark *a, const benchmark *b)
{
    const column *total = column_named("total_s");
    double *x = allocate(a->count, sizeof *x), *y = allocate(b->count, sizeof *y);
    uint64_t *x_instances = allocate(a->count, sizeof *x_instances),
             *y_instances = allocate(b->count, sizeof *y_instances);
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
    free(y);
    free(x_instances);
    free(y_instances);
    const interval above = charge_for_misses(a), below = charge_for_misses(b);
    return (interval){exp(logs.value) * above.value / below.value,
                      exp(logs.low) * above.low / below.high,
                      exp(logs.high) * above.high / below.low};
}
