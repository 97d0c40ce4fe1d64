/* Sorting terms whose keys are spread evenly, as those in a range of a sparse product are. It takes
 * the same time for any number of streams, where merging takes a level for each doubling.
 */
#ifndef SLPI_ALGORITHMS_FAST_PACKED_BUCKETS_H
#define SLPI_ALGORITHMS_FAST_PACKED_BUCKETS_H

#include "algorithms/fast/packed/terms.h"
#include "base/memory.h"

/* Sorts `length` terms into `result`, adds like ones, and returns how many are left, zeros among
 * them. It returns 0, having written nothing, if the keys are too crowded. */
size_t slpi_sort_by_buckets(ulong *result, const ulong *terms, size_t length, slpi_scratch *counts,
                            slpi_shape shape);

#endif
