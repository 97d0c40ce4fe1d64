/* The paper's Tables 1 and 2, as measured. */
#include "report/tables/tables.h"

static const struct {
    const char *axis, *heading, *latex;
} axes[] = {
    {"T", "T", "T"}, {"n", "n", "n"}, {"D", "log D", "\\log D"}, {"log2_q", "log q", "\\log q"}};

/* Table 1 has no log q. */
static size_t axis_count(int number)
{
    return COUNT_OF(axes) - (number == 1);
}

static const benchmark *benchmark_of(const exponent_fit *fit)
{
    return fit->line->variants[fit->variant];
}

/* Table 1 is over any ring, so it leaves out the algorithms that need a field. Where format version
 * 1 has no probe_cost, the moduli stand in for it. */
static bool belongs(const exponent_fit *fit, int number, const slpi_algorithm *algorithm)
{
    const result_row *row = benchmark_of(fit)->rows[0];
    const bool has_cost = row->paper_length != NO_COUNT;
    if (fit->metric != column_named(has_cost ? "probe_cost" : "probe_modulus_sum") ||
        strcmp(fit->line->family, "random") != 0)
        return false;
    if (number == 2)
        return strncmp(row->ring, "GF", 2) == 0;
    return algorithm == NULL || (algorithm->rings & SLPI_RING_INTEGERS) != 0;
}

/* A settled fit before one that is not, and then the one that goes furthest, whatever it says. */
static bool is_better(const exponent_fit *a, const exponent_fit *b)
{
    if (b == NULL || a->is_settled != b->is_settled)
        return b == NULL || a->is_settled;
    return a->to != b->to ? a->to > b->to : a->from < b->from;
}

static table_cell measured_cell(const exponent_fit *fit)
{
    if (fit == NULL)
        return (table_cell){.text = "–", .style = "quiet"};
    const char *bound =
        isnan(fit->claimed) ? "" : intern_format(" (%.2f)", round(100 * fit->claimed) / 100 + 0.0);
    const double exponent = fit->exponent.value - fit->program_exponent;
    return verdict_cell(fit, intern_format("%.2f%s%s", round(100 * exponent) / 100 + 0.0,
                                           fit->verdict == CLAIM_TOO_SHORT ? "?" : "", bound));
}

static void add_variant(text_table *table, int number, const fit_set *fits, const char *variant,
                        const slpi_algorithm *algorithm, size_t rank)
{
    const char *cost = algorithm == NULL ? NULL
                       : number == 1     ? algorithm->ring_cost
                                         : algorithm->field_cost;
    add_cell(table, variant);
    add_styled_cell(table, (table_cell){.text = cost == NULL ? "" : cost_text(cost),
                                        .latex = cost,
                                        .style = "formula"});
    for (size_t i = 0; i < axis_count(number); i++) {
        const exponent_fit *best = NULL;
        FOR_EACH (const exponent_fit, fit, fits->items, fits->count)
            if (sweep_variant(fit->line, fit->variant) == variant &&
                benchmark_of(fit)->rank == rank && strcmp(fit->line->axis, axes[i].axis) == 0 &&
                belongs(fit, number, algorithm) && is_better(fit, best))
                best = fit;
        add_styled_cell(table, measured_cell(best));
    }
}

text_table paper_table(int number, const fit_set *fits, const slpi_registry *registry)
{
    text_table table = table_with_heading("variant", "cost in its paper", NULL);
    for (size_t i = 0; i < axis_count(number); i++)
        add_styled_cell(&table, (table_cell){.text = axes[i].heading, .latex = axes[i].latex});
    table.width = table.count;
    /* The last rank is that of algorithms that this build does not have. */
    for (size_t rank = 0; rank <= slpi_registry_count(registry); rank++) {
        name_list variants = {0};
        FOR_EACH (const exponent_fit, fit, fits->items, fits->count)
            if (benchmark_of(fit)->rank == rank &&
                belongs(fit, number, slpi_registry_at(registry, rank)) &&
                strcmp(fit->line->axis, "log2_inv_mu") != 0)
                name_list_add(&variants, sweep_variant(fit->line, fit->variant));
        for (size_t i = 0; i < variants.count; i++)
            add_variant(&table, number, fits, variants.names[i], slpi_registry_at(registry, rank),
                        rank);
        name_list_clear(&variants);
    }
    return table;
}

const char *paper_table_caption(int number)
{
    return intern_format(
        "Fitted exponents of the probes' cost, without its factor L, on random polynomials over "
        "%s. "
        "In brackets is the slope of the algorithm's bound, logarithms included, over the same "
        "range. A question mark means that the range was too short to tell.%s",
        number == 1 ? "any ring" : "a finite field",
        number == 1 ? ""
                    : " The cost is in field operations; in bits it has a further factor log q.");
}
