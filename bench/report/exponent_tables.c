/* Fitted exponents: fits.csv, their tables, and the paper's two tables. */
#include "report/tables.h"
#include "support/files.h"

static table_cell verdict_cell(const exponent_fit *fit, const char *text)
{
    static const char *const styles[] = {"quiet", "quiet", NULL, "good", "good", "bad"};
    return (table_cell){.text = text, .style = styles[fit->verdict]};
}

static const char *number_text(double value)
{
    return isnan(value) ? "" : intern_format("%.4g", value);
}

static bool is_main_metric(const column *metric)
{
    return metric == column_named("total_s") || metric == column_named("recover_s") ||
           metric == column_named("probe_modulus_sum");
}

static void add_fit(text_table *table, const exponent_fit *fit, bool with_sweep)
{
    if (with_sweep) {
        add_cell(table, fit->line->experiment);
        add_cell(table, sweep_axis_name(fit->line));
    }
    add_cell(table, sweep_variant(fit->line, fit->variant));
    if (!with_sweep)
        add_cell(table, fit->metric->name);
    add_cell(table, interval_text(fit->exponent, 2));
    const bool scaled = !isnan(fit->claimed) && fit->program_exponent >= 0.005;
    add_cell(table, scaled ? intern_format("%g, + %.2f for L", fit->claimed, fit->program_exponent)
                           : number_text(fit->claimed));
    if (!with_sweep)
        add_cell(table, isnan(fit->claimed) ? "" : intern_format("+ %.2f", fit->allowance));
    add_cell(table, intern_format("%g to %g", fit->from, fit->to));
    add_styled_cell(table, verdict_cell(fit, claim_verdict_name(fit->verdict)));
}

text_table exponent_table(const fit_set *fits, const sweep *line, bool all_metrics)
{
    text_table table = table_with_heading("variant", "metric", "exponent [95%]", "claimed",
                                          "logarithms", "range", "verdict", NULL);
    FOR_EACH (const exponent_fit, fit, fits->items, fits->count)
        if (fit->line == line && (all_metrics || is_main_metric(fit->metric)))
            add_fit(&table, fit, false);
    return table;
}

text_table exponent_summary(const fit_set *fits, const column *metric)
{
    text_table table = table_with_heading("experiment", "axis", "variant", metric->name, "claimed",
                                          "range", "verdict", NULL);
    FOR_EACH (const exponent_fit, fit, fits->items, fits->count)
        if (fit->line->featured && fit->metric == metric)
            add_fit(&table, fit, true);
    return table;
}

bool write_fits(const fit_set *fits, const char *path, slpi_error *error)
{
    output_file file;
    if (!output_open(&file, path, error))
        return false;
    fputs("experiment,variant,metric,axis,exponent,low,high,claimed,verdict,program_exponent,"
          "allowance,points,"
          "from,to,fixed\n",
          file.stream);
    FOR_EACH (const exponent_fit, fit, fits->items, fits->count) {
        csv_write_text(file.stream, fit->line->experiment);
        fputc(',', file.stream);
        csv_write_text(file.stream, sweep_variant(fit->line, fit->variant));
        fprintf(file.stream, ",%s,%s", fit->metric->name, sweep_axis_name(fit->line));
        const double numbers[] = {fit->exponent.value, fit->exponent.low, fit->exponent.high};
        for (size_t i = 0; i < COUNT_OF(numbers); i++)
            fprintf(file.stream, isnan(numbers[i]) ? "," : ",%.4f", numbers[i]);
        fprintf(file.stream, ",%s,", number_text(fit->claimed));
        csv_write_text(file.stream, claim_verdict_name(fit->verdict));
        fprintf(file.stream, ",%.4f,%.4f,%zu,%.9g,%.9g,", fit->program_exponent, fit->allowance,
                fit->points, fit->from, fit->to);
        csv_write_text(file.stream, fit->line->fixed);
        fputc('\n', file.stream);
    }
    return output_close(&file, error);
}

/* The fit for an algorithm at its defaults, on random instances, from the sweep that it shares with
 * the most rivals, and of those the one that it got furthest in. */
static const exponent_fit *best_fit(const fit_set *fits, size_t rank, const char *axis,
                                    const column *metric, bool field)
{
    const exponent_fit *best = NULL;
    FOR_EACH (const exponent_fit, fit, fits->items, fits->count) {
        const benchmark *group = fit->line->variants[fit->variant];
        if (group->rank != rank || fit->metric != metric || strcmp(fit->line->axis, axis) != 0 ||
            strcmp(fit->line->family, "random") != 0 || group->rows[0]->options[0] != '\0' ||
            (strncmp(group->rows[0]->ring, "GF", 2) == 0) != field)
            continue;
        if (best == NULL || fit->line->variant_count > best->line->variant_count ||
            (fit->line->variant_count == best->line->variant_count &&
             fit->to / fit->from > best->to / best->from))
            best = fit;
    }
    return best;
}

static table_cell measured_cell(const exponent_fit *fit, bool with_claim)
{
    if (fit == NULL)
        return (table_cell){.text = "not measured", .style = "quiet"};
    const char *claim =
        with_claim && !isnan(fit->claimed) ? intern_format(" (%g)", fit->claimed) : "";
    return verdict_cell(fit, intern_format("%.2f%s%s", fit->exponent.value,
                                           fit->verdict == CLAIM_TOO_SHORT ? "?" : "", claim));
}

text_table paper_table(int number, const fit_set *fits, const slpi_registry *registry)
{
    static const char *const axes[] = {"T", "n", "D"};
    const column *const metrics[] = {column_named("probe_modulus_sum"), column_named("total_s")};
    text_table table =
        table_with_heading("algorithm", "type", "claimed cost", "model: T", "model: n",
                           "model: log D", "time: T", "time: n", "time: log D", NULL);
    for (size_t rank = 0; rank < slpi_registry_count(registry); rank++) {
        const slpi_algorithm *algorithm = slpi_registry_at(registry, rank);
        const char *cost = number == 1 ? algorithm->ring_cost : algorithm->field_cost;
        const exponent_fit *found[6];
        bool any = false;
        for (size_t i = 0; i < COUNT_OF(found); i++)
            any |=
                (found[i] = best_fit(fits, rank, axes[i % 3], metrics[i / 3], number == 2)) != NULL;
        if (cost == NULL || !any)
            continue;
        add_cell(&table, algorithm->name);
        add_cell(&table, slpi_kind_name(algorithm->kind));
        add_styled_cell(&table,
                        (table_cell){.text = cost_text(cost), .latex = cost, .style = "formula"});
        for (size_t i = 0; i < COUNT_OF(found); i++)
            add_styled_cell(&table, measured_cell(found[i], i < 3));
    }
    return table;
}

const char *paper_table_caption(int number)
{
    return intern_format(
        "Table %d, as measured: fitted exponents on random polynomials %s. The model is the sum of "
        "the probes' moduli, which times L is the paper's cost; the claimed exponent follows in "
        "brackets. Time includes probes, which stay sparse here, and a program whose length grows "
        "with n and T. A question mark means that the range was too short to tell.",
        number, number == 1 ? "over a ring other than a finite field" : "over a finite field");
}
