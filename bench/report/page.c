#include "report/page.h"

#include "support/files.h"

typedef struct {
    FILE *stream;
    const report_data *data;
    slpi_error *error;
    bool valid;
} page;

/* Takes over the table. One without rows is left out, with its heading. */
static void put_table(const page *out, const char *heading, text_table table, bool folded)
{
    if (has_rows(&table)) {
        fputs(folded ? "<details>" : "", out->stream);
        if (heading != NULL)
            write_element(out->stream, folded ? "summary" : "h4", heading);
        write_table(out->stream, &table, MARKUP_HTML);
        fputs(folded ? "</details>\n" : "", out->stream);
    }
    text_table_clear(&table);
}

/* Cuts `text` into its lines. */
static void put_source(const page *out, const char *heading, char *text)
{
    fprintf(out->stream, "<details><summary>%s</summary><pre>", heading);
    for (const char *line; (line = strsep(&text, "\n")) != NULL; fputc('\n', out->stream))
        write_escaped(out->stream, line, MARKUP_HTML);
    fputs("</pre></details>\n", out->stream);
}

static void write_base64(FILE *stream, const unsigned char *bytes, size_t size)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t i = 0; i < size; i += 3) {
        const uint32_t group = (uint32_t)bytes[i] << 16 |
                               (i + 1 < size ? (uint32_t)bytes[i + 1] << 8 : 0) |
                               (i + 2 < size ? bytes[i + 2] : 0U);
        for (size_t j = 0; j < 4; j++)
            fputc(i + j <= size ? digits[(group >> (18 - 6 * j)) & 63] : '=', stream);
    }
}

/* As an image, so that nothing in a figure can act on the page. */
static void put_figure(page *out, const drawn_figure *figure)
{
    char *bytes;
    size_t size;
    if (!read_bytes(&bytes, &size,
                    intern_format("%s/figures/%s.svg", out->data->folder.path, figure->name),
                    (size_t)1 << 30, out->error)) {
        out->valid = false;
        return;
    }
    fputs("<img alt=\"", out->stream);
    write_escaped(out->stream, figure->title, MARKUP_HTML);
    fputs("\" src=\"data:image/svg+xml;base64,", out->stream);
    write_base64(out->stream, (const unsigned char *)bytes, size);
    fputs("\">\n", out->stream);
    free(bytes);
}

static void put_sweep_figure(page *out, const sweep *line, figure_role role)
{
    const figure_list *figures = &out->data->figures;
    for (size_t i = 0; i < figures->count; i++)
        if (figures->items[i].line == line && figures->items[i].role == role)
            put_figure(out, &figures->items[i]);
}

static bool save_table(const char *folder, int number, const text_table *table, markup language,
                       slpi_error *error)
{
    const bool latex = language == MARKUP_LATEX;
    output_file file;
    if (!make_folders(path_in(folder, "tables"), error) ||
        !output_open(&file,
                     intern_format("%s/tables/table%d.%s", folder, number, latex ? "tex" : "md"),
                     error))
        return false;
    fputs(latex ? "\\begin{table}\n\\centering\\scriptsize\n" : "", file.stream);
    write_table(file.stream, table, language);
    fputs(latex ? "\\caption{" : "\n", file.stream);
    write_escaped(file.stream, paper_table_caption(number), language);
    fputs(latex ? "}\n\\end{table}\n" : "\n", file.stream);
    return output_close(&file, error);
}

static void put_paper_table(page *out, int number)
{
    const report_data *data = out->data;
    text_table table = paper_table(number, &data->fits, data->registry);
    for (markup language = MARKUP_HTML; has_rows(&table) && language <= MARKUP_LATEX; language++) {
        if (language == MARKUP_HTML) {
            write_element(out->stream, "p", paper_table_caption(number));
            write_table(out->stream, &table, language);
            continue;
        }
        char *source;
        size_t size;
        FILE *stream = open_text(&source, &size);
        write_table(stream, &table, language);
        fclose(stream);
        put_source(out, language == MARKUP_LATEX ? "As LaTeX" : "As Markdown", source);
        free(source);
        out->valid =
            out->valid && save_table(data->folder.path, number, &table, language, out->error);
    }
    if (!has_rows(&table))
        fprintf(out->stream, "<p class=\"quiet\">No sweep here gives a row of Table %d.</p>\n",
                number);
    text_table_clear(&table);
}

static void put_declared_figures(page *out)
{
    const figure_list *figures = &out->data->figures;
    fputs("<div class=\"figures\">\n", out->stream);
    for (size_t i = 0; i < figures->count && figures->items[i].role == FIGURE_DECLARED; i++)
        put_figure(out, &figures->items[i]);
    fputs("</div>\n", out->stream);
    if (figures->count == 0 || figures->items[0].role != FIGURE_DECLARED)
        fputs("<p class=\"quiet\">These experiments declare no figures.</p>\n", out->stream);
}

static void put_sweep(page *out, const sweep *line, bool folded)
{
    const char *heading = intern_format("%s%s; %s", line->axis == NULL ? "Each " : "Along ",
                                        sweep_axis_name(line), sweep_subtitle(line));
    fputs(folded ? "<details>" : "", out->stream);
    write_element(out->stream, folded ? "summary" : "h4", heading);
    put_sweep_figure(out, line, FIGURE_TIME);
    put_table(out, NULL, time_table(line), false);
    put_table(out, "Fitted exponents", exponent_table(&out->data->fits, line, false),
              line->variant_count > 3);
    put_table(out, "Fitted exponents of every phase and counter",
              exponent_table(&out->data->fits, line, true), true);
    put_table(out, "Speed ratios on the same instances", ratio_table(line), true);
    put_table(out, "Crossover points", crossover_table(line), true);
    fputs("<details><summary>Phase shares and memory</summary>\n", out->stream);
    put_table(out, NULL, share_table(line), false);
    put_sweep_figure(out, line, FIGURE_PHASES);
    put_sweep_figure(out, line, FIGURE_MEMORY);
    fputs(folded ? "</details></details>\n" : "</details>\n", out->stream);
}

static void put_experiment(page *out, size_t first, size_t end)
{
    const sweep_set *sweeps = &out->data->sweeps;
    const char *name = sweeps->items[first].experiment, *description = "";
    const json_t *configs = json_member(out->data->folder.manifest, "configs");
    for (size_t i = 0; i < json_array_size(configs); i++)
        if (json_member_text(json_array_get(configs, i), "name") == name)
            description = json_member_text(json_array_get(configs, i), "description");
    fprintf(out->stream, "<section id=\"experiment-%zu\">", first);
    write_element(out->stream, "h3", name);
    write_element(out->stream, "p", description);
    size_t featured = 0;
    for (size_t i = first; i < end; i++) {
        featured += sweeps->items[i].featured;
        if (sweeps->items[i].featured)
            put_table(out, "The winner over T and D", winner_map(sweeps, i), false);
    }
    for (size_t i = first; i < end; i++)
        if (sweeps->items[i].featured)
            put_sweep(out, &sweeps->items[i], featured > 1);
    if (featured < end - first)
        fprintf(out->stream,
                "<p class=\"quiet\">%zu more sweeps of this grid are in fits.csv.</p>\n",
                end - first - featured);
    fputs("</section>\n", out->stream);
}

static void put_experiments(page *out)
{
    const sweep_set *sweeps = &out->data->sweeps;
    fputs("<p>An exponent is the slope of a log-log fit, with a 95% bootstrap interval over "
          "instances. A claim is the highest power in its paper's soft-Oh bound, so growth below "
          "it is no contradiction. Times that include probes may add the exponent of the program's "
          "length L, and the column \"logarithms\" is what three hidden factors of log(nT log D) "
          "would add over the range. It takes three points, a threefold range and an interval "
          "narrower than 1 to tell. A point where any trial ran out of time or memory has no mean, "
          "is drawn as a cross at the top, and is left out of the fits.</p>\n<nav>",
          out->stream);
    for (size_t i = 0; i < sweeps->count; i++) {
        if (i > 0 && sweeps->items[i].experiment == sweeps->items[i - 1].experiment)
            continue;
        fprintf(out->stream, "<a href=\"#experiment-%zu\">", i);
        write_escaped(out->stream, sweeps->items[i].experiment, MARKUP_HTML);
        fputs("</a>\n", out->stream);
    }
    fputs("</nav>\n", out->stream);
    for (size_t first = 0, end; first < sweeps->count; first = end) {
        for (end = first; end < sweeps->count &&
                          sweeps->items[end].experiment == sweeps->items[first].experiment;)
            end++;
        put_experiment(out, first, end);
    }
}

static void put_tables(page *out)
{
    fputs("<p>An exponent <span class=\"good\">matches its claim</span>, is below it, or is <span "
          "class=\"bad\">above it</span>.</p>\n",
          out->stream);
    put_paper_table(out, 1);
    put_paper_table(out, 2);
}

static void put_or_say(const page *out, text_table table, const char *otherwise)
{
    if (!has_rows(&table))
        write_element(out->stream, "p", otherwise);
    put_table(out, NULL, table, false);
}

static void put_misses(page *out)
{
    put_or_say(out, miss_table(&out->data->benchmarks, out->data->registry),
               "No randomised algorithm was run.");
}

static void put_failures(page *out)
{
    put_or_say(out, failure_table(&out->data->benchmarks), "Every trial gave a checked answer.");
}

static void put_crosscheck(page *out)
{
    clock_check_list checks;
    out->valid = read_clock_checks(&checks, out->data->folder.path, out->error) && out->valid;
    if (checks.count > 0)
        fputs("<p>hyperfine timed whole processes that replay a trial, less processes that stop "
              "before its algorithm. The internal time is total_s plus verify_s of the same "
              "processes.</p>\n",
              out->stream);
    put_or_say(out, clock_table(&checks), "Not measured; \"slpbench crosscheck\" does it.");
    free(checks.items);
}

static void put_manifest(page *out)
{
    const json_t *manifest = out->data->folder.manifest;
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
    put_table(out, NULL, table, false);
    char *text = json_dumps(manifest, JSON_INDENT(1) | JSON_REAL_PRECISION(15));
    put_source(out, "manifest.json", text);
    free(text);
}

static void put_head(const page *out)
{
    const result_folder *folder = &out->data->folder;
    fputs("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
          "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src "
          "data:; style-src 'unsafe-inline'\">\n"
          "<title>slpbench report</title>\n<style>\n",
          out->stream);
    for (const bundled_file *file = bundled_files; file->path != NULL; file++)
        if (has_suffix(file->path, ".css"))
            fwrite(file->bytes, 1, file->size, out->stream);
    fputs("</style></head><body>\n<h1>slpbench report</h1>\n", out->stream);
    write_element(out->stream, "p",
                  intern_format("%s.", status_summary(folder->table.rows, folder->table.count)));
    for (size_t i = 0; i < folder->table.count; i++) {
        if (folder->table.rows[i].machine != folder->table.rows[0].machine) {
            fputs("<p class=\"warning\">These rows come from different machines, so their times, "
                  "and the exponents fitted to them, are not comparable. The counters are.</p>\n",
                  out->stream);
            break;
        }
    }
}

bool write_page(const report_data *data, slpi_error *error)
{
    static const struct {
        const char *title;
        void (*put)(page *);
    } sections[] = {{"The paper's tables", put_tables},
                    {"Figures", put_declared_figures},
                    {"Experiments", put_experiments},
                    {"Miss rates", put_misses},
                    {"Trials with no time", put_failures},
                    {"The clock, checked", put_crosscheck},
                    {"Manifest", put_manifest}};
    output_file file;
    if (!output_open(&file, path_in(data->folder.path, "report.html"), error))
        return false;
    page out = {file.stream, data, error, true};
    put_head(&out);
    fputs("<nav>", out.stream);
    for (size_t i = 0; i < COUNT_OF(sections); i++)
        fprintf(out.stream, "<a href=\"#part-%zu\">%s</a>\n", i, sections[i].title);
    fputs("</nav>\n", out.stream);
    for (size_t i = 0; i < COUNT_OF(sections); i++) {
        fprintf(out.stream, "<h2 id=\"part-%zu\">%s</h2>\n", i, sections[i].title);
        sections[i].put(&out);
    }
    fputs("</body></html>\n", out.stream);
    return output_close(&file, error) && out.valid;
}
