/* An open-addressing index from hashes to the numbers of entries that the caller stores. */
#ifndef SLPI_TOOLKIT_HASH_INDEX_H
#define SLPI_TOOLKIT_HASH_INDEX_H

#include <slpi/base.h>

SLPI_BEGIN_DECLS

#define SLPI_NO_ENTRY UINT32_MAX

/* All zero is an empty index. */
typedef struct slpi_hash_index {
    struct slpi_hash_slot {
        uint32_t tag;        /* the hash's low bits */
        uint32_t entry_plus; /* the entry's number plus one; 0 is a free slot */
    } * slots;
    size_t capacity;
    size_t count;
} slpi_hash_index;

typedef bool (*slpi_entry_matches)(uint32_t entry, const void *key);

/* The entry with this hash that matches `key`, or SLPI_NO_ENTRY. */
static inline uint32_t slpi_hash_index_find(const slpi_hash_index *index, uint64_t hash,
                                            slpi_entry_matches matches, const void *key)
{
    if (index->slots == NULL)
        return SLPI_NO_ENTRY;
    const size_t mask = index->capacity - 1;
    for (size_t at = hash & mask; index->slots[at].entry_plus != 0; at = (at + 1) & mask)
        if (index->slots[at].tag == (uint32_t)hash && matches(index->slots[at].entry_plus - 1, key))
            return index->slots[at].entry_plus - 1;
    return SLPI_NO_ENTRY;
}

/* It does not look for the entry first. */
void slpi_hash_index_insert(slpi_hash_index *index, uint64_t hash, uint32_t entry);

/* Frees its memory, and leaves it empty. */
void slpi_hash_index_clear(slpi_hash_index *index);

SLPI_END_DECLS

#endif
