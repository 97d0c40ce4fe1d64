/* What the parts of the .slp reader share: statements.c reads statements and names, expression.c
 * reads expressions, and operand.c does their arithmetic.
 *
 * Functions that return bool return false once `error` is filled.
 */
#ifndef SLPI_READER_PARSER_H
#define SLPI_READER_PARSER_H

#include "base/hash_index.h"
#include "reader/lexer.h"
#include "slp/program.h"

/* Arithmetic on larger numbers is left to the ring. */
#define SLPI_MAX_FOLDED_BITS (1U << 19)

/* A number known while reading, which may serve as an exponent or a divisor, or else a node. */
typedef struct slpi_operand {
    bool known;
    bool varies; /* it mentions a variable or the generator */
    slpi_node node;
    fmpq number;
} slpi_operand;

typedef struct slpi_binding {
    char *name;
    slpi_operand value;
} slpi_binding;

/* What follows a sign at the start of a line, found once for each statement. */
typedef struct slpi_statement_tail {
    bool scanned, is_last, has_end_mark;
    size_t last_mention; /* the offset of the last use of the name being assigned, or 0 */
} slpi_statement_tail;

typedef struct slpi_parser {
    slpi_lexer lexer;
    slpi_program *program;
    slpi_error *error;
    slpi_binding *bindings;
    size_t binding_count, binding_capacity;
    slpi_hash_index names;
    bool declared;      /* by a vars statement */
    const char *target; /* the name being assigned, or NULL */
    size_t indent;      /* of the statement's first line */
    slpi_statement_tail tail;
    size_t open_lists; /* inside these, a line's end means nothing */
    size_t bits_left;  /* of arithmetic on large numbers */
} slpi_parser;

bool slpi_parser_fail(slpi_parser *parser, size_t offset, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Fails at the current token, which is not the `expected` thing. */
bool slpi_parser_unexpected(slpi_parser *parser, const char *expected);

/* Steps over a symbol that must be next. */
bool slpi_parser_expect(slpi_parser *parser, int symbol);

/* The value of the current token, a name. */
bool slpi_parser_look_up(slpi_parser *parser, slpi_operand *value);

/* Decides whether the current token, a sign at the start of a line, continues the statement. */
bool slpi_parser_sign_continues(slpi_parser *parser, bool *continues);

/* `value` holds nothing beforehand, and nothing after a failure. */
bool slpi_parse_expression(slpi_parser *parser, slpi_operand *value);

slpi_operand slpi_operand_of_node(slpi_node node, bool varies);
slpi_operand slpi_operand_of_digits(const char *digits);
slpi_operand slpi_operand_copy(const slpi_operand *operand);
void slpi_operand_clear(slpi_operand *operand);
slpi_node slpi_operand_node(slpi_parser *parser, const slpi_operand *operand);
void slpi_operand_negate(slpi_parser *parser, slpi_operand *operand);

/* a = a SYMBOL b, for one of + - * / ^ that stands at `offset`. */
bool slpi_operand_apply(slpi_parser *parser, slpi_operand *a, int symbol, const slpi_operand *b,
                        size_t offset);

#endif
