/* Saving a report's tables as CSV and LaTeX. */
#include "report/tables/table_files.h"

#include "report/tables/evaluation_tables.h"
#include "report/tables/latex_table.h"
#include "support/files.h"

static const char *table_path(const report_data *data, const char *name, const char *suffix)
{
    return intern_format("%s/tables/%s.%s", data->output, name, suffix);
}

/* Takes over the table. Without rows, an earlier report's file must not stay as if it were new. */
static bool save_latex(const char *path, text_table table, const char *caption, slpi_error *error)
{
    output_file file;
    bool valid = true;
    if (!has_rows(&table)) {
        valid = remove_file(path, error);
    } else if (!output_open(&file, path, error)) {
        valid = false;
    } else {
        write_latex_table(file.stream, &table, caption);
        valid = output_close(&file, error);
    }
    text_table_clear(&table);
    return valid;
}

static bool save_markdown(const char *path, const text_table *table, const char *caption,
                          slpi_error *error)
{
    if (!has_rows(table))
        return remove_file(path, error);
    output_file file;
    if (!output_open(&file, path, error))
        return false;
    write_table(file.stream, table, MARKUP_MARKDOWN);
    fputc('\n', file.stream);
    write_escaped(file.stream, caption, MARKUP_MARKDOWN);
    fputc('\n', file.stream);
    return output_close(&file, error);
}

/* As Markdown and as LaTeX. Takes over the table. */
static bool save_table(const report_data *data, const char *name, text_table table,
                       const char *caption, slpi_error *error)
{
    if (save_markdown(table_path(data, name, "md"), &table, caption, error))
        return save_latex(table_path(data, name, "tex"), table, caption, error);
    text_table_clear(&table);
    return false;
}

static bool save_paper_table(const report_data *data, int number, slpi_error *error)
{
    const char *name = intern_format("table%d", number), *caption = paper_table_caption(number);
    if (data->all.missing > 0)
        caption = intern_format("%s Incomplete: %zu of %zu planned trials are missing.", caption,
                                data->all.missing, data->all.planned);
    return save_table(data, name, paper_table(number, &data->found.fits, data->registry), caption,
                      error);
}

/* Named after the sweep's time figure, whose name is unique. */
static bool save_sweep_tables(const report_data *data, const sweep_figure *figure,
                              slpi_error *error)
{
    const sweep *line = figure->line;
    const size_t baseline = baseline_of(data, line);
    const char *setting = intern_format("%.200s: %.400s.%s%s", line->experiment,
                                        sweep_subtitle(line), figure->warning == NULL ? "" : " ",
                                        figure->warning == NULL ? "" : figure->warning);
    const char *name = figure->shown.name;
    return save_latex(table_path(data, name, "tex"), time_table(line),
                      intern_format("Mean time of a right answer and, after misses, the expected "
                                    "time to one. %s",
                                    setting),
                      error) &&
           save_latex(table_path(data, intern_format("%s-ratios", name), "tex"),
                      ratio_table(line, baseline),
                      intern_format("Expected time over the baseline's on the same instances, with "
                                    "a 95%% interval; below 1 is faster. %s",
                                    setting),
                      error);
}

static void write_place(FILE *stream, const benchmark *group)
{
    const result_row *row = group->rows[0];
    const char *const texts[] = {row->experiment, row->family, row->ring, row->point, row->variant};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        csv_write_text(stream, texts[i]);
        fputc(',', stream);
    }
}

static void write_numbers(FILE *stream, interval estimate, bool is_known)
{
    const double numbers[] = {estimate.value, estimate.low, estimate.high};
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        fprintf(stream, is_known && isfinite(numbers[i]) ? ",%.6g" : ",", numbers[i]);
}

static void write_times(FILE *stream, const report_data *data)
{
    fputs("experiment,family,ring,point,variant,status,tries,misses,mean_s,least_s,greatest_s,"
          "expected_s\n",
          stream);
    FOR_EACH (const benchmark, group, data->found.benchmarks.items, data->found.benchmarks.count) {
        const miss_count count = count_misses(group);
        write_place(stream, group);
        fprintf(stream, "%s,%zu,%zu", status_name(failure_of(group)), count.tries, count.misses);
        write_numbers(stream, summarise(group, column_named("total_s")), is_measured(group));
        const double expected = is_measured(group) ? expected_seconds(group) : (double)NAN;
        fprintf(stream, isfinite(expected) ? ",%.6g\n" : ",\n", expected);
    }
}

/* `groups` are those of one experiment, by point. */
static void write_experiment_ratios(FILE *stream, const benchmark *const *groups, size_t count,
                                    const report_data *data)
{
    const char *baseline =
        groups[choose_baseline(groups, count, &data->all, data->baseline)]->rows[0]->variant;
    for (size_t first = 0, end; first < count; first = end) {
        const benchmark *base = NULL;
        for (end = first; end < count && is_same_point(groups[first], groups[end]); end++)
            base = groups[end]->rows[0]->variant == baseline ? groups[end] : base;
        for (size_t i = first; i < end; i++) {
            if (groups[i] == base)
                continue;
            const bool is_known = is_measured(groups[i]) && is_measured(base);
            write_place(stream, groups[i]);
            csv_write_text(stream, baseline);
            fprintf(stream, ",%s,%s", status_name(failure_of(groups[i])),
                    base == NULL ? "missing" : status_name(failure_of(base)));
            write_numbers(stream, is_known ? paired_ratio(groups[i], base) : (interval){0},
                          is_known);
            fputc('\n', stream);
        }
    }
}

static void write_ratios(FILE *stream, const report_data *data)
{
    const benchmark_set *set = &data->found.benchmarks;
    const benchmark **groups = allocate(set->count, sizeof(const benchmark *));
    fputs("experiment,family,ring,point,variant,baseline,status,baseline_status,ratio,low,high\n",
          stream);
    for (size_t first = 0, end; first < set->count; first = end) {
        const char *experiment = set->items[first].rows[0]->experiment;
        for (end = first; end < set->count && set->items[end].rows[0]->experiment == experiment;
             end++)
            groups[end - first] = &set->items[end];
        write_experiment_ratios(stream, groups, end - first, data);
    }
    free(groups);
}

static void write_rankings(FILE *stream, const report_data *data)
{
    write_ranking_sheet(stream, &data->contests);
}

static void write_evaluations(FILE *stream, const report_data *data)
{
    write_evaluation_sheet(stream, &data->contests);
}

static bool save_ranking(const report_data *data, const contest *held, slpi_error *error)
{
    const char *name = intern_format("%s-ranking", file_safe(held->experiment));
    const char *caution = caution_for(&data->all, held->experiment);
    return save_table(data, name, ranking_table(held),
                      intern_format("%s %s", ranking_caption(held), caution != NULL ? caution : ""),
                      error) &&
           save_table(data, intern_format("%s-evaluations", file_safe(held->experiment)),
                      evaluation_ranking_table(held), evaluation_caption(held), error);
}

static void write_all_fits(FILE *stream, const report_data *data)
{
    write_fits(stream, &data->found.fits);
}

bool write_table_files(const report_data *data, slpi_error *error)
{
    static const struct {
        const char *name;
        void (*write)(FILE *, const report_data *);
    } sheets[] = {{"fits.csv", write_all_fits},
                  {"tables/times.csv", write_times},
                  {"tables/ratios.csv", write_ratios},
                  {"tables/ranking.csv", write_rankings},
                  {"tables/evaluations.csv", write_evaluations}};
    if (!make_folders(path_in(data->output, "tables"), error))
        return false;
    for (size_t i = 0; i < COUNT_OF(sheets); i++) {
        output_file file;
        if (!output_open(&file, path_in(data->output, sheets[i].name), error))
            return false;
        sheets[i].write(file.stream, data);
        if (!output_close(&file, error))
            return false;
    }
    FOR_EACH (const listed_figure, listed, data->figures.items, data->figures.count)
        if (listed->role == FIGURE_TIME && !save_sweep_tables(data, &listed->figure, error))
            return false;
    FOR_EACH (const contest, held, data->contests.items, data->contests.count)
        if (!save_ranking(data, held, error))
            return false;
    return save_paper_table(data, 1, error) && save_paper_table(data, 2, error) &&
           save_table(data, "table3", overtaking_table(&data->found.sweeps, data->registry),
                      overtaking_caption(), error);
}
