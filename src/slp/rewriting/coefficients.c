/* Finding a node's coefficients in one variable. */
#include "slp/rewriting/coefficients.h"

#include <slpi/toolkit/hash_index.h>

#include "slp/rewriting/determinant/determinant.h"

/* This many nodes take a few seconds. */
#define MOST_NODES_SCANNED ((size_t)1 << 28)

enum {
    /* Of the prime that leading coefficients are tested modulo. */
    PRIME_BITS = 62,
    MOST_POINTS = 4
};

typedef struct {
    slpi_program *program;
    size_t variable;
    slpi_coefficients *values; /* of the nodes that involve the variable */
    slpi_node *nodes;
    size_t count, capacity, node_capacity;
    slpi_hash_index index;
    bool has_division;
} splitting;

static slpi_coefficients zeros(slpi_program *program, size_t length)
{
    if (length > SLPI_MAX_DETERMINANT_ORDER + 1) {
        slpi_program_reject(program, "the degree in the variable is above the limit of 4096");
        length = 1;
    }
    const slpi_coefficients result = {slpi_allocate(length, sizeof(slpi_node)), length};
    for (size_t i = 0; i < length; i++)
        result.nodes[i] = SLPI_ZERO;
    return result;
}

typedef struct {
    const slpi_node *nodes;
    slpi_node wanted;
} node_search;

static bool is_that_node(uint32_t entry, const void *key)
{
    const node_search *search = key;
    return search->nodes[entry] == search->wanted;
}

static uint32_t entry_of(const splitting *state, slpi_node node)
{
    return slpi_hash_index_find(&state->index, slpi_hash_word(0, node), is_that_node,
                                &(node_search){state->nodes, node});
}

static bool involves(const splitting *state, slpi_node node)
{
    return entry_of(state, node) != SLPI_NO_ENTRY;
}

/* It may point to `*node`. */
static slpi_coefficients view_of(const splitting *state, slpi_node *node)
{
    return involves(state, *node) ? state->values[entry_of(state, *node)]
                                  : (slpi_coefficients){node, 1};
}

static slpi_coefficients sum(slpi_program *program, slpi_coefficients a, slpi_coefficients b,
                             bool subtracts)
{
    const slpi_coefficients result = zeros(program, FLINT_MAX(a.length, b.length));
    for (size_t i = 0; i < result.length; i++) {
        const slpi_node x = i < a.length ? a.nodes[i] : SLPI_ZERO,
                        y = i < b.length ? b.nodes[i] : SLPI_ZERO;
        result.nodes[i] = subtracts ? slpi_minus(program, x, y) : slpi_plus(program, x, y);
    }
    return result;
}

static slpi_coefficients product(slpi_program *program, slpi_coefficients a, slpi_coefficients b)
{
    const slpi_coefficients result = zeros(program, a.length + b.length - 1);
    for (size_t i = 0; i < a.length && program->status == SLPI_OK; i++)
        for (size_t j = 0; a.nodes[i] != SLPI_ZERO && j < b.length; j++)
            result.nodes[i + j] = slpi_plus(program, result.nodes[i + j],
                                            slpi_times(program, a.nodes[i], b.nodes[j]));
    return result;
}

static slpi_coefficients power(slpi_program *program, slpi_coefficients base, const fmpz_t exponent)
{
    /* The exponent is among the constants, which may move. */
    const ulong count = fmpz_bits(exponent) > 32 ? UINT32_MAX : fmpz_get_ui(exponent);
    slpi_coefficients result = zeros(program, 1);
    result.nodes[0] = slpi_program_integer(program, 1);
    for (unsigned bit = slpi_bit_length(count); bit-- > 0 && program->status == SLPI_OK;) {
        const slpi_coefficients square = product(program, result, result);
        slpi_free(result.nodes);
        result = square;
        if ((count >> bit) & 1) {
            result = product(program, square, base);
            slpi_free(square.nodes);
        }
    }
    return result;
}

static slpi_coefficients quotient(const splitting *state, slpi_coefficients a, slpi_node divisor)
{
    const slpi_coefficients result = zeros(state->program, a.length);
    if (involves(state, divisor))
        slpi_program_reject(state->program,
                            "a divisor involves the variable that is to be eliminated");
    for (size_t i = 0; i < result.length; i++)
        if (a.nodes[i] != SLPI_ZERO)
            result.nodes[i] = slpi_program_div(state->program, a.nodes[i], divisor);
    return result;
}

static void split_nodes(splitting *state, slpi_node first, slpi_node result);

static slpi_coefficients determinant(splitting *state, size_t index)
{
    slpi_program *program = state->program;
    const slpi_matrix matrix = program->matrices[index];
    const slpi_node first = (slpi_node)program->count;
    slpi_node node = slpi_determinant_without_division(
        program, &matrix, &(slpi_rewriting){.method = SLPI_METHOD_SHORTEST});
    if (program->status == SLPI_OK)
        split_nodes(state, first, node);
    return sum(program, view_of(state, &node), (slpi_coefficients){0}, false);
}

static slpi_coefficients split(splitting *state, slpi_instruction instruction)
{
    slpi_program *program = state->program;
    if (instruction.operation == SLPI_OP_VARIABLE) {
        const slpi_coefficients itself = zeros(program, 2);
        itself.nodes[1] = slpi_program_integer(program, 1);
        return itself;
    }
    if (instruction.operation == SLPI_OP_DET)
        return determinant(state, instruction.a);
    const slpi_coefficients a = view_of(state, &instruction.a);
    switch (instruction.operation) {
    case SLPI_OP_NEG:
        return sum(program, (slpi_coefficients){0}, a, true);
    case SLPI_OP_POW:
        return power(program, a, slpi_instruction_exponent(program, instruction));
    case SLPI_OP_MUL:
        return product(program, a, view_of(state, &instruction.b));
    case SLPI_OP_DIV:
        return quotient(state, a, instruction.b);
    default:
        return sum(program, a, view_of(state, &instruction.b),
                   instruction.operation == SLPI_OP_SUB);
    }
}

static bool may_scan(slpi_program *program, size_t nodes)
{
    program->nodes_scanned += nodes;
    if (program->nodes_scanned > MOST_NODES_SCANNED)
        slpi_program_reject(program, "too many resultants and discriminants for so long a program");
    return program->status == SLPI_OK;
}

/* Those from `first` on that `result` needs. */
static void split_nodes(splitting *state, slpi_node first, slpi_node result)
{
    slpi_program *program = state->program;
    if (program->status != SLPI_OK || result >= program->count)
        return;
    size_t count;
    slpi_node *needed = slpi_program_needs(&count, program, first, result);
    may_scan(program, count + program->count / SLPI_NODES_PER_SUMMARY);
    for (size_t k = 0; k < count && program->status == SLPI_OK; k++) {
        const slpi_instruction instruction = program->instructions[needed[k]];
        state->has_division |= instruction.operation == SLPI_OP_DIV;
        bool is_involved =
            instruction.operation == SLPI_OP_VARIABLE && instruction.a == state->variable;
        for (size_t i = 0; !is_involved && i < slpi_operand_count(program, instruction); i++)
            is_involved = involves(state, slpi_operand_at(program, instruction, i));
        if (!is_involved)
            continue;
        const slpi_coefficients value = split(state, instruction);
        state->values =
            slpi_reserve(state->values, &state->capacity, state->count + 1, sizeof value);
        state->nodes =
            slpi_reserve(state->nodes, &state->node_capacity, state->count + 1, sizeof(slpi_node));
        slpi_hash_index_insert(&state->index, slpi_hash_word(0, needed[k]), (uint32_t)state->count);
        state->nodes[state->count] = needed[k];
        state->values[state->count++] = value;
        slpi_program_spend(program, value.length * sizeof(slpi_node));
    }
    slpi_free(needed);
}

/* False if some divisor vanishes at the point. The generator counts as one more variable. */
static bool drop_leading_zeros(slpi_coefficients *poly, const slpi_program *program,
                               slpi_random *random)
{
    slpi_ring *field = slpi_ring_random_field(PRIME_BITS, random);
    slpi_point point;
    slpi_point_init(&point, program, field, NULL);
    slpi_free(point.uses);
    point.uses = slpi_program_uses_of(program, poly->nodes, poly->length);
    slpi_point_draw(&point, random);
    slpi_element_random(point.generator, random, field);
    const bool is_defined = slpi_point_run(&point) == SLPI_POINT_DEFINED;
    while (is_defined && poly->length > 0 &&
           (poly->nodes[poly->length - 1] == SLPI_ZERO ||
            slpi_element_is_zero(slpi_point_value(&point, poly->nodes[poly->length - 1]), field)))
        poly->length--;
    slpi_point_clear(&point);
    slpi_ring_destroy(field);
    return is_defined;
}

slpi_coefficients slpi_coefficients_of(slpi_program *program, slpi_node node, size_t variable)
{
    if (node >= program->count)
        slpi_program_reject(program, "an operand is not a node of this program");
    if (variable >= program->variables)
        slpi_program_reject(program, "a variable's index is out of range");
    splitting state = {.program = program, .variable = variable};
    split_nodes(&state, 0, node);
    slpi_coefficients result = sum(program, view_of(&state, &node), (slpi_coefficients){0}, false);
    for (size_t i = 0; i < state.count; i++)
        slpi_free(state.values[i].nodes);
    slpi_free(state.values);
    slpi_free(state.nodes);
    slpi_hash_index_clear(&state.index);

    /* The test at a point passes over the whole program. */
    const fmpq *leading = slpi_constant_at(program, result.nodes[result.length - 1]);
    if (leading != NULL && !fmpq_is_zero(leading) && !state.has_division)
        return result;
    slpi_random random;
    slpi_random_init(&random, slpi_program_digest(program));
    for (size_t tries = 1;
         may_scan(program, program->count) && !drop_leading_zeros(&result, program, &random);
         tries++)
        if (tries == MOST_POINTS)
            slpi_program_reject(program, "a divisor is identically zero");
    return result;
}
