/* Which values are the program's outputs. */
#include <stdlib.h>

#include "reader/parser.h"

static bool add_output(slpi_parser *parser, const char *name, slpi_node node)
{
    return slpi_program_add_output(parser->program, name, node, parser->error) == SLPI_OK;
}

/* An entry is called by its own name, or else by its list's and its place, from 1. */
static bool add_entry(slpi_parser *parser, const slpi_list *list, const char *stem,
                      const slpi_entry *entry, slpi_entry place)
{
    const uint32_t binding =
        entry == NULL || list->is_matrix ? SLPI_NO_ENTRY : list->bindings[entry - list->entries];
    const slpi_node node = entry != NULL ? entry->node : slpi_program_integer(parser->program, 0);
    if (binding != SLPI_NO_ENTRY && parser->bindings[binding].is_assigned)
        return add_output(parser, parser->bindings[binding].name, node);
    const size_t size = strlen(stem) + 32;
    char *name = slpi_allocate(size, 1);
    if (list->is_matrix)
        snprintf(name, size, "%s[%u,%u]", stem, place.row + 1, place.column + 1);
    else
        snprintf(name, size, "%s[%u]", stem, place.column + 1);
    const bool valid = add_output(parser, name, node);
    slpi_free(name);
    return valid;
}

static bool add_list(slpi_parser *parser, const slpi_list *list, const char *stem)
{
    size_t next = 0;
    for (slpi_entry place = {0}; place.row < list->rows; place.row++) {
        for (place.column = 0; place.column < list->columns; place.column++) {
            const bool is_there = next < list->count && list->entries[next].row == place.row &&
                                  list->entries[next].column == place.column;
            if (!add_entry(parser, list, stem, is_there ? &list->entries[next++] : NULL, place))
                return false;
        }
    }
    return true;
}

static bool add_binding(slpi_parser *parser, slpi_binding *binding)
{
    binding->is_read = true;
    if (binding->list != NULL)
        return add_list(parser, binding->list, binding->name);
    return add_output(parser, binding->name, slpi_operand_node(parser, &binding->value));
}

static bool add_result(slpi_parser *parser)
{
    const slpi_result *result = &parser->result;
    if (result->binding != SLPI_NO_ENTRY && parser->bindings[result->binding].is_assigned)
        return add_binding(parser, &parser->bindings[result->binding]);
    if (result->list != NULL)
        return add_list(parser, result->list, "out");
    return add_output(parser, parser->program->output_count > 0 ? "out" : NULL,
                      slpi_operand_node(parser, &result->value));
}

static int compare_places(const void *left, const void *right)
{
    const slpi_binding *a = *(slpi_binding *const *)left, *b = *(slpi_binding *const *)right;
    return (a->assigned_offset > b->assigned_offset) - (a->assigned_offset < b->assigned_offset);
}

/* The last statement's value, after every other that nothing reads. */
static bool add_all(slpi_parser *parser)
{
    slpi_binding **unread = slpi_allocate(parser->binding_count, sizeof(slpi_binding *));
    size_t count = 0;
    for (size_t i = 0; i < parser->binding_count; i++)
        if (parser->bindings[i].is_assigned && !parser->bindings[i].is_read &&
            i != parser->result.binding)
            unread[count++] = &parser->bindings[i];
    qsort(unread, count, sizeof(slpi_binding *), compare_places);
    bool valid = true;
    for (size_t i = 0; valid && i < count; i++)
        valid = add_binding(parser, unread[i]);
    slpi_free(unread);
    return valid && add_result(parser);
}

static bool refuse_name(slpi_parser *parser, const char *name)
{
    char known[200] = "";
    for (size_t i = parser->binding_count, shown = 0; i-- > 0 && shown < 5;)
        if (parser->bindings[i].is_assigned)
            snprintf(known + strlen(known), sizeof known - strlen(known), "%s%.30s",
                     shown++ == 0 ? "; the last are " : ", ", parser->bindings[i].name);
    slpi_fail(parser->error, SLPI_BAD_INPUT,
              "the output \"%.40s\" is no name that the program assigns%s", name, known);
    return false;
}

static bool add_named(slpi_parser *parser, const char *wanted)
{
    slpi_text text;
    if (slpi_text_decode(&text, wanted, strlen(wanted), NULL, parser->error) != SLPI_OK)
        return false;
    slpi_lexer names;
    slpi_lexer_init(&names, text.data, &slpi_plain_dialect, NULL);
    bool valid = true;
    for (bool more = true; valid && more; slpi_lexer_advance(&names)) {
        slpi_binding *binding =
            names.token.kind == SLPI_TOKEN_NAME ? slpi_parser_find(parser, names.spelling) : NULL;
        valid = binding != NULL && binding->is_assigned
                    ? add_binding(parser, binding)
                    : refuse_name(parser,
                                  names.token.kind == SLPI_TOKEN_NAME ? names.spelling : wanted);
        slpi_lexer_advance(&names);
        more = names.token.kind == ',';
        valid =
            valid && (more || names.token.kind == SLPI_TOKEN_END || refuse_name(parser, wanted));
    }
    slpi_lexer_clear(&names);
    slpi_text_clear(&text);
    return valid;
}

bool slpi_parser_set_outputs(slpi_parser *parser, const char *wanted)
{
    if (wanted != NULL)
        return strcmp(wanted, "all") == 0 ? add_all(parser) : add_named(parser, wanted);
    if (!add_result(parser))
        return false;
    for (size_t i = 0; i < parser->binding_count; i++)
        if (parser->bindings[i].is_assigned && !parser->bindings[i].is_read)
            slpi_warn_unused(parser, &parser->bindings[i], false);
    return true;
}
