/* Products of powers by table: for a word, the product of a fixed element for each bit that is set.
 * With the elements b, b^2, b^4, ... that is a power of b; with those of several variables side by
 * side it is a packed monomial's value.
 */
#ifndef SLPI_RING_POWER_TABLE_H
#define SLPI_RING_POWER_TABLE_H

#include "ring/ring.h"

typedef struct slpi_power_table {
    size_t window, windows;
    ulong *entries; /* 2^window for each window */
} slpi_power_table;

/* `factors` has an element for each of the low `bits` bits. The window suits `uses` look-ups. */
void slpi_power_table_init(slpi_power_table *table, const ulong *factors, size_t bits, size_t uses,
                           const slpi_ring *ring);
void slpi_power_table_clear(slpi_power_table *table, const slpi_ring *ring);

/* Writes base^(2^i) for i < count, and leaves base^(2^count) in `base`. */
void slpi_repeated_squares(ulong *squares, ulong *base, size_t count, const slpi_ring *ring);

static inline void slpi_power_table_apply(ulong *product, const slpi_power_table *table, ulong word,
                                          const slpi_ring *ring)
{
    const ulong mask = slpi_low_mask(table->window);
    for (size_t start = 0; word != 0; word >>= table->window, start += mask + 1)
        if ((word & mask) != 0)
            slpi_element_mul(product, product,
                             slpi_const_at(table->entries, start + (word & mask), ring), ring);
}

#endif
