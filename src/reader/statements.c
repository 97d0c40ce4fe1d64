/* Statements, declarations and names. */
#include <stdarg.h>
#include <strings.h>

#include "reader/parser.h"

bool slpi_parser_fail(slpi_parser *parser, size_t offset, const char *format, ...)
{
    slpi_error *error = parser->error;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    slpi_text_locate(error, parser->lexer.text, offset);
    return false;
}

bool slpi_parser_unexpected(slpi_parser *parser, const char *expected)
{
    const slpi_lexer *lexer = &parser->lexer;
    size_t offset = lexer->token.offset;
    if (lexer->token.kind == SLPI_TOKEN_BAD)
        return slpi_parser_fail(parser, offset, "%s", lexer->spelling);
    if (lexer->token.kind != SLPI_TOKEN_END)
        return slpi_parser_fail(parser, offset, "expected %s", expected);
    while (offset > 0 && strchr(" \t\n", lexer->text[offset - 1]) != NULL)
        offset--;
    return slpi_parser_fail(parser, offset, "expected %s, but the text ends", expected);
}

bool slpi_parser_expect(slpi_parser *parser, int symbol)
{
    const char quoted[] = {'\'', (char)symbol, '\'', '\0'};
    if (parser->lexer.token.kind != symbol)
        return slpi_parser_unexpected(parser, quoted);
    slpi_lexer_advance(&parser->lexer);
    return true;
}

typedef struct {
    const slpi_parser *parser;
    const char *name;
} name_key;

static bool binding_matches(uint32_t entry, const void *key)
{
    const name_key *sought = key;
    return strcmp(sought->parser->bindings[entry].name, sought->name) == 0;
}

static slpi_binding *find_binding(const slpi_parser *parser, const char *name)
{
    const name_key key = {parser, name};
    const uint32_t entry = slpi_hash_index_find(
        &parser->names, slpi_hash_bytes(0, name, strlen(name)), binding_matches, &key);
    return entry == SLPI_NO_ENTRY ? NULL : &parser->bindings[entry];
}

/* Takes over `value`. */
static slpi_binding *assign(slpi_parser *parser, const char *name, slpi_operand value)
{
    slpi_binding *binding = find_binding(parser, name);
    if (binding != NULL) {
        slpi_operand_clear(&binding->value);
        binding->value = value;
        return binding;
    }
    slpi_hash_index_insert(&parser->names, slpi_hash_bytes(0, name, strlen(name)),
                           (uint32_t)parser->binding_count);
    parser->bindings = slpi_reserve(parser->bindings, &parser->binding_capacity,
                                    parser->binding_count + 1, sizeof *binding);
    binding = &parser->bindings[parser->binding_count++];
    *binding = (slpi_binding){slpi_copy_string(name, strlen(name)), value};
    return binding;
}

/* Makes the current token a variable; NULL past the limit. */
static slpi_binding *bind_variable(slpi_parser *parser)
{
    const slpi_lexer *lexer = &parser->lexer;
    if (parser->program->variables == SLPI_MAX_VARIABLES) {
        slpi_parser_fail(parser, lexer->token.offset, "more variables than the limit of %zu",
                         SLPI_MAX_VARIABLES);
        return NULL;
    }
    const size_t index = slpi_program_add_variable(parser->program, lexer->spelling);
    return assign(parser, lexer->spelling,
                  slpi_operand_of_node(slpi_program_variable(parser->program, index), true));
}

bool slpi_parser_look_up(slpi_parser *parser, slpi_operand *value)
{
    const slpi_lexer *lexer = &parser->lexer;
    slpi_binding *binding = find_binding(parser, lexer->spelling);
    if (binding == NULL && parser->declared)
        return slpi_parser_fail(parser, lexer->token.offset,
                                "\"%.40s\" is neither listed after vars nor assigned above",
                                lexer->spelling);
    if (binding == NULL && (binding = bind_variable(parser)) == NULL)
        return false;
    /* A very long number is stored once, however often its name is used. */
    if (binding->value.known && fmpq_height_bits(&binding->value.number) > SLPI_MAX_FOLDED_BITS)
        binding = assign(parser, lexer->spelling,
                         slpi_operand_of_node(slpi_operand_node(parser, &binding->value), false));
    *value = slpi_operand_copy(&binding->value);
    return true;
}

static bool ends_operand(int kind)
{
    return kind == ')' || kind == ']' || kind == SLPI_TOKEN_NAME || kind == SLPI_TOKEN_NUMBER ||
           kind == SLPI_TOKEN_SUPERSCRIPT;
}

static void scan_tail(slpi_parser *parser)
{
    slpi_statement_tail *tail = &parser->tail;
    slpi_lexer ahead;
    slpi_lexer_fork(&ahead, &parser->lexer);
    slong depth = 0;
    for (int previous = '-'; previous != SLPI_TOKEN_END && previous != SLPI_TOKEN_BAD;) {
        slpi_lexer_advance(&ahead);
        const int kind = ahead.token.kind;
        const bool starts_operand =
            kind == SLPI_TOKEN_NAME || kind == SLPI_TOKEN_NUMBER || kind == '(';
        if (kind == ';' ||
            (depth == 0 && ahead.token.starts_line && starts_operand && ends_operand(previous)))
            break;
        depth += (kind == '(' || kind == '[') - (kind == ')' || kind == ']');
        if (kind == SLPI_TOKEN_NAME && strcmp(ahead.spelling, parser->target) == 0)
            tail->last_mention = ahead.token.offset;
        previous = kind;
    }
    tail->has_end_mark = ahead.token.kind == ';';
    while (ahead.token.kind == ';')
        slpi_lexer_advance(&ahead);
    tail->is_last = ahead.token.kind == SLPI_TOKEN_END;
    tail->scanned = true;
    slpi_lexer_clear(&ahead);
}

/* Only the last statement can be a bare expression, so only there is a minus sign in doubt. SymPy
 * starts its result flush left and uses the last temporary; a wrapped line is indented, or belongs
 * to a statement with an end mark. */
bool slpi_parser_sign_continues(slpi_parser *parser, bool *continues)
{
    *continues = true;
    if (parser->target == NULL)
        return true;
    if (!parser->tail.scanned)
        scan_tail(parser);
    if (!parser->tail.is_last)
        return true;
    const slpi_token token = parser->lexer.token;
    const int signs_of_wrapping = (token.indent > parser->indent) + parser->tail.has_end_mark;
    const bool uses_target = parser->tail.last_mention > token.offset;
    *continues = signs_of_wrapping > (int)uses_target;
    if (signs_of_wrapping != (int)uses_target)
        return true;
    return slpi_parser_fail(parser, token.offset,
                            "ambiguous: this line may continue the one above, or be the output; "
                            "move the minus sign to the end of that line, or end that line with ;");
}

static bool at_statement_end(const slpi_lexer *lexer)
{
    return lexer->token.kind == ';' || lexer->token.kind == SLPI_TOKEN_END ||
           lexer->token.starts_line;
}

static void skip_end_marks(slpi_lexer *lexer)
{
    while (lexer->token.kind == ';')
        slpi_lexer_advance(lexer);
}

static bool at_keyword(const slpi_lexer *lexer, const char *keyword)
{
    if (lexer->token.kind != SLPI_TOKEN_NAME || strcasecmp(lexer->spelling, keyword) != 0)
        return false;
    const slpi_token next = slpi_lexer_peek(lexer);
    return next.kind == SLPI_TOKEN_NAME && !next.starts_line;
}

static bool expect_new_name(slpi_parser *parser)
{
    const slpi_lexer *lexer = &parser->lexer;
    if (lexer->token.kind != SLPI_TOKEN_NAME)
        return slpi_parser_unexpected(parser, "a name");
    return find_binding(parser, lexer->spelling) == NULL ||
           slpi_parser_fail(parser, lexer->token.offset, "\"%.40s\" is declared twice",
                            lexer->spelling);
}

static bool parse_declarations(slpi_parser *parser, bool *named_generator)
{
    slpi_lexer *lexer = &parser->lexer;
    for (skip_end_marks(lexer); at_keyword(lexer, "vars") || at_keyword(lexer, "generator");
         skip_end_marks(lexer)) {
        const bool variables = at_keyword(lexer, "vars");
        parser->declared |= variables;
        slpi_lexer_advance(lexer);
        for (bool more = true; more;) {
            if (!expect_new_name(parser) || (variables && bind_variable(parser) == NULL))
                return false;
            if (!variables && *named_generator)
                return slpi_parser_fail(parser, lexer->token.offset, "a field has one generator");
            if (!variables) {
                *named_generator = true;
                slpi_program_name_generator(parser->program, lexer->spelling);
                assign(parser, lexer->spelling,
                       slpi_operand_of_node(slpi_program_generator(parser->program), true));
            }
            slpi_lexer_advance(lexer);
            more = !at_statement_end(lexer);
            if (lexer->token.kind == ',')
                slpi_lexer_advance(lexer);
        }
    }
    return true;
}

/* From the name to the end of the expression, with `separator` between them. */
static bool parse_assignment(slpi_parser *parser, slpi_operand *value, int separator)
{
    slpi_lexer *lexer = &parser->lexer;
    char *name = slpi_copy_string(lexer->spelling, lexer->length);
    slpi_lexer_advance(lexer);
    parser->target = name;
    parser->tail = (slpi_statement_tail){0};
    const bool valid =
        slpi_parser_expect(parser, separator) && slpi_parse_expression(parser, value);
    if (valid)
        assign(parser, name, slpi_operand_copy(value));
    parser->target = NULL;
    slpi_free(name);
    return valid;
}

/* The pair that SymPy's cse returns: ([(x0, a + b), ...], [x0**2]). */
static bool parse_sympy_pair(slpi_parser *parser, slpi_operand *output)
{
    slpi_lexer *lexer = &parser->lexer;
    parser->open_lists++;
    slpi_lexer_advance(lexer);
    slpi_lexer_advance(lexer);
    while (lexer->token.kind == '(') {
        slpi_lexer_advance(lexer);
        if (lexer->token.kind != SLPI_TOKEN_NAME)
            return slpi_parser_unexpected(parser, "a name");
        slpi_operand_clear(output);
        if (!parse_assignment(parser, output, ',') || !slpi_parser_expect(parser, ')'))
            return false;
        if (lexer->token.kind == ',')
            slpi_lexer_advance(lexer);
    }
    slpi_operand_clear(output);
    return slpi_parser_expect(parser, ']') && slpi_parser_expect(parser, ',') &&
           slpi_parser_expect(parser, '[') && slpi_parse_expression(parser, output) &&
           slpi_parser_expect(parser, ']') && slpi_parser_expect(parser, ')') &&
           (lexer->token.kind == SLPI_TOKEN_END || slpi_parser_unexpected(parser, "nothing more"));
}

static bool parse_statements(slpi_parser *parser, slpi_operand *output)
{
    slpi_lexer *lexer = &parser->lexer;
    if (lexer->token.kind == SLPI_TOKEN_END)
        return slpi_parser_unexpected(parser, "a statement");
    if (lexer->token.kind == '(' && slpi_lexer_peek(lexer).kind == '[')
        return parse_sympy_pair(parser, output);
    while (lexer->token.kind != SLPI_TOKEN_END) {
        const slpi_token first = lexer->token;
        if (at_keyword(lexer, "vars") || at_keyword(lexer, "generator"))
            return slpi_parser_fail(parser, first.offset, "%s must come before the statements",
                                    lexer->spelling);
        const bool assigns = first.kind == SLPI_TOKEN_NAME && slpi_lexer_peek(lexer).kind == '=';
        parser->indent = first.indent;
        slpi_operand_clear(output);
        if (assigns ? !parse_assignment(parser, output, '=')
                    : !slpi_parse_expression(parser, output))
            return false;
        if (lexer->token.kind == '=')
            return slpi_parser_fail(parser, lexer->token.offset,
                                    "only a name can be assigned, once in a statement");
        if (!at_statement_end(lexer) || lexer->token.kind == SLPI_TOKEN_BAD)
            return slpi_parser_unexpected(parser, "an operator or the end of the statement");
        skip_end_marks(lexer);
        if (!assigns && lexer->token.kind != SLPI_TOKEN_END)
            return slpi_parser_fail(parser, first.offset,
                                    "this value is not used: assign it to a name, or join it to "
                                    "the next line with an operator");
    }
    return true;
}

slpi_status slpi_program_parse(slpi_program **program, const slpi_text *text, slpi_error *error)
{
    slpi_error ignored;
    slpi_parser parser = {.program = slpi_program_create(0, NULL),
                          .error = error != NULL ? error : &ignored,
                          .bits_left = (size_t)1 << 28};
    slpi_lexer_init(&parser.lexer, text->data);
    slpi_operand output = slpi_operand_of_node(SLPI_NO_NODE, false);
    bool named_generator = false;
    slpi_status status = SLPI_BAD_INPUT;
    if (parse_declarations(&parser, &named_generator) && parse_statements(&parser, &output)) {
        if (!parser.declared)
            slpi_program_sort_variables(parser.program);
        if (!named_generator)
            slpi_program_name_generator(parser.program, NULL);
        status =
            slpi_program_set_output(parser.program, slpi_operand_node(&parser, &output), error);
    }
    for (size_t i = 0; i < parser.binding_count; i++) {
        slpi_free(parser.bindings[i].name);
        slpi_operand_clear(&parser.bindings[i].value);
    }
    slpi_free(parser.bindings);
    slpi_hash_index_clear(&parser.names);
    slpi_operand_clear(&output);
    slpi_lexer_clear(&parser.lexer);
    if (status != SLPI_OK)
        slpi_program_destroy(parser.program);
    *program = status == SLPI_OK ? parser.program : NULL;
    return status;
}
