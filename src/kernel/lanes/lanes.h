/* The vector operations that the files of this folder are written in. The build compiles each file
 * once per path, and the header chosen here gives them meaning.
 *
 * A vector is "tight" or "loose", which are bounds that each path sets for itself:
 *   lanes_add, lanes_sub     tight, tight -> loose
 *   lanes_tighten            loose -> tight
 *   lanes_scale              loose, multiplier -> tight
 *   lanes_from_words         words below twice the prime -> tight
 *   lanes_to_words           tight -> reduced words
 *   sum_add                  adds tight * tight, at most MAX_SUMMANDS times
 *   sum_negate               negates a sum of so many products
 *   sum_reduce               the sum divided by 2^UNIT_BITS -> tight
 * lanes_load and lanes_store move vectors without converting them.
 */
#ifndef SLPI_KERNEL_LANES_LANES_H
#define SLPI_KERNEL_LANES_LANES_H

#include "kernel/sweep.h"

#if defined(SLPI_PATH_AVX512)
#include "kernel/lanes/avx512.h"
#elif defined(SLPI_PATH_AVX2)
#include "kernel/lanes/avx2.h"
#else
#include "kernel/lanes/portable.h"
#endif

#define lanes_forward_pass ON_PATH(slpi_forward_pass)
#define lanes_inverse_pass ON_PATH(slpi_inverse_pass)
#define lanes_forward ON_PATH(slpi_forward)
#define lanes_inverse ON_PATH(slpi_inverse)
#define lanes_convolve ON_PATH(slpi_convolve)
#define lanes_evaluate_chunk ON_PATH(slpi_evaluate_chunk)
#define lanes_finish_rows ON_PATH(slpi_finish_rows)

/* A node of this many vectors fits the first-level cache twice. */
#define LEAF_SIZE (1024 / LANES)

/* Two levels of a node, on the rows [first, end) of each of its quarters. */
void lanes_forward_pass(ulong *data, size_t size, size_t node, const slpi_transform *transform);
void lanes_inverse_pass(ulong *data, size_t size, size_t node, size_t first, size_t end,
                        const slpi_transform *transform);

/* Every level of a node of at least 4 vectors. Forward takes and gives loose vectors; inverse takes
 * and gives tight ones, multiplied by `size`. */
void lanes_forward(ulong *data, size_t size, size_t node, const slpi_transform *transform);
void lanes_inverse(ulong *data, size_t size, size_t node, const slpi_transform *transform);

void lanes_convolve(ulong *result, const slpi_factors *factors, ulong *scratch,
                    const slpi_transform *transform);
bool lanes_evaluate_chunk(const slpi_sweep *sweep, size_t chunk, ulong *scratch);
void lanes_finish_rows(const slpi_sweep *sweep, size_t first, size_t end);

static inline void butterfly_forward(lanes *x, lanes *y, lanes_multiplier root, lanes_field field)
{
    const lanes kept = lanes_tighten(*x, field);
    const lanes turned = lanes_scale(*y, root, field);
    *x = lanes_add(kept, turned);
    *y = lanes_sub(kept, turned, field);
}

/* `root` is from inverse_root. */
static inline void butterfly_inverse(lanes *x, lanes *y, lanes_multiplier root, lanes_field field)
{
    const lanes difference = lanes_sub(*y, *x, field);
    *x = lanes_tighten(lanes_add(*x, *y), field);
    *y = lanes_scale(difference, root, field);
}

/* -1 / roots[node], which is in the table: at the mirror image of `node` within its level. */
static inline lanes_multiplier inverse_root(size_t node, const slpi_transform *transform)
{
    if (node == 0)
        return lanes_spread(transform->minus_one);
    return lanes_spread(transform->roots[node ^ slpi_low_mask(slpi_bit_length(node) - 1)]);
}

/* a * b / 2^UNIT_BITS. */
static inline lanes lanes_mul(lanes a, lanes b, lanes_field field)
{
    return sum_reduce(sum_add(sum_zero(field), a, b, field), field);
}

#endif
