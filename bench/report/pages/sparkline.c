/* Placing a small chart's points, marks and labels. */
#include "report/pages/sparkline.h"

#include "report/markup.h"
#include "support/numbers.h"

/* Units are fine enough for whole numbers, which keep the page small. style.css has the sizes of
 * text and lines. */
enum {
    WIDTH = 1200,
    HEIGHT = 400,
    LEFT = 190,
    RIGHT = 1180,
    TOP = 30,
    BOTTOM = 330,
    LABEL_CHARACTERS = 20
};

/* Else a steady benchmark's noise would fill the chart, and look like change. */
#define LEAST_RATIO 1.5

typedef struct {
    const benchmark_trend *trend;
    size_t phase;
    double low, high; /* logarithms of the seconds at the bottom and the top */
} sparkline;

static double seconds_at(const sparkline *chart, size_t at)
{
    return tracked_seconds(chart->trend->entries[at], chart->phase);
}

static int x_of(const sparkline *chart, size_t at)
{
    return LEFT + (int)lround((RIGHT - LEFT) * ((double)at + 0.5) / (double)chart->trend->count);
}

/* Entries lie in one array, in the order of their commits. */
static int x_of_entry(const sparkline *chart, const history_entry *entry, size_t near)
{
    while (chart->trend->entries[near] != entry)
        near = chart->trend->entries[near] < entry ? near + 1 : near - 1;
    return x_of(chart, near);
}

static void choose_range(sparkline *chart)
{
    chart->low = chart->high = NAN;
    for (size_t at = 0; at < chart->trend->count; at++) {
        if (seconds_at(chart, at) > 0) {
            chart->low = fmin(chart->low, log(seconds_at(chart, at)));
            chart->high = fmax(chart->high, log(seconds_at(chart, at)));
        }
    }
    const double margin = fmax(0, log(LEAST_RATIO) - (chart->high - chart->low)) / 2;
    chart->low -= margin;
    chart->high += margin;
}

const char *mark_style(const history_mark *mark)
{
    if (mark->change != 0)
        return mark->change > 0 ? "bad" : "good";
    return entry_is_ok(mark->until) ? "quiet" : "bad";
}

static void put_marks(FILE *stream, const sparkline *chart)
{
    for (size_t at = 0; at < chart->trend->count; at++) {
        const history_mark *mark = &chart->trend->marks[at];
        if (mark->text == NULL)
            continue;
        const int from = x_of_entry(chart, mark->after, at),
                  to = x_of_entry(chart, mark->until, at);
        fprintf(stream, "<g class=\"%s\">", mark_style(mark));
        write_element(stream, "title",
                      intern_format("%s: %s", commit_label(chart->trend->entries[at]), mark->text));
        fprintf(stream,
                "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\"/><path d=\"M%d %dV%d\"/></g>\n",
                from, TOP, to - from, BOTTOM - TOP, x_of(chart, at), TOP, BOTTOM);
    }
}

/* Dots, and not a line, which would pass over the runs that have no time. */
static void put_points(FILE *stream, const sparkline *chart)
{
    const size_t count = chart->trend->count;
    fprintf(stream, "<path class=\"times\" stroke-width=\"%d\" d=\"", count > 200 ? 6 : 12);
    for (size_t at = 0; at < count; at++) {
        const double share = (log(seconds_at(chart, at)) - chart->low) / (chart->high - chart->low);
        if (seconds_at(chart, at) > 0)
            fprintf(stream, "M%d %dh0", x_of(chart, at),
                    BOTTOM - (int)lround((BOTTOM - TOP) * share));
    }
    fputs("\"/><path class=\"gaps\" d=\"", stream);
    for (size_t at = 0; at < count; at++)
        if (!(chart->trend->entries[at]->total_s > 0))
            fprintf(stream, "M%d %dl16 16m0-16l-16 16", x_of(chart, at) - 8, TOP - 8);
    fputs("\"/>\n", stream);
}

static void put_label(FILE *stream, int x, int y, const char *anchor, const char *text)
{
    size_t size = 0, bytes;
    for (size_t shown = 0; shown < LABEL_CHARACTERS && text[size] != '\0'; shown++, size += bytes)
        code_point_at(text + size, &bytes);
    fprintf(stream, "<text x=\"%d\" y=\"%d\" text-anchor=\"%s\">", x, y, anchor);
    write_escaped(stream, intern_format("%.*s%s", (int)size, text, text[size] != '\0' ? "…" : ""),
                  MARKUP_HTML);
    fputs("</text>", stream);
}

void put_sparkline(FILE *stream, const benchmark_trend *trend, size_t phase)
{
    sparkline chart = {.trend = trend, .phase = phase};
    choose_range(&chart);
    fprintf(stream,
            "<svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"Time by commit\">"
            "<path class=\"frame\" d=\"M%d %dH%dM%d %dH%d\"/>",
            WIDTH, HEIGHT, LEFT, TOP, RIGHT, LEFT, BOTTOM, RIGHT);
    if (!isnan(chart.low)) {
        put_label(stream, LEFT - 15, TOP + 12, "end", duration_text(exp(chart.high)));
        put_label(stream, LEFT - 15, BOTTOM + 12, "end", duration_text(exp(chart.low)));
    }
    put_label(stream, LEFT, HEIGHT - 15, "start", commit_label(trend->entries[0]));
    put_label(stream, RIGHT, HEIGHT - 15, "end", commit_label(trend->entries[trend->count - 1]));
    put_marks(stream, &chart);
    put_points(stream, &chart);
    fputs("</svg>\n", stream);
}
