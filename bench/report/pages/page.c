/* Laying out report.html. */
#include "report/pages/page.h"

#include "report/pages/findings.h"
#include "report/pages/html.h"
#include "report/pages/paper.h"
#include "report/tables/evaluation_tables.h"
#include "support/files.h"

enum {
    /* What a screen of 1280 by 800 has room for, beside the problems and the claims. */
    FASTEST_ROWS_SHOWN = 7,
    /* With more sweeps, experiments start folded, and figures of phases and memory stay in files.
     */
    SWEEPS_SHOWN_WHOLE = 6
};

typedef struct {
    FILE *stream;
    const report_data *data;
    slpi_error *error;
    bool valid, is_long;
    bool opens_with_paper;
    text_table lemmas;
} page;

static void put_figure(page *out, const sweep_figure *figure)
{
    const char *path = intern_format("%s/figures/%s.svg", out->data->output, figure->shown.name);
    out->valid = out->valid && put_svg(out->stream, path, figure->style.title, out->error);
}

static void put_sweep_figure(page *out, const sweep *line, figure_role role)
{
    FOR_EACH (const listed_figure, listed, out->data->figures.items, out->data->figures.count) {
        if (listed->figure.line != line || listed->role != role)
            continue;
        if (role == FIGURE_TIME || !out->is_long)
            put_figure(out, &listed->figure);
        else
            write_element(out->stream, "p",
                          intern_format("Drawn in figures/%s.pdf", listed->figure.shown.name));
    }
}

static void put_or_say(const page *out, text_table table, const char *otherwise)
{
    if (!has_rows(&table))
        write_element(out->stream, "p", otherwise);
    put_table(out->stream, NULL, table, false);
}

static void put_evaluation_ranking(const page *out, const contest *held)
{
    const text_table table = evaluation_ranking_table(held);
    const bool is_shown = has_rows(&table);
    put_table(out->stream, NULL, table, false);
    if (is_shown)
        write_element(out->stream, "p", evaluation_caption(held));
}

static void mention_idle_variants(const page *out)
{
    FOR_EACH (const sweep, line, out->data->found.sweeps.items, out->data->found.sweeps.count) {
        if (contenders_in(line) == line->variant_count)
            continue;
        fputs("<p class=\"quiet\">Methods that expand the program are left out where it is already "
              "a sum of its terms, as on the family random.</p>\n",
              out->stream);
        return;
    }
}

static void put_fastest(const page *out)
{
    fputs("<h2>What is fastest</h2>\n", out->stream);
    text_table table = fastest_table(&out->data->found.sweeps), rest = {.width = table.width};
    const size_t shown = FLINT_MIN(table.count, (FASTEST_ROWS_SHOWN + 1) * table.width);
    for (size_t i = 0; i < table.count; i++)
        if (i < table.width || i >= shown)
            add_styled_cell(&rest, table.cells[i]);
    table.count = shown;
    bool has_ranking = false;
    FOR_EACH (const contest, held, out->data->contests.items, out->data->contests.count) {
        if (!held->is_suite)
            continue;
        put_table(out->stream, NULL, ranking_table(held), false);
        write_element(out->stream, "p", ranking_caption(held));
        write_element(out->stream, "p",
                      caution_for(&out->data->all, held->experiment) != NULL
                          ? caution_for(&out->data->all, held->experiment)
                          : "");
        put_evaluation_ranking(out, held);
        has_ranking = true;
    }
    if (has_ranking)
        put_table(out->stream, NULL, table, false);
    else
        put_or_say(out, table, "No sweep here has times for two variants.");
    put_table(out->stream, "The other sweeps", rest, true);
    mention_idle_variants(out);
}

static void put_problems(const page *out)
{
    name_list problems = list_problems(out->data);
    fputs("<h2>What is wrong with this run</h2>\n", out->stream);
    fputs(problems.count > 0 ? "<ul class=\"problems\">\n" : "", out->stream);
    for (size_t i = 0; i < problems.count; i++)
        write_element(out->stream, "li", problems.names[i]);
    fputs(problems.count > 0 ? "</ul>\n" : "<p>Nothing was found.</p>\n", out->stream);
    name_list_clear(&problems);
}

static void put_remarked_figure(page *out, const listed_figure *listed)
{
    static const char *const styles[] = {"quiet", "good", "bad"};
    const figure_remark remark = remark_on(listed, &out->data->found.fits);
    fputs("<figure>", out->stream);
    put_figure(out, &listed->figure);
    fputs("<figcaption>", out->stream);
    write_escaped(out->stream, remark.theirs, MARKUP_HTML);
    fprintf(out->stream, " <span class=\"%s\">", styles[remark.agrees]);
    write_escaped(out->stream, remark.ours, MARKUP_HTML);
    fputs("</span></figcaption></figure>\n", out->stream);
}

static void put_theorems(const page *out)
{
    const text_table table = theorem_table(&out->data->found.fits);
    const bool has_evidence = has_rows(&table);
    put_table(out->stream, NULL, table, false);
    write_element(
        out->stream, "p",
        has_evidence
            ? "The exponents are those of the probes' counted cost. One may pass the claim's by as "
              "much as three hidden logarithms add. Tight means that some input reaches it."
            : "No sweep here is long enough to test the paper's theorems.");
}

static void put_paper(page *out)
{
    const report_data *data = out->data;
    fputs("<div class=\"findings paper\"><section>\n", out->stream);
    put_theorems(out);
    write_element(out->stream, "p",
                  intern_format("%s %s", figure_summary(data), lemma_summary(&out->lemmas)));
    put_problems(out);
    fputs("</section><section>\n", out->stream);
    const listed_figure *first = data->figures.items;
    while (!is_papers_figure(first))
        first++;
    put_remarked_figure(out, first);
    fputs("</section></div>\n<h2 id=\"paper\">The paper's figures</h2>\n"
          "<p>The paper gives no sizes, and timed Maple code, so only shapes can be compared. As "
          "there, the times leave out the probes.</p>\n<div class=\"figures\">\n",
          out->stream);
    FOR_EACH (const listed_figure, listed, data->figures.items, data->figures.count)
        if (is_papers_figure(listed))
            put_remarked_figure(out, listed);
    fputs("</div>\n", out->stream);
}

static void put_findings(const page *out)
{
    const report_data *data = out->data;
    fputs("<div class=\"findings\" id=\"findings\"><section>\n", out->stream);
    if (!out->opens_with_paper)
        put_problems(out);
    put_fastest(out);
    fputs("</section><section>\n<h2>Which claims held</h2>\n", out->stream);
    write_element(out->stream, "p", claim_summary(&data->found.fits));
    put_table(out->stream, NULL, claim_table(&data->found.fits), false);
    fputs("</section></div>\n", out->stream);
}

static void put_numbered_table(page *out, int number, text_table table, const char *caption)
{
    const report_data *data = out->data;
    const bool is_saved = has_rows(&table);
    if (is_saved)
        write_element(out->stream, "p", intern_format("Table %d. %s", number, caption));
    put_or_say(out, table, intern_format("No sweep here gives a row of Table %d.", number));
    const char *stem = intern_format("%s/tables/table%d", data->output, number);
    out->valid =
        out->valid &&
        (!is_saved ||
         (put_source(out->stream, "As Markdown", intern_format("%s.md", stem), out->error) &&
          put_source(out->stream, "As LaTeX", intern_format("%s.tex", stem), out->error)));
}

static void put_tables(page *out)
{
    fputs("<p>An exponent <span class=\"good\">matches its claim</span>, is below it, or is <span "
          "class=\"bad\">above it</span>.</p>\n",
          out->stream);
    const report_data *data = out->data;
    if (!out->opens_with_paper)
        put_theorems(out);
    for (int number = 1; number <= 2; number++)
        put_numbered_table(out, number, paper_table(number, &data->found.fits, data->registry),
                           paper_table_caption(number));
    put_numbered_table(out, 3, overtaking_table(&data->found.sweeps, data->registry),
                       overtaking_caption());
    put_table(out->stream, "The results on collisions and chances", out->lemmas, false);
}

static void put_declared_figures(page *out)
{
    const figure_list *figures = &out->data->figures;
    size_t count = 0;
    fputs("<div class=\"figures\">\n", out->stream);
    FOR_EACH (const listed_figure, listed, figures->items, figures->count) {
        if (listed->role != FIGURE_DECLARED || is_papers_figure(listed))
            continue;
        put_figure(out, &listed->figure);
        count++;
    }
    fputs("</div>\n", out->stream);
    if (count == 0)
        fprintf(out->stream, "<p class=\"quiet\">These experiments declare no %sfigures.</p>\n",
                out->opens_with_paper ? "other " : "");
}

static void put_contests(page *out)
{
    const report_data *data = out->data;
    FOR_EACH (const contest, held, data->contests.items, data->contests.count) {
        fputs("<div class=\"figures wide\">\n", out->stream);
        FOR_EACH (const listed_figure, listed, data->figures.items, data->figures.count)
            if (listed->held == held)
                put_figure(out, &listed->figure);
        fputs("</div>\n", out->stream);
        if (held->is_suite)
            put_table(out->stream, "Each problem", problem_table(held), false);
        else
            put_evaluation_ranking(out, held);
        put_table(out->stream, "Evaluations on each problem", evaluation_table(held), false);
    }
    text_table entrants = entrant_table(&data->found.benchmarks, &data->all);
    if (has_rows(&entrants))
        write_element(out->stream, "p",
                      "An entrant's start-up is its median time on the program x1 + 1. It is part "
                      "of every time above, and is never subtracted.");
    put_table(out->stream, NULL, entrants, false);
}

static bool has_contests(const report_data *data)
{
    FOR_EACH (const benchmark, group, data->found.benchmarks.items, data->found.benchmarks.count)
        if (row_is_of_entrant(group->rows[0]))
            return true;
    return data->contests.count > 0;
}

static void put_sweep(page *out, const sweep *line)
{
    FILE *stream = out->stream;
    write_element(stream, "h4",
                  intern_format("%s%s; %s", line->axis == NULL ? "Each " : "Along ",
                                sweep_axis_name(line), sweep_subtitle(line)));
    put_sweep_figure(out, line, FIGURE_TIME);
    put_table(stream, NULL, time_table(line), false);
    put_table(stream, "Speed ratios on the same instances",
              ratio_table(line, baseline_of(out->data, line)), true);
    put_table(stream, "Fitted exponents", exponent_table(&out->data->found.fits, line),
              line->variant_count > 3);
    put_table(stream, "Crossover points", crossover_table(line), true);
    fputs("<details><summary>Phase shares and memory</summary>\n", stream);
    put_table(stream, NULL, share_table(line), false);
    put_sweep_figure(out, line, FIGURE_PHASES);
    put_sweep_figure(out, line, FIGURE_MEMORY);
    fputs("</details>\n", stream);
}

static void put_experiment(page *out, size_t first, size_t end)
{
    const sweep_set *sweeps = &out->data->found.sweeps;
    const char *name = sweeps->items[first].experiment;
    fprintf(out->stream, "<details class=\"experiment\"%s>", out->is_long ? "" : " open");
    write_element(out->stream, "summary", name);
    write_element(out->stream, "p",
                  json_member_text(config_of(&out->data->all, name), "description"));
    size_t featured = 0;
    for (size_t i = first; i < end; i++) {
        featured += sweeps->items[i].featured;
        if (sweeps->items[i].featured)
            put_table(out->stream, "The winner over T and D", winner_map(sweeps, i), false);
    }
    for (size_t i = first; i < end; i++)
        if (sweeps->items[i].featured)
            put_sweep(out, &sweeps->items[i]);
    if (featured < end - first)
        fprintf(out->stream,
                "<p class=\"quiet\">%zu more sweeps of this grid are in fits.csv.</p>\n",
                end - first - featured);
    fputs("</details>\n", out->stream);
}

static void put_experiments(page *out)
{
    const sweep_set *sweeps = &out->data->found.sweeps;
    fputs("<p>An exponent is the slope of a log-log fit, with a 95% bootstrap interval over "
          "instances. A metric is judged against its own bound, on the part of the range where "
          "the ratio of the two has settled. A bound is an upper limit, so growth below it is no "
          "contradiction. A point where any trial ran out of time or memory has no mean, and is "
          "left out of the fits. fits.csv also has every phase and counter.</p>\n"
          "<div class=\"experiments\">\n",
          out->stream);
    for (size_t first = 0, end; first < sweeps->count; first = end) {
        for (end = first; end < sweeps->count &&
                          sweeps->items[end].experiment == sweeps->items[first].experiment;)
            end++;
        put_experiment(out, first, end);
    }
    fputs("</div>\n", out->stream);
}

static void put_folded_or_say(const page *out, text_table table, const char *otherwise)
{
    if (out->is_long && has_rows(&table))
        put_table(out->stream, "By experiment and variant", table, true);
    else
        put_or_say(out, table, otherwise);
}

static void put_misses(page *out)
{
    put_folded_or_say(out, miss_table(&out->data->found.benchmarks, out->data->registry),
                      "No randomised algorithm was run.");
}

static void put_failures(page *out)
{
    put_folded_or_say(out, failure_table(&out->data->found.benchmarks),
                      "Every trial that ran gave a checked answer.");
}

static void put_crosscheck(page *out, const result_folder *folder)
{
    clock_check_list checks;
    out->valid = read_clock_checks(&checks, folder->path, out->error) && out->valid;
    if (checks.count > 0)
        fputs("<p>hyperfine timed whole processes that replay a trial, less processes that stop "
              "before its algorithm. The internal time is total_s plus verify_s of the same "
              "processes.</p>\n",
              out->stream);
    put_or_say(out, clock_table(&checks),
               "The clock was not checked; \"slpbench crosscheck\" does it.");
    free(checks.items);
}

static void put_manifest(const page *out, const json_t *manifest)
{
    if (manifest == NULL) {
        write_element(out->stream, "p", "The folder has no manifest.");
        return;
    }
    static const char *const keys[] = {"created", "version",     "commit",  "compiler", "flags",
                                       "cpu",     "vector_path", "threads", "jobs"};
    text_table table = table_with_heading("key", "value", NULL);
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        const char *value = json_scalar_text(json_member(manifest, keys[i]));
        add_cell(&table, keys[i]);
        add_cell(&table, value == NULL ? "" : value);
    }
    put_table(out->stream, NULL, table, false);
    char *text = json_dumps(manifest, JSON_INDENT(1) | JSON_REAL_PRECISION(15));
    put_folded_text(out->stream, "manifest.json", text);
    free(text);
}

static void put_folders(page *out)
{
    FOR_EACH (const result_folder, folder, out->data->all.folders, out->data->all.count) {
        if (out->data->all.count > 1)
            write_element(out->stream, "h3", folder->path);
        put_manifest(out, folder->manifest);
        put_crosscheck(out, folder);
    }
}

bool write_page(const report_data *data, slpi_error *error)
{
    static const struct {
        const char *title;
        void (*put)(page *);
    } sections[] = {{"The paper's tables", put_tables},    {"Figures", put_declared_figures},
                    {"Experiments", put_experiments},      {"Miss rates", put_misses},
                    {"Trials with no time", put_failures}, {"Machine and clock", put_folders}};
    size_t featured = 0;
    FOR_EACH (const sweep, line, data->found.sweeps.items, data->found.sweeps.count)
        featured += line->featured;
    page out = {.data = data,
                .error = error,
                .valid = true,
                .is_long = featured > SWEEPS_SHOWN_WHOLE,
                .opens_with_paper = count_papers_figures(&data->figures) > 0};
    output_file file;
    if (!read_lemma_table(&out.lemmas, &data->all, error) ||
        !output_open(&file, path_in(data->output, "report.html"), error)) {
        text_table_clear(&out.lemmas);
        return false;
    }
    out.stream = file.stream;
    put_page_head(out.stream, "slpbench report");
    fputs(out.opens_with_paper ? "<header><h1 class=\"paper\">" PAPER_TITLE
                                 "</h1>\n<p>The paper of " PAPER_AUTHORS
                                 ", as slpbench measures it.</p>\n"
                               : "<header><h1>slpbench report</h1>\n",
          out.stream);
    write_element(out.stream, "p", intern_format("%s.", trial_summary(&data->all)));
    fputs("</header>\n<nav>", out.stream);
    if (out.opens_with_paper)
        fputs("<a href=\"#paper\">The paper's figures</a>\n<a href=\"#findings\">What is "
              "fastest</a>\n",
              out.stream);
    fputs(has_contests(data) ? "<a href=\"#arena\">The arena</a>\n" : "", out.stream);
    for (size_t i = 0; i < COUNT_OF(sections); i++)
        fprintf(out.stream, "<a href=\"#part-%zu\">%s</a>\n", i, sections[i].title);
    fputs("</nav>\n", out.stream);
    if (out.opens_with_paper)
        put_paper(&out);
    put_findings(&out);
    fputs(has_contests(data) ? "<h2 id=\"arena\">The arena</h2>\n" : "", out.stream);
    put_contests(&out);
    for (size_t i = 0; i < COUNT_OF(sections); i++) {
        fprintf(out.stream, "<h2 id=\"part-%zu\">%s</h2>\n", i, sections[i].title);
        sections[i].put(&out);
    }
    put_page_end(out.stream);
    if (!out.valid)
        output_discard(&file);
    return out.valid && output_close(&file, error);
}
