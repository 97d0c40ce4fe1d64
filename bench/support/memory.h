/* Allocation that ends the process, with a message, when memory runs out. */
#ifndef BENCH_SUPPORT_MEMORY_H
#define BENCH_SUPPORT_MEMORY_H

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include <slpi/slpi.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* An empty list may be NULL, to which not even 0 may be added. */
/* NOLINTBEGIN(bugprone-macro-parentheses): the first two arguments make a declaration. */
#define FOR_EACH(type, item, items, count)                                                         \
    for (type *item = (items); item != NULL && item < (items) + (count); item++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* Zeroed. */
void *allocate(size_t count, size_t size) __attribute__((returns_nonnull, malloc));

/* Makes room for `needed` entries, at least doubling `*capacity` when it has to grow. */
void *reserve(void *block, size_t *capacity, size_t needed, size_t size)
    __attribute__((returns_nonnull));

/* A new string. */
char *format_text(const char *format, ...) __attribute__((format(printf, 1, 2), returns_nonnull));

/* A stream that writes to a string, which is whole once the stream is closed. */
FILE *open_text(char **text, size_t *size) __attribute__((returns_nonnull));

/* Sends the failures of FLINT, GMP and jansson the same way. `handler` must not return; with NULL
 * the process says why and exits with 1. */
void on_exhaustion(void (*handler)(void));

/* Lets this process allocate about this much more than it has now, beside its threads' stacks. */
void limit_memory(size_t bytes, size_t threads);

#endif
