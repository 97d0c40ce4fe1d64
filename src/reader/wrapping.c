/* Whether a line that starts with a minus sign continues the one above. */
#include "reader/parser.h"

static bool is_at_ending(const slpi_lexer *lexer)
{
    const int kind = lexer->token.kind;
    return kind == ';' || kind == '}' ||
           (kind == SLPI_TOKEN_NAME &&
            slpi_is_among(lexer->spelling, lexer->length, slpi_ending_words));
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
        if (kind == ';' || (depth == 0 && (kind == '}' || kind == ',')) ||
            (depth == 0 && ahead.token.starts_line && starts_operand &&
             slpi_ends_operand(previous)))
            break;
        depth += (kind == '(' || kind == '[') - (kind == ')' || kind == ']');
        if (kind == SLPI_TOKEN_NAME && strcmp(ahead.spelling, parser->target) == 0)
            tail->last_mention = ahead.token.offset;
        previous = kind;
    }
    tail->has_end_mark = ahead.token.kind == ';';
    while (is_at_ending(&ahead))
        slpi_lexer_advance(&ahead);
    tail->is_last = ahead.token.kind == SLPI_TOKEN_END;
    tail->scanned = true;
    slpi_lexer_clear(&ahead);
}

/* Only the last statement can be a bare expression, so only there is a minus sign ambiguous. SymPy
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
