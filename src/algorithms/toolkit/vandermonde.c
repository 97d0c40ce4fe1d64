/* Solving transposed Vandermonde systems. */
#include <slpi/toolkit/common.h>
#include <slpi/toolkit/vandermonde.h>

#include <flint/fmpz_mod.h>
#include <flint/fmpz_mod_poly.h>

/* A polynomial modulo a large integer, whose elements are fmpz. */
typedef struct {
    fmpz_mod_ctx_t context;
    fmpz_mod_poly_t poly;
} large_poly;

static void large_init(large_poly *made, const ulong *coefficients, size_t length,
                       const slpi_ring *ring)
{
    fmpz_t modulus;
    fmpz_init(modulus);
    slpi_ring_characteristic(modulus, ring);
    fmpz_mod_ctx_init(made->context, modulus);
    fmpz_clear(modulus);
    fmpz_mod_poly_init(made->poly, made->context);
    for (size_t i = length; i-- > 0;)
        fmpz_mod_poly_set_coeff_fmpz(made->poly, (slong)i, (const fmpz *)coefficients + i,
                                     made->context);
}

/* Gives its first `length` coefficients, and clears it. */
static void large_finish(ulong *coefficients, size_t length, large_poly *made)
{
    for (size_t i = 0; i < length; i++)
        fmpz_mod_poly_get_coeff_fmpz((fmpz *)coefficients + i, made->poly, (slong)i, made->context);
    fmpz_mod_poly_clear(made->poly, made->context);
    fmpz_mod_ctx_clear(made->context);
}

static void multiply_out_nodes(const slpi_vandermonde *system)
{
    const slpi_ring *ring = system->ring;
    const size_t count = system->count;
    if (slpi_ring_degree(ring) == 1) {
        large_poly made;
        large_init(&made, NULL, 0, ring);
        fmpz_mod_poly_product_roots_fmpz_vec(made.poly, (const fmpz *)system->nodes, (slong)count,
                                             made.context);
        large_finish(system->product, count + 1, &made);
        return;
    }
    ulong *scaled = slpi_vector_create(count, ring);
    slpi_fill_with_ones(slpi_element_at(system->product, count, ring), 1, ring);
    for (size_t i = 0; i < count; i++) {
        ulong *grown = slpi_element_at(system->product, count - i - 1, ring);
        slpi_vector_scale(scaled, slpi_element_at(grown, 1, ring),
                          slpi_element_at(system->nodes, i, ring), i + 1, ring);
        slpi_vector_sub(grown, grown, scaled, i + 1, ring);
    }
    slpi_vector_destroy(scaled, count, ring);
}

/* A polynomial with as many coefficients as there are nodes, at each of them. */
static void evaluate(ulong *values, const slpi_vandermonde *system, const ulong *poly)
{
    const slpi_ring *ring = system->ring;
    const size_t count = system->count;
    if (slpi_ring_degree(ring) == 1) {
        large_poly made;
        large_init(&made, poly, count, ring);
        fmpz_mod_poly_evaluate_fmpz_vec((fmpz *)values, made.poly, (const fmpz *)system->nodes,
                                        (slong)count, made.context);
        large_finish(NULL, 0, &made);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        ulong *value = slpi_element_at(values, i, ring);
        slpi_vector_set(value, slpi_const_element_at(poly, count - 1, ring), 1, ring);
        for (size_t j = count - 1; j-- > 0;) {
            slpi_vector_scale(value, value, slpi_element_at(system->nodes, i, ring), 1, ring);
            slpi_vector_add(value, value, slpi_const_element_at(poly, j, ring), 1, ring);
        }
    }
}

bool slpi_vandermonde_init(slpi_vandermonde *system, const ulong *nodes, size_t count,
                           const slpi_ring *ring)
{
    *system = (slpi_vandermonde){.ring = ring, .count = count};
    if (slpi_word_modulus(ring) != 0) {
        nmod_t mod;
        nmod_init(&mod, slpi_word_modulus(ring));
        return slpi_nodes_init(&system->words, nodes, count, mod);
    }
    if (count == 0)
        return true;
    system->nodes = slpi_vector_create(count, ring);
    system->product = slpi_vector_create(count + 1, ring);
    system->weights = slpi_vector_create(count, ring);
    slpi_vector_set(system->nodes, nodes, count, ring);
    multiply_out_nodes(system);
    ulong *derivative = slpi_vector_create(count, ring);
    for (size_t i = 0; i < count; i++) {
        const fmpz power = (slong)i + 1;
        ulong *term = slpi_element_at(derivative, i, ring);
        slpi_element_set_integer(term, &power, ring);
        slpi_vector_scale(term, term, slpi_element_at(system->product, i + 1, ring), 1, ring);
    }
    evaluate(system->weights, system, derivative);
    slpi_vector_destroy(derivative, count, ring);
    const ulong *one = slpi_element_at(system->product, count, ring);
    bool are_distinct = true;
    for (size_t i = 0; are_distinct && i < count; i++) {
        ulong *weight = slpi_element_at(system->weights, i, ring);
        are_distinct = slpi_element_divide(weight, one, weight, ring);
    }
    return are_distinct;
}

void slpi_vandermonde_clear(slpi_vandermonde *system)
{
    slpi_nodes_clear(&system->words);
    if (system->nodes == NULL)
        return;
    slpi_vector_destroy(system->nodes, system->count, system->ring);
    slpi_vector_destroy(system->product, system->count + 1, system->ring);
    slpi_vector_destroy(system->weights, system->count, system->ring);
}

/* The polynomial part of product(y) times the sum of sums[k] / y^(k + 1). It starts as zero. */
static void find_numerator(ulong *numerator, const slpi_vandermonde *system, const ulong *sums)
{
    const slpi_ring *ring = system->ring;
    const size_t count = system->count;
    if (slpi_ring_degree(ring) == 1) {
        large_poly series, product;
        large_init(&series, sums, count, ring);
        large_init(&product, system->product, count + 1, ring);
        fmpz_mod_poly_reverse(series.poly, series.poly, (slong)count, series.context);
        fmpz_mod_poly_mul(series.poly, series.poly, product.poly, series.context);
        fmpz_mod_poly_shift_right(series.poly, series.poly, (slong)count, series.context);
        large_finish(numerator, count, &series);
        large_finish(NULL, 0, &product);
        return;
    }
    ulong *scaled = slpi_vector_create(count, ring);
    for (size_t k = 0; k < count; k++) {
        slpi_vector_scale(scaled, slpi_element_at(system->product, k + 1, ring),
                          slpi_const_element_at(sums, k, ring), count - k, ring);
        slpi_vector_add(numerator, numerator, scaled, count - k, ring);
    }
    slpi_vector_destroy(scaled, count, ring);
}

void slpi_vandermonde_solve(ulong *coefficients, const slpi_vandermonde *system, const ulong *sums)
{
    const slpi_ring *ring = system->ring;
    if (system->nodes == NULL) {
        slpi_nodes_solve_transposed(coefficients, &system->words, sums);
        return;
    }
    ulong *numerator = slpi_vector_create(system->count, ring);
    find_numerator(numerator, system, sums);
    evaluate(coefficients, system, numerator);
    for (size_t i = 0; i < system->count; i++) {
        ulong *coefficient = slpi_element_at(coefficients, i, ring);
        slpi_vector_scale(coefficient, coefficient, slpi_element_at(system->weights, i, ring), 1,
                          ring);
    }
    slpi_vector_destroy(numerator, system->count, ring);
}

typedef struct {
    fmpz_mod_poly_t numerator, denominator;
} fraction;

/* The sum of c_i / (1 - m_i y) over at least one term, modulo y^length. It initialises `sum`. */
static void add_fractions(fraction *sum, const fmpz *coefficients, const fmpz *nodes, size_t terms,
                          slong length, const fmpz_mod_ctx_t context)
{
    if (terms == 1) {
        fmpz_mod_poly_init(sum->numerator, context);
        fmpz_mod_poly_init(sum->denominator, context);
        fmpz_mod_poly_set_coeff_fmpz(sum->numerator, 0, coefficients, context);
        fmpz_mod_poly_set_coeff_fmpz(sum->denominator, 1, nodes, context);
        fmpz_mod_poly_neg(sum->denominator, sum->denominator, context);
        fmpz_mod_poly_set_coeff_ui(sum->denominator, 0, 1, context);
        return;
    }
    const size_t half = terms / 2;
    fraction other;
    add_fractions(sum, coefficients, nodes, half, length, context);
    add_fractions(&other, coefficients + half, nodes + half, terms - half, length, context);
    fmpz_mod_poly_mullow(sum->numerator, sum->numerator, other.denominator, length, context);
    fmpz_mod_poly_mullow(other.numerator, other.numerator, sum->denominator, length, context);
    fmpz_mod_poly_add(sum->numerator, sum->numerator, other.numerator, context);
    fmpz_mod_poly_mullow(sum->denominator, sum->denominator, other.denominator, length, context);
    fmpz_mod_poly_clear(other.numerator, context);
    fmpz_mod_poly_clear(other.denominator, context);
}

void slpi_power_sums(fmpz *sums, size_t count, const fmpz *coefficients, const fmpz *nodes,
                     size_t terms, const fmpz_t modulus)
{
    _fmpz_vec_zero(sums, (slong)count);
    if (terms == 0 || count == 0)
        return;
    fmpz_mod_ctx_t context;
    fmpz_mod_ctx_init(context, modulus);
    fraction sum;
    add_fractions(&sum, coefficients, nodes, terms, (slong)count, context);
    fmpz_mod_poly_div_series(sum.numerator, sum.numerator, sum.denominator, (slong)count, context);
    _fmpz_vec_set(sums, sum.numerator->coeffs, sum.numerator->length);
    fmpz_mod_poly_clear(sum.numerator, context);
    fmpz_mod_poly_clear(sum.denominator, context);
    fmpz_mod_ctx_clear(context);
}
