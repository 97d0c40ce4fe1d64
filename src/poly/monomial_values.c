/* Multiplying by monomials, a window of their packed exponents at a time. */
#include "poly/monomial_values.h"

#include "base/parallel.h"
#include "poly/listing.h"

enum {
    /* From here on, tables for bits that no term sets cost less than a pass to find those. */
    LONG_POLYNOMIAL = 1 << 16,
    TERMS_PER_TASK = 8 * SLPI_BATCH
};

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

void slpi_monomial_values_init(slpi_monomial_values *powers, const slpi_poly *poly,
                               const ulong *point, const slpi_ring *ring)
{
    *powers = (slpi_monomial_values){.poly = poly, .ring = ring};
    powers->is_montgomery = ring->storage == SLPI_STORAGE_WORD && ring->mod.n % 2 == 1;
    powers->modulus = ring->mod.n;
    powers->inverse = slpi_word_inverse(ring->mod.n | 1);
    powers->tables = slpi_allocate(poly->words, sizeof *powers->tables);

    ulong *factors = slpi_vector_create(64 * poly->words + 1, ring);
    ulong *base = slpi_at(factors, 64 * poly->words, ring);
    for (size_t i = 0; i < poly->variables; i++) {
        const slpi_field field = slpi_poly_field(poly, i);
        slpi_vector_set(base, slpi_const_at(point, i, ring), 1, ring);
        slpi_repeated_squares(slpi_at(factors, 64 * field.word + field.shift, ring), base,
                              poly->bits, ring);
    }
    ulong *used = powers->is_montgomery && poly->length > LONG_POLYNOMIAL
                      ? field_bits(poly)
                      : slpi_poly_used_bits(poly);
    for (size_t j = 0; j < poly->words; j++) {
        slpi_power_table *table = &powers->tables[j];
        slpi_power_table_init(table, slpi_at(factors, 64 * j, ring), slpi_bit_length(used[j]),
                              poly->length, ring);
        if (powers->is_montgomery)
            _nmod_vec_scalar_mul_nmod(table->entries, table->entries,
                                      table->windows << table->window,
                                      nmod_pow_ui(2, 64, ring->mod), ring->mod);
    }
    slpi_free(used);
    slpi_vector_destroy(factors, 64 * poly->words + 1, ring);
}

void slpi_monomial_values_clear(slpi_monomial_values *powers)
{
    for (size_t j = 0; j < powers->poly->words; j++)
        slpi_power_table_clear(&powers->tables[j], powers->ring);
    slpi_free(powers->tables);
}

static inline ulong times(ulong a, ulong b, ulong modulus, ulong inverse)
{
    return slpi_montgomery_reduce((slpi_wide)a * b, modulus, inverse);
}

void slpi_scale_by_words(ulong *restrict values, const ulong *restrict words, size_t count,
                         size_t place, const slpi_monomial_values *powers)
{
    const slpi_power_table table = powers->tables[place];
    const ulong mask = slpi_low_mask(table.window), modulus = powers->modulus,
                inverse = powers->inverse;
    ulong used = 0;
    for (size_t i = 0; i < count; i++)
        used |= words[i];
    /* A window at a time over the whole batch, so that the products are independent. */
    for (size_t k = 0; k < table.windows; k++) {
        const size_t shift = k * table.window;
        const ulong *entries = table.entries + (k << table.window);
        if ((used >> shift & mask) == 0)
            continue;
#pragma GCC unroll 4
        for (size_t i = 0; i < count; i++)
            values[i] = times(values[i], entries[words[i] >> shift & mask], modulus, inverse);
    }
}

void slpi_scale_batch(ulong *values, size_t first, size_t count, const slpi_monomial_values *powers)
{
    const size_t stride = powers->poly->words;
    const ulong *exponents = powers->poly->exponents + first * stride;
    for (size_t j = 0; j < stride; j++) {
        ulong words[SLPI_BATCH];
        for (size_t i = 0; i < count; i++)
            words[i] = exponents[i * stride + j];
        if (powers->is_montgomery)
            slpi_scale_by_words(values, words, count, j, powers);
        else
            for (size_t i = 0; i < count; i++)
                slpi_power_table_apply(slpi_at(values, i, powers->ring), &powers->tables[j],
                                       words[i], powers->ring);
    }
}

typedef struct {
    slpi_monomial_values powers;
    ulong *values;
} scaling;

static void scale_terms(size_t first, size_t end, size_t worker, void *data)
{
    (void)worker;
    const scaling *job = data;
    for (; first < end; first += SLPI_BATCH)
        slpi_scale_batch(slpi_at(job->values, first, job->powers.ring), first,
                         FLINT_MIN(SLPI_BATCH, end - first), &job->powers);
}

void slpi_poly_scale_by_monomials(ulong *values, const slpi_poly *poly, const ulong *point,
                                  size_t threads, const slpi_ring *ring)
{
    if (poly->listing != NULL) {
        slpi_listing_scale(values, 0, poly->length, poly, point, ring);
        return;
    }
    scaling job;
    job.values = values;
    slpi_monomial_values_init(&job.powers, poly, point, ring);
    slpi_parallel_for(poly->length, TERMS_PER_TASK, threads, scale_terms, &job);
    slpi_monomial_values_clear(&job.powers);
}
