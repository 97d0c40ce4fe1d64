/* Probing for values, and choosing the fields to do it in. */
#include "algorithms/common/black_box.h"

#include <slpi/toolkit/integers.h>
#include <slpi/toolkit/primes.h>

#include "algorithms/common/primes.h"
#include "algorithms/common/remaindering.h"
#include "poly/evaluate.h"

enum {
    /* A field in which so many random points fail to tell the monomials apart is too small. */
    SEPARATION_TRIES = 16
};

slpi_status slpi_probe_values(ulong *values, const slpi_ring *field, const ulong *start,
                              const ulong *ratio, size_t count, slpi_run *run)
{
    slpi_view *view;
    slpi_status status = slpi_view_create(&view, field, start, run);
    if (status == SLPI_OK)
        status = slpi_probe_progression(values, view, ratio, count);
    slpi_view_destroy(view);
    return status;
}

slpi_status slpi_separate_monomials(slpi_nodes *nodes, ulong *ratio, const slpi_poly *support,
                                    const slpi_ring *field, slpi_run *run)
{
    slpi_run_phase(run, SLPI_PHASE_SOLVE);
    *nodes = (slpi_nodes){0};
    ulong *values = slpi_allocate(support->length, sizeof *values);
    bool distinct = false;
    for (size_t tries = 0; !distinct && tries < SEPARATION_TRIES; tries++) {
        for (size_t i = 0; i < support->variables; i++)
            slpi_element_random_nonzero(ratio + i, slpi_run_random(run), field);
        for (size_t i = 0; i < support->length; i++)
            values[i] = 1;
        slpi_poly_scale_by_monomials(values, support, ratio, 1, field);
        slpi_nodes_clear(nodes);
        distinct = slpi_nodes_init(nodes, values, support->length, field->mod);
    }
    slpi_free(values);
    if (!distinct)
        return slpi_give_up(run, "no point separates the monomials");
    return SLPI_OK;
}

typedef struct {
    const slpi_poly *support;
    slpi_run *run;
    slpi_pool pool;
    bool tests_support; /* with one more value at each prime */
} further_primes;

/* Whether the value after those that gave the residues agrees with them. */
static bool predicts(ulong value, const ulong *residues, const slpi_nodes *nodes, nmod_t mod)
{
    for (size_t i = 0; i < nodes->count; i++)
        value = nmod_sub(
            value, nmod_mul(residues[i], nmod_pow_ui(nodes->points[i], nodes->count, mod), mod),
            mod);
    return value == 0;
}

static slpi_status solve_at_new_prime(ulong *residues, ulong *prime, further_primes *state)
{
    const slpi_poly *support = state->support;
    *prime = support->ring->mod.n;
    slpi_run_phase(state->run, SLPI_PHASE_PRIMES);
    while (*prime == support->ring->mod.n)
        *prime = slpi_pool_draw(&state->pool, slpi_run_random(state->run));
    slpi_ring *field = slpi_ring_word_field(*prime);
    const size_t count = support->length + state->tests_support;
    ulong *ratio = slpi_allocate(support->variables + count, sizeof *ratio);
    ulong *values = ratio + support->variables;
    slpi_nodes nodes;
    slpi_status status = slpi_separate_monomials(&nodes, ratio, support, field, state->run);
    if (status == SLPI_OK)
        status = slpi_probe_values(values, field, NULL, ratio, count, state->run);
    if (status == SLPI_OK)
        slpi_nodes_solve_transposed(residues, &nodes, values);
    if (status == SLPI_OK && count > support->length &&
        !predicts(values[count - 1], residues, &nodes, field->mod))
        status = slpi_give_up(state->run, "the values at another prime fit other monomials");
    slpi_nodes_clear(&nodes);
    slpi_free(ratio);
    slpi_ring_destroy(field);
    return status;
}

static slpi_status solve_for_residues(ulong *residues, ulong *prime, size_t index, void *data)
{
    further_primes *state = data;
    if (index == 0) {
        *prime = state->support->ring->mod.n;
        _nmod_vec_set(residues, state->support->coefficients, state->support->length);
        return SLPI_OK;
    }
    slpi_status status = SLPI_GAVE_UP;
    for (size_t left = slpi_probe_is_callback(state->run) ? SLPI_PRIME_TRIES : 1;
         status == SLPI_GAVE_UP && left > 0; left--)
        status = solve_at_new_prime(residues, prime, state);
    return status;
}

slpi_status slpi_solve_through_primes(slpi_poly *answer,
                                      slpi_status (*solver)(slpi_poly *result, slpi_run *run),
                                      ulong (*draw_prime)(unsigned bits, slpi_random *),
                                      unsigned bits, slpi_run *run)
{
    if (answer->ring->storage == SLPI_STORAGE_WORD)
        return solver(answer, run);
    if (slpi_ring_is_finite(answer->ring))
        return slpi_fail(slpi_run_error(run), SLPI_UNSUPPORTED, "the prime must be below 2^64");

    slpi_run_phase(run, SLPI_PHASE_PRIMES);
    const ulong least = UWORD(1) << bits;
    const ulong prime = draw_prime(bits, slpi_run_random(run));
    slpi_ring *field = slpi_ring_word_field(prime);
    slpi_poly *support = slpi_poly_create(answer->variables, field);
    /* A callback's false bound gives false monomials, whose coefficients would never settle. */
    further_primes state = {support, run, {.lambda = least}, slpi_probe_is_callback(run)};
    slpi_status status = solver(support, run);
    if (status == SLPI_OK)
        status = slpi_reconstruct_coefficients(answer, support, solve_for_residues, &state, run);
    slpi_pool_clear(&state.pool);
    slpi_poly_destroy(support);
    slpi_ring_destroy(field);
    return status;
}

slpi_status slpi_lift_coefficients(slpi_poly *answer, const slpi_poly *image, slpi_run *run)
{
    slpi_poly *support = slpi_poly_create(image->variables, image->ring);
    slpi_poly *found = slpi_poly_create(image->variables, slpi_run_ring(run));
    slpi_poly_add(support, image);
    further_primes state = {support, run, {.lambda = UWORD(1) << SLPI_MOST_FIELD_BITS}, true};
    const slpi_status status = slpi_add_primes(
        found, support, slpi_fractions_from_image(support, run), solve_for_residues, &state);
    slpi_poly_add(answer, found);
    slpi_pool_clear(&state.pool);
    slpi_poly_destroy(found);
    slpi_poly_destroy(support);
    return status;
}

void slpi_claim_values(slpi_claims *claims, const char *formula, double count)
{
    slpi_claims_add(claims, SLPI_METRIC_PROBES, formula, count);
    slpi_claim_moduli(claims, formula, count);
}
