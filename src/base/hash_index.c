/* Inserting into a hash index, which stays at most half full. */
#include <slpi/toolkit/hash_index.h>

#include "base/memory.h"

static void place(slpi_hash_index *index, struct slpi_hash_slot slot)
{
    const size_t mask = index->capacity - 1;
    size_t at = slot.tag & mask;
    while (index->slots[at].entry_plus != 0)
        at = (at + 1) & mask;
    index->slots[at] = slot;
    index->count++;
}

void slpi_hash_index_insert(slpi_hash_index *index, uint64_t hash, uint32_t entry)
{
    if (2 * (index->count + 1) > index->capacity) {
        slpi_hash_index larger = {.capacity = FLINT_MAX(64, 4 * index->capacity)};
        larger.slots = slpi_allocate_zeroed(larger.capacity, sizeof *larger.slots);
        for (size_t i = 0; i < index->capacity; i++)
            if (index->slots[i].entry_plus != 0)
                place(&larger, index->slots[i]);
        slpi_free(index->slots);
        *index = larger;
    }
    place(index, (struct slpi_hash_slot){(uint32_t)hash, entry + 1});
    assert(entry != SLPI_NO_ENTRY && 2 * index->count <= index->capacity);
}

void slpi_hash_index_clear(slpi_hash_index *index)
{
    slpi_free(index->slots);
    *index = (slpi_hash_index){0};
}
