/* Fitted exponents: fits.csv and their tables. */
#include "report/tables/tables.h"

table_cell verdict_cell(const exponent_fit *fit, const char *text)
{
    static const char *const styles[] = {"quiet", "quiet", NULL, "good", "good", "bad"};
    return (table_cell){.text = text, .style = styles[fit->verdict]};
}

static const char *number_text(double value)
{
    return isnan(value) ? "" : intern_format("%.4g", value);
}

static bool is_main_metric(const exponent_fit *fit)
{
    return fit->verdict != CLAIM_NONE ? fit->metric != column_named("probe_modulus_sum")
                                      : fit->metric == column_named("total_s");
}

static const char *bound_text(const exponent_fit *fit)
{
    if (isnan(fit->claimed))
        return "";
    if (fabs(fit->program_exponent) < 0.005)
        return intern_format("%.2f", fit->claimed);
    return intern_format("%.2f + %.2f for L", fit->claimed, fit->program_exponent);
}

static const char *verdict_text(const exponent_fit *fit)
{
    const char *name = claim_verdict_name(fit->verdict);
    return fit->note[0] == '\0' ? name : intern_format("%s: %s", name, fit->note);
}

static table_cell theorem_cell(const exponent_fit *fit)
{
    if (fit->against_theorem == THEOREM_NONE)
        return (table_cell){.text = number_text(fit->theorem), .style = "quiet"};
    return (table_cell){
        .text = intern_format("%g: %s", fit->theorem, theorem_verdict_name(fit->against_theorem)),
        .style = fit->against_theorem == THEOREM_ABOVE ? "bad" : NULL};
}

static void add_measurement(text_table *table, const exponent_fit *fit)
{
    add_cell(table, intern_format("%.4g to %.4g", fit->from, fit->to));
    add_cell(table, interval_text(fit->exponent, 2));
    add_cell(table, bound_text(fit));
    add_styled_cell(table, verdict_cell(fit, verdict_text(fit)));
    add_styled_cell(table, theorem_cell(fit));
}

text_table exponent_table(const fit_set *fits, const sweep *line)
{
    text_table table = table_with_heading("variant", "metric", "range", "exponent [95%]", "bound's",
                                          "verdict", "theorem's", "bound's largest term",
                                          "local slopes, up to each size", NULL);
    FOR_EACH (const exponent_fit, fit, fits->items, fits->count) {
        if (fit->line != line || !is_main_metric(fit))
            continue;
        add_cell(&table, sweep_variant(fit->line, fit->variant));
        add_cell(&table, fit->metric->name);
        add_measurement(&table, fit);
        add_cell(&table, isnan(fit->share)
                             ? ""
                             : intern_format("%s (%.0f%%)", fit->term, 100 * fit->share));
        add_cell(&table, fit->local_slopes);
    }
    return table;
}

text_table exponent_summary(const fit_set *fits)
{
    text_table table =
        table_with_heading("experiment", "axis", "variant", "metric", "range", "exponent [95%]",
                           "bound's", "verdict", "theorem's", NULL);
    FOR_EACH (const exponent_fit, fit, fits->items, fits->count) {
        if (!fit->line->featured ||
            (fit->metric != column_named("probe_cost") && fit->metric != column_named("recover_s")))
            continue;
        add_cell(&table, fit->line->experiment);
        add_cell(&table, sweep_axis_name(fit->line));
        add_cell(&table, sweep_variant(fit->line, fit->variant));
        add_cell(&table, fit->metric->name);
        add_measurement(&table, fit);
    }
    return table;
}

static void write_interval(FILE *stream, interval estimate)
{
    const double numbers[] = {estimate.value, estimate.low, estimate.high};
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        fprintf(stream, isnan(numbers[i]) ? "," : ",%.4f", numbers[i]);
}

static void write_next_text(FILE *stream, const char *text)
{
    fputc(',', stream);
    csv_write_text(stream, text);
}

void write_fits(FILE *stream, const fit_set *fits)
{
    fputs("experiment,variant,metric,axis,exponent,low,high,claimed,verdict,program_exponent,"
          "allowance,points,from,to,fixed,excess,excess_low,excess_high,ratio,term,share,"
          "local_slopes,note,theorem,against_theorem\n",
          stream);
    FOR_EACH (const exponent_fit, fit, fits->items, fits->count) {
        csv_write_text(stream, fit->line->experiment);
        write_next_text(stream, sweep_variant(fit->line, fit->variant));
        fprintf(stream, ",%s,%s", fit->metric->name, sweep_axis_name(fit->line));
        write_interval(stream, fit->exponent);
        fprintf(stream, ",%s", number_text(round(1e4 * fit->claimed) / 1e4 + 0.0));
        write_next_text(stream, claim_verdict_name(fit->verdict));
        fprintf(stream, ",%.4f,%.4f,%zu,%.9g,%.9g", fit->program_exponent, fit->allowance,
                fit->points, fit->from, fit->to);
        write_next_text(stream, fit->line->fixed);
        write_interval(stream, fit->excess);
        fprintf(stream, ",%s", number_text(fit->ratio));
        write_next_text(stream, fit->term);
        fprintf(stream, ",%s", number_text(fit->share));
        write_next_text(stream, fit->local_slopes);
        write_next_text(stream, fit->note);
        fprintf(stream, ",%s", number_text(fit->theorem));
        write_next_text(stream, theorem_verdict_name(fit->against_theorem));
        fputc('\n', stream);
    }
}
