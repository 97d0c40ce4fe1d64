/* The table and the headline of a comparison. */
#include "report/tables/changes.h"

#include "support/numbers.h"

/* GitHub takes 65,536 characters in a comment. This leaves a workflow room for a line of its own.
 */
#define COMMENT_BYTES ((size_t)65000)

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

/* What needs attention comes first, and the largest changes in time before the rest. */
static int compare_gravity(const void *left, const void *right)
{
    const change *both[] = {*(const change *const *)left, *(const change *const *)right};
    double keys[2][3];
    for (size_t i = 0; i < 2; i++) {
        const change_verdict verdict = both[i]->verdict;
        const double size = fabs(log(both[i]->time.ratio.value));
        keys[i][0] = both[i]->is_accepted || verdict > CHANGE_INCONCLUSIVE;
        keys[i][1] = verdict;
        keys[i][2] = (verdict == CHANGE_SLOWER || verdict == CHANGE_FASTER) && size > 0 ? -size : 0;
    }
    for (size_t key = 0; key < 3; key++)
        if (keys[0][key] != keys[1][key])
            return keys[0][key] < keys[1][key] ? -1 : 1;
    return (both[0] > both[1]) - (both[0] < both[1]);
}

static const char *verdict_text(const change *entry)
{
    const char *name = change_verdict_name(entry->verdict);
    return entry->is_accepted ? intern_format("accepted: %s", name) : name;
}

static void write_changes(FILE *stream, const change *const *entries, size_t count, markup language)
{
    text_table table = table_with_heading("verdict", "benchmark", "base", "new", "time", "by",
                                          "phase", "detail", NULL);
    for (size_t i = 0; i < count; i++) {
        const change *entry = entries[i];
        add_cell(&table, verdict_text(entry));
        add_cell(&table, benchmark_name(entry->row));
        add_cell(&table, seconds_text(entry->time.base_seconds));
        add_cell(&table, seconds_text(entry->time.new_seconds));
        add_cell(&table, ratio_text(entry->time.ratio));
        add_cell(&table, entry->signal);
        add_cell(&table, entry->phase);
        add_cell(&table, entry->detail);
    }
    if (count > 0) {
        write_table(stream, &table, language);
        fputc('\n', stream);
    }
    text_table_clear(&table);
}

/* `entries` are sorted. */
static void count_the_rest(FILE *stream, const change *const *entries, size_t count)
{
    for (size_t start = 0, end = 1; start < count; end++) {
        if (end < count && verdict_text(entries[end]) == verdict_text(entries[start]))
            continue;
        fprintf(stream, "%s%zu %s%s", start == 0 ? "Not shown, for lack of room: " : "",
                end - start, verdict_text(entries[start]), end < count ? ", " : ".\n\n");
        start = end;
    }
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

static void write_mean(FILE *stream, const comparison *result, const char *end)
{
    if (result->timed > 0)
        fprintf(stream, "Time, as a geometric mean over %zu benchmark%s: %+.1f%%.%s", result->timed,
                plural(result->timed), 100 * (result->mean_ratio - 1), end);
}

static void write_notes(FILE *stream, const name_list *notes, size_t shown, markup language)
{
    for (size_t i = 0; i < shown; i++) {
        write_escaped(stream, notes->names[i], language);
        fputs(language == MARKUP_MARKDOWN ? "\n\n" : "\n", stream);
    }
    if (shown < notes->count)
        fprintf(stream, "Notes that are not shown: %zu.\n", notes->count - shown);
}

typedef struct {
    const comparison *result;
    const change *const *sorted;
    const name_list *notes;
    size_t rows_shown, notes_shown;
} summary;

static void write_summary(FILE *stream, const summary *parts)
{
    const size_t shown = parts->rows_shown;
    size_t notable = 0;
    while (notable < shown && parts->sorted[notable]->verdict < CHANGE_ADDED)
        notable++;
    fprintf(stream, "### slpbench\n\n**%s.**\n\n", headline(parts->result));
    write_changes(stream, parts->sorted, notable, MARKUP_MARKDOWN);
    if (notable < shown) {
        fputs("<details><summary>The other benchmarks</summary>\n\n", stream);
        write_changes(stream, parts->sorted + notable, shown - notable, MARKUP_MARKDOWN);
        fputs("</details>\n\n", stream);
    }
    count_the_rest(stream, parts->sorted + shown, parts->result->count - shown);
    write_mean(stream, parts->result, "\n\n");
    write_notes(stream, parts->notes, parts->notes_shown, MARKUP_MARKDOWN);
}

/* Sets `*shown`, which is one of the parts', to the most that keeps the summary within `room`. */
static void fit_summary(summary *parts, size_t *shown, size_t most, size_t room)
{
    size_t fitting = 0;
    /* All is tried first: it needs no line on the rest, so it may fit where less does not. */
    for (*shown = most; fitting < most; *shown = (fitting + most + 1) / 2) {
        char *text;
        size_t size;
        FILE *stream = open_text(&text, &size);
        write_summary(stream, parts);
        fclose(stream);
        free(text);
        if (size <= room)
            fitting = *shown;
        else
            most = *shown - 1;
    }
}

void write_comparison(FILE *stream, const comparison *result, const name_list *notes,
                      markup language)
{
    const change **sorted = allocate(result->count, sizeof(const change *));
    for (size_t i = 0; i < result->count; i++)
        sorted[i] = &result->changes[i];
    qsort(sorted, result->count, sizeof(const change *), compare_gravity);
    if (language == MARKUP_MARKDOWN) {
        summary parts = {.result = result, .sorted = sorted, .notes = notes};
        fit_summary(&parts, &parts.notes_shown, notes->count, COMMENT_BYTES / 4);
        fit_summary(&parts, &parts.rows_shown, result->count, COMMENT_BYTES);
        write_summary(stream, &parts);
    } else {
        write_changes(stream, sorted, result->count, language);
        write_mean(stream, result, "\n");
        write_notes(stream, notes, notes->count, language);
        fprintf(stream, "%s.\n", headline(result));
    }
    free(sorted);
}
