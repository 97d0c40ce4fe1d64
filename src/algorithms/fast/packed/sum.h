/* A sum of products, a range of keys at a time, by whichever of two methods is cheaper. */
#ifndef SLPI_ALGORITHMS_FAST_PACKED_SUM_H
#define SLPI_ALGORITHMS_FAST_PACKED_SUM_H

#include "algorithms/fast/packed/arena.h"
#include "algorithms/fast/packed/array.h"
#include "algorithms/fast/packed/layout.h"
#include "algorithms/fast/packed/merge.h"

/* Between two meetings of the threads; enough to even out ranges of unequal size. */
#define SLPI_RANGES_PER_THREAD ((size_t)8)

/* What one thread keeps from sum to sum. Zero is a new one. */
typedef struct slpi_workspace {
    slpi_arena arena;
    slpi_integer_pool integers;
    slpi_merger merger;
    slpi_accumulator accumulator;
    slpi_scratch ranges[SLPI_RANGES_PER_THREAD];
} slpi_workspace;

void slpi_workspace_clear(slpi_workspace *workspace);

/* A workspace for each thread that may be used. */
typedef struct slpi_thread_pool {
    const slpi_layout *layout;
    const slpi_ring *ring;
    slpi_workspace *workspaces;
    size_t threads;
    size_t low_bits; /* that index an array */
} slpi_thread_pool;

/* Where a sum goes: to a new packed value, or to a polynomial that is zero and has wide enough
 * fields. */
typedef struct slpi_destination {
    slpi_packed *value;
    slpi_poly *poly;
    bool reduces; /* as slpi_packed_reduce does */
} slpi_destination;

void slpi_packed_add_up(slpi_destination destination, const slpi_packed_sum *sum,
                        slpi_thread_pool pool);

#endif
