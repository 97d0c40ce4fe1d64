/* Reading terms from the cells that hold one, and taking them out of the other throws. */
#include "algorithms/fast/peel/decoder.h"

#include "base/parallel.h"

enum {
    /* A task's lists fit the first-level cache, and a batch's records are numbered in 16 bits. */
    CELLS_PER_TASK = 1024,
    TASKS_PER_BATCH = 16,
    CELLS_PER_BATCH = CELLS_PER_TASK * TASKS_PER_BATCH,
    /* About the latency of a modular product over its throughput. */
    CHAINS = 4,
    /* About as many misses as a core can have under way. */
    PREFETCH_DISTANCE = 16,
    /* The share of single terms is then known to about 4% of itself at the load that matters. */
    OCCUPANCY_CELLS = 4096
};

/* Terms on their way out of the throws. Each task fills its own stretch of the arrays. */
typedef struct {
    slpi_decoder *decoder;
    size_t source; /* the throw that they came from, or with `catching_up` the one they go to */
    bool catching_up;
    size_t first_term; /* their place in `found` */
    const uint32_t *cells;
    size_t tasks, counts[TASKS_PER_BATCH];
    ulong *exponents, *contents;
    uint32_t *positions; /* CELLS_PER_BATCH for each throw */
} batch;

/* Montgomery's trick, in several chains that overlap in the CPU. The results carry a factor 2^64.
 */
static void invert_values(ulong *inverses, const ulong *values, size_t count, nmod_t mod)
{
    const ulong inverse = slpi_word_inverse(mod.n),
                unit = slpi_wide_remainder((slpi_wide)1 << 64, mod);
    ulong running[CHAINS];
    for (size_t chain = 0; chain < CHAINS; chain++)
        running[chain] = 1;
    for (size_t i = 0; i < count; i++) {
        inverses[i] = running[i % CHAINS];
        running[i % CHAINS] =
            slpi_montgomery_reduce((slpi_wide)inverses[i] * values[i], mod.n, inverse);
    }
    for (size_t chain = 0; chain < FLINT_MIN(CHAINS, count); chain++)
        running[chain] = nmod_div(unit, running[chain], mod);
    for (size_t i = count; i-- > 0;) {
        const ulong rest = running[i % CHAINS];
        inverses[i] = slpi_montgomery_reduce((slpi_wide)rest * inverses[i], mod.n, inverse);
        running[i % CHAINS] = slpi_montgomery_reduce((slpi_wide)rest * values[i], mod.n, inverse);
    }
}

/* The cells of a list that may hold one term, with the inverse of each one's value. */
typedef struct {
    size_t count;
    uint32_t cells[CELLS_PER_TASK];
    ulong inverses[CELLS_PER_TASK];
} shortlist;

static inline ulong ratio_of(const ulong *cell, size_t group, ulong inverse, nmod_t mod)
{
    return slpi_montgomery_reduce((slpi_wide)cell[1 + group] * inverse, mod.n,
                                  slpi_word_inverse(mod.n));
}

/* Returns how many of the cells are occupied. */
static size_t make_shortlist(shortlist *list, const slpi_decoder *decoder, const slpi_throw *throw,
                             const uint32_t *cells, size_t count)
{
    const nmod_t mod = decoder->found->ring->mod;
    const size_t stride = decoder->stride;
    ulong values[CELLS_PER_TASK];
    size_t occupied = 0;
    for (size_t i = 0; i < count; i++) {
        list->cells[occupied] = cells[i];
        values[occupied] = throw->cells[cells[i] * stride];
        occupied += values[occupied] != 0;
    }
    invert_values(list->inverses, values, occupied, mod);
    size_t kept = 0;
    const ulong range = decoder->groups->ranges[0];
    for (size_t i = 0; i < occupied; i++) {
        const ulong inverse = list->inverses[i];
        const uint32_t cell = list->cells[i];
        list->inverses[kept] = inverse;
        list->cells[kept] = cell;
        kept += ratio_of(throw->cells + cell * stride, 0, inverse, mod) < range;
    }
    list->count = kept;
    return occupied;
}

static inline bool read_single_term(ulong *exponents, const slpi_decoder *decoder,
                                    const slpi_throw *throw, size_t cell, ulong inverse)
{
    const slpi_groups *groups = decoder->groups;
    for (size_t group = 0; group < groups->count; group++) {
        const ulong number = ratio_of(throw->cells + cell * decoder->stride, group, inverse,
                                      decoder->found->ring->mod);
        if (number >= groups->ranges[group])
            return false;
        slpi_groups_decode(exponents, groups, group, number);
    }
    ulong degree = 0;
    for (size_t i = 0; i < groups->variables; i++)
        degree += exponents[i];
    return degree <= decoder->total_degree &&
           slpi_throw_position(throw, exponents, groups->variables) == cell;
}

slpi_occupancy slpi_decoder_occupancy(const slpi_decoder *decoder, const slpi_throw *throw)
{
    const size_t sample = FLINT_MIN(throw->length, OCCUPANCY_CELLS);
    ulong *exponents = slpi_allocate(decoder->groups->variables, sizeof *exponents);
    size_t occupied = 0, singles = 0;
    for (size_t first = 0; first < sample; first += CELLS_PER_TASK) {
        const size_t count = FLINT_MIN(CELLS_PER_TASK, sample - first);
        uint32_t cells[CELLS_PER_TASK];
        shortlist list;
        for (size_t i = 0; i < count; i++)
            cells[i] = (uint32_t)(first + i);
        occupied += make_shortlist(&list, decoder, throw, cells, count);
        for (size_t i = 0; i < list.count; i++)
            singles += read_single_term(exponents, decoder, throw, list.cells[i], list.inverses[i]);
    }
    slpi_free(exponents);
    return (slpi_occupancy){(double)occupied * (double) throw->length / (double)sample,
                            occupied == 0 ? 1 : (double)singles / (double)occupied};
}

size_t slpi_decoder_occupied(const slpi_decoder *decoder, const slpi_throw *throw)
{
    size_t occupied = 0;
    for (size_t i = 0; i < throw->length; i++)
        occupied +=
            (throw->cells[i * decoder->stride] | throw->cells[i * decoder->stride + 1]) != 0;
    return occupied;
}

static void decode_cells(size_t first, size_t end, size_t worker, void *data)
{
    (void)worker;
    batch *job = data;
    const slpi_decoder *decoder = job->decoder;
    const slpi_throw *source = &decoder->throws[job->source];
    const size_t n = decoder->groups->variables, stride = decoder->stride;
    ulong *exponents = slpi_allocate(n, sizeof *exponents);
    shortlist list;
    make_shortlist(&list, decoder, source, job->cells + first, end - first);
    size_t record = first;
    for (size_t i = 0; i < list.count; i++) {
        if (!read_single_term(exponents, decoder, source, list.cells[i], list.inverses[i]))
            continue;
        slpi_poly_pack_words(job->exponents + record * decoder->found->words, exponents,
                             decoder->found);
        ulong *cell = source->cells + list.cells[i] * stride;
        for (size_t j = 0; j < stride; j++) {
            job->contents[record * stride + j] = cell[j];
            cell[j] = 0;
        }
        for (size_t t = 0; t < decoder->throw_count; t++)
            if (t != job->source)
                job->positions[t * CELLS_PER_BATCH + record] =
                    (uint32_t)slpi_throw_position(&decoder->throws[t], exponents, n);
        record++;
    }
    job->counts[first / CELLS_PER_TASK] = record - first;
    slpi_free(exponents);
}

/* What terms found earlier put into a new throw. */
static void recall_terms(size_t first, size_t end, size_t worker, void *data)
{
    (void)worker;
    batch *job = data;
    const slpi_decoder *decoder = job->decoder;
    const slpi_groups *groups = decoder->groups;
    ulong *exponents = slpi_allocate(groups->variables, sizeof *exponents);
    for (size_t record = first; record < end; record++) {
        slpi_poly_word_exponents(exponents, decoder->found, job->first_term + record);
        ulong *content = job->contents + record * decoder->stride;
        content[0] = decoder->found->coefficients[job->first_term + record];
        for (size_t group = 0, i = 0; group < groups->count; group++) {
            ulong number = 0;
            for (; i < groups->ends[group]; i++)
                number += exponents[i] * groups->multipliers[i];
            content[1 + group] = nmod_mul(content[0], number, decoder->found->ring->mod);
        }
        job->positions[job->source * CELLS_PER_BATCH + record] = (uint32_t)slpi_throw_position(
            &decoder->throws[job->source], exponents, groups->variables);
    }
    job->counts[first / CELLS_PER_TASK] = end - first;
    slpi_free(exponents);
}

/* Each thread owns one part of every throw, in whole words of its bits. */
static void subtract_from_part(const batch *job, size_t target, size_t part, size_t parts)
{
    const slpi_decoder *decoder = job->decoder;
    const slpi_throw *throw = &decoder->throws[target];
    const uint32_t *positions = job->positions + target * CELLS_PER_BATCH;
    const size_t span = (throw->length / (64 * parts) + 1) * 64, start = part * span;
    uint16_t records[CELLS_PER_BATCH];
    size_t count = 0;
    for (size_t task = 0; task < job->tasks; task++) {
        for (size_t i = task * CELLS_PER_TASK, end = i + job->counts[task]; i < end; i++) {
            records[count] = (uint16_t)i;
            count += positions[i] - start < span;
        }
    }
    const size_t stride = decoder->stride;
    const ulong prime = decoder->found->ring->mod.n;
    ulong *cells = throw->cells, *changed = throw->changed;
    for (size_t i = 0; i < count; i++) {
        if (i + PREFETCH_DISTANCE < count)
            __builtin_prefetch(cells + positions[records[i + PREFETCH_DISTANCE]] * stride, 1);
        const size_t position = positions[records[i]];
        const ulong *content = job->contents + records[i] * stride;
        ulong *cell = cells + position * stride;
        for (size_t j = 0; j < stride; j++)
            cell[j] = cell[j] - content[j] + (prime & (0 - (ulong)(cell[j] < content[j])));
        changed[position / 64] |= UWORD(1) << (position % 64);
    }
}

static void keep_terms(const batch *job, size_t part, size_t parts)
{
    slpi_poly *found = job->decoder->found;
    size_t term = job->first_term;
    for (size_t task = 0; task < job->tasks; term += job->counts[task++]) {
        if (task % parts != part)
            continue;
        const size_t first = task * CELLS_PER_TASK;
        memcpy(found->exponents + term * found->words, job->exponents + first * found->words,
               job->counts[task] * found->words * sizeof(ulong));
        for (size_t i = 0; i < job->counts[task]; i++)
            found->coefficients[term + i] = job->contents[(first + i) * job->decoder->stride];
    }
}

static size_t parts_of(const batch *job)
{
    return job->tasks > 1 ? slpi_run_threads(job->decoder->run) : 1;
}

static void apply_batch(size_t part, size_t end, size_t worker, void *data)
{
    (void)worker;
    const batch *job = data;
    for (; part < end; part++) {
        for (size_t t = 0; t < job->decoder->throw_count; t++)
            if ((t == job->source) == job->catching_up)
                subtract_from_part(job, t, part, parts_of(job));
        if (!job->catching_up)
            keep_terms(job, part, parts_of(job));
    }
}

static batch start_batch(slpi_decoder *decoder, size_t source, size_t count)
{
    const size_t words = decoder->found->words, stride = decoder->stride;
    batch job = {.decoder = decoder,
                 .source = source,
                 .tasks = (count + CELLS_PER_TASK - 1) / CELLS_PER_TASK};
    job.exponents = slpi_scratch_reserve(&decoder->batch_exponents, CELLS_PER_BATCH * words);
    job.contents = slpi_scratch_reserve(&decoder->batch_contents, CELLS_PER_BATCH * stride);
    job.positions = (void *)slpi_scratch_reserve(&decoder->batch_positions,
                                                 CELLS_PER_BATCH * SLPI_MAX_THROWS *
                                                     sizeof *job.positions / sizeof(ulong));
    return job;
}

static void open_last_throw(slpi_decoder *decoder)
{
    slpi_throw *throw = &decoder->throws[decoder->throw_count - 1];
    const size_t words = (throw->length + 63) / 64;
    throw->changed = slpi_reallocate(throw->changed, words, sizeof(ulong));
    memset(throw->changed, 0xFF, words * sizeof(ulong));
    throw->changed[words - 1] = slpi_low_mask(throw->length - 64 * (words - 1));
}

void slpi_decoder_catch_up(slpi_decoder *decoder)
{
    const size_t threads = slpi_run_threads(decoder->run), length = decoder->found->length;
    slpi_run_phase(decoder->run, SLPI_PHASE_UPDATE);
    open_last_throw(decoder);
    for (size_t first = 0; first < length; first += CELLS_PER_BATCH) {
        const size_t count = FLINT_MIN(CELLS_PER_BATCH, length - first);
        batch job = start_batch(decoder, decoder->throw_count - 1, count);
        job.catching_up = true;
        job.first_term = first;
        slpi_parallel_for(count, CELLS_PER_TASK, threads, recall_terms, &job);
        slpi_parallel_for(parts_of(&job), 1, threads, apply_batch, &job);
    }
}

static void peel_batch(slpi_decoder *decoder, size_t source, const uint32_t *cells, size_t count)
{
    const size_t threads = slpi_run_threads(decoder->run);
    slpi_poly *found = decoder->found;
    batch job = start_batch(decoder, source, count);
    job.cells = cells;
    job.first_term = found->length;
    slpi_run_phase(decoder->run, SLPI_PHASE_CANDIDATES);
    slpi_parallel_for(count, CELLS_PER_TASK, threads, decode_cells, &job);
    size_t length = found->length;
    for (size_t task = 0; task < job.tasks; task++)
        length += job.counts[task];
    if (length == found->length)
        return;
    slpi_run_phase(decoder->run, SLPI_PHASE_UPDATE);
    slpi_poly_reserve(found, length);
    slpi_parallel_for(parts_of(&job), 1, threads, apply_batch, &job);
    found->length = length;
    decoder->batches = slpi_reserve(decoder->batches, &decoder->batch_capacity,
                                    decoder->batch_count + 1, sizeof(slpi_batch));
    decoder->batches[decoder->batch_count++] = (slpi_batch){source, length};
}

static void peel_throw(slpi_decoder *decoder, size_t source, uint32_t *cells)
{
    const slpi_throw *throw = &decoder->throws[source];
    size_t count = 0;
    for (size_t word = 0; 64 * word < throw->length; word++) {
        for (ulong bits = throw->changed[word]; bits != 0; bits &= bits - 1)
            cells[count++] = (uint32_t)(64 * word) + (uint32_t)__builtin_ctzl(bits);
        throw->changed[word] = 0;
        if (count + 64 > CELLS_PER_BATCH) {
            peel_batch(decoder, source, cells, count);
            count = 0;
        }
    }
    if (count > 0)
        peel_batch(decoder, source, cells, count);
}

void slpi_decoder_peel(slpi_decoder *decoder)
{
    open_last_throw(decoder);
    /* A true term empties a cell for good, so more terms than this are false ones going round. */
    size_t most = 0;
    for (size_t t = 0; t < decoder->throw_count; t++)
        most += 2 * decoder->throws[t].length;
    uint32_t *cells = slpi_allocate(CELLS_PER_BATCH, sizeof *cells);
    size_t before;
    do {
        before = decoder->found->length;
        for (size_t t = decoder->throw_count; t-- > 0;)
            peel_throw(decoder, t, cells);
    } while (decoder->found->length > before && decoder->found->length < most);
    slpi_free(cells);
}
