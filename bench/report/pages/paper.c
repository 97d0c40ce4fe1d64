/* Putting the evidence on the paper into words. */
#include "report/pages/paper.h"

#include "analysis/theorems.h"
#include "support/files.h"

enum {
    THEOREM_COLUMNS = 4,
    LEMMA_COLUMNS = 6
};

/* A time's exponent that is this far under the bound's is worth a remark. */
#define CLEARLY_LOWER 0.5

static const char *axis_words(const char *axis)
{
    return strcmp(axis, "log2_D") == 0        ? "log D"
           : strcmp(axis, "log2_inv_mu") == 0 ? "log(1/μ)"
                                              : axis;
}

static const char *joined(const char *list, const char *separator, const char *item)
{
    return list[0] == '\0' ? item : intern_format("%s%s%s", list, separator, item);
}

static const char *with_clause(const char *text, const char *clause, const char *axes)
{
    return axes[0] == '\0' ? text : intern_format("%s; %s along %s", text, clause, axes);
}

/* A formula may then break only after a sign of punctuation, or at a plus. */
static const char *unbroken(const char *text)
{
    const char *result = "";
    for (const char *space; (space = strchr(text, ' ')) != NULL; text = space + 1)
        result = intern_format("%s%.*s%s", result, (int)(space - text), text,
                               strchr(",:+", space[-1]) != NULL ? " " : "\u00A0");
    return intern_format("%s%s", result, text);
}

/* Returns whether there is any evidence. */
static bool add_theorem(text_table *table, const theorem *claim, const fit_set *fits)
{
    const char *exponents = "", *untested = "", *unreached = "", *contradicted = "", *remarks = "";
    for (const char *const *axis = claim->axes; *axis != NULL; axis++) {
        const axis_evidence found = evidence_along(claim, *axis, fits);
        const exponent_fit *shown = found.is_contradicted ? found.above : found.steepest;
        const char *words = axis_words(*axis);
        if (shown == NULL)
            untested = joined(untested, ", ", words);
        else
            exponents =
                joined(exponents, ", ",
                       intern_format("%s %.2f (%g)", words, bare_exponent(shown), shown->theorem));
        if (found.is_contradicted)
            contradicted = joined(contradicted, ", ", words);
        else if (shown != NULL && !found.is_reached)
            unreached = joined(unreached, ", ", words);
        if (found.above != NULL && !found.is_contradicted)
            remarks = intern_format("%s; but our %s is above it along %s, with %.2f", remarks,
                                    sweep_variant(found.above->line, found.above->variant), words,
                                    bare_exponent(found.above));
    }
    table_cell verdict = {.text = "Not tested by this run", .style = "quiet"};
    if (contradicted[0] != '\0')
        verdict = (table_cell){.text = intern_format("Our cost is above it along %s", contradicted),
                               .style = "bad"};
    else if (untested[0] == '\0' && unreached[0] == '\0')
        verdict =
            (table_cell){.text = intern_format("Holds, and is tight%s", remarks), .style = "good"};
    else if (exponents[0] != '\0')
        verdict = (table_cell){
            .text = intern_format(
                "%s%s",
                with_clause(with_clause(untested[0] == '\0' ? "Holds" : "Holds where tested",
                                        "not reached", unreached),
                            "too short to tell", untested),
                remarks)};
    add_styled_cell(table, (table_cell){.text = claim->name, .style = "whole"});
    add_cell(table, unbroken(intern_format("%s: %s", claim->algorithm, claim->bound)));
    add_styled_cell(table, verdict);
    add_cell(table, unbroken(exponents));
    return exponents[0] != '\0';
}

text_table theorem_table(const fit_set *fits)
{
    text_table table = table_with_heading("claim", "cost, without logarithms", "verdict",
                                          "steepest exponents (the claim's)", NULL);
    bool has_evidence = false;
    for (size_t i = 0; theorem_at(i) != NULL; i++)
        has_evidence |= add_theorem(&table, theorem_at(i), fits);
    table.count = has_evidence ? table.count : table.width;
    return table;
}

static bool read_lemma_rows(text_table *table, csv_reader *reader, slpi_error *error)
{
    for (bool is_heading = true; reader->count > 0; is_heading = false) {
        if (reader->count != LEMMA_COLUMNS)
            return fail_with(error, "line %zu has %zu fields, and not %d", reader->line,
                             reader->count, LEMMA_COLUMNS);
        for (size_t i = 0; i < LEMMA_COLUMNS; i++) {
            const char *text = intern(csv_text(reader->fields[i]));
            const char *style = strcmp(text, "holds") == 0 ? "good" : "bad";
            add_styled_cell(
                table, (table_cell){.text = text,
                                    .style = !is_heading && i + 1 == LEMMA_COLUMNS ? style : NULL});
        }
        if (!csv_next(reader, error))
            return false;
    }
    return true;
}

bool read_lemma_table(text_table *table, const overlay *all, slpi_error *error)
{
    *table = (text_table){.width = LEMMA_COLUMNS};
    FOR_EACH (const result_folder, folder, all->folders, all->count) {
        const char *path = path_in(folder->path, "lemmas.csv");
        if (!path_exists(path))
            continue;
        slpi_text text;
        csv_reader *reader = allocate(1, sizeof *reader);
        const bool valid = csv_open_file(reader, &text, path, "verdict", error) &&
                           (read_lemma_rows(table, reader, error) || fail_at(error, path));
        slpi_text_clear(&text);
        free(reader);
        return valid;
    }
    return true;
}

const char *lemma_summary(const text_table *table)
{
    if (!has_rows(table))
        return "The results on collisions were not tested; \"slpbench lemmas\" does it.";
    const char *failed = "";
    for (size_t first = LEMMA_COLUMNS; first < table->count; first += LEMMA_COLUMNS)
        if (strcmp(table->cells[first + LEMMA_COLUMNS - 1].text, "holds") != 0)
            failed = joined(failed, ", ", table->cells[first].text);
    return failed[0] != '\0'
               ? intern_format("Of the results on collisions, these were not borne out: %s.",
                               failed)
               : intern_format("The results on collisions hold in all %zu experiments.",
                               table->count / LEMMA_COLUMNS - 1);
}

/* Section 7 of the paper, for each run of its figures. */
static const struct figure_run {
    unsigned long last;
    const char *algorithm, *axis, *remark;
    bool is_said_to_be_worse;
} figure_runs[] = {
    {3, "uipoly", "T", "broadly follows the bound", false},
    {5, "uipoly", "log2_D", "depends strongly on D, and broadly follows the bound", false},
    {8, "mpolysi", "T", "broadly follows the bound", false},
    {10, "mpolysi", "log2_D", "broadly follows the bound", false},
    {12, "mpolysi", "n", "broadly follows the bound", false},
    {14, "mcmulpoly", "T", "grows faster than the bound, for the logarithms that it hides", true},
    {16, "mcmulpoly", "log2_D", "grows faster than the bound, for the logarithms that it hides",
     true},
    {18, "mcmulpoly", "n", "grows faster than the bound, for the logarithms that it hides", true}};

/* NULL if it is none of the paper's. */
static const struct figure_run *run_of(const listed_figure *listed)
{
    const sweep *line = listed->figure.line;
    if (listed->role != FIGURE_DECLARED || line->variant_count != 1 ||
        strcmp(listed->figure.shown.metric, "recover_s") != 0)
        return NULL;
    unsigned long number = 1;
    FOR_EACH (const struct figure_run, run, figure_runs, COUNT_OF(figure_runs))
        for (; number <= run->last; number++)
            if (strcmp(listed->figure.shown.name, intern_format("fig%02lu", number)) == 0 &&
                strcmp(line->variants[0]->rows[0]->algorithm, run->algorithm) == 0 &&
                strcmp(sweep_axis_name(line), run->axis) == 0)
                return run;
    return NULL;
}

bool is_papers_figure(const listed_figure *listed)
{
    return run_of(listed) != NULL;
}

size_t count_papers_figures(const figure_list *figures)
{
    size_t count = 0;
    FOR_EACH (const listed_figure, listed, figures->items, figures->count)
        count += is_papers_figure(listed);
    return count;
}

static figure_remark judge_remark(const struct figure_run *run, const exponent_fit *fit)
{
    const char *measured =
        intern_format("along %s the exponent is %s, and the bound's is %g", axis_words(run->axis),
                      interval_text(fit->exponent, 2), fit->theorem);
    const bool is_faster = fit->against_theorem != THEOREM_NOT_ABOVE;
    const bool agrees =
        run->is_said_to_be_worse ? is_faster : fit->against_theorem != THEOREM_ABOVE;
    if (run->is_said_to_be_worse && is_faster &&
        !(fit->exponent.low > fit->theorem + THEOREM_MARGIN))
        return (figure_remark){.ours = intern_format("We cannot tell: %s.", measured)};
    const bool is_lower = fit->exponent.value < fit->theorem - CLEARLY_LOWER;
    return (figure_remark){
        .ours = intern_format(
            "%s: %s.%s",
            !agrees    ? "We do not see that"
            : is_lower ? "We agree that it is within the bound"
                       : "We agree",
            measured,
            is_lower ? " The bound includes the probes, which this time leaves out." : ""),
        .agrees = agrees ? AGREEMENT_YES : AGREEMENT_NO};
}

figure_remark remark_on(const listed_figure *listed, const fit_set *fits)
{
    const struct figure_run *run = run_of(listed);
    figure_remark remark = {
        .ours = "We cannot tell: this sweep is too short, or its times scatter too much."};
    FOR_EACH (const exponent_fit, fit, fits->items, fits->count)
        if (fit->line == listed->figure.line && fit->metric == column_named("recover_s") &&
            fit->against_theorem != THEOREM_NONE)
            remark = judge_remark(run, fit);
    remark.theirs = intern_format("The paper finds that this time %s.", run->remark);
    return remark;
}

const char *figure_summary(const report_data *data)
{
    size_t counts[AGREEMENT_NO + 1] = {0};
    FOR_EACH (const listed_figure, listed, data->figures.items, data->figures.count)
        if (is_papers_figure(listed))
            counts[remark_on(listed, &data->found.fits).agrees]++;
    return intern_format("%zu of the paper's %zu figures are drawn. We agree with its reading of "
                         "%zu, differ on %zu, and cannot tell on %zu.",
                         count_papers_figures(&data->figures), PAPER_FIGURES, counts[AGREEMENT_YES],
                         counts[AGREEMENT_NO], counts[AGREEMENT_UNKNOWN]);
}

/* Those with the same verdict share a line. */
static void print_theorems(FILE *stream, const text_table *table)
{
    name_list verdicts = {0};
    for (size_t first = THEOREM_COLUMNS; first < table->count; first += THEOREM_COLUMNS)
        name_list_add(&verdicts, table->cells[first + 2].text);
    for (size_t i = 0; i < verdicts.count; i++) {
        const char *names = "";
        for (size_t first = THEOREM_COLUMNS; first < table->count; first += THEOREM_COLUMNS)
            if (strcmp(table->cells[first + 2].text, verdicts.names[i]) == 0)
                names = joined(names, ", ", table->cells[first].text);
        write_escaped(stream, intern_format("%s: %s.", names, verdicts.names[i]), MARKUP_PLAIN);
        fputc('\n', stream);
    }
    if (verdicts.count == 0)
        fputs("No sweep here is long enough to test the paper's theorems.\n", stream);
    name_list_clear(&verdicts);
}

bool print_paper_summary(FILE *stream, const report_data *data, slpi_error *error)
{
    text_table lemmas, theorems = theorem_table(&data->found.fits);
    const bool valid = read_lemma_table(&lemmas, &data->all, error);
    if (valid) {
        fprintf(stream, "%s\n", figure_summary(data));
        print_theorems(stream, &theorems);
        write_escaped(stream, lemma_summary(&lemmas), MARKUP_PLAIN);
        fputc('\n', stream);
    }
    text_table_clear(&lemmas);
    text_table_clear(&theorems);
    return valid;
}
