/* Table 3: which algorithms are ahead of Huang and Gao's, along which axis, and from what size. */
#include "report/tables/tables.h"

/* Between runs, mean times move by less than this. Counts need no margin. */
#define CLEAR_LEAD 1.2

static const result_row *row_of(const sweep *line, size_t variant)
{
    return line->variants[variant]->rows[0];
}

static slpi_origin origin_of(const sweep *line, size_t variant, const slpi_registry *registry)
{
    const slpi_algorithm *algorithm =
        slpi_registry_find(registry, row_of(line, variant)->algorithm);
    return algorithm == NULL ? SLPI_ORIGIN_OTHER : (slpi_origin)algorithm->origin;
}

static bool has_newer_rival(const sweep *line, const slpi_registry *registry)
{
    for (size_t variant = 0; variant < line->variant_count; variant++)
        if (origin_of(line, variant, registry) == SLPI_ORIGIN_NEWER_RIVAL)
            return true;
    return false;
}

typedef struct {
    const sweep *line;
    size_t variant;
    bool is_deterministic; /* then so are those that it is held against */
    const slpi_registry *registry;
} rival;

static bool is_opponent(const rival *who, size_t variant)
{
    return origin_of(who->line, variant, who->registry) == SLPI_ORIGIN_HUANG_GAO &&
           (!who->is_deterministic ||
            row_kind(row_of(who->line, variant), who->registry) == SLPI_DETERMINISTIC);
}

/* Misses are charged for. Infinity stands for a run that could not finish, and NAN for none. */
static double cost_of(const benchmark *cell, const column *metric)
{
    if (cell == NULL)
        return NAN;
    if (!is_measured(cell))
        return HUGE_VAL;
    return summarise(cell, metric).value * expected_seconds(cell) /
           summarise(cell, column_named("total_s")).value;
}

/* The best opponent's cost over its own. NAN if neither has one, if an opponent that might be the
 * best was disturbed, or if only a limit on time stopped the other side, which says nothing of this
 * metric. */
static double lead_at(const rival *who, size_t point, const column *metric)
{
    double best = NAN;
    for (size_t variant = 0; variant < who->line->variant_count; variant++) {
        const benchmark *other = sweep_cell(who->line, variant, point);
        if (is_opponent(who, variant) && is_untimed(other))
            return NAN;
        if (is_opponent(who, variant))
            best = fmin(best, cost_of(other, metric));
    }
    const benchmark *cell = sweep_cell(who->line, who->variant, point);
    const double own = cost_of(cell, metric);
    const bool is_beyond_it = cell != NULL && failure_of(cell) == STATUS_UNSUPPORTED;
    if (metric != column_named("total_s") && !is_beyond_it && (isinf(best) || isinf(own)))
        return NAN;
    return best / own;
}

static table_cell standing_cell(const rival *who, const column *metric)
{
    const sweep *line = who->line;
    const double margin = column_is_time(metric) ? CLEAR_LEAD : 1;
    size_t streak = SIZE_MAX, last_ahead = SIZE_MAX, first = SIZE_MAX;
    double lead = NAN;
    for (size_t point = 0; point < line->point_count; point++) {
        const double here = lead_at(who, point, metric);
        if (isnan(here))
            continue;
        first = FLINT_MIN(first, point);
        lead = isfinite(here) && here > 0 ? here : lead;
        streak = here > margin ? FLINT_MIN(streak, point) : SIZE_MAX;
        last_ahead = here > margin ? point : last_ahead;
    }
    if (first == SIZE_MAX)
        return (table_cell){.text = "–", .style = "quiet"};
    const char *last =
        isnan(lead) ? "" : intern_format(" (%g)", strtod(intern_format("%.2g", lead), NULL));
    if (streak == first)
        return (table_cell){.text = intern_format("always%s", last), .style = "good"};
    if (streak != SIZE_MAX)
        return (table_cell){.text = intern_format("from %g%s", line->x[streak], last),
                            .style = "good"};
    if (last_ahead != SIZE_MAX)
        return (table_cell){.text = intern_format("not past %g%s", line->x[last_ahead], last)};
    return (table_cell){.text = intern_format("never%s", last), .style = "quiet"};
}

static void add_rival(text_table *table, const rival *who)
{
    static const char *const metrics[] = {"probe_cost", "recover_s", "total_s"};
    const sweep *line = who->line;
    bool has_opponent = false;
    for (size_t variant = 0; variant < line->variant_count; variant++)
        has_opponent |= is_opponent(who, variant);
    if (!has_opponent)
        return;
    const bool is_random = strcmp(line->family, "random") == 0;
    add_cell(table, intern_format("%s from %g to %g%s%s", sweep_axis_name(line), line->x[0],
                                  line->x[line->point_count - 1], is_random ? "" : ", ",
                                  is_random ? "" : line->family));
    add_cell(table, sweep_variant(line, who->variant));
    add_cell(table, who->is_deterministic ? "deterministic" : "all");
    for (size_t i = 0; i < COUNT_OF(metrics); i++)
        add_styled_cell(table, standing_cell(who, column_named(metrics[i])));
}

text_table overtaking_table(const sweep_set *sweeps, const slpi_registry *registry)
{
    text_table table = table_with_heading("axis", "variant", "against", "probes' cost",
                                          "time without probes", "whole time", NULL);
    FOR_EACH (const sweep, line, sweeps->items, sweeps->count) {
        if (!line->featured || !sweep_is_along_a_size(line) || !has_newer_rival(line, registry))
            continue;
        for (size_t variant = 0; variant < line->variant_count; variant++) {
            const bool is_deterministic =
                row_kind(row_of(line, variant), registry) == SLPI_DETERMINISTIC;
            if (origin_of(line, variant, registry) != SLPI_ORIGIN_HUANG_GAO)
                add_rival(&table, &(rival){line, variant, is_deterministic, registry});
        }
    }
    return table;
}

const char *overtaking_caption(void)
{
    return "Where each variant is ahead of the best variant of Huang and Gao's algorithms in its "
           "sweep; a deterministic one is held against their deterministic ones. In brackets is "
           "their cost over its own, at the largest size that both finished. A time must be ahead "
           "by a factor of 1.2.";
}
