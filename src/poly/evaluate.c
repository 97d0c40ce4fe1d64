/* Adding up a polynomial's terms at a point.
 *
 * In a long sorted polynomial, neighbours mostly differ only in the low bits of their exponents,
 * the "tail", and the same tails come again and again. So the value of each tail is remembered, a
 * term costs one product with no reduction, and the high bits are applied once for each "run" of
 * terms that share them.
 */
#include "poly/evaluate.h"

#include "base/parallel.h"
#include "poly/listing.h"
#include "poly/monomial_values.h"
#include "ring/extension.h"

enum {
    TERMS_PER_TASK = 8 * SLPI_BATCH,
    /* Ending a run costs about as much as ten terms, and longer runs have more tails. */
    RUN_LENGTH = 16,
    SAMPLES = 32 * RUN_LENGTH,
    /* Tails that come less often than this do not repay being remembered. */
    LEAST_USES = 4,
    /* Of slots for tails: two megabytes. */
    MOST_SLOT_BITS = 17,
    FIRST_SLOT_BITS = 10
};

#define NO_TAIL UWORD_MAX

typedef struct {
    ulong tail, value; /* times 2^128 */
} slot;

/* What one thread has. */
typedef struct {
    slot *slots; /* NULL where tails are not used */
    unsigned slot_bits;
    size_t tails, terms; /* since the slots were emptied */
    bool is_unmapped;
} summer;

typedef struct {
    slpi_monomial_values powers;
    ulong tail_mask; /* within the lowest word */
    ulong unit;      /* 2^128 */
    summer *summers;
    ulong *sums;
} evaluation;

/* The fewest low bits that leave long runs in a sample, or 0 if a word is not enough. */
static ulong choose_tail_mask(const slpi_poly *poly)
{
    if (poly->length < 8 * (size_t)SAMPLES)
        return 0;
    size_t counts[FLINT_BITS + 1] = {0};
    for (size_t i = 0; i < SAMPLES; i++) {
        const ulong *a = poly->exponents + slpi_hash_word(0, i) % (poly->length - 1) * poly->words,
                    *b = a + poly->words;
        const bool differs_above = memcmp(a + 1, b + 1, (poly->words - 1) * sizeof *a) != 0;
        counts[differs_above ? FLINT_BITS : slpi_bit_length(*a ^ *b)]++;
    }
    size_t bits = FLINT_BITS;
    for (size_t ends = counts[bits]; bits > 1 && ends <= SAMPLES / RUN_LENGTH;)
        ends += counts[--bits];
    return bits == FLINT_BITS ? 0 : slpi_low_mask(FLINT_MAX(bits, FIRST_SLOT_BITS - 2));
}

static inline slot *slot_for(ulong tail, slot *slots, unsigned bits)
{
    size_t place = tail * UWORD(0x9e3779b97f4a7c15) >> (FLINT_BITS - bits);
    while (__builtin_expect(slots[place].tail != tail, 0) && slots[place].tail != NO_TAIL)
        place = (place + 1) & slpi_low_mask(bits);
    return slots + place;
}

static void start_slots(summer *own, unsigned bits)
{
    own->slot_bits = bits;
    own->slots =
        memset(slpi_allocate_large((size_t)1 << bits, sizeof(slot)), 0xFF, sizeof(slot) << bits);
}

/* Before a batch, which may fill a slot with each term. Full slots grow as far as a polynomial of
 * this length repays, and then are emptied if they have served well. */
static void make_room(summer *own, size_t length)
{
    const size_t count = (size_t)1 << own->slot_bits;
    if (4 * own->tails <= count)
        return;
    slot *old = own->slots;
    const bool grows = own->slot_bits < MOST_SLOT_BITS && LEAST_USES * count < length;
    own->slots = NULL;
    if (grows || own->terms >= LEAST_USES * own->tails)
        start_slots(own, FLINT_MIN(own->slot_bits + (grows ? 2 : 0), MOST_SLOT_BITS));
    for (size_t i = 0; grows && i < count; i++)
        if (old[i].tail != NO_TAIL)
            *slot_for(old[i].tail, own->slots, own->slot_bits) = old[i];
    if (!grows)
        own->tails = own->terms = 0;
    slpi_free(old);
}

static __attribute__((noinline)) void remember(slot *empty, ulong tail, summer *own,
                                               const evaluation *job)
{
    *empty = (slot){tail, job->unit};
    slpi_scale_by_words(&empty->value, &tail, 1, 0, &job->powers);
    own->tails++;
}

static inline bool is_same_run(const ulong *a, const ulong *b, size_t stride, ulong tail_mask)
{
    ulong differing = (*a ^ *b) & ~tail_mask;
    for (size_t j = 1; j < stride; j++)
        differing |= a[j] ^ b[j];
    return differing == 0;
}

/* Replaces a batch of coefficients by a sum for each run, without its high bits. It notes where the
 * runs start, and returns how many there are. */
static inline __attribute__((always_inline)) size_t add_runs(ulong *values, const ulong **starts,
                                                             const ulong *exponents, size_t count,
                                                             size_t stride, summer *own,
                                                             const evaluation *job)
{
    const ulong tail_mask = job->tail_mask, *value = values, *end = values + count;
    slot *const slots = own->slots;
    const unsigned bits = own->slot_bits;
    size_t runs = 0;
    for (; value < end; runs++) {
        const ulong *start = starts[runs] = exponents;
        slpi_wide sum = 0;
        ulong carries = 0;
        do {
            const ulong tail = *exponents & tail_mask;
            slot *found = slot_for(tail, slots, bits);
            if (__builtin_expect(found->tail != tail, 0))
                remember(found, tail, own, job);
            carries += __builtin_add_overflow(sum, (slpi_wide)*value++ * found->value, &sum);
            exponents += stride;
        } while (value < end && is_same_run(start, exponents, stride, tail_mask));
        const ulong modulus = job->powers.modulus, inverse = job->powers.inverse;
        values[runs] =
            slpi_montgomery_reduce(((slpi_wide)carries << 64 | sum >> 64) +
                                       slpi_montgomery_reduce((ulong)sum, modulus, inverse),
                                   modulus, inverse);
    }
    return runs;
}

/* Returns how many values are left to be added. */
static size_t scale_runs(ulong *values, size_t first, size_t count, summer *own,
                         const evaluation *job)
{
    const size_t stride = job->powers.poly->words;
    const ulong *exponents = job->powers.poly->exponents + first * stride, *starts[SLPI_BATCH];
    const size_t runs = stride == 1 ? add_runs(values, starts, exponents, count, 1, own, job)
                        : stride == 2
                            ? add_runs(values, starts, exponents, count, 2, own, job)
                            : add_runs(values, starts, exponents, count, stride, own, job);
    for (size_t j = 0; j < stride; j++) {
        ulong words[SLPI_BATCH];
        for (size_t i = 0; i < runs; i++)
            words[i] = starts[i][j] & ~(j == 0 ? job->tail_mask : 0);
        slpi_scale_by_words(values, words, runs, j, &job->powers);
    }
    own->terms += count;
    make_room(own, job->powers.poly->length);
    return runs;
}

/* The same in any ring, where the tail is the lowest window. A coefficient mostly has one digit, so
 * its product with that is short. */
static size_t scale_runs_of_elements(ulong *values, size_t first, size_t count,
                                     const slpi_monomial_values *powers)
{
    const slpi_ring *ring = powers->ring;
    const size_t stride = powers->poly->words;
    const slpi_power_table *tables = powers->tables;
    const ulong tail_mask = slpi_low_mask(tables->window), *starts[SLPI_BATCH];
    size_t runs = 0;
    for (size_t i = 0; i < count; i++) {
        const ulong *exponents = powers->poly->exponents + (first + i) * stride;
        ulong *value = slpi_at(values, i, ring);
        if ((*exponents & tail_mask) != 0)
            slpi_element_mul(value, slpi_const_at(tables->entries, *exponents & tail_mask, ring),
                             value, ring);
        if (runs > 0 && is_same_run(starts[runs - 1], exponents, stride, tail_mask)) {
            ulong *sum = slpi_at(values, runs - 1, ring);
            slpi_element_add(sum, sum, value, ring);
        } else {
            starts[runs] = exponents;
            slpi_vector_set(slpi_at(values, runs++, ring), value, 1, ring);
        }
    }
    for (size_t i = 0; i < runs; i++)
        for (size_t j = 0; j < stride; j++)
            slpi_power_table_apply(slpi_at(values, i, ring), &tables[j],
                                   starts[i][j] & ~(j == 0 ? tail_mask : 0), ring);
    return runs;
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

static void sum_terms(size_t first, size_t end, size_t worker, void *data)
{
    const evaluation *job = data;
    const slpi_ring *ring = job->powers.ring;
    const slpi_poly *poly = job->powers.poly;
    /* A copy, so that threads write to no line of the cache in common. */
    summer own = job->summers[worker];
    const size_t room = FLINT_MIN(SLPI_BATCH, end - first);
    ulong *values = slpi_vector_create(room + 1, ring), *sum = slpi_at(values, room, ring);
    for (; first < end; first += SLPI_BATCH) {
        size_t count = FLINT_MIN(SLPI_BATCH, end - first);
        own.is_unmapped |= !slpi_vector_map(values, ring, slpi_poly_coefficient_at(poly, first),
                                            count, poly->ring);
        if (own.slots != NULL)
            count = scale_runs(values, first, count, &own, job);
        else if (job->powers.is_montgomery)
            slpi_scale_batch(values, first, count, &job->powers);
        else
            count = scale_runs_of_elements(values, first, count, &job->powers);
        add_up(sum, values, count, ring);
    }
    job->summers[worker] = own;
    ulong *total = slpi_at(job->sums, worker, ring);
    slpi_element_add(total, total, sum, ring);
    slpi_vector_destroy(values, room + 1, ring);
}

static bool evaluate_listing(ulong *value, const slpi_poly *poly, const ulong *point,
                             const slpi_ring *ring)
{
    ulong *term = slpi_vector_create(1, ring);
    bool has_value = true;
    slpi_vector_zero(value, 1, ring);
    for (size_t i = 0; has_value && i < poly->length; i++) {
        has_value = slpi_vector_map(term, ring, slpi_poly_coefficient_at(poly, i), 1, poly->ring) &&
                    slpi_listing_scale(term, i, 1, poly, point, ring);
        slpi_element_add(value, value, term, ring);
    }
    slpi_vector_destroy(term, 1, ring);
    return has_value;
}

bool slpi_poly_evaluate(ulong *value, const slpi_poly *poly, const ulong *point, size_t threads,
                        const slpi_ring *ring)
{
    if (poly->listing != NULL)
        return evaluate_listing(value, poly, point, ring);
    evaluation job = {.summers = slpi_allocate_zeroed(threads, sizeof(summer)),
                      .sums = slpi_vector_create(threads, ring)};
    slpi_monomial_values_init(&job.powers, poly, point, ring);
    job.tail_mask = job.powers.is_montgomery ? choose_tail_mask(poly) : 0;
    if (job.tail_mask != 0) {
        job.unit = nmod_pow_ui(2, 2 * FLINT_BITS, ring->mod);
        for (size_t i = 0; i < threads; i++)
            start_slots(&job.summers[i], FIRST_SLOT_BITS);
    }
    slpi_parallel_for(poly->length, TERMS_PER_TASK, threads, sum_terms, &job);
    bool mapped = true;
    slpi_vector_zero(value, 1, ring);
    for (size_t i = 0; i < threads; i++) {
        slpi_element_add(value, value, slpi_at(job.sums, i, ring), ring);
        mapped = mapped && !job.summers[i].is_unmapped;
        slpi_free(job.summers[i].slots);
    }
    slpi_free(job.summers);
    slpi_vector_destroy(job.sums, threads, ring);
    slpi_monomial_values_clear(&job.powers);
    return mapped;
}
