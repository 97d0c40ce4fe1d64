/* The tables that `reproduce` ends with. */
#include "report/tables/side_by_side.h"

#include "analysis/fit.h"
#include "report/markup.h"
#include "support/index_map.h"
#include "support/numbers.h"

static bool has_time(const result_row *row)
{
    return !isnan(row->total_s) && !row_is_disturbed(row);
}

/* Each variant's total over the trials that have a time on both sides. */
static text_table time_totals(const result_table *stored, const result_table *again)
{
    index_map trials = {0}, variants = {0};
    for (size_t i = 0; i < again->count; i++)
        index_map_add(&trials, trial_key(&again->rows[i]), i);
    struct total {
        const result_row *row;
        double before, after;
    } *totals = NULL;
    size_t capacity = 0;
    FOR_EACH (const result_row, row, stored->rows, stored->count) {
        const size_t other = index_map_find(&trials, trial_key(row)), known = variants.count;
        if (other == NO_INDEX || !has_time(row) || !has_time(&again->rows[other]))
            continue;
        const size_t place = index_map_add(&variants, variant_key(row), known);
        totals = reserve(totals, &capacity, known + 1, sizeof *totals);
        if (place == known)
            totals[place] = (struct total){row, 0, 0};
        totals[place].before += row->total_s;
        totals[place].after += again->rows[other].total_s;
    }
    text_table table =
        table_with_heading("experiment", "variant", "stored time", "new time", "new/stored", NULL);
    FOR_EACH (const struct total, sum, totals, variants.count) {
        add_cell(&table, sum->row->experiment);
        add_cell(&table, sum->row->variant);
        add_cell(&table, duration_text(sum->before));
        add_cell(&table, duration_text(sum->after));
        add_cell(&table, intern_format("%.2f", sum->after / sum->before));
    }
    free(totals);
    index_map_clear(&trials);
    index_map_clear(&variants);
    return table;
}

static uint64_t fit_key(const exponent_fit *fit)
{
    const char *const parts[] = {fit->line->experiment, fit->line->axis, fit->line->fixed,
                                 sweep_variant(fit->line, fit->variant), fit->metric->name};
    return slpi_hash_bytes(0, parts, sizeof parts);
}

static const char *fit_text(const exponent_fit *fit)
{
    if (fit->verdict == CLAIM_NONE)
        return interval_text(fit->exponent, 2);
    return intern_format("%s %s", interval_text(fit->exponent, 2),
                         claim_verdict_name(fit->verdict));
}

static text_table time_exponents(const fit_set *stored, const fit_set *again)
{
    index_map places = {0};
    for (size_t i = 0; i < again->count; i++)
        index_map_add(&places, fit_key(&again->items[i]), i);
    text_table table = table_with_heading("experiment", "axis", "variant",
                                          "stored exponent of recover_s", "new exponent", NULL);
    FOR_EACH (const exponent_fit, fit, stored->items, stored->count) {
        const size_t other = index_map_find(&places, fit_key(fit));
        if (other == NO_INDEX || !fit->line->featured || fit->metric != column_named("recover_s"))
            continue;
        add_cell(&table, fit->line->experiment);
        add_cell(&table, sweep_axis_name(fit->line));
        add_cell(&table, sweep_variant(fit->line, fit->variant));
        add_cell(&table, fit_text(fit));
        add_cell(&table, fit_text(&again->items[other]));
    }
    index_map_clear(&places);
    return table;
}

void write_side_by_side(FILE *stream, const result_table *stored, const result_table *again,
                        const slpi_registry *registry)
{
    analysis before, after;
    analyse(&before, stored, registry);
    analyse(&after, again, registry);
    print_table(stream, time_totals(stored, again));
    print_table(stream, time_exponents(&before.fits, &after.fits));
    analysis_clear(&before);
    analysis_clear(&after);
}
