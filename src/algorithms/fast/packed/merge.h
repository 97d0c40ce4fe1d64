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
    size_t count, stream_capacity, piece_capacity;
    const ulong *reached; /* the low end of the latest range */
    slpi_scratch spare;
} slpi_merger;

void slpi_merger_start(slpi_merger *merger, const slpi_packed_sum *sum);
void slpi_merger_clear(slpi_merger *merger);

/* Puts the sum's terms in this range into `result`, and returns their number. A merger's ranges
 * must descend. */
size_t slpi_merge_range(slpi_scratch *result, slpi_merger *merger, slpi_key_range range,
                        slpi_shape shape);

#endif
