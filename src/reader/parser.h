/* What the parts of the .slp reader share.
 *
 * Functions that return bool return false once `error` is filled, unless they are named as
 * questions.
 */
#ifndef SLPI_READER_PARSER_H
#define SLPI_READER_PARSER_H

#include <slpi/toolkit/hash_index.h>

#include "reader/lexer.h"
#include "reader/words.h"
#include "slp/program/program.h"

/* Arithmetic on larger numbers is left to the ring. */
#define SLPI_MAX_FOLDED_BITS (1U << 19)

/* A number known while reading, which may serve as an exponent, or else a node. */
typedef struct slpi_operand {
    bool known;
    bool varies; /* it mentions a variable or the generator */
    slpi_node node;
    fmpq number;
} slpi_operand;

/* A list, which is one row, or a matrix. It never changes, and the parser owns it. */
typedef struct slpi_list {
    bool is_matrix, varies;
    size_t rows, columns;
    slpi_entry *entries; /* but for zeros */
    uint32_t *bindings;  /* of each entry of a plain list that is just a name; else SLPI_NO_ENTRY */
    size_t count, capacity;
    struct slpi_list *earlier;
} slpi_list;

typedef struct slpi_binding {
    char *name;
    slpi_operand value;
    const slpi_list *list;     /* in place of the value, or NULL */
    bool is_variable;          /* it was used or declared before any assignment */
    bool is_assigned, is_read; /* the latter since its last assignment */
    size_t mentions;
    size_t first_offset, assigned_offset;
    size_t defined_until; /* where its first assignment ends */
} slpi_binding;

/* What follows a sign at the start of a line, found once for each statement. */
typedef struct slpi_statement_tail {
    bool scanned, is_last, has_end_mark;
    size_t last_mention; /* the offset of the last use of the name being assigned, or 0 */
} slpi_statement_tail;

/* The value of the latest statement. */
typedef struct slpi_result {
    bool exists;
    bool is_bare; /* it was not assigned, so no statement may follow */
    size_t offset;
    uint32_t binding; /* that it was assigned to, or is; else SLPI_NO_ENTRY */
    slpi_operand value;
    const slpi_list *list;
} slpi_result;

/* Signs that a text is in Singular's short form. */
typedef struct slpi_notation {
    bool has_star_or_caret, has_space, has_sum;
} slpi_notation;

typedef struct slpi_parser {
    slpi_lexer lexer;
    const char *text; /* as it was given */
    slpi_program *program;
    slpi_error *error;
    slpi_warnings warnings;
    slpi_binding *bindings;
    size_t binding_count, binding_capacity;
    slpi_hash_index names;
    slpi_list *lists; /* the latest */
    slpi_result result;
    slpi_notation notation;
    size_t spaced_product; /* the offset of the latest factor that follows a mere space */
    bool declared;         /* by a vars statement */
    bool has_generator_name, has_function, has_ended;
    const char *closers; /* of the function or block that the statements are in */
    const char *target;  /* the name being assigned, or NULL */
    size_t indent;       /* of the statement's first line */
    size_t line_offset;  /* up to which program->line has been counted */
    slpi_statement_tail tail;
    uint32_t last_name; /* the binding of the latest expression, if that was just a name */
    size_t open_lists;  /* inside these, a line's end means nothing */
    size_t comparisons; /* of names with each other */
    size_t bits_left;   /* of arithmetic on large numbers */
} slpi_parser;

/* errors.c */

bool slpi_parser_fail(slpi_parser *parser, size_t offset, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Fails at the current token, which is not the `expected` thing. */
bool slpi_parser_unexpected(slpi_parser *parser, const char *expected);

/* Steps over a symbol that must be next. */
bool slpi_parser_expect(slpi_parser *parser, int symbol);

/* Fails, at `offset`, if a builder call has. */
bool slpi_parser_built(slpi_parser *parser, size_t offset);

/* names.c */

/* NULL if there is none. Any new name may move it. */
slpi_binding *slpi_parser_find(const slpi_parser *parser, const char *name);

/* Gives the name the value, which it takes over, or the list. Returns the binding's number. */
uint32_t slpi_parser_assign(slpi_parser *parser, const char *name, size_t offset,
                            slpi_operand value, const slpi_list *list);

/* Fails for an entry of a list, such as m[1]. */
bool slpi_parser_may_name(slpi_parser *parser, const char *name, size_t offset);

/* The value of a name at the current token, which becomes a variable if it is new. */
bool slpi_parser_look_up(slpi_parser *parser, const char *name, slpi_operand *value);

/* Makes the current token, which must be a new name, a variable or the generator. */
bool slpi_parser_declare(slpi_parser *parser, bool as_generator);

/* Whether the current token is one of the words, and no name of the program's own. */
bool slpi_parser_is_at_word(const slpi_parser *parser, const char *words);

/* operand.c */

slpi_operand slpi_operand_of_node(slpi_node node, bool varies);

/* The digits, which may have a sign, times 10^scale. */
slpi_operand slpi_operand_of_digits(const char *digits, slong scale);
slpi_operand slpi_operand_copy(const slpi_operand *operand);
void slpi_operand_clear(slpi_operand *operand);
slpi_node slpi_operand_node(slpi_parser *parser, const slpi_operand *operand);
void slpi_operand_negate(slpi_parser *parser, slpi_operand *operand);

/* a = a SYMBOL b, for one of + - * / ^ that stands at `offset`. */
bool slpi_operand_apply(slpi_parser *parser, slpi_operand *a, int symbol, const slpi_operand *b,
                        size_t offset);

/* expression.c, calls.c and lists.c. `value` holds nothing beforehand, and nothing after a failure.
 */

bool slpi_parse_expression(slpi_parser *parser, slpi_operand *value);

/* From a name: a variable, a temporary or a call. */
bool slpi_parse_named(slpi_parser *parser, slpi_operand *value);

/* The bracket that follows the current name on its line, or 0. */
int slpi_bracket_after_name(const slpi_lexer *lexer, bool *touches);

/* Round calls and lists, which recurse. */
bool slpi_parser_descend(slpi_parser *parser, size_t offset);

bool slpi_parser_is_at_list(const slpi_parser *parser);
bool slpi_parse_list(slpi_parser *parser, const slpi_list **list);

/* The list of `first`, which it takes over, and of the expressions after it, each after a comma. */
bool slpi_parse_tuple(slpi_parser *parser, slpi_operand first, const slpi_list **list);

static inline int slpi_closer_of(int opener)
{
    return opener == '(' ? ')' : opener == '[' ? ']' : opener == '{' ? '}' : 0;
}

/* statements.c and host.c */

bool slpi_parse_statements(slpi_parser *parser);

/* From the name to the end of the value, with `separator` between them. */
bool slpi_parse_assignment(slpi_parser *parser, int separator);

/* Decides whether the current token, a sign at the start of a line, continues the statement. */
bool slpi_parser_sign_continues(slpi_parser *parser, bool *continues);

/* Reads a statement that belongs to the program's host language, if one is next. */
bool slpi_parse_host_statement(slpi_parser *parser, bool *was_one);

/* If the current name has a list of parameters and then "=", the offset after the list; else 0. */
size_t slpi_definition_end(const slpi_lexer *lexer);

/* From the name that has the parameters, to the function's first statement. */
bool slpi_parse_function_head(slpi_parser *parser);

/* outputs.c and name_warnings.c */

/* `wanted` is as in slpi_reading. */
bool slpi_parser_set_outputs(slpi_parser *parser, const char *wanted);

/* Of the current token, which is about to become a variable. */
void slpi_warn_new_variable(slpi_parser *parser);

/* Of an assignment that nothing has read. */
void slpi_warn_unused(slpi_parser *parser, const slpi_binding *binding, bool is_overwritten);

/* Of the variables, once all is read. */
void slpi_warn_variables(slpi_parser *parser);

#endif
