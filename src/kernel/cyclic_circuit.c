/* A circuit on FLINT's polynomials modulo y^r - 1, for any length and any prime of one word. */
#include <flint/nmod_poly.h>

#include "kernel/circuit.h"

static void wrap(nmod_poly_t poly, size_t length)
{
    if ((size_t)poly->length <= length)
        return;
    _nmod_vec_add(poly->coeffs, poly->coeffs, poly->coeffs + length, poly->length - (slong)length,
                  poly->mod);
    nmod_poly_truncate(poly, (slong)length);
}

static bool invert(nmod_poly_t result, const nmod_poly_t divisor, size_t length)
{
    nmod_poly_t modulus;
    nmod_poly_init_mod(modulus, divisor->mod);
    nmod_poly_set_coeff_ui(modulus, (slong)length, 1);
    nmod_poly_set_coeff_ui(modulus, 0, divisor->mod.n - 1);
    const bool is_unit = !nmod_poly_is_zero(divisor) && nmod_poly_invmod(result, divisor, modulus);
    nmod_poly_clear(modulus);
    return is_unit;
}

static bool run_gates(nmod_poly_struct *registers, const slpi_circuit *circuit, size_t length,
                      nmod_t mod)
{
    nmod_poly_t sum, part;
    nmod_poly_init_mod(sum, mod);
    nmod_poly_init_mod(part, mod);
    const slpi_operands *product = circuit->products;
    bool is_defined = true;
    for (size_t i = 0; is_defined && i < circuit->gate_count; i++) {
        const slpi_gate gate = circuit->gates[i];
        nmod_poly_zero(sum);
        if (slpi_gate_inverts(gate))
            is_defined = invert(sum, registers + product++->left, length);
        for (size_t j = 0; j < (size_t)gate.subtracted + gate.added; j++, product++) {
            nmod_poly_mul(part, registers + product->left, registers + product->right);
            (j < gate.subtracted ? nmod_poly_sub : nmod_poly_add)(sum, sum, part);
        }
        wrap(sum, length);
        nmod_poly_swap(registers + gate.target, sum);
    }
    nmod_poly_clear(sum);
    nmod_poly_clear(part);
    return is_defined;
}

bool slpi_circuit_cyclic_image(ulong *cells, const slpi_circuit *circuit, const ulong *positions,
                               size_t length, nmod_t mod)
{
    nmod_poly_struct *registers = slpi_allocate(circuit->register_count, sizeof *registers);
    for (size_t i = 0; i < circuit->register_count; i++)
        nmod_poly_init_mod(registers + i, mod);
    for (size_t i = 0; i < circuit->term_count; i++) {
        const slpi_input_term term = circuit->terms[i];
        const slong position = (slong)positions[term.monomial];
        const ulong earlier = nmod_poly_get_coeff_ui(registers + term.input, position);
        nmod_poly_set_coeff_ui(registers + term.input, position,
                               nmod_add(earlier, term.coefficient, mod));
    }
    for (size_t i = 0; i < circuit->constant_count; i++)
        nmod_poly_set_coeff_ui(registers + circuit->input_count + i, 0, circuit->constants[i]);
    const bool is_defined = run_gates(registers, circuit, length, mod);
    for (size_t j = 0; j < circuit->output_count; j++)
        for (size_t k = 0; k < length; k++)
            cells[k * circuit->output_count + j] =
                nmod_poly_get_coeff_ui(registers + circuit->outputs[j], (slong)k);
    for (size_t i = 0; i < circuit->register_count; i++)
        nmod_poly_clear(registers + i);
    slpi_free(registers);
    return is_defined;
}
