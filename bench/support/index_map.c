/* An open-addressing table, at most half full. */
#include "support/index_map.h"

static struct index_slot *slot_for(const index_map *map, uint64_t hash)
{
    size_t at = hash & (map->capacity - 1);
    while (map->slots[at].index_plus != 0 && map->slots[at].hash != hash)
        at = (at + 1) & (map->capacity - 1);
    return &map->slots[at];
}

size_t index_map_find(const index_map *map, uint64_t hash)
{
    return map->count == 0 ? NO_INDEX : slot_for(map, hash)->index_plus - 1;
}

size_t index_map_add(index_map *map, uint64_t hash, size_t index)
{
    if (2 * map->count >= map->capacity) {
        index_map larger = {.capacity = FLINT_MAX(64, 2 * map->capacity), .count = map->count};
        larger.slots = allocate(larger.capacity, sizeof *larger.slots);
        for (size_t i = 0; i < map->capacity; i++)
            if (map->slots[i].index_plus != 0)
                *slot_for(&larger, map->slots[i].hash) = map->slots[i];
        free(map->slots);
        *map = larger;
    }
    struct index_slot *slot = slot_for(map, hash);
    if (slot->index_plus == 0) {
        *slot = (struct index_slot){hash, index + 1};
        map->count++;
    }
    return slot->index_plus - 1;
}

void index_map_clear(index_map *map)
{
    free(map->slots);
    *map = (index_map){0};
}
