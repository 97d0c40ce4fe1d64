/* What the stages of slpi_circuit_image share.
 *
 * Let w have order 2r, and let s be 1 for a negacyclic image, else 0. Lane l evaluates
 * g(w^(2l + s) z) at the rows = r / lanes roots of unity z, in the order of the transform tree:
 *   1. evaluate_chunk: one node of `chunk_size` rows. The inputs are folded into the node and
 *      transformed, so a long sum costs little more than a short one; the gates then run on a block
 *      of rows at a time, which keeps the registers in the cache.
 *   2. invert_node: each quarter of each output's plane.
 *   3. finish_rows: the last two levels. Row k then holds, in lane l, the sum over t of
 *      g[k + t rows] w^((2l + s)(k + t rows)), which a twist and a small matrix separate.
 */
#ifndef SLPI_KERNEL_SWEEP_H
#define SLPI_KERNEL_SWEEP_H

#include "kernel/circuit.h"

typedef struct slpi_sweep {
    const slpi_circuit *circuit;
    const slpi_transform *transform;
    const ulong *positions;
    size_t rows, chunk_size;
    ulong *term_lanes;      /* for each term, its value in each lane at z = 1, times the unit */
    slpi_multiplier *turns; /* the powers of a root of order rows / chunk_size */
    ulong twist[SLPI_MAX_LANES];                  /* w^-(2l + s) */
    ulong matrix[SLPI_MAX_LANES][SLPI_MAX_LANES]; /* [l][t]: w^(-(2l + s) t rows) / r */
    ulong *planes;                                /* r words for each output */
    ulong *cells;
} slpi_sweep;

/* The words of scratch that evaluate_chunk needs. */
static inline size_t slpi_sweep_scratch(const slpi_sweep *sweep)
{
    const slpi_path *path = sweep->transform->path;
    return path->lanes * (sweep->circuit->input_count * sweep->chunk_size +
                          sweep->circuit->register_count * path->block);
}

#endif
