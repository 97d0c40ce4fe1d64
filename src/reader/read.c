/* Reading a whole text. */
#include <stddef.h>

#include "reader/parser.h"

static void parser_clear(slpi_parser *parser)
{
    for (size_t i = 0; i < parser->binding_count; i++) {
        slpi_free(parser->bindings[i].name);
        slpi_operand_clear(&parser->bindings[i].value);
    }
    for (slpi_list *list = parser->lists, *earlier; list != NULL; list = earlier) {
        earlier = list->earlier;
        slpi_free(list->entries);
        slpi_free(list->bindings);
        slpi_free(list);
    }
    slpi_free(parser->bindings);
    slpi_hash_index_clear(&parser->names);
    slpi_operand_clear(&parser->result.value);
    slpi_lexer_clear(&parser->lexer);
}

/* A warning on the same line is often the error's cause. */
static void add_likely_cause(const slpi_parser *parser)
{
    slpi_error *error = parser->error;
    for (size_t i = 0; i < parser->warnings.count; i++) {
        const slpi_error *warning = &parser->warnings.items[i];
        const size_t length = strlen(error->message);
        if (warning->line == error->line)
            snprintf(error->message + length, sizeof error->message - length,
                     " (at column %zu, %.300s)", warning->column, warning->message);
    }
}

static slpi_status refuse_dialect(const char *name, slpi_error *error)
{
    char known[200] = "";
    for (size_t i = 0; slpi_dialect_name(i) != NULL; i++)
        snprintf(known + strlen(known), sizeof known - strlen(known), "%s%s", i == 0 ? "" : ", ",
                 slpi_dialect_name(i));
    return slpi_fail(error, SLPI_BAD_INPUT, "there is no dialect \"%.40s\"; there are %s", name,
                     known);
}

static bool read_whole(slpi_parser *parser, const char *outputs)
{
    if (!slpi_parse_statements(parser))
        return false;
    if (!parser->declared)
        slpi_program_sort_variables(parser->program);
    if (!parser->has_generator_name)
        slpi_program_name_generator(parser->program, NULL);
    if (!slpi_parser_set_outputs(parser, outputs))
        return false;
    slpi_warn_variables(parser);
    return true;
}

slpi_status slpi_program_read(slpi_program **program, const slpi_text *text,
                              const slpi_reading *settings, slpi_error *error)
{
    *program = NULL;
    slpi_reading given = {0};
    if (settings != NULL && settings->size < offsetof(slpi_reading, outputs) + sizeof given.outputs)
        return slpi_fail(error, SLPI_BAD_INPUT, "the settings need .size");
    if (settings != NULL)
        memcpy(&given, settings, FLINT_MIN(settings->size, sizeof given));
    const slpi_dialect *dialect =
        given.dialect == NULL ? &slpi_plain_dialect : slpi_dialect_named(given.dialect);
    if (dialect == NULL)
        return refuse_dialect(given.dialect, error);
    slpi_error ignored;
    slpi_parser parser = {.text = text->data,
                          .program = slpi_program_create(0, NULL),
                          .error = error != NULL ? error : &ignored,
                          .warnings = {.text = text->data},
                          .result = {.value = slpi_operand_of_node(SLPI_NO_NODE, false)},
                          .closers = "",
                          .bits_left = (size_t)1 << 28};
    parser.program->line = 1;
    slpi_lexer_init(&parser.lexer, text->data, dialect, &parser.warnings);
    const bool valid = read_whole(&parser, given.outputs);
    parser.program->warnings = parser.warnings.items;
    parser.program->warning_count = parser.warnings.count;
    parser.program->line = 0;
    if (valid)
        *program = parser.program;
    else
        add_likely_cause(&parser);
    parser_clear(&parser);
    if (!valid)
        slpi_program_destroy(parser.program);
    return valid ? SLPI_OK : SLPI_BAD_INPUT;
}

slpi_status slpi_program_parse(slpi_program **program, const slpi_text *text, slpi_error *error)
{
    return slpi_program_read(program, text, NULL, error);
}
