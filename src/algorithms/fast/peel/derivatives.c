/* peel's main way: x_i = a_i y^w_i, with derivatives. The random a_i keep two terms from passing
 * for their midpoint.
 */
#include "algorithms/fast/peel/replay.h"
#include "algorithms/fast/peel/throws.h"
#include "kernel/circuit.h"
#include "poly/evaluate.h"

enum {
    /* Measuring takes a probe for each variable, each of which passes over them all. */
    MEASURED_VARIABLES = 128,
    /* Over a smaller field a leading coefficient vanishes too often. */
    MEASURED_FIELD_BITS = 40
};

/* The program's own bounds ignore cancellation, and each further group of variables costs two
 * thirds as much again. Low degrees are cheap to measure: one short image for each variable. */
static slpi_status measure_degrees(ulong *degrees, const slpi_ring *field, const ulong *scales,
                                   slpi_run *run)
{
    const size_t n = slpi_run_variables(run), length = SLPI_MIN_CIRCUIT_LENGTH;
    const slpi_jet_shape shape = {.field = field, .scales = scales};
    slpi_jets *jets;
    slpi_status status = slpi_jets_create(&jets, &shape, run);
    ulong *weights = slpi_allocate_zeroed(n, sizeof *weights);
    ulong cells[SLPI_MIN_CIRCUIT_LENGTH] = {0};
    for (size_t i = 0; i < n && status == SLPI_OK; i++) {
        if (degrees[i] <= 1 || degrees[i] >= length)
            continue;
        weights[i] = 1;
        status = slpi_probe_jets(cells, jets, weights, length);
        weights[i] = 0;
        while (status == SLPI_OK && degrees[i] > 0 && cells[degrees[i]] == 0)
            degrees[i]--;
    }
    slpi_free(weights);
    slpi_jets_destroy(jets);
    return status;
}

static slpi_status choose_groups(slpi_groups *groups, ulong *degrees, const slpi_ring *field,
                                 const ulong *scales, slpi_run *run)
{
    const size_t n = slpi_run_variables(run);
    const ulong limit = FLINT_MIN(field->mod.n, SLPI_PEEL_RANGE);
    slpi_groups_init(groups, degrees, n, limit);
    if (groups->count == 1 || n > MEASURED_VARIABLES ||
        slpi_bit_length(limit) < MEASURED_FIELD_BITS)
        return SLPI_OK;
    const slpi_status status = measure_degrees(degrees, field, scales, run);
    slpi_groups_clear(groups);
    slpi_groups_init(groups, degrees, n, limit);
    return status;
}

static slpi_status find_scaled_terms(slpi_decoder *decoder, const ulong *scales,
                                     slpi_alternative *alternative)
{
    const slpi_groups *groups = decoder->groups;
    size_t bits = 1;
    for (size_t i = 0; i < groups->variables; i++)
        bits = FLINT_MAX(bits, slpi_bit_length(groups->radices[i] - 1));
    slpi_poly_widen(decoder->found, bits);
    const fmpz *degree = slpi_run_degree(decoder->run);
    decoder->total_degree = fmpz_abs_fits_ui(degree) ? fmpz_get_ui(degree) - 1 : UWORD_MAX;
    decoder->stride = 1 + groups->count;

    const slpi_jet_shape shape = {decoder->found->ring, scales, groups->count, groups->group_of,
                                  groups->multipliers};
    slpi_jets *jets;
    slpi_status status = slpi_jets_create(&jets, &shape, decoder->run);
    if (status == SLPI_OK)
        status = slpi_throw_until_empty(decoder, jets, alternative);
    slpi_jets_destroy(jets);
    slpi_scratch_clear(&decoder->batch_exponents);
    slpi_scratch_clear(&decoder->batch_contents);
    slpi_scratch_clear(&decoder->batch_positions);
    return status;
}

static slpi_status finish(slpi_poly *answer, slpi_decoder *decoder, ulong *scales,
                          slpi_alternative *alternative)
{
    slpi_run *run = decoder->run;
    slpi_poly *found = decoder->found;
    slpi_run_phase(run, SLPI_PHASE_CANDIDATES);
    for (size_t i = 0; i < found->variables; i++)
        scales[i] = nmod_inv(scales[i], found->ring->mod);
    slpi_poly_scale_by_monomials(found->coefficients, found, scales, slpi_run_threads(run),
                                 found->ring);
    if (found->ring != answer->ring)
        return slpi_replay_for_coefficients(answer, decoder, alternative);
    slpi_poly_swap(answer, found);
    bool agrees = false;
    const slpi_status status = slpi_probe_agrees(&agrees, answer, run);
    if (status == SLPI_OK && !agrees)
        return slpi_give_up(run, "the answer failed its own test");
    return status;
}

slpi_status slpi_peel_by_derivatives(slpi_poly *answer, const slpi_ring *field, ulong *degrees,
                                     slpi_alternative *alternative, slpi_run *run)
{
    const size_t n = answer->variables;
    ulong *scales = slpi_allocate(n, sizeof *scales);
    for (size_t i = 0; i < n; i++)
        scales[i] = 1 + slpi_random_below(field->mod.n - 1, slpi_run_random(run));
    slpi_groups groups;
    slpi_decoder decoder = {.run = run, .groups = &groups, .found = slpi_poly_create(n, field)};
    slpi_status status = choose_groups(&groups, degrees, field, scales, run);
    if (status == SLPI_OK)
        status = find_scaled_terms(&decoder, scales, alternative);
    if (status == SLPI_OK)
        status = finish(answer, &decoder, scales, alternative);
    slpi_run_phase(run, SLPI_PHASE_OTHER);
    for (size_t t = 0; t < decoder.throw_count; t++)
        slpi_free(decoder.throws[t].weights);
    slpi_free(decoder.batches);
    slpi_poly_destroy(decoder.found);
    slpi_groups_clear(&groups);
    slpi_free(scales);
    return status;
}
