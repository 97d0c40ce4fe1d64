/* Fitting a table to a page, and writing it as LaTeX. */
#include "report/tables/latex_table.h"

#include "report/tables/latex_text.h"

/* In ems of \footnotesize. An article's line has 40.5 at 10 pt, 38.9 at 11 pt and 39 at 12 pt. */
#define LINE_WIDTH 38.5
#define COLUMN_GAP 0.8

/* A table that must be cut into parts anyway has its columns narrowed to this, but no further. */
#define WRAPPED_WIDTH 11.0

enum {
    /* An article's page has 45 such lines at 12 pt, and the caption needs some. */
    LINES_PER_FLOAT = 34,
    /* LaTeX holds back at most 18 floats, in releases before 2015. */
    FLOATS_PER_FLUSH = 8,
    LONGEST_TEXT = 240
};

typedef struct {
    FILE *stream;
    const text_table *table;
    const char *caption;
    text_extent *extents; /* of each column */
    double *widths;       /* of the columns of the current part */
    size_t first, end;    /* its columns, beside column 0 */
    double least_width;
    size_t lines, floats;
} layout;

static const char *shortened(const char *text)
{
    if (strlen(text) <= LONGEST_TEXT)
        return text;
    size_t end = LONGEST_TEXT;
    while (end > 0 && ((unsigned char)text[end] & 0xc0) == 0x80)
        end--;
    return intern_format("%.*s…", (int)end, text);
}

/* Mathematics is wider than its plain text, and breaks only after a plus sign. */
static text_extent cell_extent(const table_cell *cell)
{
    if (cell->latex == NULL)
        return latex_extent(shortened(cell->text));
    text_extent extent = {0};
    for (const char *term = cell->text; *term != '\0';) {
        const size_t length = strcspn(term, "+") + (strchr(term, '+') != NULL);
        const double width = latex_extent(intern_format("%.*s", (int)length, term)).whole + 0.5;
        extent.whole += width;
        extent.widest = fmax(extent.widest, width);
        term += length;
    }
    return extent;
}

static size_t next_column(const layout *part, size_t place)
{
    return place == 0 ? part->first : place + 1;
}

static double narrowest(const layout *part, size_t place)
{
    return fmax(part->extents[place].widest, fmin(part->extents[place].whole, part->least_width));
}

/* Each column of the part that can have all that it wants, the most modest first; then the rest. */
static void share_room(layout *part, double room)
{
    for (;;) {
        size_t modest = SIZE_MAX;
        double least = HUGE_VAL, wanted = 0;
        for (size_t j = 0; j < part->end; j = next_column(part, j)) {
            const double lack = part->extents[j].whole - part->widths[j];
            wanted += lack;
            modest = lack > 0 && lack < least ? j : modest;
            least = modest == j ? lack : least;
        }
        if (modest == SIZE_MAX)
            return;
        if (least > room) {
            for (size_t j = 0; j < part->end; j = next_column(part, j))
                part->widths[j] += room * (part->extents[j].whole - part->widths[j]) / wanted;
            return;
        }
        part->widths[modest] = part->extents[modest].whole;
        room -= least;
    }
}

/* Takes as many columns from `first` on as fit. */
static void choose_columns(layout *part)
{
    part->widths[0] = narrowest(part, 0);
    double used = part->widths[0] + COLUMN_GAP;
    for (part->end = part->first; part->end < part->table->width; part->end++) {
        part->widths[part->end] = narrowest(part, part->end);
        if (part->end > part->first && used + part->widths[part->end] + COLUMN_GAP > LINE_WIDTH)
            break;
        used += part->widths[part->end] + COLUMN_GAP;
    }
    share_room(part, fmax(0, LINE_WIDTH - used));
}

static bool is_wrapped(const layout *part, size_t place)
{
    return part->widths[place] < part->extents[place].whole;
}

static size_t row_lines(const layout *part, size_t row)
{
    size_t most = 1;
    for (size_t j = 0; j < part->end; j = next_column(part, j)) {
        const table_cell *cell = &part->table->cells[row * part->table->width + j];
        if (is_wrapped(part, j))
            most = FLINT_MAX(most, latex_lines(shortened(cell->text), part->widths[j]));
    }
    return most;
}

static void write_row(layout *part, size_t row)
{
    for (size_t j = 0; j < part->end; j = next_column(part, j)) {
        const table_cell *cell = &part->table->cells[row * part->table->width + j];
        fprintf(part->stream, "%s%s", j == 0 ? "" : " & ",
                is_wrapped(part, j) ? "\\raggedright " : "");
        if (cell->latex != NULL)
            fprintf(part->stream, "$%s$", cell->latex);
        else
            write_latex_text(part->stream, shortened(cell->text), is_wrapped(part, j));
    }
    fputs(row == 0 ? " \\tabularnewline \\hline\\noalign{\\smallskip}\n" : " \\tabularnewline\n",
          part->stream);
    part->lines += row_lines(part, row);
}

static void open_float(layout *part)
{
    if (part->floats > 0 && part->floats % FLOATS_PER_FLUSH == 0)
        fputs("\\clearpage\n", part->stream);
    fputs("\\begin{table}[htbp]\n\\centering\\footnotesize\\setlength{\\tabcolsep}{0.4em}\n",
          part->stream);
    part->lines = 0;
}

static void close_float(layout *part)
{
    if (part->floats++ == 0) {
        fputs("\\sloppy\\caption{", part->stream);
        write_latex_text(part->stream, part->caption, true);
        fputs("}\n", part->stream);
    } else {
        fputs("(Table \\thetable, continued)\n", part->stream);
    }
    fputs("\\end{table}\n", part->stream);
}

/* From `row` on, as many as the float has room for. Returns the next. */
static size_t write_tabular(layout *part, size_t row, size_t rows)
{
    fputs("\\begin{tabular}{", part->stream);
    for (size_t j = 0; j < part->end; j = next_column(part, j))
        fputs(is_wrapped(part, j) ? intern_format("p{%.1fem}", ceil(10 * part->widths[j]) / 10)
                                  : "l",
              part->stream);
    fputs("}\n", part->stream);
    write_row(part, 0);
    do
        write_row(part, row++);
    while (row < rows && part->lines + row_lines(part, row) <= LINES_PER_FLOAT);
    fputs("\\end{tabular}\\par\\medskip\n", part->stream);
    part->lines++;
    return row;
}

static void write_part(layout *part)
{
    const size_t rows = part->table->count / part->table->width;
    size_t lines = 0;
    for (size_t row = 0; row < rows; row++)
        lines += row_lines(part, row);
    for (size_t row = 1; row < rows; row = write_tabular(part, row, rows)) {
        if (part->lines > 0 && part->lines + lines > LINES_PER_FLOAT) {
            close_float(part);
            open_float(part);
        }
    }
}

void write_latex_table(FILE *stream, const text_table *table, const char *caption)
{
    layout part = {.stream = stream,
                   .table = table,
                   .caption = caption,
                   .extents = allocate(table->width, sizeof(text_extent)),
                   .widths = allocate(table->width, sizeof(double))};
    for (size_t i = 0; i < table->count; i++) {
        const text_extent extent = cell_extent(&table->cells[i]);
        text_extent *own = &part.extents[i % table->width];
        *own = (text_extent){fmax(own->whole, extent.whole), fmax(own->widest, extent.widest)};
    }
    part.first = 1;
    choose_columns(&part);
    part.least_width = part.end == table->width ? 0 : WRAPPED_WIDTH;
    open_float(&part);
    for (part.first = 1; part.first < table->width; part.first = part.end) {
        choose_columns(&part);
        write_part(&part);
    }
    close_float(&part);
    free(part.extents);
    free(part.widths);
}
