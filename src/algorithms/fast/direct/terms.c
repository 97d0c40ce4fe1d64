/* A program that is already expanded. Its terms go straight into the answer, with work only for the
 * variables that each has.
 */
#include "algorithms/fast/direct/direct.h"

#include <stdlib.h>

#include "poly/listing.h"

enum {
    /* Then no sum of a term's exponents passes a word. */
    EXPONENT_BITS = 32,
    /* A sum may be multiplied by a term so many times over. Horner's rule would be quadratic. */
    MOST_SCALINGS = 2
};

/* What a node is. A sum that has been multiplied by terms k times over is SUM + k. */
enum {
    OTHER,
    FACTOR, /* a number, a variable, or its power */
    TERM,
    SUM
};

static uint8_t kind_of(const slpi_program *program, slpi_instruction instruction,
                       const uint8_t *kinds)
{
    const size_t arity = slpi_arity(instruction.operation);
    const uint8_t a = arity > 0 ? kinds[instruction.a] : OTHER,
                  b = arity > 1 ? kinds[instruction.b] : a, larger = FLINT_MAX(a, b);
    if (instruction.operation == SLPI_OP_VARIABLE || instruction.operation == SLPI_OP_CONSTANT)
        return FACTOR;
    if (a == OTHER || b == OTHER)
        return OTHER;
    switch (instruction.operation) {
    case SLPI_OP_POW:
        return program->instructions[instruction.a].operation == SLPI_OP_VARIABLE &&
                       fmpz_bits(slpi_instruction_exponent(program, instruction)) <= EXPONENT_BITS
                   ? FACTOR
                   : OTHER;
    case SLPI_OP_NEG:
        return FLINT_MAX(a, TERM);
    case SLPI_OP_MUL:
    case SLPI_OP_DIV:
        if (larger < SUM)
            return TERM;
        return (b < SUM || (a < SUM && instruction.operation == SLPI_OP_MUL)) &&
                       larger < SUM + MOST_SCALINGS
                   ? (uint8_t)(larger + 1)
                   : OTHER;
    default:
        return FLINT_MAX(larger, SUM);
    }
}

/* NULL unless the output is a tree of sums and terms. Only a factor may be used twice. */
static uint8_t *find_kinds(const slpi_program *program)
{
    uint32_t *uses = slpi_program_uses(program);
    uint8_t *kinds = slpi_allocate(program->count, sizeof *kinds);
    bool is_tree = true;
    for (slpi_node node = 0; is_tree && node <= program->output; node++) {
        kinds[node] =
            uses[node] == 0 ? FACTOR : kind_of(program, program->instructions[node], kinds);
        is_tree = kinds[node] == FACTOR || (kinds[node] != OTHER && uses[node] == 1);
    }
    slpi_free(uses);
    if (is_tree)
        return kinds;
    slpi_free(kinds);
    return NULL;
}

typedef struct {
    slpi_node node;
    bool is_inverted; /* for a factor; a summand is negated instead */
} operand;

typedef struct {
    operand *items;
    size_t count, capacity;
} operand_stack;

static void push(operand_stack *stack, slpi_node node, bool is_inverted)
{
    if (stack->count == stack->capacity)
        stack->items =
            slpi_reserve(stack->items, &stack->capacity, stack->count + 1, sizeof(operand));
    stack->items[stack->count++] = (operand){node, is_inverted};
}

typedef struct {
    const slpi_program *program;
    const uint8_t *kinds;
    slpi_poly *answer;
    bool is_in_ring;
    double bytes_left;

    operand scalings[MOST_SCALINGS];
    size_t scaling_count;
    operand_stack factors; /* of the term at hand, like what follows */
    slpi_listed_power *powers;
    size_t power_count, power_capacity;
    fmpq coefficient;
} collector;

static void take_factor(collector *state, operand factor)
{
    const slpi_program *program = state->program;
    const slpi_instruction instruction = program->instructions[factor.node];
    if (instruction.operation != SLPI_OP_CONSTANT) {
        const bool is_power = instruction.operation == SLPI_OP_POW;
        const uint32_t variable = is_power ? program->instructions[instruction.a].a : instruction.a;
        const slong exponent = is_power ? *slpi_instruction_exponent(program, instruction) : 1;
        state->powers = slpi_reserve(state->powers, &state->power_capacity, state->power_count + 1,
                                     sizeof *state->powers);
        state->powers[state->power_count++] =
            (slpi_listed_power){variable, factor.is_inverted ? -exponent : exponent};
        return;
    }
    const fmpq *number = program->constants + instruction.a;
    /* A divisor that is zero in the ring is for the check to name, even where it would cancel. */
    if (factor.is_inverted && (fmpq_is_zero(number) || slpi_ring_is_finite(state->answer->ring)))
        state->is_in_ring = false;
    else if (factor.is_inverted)
        fmpq_div(&state->coefficient, &state->coefficient, number);
    else
        fmpq_mul(&state->coefficient, &state->coefficient, number);
}

static void multiply_out(collector *state)
{
    while (state->factors.count > 0) {
        const operand factor = state->factors.items[--state->factors.count];
        const slpi_instruction instruction = state->program->instructions[factor.node];
        if (state->kinds[factor.node] == FACTOR) {
            take_factor(state, factor);
            continue;
        }
        push(&state->factors, instruction.a, factor.is_inverted);
        if (instruction.operation == SLPI_OP_NEG)
            fmpq_neg(&state->coefficient, &state->coefficient);
        else
            push(&state->factors, instruction.b,
                 factor.is_inverted != (instruction.operation == SLPI_OP_DIV));
        /* So is one that is itself divided by. */
        if (instruction.operation == SLPI_OP_DIV && factor.is_inverted)
            state->is_in_ring = false;
    }
}

static int compare_variables(const void *left, const void *right)
{
    const slpi_listed_power *a = left, *b = right;
    return (a->variable > b->variable) - (a->variable < b->variable);
}

/* Sorts the powers, and joins those of one variable. They were found from the last factor back. */
static slpi_listed_monomial take_monomial(collector *state)
{
    slpi_listed_power *powers = state->powers;
    const size_t count = state->power_count;
    bool is_sorted = true;
    for (size_t i = 0; i < count / 2; i++) {
        const slpi_listed_power moved = powers[i];
        powers[i] = powers[count - 1 - i];
        powers[count - 1 - i] = moved;
    }
    for (size_t i = 1; i < count; i++)
        is_sorted &= powers[i - 1].variable <= powers[i].variable;
    if (!is_sorted)
        qsort(powers, count, sizeof *powers, compare_variables);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (i + 1 < count && powers[i + 1].variable == powers[i].variable)
            powers[i + 1].exponent += powers[i].exponent;
        else if (powers[i].exponent != 0)
            powers[kept++] = powers[i];
    }
    state->power_count = 0;
    return (slpi_listed_monomial){powers, powers + kept};
}

static void take_term(collector *state, operand term)
{
    fmpq_set_si(&state->coefficient, term.is_inverted ? -1 : 1, 1);
    push(&state->factors, term.node, false);
    for (size_t i = 0; i < state->scaling_count; i++)
        push(&state->factors, state->scalings[i].node, state->scalings[i].is_inverted);
    multiply_out(state);
    /* Packing or sorting them takes a few times their own room. */
    state->bytes_left -=
        4 * (double)((1 + state->answer->ring->width + 2 * state->power_count) * sizeof(ulong));
    state->is_in_ring &=
        slpi_element_set_rational(slpi_poly_list_term(state->answer, take_monomial(state), 0),
                                  &state->coefficient, state->answer->ring);
}

static void take_sum(collector *state, operand sum)
{
    operand_stack summands = {0};
    push(&summands, sum.node, sum.is_inverted);
    while (summands.count > 0 && state->is_in_ring && state->bytes_left > 0) {
        const operand next = summands.items[--summands.count];
        const slpi_instruction instruction = state->program->instructions[next.node];
        if (state->kinds[next.node] < SUM) {
            take_term(state, next);
        } else if (instruction.operation == SLPI_OP_MUL || instruction.operation == SLPI_OP_DIV) {
            const bool is_sum_first = state->kinds[instruction.a] >= SUM;
            state->scalings[state->scaling_count++] = (operand){
                is_sum_first ? instruction.b : instruction.a, instruction.operation == SLPI_OP_DIV};
            take_sum(state,
                     (operand){is_sum_first ? instruction.a : instruction.b, next.is_inverted});
            state->scaling_count--;
        } else {
            push(&summands, instruction.a,
                 next.is_inverted != (instruction.operation == SLPI_OP_NEG));
            if (instruction.operation != SLPI_OP_NEG)
                push(&summands, instruction.b,
                     next.is_inverted != (instruction.operation == SLPI_OP_SUB));
        }
    }
    slpi_free(summands.items);
}

slpi_status slpi_collect_terms(bool *is_answered, slpi_poly *answer, slpi_run *run)
{
    const slpi_program *program = run->program;
    *is_answered = false;
    uint8_t *kinds = program->bounds.divides && run->ring->kind == SLPI_RING_RESIDUES
                         ? NULL
                         : find_kinds(program);
    if (kinds == NULL)
        return SLPI_OK;
    collector state = {.program = program,
                       .kinds = kinds,
                       .answer = slpi_poly_create(answer->variables, answer->ring),
                       .is_in_ring = true,
                       .bytes_left = (double)run->memory_limit,
                       .powers = slpi_allocate(1, sizeof(slpi_listed_power)),
                       .power_capacity = 1,
                       .coefficient = {0, 1}};
    take_sum(&state, (operand){program->output, false});
    *is_answered = state.is_in_ring && state.bytes_left > 0;
    if (*is_answered) {
        slpi_poly_settle_listing(state.answer, run->threads);
        slpi_poly_swap(answer, state.answer);
    }
    slpi_poly_destroy(state.answer);
    fmpq_clear(&state.coefficient);
    slpi_free(state.factors.items);
    slpi_free(state.powers);
    slpi_free(kinds);
    return state.bytes_left > 0 ? SLPI_OK
                                : slpi_fail(&run->error, SLPI_LIMIT,
                                            "the terms would take more than the limit of %zu MB",
                                            run->memory_limit >> 20);
}
