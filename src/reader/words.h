/* Names that mean something in the systems that programs come from. */
#ifndef SLPI_READER_WORDS_H
#define SLPI_READER_WORDS_H

#include <slpi/base.h>

typedef enum slpi_function {
    SLPI_FUNCTION_NONE,
    SLPI_FUNCTION_IDENTITY,
    SLPI_FUNCTION_POWER,
    SLPI_FUNCTION_FRACTION,
    SLPI_FUNCTION_DETERMINANT,
    SLPI_FUNCTION_MATRIX,
    SLPI_FUNCTION_RESULTANT,
    SLPI_FUNCTION_DISCRIMINANT,
    SLPI_FUNCTION_MODULO,
    SLPI_FUNCTION_FOREIGN /* surely a function, but none of these */
} slpi_function;

/* Of the first `length` bytes, in any letter case. */
slpi_function slpi_function_named(const char *name, size_t length);

/* Whether the name is among words with one space between them, in any letter case. */
bool slpi_is_among(const char *name, size_t length, const char *words);

/* Words that start a declaration, that may end a program, and that start a line of no account. */
extern const char slpi_type_words[], slpi_ending_words[], slpi_preamble_words[];

bool slpi_is_keyword(const char *name);

/* Such as "the imaginary unit", or NULL. */
const char *slpi_constant_meaning(const char *name);

#endif
