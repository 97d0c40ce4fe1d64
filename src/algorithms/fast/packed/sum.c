/* Cutting a sum of products into ranges of keys, and sharing them among threads. */
#include "algorithms/fast/packed/sum.h"

#include <stdlib.h>

#include "algorithms/fast/packed/coefficients.h"
#include "base/costs.h"
#include "base/parallel.h"

enum {
    /* The products in a range: few enough for the second-level cache, and enough to repay the
     * search for its ends in each stream or group. */
    MERGED_PER_RANGE = 1 << 13,
    MERGED_PER_SHARED_RANGE = 1 << 14, /* so that threads meet less often */
    MERGED_PER_STREAM = 128,
    ADDED_PER_RANGE = 1 << 17,
    ADDED_PER_GROUP = 1024,
    /* Ranges then differ from their mean size by about half. */
    SAMPLES_PER_RANGE = 4,
    /* Of the ranges of a long answer, so many are first done just for their lengths. */
    RANGES_PER_TRIAL = 64,
    MOST_TRIALS = 32,
    /* Of terms in an answer that is too short for that. */
    FIRST_ROOM = 1 << 21
};

typedef struct {
    const slpi_packed_sum *sum;
    slpi_destination destination;
    slpi_thread_pool pool;
    size_t pairs, streams;
    bool uses_array;
    slpi_grouped_sum grouped;
    ulong *samples; /* sorted; every SAMPLES_PER_RANGE-th one ends a range */
    size_t range_count;
    slpi_repacking repacking;
    /* The ranges under way, and where each goes. */
    size_t first_range;
    slpi_packed *parts;
    size_t *places;
} summation;

void slpi_workspace_clear(slpi_workspace *workspace)
{
    slpi_arena_clear(&workspace->arena);
    slpi_merger_clear(&workspace->merger);
    slpi_accumulator_clear(&workspace->accumulator);
    for (size_t i = 0; i < SLPI_RANGES_PER_THREAD; i++)
        slpi_scratch_clear(&workspace->ranges[i]);
}

/* How many terms will be left is not known. Where an array is in question it is well below the
 * pairs. */
static double merging_cost(const summation *job)
{
    return slpi_cost_of_merging((double)job->pairs, (double)job->pairs / 2, (double)job->streams,
                                slpi_term_words(job->sum->shape));
}

/* A guess, which saves grouping the factors in vain. */
static bool has_large_groups(const summation *job)
{
    double group_pairs = 0;
    for (const slpi_packed_product *next = job->sum->products;
         next < job->sum->products + job->sum->count; next++)
        group_pairs += (double)(next->few->length * next->many->length) /
                       fmax(1, slpi_mean_group_size(next->few, job->pool.low_bits) *
                                   slpi_mean_group_size(next->many, job->pool.low_bits));
    return slpi_cost_of_array(0, group_pairs) < merging_cost(job);
}

static bool array_is_cheaper(summation *job)
{
    const size_t low_bits = job->pool.low_bits;
    const double pairs = (double)job->pairs;
    if (job->streams < SLPI_LEAST_ARRAY_STREAMS * job->sum->count ||
        pairs < ldexp(1, (int)low_bits) || !has_large_groups(job) ||
        !slpi_grouped_sum_init(&job->grouped, job->sum, low_bits))
        return false;
    if (slpi_cost_of_array(pairs, job->grouped.group_pairs) < merging_cost(job))
        return true;
    slpi_grouped_sum_clear(&job->grouped);
    return false;
}

/* A sample is its key's length, and then the key. qsort_r could pass the length, but systems differ
 * on the order of its arguments. */
static int compare_descending(const void *left, const void *right)
{
    const ulong *a = left, *b = right;
    return slpi_key_below(a + 1, b + 1, *a) - slpi_key_below(b + 1, a + 1, *a);
}

/* Takes one key from each equal stretch of the products, at a scattered place within it. */
static void choose_ranges(summation *job)
{
    const size_t per_range =
        job->uses_array
            ? FLINT_MAX(ADDED_PER_RANGE, ADDED_PER_GROUP * job->grouped.short_groups)
            : FLINT_MAX(job->pool.threads > 1 ? MERGED_PER_SHARED_RANGE : MERGED_PER_RANGE,
                        MERGED_PER_STREAM * job->streams);
    job->range_count = job->pairs / per_range + 1;
    if (job->range_count == 1)
        return;
    const size_t words = job->sum->shape.key;
    const size_t count = job->range_count * SAMPLES_PER_RANGE, stretch = job->pairs / count;
    job->samples = slpi_allocate(count, (1 + words) * sizeof(ulong));
    const slpi_packed_product *product = job->sum->products;
    for (size_t i = 0, passed = 0; i < count; i++) {
        const size_t place = i * stretch + slpi_hash_word(0, i) % stretch;
        for (; place - passed >= product->few->length * product->many->length; product++)
            passed += product->few->length * product->many->length;
        ulong *sample = job->samples + i * (1 + words);
        *sample = words;
        slpi_key_add(
            sample + 1, slpi_packed_term(product->few, (place - passed) / product->many->length),
            slpi_packed_term(product->many, (place - passed) % product->many->length), words);
    }
    qsort(job->samples, count, (1 + words) * sizeof(ulong), compare_descending);
}

static const ulong *end_of_range(const summation *job, size_t index)
{
    if (index == 0 || index == job->range_count)
        return NULL;
    return job->samples + index * SAMPLES_PER_RANGE * (1 + job->sum->shape.key) + 1;
}

static void compute_parts(size_t first, size_t end, size_t worker, void *data)
{
    const summation *job = data;
    slpi_workspace *workspaces = job->pool.workspaces, *own = &workspaces[worker];
    for (size_t i = first; i < end; i++) {
        const slpi_key_range range = {end_of_range(job, job->first_range + i),
                                      end_of_range(job, job->first_range + i + 1)};
        slpi_scratch *terms =
            &workspaces[i / SLPI_RANGES_PER_THREAD].ranges[i % SLPI_RANGES_PER_THREAD];
        const slpi_shape shape = job->sum->shape;
        size_t length;
        if (job->uses_array) {
            length = slpi_array_range(terms, &own->accumulator, range, &job->grouped);
        } else {
            const size_t most = slpi_merger_cut(&own->merger, range, shape);
            slpi_scratch_reserve(terms, slpi_power_of_two_above(most * slpi_term_words(shape)));
            length = slpi_merge(terms->words, &own->merger, shape);
        }
        job->parts[i] =
            (slpi_packed){.terms = terms->words, .length = length, .shape = job->sum->shape};
        if (job->destination.reduces && length > 0)
            slpi_packed_reduce(&job->parts[i], job->pool.ring);
    }
}

static void place_parts(const summation *job, size_t count)
{
    slpi_packed *value = job->destination.value;
    slpi_poly *poly = job->destination.poly;
    size_t length = poly != NULL ? poly->length : value->length;
    for (size_t i = 0; i < count; i++) {
        job->places[i] = length;
        length += job->parts[i].length;
    }
    if (poly == NULL) {
        slpi_arena_extend(value, length - value->length, &job->pool.workspaces->arena);
        return;
    }
    slpi_poly_reserve(poly, length);
    poly->length = length;
}

static void deliver_parts(size_t first, size_t end, size_t worker, void *data)
{
    const summation *job = data;
    const slpi_poly *poly = job->destination.poly;
    for (size_t i = first; i < end; i++) {
        const slpi_packed *part = &job->parts[i];
        const size_t stride = slpi_term_words(part->shape);
        if (part->length > 0 && poly == NULL) {
            memcpy(job->destination.value->terms + job->places[i] * stride, part->terms,
                   part->length * stride * sizeof(ulong));
        } else if (part->length > 0) {
            slpi_repack(poly->exponents + job->places[i] * poly->words, part, &job->repacking);
            slpi_unpack_coefficients(slpi_poly_coefficient_at(poly, job->places[i]), part,
                                     &job->pool.workspaces[worker].integers, poly->ring);
        }
    }
}

/* With one thread, each range's place is known beforehand. */
static void merge_in_place(const summation *job)
{
    slpi_packed *value = job->destination.value;
    slpi_workspace *own = job->pool.workspaces;
    for (size_t i = 0; i < job->range_count; i++) {
        const slpi_key_range range = {end_of_range(job, i), end_of_range(job, i + 1)};
        const size_t most = slpi_merger_cut(&own->merger, range, value->shape);
        ulong *terms = slpi_arena_extend(value, most, &own->arena);
        value->length -= most - slpi_merge(terms, &own->merger, value->shape);
    }
}

static void start_mergers(const summation *job, size_t threads)
{
    for (size_t i = 0; !job->uses_array && i < threads; i++)
        slpi_merger_start(&job->pool.workspaces[i].merger, job->sum);
}

/* Growing the answer would copy it, on one thread. Room that is never written costs no memory. */
static void reserve_answer(summation *job)
{
    const size_t trials = FLINT_MIN(job->range_count / RANGES_PER_TRIAL, MOST_TRIALS);
    size_t room = FIRST_ROOM;
    start_mergers(job, trials > 0);
    for (size_t i = 0; i < trials; i++) {
        job->first_range = (2 * i + 1) * job->range_count / (2 * trials);
        compute_parts(0, 1, 0, job);
        room += job->parts->length * job->range_count / trials * 5 / 4;
    }
    job->first_range = 0;
    slpi_poly_reserve(job->destination.poly, FLINT_MIN(job->pairs, room));
}

static void run_ranges(summation *job)
{
    const size_t threads = job->range_count > 1 ? job->pool.threads : 1;
    const size_t at_once = threads == 1 ? 1 : threads * SLPI_RANGES_PER_THREAD;
    if (threads == 1 && !job->uses_array && job->destination.poly == NULL &&
        !job->destination.reduces) {
        start_mergers(job, 1);
        merge_in_place(job);
        return;
    }
    job->parts = slpi_allocate(at_once, sizeof *job->parts);
    job->places = slpi_allocate(at_once, sizeof *job->places);
    if (job->destination.poly != NULL)
        reserve_answer(job);
    start_mergers(job, threads);
    for (; job->first_range < job->range_count; job->first_range += at_once) {
        const size_t count = FLINT_MIN(at_once, job->range_count - job->first_range);
        slpi_parallel_for(count, 1, threads, compute_parts, job);
        place_parts(job, count);
        slpi_parallel_for(count, 1, threads, deliver_parts, job);
    }
    slpi_free(job->parts);
    slpi_free(job->places);
}

#ifndef NDEBUG
static bool is_normal(const slpi_packed *value)
{
    for (size_t i = 0; i < value->length; i++)
        if (slpi_term_coefficient(slpi_packed_term(value, i), value->shape) == 0 ||
            (i > 0 && !slpi_key_below(slpi_packed_term(value, i), slpi_packed_term(value, i - 1),
                                      value->shape.key)))
            return false;
    return true;
}
#endif

void slpi_packed_add_up(slpi_destination destination, const slpi_packed_sum *sum,
                        slpi_thread_pool pool)
{
    summation job = {.sum = sum, .destination = destination, .pool = pool};
    for (size_t i = 0; i < sum->count; i++) {
        job.pairs += sum->products[i].few->length * sum->products[i].many->length;
        job.streams += sum->products[i].few->length;
    }
    if (destination.poly != NULL)
        job.repacking = slpi_layout_repacking(pool.layout, destination.poly);
    else
        *destination.value = (slpi_packed){
            .shape = {sum->shape.key, destination.reduces ? 1 : sum->shape.coefficient}};
    job.uses_array = array_is_cheaper(&job);
    choose_ranges(&job);
    run_ranges(&job);
    if (destination.poly == NULL)
        slpi_arena_close(destination.value, &pool.workspaces->arena);
    for (size_t i = 0; destination.poly != NULL && i < pool.threads; i++)
        slpi_integer_pool_move(&destination.poly->pool, &pool.workspaces[i].integers);
    assert(destination.poly != NULL || is_normal(destination.value));
    if (job.uses_array)
        slpi_grouped_sum_clear(&job.grouped);
    slpi_free(job.samples);
    slpi_free(job.repacking.moves);
}
