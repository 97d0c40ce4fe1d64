/* Running a program on truncated Laurent series. */
#include "division/series.h"

/* No precision is higher, so sums of three exponents fit a word. */
#define HIGHEST ((slong)1 << 61)

typedef struct {
    const slpi_ring *ring;
    size_t most_terms;
    ulong *one, *minus_one;
    bool has_failed;
} arithmetic;

static slpi_series zero_to(slong precision)
{
    return (slpi_series){.precision = FLINT_MIN(precision, HIGHEST)};
}

void slpi_series_clear(slpi_series *series, const slpi_ring *ring)
{
    slpi_free(series->exponents);
    slpi_vector_destroy(series->coefficients, series->capacity, ring);
    *series = zero_to(HIGHEST);
}

/* sum += factor * t^shift * b. Everything else is made of this. */
static void add_multiple(slpi_series *sum, const slpi_series *b, const ulong *factor, slong shift,
                         arithmetic *state)
{
    const slpi_ring *ring = state->ring;
    state->has_failed |= slpi_series_order(b) + shift < -HIGHEST;
    if (state->has_failed)
        return;
    slpi_series result = zero_to(FLINT_MIN(sum->precision, b->precision + shift));
    result.capacity = FLINT_MIN(sum->length + b->length, state->most_terms);
    result.exponents = slpi_allocate(result.capacity, sizeof(slong));
    result.coefficients = slpi_vector_create(result.capacity, ring);
    for (size_t i = 0, j = 0; i < sum->length || j < b->length;) {
        const slong own = i < sum->length ? sum->exponents[i] : WORD_MAX;
        const slong other = j < b->length ? b->exponents[j] + shift : WORD_MAX;
        const slong exponent = FLINT_MIN(own, other);
        if (exponent >= result.precision || result.length == result.capacity) {
            result.precision = FLINT_MIN(result.precision, exponent);
            break;
        }
        ulong *value = slpi_at(result.coefficients, result.length, ring);
        if (other == exponent)
            slpi_element_mul(value, slpi_at(b->coefficients, j++, ring), factor, ring);
        if (own == exponent)
            slpi_element_add(value, value, slpi_at(sum->coefficients, i++, ring), ring);
        if (!slpi_element_is_zero(value, ring))
            result.exponents[result.length++] = exponent;
    }
    slpi_series_clear(sum, ring);
    *sum = result;
}

static void add_term(slpi_series *sum, const ulong *coefficient, slong exponent, arithmetic *state)
{
    slong zero = 0;
    const slpi_series unit = {1, 1, &zero, state->one, 2 * HIGHEST};
    add_multiple(sum, &unit, coefficient, exponent, state);
}

static slpi_series product(const slpi_series *a, const slpi_series *b, arithmetic *state)
{
    const slong precision = a->precision + slpi_series_order(b);
    state->has_failed |= precision < -HIGHEST;
    slpi_series result = zero_to(FLINT_MAX(precision, -HIGHEST));
    for (size_t i = 0; i < a->length && a->exponents[i] + slpi_series_order(b) < result.precision;
         i++)
        add_multiple(&result, b, slpi_at(a->coefficients, i, state->ring), a->exponents[i], state);
    return result;
}

/* By long division. */
static slpi_series quotient(const slpi_series *a, const slpi_series *b, arithmetic *state)
{
    const slpi_ring *ring = state->ring;
    slpi_series result = zero_to(HIGHEST), rest = zero_to(HIGHEST);
    state->has_failed |= b->length == 0;
    if (state->has_failed)
        return result;
    ulong *inverse = slpi_vector_create(1, ring), *factor = slpi_vector_create(1, ring);
    slpi_element_invert(inverse, b->coefficients, ring);
    add_multiple(&rest, a, state->one, 0, state);
    for (size_t i = 0; i < state->most_terms && rest.length > 0 && !state->has_failed; i++) {
        const slong shift = rest.exponents[0] - b->exponents[0];
        if (shift >= HIGHEST)
            break;
        slpi_element_mul(factor, rest.coefficients, inverse, ring);
        add_term(&result, factor, shift, state);
        slpi_element_mul(factor, factor, state->minus_one, ring);
        add_multiple(&rest, b, factor, shift, state);
    }
    const slpi_series unknown = zero_to(slpi_series_order(&rest));
    add_multiple(&result, &unknown, state->one, -b->exponents[0], state);
    slpi_series_clear(&rest, ring);
    slpi_vector_destroy(inverse, 1, ring);
    slpi_vector_destroy(factor, 1, ring);
    return result;
}

static void multiply_by(slpi_series *target, const slpi_series *factor, arithmetic *state)
{
    const slpi_series result = product(target, factor, state);
    slpi_series_clear(target, state->ring);
    *target = result;
}

static slpi_series power(const slpi_series *base, const fmpz_t exponent, arithmetic *state)
{
    slpi_series result = zero_to(HIGHEST);
    add_term(&result, state->one, 0, state);
    for (size_t bit = fmpz_bits(exponent); bit-- > 0 && !state->has_failed;) {
        multiply_by(&result, &result, state);
        if (fmpz_tstbit(exponent, bit))
            multiply_by(&result, base, state);
    }
    return result;
}

static slpi_series series_of(const slpi_curve *curve, slpi_node node, const slpi_series *values,
                             arithmetic *state)
{
    const slpi_point *point = curve->point;
    const slpi_instruction instruction = point->program->instructions[node];
    slpi_series result = zero_to(HIGHEST);
    switch (instruction.operation) {
    case SLPI_OP_VARIABLE:
        add_term(&result, slpi_at(point->coordinates, instruction.a, point->ring),
                 curve->exponents[instruction.a], state);
        if (curve->slopes != NULL)
            add_term(&result, slpi_const_at(curve->slopes, instruction.a, point->ring), 1, state);
        break;
    case SLPI_OP_CONSTANT:
        state->has_failed |= !slpi_element_set_rational(
            slpi_point_value(point, node), point->program->constants + instruction.a, point->ring);
        add_term(&result, slpi_point_value(point, node), 0, state);
        break;
    case SLPI_OP_GENERATOR:
        add_term(&result, point->generator, 0, state);
        break;
    case SLPI_OP_NEG:
        add_multiple(&result, &values[instruction.a], state->minus_one, 0, state);
        break;
    case SLPI_OP_ADD:
    case SLPI_OP_SUB:
        add_multiple(&result, &values[instruction.a], state->one, 0, state);
        add_multiple(&result, &values[instruction.b],
                     instruction.operation == SLPI_OP_ADD ? state->one : state->minus_one, 0,
                     state);
        break;
    case SLPI_OP_POW:
        return power(&values[instruction.a], slpi_instruction_exponent(point->program, instruction),
                     state);
    case SLPI_OP_MUL:
        return product(&values[instruction.a], &values[instruction.b], state);
    case SLPI_OP_DIV:
        return quotient(&values[instruction.a], &values[instruction.b], state);
    case SLPI_OP_DET:
        state->has_failed = true;
        break;
    }
    return result;
}

bool slpi_series_of_node(slpi_series *result, slpi_node output, const slpi_curve *curve,
                         size_t most_terms)
{
    const slpi_program *program = curve->point->program;
    const slpi_ring *ring = curve->point->ring;
    arithmetic state = {ring, most_terms, slpi_vector_create(1, ring), slpi_vector_create(1, ring),
                        false};
    slpi_element_one(state.one, ring);
    slpi_vector_neg(state.minus_one, state.one, 1, ring);
    uint32_t *uses = slpi_program_uses_of(program, &output, 1);
    slpi_series *values = slpi_allocate_zeroed(program->count, sizeof *values);
    for (slpi_node node = 0; node <= output && !state.has_failed; node++) {
        const slpi_instruction instruction = program->instructions[node];
        if (uses[node] == 0)
            continue;
        values[node] = series_of(curve, node, values, &state);
        for (size_t i = 0; i < slpi_arity(instruction.operation); i++) {
            const slpi_node operand = slpi_operand_at(program, instruction, i);
            if (--uses[operand] == 0)
                slpi_series_clear(&values[operand], ring);
        }
    }
    *result = values[output];
    for (slpi_node node = 0; node < output; node++)
        slpi_series_clear(&values[node], ring);
    slpi_free(values);
    slpi_free(uses);
    slpi_vector_destroy(state.one, 1, ring);
    slpi_vector_destroy(state.minus_one, 1, ring);
    return !state.has_failed;
}
