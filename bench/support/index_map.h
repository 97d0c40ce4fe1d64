/* A map from 64-bit hashes to indices. Equal hashes are taken for equal keys: among the ten million
 * that a sweep may have, two collide with a chance of about 3 in a million.
 */
#ifndef BENCH_SUPPORT_INDEX_MAP_H
#define BENCH_SUPPORT_INDEX_MAP_H

#include <slpi/toolkit/hash_index.h>

#include "support/memory.h"

#define NO_INDEX SIZE_MAX

/* All zero is an empty map. */
typedef struct index_map {
    slpi_hash_index index; /* of the pairs */
    struct index_pair {
        uint64_t hash;
        size_t index;
    } * pairs;
    size_t capacity, count;
} index_map;

size_t index_map_find(const index_map *map, uint64_t hash);

/* Adds the pair unless the hash is there. Returns the index that the hash now has. */
size_t index_map_add(index_map *map, uint64_t hash, size_t index);
void index_map_clear(index_map *map);

#endif
