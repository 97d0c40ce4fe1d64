/* The inside of a program. Node i is instruction i, and operands come before their users. */
#ifndef SLPI_SLP_PROGRAM_PROGRAM_H
#define SLPI_SLP_PROGRAM_PROGRAM_H

#include <slpi/program.h>

#include "poly/poly.h"

#define SLPI_MAX_INSTRUCTIONS ((size_t)1 << 28)
#define SLPI_MAX_DEGREE_BITS ((size_t)1 << 14)
#define SLPI_MAX_DETERMINANT_ORDER ((size_t)4096)
#define SLPI_MAX_OUTPUTS ((size_t)100000)

/* An instruction, and what compiling and checking it take. */
#define SLPI_BYTES_PER_INSTRUCTION ((size_t)64)

typedef enum slpi_operation {
    SLPI_OP_VARIABLE, /* a: which */
    SLPI_OP_CONSTANT, /* a: its place among the constants */
    SLPI_OP_GENERATOR,
    SLPI_OP_NEG,
    SLPI_OP_POW, /* b: the exponent's place among the constants */
    SLPI_OP_ADD,
    SLPI_OP_SUB,
    SLPI_OP_MUL,
    SLPI_OP_DIV,
    SLPI_OP_DET /* a: its place among the matrices */
} slpi_operation;

typedef struct slpi_instruction {
    slpi_operation operation;
    uint32_t a, b;
    uint32_t line; /* of its statement, or 0 */
} slpi_instruction;

typedef struct slpi_entry {
    uint32_t row, column;
    slpi_node node;
} slpi_entry;

/* The entries that are not plainly zero, by row and then by column. */
typedef struct slpi_matrix {
    size_t order, count;
    slpi_entry *entries;
} slpi_matrix;

typedef struct slpi_output {
    char *name;
    slpi_node node;
} slpi_output;

/* What the instructions alone say of the output. If it divides, it is a fraction of polynomials. */
typedef struct slpi_bounds {
    bool divides, has_determinant;
    double divisor_degree; /* of its denominator, and of all its divisors' numerators */
    fmpz_t degree;         /* at least the total degree */
    double terms;
    double height;         /* bits in a coefficient's numerator and denominator together */
    double cleared_height; /* bits in a coefficient times a common denominator; often far fewer */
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
    slpi_matrix *matrices;
    size_t matrix_count, matrix_capacity;
    slpi_output *outputs; /* those with names */
    size_t output_count, output_capacity;
    slpi_error *warnings;
    size_t warning_count;
    const char *language; /* that it was read in, or NULL */
    uint32_t line;        /* for the instructions to come */
    size_t instruction_limit;
    size_t nodes_scanned; /* by builder calls that pass over the whole program */
    size_t bytes_taken,
        byte_limit; /* by the program and its plan; the limit is 0 until it matters */
    bool has_fractions, has_generator;
    slpi_node output;
    slpi_bounds bounds;
    slpi_callback callback; /* if not NULL, it stands for the output */
    void *callback_data;
    slpi_status status; /* of the first bad builder call */
    slpi_error error;
};

/* How many of `a` and `b` are nodes. */
static inline size_t slpi_arity(slpi_operation operation)
{
    switch (operation) {
    case SLPI_OP_NEG:
    case SLPI_OP_POW:
        return 1;
    case SLPI_OP_ADD:
    case SLPI_OP_SUB:
    case SLPI_OP_MUL:
    case SLPI_OP_DIV:
        return 2;
    default:
        return 0;
    }
}

/* With a determinant's entries. */
static inline size_t slpi_operand_count(const slpi_program *program, slpi_instruction instruction)
{
    return instruction.operation == SLPI_OP_DET ? program->matrices[instruction.a].count
                                                : slpi_arity(instruction.operation);
}

static inline slpi_node slpi_operand_at(const slpi_program *program, slpi_instruction instruction,
                                        size_t index)
{
    if (instruction.operation == SLPI_OP_DET)
        return program->matrices[instruction.a].entries[index].node;
    return index == 0 ? instruction.a : instruction.b;
}

/* NULL unless the node is a constant. The next builder call may move it. */
static inline const fmpq *slpi_constant_at(const slpi_program *program, slpi_node node)
{
    if (node >= program->count || program->instructions[node].operation != SLPI_OP_CONSTANT)
        return NULL;
    return program->constants + program->instructions[node].a;
}

static inline const fmpz *slpi_instruction_exponent(const slpi_program *program,
                                                    slpi_instruction instruction)
{
    return fmpq_numref(program->constants + instruction.b);
}

/* Records the first bad builder call, and returns SLPI_NO_NODE. */
slpi_node slpi_program_reject(slpi_program *program, const char *cause);

/* Counts memory that the program takes. False if it is rejected, for this or an earlier cause. */
bool slpi_program_spend(slpi_program *program, size_t bytes);

/* One of the operations that take two nodes. */
slpi_node slpi_program_combine(slpi_program *program, slpi_operation operation, slpi_node a,
                               slpi_node b);

/* The determinant. It copies the entries. */
slpi_node slpi_program_matrix(slpi_program *program, const slpi_matrix *matrix);

/* Returns the new variable's index. */
size_t slpi_program_add_variable(slpi_program *program, const char *name);
void slpi_program_name_generator(slpi_program *program, const char *name);

/* Renumbers the variables in the natural order of their names: x2 before x10. */
void slpi_program_sort_variables(slpi_program *program);

/* For each node, how often the output's computation uses it; the output itself
 * counts once. The caller frees it. */
uint32_t *slpi_program_uses(const slpi_program *program);

/* The same for several results. One that is not a node is passed over. */
uint32_t *slpi_program_uses_of(const slpi_program *program, const slpi_node *results, size_t count);

#define SLPI_NODES_PER_SUMMARY ((size_t)64 * 64)

/* The nodes from `first` on that `result` needs, in order. The others cost a step for each
 * SLPI_NODES_PER_SUMMARY of them. The caller frees it. */
slpi_node *slpi_program_needs(size_t *count, const slpi_program *program, slpi_node first,
                              slpi_node result);

/* The node of each output. The caller frees it. */
slpi_node *slpi_program_results(const slpi_program *program);

/* Of a callback's bound. The check then has 15 bits to spare in a prime of one word. */
#define SLPI_CALLBACK_DEGREE_BITS 48

/* A callback must give a value at one point in this many, after a start that forgives bad luck. */
#define SLPI_CALLS_PER_VALUE 16
#define SLPI_FORGIVEN_VALUES 24

static inline bool slpi_declines_too_many(uint64_t calls, uint64_t values)
{
    return calls >= SLPI_CALLS_PER_VALUE * (values + SLPI_FORGIVEN_VALUES);
}

/* False for a callback, which rejects the builder call. */
bool slpi_program_is_open(slpi_program *program);

/* SLPI_BAD_INPUT, for a callback whose total degree was found to pass its bound. */
slpi_status slpi_program_refuse_degree(const slpi_program *program, ulong degree,
                                       slpi_error *error);

/* False where the callback has no value. */
bool slpi_program_call_back(ulong *value, const slpi_program *program, const ulong *point,
                            nmod_t mod);

/* Fails unless the program has exactly one output. */
slpi_status slpi_program_is_runnable(const slpi_program *program, slpi_error *error);

/* A bound on the degree in each variable, which saturates at UWORD_MAX. The program does not
 * divide. */
void slpi_program_degrees(ulong *degrees, const slpi_program *program);

/* Replaces the bounds of a program that divides. False if they pass what a double holds. */
bool slpi_program_bound_fraction(slpi_program *program);

/* Fills program->bounds. Fails if the degree passes the limit. */
slpi_status slpi_program_find_bounds(slpi_program *program, slpi_error *error);

/* At least the binomial coefficient (a + b choose b), and exact below 2^40. */
double slpi_binomial_bound(double a, double b);

#endif
