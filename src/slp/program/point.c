/* Running a program's instructions at a point. */
#include "slp/program/point.h"

#include "ring/extension.h"
#include "ring/fixed_base.h"

/* Their table then stays in the second-level cache. */
#define MOST_KNOWN_POWERS ((size_t)1 << 14)

/* Algorithms give a constant program one idle variable. */
static size_t coordinate_count(const slpi_program *program)
{
    return FLINT_MAX(program->variables, 1);
}

void slpi_point_init(slpi_point *point, const slpi_program *program, const slpi_ring *ring,
                     const slpi_ring *generator_field)
{
    *point = (slpi_point){.program = program,
                          .ring = ring,
                          .coordinates = slpi_vector_create(coordinate_count(program), ring),
                          .generator = slpi_vector_create(1, ring),
                          .values = slpi_vector_create(program->count, ring),
                          .uses = slpi_program_uses(program),
                          .nodes = program->count};
    if (program->has_generator && generator_field != NULL)
        slpi_element_generator(point->generator, ring, generator_field);
}

void slpi_point_clear(slpi_point *point)
{
    slpi_vector_destroy(point->coordinates, coordinate_count(point->program), point->ring);
    slpi_vector_destroy(point->generator, 1, point->ring);
    slpi_vector_destroy(point->values, point->nodes, point->ring);
    slpi_free(point->uses);
}

void slpi_point_draw(slpi_point *point, slpi_random *random)
{
    for (size_t i = 0; i < coordinate_count(point->program); i++)
        slpi_element_random(slpi_at(point->coordinates, i, point->ring), random, point->ring);
}

/* What powers share. A sum of terms has the same ones again and again. */
typedef struct {
    slpi_fixed_base *bases; /* for each variable */
    slpi_node *latest;      /* by a hash of the base and the exponent; SLPI_NO_NODE at first */
    size_t mask;
} known_powers;

static bool is_same_power(const slpi_program *program, slpi_node earlier, slpi_instruction power)
{
    return earlier != SLPI_NO_NODE && program->instructions[earlier].a == power.a &&
           fmpz_equal(slpi_instruction_exponent(program, program->instructions[earlier]),
                      slpi_instruction_exponent(program, power));
}

static void run_power(const slpi_point *point, slpi_node node, const known_powers *powers)
{
    const slpi_instruction instruction = point->program->instructions[node];
    const slpi_instruction operand = point->program->instructions[instruction.a];
    const fmpz *exponent = slpi_instruction_exponent(point->program, instruction);
    const ulong *base = slpi_point_value(point, instruction.a);
    ulong *result = slpi_point_value(point, node);
    slpi_node *latest = &powers->latest[slpi_hash_fmpz(instruction.a, exponent) & powers->mask];
    if (is_same_power(point->program, *latest, instruction)) {
        slpi_vector_set(result, slpi_point_value(point, *latest), 1, point->ring);
        return;
    }
    *latest = node;
    if (operand.operation == SLPI_OP_VARIABLE && slpi_fixed_base_suits(exponent))
        slpi_fixed_base_pow(result, &powers->bases[operand.a], base, exponent, point->ring);
    else
        slpi_element_pow(result, base, exponent, point->ring);
}

static slpi_point_outcome run_instruction(const slpi_point *point, slpi_node node,
                                          const known_powers *powers)
{
    const slpi_program *program = point->program;
    const slpi_ring *ring = point->ring;
    const slpi_instruction instruction = program->instructions[node];
    const size_t arity = slpi_arity(instruction.operation);
    ulong *result = slpi_point_value(point, node);
    const ulong *a = slpi_point_value(point, arity > 0 ? instruction.a : node);
    const ulong *b = slpi_point_value(point, arity > 1 ? instruction.b : node);
    switch (instruction.operation) {
    case SLPI_OP_VARIABLE:
        slpi_vector_set(result, slpi_const_at(point->coordinates, instruction.a, ring), 1, ring);
        break;
    case SLPI_OP_CONSTANT:
        if (!slpi_element_set_rational(result, program->constants + instruction.a, ring))
            return SLPI_POINT_LACKS_CONSTANT;
        break;
    case SLPI_OP_GENERATOR:
        slpi_vector_set(result, point->generator, 1, ring);
        break;
    case SLPI_OP_NEG:
        slpi_vector_neg(result, a, 1, ring);
        break;
    case SLPI_OP_POW:
        run_power(point, node, powers);
        break;
    case SLPI_OP_ADD:
        slpi_element_add(result, a, b, ring);
        break;
    case SLPI_OP_SUB:
        ring->ops->sub(result, a, b, 1, ring);
        break;
    case SLPI_OP_MUL:
        slpi_element_mul(result, a, b, ring);
        break;
    case SLPI_OP_DIV:
        if (slpi_element_is_zero(b, ring))
            return SLPI_POINT_DIVIDES_BY_ZERO;
        slpi_element_invert(result, b, ring);
        slpi_element_mul(result, result, a, ring);
        break;
    case SLPI_OP_DET:
        if (!slpi_point_determinant(result, point, &program->matrices[instruction.a],
                                    point->pivots == NULL ? NULL : &point->pivots[instruction.a]))
            return SLPI_POINT_LACKS_PIVOT;
        break;
    }
    return SLPI_POINT_DEFINED;
}

slpi_point_outcome slpi_point_run(slpi_point *point)
{
    const slpi_program *program = point->program;
    if (program->callback != NULL)
        return slpi_program_call_back(slpi_point_value(point, program->output), program,
                                      point->coordinates, point->ring->mod)
                   ? SLPI_POINT_DEFINED
                   : SLPI_POINT_LACKS_CONSTANT;
    const size_t slots = slpi_power_of_two_above(FLINT_MIN(point->nodes, MOST_KNOWN_POWERS));
    const known_powers powers = {
        slpi_allocate_zeroed(coordinate_count(program), sizeof(slpi_fixed_base)),
        memset(slpi_allocate(slots, sizeof(slpi_node)), 0xFF, slots * sizeof(slpi_node)),
        slots - 1};
    slpi_point_outcome outcome = SLPI_POINT_DEFINED;
    for (slpi_node node = 0; node < point->nodes && outcome == SLPI_POINT_DEFINED; node++) {
        if (point->uses[node] > 0)
            outcome = run_instruction(point, node, &powers);
        if (outcome != SLPI_POINT_DEFINED)
            point->stopped_at = node;
    }
    for (size_t i = 0; i < coordinate_count(program); i++)
        slpi_fixed_base_clear(&powers.bases[i], point->ring);
    slpi_free(powers.bases);
    slpi_free(powers.latest);
    return outcome;
}

void slpi_point_scale(ulong *value, const slpi_point *point, const fmpz *exponents)
{
    const slpi_ring *ring = point->ring;
    ulong *power = slpi_vector_create(1, ring);
    for (size_t i = 0; i < point->program->variables; i++) {
        slpi_element_pow(power, slpi_const_at(point->coordinates, i, ring), exponents + i, ring);
        slpi_element_mul(value, value, power, ring);
    }
    slpi_vector_destroy(power, 1, ring);
}
