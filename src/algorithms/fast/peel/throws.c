/* With a mean of `load` terms in a cell, the share of occupied cells that have just one is
 * load / (e^load - 1). That share, and not the share of empty cells, measures the load here, since
 * the exponents of a structured polynomial may never reach some cells.
 *
 * Lengths are powers of two while that works, as those throws come from roots of unity. They fail
 * where exponents agree modulo a power of two, and in one variable, where any two are alike.
 */
#include "algorithms/fast/peel/throws.h"

#include "algorithms/common/primes.h"
#include "base/costs.h"
#include "base/parallel.h"
#include "kernel/circuit.h"

/* Four throws of this load can be decoded together; LEAST_SINGLE_SHARE is its share. */
#define MAX_LOAD 3.05
#define LEAST_SINGLE_SHARE 0.15

/* A higher bound on the coefficients is mostly one that cannot see what cancels. */
#define MOST_EXPECTED_BITS 1e5

enum {
    /* Below this there are too few primes to choose from. */
    LEAST_PRIME_LENGTH = 16,
    /* Up to this length a throw takes about a megabyte, and memory is no concern. */
    SHORT_THROW = 1 << 16,
    /* A product of twice this length is the longest that every transform prime allows. */
    LONGEST_CYCLIC_THROW = 1 << (SLPI_ROOT_BITS - 1),
    /* One useless throw may be bad luck; two in a row point to the exponents. */
    STRIKES = 2,
    /* Work of some tens of microseconds, which repays waking a thread. */
    CELLS_PER_TASK = 1 << 14
};

typedef struct {
    slpi_decoder *decoder;
    slpi_jets *jets;
    bool at_roots;
    size_t strikes; /* throws in a row that were of no use */
} thrower;

static double load_of(slpi_occupancy occupancy, size_t length)
{
    /* No single term in the sample still shows that the load is high. */
    const double sampled = fmin(occupancy.occupied, 4096 * occupancy.occupied / (double)length);
    const double share = fmax(occupancy.single_share, 1 / (sampled + 1));
    double low = 0, high = 16;
    for (int i = 0; i < 20; i++) {
        const double load = (low + high) / 2;
        if (load / expm1(load) > share)
            low = load;
        else
            high = load;
    }
    return high;
}

static double terms_of(slpi_occupancy occupancy, size_t length)
{
    const double load = load_of(occupancy, length);
    return occupancy.occupied * load / -expm1(-load);
}

/* The rest of the throws, the terms found, and the sort all take a few times one throw's room. */
static double bytes_for_throw(const slpi_decoder *decoder, double length)
{
    const size_t words = 4 * decoder->stride + 2 * (decoder->found->words + 1);
    return length * (double)(words * sizeof(ulong));
}

static size_t longest_throw(const thrower *state)
{
    return state->at_roots ? slpi_longest_circuit(state->decoder->found->ring->mod.n)
                           : LONGEST_CYCLIC_THROW;
}

static slpi_status afford_throw(const thrower *state, double length)
{
    const slpi_decoder *decoder = state->decoder;
    const double longest = (double)longest_throw(state);
    if (length > longest)
        return slpi_fail(slpi_run_error(decoder->run), SLPI_LIMIT,
                         "the polynomial has more terms than the limit of about %.0f million",
                         MAX_LOAD * longest / 1e6);
    return slpi_run_afford(decoder->run, bytes_for_throw(decoder, length),
                           "finding this many terms");
}

static void clear_cells(slpi_throw *throw)
{
    slpi_free(throw->cells);
    slpi_free(throw->changed);
    throw->cells = throw->changed = NULL;
}

static slpi_status cast(slpi_throw *throw, const thrower *state, double wanted)
{
    slpi_run *run = state->decoder->run;
    slpi_random *random = slpi_run_random(run);
    const slpi_status status = afford_throw(state, wanted);
    if (status != SLPI_OK)
        return status;
    slpi_run_phase(run, SLPI_PHASE_PRIMES);
    const size_t n = state->decoder->groups->variables, least = (size_t)ceil(wanted);
    throw->length = state->at_roots
                        ? slpi_power_of_two_above(FLINT_MAX(least, SLPI_MIN_CIRCUIT_LENGTH))
                        : slpi_random_prime(FLINT_MAX(least, LEAST_PRIME_LENGTH), random);
    /* A throw at roots may be doubled later, which uses more bits of its weights. */
    const ulong range = state->at_roots ? 2 * SLPI_MAX_CIRCUIT_LENGTH : throw->length - 1;
    throw->weights = slpi_reallocate(throw->weights, n, sizeof(ulong));
    for (size_t i = 0; i < n; i++)
        throw->weights[i] = 1 + slpi_random_below(range, random);
    if (state->at_roots)
        throw->weights[slpi_random_below(n, random)] |= 1;
    slpi_run_phase(run, SLPI_PHASE_PROBE);
    clear_cells(throw);
    throw->cells = slpi_allocate_large(throw->length, state->decoder->stride * sizeof(ulong));
    return slpi_probe_jets(throw->cells, state->jets, throw->weights, throw->length);
}

typedef struct {
    const ulong *sums;
    ulong *low, *high; /* the differences are in `high` */
    ulong prime;
} halves;

static void separate_halves(size_t first, size_t end, size_t worker, void *data)
{
    (void)worker;
    const halves job = *(const halves *)data;
    for (size_t i = first; i < end; i++) {
        const ulong twice = job.sums[i] + job.high[i];
        const ulong half = (twice + (job.prime & (0 - (twice & 1)))) / 2;
        const ulong low = FLINT_MIN(half, half - job.prime), high = job.sums[i] - low;
        job.low[i] = low;
        job.high[i] = FLINT_MIN(high, high + job.prime);
    }
}

/* The images modulo y^r - 1 and y^r + 1 make the one modulo y^2r - 1, so no probe is wasted. */
static slpi_status double_throw(slpi_throw *throw, const thrower *state)
{
    const slpi_decoder *decoder = state->decoder;
    slpi_status status = afford_throw(state, 2 * (double) throw->length);
    if (status != SLPI_OK)
        return status;
    slpi_run_phase(decoder->run, SLPI_PHASE_PROBE);
    const size_t words = throw->length * decoder->stride;
    ulong *cells = slpi_allocate_large(2 * words, sizeof *cells);
    status = slpi_probe_jets_negacyclic(cells + words, state->jets, throw->weights, throw->length);
    if (status != SLPI_OK) {
        slpi_free(cells);
        return status;
    }
    halves job = {throw->cells, cells, cells + words, decoder->found->ring->mod.n};
    slpi_parallel_for(words, CELLS_PER_TASK, slpi_run_threads(decoder->run), separate_halves, &job);
    clear_cells(throw);
    throw->cells = cells;
    throw->length *= 2;
    return SLPI_OK;
}

static void strike(thrower *state)
{
    if (++state->strikes >= STRIKES || state->decoder->groups->variables == 1)
        state->at_roots = false;
}

/* The throws together have about 1.4 cells for each term. Further primes need no derivatives. */
static double peel_cost(const thrower *state, double terms)
{
    const slpi_decoder *decoder = state->decoder;
    const double cells = 1.4 * slpi_jets_cell_cost(state->jets, state->at_roots);
    const bool is_replayed = decoder->found->ring != slpi_run_ring(decoder->run);
    const double primes =
        is_replayed ? floor(fmin(slpi_probe_cleared_height(decoder->run), MOST_EXPECTED_BITS) /
                            SLPI_PRIME_BITS)
                    : 0;
    return terms * (cells + SLPI_COST_PEELED_TERM +
                    SLPI_COST_UNCACHED_TERM * log2(fmax(terms / SLPI_CACHED_TERMS, 1)) +
                    SLPI_COST_PEELED_VARIABLE * (double)decoder->groups->variables +
                    primes * (cells / (double)(2 * decoder->stride - 1) + SLPI_COST_REPLAYED_TERM +
                              SLPI_COST_PRIME_PAIR * primes));
}

/* In one variable a throw longer than the degree needs no second one. */
static bool nearly_dense(const thrower *state, size_t length)
{
    const slpi_groups *groups = state->decoder->groups;
    return state->at_roots && groups->variables == 1 && length < groups->ranges[0] &&
           groups->ranges[0] <= FLINT_MIN(8 * length, longest_throw(state));
}

/* Grows the first throw until its load is right, and estimates the number of terms. */
static slpi_status cast_first(double *terms, thrower *state, slpi_alternative *alternative)
{
    slpi_decoder *decoder = state->decoder;
    slpi_throw *throw = &decoder->throws[decoder->throw_count++];
    slpi_status status = cast(throw, state, 1);
    for (double before = 0; status == SLPI_OK;) {
        slpi_run_phase(decoder->run, SLPI_PHASE_SELECT);
        const slpi_occupancy occupancy = slpi_decoder_occupancy(decoder, throw);
        const double length = (double) throw->length;
        *terms = terms_of(occupancy, throw->length);
        const double bytes = bytes_for_throw(decoder, *terms / MAX_LOAD);
        /* A dense answer fills the cells more evenly than chance, and so seems longer. */
        const double possible = fmin(*terms, slpi_probe_terms_bound(decoder->run));
        const slpi_cost_estimate estimate = {
            peel_cost(state, possible) + SLPI_COST_FRESH_BYTE * bytes, bytes,
            occupancy.single_share >= LEAST_SINGLE_SHARE && !nearly_dense(state, throw->length),
            possible};
        if (slpi_alternative_wins(alternative, estimate))
            return SLPI_GAVE_UP;
        slpi_run_progress(decoder->run, "counting terms", 0);
        if (estimate.is_final)
            break;
        if (throw->length > SHORT_THROW)
            status = slpi_run_afford_powers(decoder->run);
        if (status != SLPI_OK)
            break;
        const bool crowded = occupancy.occupied < 1.25 * before &&
                             occupancy.occupied < length / 4 &&
                             occupancy.single_share < LEAST_SINGLE_SHARE;
        before = occupancy.occupied;
        if (crowded && state->at_roots) {
            strike(state);
            status = cast(throw, state, occupancy.occupied);
            before = 0;
        } else if (state->at_roots) {
            status = double_throw(throw, state);
        } else {
            status = cast(throw, state, fmax(length, *terms / MAX_LOAD));
        }
    }
    return status;
}

/* A lower bound on the terms left: once peeling stalls, no cell has just one. */
static double terms_left(const slpi_decoder *decoder)
{
    slpi_run_phase(decoder->run, SLPI_PHASE_SELECT);
    double occupied = 0;
    for (size_t t = 0; t < decoder->throw_count; t++)
        occupied = fmax(occupied, slpi_decoder_occupancy(decoder, &decoder->throws[t]).occupied);
    /* A sample can miss the last few. */
    for (size_t t = 0; occupied == 0 && t < decoder->throw_count; t++)
        occupied = (double)slpi_decoder_occupied(decoder, &decoder->throws[t]);
    return 2.1 * occupied;
}

slpi_status slpi_throw_until_empty(slpi_decoder *decoder, slpi_jets *jets,
                                   slpi_alternative *alternative)
{
    slpi_run *run = decoder->run;
    thrower state = {decoder, jets, slpi_jets_have_roots(jets), 0};
    double terms = 0;
    slpi_status status = cast_first(&terms, &state, alternative);
    if (decoder->groups->variables == 1)
        state.at_roots = false;
    while (status == SLPI_OK) {
        slpi_run_count(run, SLPI_COUNT_ROUNDS, 1);
        const size_t before = decoder->found->length;
        /* Most terms come out after the third or fourth throw, when memory is at its peak. */
        if (decoder->throw_count > 2 && decoder->throws[0].length > SHORT_THROW)
            slpi_jets_trim(jets);
        slpi_decoder_peel(decoder);
        const double found = (double)decoder->found->length, least = terms_left(decoder);
        if (least == 0)
            break;
        if (decoder->throw_count == SLPI_MAX_THROWS) {
            status = slpi_give_up(run, "the throws do not empty");
            break;
        }
        const double left = fmax(least, terms - found);
        slpi_run_progress(run, "peeling", found / (found + left));
        if (found - (double)before < left / 100)
            strike(&state);
        else
            state.strikes = 0;
        slpi_throw *throw = &decoder->throws[decoder->throw_count++];
        status = cast(throw, &state, ldexp(left / MAX_LOAD, (int)FLINT_MIN(state.strikes / 2, 4)));
        if (status != SLPI_OK)
            break;
        slpi_decoder_catch_up(decoder);
        slpi_run_phase(run, SLPI_PHASE_SELECT);
        terms = found + terms_of(slpi_decoder_occupancy(decoder, throw), throw->length);
    }
    slpi_run_phase(run, SLPI_PHASE_PROBE);
    for (size_t t = 0; t < decoder->throw_count; t++)
        clear_cells(&decoder->throws[t]);
    slpi_jets_trim(jets);
    return status;
}
