/* Each root of N or D on the line is a point of a factor. */
#include "algorithms/rational/values/factors.h"

#include <flint/fmpq_vec.h>
#include <flint/fmpz_lll.h>
#include <flint/fmpz_mat.h>
#include <flint/nmod_poly_factor.h>

#include "poly/poly.h"

enum {
    /* Below this, chance would give factors too. */
    LEAST_PRIME_BITS = 50,
    MARGIN_BITS = 24,
    /* With more variables, a prime of one word leaves no room for coefficients beyond 1. */
    MOST_VARIABLES = 24,
    /* Finding the roots takes a second by then. */
    MOST_DEGREE = 2048,
    /* Factors stay in unless they have this share of the degree. x - y divides x^50 - y^50, but
     * leaves 25 times the terms. */
    WORTHWHILE_SHARE = 8
};

typedef struct {
    slpi_factors *factors;
    slpi_sections sections;
    const slpi_sampler *sampler;
    nmod_poly_struct *rests; /* each side of each output on the line, less the factors so far */
} search;

static slong *add_factor(slpi_factors *factors, slpi_poly *poly, size_t outputs)
{
    slpi_poly_normalise(poly);
    factors->polys = slpi_reallocate(factors->polys, factors->count + 1, sizeof(slpi_poly *));
    factors->powers = slpi_reallocate(factors->powers, factors->count + 1, outputs * sizeof(slong));
    factors->polys[factors->count] = poly;
    return memset(factors->powers + factors->count++ * outputs, 0, outputs * sizeof(slong));
}

static void add_term(slpi_poly *poly, const fmpz_t coefficient, size_t variable, ulong exponent)
{
    fmpz *exponents = _fmpz_vec_init(poly->variables);
    fmpz_set_ui(exponents + variable, exponent);
    slpi_poly_append(poly, &(fmpq){*coefficient, 1}, exponents, NULL);
    _fmpz_vec_clear(exponents, poly->variables);
}

static slpi_poly *variable_poly(size_t variable, const slpi_factors *factors, size_t variables)
{
    slpi_poly *poly = slpi_poly_create(variables, factors->ring);
    add_term(poly, &(fmpz){1}, variable, 1);
    return poly;
}

slong *slpi_factors_add_variable(slpi_factors *factors, size_t variable,
                                 const slpi_sampler *sampler)
{
    return add_factor(factors, variable_poly(variable, factors, sampler->variables),
                      sampler->outputs);
}

void slpi_factors_clear(slpi_factors *factors)
{
    for (size_t i = 0; i < factors->count; i++)
        slpi_poly_destroy(factors->polys[i]);
    slpi_free(factors->polys);
    slpi_free(factors->powers);
    *factors = (slpi_factors){.ring = factors->ring};
}

static void init_linear(nmod_poly_t poly, ulong constant, ulong slope, nmod_t mod)
{
    nmod_poly_init_mod(poly, mod);
    nmod_poly_set_coeff_ui(poly, 0, constant);
    nmod_poly_set_coeff_ui(poly, 1, slope);
}

/* Divided by t^lowest. */
static void init_from_profile(nmod_poly_t poly, const slpi_profile *profile, slong lowest,
                              nmod_t mod)
{
    nmod_poly_init_mod(poly, mod);
    for (size_t i = profile->count; i-- > 0;)
        nmod_poly_set_coeff_ui(poly, profile->terms[i].degree - lowest,
                               profile->terms[i].coefficient);
}

static void restrict_to_line(nmod_poly_t result, const slpi_poly *poly, const search *state)
{
    const slpi_sampler *sampler = state->sampler;
    ulong *exponents = slpi_allocate(poly->variables, sizeof *exponents);
    for (size_t i = 0; i < poly->length; i++) {
        slpi_poly_word_exponents(exponents, poly, i);
        size_t variable = 0;
        while (variable + 1 < poly->variables && exponents[variable] == 0)
            variable++;
        ulong coefficient;
        slpi_vector_map(&coefficient, sampler->field, slpi_poly_coefficient_at(poly, i), 1,
                        poly->ring);
        nmod_poly_t term;
        init_linear(term, state->sections.start[variable], state->sections.direction[variable],
                    sampler->mod);
        nmod_poly_pow(term, term, exponents[variable]);
        nmod_poly_scalar_mul_nmod(term, term, coefficient);
        nmod_poly_add(result, result, term);
        nmod_poly_clear(term);
    }
    slpi_free(exponents);
}

/* Takes `poly`, each of whose terms has one variable at most, and keeps it if it divides anything.
 */
static void try_factor(const search *state, slpi_poly *poly)
{
    const size_t outputs = state->sampler->outputs;
    nmod_poly_t on_line;
    nmod_poly_init_mod(on_line, state->sampler->mod);
    restrict_to_line(on_line, poly, state);
    slong *powers = NULL;
    for (size_t i = 0; on_line->length > 1 && i < SLPI_SIDES * outputs; i++) {
        const slong power =
            state->rests[i].length > 1 ? (slong)nmod_poly_remove(state->rests + i, on_line) : 0;
        if (power > 0 && powers == NULL)
            powers = add_factor(state->factors, poly, outputs);
        if (power > 0)
            powers[i / SLPI_SIDES] += i % SLPI_SIDES == SLPI_ABOVE ? power : -power;
    }
    if (powers == NULL)
        slpi_poly_destroy(poly);
    nmod_poly_clear(on_line);
}

/* `monic` is in that variable. */
static void try_univariate(const search *state, const nmod_poly_t monic, size_t variable)
{
    fmpq *numbers = _fmpq_vec_init(monic->length);
    fmpz_t residue, prime, bound, common;
    fmpz_init(residue);
    fmpz_init_set_ui(prime, monic->mod.n);
    fmpz_init_set_ui(bound, n_sqrt(monic->mod.n >> MARGIN_BITS));
    fmpz_init_set_ui(common, 1);
    bool is_small = true;
    for (slong i = 0; is_small && i < monic->length; i++) {
        fmpz_set_ui(residue, monic->coeffs[i]);
        is_small = fmpq_reconstruct_fmpz_2(numbers + i, residue, prime, bound, bound);
        fmpz_lcm(common, common, fmpq_denref(numbers + i));
    }
    if (is_small) {
        slpi_poly *poly = slpi_poly_create(state->sampler->variables, state->factors->ring);
        for (slong i = 0; i < monic->length; i++) {
            fmpq_mul_fmpz(numbers + i, numbers + i, common);
            add_term(poly, fmpq_numref(numbers + i), variable, (ulong)i);
        }
        try_factor(state, poly);
    }
    fmpz_clear(residue);
    fmpz_clear(prime);
    fmpz_clear(bound);
    fmpz_clear(common);
    _fmpq_vec_clear(numbers, monic->length);
}

/* Written in one variable, the line and the ray share just the factors that have no other. */
static void seek_univariate(const search *state, const nmod_poly_t on_line,
                            const nmod_poly_t on_ray, size_t variable)
{
    const nmod_t mod = state->sampler->mod;
    const ulong start = state->sections.start[variable],
                direction = state->sections.direction[variable];
    if (direction == 0)
        return;
    nmod_poly_t first, second;
    init_linear(first, nmod_neg(nmod_div(start, direction, mod), mod), nmod_inv(direction, mod),
                mod);
    init_linear(second, 0, nmod_inv(start, mod), mod);
    nmod_poly_compose(first, on_line, first);
    nmod_poly_compose(second, on_ray, second);
    nmod_poly_gcd(first, first, second);
    nmod_poly_factor_t pieces;
    nmod_poly_factor_init(pieces);
    if (first->length > 1)
        nmod_poly_factor_squarefree(pieces, first);
    for (slong i = 0; i < pieces->num; i++)
        try_univariate(state, pieces->p + i, variable);
    nmod_poly_factor_clear(pieces);
    nmod_poly_clear(first);
    nmod_poly_clear(second);
}

/* Any point has some short relation. One with a constant term must have its root on the ray too,
 * and one without must be far shorter than chance makes it. */
static bool is_confirmed(const fmpz *relation, const nmod_poly_t on_ray, const search *state)
{
    const size_t n = state->sampler->variables;
    const nmod_t mod = state->sampler->mod;
    if (fmpz_is_zero(relation + n))
        return (double)n * (double)(FLINT_ABS(_fmpz_vec_max_bits(relation, (slong)n)) + 1) +
                   MARGIN_BITS <=
               (double)slpi_bit_length(mod.n);
    ulong slope = 0;
    for (size_t i = 0; i < n; i++)
        slope = nmod_add(
            slope, nmod_mul(fmpz_fdiv_ui(relation + i, mod.n), state->sections.start[i], mod), mod);
    const ulong constant = fmpz_fdiv_ui(relation + n, mod.n);
    return slope != 0 &&
           nmod_poly_evaluate_nmod(on_ray, nmod_neg(nmod_div(constant, slope, mod), mod)) == 0;
}

/* The shortest c with c_1 x_1 + ... + c_n x_n + c_0 = 0 at the line's point t. */
static void seek_linear(const search *state, ulong t, const nmod_poly_t on_ray)
{
    const slong n = (slong)state->sampler->variables;
    const nmod_t mod = state->sampler->mod;
    fmpz_mat_t lattice;
    fmpz_mat_init(lattice, n + 1, n + 1);
    for (slong i = 0; i < n; i++) {
        const ulong x =
            nmod_add(state->sections.start[i], nmod_mul(t, state->sections.direction[i], mod), mod);
        fmpz_one(fmpz_mat_entry(lattice, i, i));
        fmpz_set_ui(fmpz_mat_entry(lattice, i, n), nmod_neg(x, mod));
    }
    fmpz_set_ui(fmpz_mat_entry(lattice, n, n), mod.n);
    fmpz_lll_t settings;
    fmpz_lll_context_init_default(settings);
    fmpz_lll(lattice, NULL, settings);
    const fmpz *relation = fmpz_mat_entry(lattice, 0, 0);
    if (is_confirmed(relation, on_ray, state)) {
        slpi_poly *poly = slpi_poly_create((size_t)n, state->factors->ring);
        for (slong i = 0; i <= n; i++)
            add_term(poly, relation + i, (size_t)(i % n), i < n);
        try_factor(state, poly);
    }
    fmpz_mat_clear(lattice);
}

static void seek_in_side(const search *state, size_t index)
{
    const slpi_sampler *sampler = state->sampler;
    const nmod_poly_struct *rest = state->rests + index;
    if (rest->length <= 1 || rest->length > MOST_DEGREE)
        return;
    const slpi_profile *profile =
        &state->sections.ray[index / SLPI_SIDES].sides[index % SLPI_SIDES];
    nmod_poly_t on_ray;
    init_from_profile(on_ray, profile, slpi_lowest_degree(profile), sampler->mod);
    for (size_t i = 0; i < sampler->variables && rest->length > 1; i++)
        seek_univariate(state, rest, on_ray, i);
    nmod_poly_factor_t roots;
    nmod_poly_factor_init(roots);
    nmod_poly_roots(roots, rest, 0);
    for (slong i = 0; i < roots->num; i++)
        seek_linear(state, nmod_neg(roots->p[i].coeffs[0], sampler->mod), on_ray);
    nmod_poly_factor_clear(roots);
    nmod_poly_clear(on_ray);
}

static void seek_in_all_sides(const search *state)
{
    slpi_factors *factors = state->factors;
    const size_t outputs = state->sampler->outputs, sides = SLPI_SIDES * outputs,
                 first = factors->count;
    slong *degrees = slpi_allocate(sides, sizeof *degrees);
    for (size_t i = 0; i < sides; i++)
        degrees[i] = nmod_poly_degree(state->rests + i);
    for (size_t i = 0; i < sides; i++)
        if (i < SLPI_SIDES || !nmod_poly_equal(state->rests + i, state->rests + i - SLPI_SIDES))
            seek_in_side(state, i);
    for (size_t i = 0; i < sides; i++) {
        if ((degrees[i] - nmod_poly_degree(state->rests + i)) * WORTHWHILE_SHARE >= degrees[i])
            continue;
        for (size_t j = first; j < factors->count; j++) {
            slong *power = &factors->powers[j * outputs + i / SLPI_SIDES];
            *power = (*power > 0) == (i % SLPI_SIDES == SLPI_ABOVE) ? 0 : *power;
        }
    }
    slpi_free(degrees);
}

void slpi_find_factors(slpi_factors *factors, slpi_sections sections, bool seeks_all,
                       const slpi_sampler *sampler)
{
    const size_t sides = SLPI_SIDES * sampler->outputs;
    const search state = {factors, sections, sampler,
                          slpi_allocate(sides, sizeof(nmod_poly_struct))};
    for (size_t i = 0; i < sides; i++)
        init_from_profile(state.rests + i, &sections.line[i / SLPI_SIDES].sides[i % SLPI_SIDES], 0,
                          sampler->mod);
    for (size_t i = 0; i < sampler->variables; i++)
        try_factor(&state, variable_poly(i, factors, sampler->variables));
    if (seeks_all && sampler->variables <= MOST_VARIABLES &&
        slpi_bit_length(sampler->mod.n) >= LEAST_PRIME_BITS)
        seek_in_all_sides(&state);
    for (size_t i = 0; i < sides; i++)
        nmod_poly_clear(state.rests + i);
    slpi_free(state.rests);
}
