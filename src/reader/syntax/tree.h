/* Syntax trees, and the parsers that front ends build theirs from. */
#ifndef SLPI_READER_SYNTAX_TREE_H
#define SLPI_READER_SYNTAX_TREE_H

#include "reader/language.h"

typedef enum slpi_branch_kind {
    SLPI_BRANCH_INTEGER,    /* `payload`, of the type `detail` */
    SLPI_BRANCH_LITERAL,    /* `payload` is its place among the literals */
    SLPI_BRANCH_STRING,     /* `payload` is its size, with the quotes */
    SLPI_BRANCH_NAME,       /* `payload`; `detail` is its type, if it has no declaration */
    SLPI_BRANCH_ARITHMETIC, /* `detail`, of one or two children */
    SLPI_BRANCH_LIST,       /* `detail` is its bracket, or ; for rows */
    SLPI_BRANCH_SUFFIX,     /* a call or an index of the first child; `detail` is its bracket */
    SLPI_BRANCH_BUILTIN     /* `payload` is its place among the builtins */
} slpi_branch_kind;

typedef struct slpi_branch {
    uint8_t kind, detail;
    bool is_bracketed;
    uint32_t offset, payload;
    slpi_tree first, next;
} slpi_branch;

/* The trees of the current statement, after those that hold a function. */
typedef struct slpi_forest {
    slpi_branch *branches;
    size_t count, capacity, kept;
    slpi_value *literals;
    size_t literal_count, literal_capacity, kept_literals;
    const slpi_builtin **builtins;
    size_t builtin_count, builtin_capacity;
    struct slpi_pending *pending; /* the expression parser's stack */
    size_t pending_count, pending_capacity;
} slpi_forest;

/* A tree whose children are being added. */
typedef struct slpi_family {
    slpi_tree parent, last;
    size_t count;
} slpi_family;

/* Mathematica's x[[1]], as the bracket of a suffix. */
#define SLPI_PART_BRACKET 'P'

/* Of brackets that the parser recurses into. */
#define SLPI_MAX_NESTED_FORMS ((size_t)200)

/* tree.c. Any new branch may move the others. */

void slpi_forest_init(slpi_forest *forest);
void slpi_forest_clear(slpi_forest *forest);

/* Drops the trees that are not kept. */
void slpi_forest_prune(slpi_forest *forest);

slpi_tree slpi_grow(slpi_reader *reader, slpi_branch_kind kind, unsigned detail, size_t offset,
                    uint32_t payload);
slpi_tree slpi_grow_name(slpi_reader *reader, uint32_t name, size_t offset);

/* Takes over the value. */
slpi_tree slpi_grow_literal(slpi_reader *reader, slpi_value value, size_t offset);

/* `right` may be 0. */
slpi_tree slpi_grow_arithmetic(slpi_reader *reader, unsigned arithmetic, size_t offset,
                               slpi_tree left, slpi_tree right);

/* The children are those of the three that are not 0. */
slpi_tree slpi_grow_builtin(slpi_reader *reader, const slpi_builtin *builtin, size_t offset,
                            slpi_tree a, slpi_tree b, slpi_tree c);

/* Sets the detail, and returns the tree. */
slpi_tree slpi_with_detail(slpi_reader *reader, slpi_tree tree, unsigned detail);

/* Does nothing if the child is 0. */
void slpi_adopt(slpi_reader *reader, slpi_family *family, slpi_tree child);

/* Before the others, as the body of a loop is before its counters. */
void slpi_adopt_first(slpi_reader *reader, slpi_tree parent, slpi_tree child);

/* 0 past the last. */
slpi_tree slpi_child(const slpi_reader *reader, slpi_tree tree, size_t index);
size_t slpi_child_count(const slpi_reader *reader, slpi_tree tree);

/* The name that the tree is, or 0. */
uint32_t slpi_name_of(const slpi_reader *reader, slpi_tree tree);
bool slpi_is_builtin(const slpi_reader *reader, slpi_tree tree, const slpi_builtin *builtin);

#define SLPI_EACH_CHILD(child, reader, tree)                                                       \
    for (slpi_tree child = slpi_branch_at(reader, tree)->first; (child) != 0;                      \
         (child) = slpi_branch_at(reader, child)->next)

/* tokens.c */

void slpi_advance(slpi_reader *reader);
bool slpi_is_at(const slpi_reader *reader, const char *words);

/* Steps over one of the words, and says whether one was there. */
bool slpi_accept(slpi_reader *reader, const char *words);

/* Steps over one of the words, which must be next. */
bool slpi_expect(slpi_reader *reader, const char *words);

/* Fails at the current token, which is not the `expected` thing. */
bool slpi_unexpected(slpi_reader *reader, const char *expected);

bool slpi_parse_name(slpi_reader *reader, slpi_tree *tree);

/* Steps over a bracket, which must be next, and all up to its closer. */
bool slpi_skip_brackets(slpi_reader *reader);

/* Takes a name, with any indices of whole numbers that touch it. It returns 0 if none is next. */
uint32_t slpi_lexer_take_name(slpi_lexer *lexer);

/* expression.c */

slpi_parse slpi_parse_expression;

/* It stops at an operator below this level. */
bool slpi_parse_from(slpi_reader *reader, slpi_level level, slpi_tree *tree);

/* brackets.c */

/* From an open bracket to its closer. The items join the family. */
bool slpi_parse_items(slpi_reader *reader, slpi_family *family);

/* The same from just after the first item, which has been parsed. The bracket counts as open. */
bool slpi_finish_items(slpi_reader *reader, slpi_family *family, slpi_tree item, int closer);

slpi_parse slpi_parse_list;

/* Each takes an operand, and replaces it. The first starts at a bracket, and the second at a point.
 */
slpi_parse slpi_parse_suffix, slpi_parse_method;

/* From the bracket of its arguments. */
bool slpi_parse_arguments(slpi_reader *reader, const slpi_builtin *builtin, size_t offset,
                          slpi_tree *tree);

/* statements.c */

bool slpi_is_at_statement_end(const slpi_reader *reader);

/* That of the table's row for the current word, or NULL. */
slpi_parse *slpi_worded_parser(slpi_reader *reader, const slpi_statement *table);

/* With its terminator. */
slpi_parse slpi_parse_statement;

/* A statement that needs no terminator ends with this. */
bool slpi_end_statement(slpi_reader *reader);

/* Statements, up to one of the words. */
bool slpi_parse_block(slpi_reader *reader, const char *closers, slpi_tree *tree);

/* An expression, or a list of them with commas between. */
slpi_parse slpi_parse_values;

/* Those, or an assignment of them. */
slpi_parse slpi_parse_values_or_assignment;

/* Names with commas between, as a list. */
slpi_parse slpi_parse_names;

/* The same in round brackets. */
slpi_parse slpi_parse_parameters;

/* name = function. `results` is as in slpi_function_literal. */
slpi_tree slpi_grow_definition(slpi_reader *reader, slpi_tree name, slpi_tree parameters,
                               slpi_tree body, slpi_tree results);

/* For a table of statements, each from its word. */
slpi_parse slpi_parse_return;      /* return [VALUES] */
slpi_parse slpi_parse_print;       /* print VALUES */
slpi_parse slpi_parse_quit;        /* the word alone, or with brackets */
slpi_parse slpi_parse_no_effect;   /* anything */
slpi_parse slpi_parse_fresh_start; /* anything, but only before any name has a value */
slpi_parse slpi_parse_symbols;     /* names with spaces or commas between, which become variables */
slpi_parse slpi_parse_counted_loop; /* for (k = 1; k <= n; k++) STATEMENT */
slpi_parse slpi_refuse_condition;

#endif
