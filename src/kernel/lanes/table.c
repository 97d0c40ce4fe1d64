/* This path's entry points. */
#include "kernel/lanes/lanes.h"

static slpi_multiplier prepare(ulong value, const slpi_prime *prime)
{
    return lanes_prepare(value, prime);
}

static void subtract_and_scale(ulong *x, const ulong *y, ulong scale, size_t length,
                               const slpi_prime *prime)
{
    const lanes_field field = lanes_field_of(prime);
    const lanes_multiplier multiplier = lanes_spread(lanes_prepare(scale, prime));
    for (size_t i = 0; i < length; i += LANES) {
        const lanes difference =
            lanes_sub(lanes_from_words(x + i, field), lanes_from_words(y + i, field), field);
        lanes_to_words(x + i, lanes_scale(difference, multiplier, field), field);
    }
}

const slpi_path ON_PATH(slpi_path) = {
    .name = PATH_NAME,
    .lanes = LANES,
    .block = BLOCK,
    .max_summands = MAX_SUMMANDS,
    .unit_bits = UNIT_BITS,
    .prepare = prepare,
    .convolve = lanes_convolve,
    .subtract_and_scale = subtract_and_scale,
    .evaluate_chunk = lanes_evaluate_chunk,
    .invert_node = lanes_inverse,
    .finish_rows = lanes_finish_rows,
};
