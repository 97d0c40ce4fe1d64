/* Short programs in every spelling that the reader knows. Each list ends with a NULL text. */
#ifndef TESTS_SUPPORT_TEXTS_H
#define TESTS_SUPPORT_TEXTS_H

#include <stddef.h>

/* A text and its expansion. */
extern const char *const spellings[][2];

typedef struct placed_text {
    const char *text;
    size_t line, column;
    const char *cause; /* a part of the message */
} placed_text;

/* Those that are refused, those that get a warning, and those that get none. */
extern const placed_text faulty_texts[], doubtful_texts[];
extern const char *const clean_texts[];

#endif
