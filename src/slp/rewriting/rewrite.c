/* Copying a program, with some instructions written out. */
#include "slp/rewriting/rewrite.h"

#include "base/costs.h"
#include "slp/rewriting/determinant/determinant.h"

/* In the vector lanes a product comes with its addition. */
#define INSTRUCTIONS_PER_INVERSE (2 * SLPI_COST_LANE_INVERSE / SLPI_COST_LANE_PRODUCT)

/* A shorter chain gains too little from a tree to be compiled twice. */
#define LONG_PRODUCT 16

/* Counting a longer form would take over 20 MB. */
#define MOST_COUNTED_INSTRUCTIONS 0x1p20

slpi_program *slpi_program_like(const slpi_program *source)
{
    slpi_program *program = slpi_program_create(source->variables, slpi_program_names(source));
    slpi_program_name_generator(program, source->generator_name);
    program->byte_limit = source->byte_limit;
    return program;
}

static slpi_node copy_determinant(slpi_program *target, const slpi_program *source, size_t index,
                                  const slpi_node *copies, const slpi_rewriting *how)
{
    if (how != NULL && how->known != NULL && how->known[index] != NULL)
        return slpi_program_poly(target, how->known[index]);
    const slpi_matrix *original = &source->matrices[index];
    const slpi_matrix matrix = {original->order, original->count,
                                slpi_allocate(original->count, sizeof(slpi_entry))};
    for (size_t i = 0; i < matrix.count; i++) {
        matrix.entries[i] = original->entries[i];
        matrix.entries[i].node = copies[original->entries[i].node];
    }
    slpi_node node;
    if (how == NULL || how->method == SLPI_METHOD_KEPT)
        node = slpi_program_matrix(target, &matrix);
    else if (how->method == SLPI_METHOD_ELIMINATION)
        node = slpi_determinant_by_pivots(target, &matrix, &how->pivots[index]);
    else
        node = slpi_determinant_without_division(target, &matrix, how);
    slpi_free(matrix.entries);
    return node;
}

static slpi_node copy_constant(slpi_program *target, const fmpq *constant,
                               const slpi_rewriting *how)
{
    if (how == NULL || how->modulus == NULL || !fmpz_is_one(fmpq_denref(constant)))
        return slpi_program_constant(target, constant);
    fmpq residue = {0, 1};
    fmpz_smod(&residue.num, fmpq_numref(constant), how->modulus);
    const slpi_node node = slpi_program_constant(target, &residue);
    fmpq_clear(&residue);
    return node;
}

static slpi_node copy_instruction(slpi_program *target, const slpi_program *source,
                                  slpi_instruction instruction, const slpi_node *copies,
                                  const slpi_rewriting *how)
{
    target->line = instruction.line;
    switch (instruction.operation) {
    case SLPI_OP_VARIABLE:
        return slpi_program_variable(target,
                                     instruction.a + (how == NULL ? 0 : how->first_variable));
    case SLPI_OP_CONSTANT:
        return copy_constant(target, source->constants + instruction.a, how);
    case SLPI_OP_GENERATOR:
        return slpi_program_generator(target);
    case SLPI_OP_NEG:
        return slpi_program_neg(target, copies[instruction.a]);
    case SLPI_OP_POW:
        return slpi_program_pow(target, copies[instruction.a],
                                slpi_instruction_exponent(source, instruction));
    case SLPI_OP_DET:
        return copy_determinant(target, source, instruction.a, copies, how);
    default:
        return slpi_program_combine(target, instruction.operation, copies[instruction.a],
                                    copies[instruction.b]);
    }
}

/* For each node, whether it is a product that only another product uses. The caller frees it. */
static bool *find_inner_products(const slpi_program *source, const uint32_t *uses, slpi_node result)
{
    bool *is_inner = slpi_allocate_zeroed((size_t)result + 1, sizeof *is_inner);
    for (slpi_node node = 0; node <= result; node++) {
        const slpi_instruction instruction = source->instructions[node];
        for (size_t i = 0; uses[node] > 0 && instruction.operation == SLPI_OP_MUL && i < 2; i++) {
            const slpi_node operand = slpi_operand_at(source, instruction, i);
            is_inner[operand] =
                uses[operand] == 1 && source->instructions[operand].operation == SLPI_OP_MUL;
        }
    }
    return is_inner;
}

bool slpi_program_has_long_product(const slpi_program *program)
{
    uint32_t *uses = slpi_program_uses(program);
    bool *is_inner = find_inner_products(program, uses, program->output);
    size_t count = 0;
    for (slpi_node node = 0; node <= program->output; node++)
        count += is_inner[node];
    slpi_free(is_inner);
    slpi_free(uses);
    return count >= LONG_PRODUCT;
}

/* Gathers the factors under a product, and multiplies neighbours until one is left. */
static slpi_node copy_as_tree(slpi_program *target, const slpi_program *source, slpi_node product,
                              const slpi_node *copies, const bool *is_inner)
{
    size_t count = 1, capacity = 0;
    slpi_node *factors = slpi_reserve(NULL, &capacity, 2, sizeof *factors);
    factors[0] = product;
    for (size_t i = 0; i < count; i++) {
        while (factors[i] == product || is_inner[factors[i]]) {
            const slpi_instruction instruction = source->instructions[factors[i]];
            factors = slpi_reserve(factors, &capacity, count + 1, sizeof *factors);
            factors[i] = instruction.a;
            factors[count++] = instruction.b;
        }
        factors[i] = copies[factors[i]];
    }
    for (; count > 1; count = (count + 1) / 2)
        for (size_t i = 0; 2 * i < count; i++)
            factors[i] = 2 * i + 1 == count
                             ? factors[2 * i]
                             : slpi_program_mul(target, factors[2 * i], factors[2 * i + 1]);
    const slpi_node root = factors[0];
    slpi_free(factors);
    return root;
}

void slpi_program_copy_all(slpi_program *target, const slpi_program *source, slpi_node *results,
                           size_t count, const slpi_rewriting *how)
{
    uint32_t *uses = slpi_program_uses_of(source, results, count);
    slpi_node result = 0;
    for (size_t i = 0; i < count; i++)
        result = FLINT_MAX(result, results[i]);
    bool *is_inner =
        how != NULL && how->balances_products ? find_inner_products(source, uses, result) : NULL;
    slpi_node *copies = slpi_allocate_zeroed((size_t)result + 1, sizeof *copies);
    for (slpi_node node = 0; node <= result && target->status == SLPI_OK; node++) {
        if (uses[node] == 0 || (is_inner != NULL && is_inner[node]))
            continue;
        copies[node] =
            is_inner != NULL && source->instructions[node].operation == SLPI_OP_MUL
                ? copy_as_tree(target, source, node, copies, is_inner)
                : copy_instruction(target, source, source->instructions[node], copies, how);
    }
    for (size_t i = 0; i < count; i++)
        results[i] = target->status == SLPI_OK ? copies[results[i]] : SLPI_NO_NODE;
    slpi_free(copies);
    slpi_free(is_inner);
    slpi_free(uses);
}

slpi_node slpi_program_copy(slpi_program *target, const slpi_program *source, slpi_node result,
                            const slpi_rewriting *how)
{
    slpi_program_copy_all(target, source, &result, 1, how);
    return result;
}

slpi_program *slpi_program_rewrite(const slpi_program *source, slpi_rewriting how)
{
    slpi_program *program = slpi_program_like(source);
    program->instruction_limit = (size_t)fmin(how.most_instructions, (double)SLPI_MAX_INSTRUCTIONS);
    program->output = slpi_program_copy(program, source, source->output, &how);
    if (program->status == SLPI_OK)
        return program;
    slpi_program_destroy(program);
    return NULL;
}

static slpi_program *eliminate(const slpi_program *source, const slpi_ring *field,
                               const slpi_ring *generator_field, double most_instructions,
                               slpi_random *random)
{
    slpi_point point;
    slpi_point_init(&point, source, field, generator_field);
    point.pivots = slpi_allocate_zeroed(source->matrix_count, sizeof(slpi_pivots));
    slpi_point_draw(&point, random);
    slpi_program *program = NULL;
    if (slpi_point_run(&point) == SLPI_POINT_DEFINED)
        program =
            slpi_program_rewrite(source, (slpi_rewriting){.method = SLPI_METHOD_ELIMINATION,
                                                          .pivots = point.pivots,
                                                          .most_instructions = most_instructions});
    for (size_t i = 0; i < source->matrix_count; i++)
        slpi_free(point.pivots[i].places);
    slpi_free(point.pivots);
    slpi_point_clear(&point);
    return program;
}

slpi_program *slpi_program_for_points(const slpi_program *source, const slpi_ring *field,
                                      const slpi_ring *generator_field, double most_instructions,
                                      slpi_random *random)
{
    slpi_program *eliminating =
        eliminate(source, field, generator_field, most_instructions, random);
    if (eliminating != NULL) {
        double cost = (double)eliminating->count;
        for (size_t i = 0; i < eliminating->count; i++)
            cost += eliminating->instructions[i].operation == SLPI_OP_DIV ? INSTRUCTIONS_PER_INVERSE
                                                                          : 0;
        for (size_t i = 0; i < source->count; i++)
            cost -= source->instructions[i].operation == SLPI_OP_DIV ? INSTRUCTIONS_PER_INVERSE : 0;
        most_instructions = fmin(most_instructions, fmax(cost, 0));
    }
    slpi_program *plain =
        slpi_program_rewrite(source, (slpi_rewriting){.method = SLPI_METHOD_SHORTEST,
                                                      .most_instructions = most_instructions});
    if (plain == NULL)
        return eliminating;
    slpi_program_destroy(eliminating);
    return plain;
}

uint64_t slpi_program_paper_length(const slpi_program *program)
{
    if (!program->bounds.has_determinant)
        return program->paper_length;
    slpi_program *plain = slpi_program_rewrite(
        program,
        (slpi_rewriting){.method = SLPI_METHOD_SHORTEST,
                         .most_instructions = (double)program->count + MOST_COUNTED_INSTRUCTIONS});
    double length = (double)(plain != NULL ? plain : program)->paper_length;
    for (size_t i = 0; plain == NULL && i < program->matrix_count; i++)
        length += slpi_berkowitz_length(&program->matrices[i]);
    slpi_program_destroy(plain);
    return (uint64_t)fmin(length, 0x1p63);
}

slpi_status slpi_program_extract(slpi_program **part, const slpi_program *program, size_t output,
                                 slpi_error *error)
{
    *part = NULL;
    if (output >= slpi_program_outputs(program))
        return slpi_fail(error, SLPI_BAD_INPUT, "the program has no output %zu", output);
    if (program->callback != NULL)
        return slpi_program_from_callback(part, program->variables,
                                          fmpz_get_ui(program->bounds.degree) + 1,
                                          program->callback, program->callback_data, error);
    slpi_program *copy = slpi_program_like(program);
    const slpi_node node = slpi_program_copy(
        copy, program, program->output_count == 0 ? program->output : program->outputs[output].node,
        NULL);
    const slpi_status status =
        slpi_program_add_output(copy, slpi_program_output_name(program, output), node, error);
    if (status == SLPI_OK)
        *part = copy;
    else
        slpi_program_destroy(copy);
    return status;
}
