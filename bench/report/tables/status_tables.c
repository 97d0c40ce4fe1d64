/* How far the numbers can be trusted: misses, trials with no time, and the clock. */
#include "analysis/misses.h"
#include "report/tables/tables.h"
#include "results/logs.h"
#include "support/index_map.h"
#include "support/numbers.h"

typedef struct {
    const result_row *example;
    size_t events, trials;
} tally;

typedef struct {
    tally *items;
    size_t capacity;
    index_map index;
} tally_set;

static tally *tally_for(tally_set *set, const result_row *row, uint64_t extra)
{
    const size_t known = set->index.count;
    const size_t place = index_map_add(&set->index, slpi_hash_word(variant_key(row), extra), known);
    set->items = reserve(set->items, &set->capacity, known + 1, sizeof(tally));
    if (place == known)
        set->items[place] = (tally){.example = row};
    return &set->items[place];
}

static void tally_set_clear(tally_set *set)
{
    free(set->items);
    index_map_clear(&set->index);
}

text_table miss_table(const benchmark_set *benchmarks, const slpi_registry *registry)
{
    tally_set tallies = {0};
    FOR_EACH (const benchmark, group, benchmarks->items, benchmarks->count) {
        const miss_count count = count_misses(group);
        if (row_kind(group->rows[0], registry) == SLPI_DETERMINISTIC || count.tries == 0)
            continue;
        tally *own = tally_for(&tallies, group->rows[0], 0);
        own->events += count.misses;
        own->trials += count.tries;
    }
    text_table table =
        table_with_heading("experiment", "variant", "misses", "rate [95%]", "mu", "verdict", NULL);
    for (size_t i = 0; i < tallies.index.count; i++) {
        const tally *own = &tallies.items[i];
        const interval rate = binomial_rate(own->events, own->trials);
        const double mu = stated_mu(own->example, registry);
        add_cell(&table, own->example->experiment);
        add_cell(&table, own->example->variant);
        add_cell(&table, intern_format("%zu of %zu", own->events, own->trials));
        add_cell(&table, interval_text(rate, 3));
        add_cell(&table, isnan(mu) ? "" : intern_format("%g", mu));
        add_styled_cell(&table, isnan(mu)       ? (table_cell){.text = "no claim", .style = "quiet"}
                                : rate.low > mu ? (table_cell){.text = "above mu", .style = "bad"}
                                : rate.high <= mu
                                    ? (table_cell){.text = "below mu", .style = "good"}
                                    : (table_cell){.text = "too few to tell", .style = "quiet"});
    }
    tally_set_clear(&tallies);
    return table;
}

text_table failure_table(const benchmark_set *benchmarks)
{
    tally_set tallies = {0};
    FOR_EACH (const benchmark, group, benchmarks->items, benchmarks->count)
        for (size_t i = 0; i < group->count; i++)
            if (group->rows[i]->status != STATUS_OK)
                tally_for(&tallies, group->rows[i], group->rows[i]->status)->events++;
    text_table table =
        table_with_heading("experiment", "variant", "status", "trials", "first at", "reason", NULL);
    for (size_t i = 0; i < tallies.index.count; i++) {
        const result_row *row = tallies.items[i].example;
        add_cell(&table, row->experiment);
        add_cell(&table, row->variant);
        add_styled_cell(&table,
                        (table_cell){.text = status_name(row->status),
                                     .style = row->status >= STATUS_SKIPPED ? "quiet" : "bad"});
        add_cell(&table, intern_format("%zu", tallies.items[i].events));
        add_cell(&table, row->point);
        add_styled_cell(&table, (table_cell){.text = row->reason, .link = mentioned_log(row)});
    }
    tally_set_clear(&tallies);
    return table;
}

text_table clock_table(const clock_check_list *checks)
{
    text_table table = table_with_heading("trial", "internal clock", "hyperfine", "ratio", NULL);
    for (size_t i = 0; i < checks->count; i++) {
        const clock_check *check = &checks->items[i];
        const double outside = check->whole_s - check->setup_s;
        add_cell(&table, check->trial);
        add_cell(&table, duration_text(check->internal_s));
        add_cell(&table, duration_text(outside));
        add_cell(&table, intern_format("%.3f", outside / check->internal_s));
    }
    return table;
}

const char *status_summary(const result_row *rows, size_t count)
{
    size_t statuses[STATUS_COUNT] = {0};
    for (size_t i = 0; i < count; i++)
        statuses[rows[i].status]++;
    const char *text = intern_format("%zu trial%s", count, plural(count)), *separator = ":";
    for (trial_status status = 0; status < STATUS_COUNT; status++) {
        if (statuses[status] == 0)
            continue;
        text = intern_format("%s%s %zu %s", text, separator, statuses[status], status_name(status));
        separator = ",";
    }
    return text;
}
