/* Repeating the throws modulo further primes, for the coefficients. */
#include "algorithms/fast/peel/replay.h"

#include "algorithms/common/remaindering.h"
#include "base/costs.h"
#include "base/parallel.h"
#include "kernel/prime.h"
#include "poly/evaluate.h"
#include "probe/jets.h"

enum {
    /* Work of some tens of microseconds, which repays waking a thread. */
    TERMS_PER_TASK = 1 << 12,
    SHARED_BATCH = 512,
    /* As in decoder.c. */
    PREFETCH_DISTANCE = 16,
    /* Up to so many primes were allowed for in the last estimate. */
    FEW_PRIMES = 32
};

/* An "event" is a term's number in the order found. The terms are sorted now, each with its event
 * in place of its coefficient. */
typedef struct {
    const slpi_decoder *decoder;
    slpi_alternative *alternative;
    size_t length;
    ulong *values;       /* by event */
    uint32_t *positions; /* by event, then throw; NULL until a second prime is needed */
    ulong *cells[SLPI_MAX_THROWS];
    ulong *residues; /* by term */
    ulong *scales;   /* of the latest prime, or NULL if jets need none */
    nmod_t mod;
    ulong cursor;
    size_t source, first, end; /* the batch under way */
} replay;

static void locate_events(size_t first, size_t end, size_t worker, void *data)
{
    (void)worker;
    const replay *state = data;
    const slpi_poly *found = state->decoder->found;
    ulong *exponents = slpi_allocate(found->variables, sizeof *exponents);
    for (size_t i = first; i < end; i++) {
        if (i + PREFETCH_DISTANCE < end)
            __builtin_prefetch(state->positions + found->coefficients[i + PREFETCH_DISTANCE] *
                                                      state->decoder->throw_count,
                               1);
        slpi_poly_word_exponents(exponents, found, i);
        for (size_t t = 0; t < state->decoder->throw_count; t++)
            state->positions[found->coefficients[i] * state->decoder->throw_count + t] =
                (uint32_t)slpi_throw_position(&state->decoder->throws[t], exponents,
                                              found->variables);
    }
    slpi_free(exponents);
}

static void subtract_batch(size_t first, size_t end, size_t worker, void *data)
{
    (void)worker;
    const replay *state = data;
    const ulong prime = state->mod.n, *values = state->values;
    const size_t throws = state->decoder->throw_count;
    for (size_t t = first; t < end; t++) {
        const uint32_t *positions = state->positions + t;
        ulong *cells = state->cells[t];
        for (size_t i = state->first, last = state->end; t != state->source && i < last; i++) {
            if (i + PREFETCH_DISTANCE < last)
                __builtin_prefetch(cells + positions[(i + PREFETCH_DISTANCE) * throws], 1);
            const ulong difference = cells[positions[i * throws]] - values[i];
            cells[positions[i * throws]] = FLINT_MIN(difference, difference + prime);
        }
    }
}

static void take_values(size_t first, size_t end, size_t worker, void *data)
{
    (void)worker;
    const replay *state = data;
    ulong *cells = state->cells[state->source];
    for (size_t i = state->first + first; i < state->first + end; i++) {
        ulong *cell = &cells[state->positions[i * state->decoder->throw_count + state->source]];
        state->values[i] = *cell;
        *cell = 0;
    }
}

static void replay_batches(replay *state)
{
    const slpi_decoder *decoder = state->decoder;
    state->end = 0;
    for (size_t b = 0; b < decoder->batch_count; b++) {
        state->source = decoder->batches[b].source;
        state->first = state->end;
        state->end = decoder->batches[b].end;
        const size_t count = state->end - state->first;
        const size_t threads = count > SHARED_BATCH ? slpi_run_threads(decoder->run) : 1;
        slpi_parallel_for(count, SHARED_BATCH, threads, take_values, state);
        slpi_parallel_for(decoder->throw_count, 1, threads, subtract_batch, state);
    }
}

static slpi_status probe_throws(replay *state, const slpi_ring *field)
{
    const slpi_decoder *decoder = state->decoder;
    for (size_t i = 0; state->scales != NULL && i < decoder->found->variables; i++)
        slpi_element_random_nonzero(&state->scales[i], slpi_run_random(decoder->run), field);
    const slpi_jet_shape shape = {.field = field, .scales = state->scales};
    slpi_jets *jets;
    slpi_status status = slpi_jets_create(&jets, &shape, decoder->run);
    for (size_t t = 0; t < decoder->throw_count && status == SLPI_OK; t++) {
        const slpi_throw *throw = &decoder->throws[t];
        if (state->cells[t] == NULL)
            state->cells[t] = slpi_allocate_large(throw->length, sizeof(ulong));
        status = slpi_probe_jets(state->cells[t], jets, throw->weights, throw->length);
    }
    slpi_jets_destroy(jets);
    return status;
}

static slpi_status replay_modulo_next_prime(replay *state)
{
    const slpi_decoder *decoder = state->decoder;
    slpi_run *run = decoder->run;
    slpi_run_phase(run, SLPI_PHASE_PRIMES);
    size_t longest = 0;
    for (size_t t = 0; t < decoder->throw_count; t++)
        longest = FLINT_MAX(longest, decoder->throws[t].length);
    slpi_ring *field = slpi_ring_word_field(slpi_prime_next_with_root(&state->cursor, 2 * longest));
    state->mod = field->mod;
    slpi_run_phase(run, SLPI_PHASE_PROBE);
    const slpi_status status = probe_throws(state, field);
    slpi_ring_destroy(field);
    if (status != SLPI_OK)
        return status;
    slpi_run_phase(run, SLPI_PHASE_UPDATE);
    if (state->positions == NULL) {
        state->positions =
            slpi_allocate_large(decoder->throw_count * state->length, sizeof(uint32_t));
        slpi_parallel_for(state->length, TERMS_PER_TASK, slpi_run_threads(run), locate_events,
                          state);
    }
    replay_batches(state);
    /* What is left is a term that vanished modulo the first prime. */
    if (!_nmod_vec_is_zero(state->cells[0], decoder->throws[0].length))
        return slpi_give_up(run, "a term was missed");
    return SLPI_OK;
}

/* A false term and its correction are like terms; the first of them takes their sum. */
static void gather_residues(size_t first, size_t end, size_t worker, void *data)
{
    (void)worker;
    const replay *state = data;
    const slpi_poly *found = state->decoder->found;
    for (size_t i = first; i < end; i++) {
        if (i + PREFETCH_DISTANCE < end)
            __builtin_prefetch(state->values + found->coefficients[i + PREFETCH_DISTANCE]);
        const bool is_first = i == 0 || slpi_poly_compare_terms(found, i - 1, i) != 0;
        ulong sum = is_first ? state->values[found->coefficients[i]] : 0;
        for (size_t j = i + 1;
             is_first && j < state->length && slpi_poly_compare_terms(found, i, j) == 0; j++)
            sum = nmod_add(sum, state->values[found->coefficients[j]], state->mod);
        state->residues[i] = sum;
    }
}

static void remove_scales(const replay *state)
{
    const slpi_poly *found = state->decoder->found;
    slpi_ring *field = slpi_ring_word_field(state->mod.n);
    for (size_t i = 0; i < found->variables; i++)
        state->scales[i] = nmod_inv(state->scales[i], state->mod);
    slpi_poly_scale_by_monomials(state->residues, found, state->scales,
                                 slpi_run_threads(state->decoder->run), field);
    slpi_ring_destroy(field);
}

static slpi_status next_residues(ulong *residues, ulong *prime, size_t index, void *data)
{
    replay *state = data;
    slpi_run *run = state->decoder->run;
    /* The bound may be loose, or infinite, so this is halfway to it in logarithms, and capped. */
    const double halfway = sqrt((double)index * slpi_probe_cleared_height(run) / SLPI_PRIME_BITS);
    const double primes = fmin(fmax(2 * (double)index, halfway), FEW_PRIMES * (double)index);
    const slpi_cost_estimate estimate = {
        .cost = primes *
                (SLPI_COST_PRIME +
                 (double)state->length * (SLPI_COST_REPLAYED_TERM + SLPI_COST_PRIME_PAIR * primes)),
        .bytes = primes * (double)(state->length * sizeof(ulong))};
    if (index >= FEW_PRIMES && (index & (index - 1)) == 0 &&
        slpi_alternative_wins(state->alternative, estimate))
        return SLPI_GAVE_UP;
    const slpi_status status = index == 0 ? SLPI_OK : replay_modulo_next_prime(state);
    slpi_run_progress(run, "finding longer coefficients",
                      fmin(1, SLPI_PRIME_BITS * (double)index / slpi_probe_height_bound(run)));
    slpi_run_phase(run, SLPI_PHASE_SOLVE);
    state->residues = residues;
    *prime = state->mod.n;
    if (status == SLPI_OK)
        slpi_parallel_for(state->length, TERMS_PER_TASK, slpi_run_threads(run), gather_residues,
                          state);
    if (status == SLPI_OK && index > 0 && state->scales != NULL)
        remove_scales(state);
    return status;
}

slpi_status slpi_replay_for_coefficients(slpi_poly *answer, slpi_decoder *decoder,
                                         slpi_alternative *alternative)
{
    slpi_poly *found = decoder->found;
    slpi_run_phase(decoder->run, SLPI_PHASE_OTHER);
    replay state = {.decoder = decoder,
                    .alternative = alternative,
                    .length = found->length,
                    .values = found->coefficients,
                    .mod = found->ring->mod,
                    .cursor = slpi_prime_cursor_after(found->ring->mod.n)};
    if (slpi_probe_needs_scales(decoder->run))
        state.scales = slpi_allocate(found->variables, sizeof(ulong));
    found->coefficients = NULL;
    slpi_poly_sort_exponents(found, slpi_run_threads(decoder->run));
    const slpi_status status =
        slpi_reconstruct_coefficients(answer, found, next_residues, &state, decoder->run);
    for (size_t t = 0; t < decoder->throw_count; t++)
        slpi_free(state.cells[t]);
    slpi_free(state.scales);
    slpi_free(state.positions);
    slpi_free(state.values);
    return status;
}
