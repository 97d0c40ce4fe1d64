/* Writing history.html. */
#include "report/pages/history_page.h"

#include "report/pages/html.h"
#include "report/pages/sparkline.h"
#include "support/files.h"
#include "support/numbers.h"

typedef struct {
    const history_mark *mark;
    const history_entry *entry;
    size_t chart;
} listed_mark;

/* The largest steps, and then the latest of the rest. */
static int compare_sizes(const void *left, const void *right)
{
    const listed_mark *a = left, *b = right;
    const double first = fabs(a->mark->change), second = fabs(b->mark->change);
    if (first != second)
        return first > second ? -1 : 1;
    return (a->entry < b->entry) - (a->entry > b->entry);
}

/* As git log takes it. */
static const char *range_text(const history_mark *mark)
{
    return mark->after == mark->until
               ? ""
               : intern_format("%s..%s", commit_label(mark->after), commit_label(mark->until));
}

static text_table mark_table(const trend_list *trends, bool of_times)
{
    listed_mark *listed = NULL;
    size_t count = 0, capacity = 0;
    for (size_t chart = 0; chart < trends->count; chart++) {
        const benchmark_trend *trend = &trends->items[chart];
        for (size_t i = 0; i < trend->count; i++) {
            if (trend->marks[i].text == NULL || (trend->marks[i].change != 0) != of_times)
                continue;
            listed = reserve(listed, &capacity, count + 1, sizeof *listed);
            listed[count++] = (listed_mark){&trend->marks[i], trend->entries[i], chart};
        }
    }
    if (listed != NULL)
        qsort(listed, count, sizeof *listed, compare_sizes);
    text_table table = table_with_heading("change", "benchmark", "at", "within", NULL);
    for (size_t i = 0; i < count; i++) {
        const history_mark *mark = listed[i].mark;
        add_styled_cell(&table, (table_cell){.text = mark->text, .style = mark_style(mark)});
        add_styled_cell(&table, (table_cell){.text = listed[i].entry->benchmark,
                                             .link = intern_format("#chart%zu", listed[i].chart)});
        add_cell(&table, commit_label(listed[i].entry));
        add_cell(&table, range_text(mark));
    }
    free(listed);
    return table;
}

static void put_chart(FILE *stream, const benchmark_trend *trend, size_t number)
{
    const history_entry *latest = trend->entries[trend->count - 1];
    fprintf(stream, "<figure class=\"trend\" id=\"chart%zu\"><figcaption>", number);
    write_element(stream, "b", latest->benchmark);
    write_escaped(stream,
                  intern_format("Latest: %s.", latest->total_s > 0 ? duration_text(tracked_seconds(
                                                                         latest, TIMED_PHASES))
                                               : entry_is_ok(latest) ? "not timed"
                                                                     : latest->status),
                  MARKUP_HTML);
    fputs("</figcaption>\n", stream);
    put_sparkline(stream, trend, TIMED_PHASES);
    fputs("<details><summary>Phases</summary>\n", stream);
    for (size_t phase = 0; phase < TIMED_PHASES; phase++) {
        /* One that never has a hundredth of the time explains no step. */
        bool matters = false;
        for (size_t i = 0; i < trend->count; i++)
            matters |= trend->entries[i]->seconds[phase] > trend->entries[i]->total_s / 100;
        if (!matters)
            continue;
        write_element(stream, "h4", slpi_phase_name((slpi_phase)phase));
        put_sparkline(stream, trend, phase);
    }
    fputs("</details></figure>\n", stream);
}

bool write_history_page(const trend_list *trends, const char *path, slpi_error *error)
{
    output_file file;
    if (!output_open(&file, path, error))
        return false;
    FILE *stream = file.stream;
    size_t longest = 0;
    FOR_EACH (const benchmark_trend, trend, trends->items, trends->count)
        longest = FLINT_MAX(longest, trend->count);
    put_page_head(stream, "Performance history");
    fprintf(stream,
            "<header><h1>Performance history</h1><p>%zu benchmark%s, over %zu "
            "run%s</p></header>\n<h2>Steps in time</h2>\n",
            trends->count, plural(trends->count), longest, plural(longest));
    const text_table steps = mark_table(trends, true);
    write_element(
        stream, "p",
        has_rows(&steps)
            ? "The largest come first. Each is most likely at the commit that is named, and very "
              "likely within the range, "
              "which git log and git bisect can take from here. A + marks uncommitted changes."
        : longest < 2 ? "One run cannot show a step."
                      : "No step or drift stands out from the noise.");
    put_table(stream, NULL, steps, false);
    const text_table others = mark_table(trends, false);
    if (has_rows(&others))
        write_element(stream, "h2", "Failures and other changes");
    put_table(stream, NULL, others, false);
    fputs("<h2>Benchmarks</h2>\n<p>The time of the fastest repeats, on a logarithmic scale of its "
          "own for each chart. A line "
          "marks a change, "
          "and a band its range. A cross is a run with no time.</p>\n<div class=\"figures\">\n",
          stream);
    for (size_t i = 0; i < trends->count; i++)
        put_chart(stream, &trends->items[i], i);
    fputs("</div>\n", stream);
    put_page_end(stream);
    return output_close(&file, error);
}
