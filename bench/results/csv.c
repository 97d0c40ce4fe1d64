/* Reading and writing CSV records. */
#include "results/csv.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <strings.h>

#include "support/files.h"

#define FORMULA_STARTS "=+-@'"

enum {
    /* That a spreadsheet's user may have put above the header. */
    TITLE_LINES = 20,
    LONGEST_NUMBER = 64
};

void csv_write_text(FILE *stream, const char *text)
{
    const bool quoted =
        strpbrk(text, ",;\"\n\r\t") != NULL || text[0] == ' ' || has_suffix(text, " ");
    if (quoted)
        fputc('"', stream);
    if (text[0] != '\0' && strchr(FORMULA_STARTS, text[0]) != NULL)
        fputc('\'', stream);
    for (; *text != '\0'; text++) {
        if (*text == '"')
            putc_unlocked('"', stream);
        putc_unlocked(*text, stream);
    }
    if (quoted)
        fputc('"', stream);
}

const char *csv_text(const char *field)
{
    return field +
           (field[0] == '\'' && field[1] != '\0' && strchr(FORMULA_STARTS, field[1]) != NULL);
}

static bool fail_on_line(const csv_reader *reader, slpi_error *error, const char *cause)
{
    fail_with(error, "%s", cause);
    error->line = reader->line;
    return false;
}

static char *skip_spaces(char *at)
{
    while (*at == ' ' || (at[0] == '\xC2' && at[1] == '\xA0'))
        at += *at == ' ' ? 1 : 2;
    return at;
}

/* Leaves the field's text from `*start` to `*end`, and the reader at the delimiter or line end. */
static bool scan_field(csv_reader *reader, char **start, char **end, slpi_error *error)
{
    *start = skip_spaces(reader->at);
    char *at = *start;
    if (*at != '"') {
        while (*at != reader->delimiter && *at != '\n' && *at != '\0')
            at++;
        reader->at = at;
        while (at > *start &&
               (at[-1] == ' ' || (at - *start > 1 && at[-2] == '\xC2' && at[-1] == '\xA0')))
            at -= at[-1] == ' ' ? 1 : 2;
        *end = at;
        return true;
    }
    *end = *start;
    for (at++; *at != '"' || at[1] == '"'; at += *at == '"' ? 2 : 1) {
        if (*at == '\0')
            return fail_on_line(reader, error, "a quoted field is never closed");
        reader->next_line += *at == '\n';
        *(*end)++ = *at;
    }
    at = skip_spaces(at + 1);
    reader->at = at;
    return *at == reader->delimiter || *at == '\n' || *at == '\0' ||
           fail_on_line(reader, error, "a quoted field has text after its closing quote");
}

/* Says whether the record has anything in it through `count`. */
static bool scan_record(csv_reader *reader, slpi_error *error)
{
    reader->line = reader->next_line++;
    size_t count = 0;
    bool empty = true;
    for (char after = reader->delimiter; after == reader->delimiter;) {
        char *start, *end;
        if (!scan_field(reader, &start, &end, error))
            return false;
        after = *reader->at;
        reader->at += after != '\0';
        *end = '\0';
        empty = empty && *start == '\0';
        if (count < MAX_CSV_FIELDS)
            reader->fields[count++] = start;
        else if (*start != '\0')
            return fail_on_line(reader, error, "more columns than the limit of 1024");
    }
    /* Rows that were copied from Markdown end with its fence. */
    reader->count = empty || (count == 1 && strcmp(reader->fields[0], "```") == 0) ? 0 : count;
    return true;
}

bool csv_next(csv_reader *reader, slpi_error *error)
{
    for (reader->count = 0; reader->count == 0 && *reader->at != '\0';)
        if (!scan_record(reader, error))
            return false;
    return true;
}

/* The commonest delimiter of a line that has `known` as a word, or 0. */
static char header_delimiter(const char *line, const char *known)
{
    const size_t length = strcspn(line, "\n"), known_length = strlen(known);
    char best = 0;
    size_t most = 2;
    bool found = false;
    for (const char *delimiter = ",;\t|"; *delimiter != '\0'; delimiter++) {
        size_t count = 0;
        for (size_t i = 0; i < length; i++)
            count += line[i] == *delimiter;
        best = count > most ? *delimiter : best;
        most = FLINT_MAX(most, count);
    }
    for (size_t i = 0; i + known_length <= length && !found; i++)
        found = strncasecmp(line + i, known, known_length) == 0 &&
                !isalpha((unsigned char)line[i + known_length]);
    return found ? best : '\0';
}

bool csv_open(csv_reader *reader, char *text, const char *known, slpi_error *error)
{
    *reader = (csv_reader){.next_line = 1};
    reader->at = text;
    while (header_delimiter(reader->at, known) == '\0') {
        reader->at += strcspn(reader->at, "\n");
        if (*reader->at == '\0' || ++reader->next_line > TITLE_LINES)
            return fail_with(error, "no header line with the column \"%s\"", known);
        reader->at++;
    }
    reader->delimiter = header_delimiter(reader->at, known);
    return scan_record(reader, error);
}

bool csv_open_file(csv_reader *reader, slpi_text *text, const char *path, const char *known,
                   slpi_error *error)
{
    *text = (slpi_text){0};
    char *bytes;
    size_t size;
    if (!read_bytes(&bytes, &size, path, (size_t)1 << 30, error))
        return false;
    const bool valid = slpi_text_decode(text, bytes, size, NULL, error) == SLPI_OK &&
                       csv_open(reader, text->data, known, error);
    free(bytes);
    return valid || fail_at(error, path);
}

/* Copies a number without the spaces and apostrophes that may separate its thousands. */
static bool compact(char *number, const char *field)
{
    static const char *const separators[] = {" ", "'", "\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x99"};
    size_t length = 0;
    for (size_t skipped = 0; *field != '\0' && length + 1 < LONGEST_NUMBER;
         field += FLINT_MAX(1, skipped)) {
        skipped = 0;
        for (size_t i = 0;
             i < COUNT_OF(separators) && !isdigit((unsigned char)*field) && *field != '.'; i++)
            if (strncmp(field, separators[i], strlen(separators[i])) == 0)
                skipped = strlen(separators[i]);
        if (skipped == 0)
            number[length++] = *field;
    }
    number[length] = '\0';
    return *field == '\0' && length > 0 && number[strspn(number, "0123456789.,eE+-")] == '\0';
}

static void remove_all(char *text, char removed)
{
    for (const char *from = text; (*text = *from) != '\0'; from++)
        text += *from != removed;
}

/* Whether it is like 1,234 or 12.345.678. */
static bool is_grouped(const char *number)
{
    const size_t lead = strspn(number, "0123456789");
    const char mark = number[lead];
    if (lead == 0 || lead > 3 || number[0] == '0' || (mark != ',' && mark != '.'))
        return false;
    for (number += lead; *number == mark && strspn(number + 1, "0123456789") == 3;)
        number += 4;
    return *number == '\0';
}

/* The last mark is the decimal one. Returns it, or 0, and leaves the number as C writes it. */
static char unify_marks(char *number)
{
    const char *comma = strrchr(number, ','), *point = strrchr(number, '.');
    const char mark = comma != NULL && (point == NULL || comma > point) ? ','
                      : point != NULL                                   ? '.'
                                                                        : '\0';
    remove_all(number, mark == ',' ? '.' : ',');
    char *decimal = strchr(number, ',');
    if (decimal != NULL)
        *decimal = '.';
    return mark;
}

static bool to_double(double *value, const char *number)
{
    char *end;
    *value = strtod(number, &end);
    return *end == '\0' && isfinite(*value) && *value >= 0;
}

bool csv_real(double *value, csv_reader *reader, const char *field, slpi_error *error)
{
    char number[LONGEST_NUMBER];
    const bool plausible = compact(number, field);
    const char mark = unify_marks(number);
    if (!plausible || !to_double(value, number))
        return fail_with(error, "\"%.40s\" is not a number of at least 0", field);
    reader->seen_decimal_comma |= mark == ',';
    reader->seen_decimal_point |= mark != ',' && mark != '\0';
    return !(reader->seen_decimal_comma && reader->seen_decimal_point) ||
           fail_with(error,
                     "\"%.40s\" is ambiguous: the file has both decimal points and decimal commas",
                     field);
}

/* Leaves in `number` the digits of a whole number, or a real one that may be whole. */
static bool ungroup(char *number, const csv_reader *reader, const char *field, slpi_error *error)
{
    if (!compact(number, field))
        return fail_with(error, "\"%.40s\" is not a whole number", field);
    if (!is_grouped(number))
        return true;
    const size_t lead = strspn(number, "0123456789");
    const bool comma = number[lead] == ',';
    /* 1.000 is a thousand unless its mark may be the decimal one. */
    if (strcmp(number + lead + 1, "000") == 0 &&
        !(comma ? reader->seen_decimal_point : reader->seen_decimal_comma))
        return fail_with(error, "\"%.40s\" is ambiguous; save whole numbers without separators",
                         field);
    remove_all(number, number[lead]);
    return true;
}

bool csv_large_count(double *value, csv_reader *reader, const char *field, slpi_error *error)
{
    char number[LONGEST_NUMBER];
    if (!ungroup(number, reader, field, error))
        return false;
    unify_marks(number);
    if (!to_double(value, number) || *value != floor(*value))
        return fail_with(error, "\"%.40s\" is not a whole number", field);
    /* A spreadsheet writes a long count as 1.23457E+11. */
    reader->seen_rounding |= strpbrk(number, "eE") != NULL && *value >= 1e6;
    return true;
}

bool csv_count(uint64_t *value, csv_reader *reader, const char *field, slpi_error *error)
{
    char number[LONGEST_NUMBER], *end;
    if (!ungroup(number, reader, field, error))
        return false;
    errno = 0;
    *value = strtoull(number, &end, 10);
    if (isdigit((unsigned char)number[0]) && *end == '\0' && errno == 0)
        return true;
    double real;
    if (!csv_large_count(&real, reader, field, error))
        return false;
    if (real >= 0x1p64)
        return fail_with(error, "\"%.40s\" is above the limit of 2^64", field);
    *value = (uint64_t)real;
    return true;
}
