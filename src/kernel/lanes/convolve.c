/* Products modulo one transform prime.
 *
 * A vector is LANES consecutive coefficients, so with y = x^LANES a leaf of the tree is a residue
 * modulo x^LANES - c, and leaves multiply by the schoolbook method. Only as many leaves are used as
 * the product has vectors: van der Hoeven's truncated transform.
 */
#include <string.h>

#include "kernel/lanes/lanes.h"

/* a *= b in `count` consecutive leaves, a multiple of the grain. */
static void multiply_leaves(ulong *a, const ulong *b, size_t count, size_t leaf,
                            const slpi_transform *transform)
{
    const lanes_field field = lanes_field_of(&transform->prime);
    /* Each row is c * b then b, so that x^i * b is a window of it. Filling a batch of rows before
     * reading any lets the stores land first. */
    _Alignas(64) ulong windows[SLPI_TRANSFORM_GRAIN][2 * LANES];
    _Alignas(64) ulong scalars[SLPI_TRANSFORM_GRAIN][LANES];
    for (size_t start = 0; start < count; start += SLPI_TRANSFORM_GRAIN) {
        for (size_t i = 0; i < SLPI_TRANSFORM_GRAIN; i++) {
            const lanes y = lanes_tighten(lanes_load(b + (start + i) * LANES), field);
            lanes_store(scalars[i], lanes_tighten(lanes_load(a + (start + i) * LANES), field));
            lanes_store(windows[i] + LANES, y);
            if (LANES > 1)
                lanes_store(windows[i],
                            lanes_scale(i % 2 == 0 ? y : lanes_sub(lanes_broadcast(0), y, field),
                                        lanes_spread(transform->roots[(leaf + start + i) / 2]),
                                        field));
        }
        for (size_t i = 0; i < SLPI_TRANSFORM_GRAIN; i += 2) {
            lanes_sum even = sum_zero(field), odd = sum_zero(field);
            for (size_t j = 0; j < LANES; j++) {
                even = sum_add(even, lanes_broadcast(scalars[i][j]),
                               lanes_load(windows[i] + LANES - j), field);
                odd = sum_add(odd, lanes_broadcast(scalars[i + 1][j]),
                              lanes_load(windows[i + 1] + LANES - j), field);
            }
            lanes_store(a + (start + i) * LANES, sum_reduce(even, field));
            lanes_store(a + (start + i + 1) * LANES, sum_reduce(odd, field));
        }
    }
}

/* a *= b in a whole node, going down and back up while the data is in the cache. */
static void multiply_node(ulong *a, ulong *b, size_t size, size_t node,
                          const slpi_transform *transform)
{
    if (size <= LEAF_SIZE) {
        lanes_forward(a, size, node, transform);
        if (b != a)
            lanes_forward(b, size, node, transform);
        multiply_leaves(a, b, size, node * size, transform);
        lanes_inverse(a, size, node, transform);
        return;
    }
    lanes_forward_pass(a, size, node, transform);
    if (b != a)
        lanes_forward_pass(b, size, node, transform);
    for (size_t i = 0; i < 4; i++) {
        const size_t offset = i * size / 4 * LANES;
        multiply_node(a + offset, b + offset, size / 4, 4 * node + i, transform);
    }
    lanes_inverse_pass(a, size, node, 0, size / 4, transform);
}

/* Goes down until the first `needed` vectors are whole nodes. */
static void split_truncated(ulong *data, size_t size, size_t node, size_t needed,
                            const slpi_transform *transform)
{
    const lanes_field field = lanes_field_of(&transform->prime);
    while (needed != 0 && needed != size) {
        size /= 2;
        const lanes_multiplier root = lanes_spread(transform->roots[node]);
        const bool both = needed > size;
        for (ulong *row = data; row < data + size * LANES; row += LANES) {
            lanes x = lanes_load(row), y = lanes_load(row + size * LANES);
            butterfly_forward(&x, &y, root, field);
            lanes_store(row, x);
            if (both)
                lanes_store(row + size * LANES, y);
        }
        node = 2 * node + both;
        data += both ? size * LANES : 0;
        needed -= both ? size : 0;
    }
}

/* Undoes load_and_split. The vectors from `known` on must hold the node's true coefficients. Every
 * node's contents carry its size as a factor. */
static void join_truncated(ulong *data, size_t size, size_t node, size_t known, size_t span,
                           const slpi_transform *transform)
{
    if (known == 0 || (known == size && size <= span))
        return;
    const slpi_prime *prime = &transform->prime;
    const lanes_field field = lanes_field_of(prime);
    const lanes_multiplier root = lanes_spread(transform->roots[node]);
    const size_t half = size / 2;
    ulong *low = data, *high = data + half * LANES;
    if (known >= half) {
        const size_t split = (known - half) * LANES;
        for (size_t i = split; i < half * LANES; i += LANES) {
            const lanes left = lanes_load(low + i);
            const lanes turned = lanes_scale(lanes_load(high + i), root, field);
            const lanes right = lanes_tighten(lanes_sub(left, turned, field), field);
            lanes_store(high + i, right);
            lanes_store(low + i, lanes_tighten(lanes_add(left, right), field));
        }
        join_truncated(high, half, 2 * node + 1, known - half, span, transform);
        const lanes_multiplier inverse = inverse_root(node, transform);
        for (size_t i = 0; i < split; i += LANES) {
            lanes x = lanes_load(low + i), y = lanes_load(high + i);
            butterfly_inverse(&x, &y, inverse, field);
            lanes_store(low + i, x);
            lanes_store(high + i, y);
        }
        return;
    }
    const lanes_multiplier halve = lanes_spread(lanes_prepare(prime->mod.n / 2 + 1, prime));
    for (size_t i = known * LANES; i < half * LANES; i += LANES) {
        const lanes turned = lanes_scale(lanes_load(high + i), root, field);
        lanes_store(low + i, lanes_scale(lanes_add(lanes_load(low + i), turned), halve, field));
    }
    join_truncated(low, half, 2 * node, known, span, transform);
    for (size_t i = 0; i < known * LANES; i += LANES) {
        const lanes left = lanes_load(low + i);
        const lanes turned = lanes_scale(lanes_load(high + i), root, field);
        const lanes twice = lanes_tighten(lanes_add(left, left), field);
        lanes_store(low + i, lanes_tighten(lanes_sub(twice, turned, field), field));
    }
}

static inline lanes fold_words(const ulong *words, ulong gap, lanes_field field)
{
    ulong folded[LANES];
    for (size_t i = 0; i < LANES; i++)
        folded[i] =
            (words[i] & slpi_low_mask(SLPI_PRIME_BITS)) + (words[i] >> SLPI_PRIME_BITS) * gap;
    return lanes_from_words(folded, field);
}

/* A polynomial is its own residue in nodes of `span` vectors, so it is copied into each of them. */
static void load_and_split(ulong *data, const ulong *words, size_t length, size_t span,
                           size_t needed, const slpi_transform *transform)
{
    const lanes_field field = lanes_field_of(&transform->prime);
    const ulong gap = (UWORD(1) << SLPI_PRIME_BITS) - transform->prime.mod.n;
    const size_t copies = (needed + span - 1) / span;
    const size_t whole = length / LANES * LANES;
    ulong last[LANES] = {0};
    memcpy(last, words + whole, (length - whole) * sizeof *last);
    for (size_t i = 0; i < span * LANES; i += LANES) {
        const lanes x =
            i > whole ? lanes_broadcast(0) : fold_words(i < whole ? words + i : last, gap, field);
        for (size_t copy = 0; copy < copies; copy++)
            lanes_store(data + copy * span * LANES + i, x);
    }
    split_truncated(data + (copies - 1) * span * LANES, span, copies - 1,
                    needed - (copies - 1) * span, transform);
}

/* Multiplies the whole nodes that make up the first `needed` vectors: none is larger than `size`.
 */
static void multiply_truncated(ulong *a, ulong *b, size_t size, size_t needed,
                               const slpi_transform *transform)
{
    for (size_t start = 0; start < needed; size /= 2) {
        while (needed - start >= size) {
            multiply_node(a + start * LANES, b + start * LANES, size, start / size, transform);
            start += size;
        }
    }
}

void lanes_convolve(ulong *result, const slpi_factors *factors, ulong *scratch,
                    const slpi_transform *transform)
{
    const slpi_prime *prime = &transform->prime;
    const size_t length = factors->a_length + factors->b_length - 1;
    const size_t size = slpi_convolution_size(length, LANES);
    const size_t grain = FLINT_MAX(SLPI_TRANSFORM_GRAIN, size / 32);
    const size_t needed = (length + grain * LANES - 1) / (grain * LANES) * grain;
    const size_t span =
        slpi_convolution_size(FLINT_MAX(factors->a_length, factors->b_length), LANES);
    const bool square = factors->a == factors->b && factors->a_length == factors->b_length;
    ulong *a = scratch, *b = square ? a : scratch + size * LANES;

    load_and_split(a, factors->a, factors->a_length, span, needed, transform);
    if (!square)
        load_and_split(b, factors->b, factors->b_length, span, needed, transform);
    multiply_truncated(a, b, span, needed, transform);
    memset(a + needed * LANES, 0, (size - needed) * LANES * sizeof *a);
    join_truncated(a, size, 0, needed, span, transform);
    memset(a + needed * LANES, 0, LANES * sizeof *a);

    const lanes_field field = lanes_field_of(prime);
    const lanes_multiplier scale =
        lanes_spread(lanes_prepare(nmod_div(transform->unit, size, prime->mod), prime));
    for (size_t i = 0; i < FLINT_MIN(length, factors->wrap); i += LANES) {
        lanes x = lanes_load(a + i);
        if (i + factors->wrap < length)
            x = lanes_add(x, lanes_load(a + i + factors->wrap));
        lanes_to_words(result + i, lanes_scale(x, scale, field), field);
    }
}
