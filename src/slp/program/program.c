/* The builder. */
#include "slp/program/program.h"

#include <slpi/machine.h>

enum {
    /* A smaller program is made in less time than it takes to ask the system. */
    SURELY_FREE_BYTES = 1 << 20
};

static bool has_name(const slpi_program *program, const char *name)
{
    for (size_t i = 0; i < program->variables; i++)
        if (strcmp(program->names[i], name) == 0)
            return true;
    return false;
}

void slpi_program_name_generator(slpi_program *program, const char *name)
{
    char chosen[32] = "a";
    for (size_t i = 0; name == NULL && has_name(program, chosen); i++)
        snprintf(chosen, sizeof chosen, "a_%zu", i);
    name = name == NULL ? chosen : name;
    slpi_free(program->generator_name);
    program->generator_name = slpi_copy_string(name, strlen(name));
}

size_t slpi_program_add_variable(slpi_program *program, const char *name)
{
    const size_t index = program->variables++;
    program->names =
        slpi_reserve(program->names, &program->name_capacity, index + 1, sizeof(char *));
    program->variable_nodes = slpi_reserve(program->variable_nodes, &program->node_capacity,
                                           index + 1, sizeof(slpi_node));
    program->names[index] = slpi_copy_string(name, strlen(name));
    program->variable_nodes[index] = SLPI_NO_NODE;
    return index;
}

slpi_program *slpi_program_create(size_t variables, const char *const *names)
{
    slpi_program *program = slpi_allocate_zeroed(1, sizeof *program);
    program->output = SLPI_NO_NODE;
    program->instruction_limit = SLPI_MAX_INSTRUCTIONS;
    if (variables > SLPI_MAX_VARIABLES) {
        slpi_program_reject(program, "more variables than the limit of 100000");
        variables = 0;
    }
    for (size_t i = 0; i < variables; i++) {
        char numbered[32];
        snprintf(numbered, sizeof numbered, "x%zu", i + 1);
        slpi_program_add_variable(program, names == NULL ? numbered : names[i]);
    }
    slpi_program_name_generator(program, NULL);
    return program;
}

void slpi_program_destroy(slpi_program *program)
{
    if (program == NULL)
        return;
    for (size_t i = 0; i < program->variables; i++)
        slpi_free(program->names[i]);
    for (size_t i = 0; i < program->constant_count; i++)
        fmpq_clear(program->constants + i);
    for (size_t i = 0; i < program->matrix_count; i++)
        slpi_free(program->matrices[i].entries);
    for (size_t i = 0; i < program->output_count; i++)
        slpi_free(program->outputs[i].name);
    fmpz_clear(program->bounds.degree);
    slpi_free(program->matrices);
    slpi_free(program->outputs);
    slpi_free(program->warnings);
    slpi_free(program->names);
    slpi_free(program->variable_nodes);
    slpi_free(program->generator_name);
    slpi_free(program->instructions);
    slpi_free(program->constants);
    slpi_free(program);
}

slpi_node slpi_program_reject(slpi_program *program, const char *cause)
{
    if (program->status == SLPI_OK)
        program->status = slpi_fail(&program->error, SLPI_BAD_INPUT, "%s", cause);
    return SLPI_NO_NODE;
}

bool slpi_program_spend(slpi_program *program, size_t bytes)
{
    if (!slpi_program_is_open(program))
        return false;
    program->bytes_taken += bytes;
    if (program->byte_limit == 0 && program->bytes_taken > SURELY_FREE_BYTES)
        program->byte_limit = slpi_machine_memory();
    if (program->byte_limit != 0 && program->bytes_taken > program->byte_limit)
        slpi_program_reject(program, "the program is too large for the memory limit");
    return program->status == SLPI_OK;
}

static slpi_node append(slpi_program *program, slpi_operation operation, uint32_t a, uint32_t b)
{
    const size_t operands = slpi_arity(operation);
    if ((operands > 0 && a >= program->count) || (operands > 1 && b >= program->count))
        return slpi_program_reject(program, "an operand is not a node of this program");
    if (program->count >= program->instruction_limit)
        return slpi_program_reject(program, "more instructions than the limit of 2^28");
    if (!slpi_program_spend(program, SLPI_BYTES_PER_INSTRUCTION))
        return SLPI_NO_NODE;
    program->instructions = slpi_reserve(program->instructions, &program->capacity,
                                         program->count + 1, sizeof(slpi_instruction));
    program->instructions[program->count] = (slpi_instruction){operation, a, b, program->line};
    program->length += operands > 0 || operation == SLPI_OP_DET;
    program->paper_length += operands > 0 && operation != SLPI_OP_POW;
    return (slpi_node)program->count++;
}

static uint32_t store_constant(slpi_program *program, const fmpz_t numerator,
                               const fmpz_t denominator)
{
    /* The plan and each ring take copies. */
    if (!slpi_program_spend(program,
                            4 * sizeof(ulong) * (fmpz_size(numerator) + fmpz_size(denominator))))
        return 0;
    program->constants = slpi_reserve(program->constants, &program->constant_capacity,
                                      program->constant_count + 1, sizeof(fmpq));
    fmpq *constant = program->constants + program->constant_count;
    fmpz_init_set(fmpq_numref(constant), numerator);
    fmpz_init_set(fmpq_denref(constant), denominator);
    return (uint32_t)program->constant_count++;
}

slpi_node slpi_program_variable(slpi_program *program, size_t index)
{
    if (index >= program->variables)
        return slpi_program_reject(program, "a variable's index is out of range");
    if (program->variable_nodes[index] == SLPI_NO_NODE)
        program->variable_nodes[index] = append(program, SLPI_OP_VARIABLE, (uint32_t)index, 0);
    return program->variable_nodes[index];
}

slpi_node slpi_program_constant(slpi_program *program, const fmpq_t value)
{
    if (!fmpq_is_canonical(value))
        return slpi_program_reject(program, "a constant is not a fraction in lowest terms");
    if (!slpi_program_is_open(program))
        return SLPI_NO_NODE;
    program->has_fractions |= !fmpz_is_one(fmpq_denref(value));
    return append(program, SLPI_OP_CONSTANT,
                  store_constant(program, fmpq_numref(value), fmpq_denref(value)), 0);
}

slpi_node slpi_program_integer(slpi_program *program, int64_t value)
{
    fmpq_t constant;
    fmpq_init(constant);
    fmpz_set_si(fmpq_numref(constant), value);
    const slpi_node node = slpi_program_constant(program, constant);
    fmpq_clear(constant);
    return node;
}

slpi_node slpi_program_generator(slpi_program *program)
{
    program->has_generator = slpi_program_is_open(program);
    return append(program, SLPI_OP_GENERATOR, 0, 0);
}

static bool is_zero(const slpi_program *program, slpi_node node)
{
    const fmpq *constant = slpi_constant_at(program, node);
    return constant != NULL && fmpq_is_zero(constant);
}

slpi_node slpi_program_add(slpi_program *program, slpi_node a, slpi_node b)
{
    return append(program, SLPI_OP_ADD, a, b);
}

slpi_node slpi_program_sub(slpi_program *program, slpi_node a, slpi_node b)
{
    return append(program, SLPI_OP_SUB, a, b);
}

slpi_node slpi_program_mul(slpi_program *program, slpi_node a, slpi_node b)
{
    return append(program, SLPI_OP_MUL, a, b);
}

slpi_node slpi_program_div(slpi_program *program, slpi_node a, slpi_node b)
{
    return append(program, SLPI_OP_DIV, a, b);
}

slpi_node slpi_program_combine(slpi_program *program, slpi_operation operation, slpi_node a,
                               slpi_node b)
{
    return append(program, operation, a, b);
}

#ifndef NDEBUG
static bool is_in_order(const slpi_matrix *matrix)
{
    size_t next = 0;
    for (size_t i = 0; i < matrix->count; i++) {
        const slpi_entry entry = matrix->entries[i];
        const size_t place = entry.row * matrix->order + entry.column;
        if (place < next || FLINT_MAX(entry.row, entry.column) >= matrix->order)
            return false;
        next = place + 1;
    }
    return true;
}
#endif

slpi_node slpi_program_matrix(slpi_program *program, const slpi_matrix *matrix)
{
    if (matrix->order > SLPI_MAX_DETERMINANT_ORDER)
        return slpi_program_reject(program, "a determinant's order is above the limit of 4096");
    for (size_t i = 0; i < matrix->count; i++)
        if (matrix->entries[i].node >= program->count)
            return slpi_program_reject(program, "an entry is not a node of this program");
    assert(is_in_order(matrix));
    if (matrix->order == 0)
        return slpi_program_integer(program, 1);
    if (!slpi_program_spend(program, matrix->count * SLPI_BYTES_PER_INSTRUCTION))
        return SLPI_NO_NODE;
    slpi_matrix copy = {matrix->order, 0, slpi_allocate(matrix->count, sizeof(slpi_entry))};
    for (size_t i = 0; i < matrix->count; i++)
        if (!is_zero(program, matrix->entries[i].node))
            copy.entries[copy.count++] = matrix->entries[i];
    program->matrices = slpi_reserve(program->matrices, &program->matrix_capacity,
                                     program->matrix_count + 1, sizeof copy);
    program->matrices[program->matrix_count++] = copy;
    return append(program, SLPI_OP_DET, (uint32_t)program->matrix_count - 1, 0);
}

slpi_node slpi_program_determinant(slpi_program *program, const slpi_node *entries, size_t order)
{
    slpi_matrix matrix = {.order = order};
    size_t capacity = 0;
    for (size_t i = 0; order <= SLPI_MAX_DETERMINANT_ORDER && i < order * order; i++) {
        if (is_zero(program, entries[i]))
            continue;
        matrix.entries =
            slpi_reserve(matrix.entries, &capacity, matrix.count + 1, sizeof(slpi_entry));
        matrix.entries[matrix.count++] =
            (slpi_entry){(uint32_t)(i / order), (uint32_t)(i % order), entries[i]};
    }
    const slpi_node node = slpi_program_matrix(program, &matrix);
    slpi_free(matrix.entries);
    return node;
}

slpi_node slpi_program_neg(slpi_program *program, slpi_node a)
{
    return append(program, SLPI_OP_NEG, a, 0);
}

static slpi_node raise_to(slpi_program *program, slpi_node base, const fmpz_t exponent)
{
    const fmpz one = 1;
    if (fmpz_bits(exponent) > SLPI_MAX_DEGREE_BITS)
        return slpi_program_reject(program, "an exponent has more than the limit of 2^14 bits");
    if (!slpi_program_is_open(program))
        return SLPI_NO_NODE;
    if (!fmpz_is_zero(exponent))
        program->paper_length += (fmpz_bits(exponent) - 1) + (fmpz_popcnt(exponent) - 1);
    return append(program, SLPI_OP_POW, base, store_constant(program, exponent, &one));
}

slpi_node slpi_program_pow(slpi_program *program, slpi_node base, const fmpz_t exponent)
{
    if (fmpz_sgn(exponent) >= 0)
        return raise_to(program, base, exponent);
    fmpz_t size;
    fmpz_init(size);
    fmpz_neg(size, exponent);
    const slpi_node power = raise_to(program, base, size);
    fmpz_clear(size);
    return slpi_program_div(program, slpi_program_integer(program, 1), power);
}

slpi_node slpi_program_pow_ui(slpi_program *program, slpi_node base, uint64_t exponent)
{
    fmpz_t power;
    fmpz_init_set_ui(power, exponent);
    const slpi_node node = slpi_program_pow(program, base, power);
    fmpz_clear(power);
    return node;
}

size_t slpi_program_variables(const slpi_program *program)
{
    return program->variables;
}

const char *const *slpi_program_names(const slpi_program *program)
{
    return (const char *const *)program->names;
}

const char *slpi_program_generator_name(const slpi_program *program)
{
    return program->generator_name;
}

size_t slpi_program_length(const slpi_program *program)
{
    return program->length;
}

uint64_t slpi_program_digest(const slpi_program *program)
{
    uint64_t hash = slpi_hash_word(program->variables, program->output);
    if (program->callback != NULL)
        return slpi_hash_fmpz(slpi_hash_bytes(hash, "callback", 8), program->bounds.degree);
    for (size_t i = 0; i < program->count; i++) {
        const slpi_instruction step = program->instructions[i];
        hash = slpi_hash_word(hash + step.operation, (uint64_t)step.a << 32 | step.b);
    }
    for (size_t i = 0; i < program->constant_count; i++)
        hash = slpi_hash_fmpz(slpi_hash_fmpz(hash, fmpq_numref(program->constants + i)),
                              fmpq_denref(program->constants + i));
    for (size_t i = 0; i < program->matrix_count; i++) {
        const slpi_matrix *matrix = &program->matrices[i];
        hash = slpi_hash_word(hash, matrix->order);
        for (size_t j = 0; j < matrix->count; j++) {
            const slpi_entry entry = matrix->entries[j];
            hash = slpi_hash_word(slpi_hash_word(hash, (uint64_t)entry.row << 32 | entry.column),
                                  entry.node);
        }
    }
    return hash;
}

bool slpi_program_has_fractions(const slpi_program *program)
{
    return program->has_fractions;
}

bool slpi_program_divides(const slpi_program *program)
{
    return program->bounds.divides;
}

const slpi_error *slpi_program_warning(const slpi_program *program, size_t index)
{
    return index < program->warning_count ? &program->warnings[index] : NULL;
}
