/* A sum of products by merging. Each term of a short factor, times the long one, is a sorted
 * "stream". The streams are cut to a range of keys that fits the cache, and merged two at a time.
 */
#ifndef SLPI_ALGORITHMS_FAST_PACKED_MERGE_H
#define SLPI_ALGORITHMS_FAST_PACKED_MERGE_H

#include "algorithms/fast/packed/terms.h"
#include "base/memory.h"

/* One thread's state. Zero is a new one. */
typedef struct slpi_merger {
    struct slpi_stream *streams;
    struct slpi_piece *pieces;
    size_t count, piece_count, stream_capacity, piece_capacity;
    const ulong *reached; /* the low end of the latest range */
    slpi_scratch spare, counts;
    size_t crowded, ranges; /* of this sum, that did not suit buckets, and in all */
} slpi_merger;

void slpi_merger_start(slpi_merger *merger, const slpi_packed_sum *sum);
void slpi_merger_clear(slpi_merger *merger);

/* Turns to a range, below those before it, and returns how many products fall in it. */
size_t slpi_merger_cut(slpi_merger *merger, slpi_key_range range, slpi_shape shape);

/* Puts the sum's terms in that range into `result`, which has room for so many, and returns their
 * number. */
size_t slpi_merge(ulong *result, slpi_merger *merger, slpi_shape shape);

#endif
