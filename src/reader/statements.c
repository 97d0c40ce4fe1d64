/* Statements: declarations, assignments, and the value that ends a program. */
#include <strings.h>

#include "reader/parser.h"

static bool is_at_statement_end(const slpi_parser *parser)
{
    const slpi_token token = parser->lexer.token;
    return token.kind == ';' || token.kind == SLPI_TOKEN_END ||
           (token.starts_line && token.kind != SLPI_TOKEN_BAD) ||
           (parser->closers[0] != '\0' && token.kind == parser->closers[0]) ||
           (parser->has_function && slpi_parser_is_at_word(parser, "end"));
}

/* Whether the keyword is next, with a name after it on its line. */
static bool is_at_declaration(const slpi_lexer *lexer, const char *keyword)
{
    if (lexer->token.kind != SLPI_TOKEN_NAME || strcasecmp(lexer->spelling, keyword) != 0)
        return false;
    const slpi_token next = slpi_lexer_peek(lexer);
    return next.kind == SLPI_TOKEN_NAME && !next.starts_line;
}

static bool parse_declaration(slpi_parser *parser)
{
    slpi_lexer *lexer = &parser->lexer;
    const bool as_generator = strcasecmp(lexer->spelling, "generator") == 0;
    if (parser->result.exists)
        return slpi_parser_fail(parser, lexer->token.offset, "%s must come before the statements",
                                lexer->spelling);
    slpi_lexer_advance(lexer);
    for (bool more = true; more;) {
        if (!slpi_parser_declare(parser, as_generator))
            return false;
        more = !is_at_statement_end(parser);
        if (lexer->token.kind == ',')
            slpi_lexer_advance(lexer);
    }
    return true;
}

/* Starts a statement that has a value. */
static bool begin_result(slpi_parser *parser)
{
    const size_t offset = parser->lexer.token.offset;
    if (parser->result.is_bare)
        return slpi_parser_fail(parser, parser->result.offset,
                                "this value is not used: assign it to a name, or join it to "
                                "the next line with an operator");
    if (parser->has_ended)
        return slpi_parser_fail(parser, offset, "this statement comes after the program's end");
    slpi_operand_clear(&parser->result.value);
    parser->result = (slpi_result){.exists = true,
                                   .offset = offset,
                                   .binding = SLPI_NO_ENTRY,
                                   .value = slpi_operand_of_node(SLPI_NO_NODE, false)};
    for (; parser->line_offset < offset; parser->line_offset++)
        parser->program->line += parser->text[parser->line_offset] == '\n';
    return true;
}

static bool parse_value(slpi_parser *parser)
{
    slpi_result *result = &parser->result;
    if (slpi_parser_is_at_list(parser))
        return slpi_parse_list(parser, &result->list);
    return slpi_parse_expression(parser, &result->value);
}

/* From the operator of "f += ...". */
static bool parse_update(slpi_parser *parser, const char *name, size_t offset)
{
    slpi_lexer *lexer = &parser->lexer;
    const int symbol = (unsigned char)lexer->spelling[0];
    const size_t place = lexer->token.offset;
    if (slpi_parser_find(parser, name) == NULL)
        return slpi_parser_fail(parser, offset, "\"%.40s\" has no value yet for %c= to change",
                                name, symbol);
    slpi_operand change;
    if (!slpi_parser_look_up(parser, name, &parser->result.value))
        return false;
    slpi_lexer_advance(lexer);
    if (!slpi_parse_expression(parser, &change))
        return false;
    const bool valid = slpi_operand_apply(parser, &parser->result.value, symbol, &change, place);
    slpi_operand_clear(&change);
    return valid;
}

static bool is_at_procedure(const slpi_parser *parser)
{
    return slpi_parser_is_at_word(parser, "proc") && parser->lexer.text[parser->lexer.at] == '(';
}

bool slpi_parse_assignment(slpi_parser *parser, int separator)
{
    slpi_lexer *lexer = &parser->lexer;
    const size_t offset = lexer->token.offset;
    if (!slpi_parser_may_name(parser, lexer->spelling, offset) || !begin_result(parser))
        return false;
    char *name = slpi_copy_string(lexer->spelling, lexer->length);
    slpi_lexer_resume(lexer, FLINT_MAX(lexer->at, slpi_definition_end(lexer)));
    parser->target = name;
    parser->tail = (slpi_statement_tail){0};
    const bool is_update = lexer->token.kind == SLPI_TOKEN_UPDATE;
    bool valid =
        is_update ? parse_update(parser, name, offset) : slpi_parser_expect(parser, separator);
    if (valid && !is_update && is_at_procedure(parser)) {
        parser->result.exists = false;
        valid = slpi_parse_function_head(parser);
    } else if (valid && (is_update || parse_value(parser))) {
        parser->result.binding = slpi_parser_assign(
            parser, name, offset, slpi_operand_copy(&parser->result.value), parser->result.list);
    } else {
        valid = false;
    }
    parser->target = NULL;
    slpi_free(name);
    return valid;
}

/* An expression, a list, or several expressions with commas between. */
static bool parse_bare_value(slpi_parser *parser, bool may_be_tuple)
{
    if (!begin_result(parser) || !parse_value(parser))
        return false;
    slpi_result *result = &parser->result;
    result->is_bare = true;
    result->binding = result->list == NULL ? parser->last_name : SLPI_NO_ENTRY;
    if (result->list != NULL || !may_be_tuple || parser->lexer.token.kind != ',')
        return true;
    const slpi_operand first = result->value;
    result->value = slpi_operand_of_node(SLPI_NO_NODE, false);
    result->binding = SLPI_NO_ENTRY;
    return slpi_parse_tuple(parser, first, &result->list);
}

/* The pair that SymPy's cse returns: ([(x0, a + b), ...], [x0**2, ...]). */
static bool parse_sympy_pair(slpi_parser *parser)
{
    slpi_lexer *lexer = &parser->lexer;
    parser->open_lists++;
    slpi_lexer_advance(lexer);
    slpi_lexer_advance(lexer);
    while (lexer->token.kind == '(') {
        slpi_lexer_advance(lexer);
        if (lexer->token.kind != SLPI_TOKEN_NAME)
            return slpi_parser_unexpected(parser, "a name");
        if (!slpi_parse_assignment(parser, ',') || !slpi_parser_expect(parser, ')'))
            return false;
        if (lexer->token.kind == ',')
            slpi_lexer_advance(lexer);
    }
    const bool valid = slpi_parser_expect(parser, ']') && slpi_parser_expect(parser, ',') &&
                       parse_bare_value(parser, false) && slpi_parser_expect(parser, ')');
    parser->open_lists--;
    return valid;
}

static bool is_at_return(const slpi_parser *parser, slpi_token next)
{
    const bool starts_value = next.kind == SLPI_TOKEN_NAME || next.kind == SLPI_TOKEN_NUMBER ||
                              slpi_closer_of(next.kind) != 0 || next.kind == '-' ||
                              next.kind == '+';
    return starts_value && !next.starts_line && slpi_parser_is_at_word(parser, "return");
}

static bool parse_return(slpi_parser *parser)
{
    slpi_lexer *lexer = &parser->lexer;
    /* Mathematica's Return[f] is no list. */
    const bool is_call = lexer->text[lexer->at] == '[' && lexer->spelling[0] == 'R';
    slpi_lexer_advance(lexer);
    if (is_call)
        slpi_lexer_advance(lexer);
    return parse_bare_value(parser, !is_call) && (!is_call || slpi_parser_expect(parser, ']'));
}

static bool parse_last_line(slpi_parser *parser, size_t indent_above)
{
    const slpi_token first = parser->lexer.token;
    const slpi_result above = parser->result;
    if (!parse_bare_value(parser, false))
        return false;
    if (above.exists && first.starts_line && first.previous != ';' && first.indent > indent_above)
        slpi_warn(&parser->warnings, first.offset,
                  "this line is read as a new statement; if it continues the one above, end that "
                  "with an operator");
    return true;
}

static bool parse_statement(slpi_parser *parser)
{
    slpi_lexer *lexer = &parser->lexer;
    const size_t indent_above = parser->indent;
    const slpi_token next = slpi_lexer_peek(lexer);
    parser->indent = lexer->token.indent;
    if (lexer->token.kind == SLPI_TOKEN_NAME &&
        (next.kind == '=' || next.kind == SLPI_TOKEN_UPDATE || slpi_definition_end(lexer) > 0))
        return slpi_parse_assignment(parser, '=');
    if (is_at_declaration(lexer, "vars") || is_at_declaration(lexer, "generator"))
        return parse_declaration(parser);
    if (is_at_return(parser, next))
        return parse_return(parser);
    if (lexer->token.kind == '(' && next.kind == '[')
        return parse_sympy_pair(parser);
    bool was_host;
    return slpi_parse_host_statement(parser, &was_host) &&
           (was_host || parse_last_line(parser, indent_above));
}

bool slpi_parse_statements(slpi_parser *parser)
{
    slpi_lexer *lexer = &parser->lexer;
    while (lexer->token.kind != SLPI_TOKEN_END) {
        if (lexer->token.kind == ';') {
            slpi_lexer_advance(lexer);
            continue;
        }
        if (!parse_statement(parser))
            return false;
        if (lexer->token.kind == '=' || lexer->token.kind == SLPI_TOKEN_UPDATE)
            return slpi_parser_fail(parser, lexer->token.offset,
                                    "only a name can be assigned, once in a statement");
        /* After a function's head, the lexer stands as after an end mark. */
        if (!is_at_statement_end(parser) && lexer->token.previous != ';')
            return slpi_parser_unexpected(parser, "an operator or the end of the statement");
    }
    if (parser->closers[0] != '\0')
        return slpi_parser_expect(parser, parser->closers[0]);
    return parser->result.exists || slpi_parser_unexpected(parser, "a statement");
}
