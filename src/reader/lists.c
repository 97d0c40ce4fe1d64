/* Lists and matrices: [a, b], [[a, b], [c, d]], {{a, b}, {c, d}}, [a, b; c, d], and Matrix(...)
 * round any. */
#include "reader/parser.h"

static slpi_list *list_create(slpi_parser *parser)
{
    slpi_list *list = slpi_allocate_zeroed(1, sizeof *list);
    list->earlier = parser->lists;
    parser->lists = list;
    return list;
}

/* Takes over `value`. */
static void add_entry(slpi_parser *parser, slpi_list *list, size_t column, slpi_operand value)
{
    if (!value.known || !fmpq_is_zero(&value.number) || parser->last_name != SLPI_NO_ENTRY) {
        size_t capacity = list->capacity;
        list->bindings = slpi_reserve(list->bindings, &capacity, list->count + 1, sizeof(uint32_t));
        list->entries =
            slpi_reserve(list->entries, &list->capacity, list->count + 1, sizeof(slpi_entry));
        list->bindings[list->count] = parser->last_name;
        list->entries[list->count++] =
            (slpi_entry){(uint32_t)list->rows, (uint32_t)column, slpi_operand_node(parser, &value)};
    }
    list->varies |= value.varies;
    slpi_operand_clear(&value);
}

static bool is_at_wrapper(const slpi_parser *parser)
{
    bool touches;
    return slpi_parser_is_at_word(parser, "matrix") &&
           (slpi_bracket_after_name(&parser->lexer, &touches) == '(' ||
            slpi_lexer_peek(&parser->lexer).kind == '{');
}

static slpi_binding *named_list(const slpi_parser *parser)
{
    const slpi_lexer *lexer = &parser->lexer;
    if (parser->lists == NULL || lexer->token.kind != SLPI_TOKEN_NAME ||
        lexer->text[lexer->at] == '.')
        return NULL;
    slpi_binding *binding = slpi_parser_find(parser, lexer->spelling);
    return binding != NULL && binding->list != NULL ? binding : NULL;
}

bool slpi_parser_is_at_list(const slpi_parser *parser)
{
    const int kind = parser->lexer.token.kind;
    return kind == '[' || kind == '{' || named_list(parser) != NULL || is_at_wrapper(parser);
}

/* Steps over a comma, and says whether an item follows it. */
static bool has_next_item(slpi_parser *parser, int closer)
{
    if (parser->lexer.token.kind != ',')
        return false;
    slpi_lexer_advance(&parser->lexer);
    return parser->lexer.token.kind != closer;
}

static bool end_row(slpi_parser *parser, slpi_list *list, size_t length, size_t offset)
{
    if (list->rows > 0 && length != list->columns)
        return slpi_parser_fail(parser, offset, "this row has %zu entries, and the first has %zu",
                                length, list->columns);
    list->columns = length;
    list->rows++;
    return slpi_parser_built(parser, offset);
}

/* The expressions of a row, from `column` on. */
static bool parse_row(slpi_parser *parser, slpi_list *list, size_t column, int closer,
                      size_t offset)
{
    do {
        slpi_operand value;
        if (!slpi_parse_expression(parser, &value))
            return false;
        add_entry(parser, list, column++, value);
    } while (has_next_item(parser, closer));
    if (closer == ']' && column == 1 && parser->spaced_product > offset)
        slpi_warn(&parser->warnings, parser->spaced_product,
                  "this space is read as a product; between entries, write a comma");
    return end_row(parser, list, column, offset);
}

static bool parse_plain_rows(slpi_parser *parser, slpi_list *list, int closer)
{
    slpi_lexer *lexer = &parser->lexer;
    while (parse_row(parser, list, 0, closer, lexer->token.offset)) {
        if (lexer->token.kind != ';' || lexer->text[lexer->token.offset] != ';')
            return true;
        list->is_matrix = true;
        slpi_lexer_advance(lexer);
    }
    return false;
}

/* Each row is a list. SymPy's cse puts a whole matrix in a list of one. */
static bool parse_listed_rows(slpi_parser *parser, slpi_list *list, const slpi_list **result,
                              int closer)
{
    list->is_matrix = true;
    do {
        const size_t offset = parser->lexer.token.offset;
        const slpi_list *row = NULL;
        if (!slpi_parser_is_at_list(parser))
            return slpi_parser_unexpected(parser, "a row such as [a, b]");
        if (!slpi_parse_list(parser, &row) || row == NULL)
            return false;
        if (row->is_matrix && list->rows == 0 && parser->lexer.token.kind == closer) {
            *result = row;
            return true;
        }
        if (row->is_matrix)
            return slpi_parser_fail(parser, offset, "a row cannot be a matrix");
        if (!slpi_program_spend(parser->program, row->count * sizeof(slpi_entry)))
            return slpi_parser_built(parser, offset);
        list->entries = slpi_reserve(list->entries, &list->capacity, list->count + row->count,
                                     sizeof(slpi_entry));
        for (size_t i = 0; i < row->count; i++)
            list->entries[list->count++] =
                (slpi_entry){(uint32_t)list->rows, row->entries[i].column, row->entries[i].node};
        list->varies |= row->varies;
        if (!end_row(parser, list, row->columns, offset))
            return false;
    } while (has_next_item(parser, closer));
    return true;
}

static bool parse_wrapped(slpi_parser *parser, const slpi_list **result)
{
    slpi_lexer *lexer = &parser->lexer;
    slpi_lexer_advance(lexer);
    const bool has_brackets = lexer->token.kind == '(';
    if (has_brackets)
        slpi_lexer_advance(lexer);
    if (!slpi_parser_is_at_list(parser))
        return slpi_parser_unexpected(parser, "a matrix such as [[a, b], [c, d]]");
    return slpi_parse_list(parser, result) && (!has_brackets || slpi_parser_expect(parser, ')'));
}

static bool parse_bracketed(slpi_parser *parser, const slpi_list **result)
{
    const int closer = slpi_closer_of(parser->lexer.token.kind);
    slpi_lexer_advance(&parser->lexer);
    const bool has_lists = slpi_parser_is_at_list(parser);
    slpi_list *list = list_create(parser);
    *result = list;
    return (has_lists ? parse_listed_rows(parser, list, result, closer)
                      : parse_plain_rows(parser, list, closer)) &&
           slpi_parser_expect(parser, closer);
}

bool slpi_parse_list(slpi_parser *parser, const slpi_list **list)
{
    slpi_binding *binding = named_list(parser);
    if (binding != NULL) {
        binding->is_read = true;
        *list = binding->list;
        slpi_lexer_advance(&parser->lexer);
        return true;
    }
    const bool valid =
        slpi_parser_descend(parser, parser->lexer.token.offset) &&
        (is_at_wrapper(parser) ? parse_wrapped(parser, list) : parse_bracketed(parser, list));
    parser->open_lists--;
    return valid;
}

bool slpi_parse_tuple(slpi_parser *parser, slpi_operand first, const slpi_list **list)
{
    slpi_list *tuple = list_create(parser);
    const size_t offset = parser->lexer.token.offset;
    *list = tuple;
    add_entry(parser, tuple, 0, first);
    slpi_lexer_advance(&parser->lexer);
    return parse_row(parser, tuple, 1, SLPI_TOKEN_END, offset);
}
