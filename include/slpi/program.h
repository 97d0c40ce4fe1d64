/* Straight-line programs: building, reading and writing them.
 *
 * A program has rational constants and belongs to no ring until it is run. Each builder call
 * appends an instruction and returns its node. A call with a bad argument returns SLPI_NO_NODE,
 * which later calls pass on, so only slpi_program_set_output needs checking.
 */
#ifndef SLPI_PROGRAM_H
#define SLPI_PROGRAM_H

#include <slpi/poly.h>
#include <slpi/text.h>

SLPI_BEGIN_DECLS

typedef struct slpi_program slpi_program;
typedef uint32_t slpi_node;

#define SLPI_NO_NODE UINT32_MAX

/* The most bytes of a program's text. */
#define SLPI_MAX_PROGRAM_BYTES ((size_t)1 << 30)
#define SLPI_MAX_VARIABLES ((size_t)100000)

/* An empty program. With `names` NULL the variables are x1, x2, ... */
slpi_program *slpi_program_create(size_t variables, const char *const *names);
void slpi_program_destroy(slpi_program *program);

/* Variables count from 0. */
slpi_node slpi_program_variable(slpi_program *program, size_t index);
slpi_node slpi_program_integer(slpi_program *program, int64_t value);
slpi_node slpi_program_constant(slpi_program *program, const fmpq_t value);

/* The generator of GF(P^K). A program that uses it runs only over such a field. */
slpi_node slpi_program_generator(slpi_program *program);

/* The element of `ring` that `value` stands for, as ring.h describes. */
slpi_node slpi_program_element(slpi_program *program, const fmpq_t value, const slpi_ring *ring);

slpi_node slpi_program_add(slpi_program *program, slpi_node a, slpi_node b);
slpi_node slpi_program_sub(slpi_program *program, slpi_node a, slpi_node b);
slpi_node slpi_program_mul(slpi_program *program, slpi_node a, slpi_node b);
slpi_node slpi_program_neg(slpi_program *program, slpi_node a);
slpi_node slpi_program_pow(slpi_program *program, slpi_node base, const fmpz_t exponent);
slpi_node slpi_program_pow_ui(slpi_program *program, slpi_node base, uint64_t exponent);

/* The determinant of `entries`, given row by row, without division: about order^4 / 2
 * instructions, by Berkowitz's method. */
slpi_node slpi_program_determinant(slpi_program *program, const slpi_node *entries, size_t order);

/* The sum of the terms of `poly`, which has as many variables as the program. */
slpi_node slpi_program_poly(slpi_program *program, const slpi_poly *poly);

/* Fails with the cause of the first bad builder call, if there was one. */
slpi_status slpi_program_set_output(slpi_program *program, slpi_node node, slpi_error *error);

size_t slpi_program_variables(const slpi_program *program);
const char *const *slpi_program_names(const slpi_program *program);

/* The name of the generator of GF(P^K), which no variable has. */
const char *slpi_program_generator_name(const slpi_program *program);

/* L: the number of additions, subtractions, negations, multiplications and powers. */
size_t slpi_program_length(const slpi_program *program);

/* The papers' L, which allows only +, - and *: a power counts as the products of square and
 * multiply, from log2(e) to twice that. */
uint64_t slpi_program_paper_length(const slpi_program *program);

/* A hash of the instructions, the same on every machine. Names do not enter it. */
uint64_t slpi_program_digest(const slpi_program *program);

/* Whether some constant is not an integer. */
bool slpi_program_has_fractions(const slpi_program *program);

/* Fails, naming the constant, unless every constant of the program lies in `ring`. */
slpi_status slpi_program_fits_ring(const slpi_program *program, const slpi_ring *ring,
                                   slpi_error *error);

/* Bounds that follow from the instructions alone: `degree` is greater than the total degree, and
 * `terms` is at least the number of terms, or UINT64_MAX. Cancellation makes them loose. */
void slpi_program_bounds(uint64_t *terms, fmpz_t degree, const slpi_program *program);

/* Reads the .slp language. An error has a line and a column. */
slpi_status slpi_program_parse(slpi_program **program, const slpi_text *text, slpi_error *error);

/* Writes text that slpi_program_parse reads back as the same polynomial. */
slpi_status slpi_program_write(FILE *stream, const slpi_program *program, slpi_error *error);

SLPI_END_DECLS

#endif
