/* Text as people save it. Every reader of slpi and slpbench decodes its input here. */
#ifndef SLPI_TEXT_H
#define SLPI_TEXT_H

#include <slpi/base.h>

SLPI_BEGIN_DECLS

typedef struct slpi_text {
    char *data; /* valid UTF-8, ended by its only NUL, with no byte-order mark */
    size_t size;
    bool guessed; /* the bytes were not Unicode, and the code page was not named */
} slpi_text;

/* Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and turns CRLF and CR into
 * LF. Other bytes are read in `encoding`, an iconv name such as "CP1253", or else, if that is NULL,
 * as Windows-1252. After a failure `text` is empty. */
slpi_status slpi_text_decode(slpi_text *text, const void *bytes, size_t size, const char *encoding,
                             slpi_error *error);

/* Reads `stream` to its end and decodes it, refusing more than `max_size` bytes. */
slpi_status slpi_text_read(slpi_text *text, FILE *stream, size_t max_size, const char *encoding,
                           slpi_error *error);

void slpi_text_clear(slpi_text *text);

/* Sets the line and column of `error` to those of a byte of UTF-8 text. */
void slpi_text_locate(slpi_error *error, const char *text, size_t offset);

/* Prints the line that `error` names, cut to a screen's width, and a caret under its column. */
void slpi_text_print_place(FILE *stream, const slpi_text *text, const slpi_error *error);

SLPI_END_DECLS

#endif
