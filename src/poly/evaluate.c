/* Evaluating a polynomial's terms at a point. */
#include "poly/evaluate.h"

#include "base/parallel.h"
#include "ring/extension.h"
#include "ring/power_table.h"

enum {
    /* Its values and words stay in the first-level cache beside the tables. */
    BATCH = 256,
    /* From here on, tables for bits that no term sets cost less than a pass to find those. */
    LONG_POLYNOMIAL = 1 << 16,
    /* Prime, so as not to fall into step with a pattern of the terms. */
    SAMPLE_STRIDE = 13,
    TERMS_PER_TASK = 16 * BATCH
};

typedef struct {
    const slpi_poly *poly;
    const slpi_ring *ring;
    slpi_power_table *tables; /* one for each word of the exponents */
    bool montgomery;          /* the entries carry a factor of 2^64 */
    ulong modulus, inverse;
    ulong *values; /* for each term, or a sum for each worker */
    bool *unmapped;
} evaluation;

/* The bits of each word that lie in a field; the caller frees it. */
static ulong *field_bits(const slpi_poly *poly)
{
    ulong *bits = slpi_allocate_zeroed(poly->words, sizeof *bits);
    for (size_t i = 0; i < poly->variables; i++) {
        const slpi_field field = slpi_poly_field(poly, i);
        for (size_t j = 0; j < (poly->bits + 63) / 64; j++)
            bits[field.word + j] |= slpi_low_mask(poly->bits) << field.shift;
    }
    return bits;
}

static void evaluation_init(evaluation *job, const slpi_poly *poly, const ulong *point,
                            const slpi_ring *ring)
{
    *job = (evaluation){.poly = poly, .ring = ring};
    job->montgomery = ring->storage == SLPI_STORAGE_WORD && ring->mod.n % 2 == 1;
    job->modulus = ring->mod.n;
    job->inverse = slpi_word_inverse(ring->mod.n | 1);
    job->tables = slpi_allocate(poly->words, sizeof *job->tables);

    ulong *factors = slpi_vector_create(64 * poly->words + 1, ring);
    ulong *base = slpi_at(factors, 64 * poly->words, ring);
    for (size_t i = 0; i < poly->variables; i++) {
        const slpi_field field = slpi_poly_field(poly, i);
        slpi_vector_set(base, slpi_const_at(point, i, ring), 1, ring);
        slpi_repeated_squares(slpi_at(factors, 64 * field.word + field.shift, ring), base,
                              poly->bits, ring);
    }
    ulong *used = job->montgomery && poly->length > LONG_POLYNOMIAL ? field_bits(poly)
                                                                    : slpi_poly_used_bits(poly);
    for (size_t j = 0; j < poly->words; j++) {
        slpi_power_table *table = &job->tables[j];
        slpi_power_table_init(table, slpi_at(factors, 64 * j, ring), slpi_bit_length(used[j]),
                              poly->length, ring);
        if (job->montgomery)
            _nmod_vec_scalar_mul_nmod(table->entries, table->entries,
                                      table->windows << table->window,
                                      nmod_pow_ui(2, 64, ring->mod), ring->mod);
    }
    slpi_free(used);
    slpi_vector_destroy(factors, 64 * poly->words + 1, ring);
}

static void evaluation_clear(evaluation *job)
{
    for (size_t j = 0; j < job->poly->words; j++)
        slpi_power_table_clear(&job->tables[j], job->ring);
    slpi_free(job->tables);
}

static inline ulong times_entry(ulong value, const ulong *entries, ulong index,
                                const evaluation *job)
{
    return slpi_montgomery_reduce((slpi_wide)value * entries[index], job->modulus, job->inverse);
}

/* Two windows at a time over the whole batch, so that the products are independent. */
static void scale_by_windows(ulong *restrict values, const ulong *words, size_t count, size_t k,
                             slpi_power_table table, evaluation job)
{
    const ulong mask = slpi_low_mask(table.window);
    const ulong *low = table.entries + (k << table.window), *high = low + mask + 1;
    const size_t shift = k * table.window;
    if (k + 1 == table.windows)
        for (size_t i = 0; i < count; i++)
            values[i] = times_entry(values[i], low, words[i] >> shift, &job);
    else
        for (size_t i = 0; i < count; i++) {
            const ulong both = words[i] >> shift;
            values[i] = times_entry(times_entry(values[i], low, both & mask, &job), high,
                                    (both >> table.window) & mask, &job);
        }
}

static void scale_by_word(ulong *values, const ulong *words, size_t count, ulong used,
                          slpi_power_table table, evaluation job)
{
    for (size_t k = 0; k < table.windows; k += 2)
        if (((used >> k * table.window) & slpi_low_mask(2 * table.window)) != 0)
            scale_by_windows(values, words, count, k, table, job);
}

static void scale_words(ulong *values, size_t first, size_t count, const evaluation *job)
{
    const size_t stride = job->poly->words;
    for (size_t j = 0; j < stride; j++) {
        ulong words[BATCH], used = 0;
        for (size_t i = 0; i < count; i++) {
            words[i] = job->poly->exponents[(first + i) * stride + j];
            used |= words[i];
        }
        scale_by_word(values, words, count, used, job->tables[j], *job);
    }
}

static void scale_batch(ulong *values, size_t first, size_t count, const evaluation *job)
{
    if (job->montgomery) {
        scale_words(values, first, count, job);
        return;
    }
    const slpi_poly *poly = job->poly;
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < poly->words; j++)
            slpi_power_table_apply(slpi_at(values, i, job->ring), &job->tables[j],
                                   poly->exponents[(first + i) * poly->words + j], job->ring);
}

static void scale_terms(size_t first, size_t end, size_t worker, void *data)
{
    (void)worker;
    const evaluation *job = data;
    for (; first < end; first += BATCH)
        scale_batch(slpi_at(job->values, first, job->ring), first, FLINT_MIN(BATCH, end - first),
                    job);
}

void slpi_poly_scale_by_monomials(ulong *values, const slpi_poly *poly, const ulong *point,
                                  size_t threads, const slpi_ring *ring)
{
    evaluation job;
    evaluation_init(&job, poly, point, ring);
    job.values = values;
    slpi_parallel_for(poly->length, TERMS_PER_TASK, threads, scale_terms, &job);
    evaluation_clear(&job);
}

static void add_up(ulong *sum, const ulong *values, size_t count, const slpi_ring *ring)
{
    if (ring->storage == SLPI_STORAGE_WORD) {
        slpi_wide total = *sum;
        for (size_t i = 0; i < count; i++)
            total += values[i];
        *sum = slpi_wide_remainder(total, ring->mod);
        return;
    }
    for (size_t i = 0; i < count; i++)
        slpi_element_add(sum, sum, slpi_const_at(values, i, ring), ring);
}

/* A batch on its way to one value. Once the low bits of the exponents have been applied, neighbours
 * that agree in the rest are added, and go on as one. In a sorted polynomial most do. */
typedef struct {
    const ulong *exponents;
    size_t count, stride, word;
    ulong unapplied;       /* the bits of that word */
    ulong words[BATCH];    /* its value in each entry */
    uint32_t terms[BATCH]; /* within the batch */
} partial_sums;

static inline bool agrees_with_next(const partial_sums *sums, size_t i)
{
    ulong differing = (sums->words[i] ^ sums->words[i + 1]) & sums->unapplied;
    for (size_t j = sums->word + 1; j < sums->stride; j++)
        differing |= sums->exponents[sums->terms[i] * sums->stride + j] ^
                     sums->exponents[sums->terms[i + 1] * sums->stride + j];
    return differing == 0;
}

/* The pass costs about half as much as the next two products, so a third of a sample must gain by
 * it. */
static bool is_worth_adding(const partial_sums *sums)
{
    size_t sampled = 0, joined = 0;
    for (size_t i = 0; i + 1 < sums->count; i += SAMPLE_STRIDE, sampled++)
        joined += agrees_with_next(sums, i);
    return 3 * joined > sampled;
}

static void add_neighbours(ulong *restrict values, partial_sums *restrict sums, ulong modulus)
{
    const size_t count = sums->count;
    size_t kept = 0;
    ulong room = modulus; /* less the sum so far */
    for (size_t i = 0; i < count; i++) {
        room = room - values[i] + (modulus & (0 - (ulong)(room <= values[i])));
        const ulong ends = i + 1 == count ? UWORD_MAX : (ulong)agrees_with_next(sums, i) - 1;
        values[kept] = modulus - room;
        sums->words[kept] = sums->words[i];
        sums->terms[kept] = sums->terms[i];
        kept -= ends;
        room ^= (room ^ modulus) & ends;
    }
    sums->count = kept;
}

/* Returns how many values are left to be added. */
static size_t scale_and_add_words(ulong *values, size_t first, size_t count, const evaluation *job)
{
    partial_sums sums;
    sums.stride = job->poly->words;
    sums.exponents = job->poly->exponents + first * sums.stride;
    sums.count = count;
    for (size_t i = 0; i < count; i++)
        sums.terms[i] = (uint32_t)i;
    for (sums.word = 0; sums.word < sums.stride; sums.word++) {
        const slpi_power_table table = job->tables[sums.word];
        ulong used = 0;
        for (size_t i = 0; i < sums.count; i++) {
            sums.words[i] = sums.exponents[sums.terms[i] * sums.stride + sums.word];
            used |= sums.words[i];
        }
        for (size_t k = 0; k < table.windows; k += 2) {
            if (((used >> k * table.window) & slpi_low_mask(2 * table.window)) == 0)
                continue;
            scale_by_windows(values, sums.words, sums.count, k, table, *job);
            sums.unapplied = ~slpi_low_mask((k + 2) * table.window);
            if (is_worth_adding(&sums))
                add_neighbours(values, &sums, job->modulus);
        }
    }
    return sums.count;
}

static void sum_terms(size_t first, size_t end, size_t worker, void *data)
{
    const evaluation *job = data;
    const slpi_ring *ring = job->ring;
    ulong *values = slpi_vector_create(BATCH + 1, ring), *sum = slpi_at(values, BATCH, ring);
    for (; first < end; first += BATCH) {
        size_t count = FLINT_MIN(BATCH, end - first);
        if (!slpi_vector_map(values, ring, slpi_poly_coefficient_at(job->poly, first), count,
                             job->poly->ring))
            job->unmapped[worker] = true;
        if (job->montgomery)
            count = scale_and_add_words(values, first, count, job);
        else
            scale_batch(values, first, count, job);
        add_up(sum, values, count, ring);
    }
    ulong *total = slpi_at(job->values, worker, ring);
    slpi_element_add(total, total, sum, ring);
    slpi_vector_destroy(values, BATCH + 1, ring);
}

bool slpi_poly_evaluate(ulong *value, const slpi_poly *poly, const ulong *point, size_t threads,
                        const slpi_ring *ring)
{
    evaluation job;
    evaluation_init(&job, poly, point, ring);
    job.values = slpi_vector_create(threads, ring);
    job.unmapped = slpi_allocate_zeroed(threads, sizeof *job.unmapped);
    slpi_parallel_for(poly->length, TERMS_PER_TASK, threads, sum_terms, &job);
    bool mapped = true;
    slpi_vector_zero(value, 1, ring);
    for (size_t i = 0; i < threads; i++) {
        slpi_element_add(value, value, slpi_at(job.values, i, ring), ring);
        mapped = mapped && !job.unmapped[i];
    }
    slpi_free(job.unmapped);
    slpi_vector_destroy(job.values, threads, ring);
    evaluation_clear(&job);
    return mapped;
}
