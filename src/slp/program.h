/* The inside of a program. Node i is instruction i, and operands come before their users. */
#ifndef SLPI_SLP_PROGRAM_H
#define SLPI_SLP_PROGRAM_H

#include <slpi/program.h>

#include "poly/poly.h"

#define SLPI_MAX_INSTRUCTIONS ((size_t)1 << 28)
#define SLPI_MAX_DEGREE_BITS ((size_t)1 << 14)
#define SLPI_MAX_DETERMINANT_ORDER ((size_t)100)

typedef enum slpi_operation {
    SLPI_OP_VARIABLE, /* a: which */
    SLPI_OP_CONSTANT, /* a: its place among the constants */
    SLPI_OP_GENERATOR,
    SLPI_OP_NEG,
    SLPI_OP_POW, /* b: the exponent's place among the constants */
    SLPI_OP_ADD,
    SLPI_OP_SUB,
    SLPI_OP_MUL
} slpi_operation;

typedef struct slpi_instruction {
    slpi_operation operation;
    uint32_t a, b;
} slpi_instruction;

/* What the instructions alone say of the output. */
typedef struct slpi_bounds {
    fmpz_t degree; /* at least the total degree */
    double terms;
    double height; /* bits in a coefficient's numerator and denominator together */
    double
        power_bytes; /* over Z, the size of the largest high power, if its base does not cancel */
} slpi_bounds;

struct slpi_program {
    char **names;
    slpi_node *variable_nodes;
    size_t variables, name_capacity, node_capacity;
    char *generator_name;
    slpi_instruction *instructions;
    size_t count, capacity, length;
    uint64_t paper_length;
    fmpq *constants;
    size_t constant_count, constant_capacity;
    size_t bytes_taken,
        byte_limit; /* by the program and its plan; the limit is 0 until it matters */
    bool has_fractions, has_generator;
    slpi_node output;
    slpi_bounds bounds;
    slpi_status status; /* of the first bad builder call */
    slpi_error error;
};

static inline size_t slpi_operand_count(slpi_operation operation)
{
    return operation >= SLPI_OP_ADD ? 2 : operation >= SLPI_OP_NEG ? 1 : 0;
}

static inline const fmpz *slpi_instruction_exponent(const slpi_program *program,
                                                    slpi_instruction instruction)
{
    return fmpq_numref(program->constants + instruction.b);
}

/* Records the first bad builder call, and returns SLPI_NO_NODE. */
slpi_node slpi_program_reject(slpi_program *program, const char *cause);

/* Returns the new variable's index. */
size_t slpi_program_add_variable(slpi_program *program, const char *name);
void slpi_program_name_generator(slpi_program *program, const char *name);

/* Renumbers the variables in the natural order of their names: x2 before x10. */
void slpi_program_sort_variables(slpi_program *program);

/* For each node up to the output, how often the output's computation uses it; the output itself
 * counts once. The caller frees it. */
uint32_t *slpi_program_uses(const slpi_program *program);

/* Fills program->bounds. Fails if the degree passes the limit. */
slpi_status slpi_program_find_bounds(slpi_program *program, slpi_error *error);

/* At least the binomial coefficient (a + b choose b), and exact below 2^40. */
double slpi_binomial_bound(double a, double b);

#endif
