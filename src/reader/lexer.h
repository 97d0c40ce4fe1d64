/* The tokens of the .slp language, with every spelling of a symbol reduced to one. */
#ifndef SLPI_READER_LEXER_H
#define SLPI_READER_LEXER_H

#include "base/memory.h"

#include <slpi/text.h>

/* A symbol's kind is its plain character: + - * / ^ ( ) [ ] { } , = and ; for any end mark. */
enum {
    SLPI_TOKEN_END = 0,
    SLPI_TOKEN_NAME = 256,
    SLPI_TOKEN_NUMBER,
    SLPI_TOKEN_SUPERSCRIPT,
    SLPI_TOKEN_BAD
};

typedef struct slpi_token {
    int kind;
    size_t offset;
    bool starts_line, follows_space;
    size_t indent; /* of its line */
} slpi_token;

typedef struct slpi_lexer {
    const char *text;
    size_t at;
    slpi_token token;
    char *spelling; /* of a name or a number, or the cause of a bad token */
    size_t length, capacity;
} slpi_lexer;

/* Reads the first token. */
void slpi_lexer_init(slpi_lexer *lexer, const char *text);
void slpi_lexer_clear(slpi_lexer *lexer);

/* A second lexer at the same token, for looking ahead. */
void slpi_lexer_fork(slpi_lexer *fork, const slpi_lexer *lexer);

/* Does nothing after the end or a bad token. */
void slpi_lexer_advance(slpi_lexer *lexer);

/* The token after this one. */
slpi_token slpi_lexer_peek(const slpi_lexer *lexer);

/* Whether `text` is exactly one name, in its standard spelling. */
bool slpi_is_name(const char *text);

#endif
