/* The tokens of the .slp language, with every spelling of a symbol reduced to one. */
#ifndef SLPI_READER_LEXER_H
#define SLPI_READER_LEXER_H

#include "base/memory.h"
#include "reader/characters.h"
#include "reader/dialect.h"
#include "reader/warnings.h"

/* A symbol's kind is its plain character: + - * / ^ ( ) [ ] { } , . = and ; for any end mark. */
enum {
    SLPI_TOKEN_END = 0,
    SLPI_TOKEN_NAME = 256,
    SLPI_TOKEN_NUMBER,
    SLPI_TOKEN_SUPERSCRIPT,
    SLPI_TOKEN_FRACTION, /* Julia's // */
    SLPI_TOKEN_UPDATE,   /* += and the like; the spelling is the operator */
    SLPI_TOKEN_BAD
};

typedef struct slpi_token {
    int kind;
    size_t offset;
    bool starts_line, follows_space;
    int previous;  /* the kind of the token before */
    size_t indent; /* of its line */
    bool is_decimal, follows_decimal;
    slong scale; /* a number is its digits times 10 to this power */
} slpi_token;

typedef struct slpi_lexer {
    const char *text;
    char
        *joinable; /* the same, if it is a copy in which continued lines may be joined; else NULL */
    const slpi_dialect *dialect;
    slpi_warnings *warnings; /* or NULL */
    bool owns_text;
    size_t at;
    size_t joined_to; /* no line is continued in mid-token before this */
    slpi_token token;
    char *spelling; /* of a name or a number, or the cause of a bad token */
    size_t length, capacity;
} slpi_lexer;

/* Reads the first token. */
void slpi_lexer_init(slpi_lexer *lexer, const char *text, const slpi_dialect *dialect,
                     slpi_warnings *warnings);
void slpi_lexer_clear(slpi_lexer *lexer);

/* A second lexer at the same token, for looking ahead. It gives no warnings. */
void slpi_lexer_fork(slpi_lexer *fork, const slpi_lexer *lexer);

/* Does nothing after the end or a bad token. */
void slpi_lexer_advance(slpi_lexer *lexer);

/* Reads the token at or after this offset, as if a statement had just ended. */
void slpi_lexer_resume(slpi_lexer *lexer, size_t offset);

/* The token after this one. */
slpi_token slpi_lexer_peek(const slpi_lexer *lexer);

/* Whether `text` is exactly one name, in its standard spelling. */
bool slpi_is_name(const char *text);

static inline bool slpi_ends_operand(int kind)
{
    return kind == ')' || kind == ']' || kind == SLPI_TOKEN_NAME || kind == SLPI_TOKEN_NUMBER ||
           kind == SLPI_TOKEN_SUPERSCRIPT;
}

/* The rest is for the lexer's own parts. */

void slpi_lexer_spell(slpi_lexer *lexer, const char *text, size_t size);
int slpi_lexer_reject(slpi_lexer *lexer, const char *cause);

/* Spaces, comments and the marks of continued lines. False at a comment that is not closed. */
bool slpi_lexer_skip_blanks(slpi_lexer *lexer);

/* Fortran may continue a line in the middle of a token. This closes such gaps in what follows. */
void slpi_lexer_join_lines(slpi_lexer *lexer);

/* The size of a backslash that joins two lines, with the space round the line's end; else 0. */
size_t slpi_splice_size(const char *text);

int slpi_lexer_read_number(slpi_lexer *lexer);

#endif
