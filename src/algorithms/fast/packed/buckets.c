/* A counting sort by the top word of the keys, and then insertion. */
#include "algorithms/fast/packed/buckets.h"

#include <string.h>

/* Insertion moves a term past half of the others in its bucket. At this many of those, merging is
 * as fast. */
#define MOST_NEIGHBOURS 3

SLPI_FOR_ANY_SHAPE void copy_term(ulong *restrict to, const ulong *restrict from, slpi_shape shape)
{
    for (size_t i = 0; i < slpi_term_words(shape); i++)
        to[i] = from[i];
}

SLPI_FOR_ANY_SHAPE size_t insert_terms(ulong *terms, size_t length, slpi_shape shape)
{
    const size_t stride = slpi_term_words(shape);
    ulong *end = terms + stride, term[SLPI_MOST_KEY_WORDS + 2] = {0};
    for (const ulong *next = end; next < terms + length * stride; next += stride) {
        copy_term(term, next, shape);
        ulong *place = end;
        while (place > terms && slpi_key_below(place - stride, term, shape.key))
            place -= stride;
        if (place > terms && !slpi_key_below(term, place - stride, shape.key)) {
            slpi_term_set_coefficient(place - stride,
                                      slpi_term_coefficient(place - stride, shape) +
                                          slpi_term_coefficient(term, shape),
                                      shape);
            continue;
        }
        for (ulong *moved = end; moved > place; moved -= stride)
            copy_term(moved, moved - stride, shape);
        copy_term(place, term, shape);
        end += stride;
    }
    return (size_t)(end - terms) / stride;
}

SLPI_FOR_ANY_SHAPE size_t sort_terms(ulong *result, const ulong *terms, size_t length,
                                     slpi_scratch *counts, slpi_shape shape)
{
    const size_t stride = slpi_term_words(shape);
    const ulong *tops = terms + shape.key - 1;
    ulong highest = 0, lowest = UWORD_MAX;
    for (size_t i = 0; i < length; i++) {
        highest = FLINT_MAX(highest, tops[i * stride]);
        lowest = FLINT_MIN(lowest, tops[i * stride]);
    }
    /* From one to four buckets for each term. */
    const unsigned spread = slpi_bit_length(highest - lowest), bits = slpi_bit_length(length) + 1,
                   shift = spread - FLINT_MIN(spread, bits);
    const size_t buckets = ((highest - lowest) >> shift) + 1;
    uint32_t *restrict starts = (void *)slpi_scratch_reserve(counts, (size_t)1 << bits);
    memset(starts, 0, buckets * sizeof *starts);
    size_t pairs = 0;
    for (size_t i = 0; i < length; i++)
        pairs += starts[(highest - tops[i * stride]) >> shift]++;
    if (2 * pairs > MOST_NEIGHBOURS * length)
        return 0;
    for (uint32_t i = 0, start = 0; i < buckets; i++) {
        const uint32_t count = starts[i];
        starts[i] = start;
        start += count;
    }
    for (size_t i = 0; i < length; i++)
        copy_term(result + starts[(highest - tops[i * stride]) >> shift]++ * stride,
                  terms + i * stride, shape);
    return insert_terms(result, length, shape);
}

size_t slpi_sort_by_buckets(ulong *result, const ulong *terms, size_t length, slpi_scratch *counts,
                            slpi_shape shape)
{
    assert(shape.key >= 1 && shape.key <= SLPI_MOST_KEY_WORDS);
    if (length > UINT32_MAX / 4)
        return 0;
#define SORT(fixed) return sort_terms(result, terms, length, counts, fixed)
    SLPI_WITH_SHAPE(shape, SORT);
}
