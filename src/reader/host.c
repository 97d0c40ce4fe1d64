/* What surrounds a program in the language that it comes from: types, the head of a function, a
 * ring, and housekeeping. Each word here is an ordinary name wherever it could be one.
 */
#include <strings.h>

#include "reader/parser.h"

/* Of what may stand between a type and "::". */
#define LONGEST_ATTRIBUTES 100

static const char *rest_of(const slpi_lexer *lexer)
{
    return slpi_skip_spaces(lexer->text + lexer->at);
}

static void resume_at(slpi_lexer *lexer, const char *place)
{
    slpi_lexer_resume(lexer, (size_t)(place - lexer->text));
}

/* Just past the bracket that closes the one at `text`, or NULL. */
static const char *past_brackets(const char *text)
{
    for (size_t depth = 0; *text != '\0'; text++) {
        depth += (size_t)(strchr("([{", *text) != NULL) - (size_t)(strchr(")]}", *text) != NULL);
        if (depth == 0)
            return text + 1;
    }
    return NULL;
}

size_t slpi_definition_end(const slpi_lexer *lexer)
{
    const char *text = lexer->text + lexer->at;
    if (*text != '(' && *text != '[')
        return 0;
    const char closer = (char)slpi_closer_of(*text);
    size_t size = 1;
    for (text++; slpi_starts_name(text) || slpi_is_digit(*text) || *text == ',' || *text == ' ';
         text += size)
        slpi_decode(text, &size);
    if (*text != closer)
        return 0;
    const char *next = slpi_skip_spaces(text + 1);
    return next[next[0] == ':'] == '=' ? (size_t)(text + 1 - lexer->text) : 0;
}

static bool open_function(slpi_parser *parser, size_t offset)
{
    if (parser->has_function)
        return slpi_parser_fail(parser, offset,
                                "this is a second function, and a program is only one");
    parser->has_function = true;
    return true;
}

bool slpi_parse_function_head(slpi_parser *parser)
{
    slpi_lexer *lexer = &parser->lexer;
    const char *end = past_brackets(rest_of(lexer));
    if (end == NULL)
        return slpi_parser_fail(parser, lexer->token.offset,
                                "the list of parameters is never closed");
    if (!open_function(parser, lexer->token.offset))
        return false;
    resume_at(lexer, end);
    if (lexer->token.kind == '{') {
        parser->closers = "}";
        slpi_lexer_resume(lexer, lexer->at);
    }
    return true;
}

/* Past Fortran's additions to a type, as in real*8 and real(8) ::. */
static const char *past_kind(const char *text)
{
    if (text[0] == '*' && slpi_is_digit(text[1]))
        text += 1 + strspn(text + 1, "0123456789");
    const char *colons = text;
    while (colons - text < LONGEST_ATTRIBUTES && *colons != '\0' &&
           strchr(":;\n#", *colons) == NULL)
        colons++;
    text = colons[0] == ':' && colons[1] == ':' ? colons + 2 : text;
    return slpi_skip_spaces(text);
}

/* Where the name after the current type word starts, or NULL. */
static const char *past_type(const slpi_parser *parser)
{
    const slpi_lexer *lexer = &parser->lexer;
    if (lexer->token.kind != SLPI_TOKEN_NAME ||
        !slpi_is_among(lexer->spelling, strcspn(lexer->spelling, "("), slpi_type_words) ||
        slpi_parser_find(parser, lexer->spelling) != NULL)
        return NULL;
    const char *name = past_kind(lexer->text + lexer->at);
    return slpi_starts_name(name) ? name : NULL;
}

/* As a program's last words, "real x" is a product. */
static bool more_follows(const slpi_lexer *lexer)
{
    const char *text = lexer->text + lexer->at;
    const char *end = text + strcspn(text, "=;{\n");
    return end[strspn(end, "; \t\n")] != '\0';
}

static bool parse_typed(slpi_parser *parser)
{
    slpi_lexer *lexer = &parser->lexer;
    while (past_type(parser) != NULL)
        resume_at(lexer, past_type(parser));
    if (*rest_of(lexer) == '(' && slpi_definition_end(lexer) == 0)
        return slpi_parse_function_head(parser);
    for (;; slpi_lexer_advance(lexer)) {
        if (lexer->token.kind != SLPI_TOKEN_NAME)
            return slpi_parser_unexpected(parser, "a name");
        if (slpi_lexer_peek(lexer).kind != '=' && slpi_definition_end(lexer) == 0)
            slpi_lexer_advance(lexer);
        else if (!slpi_parse_assignment(parser, '='))
            return false;
        if (lexer->token.kind != ',')
            return true;
    }
}

/* Mathematica's Block[{t, u = x}, ...], which may be inside OptimizedExpression[...]. */
static bool parse_block(slpi_parser *parser)
{
    slpi_lexer *lexer = &parser->lexer;
    const bool is_wrapped = strchr(lexer->spelling, '`') != NULL;
    if (!open_function(parser, lexer->token.offset))
        return false;
    parser->open_lists++;
    parser->closers = "]";
    resume_at(lexer, rest_of(lexer) + 1);
    if (is_wrapped && !slpi_parser_is_at_word(parser, "block"))
        return true;
    if (is_wrapped) {
        parser->closers = "]]";
        slpi_lexer_advance(lexer);
        if (!slpi_parser_expect(parser, '['))
            return false;
    }
    if (!slpi_parser_expect(parser, '{') || (lexer->token.kind != '}' && !parse_typed(parser)) ||
        !slpi_parser_expect(parser, '}'))
        return false;
    if (lexer->token.kind != ',')
        return slpi_parser_unexpected(parser, "','");
    slpi_lexer_resume(lexer, lexer->at);
    return true;
}

/* Singular's "ring r = 0, (x, y), dp". */
static bool parse_ring(slpi_parser *parser)
{
    slpi_lexer *lexer = &parser->lexer;
    if (parser->binding_count > 0)
        return slpi_parser_fail(parser, lexer->token.offset,
                                "ring must come before the statements");
    lexer->dialect = slpi_dialect_named("singular");
    slpi_lexer_advance(lexer);
    slpi_lexer_advance(lexer);
    if (!slpi_parser_expect(parser, '='))
        return false;
    if (!slpi_is_among(lexer->spelling, lexer->length, "0 QQ ZZ integer"))
        return slpi_parser_fail(parser, lexer->token.offset,
                                "only a ring of characteristic 0 is read: write 0, and give one "
                                "such as --ring 'GF(7)'");
    slpi_lexer_advance(lexer);
    if (!slpi_parser_expect(parser, ','))
        return false;
    const bool has_brackets = lexer->token.kind == '(';
    for (bool more = true; more; more = has_brackets && lexer->token.kind == ',') {
        if (has_brackets)
            slpi_lexer_advance(lexer);
        if (!slpi_parser_declare(parser, false))
            return false;
    }
    if (has_brackets && lexer->token.kind != ')')
        return slpi_parser_unexpected(parser, "',' or ')'");
    resume_at(lexer, lexer->text + lexer->at + strcspn(lexer->text + lexer->at, ";\n"));
    return true;
}

static bool parse_dialect(slpi_parser *parser)
{
    slpi_lexer *lexer = &parser->lexer;
    if (parser->binding_count > 0)
        return slpi_parser_fail(parser, lexer->token.offset, "dialect must come first");
    slpi_lexer_advance(lexer);
    const slpi_dialect *dialect = slpi_dialect_named(lexer->spelling);
    if (dialect == NULL)
        return slpi_parser_fail(parser, lexer->token.offset, "there is no dialect \"%.40s\"",
                                lexer->spelling);
    lexer->dialect = dialect;
    slpi_lexer_advance(lexer);
    return true;
}

/* Past the current word, if it stands alone in its statement but for empty brackets or an exit
 * status; else NULL. */
static const char *past_lone_word(const slpi_lexer *lexer)
{
    const char *text = rest_of(lexer);
    if (*text == '(' || *text == '[') {
        const char *closer = text + 1 + strspn(text + 1, " 0123456789");
        text = *closer == slpi_closer_of(*text) ? slpi_skip_spaces(closer + 1) : text;
    }
    return strchr(";:\n#!}", *text) != NULL || (text[0] == '/' && text[1] == '/') ? text : NULL;
}

static bool skip_ending(slpi_parser *parser)
{
    slpi_lexer *lexer = &parser->lexer;
    const char *text = rest_of(lexer), *end = past_lone_word(lexer);
    if (end == NULL && strcasecmp(lexer->spelling, "end") == 0 && slpi_starts_name(text) &&
        parser->result.exists &&
        slpi_is_among(text, strcspn(text, " \t\n;:"), "proc function subroutine program"))
        end = text + strcspn(text, ";:\n");
    if (end == NULL)
        return false;
    parser->has_ended = true;
    resume_at(lexer, end);
    return true;
}

/* Whether it has stepped over a statement that changes no value. */
static bool skip_housekeeping(slpi_parser *parser)
{
    slpi_lexer *lexer = &parser->lexer;
    const char *text = rest_of(lexer), *end = NULL;
    if (slpi_parser_is_at_word(parser, slpi_ending_words))
        return skip_ending(parser);
    const bool is_directive =
        lexer->token.kind == '.' && slpi_is_among(text, strcspn(text, " \t\n;:"), "end sort store");
    const bool is_preamble = slpi_parser_is_at_word(parser, slpi_preamble_words) &&
                             slpi_starts_name(text) && more_follows(lexer);
    if (is_directive || is_preamble)
        end = text + strcspn(text, ";\n");
    else if (slpi_parser_is_at_word(parser, "print") && parser->result.exists)
        end = past_lone_word(lexer);
    /* These would forget earlier values. */
    else if (!parser->result.exists &&
             slpi_parser_is_at_word(parser, "restart clear clearall clc with needs"))
        end = *text == '(' || *text == '[' ? past_brackets(text) : past_lone_word(lexer);
    if (end != NULL)
        resume_at(lexer, end);
    return end != NULL;
}

bool slpi_parse_host_statement(slpi_parser *parser, bool *was_one)
{
    slpi_lexer *lexer = &parser->lexer;
    const bool precedes_name = slpi_starts_name(rest_of(lexer)) && more_follows(lexer);
    *was_one = true;
    if (parser->closers[0] != '\0' && lexer->token.kind == parser->closers[0]) {
        parser->closers++;
        parser->has_ended = true;
        slpi_lexer_advance(lexer);
        return true;
    }
    if (precedes_name && slpi_parser_is_at_word(parser, "dialect"))
        return parse_dialect(parser);
    if (precedes_name && slpi_parser_is_at_word(parser, "ring"))
        return parse_ring(parser);
    if (*rest_of(lexer) == '[' &&
        slpi_parser_is_at_word(parser, "block module with experimental`optimizedexpression"))
        return parse_block(parser);
    if (past_type(parser) != NULL && more_follows(lexer))
        return parse_typed(parser);
    *was_one = skip_housekeeping(parser);
    return true;
}
