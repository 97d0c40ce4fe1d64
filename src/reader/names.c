/* What each name stands for. */
#include <strings.h>

#include "reader/parser.h"

typedef struct {
    const slpi_parser *parser;
    const char *name;
} name_key;

static bool binding_matches(uint32_t entry, const void *key)
{
    const name_key *sought = key;
    const char *name = sought->parser->bindings[entry].name;
    return (sought->parser->lexer.dialect->is_fortran ? strcasecmp : strcmp)(name, sought->name) ==
           0;
}

/* The same in any letter case. */
static uint64_t hash_name(const char *name)
{
    uint64_t hash = 0;
    for (; *name != '\0'; name++)
        hash = hash * UINT64_C(0x100000001b3) +
               (unsigned char)(*name >= 'A' && *name <= 'Z' ? *name | 0x20 : *name);
    return slpi_hash_word(0, hash);
}

static uint64_t key_of(const slpi_parser *parser, const char *name)
{
    return parser->lexer.dialect->is_fortran ? hash_name(name)
                                             : slpi_hash_bytes(0, name, strlen(name));
}

slpi_binding *slpi_parser_find(const slpi_parser *parser, const char *name)
{
    const name_key key = {parser, name};
    const uint32_t entry =
        slpi_hash_index_find(&parser->names, key_of(parser, name), binding_matches, &key);
    return entry == SLPI_NO_ENTRY ? NULL : &parser->bindings[entry];
}

static slpi_binding *add_binding(slpi_parser *parser, const char *name, size_t offset,
                                 slpi_operand value)
{
    slpi_hash_index_insert(&parser->names, key_of(parser, name), (uint32_t)parser->binding_count);
    parser->bindings = slpi_reserve(parser->bindings, &parser->binding_capacity,
                                    parser->binding_count + 1, sizeof(slpi_binding));
    slpi_binding *binding = &parser->bindings[parser->binding_count++];
    *binding = (slpi_binding){
        .name = slpi_copy_string(name, strlen(name)), .value = value, .first_offset = offset};
    return binding;
}

uint32_t slpi_parser_assign(slpi_parser *parser, const char *name, size_t offset,
                            slpi_operand value, const slpi_list *list)
{
    slpi_binding *binding = slpi_parser_find(parser, name);
    if (binding == NULL) {
        binding = add_binding(parser, name, offset, value);
        binding->defined_until = parser->lexer.token.offset;
    } else {
        /* A number is often just a first value. */
        if (binding->is_assigned && !binding->is_read && !binding->value.known)
            slpi_warn_unused(parser, binding, true);
        slpi_operand_clear(&binding->value);
        binding->value = value;
    }
    binding->list = list;
    binding->is_assigned = true;
    binding->is_read = false;
    binding->assigned_offset = offset;
    return (uint32_t)(binding - parser->bindings);
}

/* NULL past the limit. */
static slpi_binding *add_variable(slpi_parser *parser, const char *name)
{
    const size_t offset = parser->lexer.token.offset;
    if (parser->program->variables == SLPI_MAX_VARIABLES) {
        slpi_parser_fail(parser, offset, "more variables than the limit of %zu",
                         SLPI_MAX_VARIABLES);
        return NULL;
    }
    const size_t index = slpi_program_add_variable(parser->program, name);
    slpi_binding *binding =
        add_binding(parser, name, offset,
                    slpi_operand_of_node(slpi_program_variable(parser->program, index), true));
    binding->is_variable = true;
    return binding;
}

/* Systems count from 0 or from 1, so m[1] would be a guess, and a new variable would be wrong. */
bool slpi_parser_may_name(slpi_parser *parser, const char *name, size_t offset)
{
    if (parser->lists == NULL || strpbrk(name, "[(") == NULL)
        return true;
    char *stem = slpi_copy_string(name, strcspn(name, "[("));
    const slpi_binding *whole = slpi_parser_find(parser, stem);
    slpi_free(stem);
    return whole == NULL || whole->list == NULL ||
           slpi_parser_fail(parser, offset,
                            "\"%.40s\" is a list or a matrix, whose entries cannot be indexed; "
                            "give the entry a name of its own",
                            whole->name);
}

bool slpi_parser_look_up(slpi_parser *parser, const char *name, slpi_operand *value)
{
    const size_t offset = parser->lexer.token.offset;
    slpi_binding *binding = slpi_parser_find(parser, name);
    if (binding == NULL) {
        if (!slpi_parser_may_name(parser, name, offset))
            return false;
        if (parser->declared)
            return slpi_parser_fail(
                parser, offset, "\"%.40s\" is neither listed after vars nor assigned above", name);
        slpi_warn_new_variable(parser);
        binding = add_variable(parser, name);
        if (binding == NULL)
            return false;
    }
    if (binding->list != NULL)
        return slpi_parser_fail(parser, offset,
                                "\"%.40s\" is a list or a matrix, and only det takes one", name);
    /* A very long number is stored once, however often its name is used. */
    if (binding->value.known && fmpq_height_bits(&binding->value.number) > SLPI_MAX_FOLDED_BITS) {
        const slpi_node node = slpi_operand_node(parser, &binding->value);
        slpi_operand_clear(&binding->value);
        binding->value = slpi_operand_of_node(node, false);
    }
    binding->is_read = true;
    binding->mentions++;
    parser->last_name = (uint32_t)(binding - parser->bindings);
    *value = slpi_operand_copy(&binding->value);
    return true;
}

bool slpi_parser_declare(slpi_parser *parser, bool as_generator)
{
    slpi_lexer *lexer = &parser->lexer;
    if (lexer->token.kind != SLPI_TOKEN_NAME)
        return slpi_parser_unexpected(parser, "a name");
    if (slpi_parser_find(parser, lexer->spelling) != NULL)
        return slpi_parser_fail(parser, lexer->token.offset, "\"%.40s\" is declared twice",
                                lexer->spelling);
    if (as_generator && parser->has_generator_name)
        return slpi_parser_fail(parser, lexer->token.offset, "a field has one generator");
    if (as_generator) {
        parser->has_generator_name = true;
        slpi_program_name_generator(parser->program, lexer->spelling);
        add_binding(parser, lexer->spelling, lexer->token.offset,
                    slpi_operand_of_node(slpi_program_generator(parser->program), true));
    } else if (add_variable(parser, lexer->spelling) == NULL) {
        return false;
    }
    parser->declared |= !as_generator;
    slpi_lexer_advance(lexer);
    return true;
}

bool slpi_parser_is_at_word(const slpi_parser *parser, const char *words)
{
    const slpi_lexer *lexer = &parser->lexer;
    return lexer->token.kind == SLPI_TOKEN_NAME && lexer->length > 2 &&
           slpi_is_among(lexer->spelling, lexer->length, words) &&
           slpi_parser_find(parser, lexer->spelling) == NULL;
}
