/* Places where a text may not mean what it is read as. */
#ifndef SLPI_READER_WARNINGS_H
#define SLPI_READER_WARNINGS_H

#include <slpi/text.h>

#define SLPI_MAX_WARNINGS ((size_t)8)

typedef struct slpi_warnings {
    const char *text;
    size_t count;
    const char *formats[SLPI_MAX_WARNINGS];
    slpi_error *items; /* in the order of the text */
} slpi_warnings;

/* Keeps only the first with each format, so that they stay few. `warnings` may be NULL. */
void slpi_warn(slpi_warnings *warnings, size_t offset, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
