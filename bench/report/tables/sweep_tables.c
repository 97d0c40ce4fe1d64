/* The variants of a sweep against each other. */
#include "report/tables/tables.h"
#include "support/numbers.h"

enum {
    MOST_COLUMNS = 16,
    MOST_CROSSOVERS = 40,
    MAP_COLOURS = 8
};

/* A long sweep shows every few points, and always the last. */
static bool is_shown(const sweep *line, size_t point)
{
    return (line->point_count - 1 - point) %
               ((line->point_count + MOST_COLUMNS - 1) / MOST_COLUMNS) ==
           0;
}

static text_table table_of_points(const sweep *line, const char *corner)
{
    text_table table = table_with_heading(corner, NULL);
    for (size_t point = 0; point < line->point_count; point++)
        if (is_shown(line, point))
            add_cell(&table, line->axis == NULL
                                 ? line->labels[point]
                                 : intern_format("%s=%s", line->axis, line->labels[point]));
    table.width = table.count;
    return table;
}

static table_cell failure_cell(const benchmark *cell)
{
    if (cell == NULL)
        return (table_cell){.text = "not run", .style = "quiet"};
    const trial_status status = failure_of(cell);
    return (table_cell){.text = status_name(status),
                        .style = status >= STATUS_SKIPPED ? "quiet" : "bad"};
}

static double mean_seconds(const benchmark *cell)
{
    return summarise(cell, column_named("total_s")).value;
}

/* The mean time of a right answer and, if there were misses, the expected time to one. */
static const char *time_text(const benchmark *cell)
{
    if (isnan(mean_seconds(cell)))
        return "no time";
    const miss_count count = count_misses(cell);
    if (count.misses == 0)
        return duration_text(mean_seconds(cell));
    return intern_format("%s; %s with %zu of %zu missed", duration_text(mean_seconds(cell)),
                         duration_text(expected_seconds(cell)), count.misses, count.tries);
}

text_table time_table(const sweep *line)
{
    text_table table = table_of_points(line, "mean total_s");
    for (size_t variant = 0; variant < line->variant_count; variant++) {
        add_cell(&table,
                 intern_format("%s%s", sweep_variant(line, variant),
                               line->variants[variant]->has_no_work ? " (nothing to expand)" : ""));
        for (size_t point = 0; point < line->point_count; point++) {
            const benchmark *cell = sweep_cell(line, variant, point);
            if (!is_shown(line, point))
                continue;
            const bool best =
                contenders_in(line) > 1 && fastest_variant(line, point, SIZE_MAX) == variant;
            add_styled_cell(
                &table, !is_measured(cell)
                            ? failure_cell(cell)
                            : (table_cell){.text = time_text(cell), .style = best ? "good" : NULL});
        }
    }
    return table;
}

const char *ratio_text(interval ratio)
{
    return interval_text(ratio, (int)fmax(0, fmin(6, 2 - floor(log10(ratio.value)))));
}

text_table ratio_table(const sweep *line, size_t reference)
{
    text_table table =
        table_of_points(line, intern_format("time ÷ %s [95%%]", sweep_variant(line, reference)));
    for (size_t variant = 0; variant < line->variant_count; variant++) {
        if (variant != reference)
            add_cell(&table, sweep_variant(line, variant));
        for (size_t point = 0; variant != reference && point < line->point_count; point++) {
            const benchmark *cell = sweep_cell(line, variant, point),
                            *base = sweep_cell(line, reference, point);
            if (!is_shown(line, point))
                continue;
            if (!is_measured(cell) || !is_measured(base)) {
                add_styled_cell(&table, is_measured(cell)
                                            ? (table_cell){.text = "no baseline", .style = "quiet"}
                                            : failure_cell(cell));
                continue;
            }
            add_cell(&table, ratio_text(paired_ratio(cell, base)));
        }
    }
    return table;
}

/* log(a's time / b's) if one is clearly faster, infinite if the other timed out, else 0. */
static double clear_lead(const benchmark *a, const benchmark *b)
{
    if (is_measured(a) && is_measured(b)) {
        const interval ratio = paired_ratio(a, b);
        return ratio.low > 1 || ratio.high < 1 ? log(ratio.value) : 0;
    }
    if (a == NULL || b == NULL || is_measured(a) == is_measured(b))
        return 0;
    return failure_of(a) == STATUS_TIMEOUT   ? HUGE_VAL
           : failure_of(b) == STATUS_TIMEOUT ? -HUGE_VAL
                                             : 0;
}

static void add_crossovers(text_table *table, const sweep *line, size_t a, size_t b)
{
    double earlier = 0;
    for (size_t point = 0, last = 0; point < line->point_count; point++) {
        const double lead = clear_lead(sweep_cell(line, a, point), sweep_cell(line, b, point));
        if (lead * earlier < 0 && table->count <= MOST_CROSSOVERS * table->width) {
            const double from = line->x[last], to = line->x[point];
            const double x = from * pow(to / from, earlier / (earlier - lead));
            add_cell(table, sweep_variant(line, lead < 0 ? a : b));
            add_cell(table, sweep_variant(line, lead < 0 ? b : a));
            add_cell(table, intern_format("%g and %g", from, to));
            add_cell(table, isfinite(lead) && isfinite(earlier) && isfinite(x)
                                ? intern_format("%.3g", x)
                                : "one timed out");
        }
        earlier = lead == 0 ? earlier : lead;
        last = lead == 0 ? last : point;
    }
}

text_table crossover_table(const sweep *line)
{
    text_table table = table_with_heading(
        "this", "overtakes", intern_format("%s between", sweep_axis_name(line)), "at about", NULL);
    for (size_t a = 0; line->axis != NULL && a < line->variant_count; a++)
        for (size_t b = a + 1;
             b < line->variant_count && table.count <= MOST_CROSSOVERS * table.width; b++)
            add_crossovers(&table, line, a, b);
    return table;
}

text_table share_table(const sweep *line)
{
    text_table table = table_with_heading("variant", "at", NULL);
    for (slpi_phase phase = 0; phase < TIMED_PHASES; phase++)
        add_cell(&table, slpi_phase_name(phase));
    add_cell(&table, "peak memory");
    table.width = table.count;
    for (size_t variant = 0; variant < line->variant_count; variant++) {
        size_t end = line->point_count;
        while (end > 0 && !is_measured(sweep_cell(line, variant, end - 1)))
            end--;
        if (end == 0)
            continue;
        const benchmark *cell = sweep_cell(line, variant, end - 1);
        add_cell(&table,
                 intern_format("%s%s", sweep_variant(line, variant),
                               reports_itself(line, variant, NULL) ? " (self-reported)" : ""));
        add_cell(&table, line->labels[end - 1]);
        for (size_t phase = 0; phase < TIMED_PHASES; phase++) {
            const double share = summarise(cell, phase_column(phase)).value / mean_seconds(cell);
            add_cell(&table, share > 0 ? intern_format("%.1f%%", 100 * share) : "");
        }
        const double memory = summarise(cell, column_named("peak_rss_kb")).value / 1024;
        add_cell(&table, isnan(memory) ? "" : intern_format("%.1f MB", memory));
    }
    return table;
}

/* What a sweep in T holds fixed, without D; or NULL for any other sweep. */
static const char *fixed_without_degree(const sweep *line, const char **degree)
{
    const char *start =
        line->axis != NULL && strcmp(line->axis, "T") == 0 ? strstr(line->fixed, "D=") : NULL;
    if (start == NULL)
        return NULL;
    const size_t length = strcspn(start, " ");
    *degree = intern_format("%.*s", (int)length, start);
    return intern_format("%s %.*s%s", line->experiment, (int)(start - line->fixed), line->fixed,
                         start + length);
}

static table_cell winner_cell(const sweep *line, double x, name_list *winners)
{
    size_t point = 0;
    while (point < line->point_count && line->x[point] != x)
        point++;
    const size_t best =
        point < line->point_count ? fastest_variant(line, point, SIZE_MAX) : SIZE_MAX;
    if (best == SIZE_MAX)
        return (table_cell){.text = point < line->point_count ? "no winner" : "not run",
                            .style = "quiet"};
    const char *name = sweep_variant(line, best), *margin = "alone";
    const size_t second = fastest_variant(line, point, best);
    if (second != SIZE_MAX) {
        const interval ratio =
            paired_ratio(sweep_cell(line, second, point), sweep_cell(line, best, point));
        margin = intern_format("×%g%s", strtod(intern_format("%.2g", ratio.value), NULL),
                               ratio.low > 1 ? "" : "?");
    }
    return (table_cell){.text = intern_format("%s %s", name, margin),
                        .style = intern_format("w%zu", name_list_add(winners, name) % MAP_COLOURS)};
}

text_table winner_map(const sweep_set *sweeps, size_t first)
{
    const sweep *head = &sweeps->items[first];
    const char *degree = NULL, *shared = fixed_without_degree(head, &degree);
    text_table table = table_of_points(head, "fastest, and its lead (? if unproven)");
    for (size_t i = 0; shared != NULL && i < first; i++)
        shared = fixed_without_degree(&sweeps->items[i], &degree) == shared ? NULL : shared;
    name_list winners = {0};
    for (size_t i = first; shared != NULL && contenders_in(head) > 1 && i < sweeps->count; i++) {
        if (fixed_without_degree(&sweeps->items[i], &degree) != shared)
            continue;
        add_cell(&table, degree);
        for (size_t point = 0; point < head->point_count; point++)
            if (is_shown(head, point))
                add_styled_cell(&table, winner_cell(&sweeps->items[i], head->x[point], &winners));
    }
    if (table.count <= 2 * table.width)
        table.count = table.width;
    name_list_clear(&winners);
    return table;
}
