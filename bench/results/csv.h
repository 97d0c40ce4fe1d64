/* CSV text: records and fields, written so that a spreadsheet keeps them as text, and read as one
 * may have saved them.
 */
#ifndef BENCH_RESULTS_CSV_H
#define BENCH_RESULTS_CSV_H

#include "support/text.h"

#define MAX_CSV_FIELDS ((size_t)1024)

/* Quotes it if need be. A leading = + - @ or ' gets a ' before it, which csv_text removes. */
void csv_write_text(FILE *stream, const char *text);

/* Cuts its text up in place. */
typedef struct csv_reader {
    char *at;
    char delimiter;
    size_t next_line, line; /* the latter is where the current record starts */
    char *fields[MAX_CSV_FIELDS];
    size_t count;
    bool seen_decimal_comma, seen_decimal_point, seen_rounding;
} csv_reader;

/* Finds the header, which is the first line with the column `known`, and the delimiter that it
 * uses; that line is then the current record. */
bool csv_open(csv_reader *reader, char *text, const char *known, slpi_error *error);

/* The same on a file, whose text the caller clears in any case. */
bool csv_open_file(csv_reader *reader, slpi_text *text, const char *path, const char *known,
                   slpi_error *error);

/* Reads the next record that is not empty. At the end, `count` is 0. */
bool csv_next(csv_reader *reader, slpi_error *error);

/* The field as it was before csv_write_text. */
const char *csv_text(const char *field);

/* For a field that is not empty. They take decimal commas and separators of thousands. */
bool csv_count(uint64_t *value, csv_reader *reader, const char *field, slpi_error *error);
bool csv_large_count(double *value, csv_reader *reader, const char *field, slpi_error *error);
bool csv_real(double *value, csv_reader *reader, const char *field, slpi_error *error);

#endif
