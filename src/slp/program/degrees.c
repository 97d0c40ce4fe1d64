/* Bounds on degrees that the total degree does not give. */
#include "slp/program/program.h"

#define MOST_FRACTION_DEGREE 0x1p1000

/* The lesser of the sums, over rows and over columns, of the largest entry. */
static double determinant_degree(const slpi_matrix *matrix, const double *degrees)
{
    double *rows = slpi_allocate_zeroed(matrix->order, sizeof *rows);
    double *columns = slpi_allocate_zeroed(matrix->order, sizeof *columns);
    for (size_t i = 0; i < matrix->count; i++) {
        const slpi_entry entry = matrix->entries[i];
        rows[entry.row] = fmax(rows[entry.row], degrees[entry.node]);
        columns[entry.column] = fmax(columns[entry.column], degrees[entry.node]);
    }
    double by_rows = 0, by_columns = 0;
    for (size_t i = 0; i < matrix->order; i++) {
        by_rows += rows[i];
        by_columns += columns[i];
    }
    slpi_free(rows);
    slpi_free(columns);
    return fmin(by_rows, by_columns);
}

static double raised(double degree, const slpi_program *program, slpi_instruction instruction)
{
    const double exponent = slpi_to_double(slpi_instruction_exponent(program, instruction));
    return degree == 0 || exponent == 0 ? 0 : degree * exponent;
}

static double degree_of(const slpi_program *program, slpi_instruction instruction,
                        const double *degrees, size_t variable)
{
    switch (instruction.operation) {
    case SLPI_OP_VARIABLE:
        return instruction.a == variable;
    case SLPI_OP_NEG:
        return degrees[instruction.a];
    case SLPI_OP_POW:
        return raised(degrees[instruction.a], program, instruction);
    case SLPI_OP_ADD:
    case SLPI_OP_SUB:
        return fmax(degrees[instruction.a], degrees[instruction.b]);
    case SLPI_OP_MUL:
        return degrees[instruction.a] + degrees[instruction.b];
    case SLPI_OP_DET:
        return determinant_degree(&program->matrices[instruction.a], degrees);
    default:
        return 0;
    }
}

void slpi_program_degrees(ulong *degrees, const slpi_program *program)
{
    uint32_t *uses = slpi_program_uses(program);
    double *of_nodes = slpi_allocate_zeroed(program->count, sizeof *of_nodes);
    for (size_t variable = 0; variable < program->variables; variable++) {
        for (slpi_node node = 0; node <= program->output; node++)
            if (uses[node] > 0)
                of_nodes[node] =
                    degree_of(program, program->instructions[node], of_nodes, variable);
        /* Past 2^53 it may have been rounded down. */
        const double degree = of_nodes[program->output];
        degrees[variable] = degree < 0x1p53 ? (ulong)degree : UWORD_MAX;
    }
    slpi_free(of_nodes);
    slpi_free(uses);
}

/* A value as a quotient of polynomials over Z in which nothing is cancelled. Degrees and the
 * logarithms of norms follow the same rules, but that a sum adds up to `carry` to the latter. */
typedef struct {
    double above, below;
} fraction;

static fraction determinant_fraction(const slpi_matrix *matrix, const fraction *values,
                                     double carry)
{
    fraction result = {carry * (double)matrix->count, 0};
    for (size_t i = 0; i < matrix->count; i++) {
        const fraction entry = values[matrix->entries[i].node];
        result.below += entry.below;
    }
    for (size_t i = 0; i < matrix->count;) {
        double largest = 0;
        for (const uint32_t row = matrix->entries[i].row;
             i < matrix->count && matrix->entries[i].row == row; i++)
            largest = fmax(largest, values[matrix->entries[i].node].above);
        result.above += largest;
    }
    result.above += result.below;
    return result;
}

static fraction fraction_of(const slpi_program *program, slpi_instruction instruction,
                            const fraction *values, bool of_norms)
{
    const size_t arity = slpi_arity(instruction.operation);
    const fraction none = {0, 0};
    const fraction a = arity > 0 ? values[instruction.a] : none,
                   b = arity > 1 ? values[instruction.b] : none;
    switch (instruction.operation) {
    case SLPI_OP_VARIABLE:
        return (fraction){!of_norms, 0};
    case SLPI_OP_CONSTANT:
        return of_norms ? (fraction){slpi_log2(fmpq_numref(program->constants + instruction.a)),
                                     slpi_log2(fmpq_denref(program->constants + instruction.a))}
                        : none;
    case SLPI_OP_POW:
        return (fraction){raised(a.above, program, instruction),
                          raised(a.below, program, instruction)};
    case SLPI_OP_ADD:
    case SLPI_OP_SUB:
        return (fraction){fmax(a.above + b.below, b.above + a.below) + of_norms, a.below + b.below};
    case SLPI_OP_MUL:
        return (fraction){a.above + b.above, a.below + b.below};
    case SLPI_OP_DIV:
        return (fraction){a.above + b.below, a.below + b.above};
    case SLPI_OP_DET:
        return determinant_fraction(&program->matrices[instruction.a], values, of_norms);
    default:
        return a;
    }
}

/* The same value as a polynomial in the variables and in the inverse of each divisor's numerator,
 * where `inverses` bounds the degree in any one of those. Equal denominators do not multiply here.
 */
typedef struct {
    double own, inverses;
} laurent;

static laurent determinant_laurent(const slpi_matrix *matrix, const laurent *values, double carry)
{
    laurent result = {carry * (double)matrix->count, 0};
    for (size_t i = 0; i < matrix->count;) {
        laurent largest = {0, 0};
        for (const uint32_t row = matrix->entries[i].row;
             i < matrix->count && matrix->entries[i].row == row; i++)
            largest = (laurent){fmax(largest.own, values[matrix->entries[i].node].own),
                                fmax(largest.inverses, values[matrix->entries[i].node].inverses)};
        result = (laurent){result.own + largest.own, result.inverses + largest.inverses};
    }
    return result;
}

static laurent laurent_of(const slpi_program *program, slpi_instruction instruction,
                          const laurent *values, const fraction *fractions, bool of_norms)
{
    const size_t arity = slpi_arity(instruction.operation);
    const laurent none = {0, 0};
    const laurent a = arity > 0 ? values[instruction.a] : none,
                  b = arity > 1 ? values[instruction.b] : none;
    switch (instruction.operation) {
    case SLPI_OP_POW:
        return (laurent){raised(a.own, program, instruction),
                         raised(a.inverses, program, instruction)};
    case SLPI_OP_ADD:
    case SLPI_OP_SUB:
        return (laurent){fmax(a.own, b.own) + of_norms, fmax(a.inverses, b.inverses)};
    case SLPI_OP_MUL:
        return (laurent){a.own + b.own, a.inverses + b.inverses};
    case SLPI_OP_DIV:
        return (laurent){a.own + fractions[instruction.b].below, a.inverses + 1};
    case SLPI_OP_DET:
        return determinant_laurent(&program->matrices[instruction.a], values, of_norms);
    case SLPI_OP_NEG:
        return a;
    default: {
        /* A constant's denominator is one more divisor. */
        const fraction leaf = fraction_of(program, instruction, fractions, of_norms);
        return (laurent){leaf.above, leaf.below > 0};
    }
    }
}

/* Below the line it also has the numerators of all divisors, none of which may vanish at a point.
 */
static fraction bound_output(const slpi_program *program, const uint32_t *uses, bool of_norms)
{
    fraction *values = slpi_allocate_zeroed(program->count, sizeof *values);
    laurent *laurents = slpi_allocate_zeroed(program->count, sizeof *laurents);
    bool *is_divisor = slpi_allocate_zeroed(program->count, sizeof *is_divisor);
    double divisors = 0, constants = 0;
    for (slpi_node node = 0; node <= program->output; node++) {
        const slpi_instruction instruction = program->instructions[node];
        if (uses[node] == 0)
            continue;
        values[node] = fraction_of(program, instruction, values, of_norms);
        laurents[node] = laurent_of(program, instruction, laurents, values, of_norms);
        if (instruction.operation == SLPI_OP_DIV && !is_divisor[instruction.b])
            divisors += values[instruction.b].above;
        if (instruction.operation == SLPI_OP_DIV)
            is_divisor[instruction.b] = true;
        constants += instruction.operation == SLPI_OP_CONSTANT ? values[node].below : 0;
        const double below = laurents[node].inverses * (divisors + constants);
        if (laurents[node].own + 2 * below < values[node].above + values[node].below)
            values[node] = (fraction){laurents[node].own + below, below};
    }
    const fraction output = {values[program->output].above,
                             values[program->output].below + divisors};
    slpi_free(is_divisor);
    slpi_free(laurents);
    slpi_free(values);
    return output;
}

bool slpi_program_bound_fraction(slpi_program *program)
{
    uint32_t *uses = slpi_program_uses(program);
    const fraction degrees = bound_output(program, uses, false),
                   norms = bound_output(program, uses, true);
    slpi_free(uses);
    if (!(degrees.above + degrees.below < MOST_FRACTION_DEGREE))
        return false;
    slpi_bounds *bounds = &program->bounds;
    /* The factor covers rounding. */
    fmpz_set_d(bounds->degree,
               degrees.above < 0x1p53 ? degrees.above : degrees.above * (1 + 0x1p-20));
    bounds->divisor_degree = degrees.below;
    bounds->terms = HUGE_VAL;
    bounds->height = bounds->cleared_height = 1 + norms.above + norms.below;
    return true;
}
