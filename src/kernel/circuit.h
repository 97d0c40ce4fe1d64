/* Circuits: programs reduced to sums of products of registers modulo a transform prime, whose
 * images come from values at roots of unity and one inverse transform.
 *
 * The first registers are the inputs, each a sum of terms in y; the constants follow; gates write
 * to the rest, and may overwrite their own operands.
 */
#ifndef SLPI_KERNEL_CIRCUIT_H
#define SLPI_KERNEL_CIRCUIT_H

#include "base/memory.h"
#include "kernel/path.h"

#define SLPI_MIN_CIRCUIT_LENGTH ((size_t)128)
#define SLPI_MAX_CIRCUIT_LENGTH ((size_t)1 << 28)

/* One transform prime in eight has the roots for the greatest length. */
static inline size_t slpi_longest_circuit(ulong prime)
{
    return FLINT_MIN(slpi_prime_roots(prime) / 2, SLPI_MAX_CIRCUIT_LENGTH);
}

/* target = -(the next `subtracted` products) + (the `added` ones after them). Together they are at
 * most the path's max_summands. With neither, it is the inverse of the next product's left operand.
 */
typedef struct slpi_gate {
    uint32_t target;
    uint16_t subtracted, added;
} slpi_gate;

static inline bool slpi_gate_inverts(slpi_gate gate)
{
    return gate.subtracted == 0 && gate.added == 0;
}

static inline size_t slpi_gate_products(slpi_gate gate)
{
    return slpi_gate_inverts(gate) ? 1 : (size_t)gate.subtracted + gate.added;
}

typedef struct slpi_operands {
    uint32_t left, right;
} slpi_operands;

/* coefficient * y^positions[monomial], a term of an input. */
typedef struct slpi_input_term {
    uint32_t input, monomial;
    ulong coefficient;
} slpi_input_term;

typedef struct slpi_circuit {
    size_t input_count, constant_count, register_count;
    size_t term_count, gate_count, product_count, output_count;
    slpi_input_term *terms;
    ulong *constants;
    slpi_gate *gates;
    slpi_operands *products;
    uint32_t *outputs;
} slpi_circuit;

void slpi_circuit_clear(slpi_circuit *circuit);

typedef struct slpi_circuit_request {
    const ulong *positions; /* of each monomial, modulo twice the length */
    size_t length;          /* r, a power of two within the limits above */
    bool negacyclic;        /* modulo y^r + 1 in place of y^r - 1 */
    size_t threads;
} slpi_circuit_request;

/* The coefficient of y^k in output j goes to cells[k * output_count + j]. False if some inverse
 * is that of zero. */
bool slpi_circuit_image(ulong *cells, const slpi_circuit *circuit,
                        const slpi_circuit_request *request, slpi_transform *transform,
                        slpi_scratch *scratch);

/* The same modulo y^length - 1 for any length from 2 and any prime, and far slower. The positions
 * are modulo the length. */
bool slpi_circuit_cyclic_image(ulong *cells, const slpi_circuit *circuit, const ulong *positions,
                               size_t length, nmod_t mod);

#endif
