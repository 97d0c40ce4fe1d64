/* FLINT's expansion of a program, as the independent answer. */
#include "support/oracle.h"

#include "slp/program/program.h"
#include "support/testing.h"

#include <flint/fmpq_mpoly.h>
#include <flint/fmpq_poly.h>

/* Dense, and with exact divisions, unlike any of the library's own ways. */
static void bareiss(fmpq_mpoly_t result, const slpi_matrix *matrix, const fmpq_mpoly_struct *values,
                    const fmpq_mpoly_ctx_t context)
{
    const size_t n = matrix->order;
    fmpq_mpoly_struct *a = slpi_allocate(n * n, sizeof *a);
    fmpq_mpoly_t product;
    fmpq_mpoly_init(product, context);
    for (size_t i = 0; i < n * n; i++)
        fmpq_mpoly_init(a + i, context);
    for (size_t i = 0; i < matrix->count; i++)
        fmpq_mpoly_set(a + matrix->entries[i].row * n + matrix->entries[i].column,
                       values + matrix->entries[i].node, context);
    bool is_negated = false;
    fmpq_mpoly_one(result, context);
    for (size_t k = 0; k < n && !fmpq_mpoly_is_zero(result, context); k++) {
        size_t pivot = k;
        while (pivot + 1 < n && fmpq_mpoly_is_zero(a + pivot * n + k, context))
            pivot++;
        for (size_t j = 0; j < n; j++)
            fmpq_mpoly_swap(a + k * n + j, a + pivot * n + j, context);
        is_negated ^= pivot != k;
        for (size_t i = k + 1; i < n; i++) {
            for (size_t j = k + 1; j < n; j++) {
                fmpq_mpoly_mul(product, a + i * n + k, a + k * n + j, context);
                fmpq_mpoly_mul(a + i * n + j, a + i * n + j, a + k * n + k, context);
                fmpq_mpoly_sub(a + i * n + j, a + i * n + j, product, context);
                assert_true(fmpq_mpoly_divides(a + i * n + j, a + i * n + j, result, context));
            }
        }
        fmpq_mpoly_set(result, a + k * n + k, context);
    }
    if (is_negated)
        fmpq_mpoly_neg(result, result, context);
    for (size_t i = 0; i < n * n; i++)
        fmpq_mpoly_clear(a + i, context);
    fmpq_mpoly_clear(product, context);
    slpi_free(a);
}

/* The generator is one more variable, the last. */
static void run_instruction(fmpq_mpoly_struct *values, size_t node, const slpi_program *program,
                            const fmpq_mpoly_ctx_t context)
{
    const slpi_instruction step = program->instructions[node];
    fmpq_mpoly_struct *result = values + node;
    switch (step.operation) {
    case SLPI_OP_VARIABLE:
        fmpq_mpoly_gen(result, step.a, context);
        break;
    case SLPI_OP_GENERATOR:
        fmpq_mpoly_gen(result, program->variables, context);
        break;
    case SLPI_OP_CONSTANT:
        fmpq_mpoly_set_fmpq(result, program->constants + step.a, context);
        break;
    case SLPI_OP_NEG:
        fmpq_mpoly_neg(result, values + step.a, context);
        break;
    case SLPI_OP_POW:
        assert_true(fmpq_mpoly_pow_fmpz(result, values + step.a,
                                        slpi_instruction_exponent(program, step), context));
        break;
    case SLPI_OP_ADD:
        fmpq_mpoly_add(result, values + step.a, values + step.b, context);
        break;
    case SLPI_OP_SUB:
        fmpq_mpoly_sub(result, values + step.a, values + step.b, context);
        break;
    case SLPI_OP_MUL:
        fmpq_mpoly_mul(result, values + step.a, values + step.b, context);
        break;
    case SLPI_OP_DIV:
        assert_true(fmpq_mpoly_divides(result, values + step.a, values + step.b, context));
        break;
    case SLPI_OP_DET:
        bareiss(result, &program->matrices[step.a], values, context);
        break;
    }
}

/* The number that stands for a polynomial in the generator. */
static void reduce(fmpq_t number, fmpq_poly_t coefficient, const slpi_ring *ring)
{
    if (!slpi_ring_is_finite(ring)) {
        fmpq_poly_get_coeff_fmpq(number, coefficient, 0);
        return;
    }
    fmpq_poly_t defining;
    fmpq_t digit;
    fmpz_t residue;
    fmpq_poly_init(defining);
    fmpq_init(digit);
    fmpz_init(residue);
    fmpq_poly_set_coeff_ui(defining, ring->degree, 1);
    for (size_t i = 0; i < ring->degree; i++)
        fmpq_poly_set_coeff_fmpz(defining, i, ring->tail + i);
    fmpq_poly_rem(coefficient, coefficient, defining);
    fmpq_zero(number);
    for (size_t i = ring->degree; i-- > 0;) {
        fmpq_poly_get_coeff_fmpq(digit, coefficient, i);
        assert_true(fmpq_mod_fmpz(residue, digit, ring->modulus));
        fmpq_mul_fmpz(number, number, ring->modulus);
        fmpq_add_fmpz(number, number, residue);
    }
    fmpz_clear(residue);
    fmpq_clear(digit);
    fmpq_poly_clear(defining);
}

static void collect_terms(slpi_poly *result, const fmpq_mpoly_t expanded,
                          const fmpq_mpoly_ctx_t context)
{
    const size_t n = result->variables, length = fmpq_mpoly_length(expanded, context);
    fmpz *exponents = _fmpz_vec_init(2 * n + 2), *previous = exponents + n + 1;
    fmpz **pointers = slpi_allocate(n + 1, sizeof(fmpz *));
    for (size_t i = 0; i <= n; i++)
        pointers[i] = exponents + i;
    fmpq_poly_t coefficient;
    fmpq_t number;
    fmpq_poly_init(coefficient);
    fmpq_init(number);
    for (size_t i = 0; i <= length; i++) {
        if (i < length)
            fmpq_mpoly_get_term_exp_fmpz(pointers, expanded, i, context);
        if (i == length || !_fmpz_vec_equal(exponents, previous, n)) {
            reduce(number, coefficient, result->ring);
            if (!fmpq_is_zero(number))
                assert_int_equal(slpi_poly_append(result, number, previous, NULL), SLPI_OK);
            fmpq_poly_zero(coefficient);
            _fmpz_vec_set(previous, exponents, n);
        }
        if (i < length) {
            fmpq_mpoly_get_term_coeff_fmpq(number, expanded, i, context);
            fmpq_poly_set_coeff_fmpq(coefficient, fmpz_get_si(exponents + n), number);
        }
    }
    fmpq_clear(number);
    fmpq_poly_clear(coefficient);
    slpi_free(pointers);
    _fmpz_vec_clear(exponents, 2 * n + 2);
}

slpi_poly *expand_with_flint(const slpi_program *program, const slpi_ring *ring)
{
    const size_t count = (size_t)program->output + 1;
    fmpq_mpoly_ctx_t context;
    fmpq_mpoly_ctx_init(context, program->variables + 1, ORD_LEX);
    fmpq_mpoly_struct *values = slpi_allocate(count, sizeof *values);
    for (size_t node = 0; node < count; node++) {
        fmpq_mpoly_init(values + node, context);
        run_instruction(values, node, program, context);
    }
    /* FLINT's order is the library's, so the result is not sorted again. */
    slpi_poly *result = slpi_poly_create(program->variables, ring);
    collect_terms(result, values + count - 1, context);
    for (size_t node = 0; node < count; node++)
        fmpq_mpoly_clear(values + node, context);
    slpi_free(values);
    fmpq_mpoly_ctx_clear(context);
    return result;
}

static slpi_node random_monomial(slpi_program *program, slpi_node coefficient,
                                 uint64_t exponent_bound, slpi_random *random)
{
    for (size_t i = 0; i < program->variables; i++) {
        const slpi_node power = slpi_program_pow_ui(program, slpi_program_variable(program, i),
                                                    slpi_random_below(exponent_bound, random));
        coefficient = slpi_program_mul(program, coefficient, power);
    }
    return coefficient;
}

slpi_node random_sum(slpi_program *program, size_t terms, uint64_t exponent_bound,
                     slpi_random *random)
{
    slpi_node sum = slpi_program_integer(program, 0);
    for (size_t i = 0; i < terms; i++) {
        const slpi_node coefficient =
            slpi_program_integer(program, 1 + slpi_random_below(999, random));
        const slpi_node term = random_monomial(program, coefficient, exponent_bound, random);
        sum = (i % 2 == 0 ? slpi_program_add : slpi_program_sub)(program, sum, term);
    }
    return sum;
}

slpi_node random_constant(slpi_program *program, const slpi_ring *ring, ulong least,
                          slpi_random *random)
{
    fmpq_t value;
    fmpz_t bound;
    fmpq_init(value);
    fmpz_init(bound);
    slpi_ring_size(bound, ring);
    if (fmpz_is_zero(bound))
        fmpz_setbit(bound, slpi_random_below(4, random) == 0 ? 100 : 3);
    fmpz_sub_ui(bound, bound, least);
    slpi_random_fmpz_below(fmpq_numref(value), bound, random);
    fmpz_add_ui(fmpq_numref(value), fmpq_numref(value), least);
    if (ring->kind == SLPI_RING_RATIONALS)
        fmpz_set_ui(fmpq_denref(value), 1 + slpi_random_below(12, random));
    fmpq_canonicalise(value);
    const slpi_node node = slpi_program_element(program, value, ring);
    fmpz_clear(bound);
    fmpq_clear(value);
    return node;
}

static slpi_node random_step(slpi_program *program, slpi_node a, slpi_node b, uint64_t choice)
{
    if (choice == 0)
        return slpi_program_mul(program, a, b);
    if (choice == 1)
        return slpi_program_sub(program, slpi_program_pow_ui(program, a, 3), b);
    if (choice == 2)
        return slpi_program_add(program, slpi_program_neg(program, a), b);
    /* (a + b)(a - b) + b^2, which is a^2. */
    const slpi_node sum = slpi_program_add(program, a, b),
                    difference = slpi_program_sub(program, a, b);
    const slpi_node product = slpi_program_mul(program, sum, difference);
    return slpi_program_add(program, product, slpi_program_pow_ui(program, b, 2));
}

slpi_program *random_program(size_t variables, uint64_t exponent_bound, const slpi_ring *ring,
                             slpi_random *random)
{
    slpi_program *program = slpi_program_create(variables, NULL);
    slpi_node parts[3];
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        const slpi_node first = random_monomial(program, random_constant(program, ring, 0, random),
                                                exponent_bound, random);
        parts[i] = slpi_program_add(
            program, first,
            random_sum(program, slpi_random_below(2, random), exponent_bound, random));
    }
    const slpi_node inner = random_step(program, parts[0], parts[1], slpi_random_below(4, random));
    const slpi_node shared = parts[slpi_random_below(3, random)];
    const slpi_node output = random_step(program, shared, inner, slpi_random_below(4, random));
    assert_int_equal(slpi_program_set_output(program, output, NULL), SLPI_OK);
    return program;
}
