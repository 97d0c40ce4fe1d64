/* Expressions, by operator precedence on stacks of their own, so that depth costs no call stack. */
#include <strings.h>

#include "reader/parser.h"

enum {
    MAX_NESTING = 100000,
    MAX_MATRIX_NESTING = 50,
    NEGATION = '~'
};

/* An operator that waits for its right operand, or the symbol that will close an open bracket. */
typedef struct {
    int symbol;
    size_t offset;
} pending;

typedef struct {
    slpi_parser *parser;
    slpi_operand *operands;
    size_t operand_count, operand_capacity;
    pending *operators;
    size_t operator_count, operator_capacity;
    size_t open_brackets;
} stacks;

static int precedence(int symbol)
{
    static const char *const levels[] = {"+-", "*/", "~", "^"};
    for (int level = 0; level < 4; level++)
        if (levels[level][0] == symbol || levels[level][1] == symbol)
            return level + 1;
    return 0;
}

static int closer_of(int opener)
{
    return opener == '(' ? ')' : opener == '[' ? ']' : opener == '{' ? '}' : 0;
}

static void push_operand(stacks *state, slpi_operand operand)
{
    state->operands = slpi_reserve(state->operands, &state->operand_capacity,
                                   state->operand_count + 1, sizeof operand);
    state->operands[state->operand_count++] = operand;
}

static bool push_operator(stacks *state, int symbol)
{
    const size_t offset = state->parser->lexer.token.offset;
    state->open_brackets += precedence(symbol) == 0;
    if (state->open_brackets > MAX_NESTING || state->operator_count > 4 * (size_t)MAX_NESTING)
        return slpi_parser_fail(state->parser, offset, "nested more deeply than the limit of %d",
                                MAX_NESTING);
    state->operators = slpi_reserve(state->operators, &state->operator_capacity,
                                    state->operator_count + 1, sizeof(pending));
    state->operators[state->operator_count++] = (pending){symbol, offset};
    return true;
}

static int top_symbol(const stacks *state)
{
    return state->operator_count == 0 ? ')' : state->operators[state->operator_count - 1].symbol;
}

/* Applies the waiting operators that bind at least as tightly as `level`. */
static bool reduce(stacks *state, int level)
{
    bool valid = true;
    while (valid && state->operator_count > 0 && precedence(top_symbol(state)) >= level) {
        const pending top = state->operators[--state->operator_count];
        slpi_operand *last = &state->operands[state->operand_count - 1];
        if (top.symbol == NEGATION) {
            slpi_operand_negate(state->parser, last);
            continue;
        }
        valid = slpi_operand_apply(state->parser, last - 1, top.symbol, last, top.offset);
        slpi_operand_clear(last);
        state->operand_count--;
    }
    return valid;
}

typedef struct {
    slpi_node *entries;
    size_t count, capacity;
    bool varies;
} matrix;

static bool open_list(slpi_parser *parser, int *closer)
{
    *closer = closer_of(parser->lexer.token.kind);
    if (*closer != ']' && *closer != '}')
        return slpi_parser_unexpected(parser, "a matrix such as [[a, b], [c, d]]");
    slpi_lexer_advance(&parser->lexer);
    return true;
}

/* Steps over a comma, and says whether an item follows it. */
static bool next_item(slpi_parser *parser, int closer)
{
    if (parser->lexer.token.kind != ',')
        return false;
    slpi_lexer_advance(&parser->lexer);
    return parser->lexer.token.kind != closer;
}

static bool parse_row(slpi_parser *parser, matrix *read)
{
    int closer;
    if (!open_list(parser, &closer))
        return false;
    do {
        slpi_operand entry;
        if (!slpi_parse_expression(parser, &entry))
            return false;
        read->entries =
            slpi_reserve(read->entries, &read->capacity, read->count + 1, sizeof(slpi_node));
        read->entries[read->count++] = slpi_operand_node(parser, &entry);
        read->varies |= entry.varies;
        slpi_operand_clear(&entry);
    } while (next_item(parser, closer));
    return slpi_parser_expect(parser, closer);
}

static bool parse_rows(slpi_parser *parser, matrix *read, size_t *order)
{
    const size_t start = parser->lexer.token.offset;
    size_t rows = 0;
    int closer;
    if (!open_list(parser, &closer))
        return false;
    do {
        const size_t offset = parser->lexer.token.offset;
        if (!parse_row(parser, read))
            return false;
        *order = rows++ == 0 ? read->count : *order;
        if (read->count != rows * *order)
            return slpi_parser_fail(parser, offset,
                                    "this row has %zu entries, and the first has %zu",
                                    read->count - (rows - 1) * *order, *order);
    } while (next_item(parser, closer));
    if (!slpi_parser_expect(parser, closer))
        return false;
    return rows == *order ||
           slpi_parser_fail(parser, start, "a determinant needs a square matrix, not %zu by %zu",
                            rows, *order);
}

/* From the bracket after "det". */
static bool parse_determinant(slpi_parser *parser, slpi_operand *value, size_t offset)
{
    slpi_lexer *lexer = &parser->lexer;
    if (++parser->open_lists > MAX_MATRIX_NESTING)
        return slpi_parser_fail(parser, offset,
                                "determinants nested more deeply than the limit of %d",
                                MAX_MATRIX_NESTING);
    const int closer = closer_of(lexer->token.kind);
    slpi_lexer_advance(lexer);
    const bool wrapped =
        lexer->token.kind == SLPI_TOKEN_NAME && !strcasecmp(lexer->spelling, "matrix");
    if (wrapped)
        slpi_lexer_advance(lexer);
    matrix read = {0};
    size_t order = 0;
    bool valid =
        (!wrapped || slpi_parser_expect(parser, '(')) && parse_rows(parser, &read, &order) &&
        (!wrapped || slpi_parser_expect(parser, ')')) && slpi_parser_expect(parser, closer);
    if (valid)
        *value = slpi_operand_of_node(
            slpi_program_determinant(parser->program, read.entries, order), read.varies);
    if (valid && parser->program->status != SLPI_OK)
        valid = slpi_parser_fail(parser, offset, "%s", parser->program->error.message);
    slpi_free(read.entries);
    parser->open_lists--;
    return valid;
}

/* These must not pass for variables in "sin (x)" or "Sqrt[2]". */
static bool is_common_function(const char *name)
{
    static const char *const names[] = {"sin",  "cos",  "tan",   "exp",     "log",      "ln",
                                        "sqrt", "abs",  "sinh",  "cosh",    "binomial", "factorial",
                                        "pow",  "diff", "power", "rational"};
    const size_t length = strcspn(name, "[");
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        if (strlen(names[i]) == length && strncasecmp(name, names[i], length) == 0)
            return true;
    return false;
}

/* The bracket that follows the current name on its line, or 0. */
static int bracket_after_name(const slpi_lexer *lexer, bool *touches)
{
    const char *next = lexer->text + lexer->at;
    const size_t spaces = strspn(next, " \t");
    *touches = spaces == 0;
    if (next[spaces] == '[' || (next[spaces] == '(' && next[spaces + 1] != '*'))
        return next[spaces];
    return 0;
}

/* A variable, a temporary or a call. After "expand(" an operand is still to come. */
static bool read_name(stacks *state, bool *complete)
{
    slpi_parser *parser = state->parser;
    slpi_lexer *lexer = &parser->lexer;
    const size_t offset = lexer->token.offset;
    const char *name = lexer->spelling;
    bool touches;
    const int bracket = bracket_after_name(lexer, &touches);
    slpi_operand value;
    if (bracket != 0 && strcasecmp(name, "expand") == 0) {
        *complete = false;
        slpi_lexer_advance(lexer);
        if (!push_operator(state, closer_of(bracket)))
            return false;
        slpi_lexer_advance(lexer);
        return true;
    }
    if (bracket != 0 && (strcasecmp(name, "det") == 0 || strcasecmp(name, "determinant") == 0)) {
        slpi_lexer_advance(lexer);
        if (!parse_determinant(parser, &value, offset))
            return false;
    } else if (bracket == '[' || (bracket != 0 && touches) ||
               ((bracket != 0 || strchr(name, '[') != NULL) && is_common_function(name))) {
        return slpi_parser_fail(parser, offset,
                                "unknown function \"%.*s\"; only det and expand are known. For a "
                                "product, write a * before the bracket",
                                (int)FLINT_MIN(40, strcspn(name, "[")), name);
    } else if (slpi_parser_look_up(parser, &value)) {
        slpi_lexer_advance(lexer);
    } else {
        return false;
    }
    push_operand(state, value);
    return true;
}

/* Signs and open brackets, then one operand. */
static bool read_operand(stacks *state)
{
    slpi_lexer *lexer = &state->parser->lexer;
    for (bool complete = false; !complete;) {
        const int kind = lexer->token.kind;
        complete = kind == SLPI_TOKEN_NAME || kind == SLPI_TOKEN_NUMBER;
        if (kind == SLPI_TOKEN_NAME) {
            if (!read_name(state, &complete))
                return false;
            continue;
        }
        if (kind == SLPI_TOKEN_NUMBER)
            push_operand(state, slpi_operand_of_digits(lexer->spelling));
        else if (kind != '+' && kind != '-' && kind != '(')
            return slpi_parser_unexpected(state->parser, "a number, a name or an open bracket");
        else if (kind != '+' && !push_operator(state, kind == '-' ? NEGATION : ')'))
            return false;
        slpi_lexer_advance(lexer);
    }
    return true;
}

/* Superscripts and closing brackets. */
static bool read_suffixes(stacks *state)
{
    slpi_lexer *lexer = &state->parser->lexer;
    for (;; slpi_lexer_advance(lexer)) {
        const slpi_token token = lexer->token;
        if (token.kind == SLPI_TOKEN_SUPERSCRIPT) {
            slpi_operand exponent = slpi_operand_of_digits(lexer->spelling);
            const bool valid =
                slpi_operand_apply(state->parser, &state->operands[state->operand_count - 1], '^',
                                   &exponent, token.offset);
            slpi_operand_clear(&exponent);
            if (!valid)
                return false;
        } else if ((token.kind == ')' || token.kind == ']') && state->open_brackets > 0) {
            if (!reduce(state, 1))
                return false;
            if (top_symbol(state) != token.kind)
                return slpi_parser_fail(state->parser, token.offset, "this should be '%c'",
                                        top_symbol(state));
            state->operator_count--;
            state->open_brackets--;
        } else {
            return true;
        }
    }
}

static bool read_implied_product(stacks *state)
{
    const slpi_token token = state->parser->lexer.token;
    if (token.kind == SLPI_TOKEN_NUMBER)
        return slpi_parser_fail(state->parser, token.offset,
                                "an operator is missing before this number");
    if (!reduce(state, precedence(NEGATION)))
        return false;
    if (top_symbol(state) == '/' && !token.follows_space)
        return slpi_parser_fail(
            state->parser, token.offset,
            "ambiguous: this may or may not be part of the divisor; write (1/2)*x or 1/(2*x)");
    return reduce(state, precedence('*')) && push_operator(state, '*');
}

/* The operator between two operands; `*more` is false where the expression ends. */
static bool read_operator(stacks *state, bool *more)
{
    slpi_parser *parser = state->parser;
    const slpi_token token = parser->lexer.token;
    const bool line_matters = token.starts_line && state->open_brackets + parser->open_lists == 0;
    if (token.kind == SLPI_TOKEN_NAME || token.kind == SLPI_TOKEN_NUMBER || token.kind == '(') {
        *more = !line_matters;
        return line_matters || read_implied_product(state);
    }
    *more = token.kind != SLPI_TOKEN_END && precedence(token.kind) > 0;
    if (line_matters && token.kind == '-' && !slpi_parser_sign_continues(parser, more))
        return false;
    if (!*more)
        return true;
    /* Powers group to the right. */
    if (!reduce(state, precedence(token.kind) + (token.kind == '^')) ||
        !push_operator(state, token.kind))
        return false;
    slpi_lexer_advance(&parser->lexer);
    return true;
}

bool slpi_parse_expression(slpi_parser *parser, slpi_operand *value)
{
    stacks state = {.parser = parser};
    bool valid = true;
    for (bool more = true; valid && more;)
        valid = read_operand(&state) && read_suffixes(&state) && read_operator(&state, &more);
    if (valid && parser->lexer.token.kind == SLPI_TOKEN_BAD && !parser->lexer.token.starts_line)
        valid = slpi_parser_unexpected(parser, "an operator");
    valid = valid && reduce(&state, 1);
    if (valid && state.operator_count > 0) {
        const int kind = parser->lexer.token.kind;
        valid = kind == SLPI_TOKEN_END || kind == ';' || kind == '='
                    ? slpi_parser_fail(parser, state.operators[state.operator_count - 1].offset,
                                       "this bracket is never closed")
                    : slpi_parser_unexpected(parser, "an operator or a closing bracket");
    }
    valid = valid && state.operand_count > 0;
    if (valid)
        *value = state.operands[--state.operand_count];
    while (state.operand_count > 0)
        slpi_operand_clear(&state.operands[--state.operand_count]);
    slpi_free(state.operands);
    slpi_free(state.operators);
    return valid;
}
