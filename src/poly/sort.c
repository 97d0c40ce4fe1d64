/* Normalising a polynomial: a radix sort of (key, term) pairs, then one pass to move the terms. */
#include "base/parallel.h"
#include "poly/poly.h"

enum {
    /* The buckets' counts then fit the first-level cache. */
    WIDEST_DIGIT = 11,
    /* Below this, clearing the counts costs more than insertion. */
    INSERTION_LENGTH = 24,
    /* Work of some tens of microseconds, which repays waking a thread. */
    TERMS_PER_TASK = 1 << 12,
    /* About as many misses as a core can have under way. */
    PREFETCH_DISTANCE = 16
};

typedef struct {
    ulong key; /* one word of the exponents, complemented so that ascending keys are in order */
    size_t term;
} entry;

typedef struct {
    const slpi_poly *poly;
    entry *entries, *spare;
    size_t word;          /* which word the keys hold */
    const size_t *starts; /* of the buckets, for tasks */
} sorting;

static void sort_range(sorting job, size_t length, size_t threads);

static sorting part_from(sorting job, size_t start)
{
    job.entries += start;
    job.spare += start;
    return job;
}

/* Sorts entries whose keys are equal by the words below. */
static void sort_ties(sorting job, size_t length, size_t threads)
{
    ulong differing = 0;
    while (length > 1 && differing == 0 && job.word > 0) {
        job.word--;
        for (size_t i = 0; i < length; i++) {
            job.entries[i].key =
                ~job.poly->exponents[job.entries[i].term * job.poly->words + job.word];
            differing |= job.entries[i].key ^ job.entries[0].key;
        }
    }
    if (differing != 0)
        sort_range(job, length, threads);
}

static void sort_short(sorting job, size_t length)
{
    entry *entries = job.entries;
    for (size_t i = 1; i < length; i++) {
        const entry moved = entries[i];
        size_t j = i;
        for (; j > 0 && entries[j - 1].key > moved.key; j--)
            entries[j] = entries[j - 1];
        entries[j] = moved;
    }
    for (size_t start = 0, end; job.word > 0 && start < length; start = end) {
        for (end = start + 1; end < length && entries[end].key == entries[start].key;)
            end++;
        if (end - start > 1)
            sort_ties(part_from(job, start), end - start, 1);
    }
}

static void sort_buckets(size_t first, size_t end, size_t worker, void *data)
{
    (void)worker;
    const sorting *job = data;
    for (size_t bucket = first; bucket < end; bucket++) {
        const size_t start = job->starts[bucket], length = job->starts[bucket + 1] - start;
        if (length == 0)
            continue;
        memcpy(job->entries + start, job->spare + start, length * sizeof(entry));
        if (length > 1)
            sort_range(part_from(*job, start), length, 1);
    }
}

static void sort_range(sorting job, size_t length, size_t threads)
{
    if (length <= INSERTION_LENGTH) {
        sort_short(job, length);
        return;
    }
    ulong differing = 0;
    for (size_t i = 0; i < length; i++)
        differing |= job.entries[i].key ^ job.entries[0].key;
    if (differing == 0) {
        sort_ties(job, length, threads);
        return;
    }
    const unsigned top = slpi_bit_length(differing);
    const unsigned bits = FLINT_MIN(top, FLINT_MIN(WIDEST_DIGIT, slpi_bit_length(length)));
    const size_t buckets = (size_t)1 << bits;
    size_t *starts = slpi_allocate_zeroed(buckets + 2, sizeof *starts);
    for (size_t i = 0; i < length; i++)
        starts[((job.entries[i].key >> (top - bits)) & (buckets - 1)) + 2]++;
    for (size_t bucket = 2; bucket <= buckets; bucket++)
        starts[bucket] += starts[bucket - 1];
    for (size_t i = 0; i < length; i++)
        job.spare[starts[((job.entries[i].key >> (top - bits)) & (buckets - 1)) + 1]++] =
            job.entries[i];
    job.starts = starts;
    slpi_parallel_for(buckets, threads > 1 ? 4 : buckets, threads, sort_buckets, &job);
    slpi_free(starts);
}

typedef struct {
    const slpi_poly *poly;
    entry *entries;
    const ulong *from;
    ulong *to;
    size_t width;
} moving;

static void load_keys(size_t first, size_t end, size_t worker, void *data)
{
    (void)worker;
    const moving *job = data;
    for (size_t i = first; i < end; i++)
        job->entries[i] = (entry){~job->poly->exponents[(i + 1) * job->poly->words - 1], i};
}

static void gather(size_t first, size_t end, size_t worker, void *data)
{
    (void)worker;
    const moving job = *(const moving *)data;
    for (size_t i = first; i < end; i++) {
        if (i + PREFETCH_DISTANCE < end)
            __builtin_prefetch(job.from + job.entries[i + PREFETCH_DISTANCE].term * job.width);
        const ulong *from = job.from + job.entries[i].term * job.width;
        job.to[i * job.width] = from[0];
        for (size_t j = 1; j < job.width; j++)
            job.to[i * job.width + j] = from[j];
    }
}

static void permute(ulong **array, size_t width, moving job, size_t threads)
{
    job.from = *array;
    job.to = slpi_allocate_large(job.poly->length, width * sizeof(ulong));
    job.width = width;
    slpi_parallel_for(job.poly->length, TERMS_PER_TASK, threads, gather, &job);
    slpi_free(*array);
    *array = job.to;
}

static moving sort_exponents(slpi_poly *poly, size_t threads)
{
    moving job = {.poly = poly, .entries = slpi_allocate_large(poly->length, sizeof(entry))};
    entry *spare = slpi_allocate_large(poly->length, sizeof *spare);
    slpi_parallel_for(poly->length, TERMS_PER_TASK, threads, load_keys, &job);
    sort_range((sorting){poly, job.entries, spare, poly->words - 1, NULL}, poly->length, threads);
    slpi_free(spare);
    permute(&poly->exponents, poly->words, job, threads);
    poly->capacity = poly->length;
    return job;
}

static void copy_numbers(size_t first, size_t end, size_t worker, void *data)
{
    (void)worker;
    const moving *job = data;
    for (size_t i = first; i < end; i++)
        job->to[i] = job->entries[i].term;
}

void slpi_poly_sort_exponents(slpi_poly *poly, size_t threads)
{
    moving job = sort_exponents(poly, threads);
    job.to = poly->coefficients = slpi_allocate_large(poly->length, sizeof(ulong));
    slpi_parallel_for(poly->length, TERMS_PER_TASK, threads, copy_numbers, &job);
    slpi_free(job.entries);
}

static void merge_like_terms(slpi_poly *poly)
{
    const slpi_ring *ring = poly->ring;
    size_t kept = 0;
    if (slpi_poly_is_normal(poly))
        return;
    slpi_poly_open(poly);
    for (size_t start = 0, end; start < poly->length; start = end) {
        ulong *sum = slpi_poly_coefficient_at(poly, start);
        for (end = start + 1; end < poly->length && slpi_poly_compare_terms(poly, start, end) == 0;
             end++) {
            slpi_element_add(sum, sum, slpi_poly_coefficient_at(poly, end), ring);
            slpi_vector_release(slpi_poly_coefficient_at(poly, end), 1, ring);
        }
        if (slpi_element_is_zero(sum, ring))
            continue;
        if (kept != start) {
            slpi_element_move(slpi_poly_coefficient_at(poly, kept), sum, ring);
            memcpy(poly->exponents + kept * poly->words, poly->exponents + start * poly->words,
                   poly->words * sizeof(ulong));
        }
        kept++;
    }
    poly->length = kept;
}

void slpi_poly_normalise_threaded(slpi_poly *poly, size_t threads)
{
    /* Only a finished answer is left as a listing. */
    if (poly->listing != NULL)
        return;
    size_t ordered = 1;
    while (ordered < poly->length && slpi_poly_compare_terms(poly, ordered - 1, ordered) >= 0)
        ordered++;
    if (ordered < poly->length) {
        const moving job = sort_exponents(poly, threads);
        permute(&poly->coefficients, poly->ring->width, job, threads);
        slpi_free(job.entries);
    }
    merge_like_terms(poly);
    assert(slpi_poly_is_normal(poly));
}

void slpi_poly_normalise(slpi_poly *poly)
{
    slpi_poly_normalise_threaded(poly, 1);
}
