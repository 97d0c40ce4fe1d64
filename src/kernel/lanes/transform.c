/* Number-theoretic transforms of whole nodes, two levels at a time and depth first. */
#include "kernel/lanes/lanes.h"

static inline void forward_rows(ulong *data, size_t size, size_t node, lanes_field field,
                                const slpi_transform *transform)
{
    const size_t quarter = size / 4 * LANES;
    const lanes_multiplier outer = lanes_spread(transform->roots[node]);
    const lanes_multiplier left = lanes_spread(transform->roots[2 * node]);
    const lanes_multiplier right = lanes_spread(transform->roots[2 * node + 1]);
    for (ulong *row = data; row < data + quarter; row += LANES) {
        lanes a = lanes_load(row), b = lanes_load(row + quarter);
        lanes c = lanes_load(row + 2 * quarter), d = lanes_load(row + 3 * quarter);
        butterfly_forward(&a, &c, outer, field);
        butterfly_forward(&b, &d, outer, field);
        butterfly_forward(&a, &b, left, field);
        butterfly_forward(&c, &d, right, field);
        lanes_store(row, a);
        lanes_store(row + quarter, b);
        lanes_store(row + 2 * quarter, c);
        lanes_store(row + 3 * quarter, d);
    }
}

static inline void inverse_rows(ulong *data, size_t size, size_t node, size_t rows,
                                lanes_field field, const slpi_transform *transform)
{
    const size_t quarter = size / 4 * LANES;
    const lanes_multiplier outer = inverse_root(node, transform);
    const lanes_multiplier left = inverse_root(2 * node, transform);
    const lanes_multiplier right = inverse_root(2 * node + 1, transform);
    for (ulong *row = data; row < data + rows * LANES; row += LANES) {
        lanes a = lanes_load(row), b = lanes_load(row + quarter);
        lanes c = lanes_load(row + 2 * quarter), d = lanes_load(row + 3 * quarter);
        butterfly_inverse(&a, &b, left, field);
        butterfly_inverse(&c, &d, right, field);
        butterfly_inverse(&a, &c, outer, field);
        butterfly_inverse(&b, &d, outer, field);
        lanes_store(row, a);
        lanes_store(row + quarter, b);
        lanes_store(row + 2 * quarter, c);
        lanes_store(row + 3 * quarter, d);
    }
}

void lanes_forward_pass(ulong *data, size_t size, size_t node, const slpi_transform *transform)
{
    forward_rows(data, size, node, lanes_field_of(&transform->prime), transform);
}

void lanes_inverse_pass(ulong *data, size_t size, size_t node, size_t first, size_t end,
                        const slpi_transform *transform)
{
    inverse_rows(data + first * LANES, size, node, end - first, lanes_field_of(&transform->prime),
                 transform);
}

static bool has_odd_depth(size_t size)
{
    return slpi_bit_length(size) % 2 == 0;
}

void lanes_forward(ulong *data, size_t size, size_t node, const slpi_transform *transform)
{
    const lanes_field field = lanes_field_of(&transform->prime);
    if (size > LEAF_SIZE) {
        forward_rows(data, size, node, field, transform);
        for (size_t i = 0; i < 4; i++)
            lanes_forward(data + i * size / 4 * LANES, size / 4, 4 * node + i, transform);
        return;
    }
    size_t parts = 1;
    if (has_odd_depth(size)) {
        const lanes_multiplier root = lanes_spread(transform->roots[node]);
        const size_t half = size / 2 * LANES;
        for (ulong *row = data; row < data + half; row += LANES) {
            lanes a = lanes_load(row), b = lanes_load(row + half);
            butterfly_forward(&a, &b, root, field);
            lanes_store(row, a);
            lanes_store(row + half, b);
        }
        parts = 2;
    }
    for (size_t part_size = size / parts; part_size >= 4; part_size /= 4, parts *= 4)
        for (size_t i = 0; i < parts; i++)
            forward_rows(data + i * part_size * LANES, part_size, node * parts + i, field,
                         transform);
}

void lanes_inverse(ulong *data, size_t size, size_t node, const slpi_transform *transform)
{
    const lanes_field field = lanes_field_of(&transform->prime);
    if (size > LEAF_SIZE) {
        for (size_t i = 0; i < 4; i++)
            lanes_inverse(data + i * size / 4 * LANES, size / 4, 4 * node + i, transform);
        inverse_rows(data, size, node, size / 4, field, transform);
        return;
    }
    for (size_t part_size = 4, parts = size / 4; parts > 0; part_size *= 4, parts /= 4)
        for (size_t i = 0; i < parts; i++)
            inverse_rows(data + i * part_size * LANES, part_size, node * parts + i, part_size / 4,
                         field, transform);
    if (has_odd_depth(size)) {
        const lanes_multiplier root = inverse_root(node, transform);
        const size_t half = size / 2 * LANES;
        for (ulong *row = data; row < data + half; row += LANES) {
            lanes a = lanes_load(row), b = lanes_load(row + half);
            butterfly_inverse(&a, &b, root, field);
            lanes_store(row, a);
            lanes_store(row + half, b);
        }
    }
}
