/* Pairs of a hash and an index, under the library's hash index. */
#include "support/index_map.h"

typedef struct {
    const index_map *map;
    uint64_t hash;
} query;

static bool has_hash(uint32_t entry, const void *key)
{
    const query *wanted = key;
    return wanted->map->pairs[entry].hash == wanted->hash;
}

size_t index_map_find(const index_map *map, uint64_t hash)
{
    const uint32_t entry = slpi_hash_index_find(&map->index, hash, has_hash, &(query){map, hash});
    return entry == SLPI_NO_ENTRY ? NO_INDEX : map->pairs[entry].index;
}

size_t index_map_add(index_map *map, uint64_t hash, size_t index)
{
    const size_t known = index_map_find(map, hash);
    if (known != NO_INDEX)
        return known;
    slpi_hash_index_insert(&map->index, hash, (uint32_t)map->count);
    map->pairs = reserve(map->pairs, &map->capacity, map->count + 1, sizeof *map->pairs);
    map->pairs[map->count++] = (struct index_pair){hash, index};
    return index;
}

void index_map_clear(index_map *map)
{
    slpi_hash_index_clear(&map->index);
    free(map->pairs);
    *map = (index_map){0};
}
