/* Expressions, by operator precedence on stacks of their own, so that depth costs no call stack. */
#include <strings.h>

#include "reader/parser.h"

enum {
    MAX_NESTING = 100000,
    /* Fortran's statements start after so many spaces, and the marks that continue them one
     * earlier. */
    FIXED_FORM_INDENT = 6,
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
    switch (symbol) {
    case '+':
    case '-':
        return 1;
    case '*':
    case '/':
        return 2;
    case SLPI_TOKEN_FRACTION:
        return 3;
    case NEGATION:
        return 4;
    case '^':
        return 5;
    default:
        return 0;
    }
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
        valid = slpi_operand_apply(state->parser, last - 1,
                                   top.symbol == SLPI_TOKEN_FRACTION ? '/' : top.symbol, last,
                                   top.offset);
        slpi_operand_clear(last);
        state->operand_count--;
    }
    return valid;
}

/* After "expand(" an operand is still to come. It is a mere bracket, so that it may nest deeply. */
static bool read_name(stacks *state, bool *complete)
{
    slpi_lexer *lexer = &state->parser->lexer;
    bool touches;
    const int bracket = slpi_bracket_after_name(lexer, &touches);
    if (bracket != 0 && strcasecmp(lexer->spelling, "expand") == 0) {
        *complete = false;
        slpi_lexer_advance(lexer);
        if (!push_operator(state, slpi_closer_of(bracket)))
            return false;
        slpi_lexer_advance(lexer);
        return true;
    }
    slpi_operand value;
    if (!slpi_parse_named(state->parser, &value))
        return false;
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
            push_operand(state, slpi_operand_of_digits(lexer->spelling, lexer->token.scale));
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
            slpi_operand exponent = slpi_operand_of_digits(lexer->spelling, 0);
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

static bool is_at_modulus(const slpi_parser *parser)
{
    if (!slpi_parser_is_at_word(parser, "mod modulo"))
        return false;
    const slpi_token next = slpi_lexer_peek(&parser->lexer);
    return !next.starts_line &&
           (next.kind == SLPI_TOKEN_NAME || next.kind == SLPI_TOKEN_NUMBER || next.kind == '(');
}

static bool read_implied_product(stacks *state)
{
    const slpi_token token = state->parser->lexer.token;
    if (token.kind == SLPI_TOKEN_NUMBER)
        return slpi_parser_fail(state->parser, token.offset,
                                "an operator is missing before this number");
    if (is_at_modulus(state->parser))
        return slpi_parser_fail(
            state->parser, token.offset,
            "a modulus belongs to the ring: leave it out, and give one such as --ring 'GF(7)'");
    if (!reduce(state, precedence(NEGATION)))
        return false;
    /* In Singular 1/2x is one monomial, with the coefficient 1/2. */
    const bool is_coefficient =
        state->parser->lexer.dialect->has_short_monomials && token.previous == SLPI_TOKEN_NUMBER;
    if ((top_symbol(state) == '/' || top_symbol(state) == SLPI_TOKEN_FRACTION) &&
        !token.follows_space && !is_coefficient)
        return slpi_parser_fail(
            state->parser, token.offset,
            "ambiguous: this may or may not be part of the divisor; write (1/2)*x or 1/(2*x)");
    if (token.follows_space && state->open_brackets == 0)
        state->parser->spaced_product = token.offset;
    return reduce(state, precedence('*')) && push_operator(state, '*');
}

static void note_operator(slpi_parser *parser)
{
    const slpi_token token = parser->lexer.token;
    parser->notation.has_space |= token.follows_space && !token.starts_line;
    parser->notation.has_sum |= token.kind == '+' || token.kind == '-';
    parser->notation.has_star_or_caret |= token.kind == '*' || token.kind == '^';
    if (token.starts_line && token.kind != '+' && token.indent == FIXED_FORM_INDENT - 1 &&
        parser->indent >= FIXED_FORM_INDENT && parser->lexer.dialect->name == NULL)
        slpi_warn(
            &parser->warnings, token.offset,
            "this is read as an operator; if it marks a continued line, use --dialect fortran");
}

/* The operator between two operands; `*more` is false where the expression ends. */
static bool read_operator(stacks *state, bool *more)
{
    slpi_parser *parser = state->parser;
    const slpi_token token = parser->lexer.token;
    const bool line_matters = token.starts_line && state->open_brackets + parser->open_lists == 0;
    if (token.kind == SLPI_TOKEN_NAME || token.kind == SLPI_TOKEN_NUMBER || token.kind == '(') {
        *more = !line_matters && !(parser->has_function && slpi_parser_is_at_word(parser, "end"));
        return !*more || read_implied_product(state);
    }
    *more = precedence(token.kind) > 0;
    if (line_matters && token.kind == '-' && !slpi_parser_sign_continues(parser, more))
        return false;
    if (!*more)
        return true;
    note_operator(parser);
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
    bool is_name = parser->lexer.token.kind == SLPI_TOKEN_NAME;
    for (bool more = true; valid && more; is_name = is_name && !more) {
        valid = read_operand(&state);
        is_name = is_name && state.operator_count == 0 &&
                  parser->lexer.token.kind != SLPI_TOKEN_SUPERSCRIPT;
        valid = valid && read_suffixes(&state) && read_operator(&state, &more);
    }
    if (!is_name)
        parser->last_name = SLPI_NO_ENTRY;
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
