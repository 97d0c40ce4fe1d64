/* Building a table of powers. */
#include "ring/power_table.h"

/* Wider tables fall out of the cache. */
enum {
    WIDEST_WINDOW = 11
};

void slpi_power_table_init(slpi_power_table *table, const ulong *factors, size_t bits, size_t uses,
                           const slpi_ring *ring)
{
    const size_t widest = FLINT_MIN(WIDEST_WINDOW, 1 + slpi_bit_length(uses / 8));
    table->windows = (bits + widest - 1) / widest;
    table->window = table->windows == 0 ? 1 : (bits + table->windows - 1) / table->windows;
    table->entries = slpi_vector_create(table->windows << table->window, ring);
    for (size_t bit = 0; bit < bits; bit++) {
        ulong *entries = slpi_at(table->entries, bit / table->window << table->window, ring);
        const size_t known = (size_t)1 << (bit % table->window);
        if (known == 1)
            slpi_element_one(entries, ring);
        ring->ops->scale(slpi_at(entries, known, ring), entries, slpi_const_at(factors, bit, ring),
                         known, ring);
    }
}

void slpi_power_table_clear(slpi_power_table *table, const slpi_ring *ring)
{
    slpi_vector_destroy(table->entries, table->windows << table->window, ring);
}

void slpi_repeated_squares(ulong *squares, ulong *base, size_t count, const slpi_ring *ring)
{
    for (size_t i = 0; i < count; i++) {
        slpi_vector_set(slpi_at(squares, i, ring), base, 1, ring);
        slpi_element_mul(base, base, base, ring);
    }
}
