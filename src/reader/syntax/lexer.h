/* Tokens, by the spelling of one language. */
#ifndef SLPI_READER_SYNTAX_LEXER_H
#define SLPI_READER_SYNTAX_LEXER_H

#include "reader/language.h"
#include "reader/syntax/characters.h"

/* A symbol of one character has that character as its kind. */
enum {
    SLPI_TOKEN_END = 0,
    SLPI_TOKEN_NAME = 256,
    SLPI_TOKEN_KEYWORD,
    SLPI_TOKEN_NUMBER,
    SLPI_TOKEN_SUPERSCRIPT,
    SLPI_TOKEN_STRING,
    SLPI_TOKEN_SYMBOL,
    SLPI_TOKEN_BAD
};

struct slpi_token {
    int kind, previous;
    size_t offset, end, previous_end;
    bool starts_line, follows_space;
    size_t indent;                  /* of its line */
    uint32_t name;                  /* of a name or a keyword */
    const slpi_operator *operation; /* or NULL */
    const char *cause;              /* of a bad token; NULL for a character with no meaning */

    /* A number is the digits from `digits` to `digits_end`, times 10^scale. */
    size_t digits, digits_end;
    slong scale;
    int radix;
    slpi_type type;
    bool is_decimal, is_imaginary;
};

/* Tables by a token's first byte, which spare most tokens any search. */
typedef struct slpi_alphabet {
    const slpi_operator *operations[256]; /* that is spelt with just this byte */
    bool starts_longer[256], starts_comment[256], starts_prefix[256];
    bool is_second[256]; /* in some longer operator */
} slpi_alphabet;

/* A copy looks ahead without harm, once it is made quiet. */
struct slpi_lexer {
    slpi_reader *reader;
    const slpi_language *language;
    const slpi_alphabet *alphabet;
    const char *text;
    size_t at;
    slpi_token token;
    bool is_quiet;    /* it leaves no warning or clue */
    bool joins_lines; /* for a front end to set */
};

void slpi_alphabet_init(slpi_alphabet *alphabet, const slpi_language *language);

/* Reads the token at or after this offset, as if a statement had just ended. */
void slpi_lexer_resume(slpi_lexer *lexer, size_t offset);

/* Does nothing after the end or a bad token. */
void slpi_lexer_advance(slpi_lexer *lexer);

/* A quiet copy, at the next token. */
slpi_lexer slpi_lexer_ahead(const slpi_lexer *lexer);

/* Whether the token, of any kind, is spelt as one of the words. */
bool slpi_lexer_is_at(const slpi_lexer *lexer, const char *words);

int slpi_lexer_reject(slpi_lexer *lexer, const char *cause);

/* The language's row for this spelling, or NULL. */
const slpi_operator *slpi_operator_spelt(const slpi_language *language, const char *spelling,
                                         size_t size);

static inline bool slpi_ends_operand(int kind)
{
    return kind == ')' || kind == ']' || kind == '}' || kind == SLPI_TOKEN_NAME ||
           kind == SLPI_TOKEN_NUMBER || kind == SLPI_TOKEN_SUPERSCRIPT;
}

/* The size of the letters and digits of a name, which may hold these characters too. */
size_t slpi_word_size(const char *text, const char *marks);

/* The size of an index of whole numbers, such as [1] or (2, -3), or 0. */
size_t slpi_index_size(const char *text);

/* Whether `text` is exactly one name of the native language, in its standard spelling. */
bool slpi_is_name(const char *text);

/* blanks.c */

/* Spaces, comments and the marks of continued lines. False at a comment that is not closed. */
bool slpi_lexer_skip_blanks(slpi_lexer *lexer);

/* The size of a backslash that joins two lines, with the space round the line's end; else 0. */
size_t slpi_splice_size(const char *text);

/* Whether the rest of a line could be arithmetic: no word in it follows another or a number. */
bool slpi_looks_like_arithmetic(const char *text);

/* numbers.c */

int slpi_lexer_read_number(slpi_lexer *lexer);

/* Takes an exponent that starts so many bytes on, with its sign, if one is there. */
int slpi_lexer_read_exponent(slpi_lexer *lexer, size_t skipped);

/* Of a number or a superscript. */
slpi_value slpi_token_value(const slpi_lexer *lexer);

#endif
