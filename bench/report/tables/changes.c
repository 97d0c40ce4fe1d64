/* The table and the headline of a comparison. */
#include "report/tables/changes.h"

#include "support/numbers.h"

static const char *seconds_text(double seconds)
{
    return isnan(seconds) ? "" : duration_text(seconds);
}

static const char *ratio_text(interval ratio)
{
    if (isnan(ratio.low))
        return isnan(ratio.value) ? "" : intern_format("%+.1f%%", 100 * (ratio.value - 1));
    return intern_format("%+.1f%% [%+.3g, %+.3g]", 100 * (ratio.value - 1),
                         round(1000 * (ratio.low - 1)) / 10, round(1000 * (ratio.high - 1)) / 10);
}

static text_table change_table(const comparison *result, change_verdict first, change_verdict last)
{
    text_table table = table_with_heading("verdict", "benchmark", "base", "new", "time", "by",
                                          "phase", "detail", NULL);
    for (change_verdict verdict = first; verdict <= last; verdict++) {
        FOR_EACH (const change, entry, result->changes, result->count) {
            if (entry->verdict != verdict)
                continue;
            add_cell(&table, entry->is_accepted
                                 ? intern_format("accepted: %s", change_verdict_name(verdict))
                                 : change_verdict_name(verdict));
            add_cell(&table, benchmark_name(entry->row));
            add_cell(&table, seconds_text(entry->time.base_seconds));
            add_cell(&table, seconds_text(entry->time.new_seconds));
            add_cell(&table, ratio_text(entry->time.ratio));
            add_cell(&table, entry->signal);
            add_cell(&table, entry->phase);
            add_cell(&table, entry->detail);
        }
    }
    return table;
}

static const char *headline(const comparison *result)
{
    const size_t *verdicts = result->verdicts;
    static const char *const words[] = {"Regression", "Nothing could be compared", "Undecided",
                                        "No regression"};
    const char *text = words[result->overall];
    const char *separator = ":";
    for (change_verdict verdict = 0; verdict < CHANGE_VERDICTS; verdict++) {
        if (verdicts[verdict] == 0)
            continue;
        text = intern_format("%s%s %zu %s", text, separator, verdicts[verdict],
                             change_verdict_name(verdict));
        separator = ",";
    }
    return result->accepted == 0
               ? text
               : intern_format("%s%s %zu accepted", text, separator, result->accepted);
}

void write_comparison(FILE *stream, const comparison *result, const name_list *notes,
                      markup language)
{
    const bool markdown = language == MARKUP_MARKDOWN;
    text_table notable =
        change_table(result, CHANGE_BROKEN, markdown ? CHANGE_COUNTS_DOWN : CHANGE_SAME);
    text_table rest = change_table(result, CHANGE_ADDED, CHANGE_SAME);
    if (markdown)
        fprintf(stream, "### slpbench\n\n**%s.**\n\n", headline(result));
    if (has_rows(&notable)) {
        write_table(stream, &notable, language);
        fputc('\n', stream);
    }
    if (markdown && has_rows(&rest)) {
        fputs("<details><summary>The other benchmarks</summary>\n\n", stream);
        write_table(stream, &rest, language);
        fputs("\n</details>\n\n", stream);
    }
    if (result->timed > 0)
        fprintf(stream, "Time, as a geometric mean over %zu benchmark%s: %+.1f%%.\n%s",
                result->timed, plural(result->timed), 100 * (result->mean_ratio - 1),
                markdown ? "\n" : "");
    for (size_t i = 0; i < notes->count; i++) {
        write_escaped(stream, notes->names[i], language);
        fputs(markdown ? "\n\n" : "\n", stream);
    }
    if (!markdown)
        fprintf(stream, "%s.\n", headline(result));
    text_table_clear(&notable);
    text_table_clear(&rest);
}
