/* A sum of products in an array, for when many products fall on each term.
 *
 * A factor's terms are grouped by the high bits of their keys. For each group of the result, the
 * pairs of groups that make it add their products into an array that the low bits index. A bitmap
 * of the entries in use then gives the terms in order.
 */
#ifndef SLPI_ALGORITHMS_FAST_PACKED_ARRAY_H
#define SLPI_ALGORITHMS_FAST_PACKED_ARRAY_H

#include "algorithms/fast/packed/terms.h"
#include "base/memory.h"

/* An array of two-word sums then fills a second-level cache of 2 MB at most. */
#define SLPI_MOST_ARRAY_BITS ((size_t)17)

/* With fewer streams for each product, an array cannot repay the grouping. */
#define SLPI_LEAST_ARRAY_STREAMS ((size_t)4)

/* About how many terms a group has, from a sample; 0 if the value cannot be grouped. */
double slpi_mean_group_size(const slpi_packed *value, size_t low_bits);

typedef struct slpi_grouped_sum {
    const slpi_packed_sum *sum;
    size_t low_bits;
    struct slpi_groups_of *factors; /* each product's short one, and its long one */
    size_t short_groups;
    double group_pairs;
} slpi_grouped_sum;

/* False, with nothing to clear, unless the factors have one word for a key and one for a
 * coefficient. */
bool slpi_grouped_sum_init(slpi_grouped_sum *grouped, const slpi_packed_sum *sum, size_t low_bits);
void slpi_grouped_sum_clear(slpi_grouped_sum *grouped);

/* One thread's state. Zero is a new one. */
typedef struct slpi_accumulator {
    ulong *sums, *used; /* all zero between groups */
    size_t words;
    struct slpi_group_pair *heap;
    size_t heap_capacity;
} slpi_accumulator;

void slpi_accumulator_clear(slpi_accumulator *accumulator);

/* Puts the sum's terms in this range into `result`, and returns their number. The low bits of the
 * range's ends are ignored. */
size_t slpi_array_range(slpi_scratch *result, slpi_accumulator *accumulator, slpi_key_range range,
                        const slpi_grouped_sum *grouped);

#endif
