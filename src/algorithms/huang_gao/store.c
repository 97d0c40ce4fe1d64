/* Keeping many short images in a few blocks. */
#include "algorithms/huang_gao/store.h"

/* Blocks double from 32 kB, so that a small problem stays small, to 32 MB, so that little is left
 * unused. */
enum {
    LEAST_BLOCK_WORDS = 1 << 12,
    MOST_BLOCK_WORDS = 1 << 22
};

struct slpi_store_block {
    struct slpi_store_block *previous;
    size_t used, capacity;
    ulong words[];
};

void slpi_store_put(slpi_store *store, size_t place, slpi_image *image)
{
    slpi_image *stored = &store->images[place];
    const size_t length = image->length, words = length * (1 + image->ring->width);
    struct slpi_store_block *block = store->block;
    if (block == NULL || block->used + words > block->capacity) {
        const size_t doubled = block == NULL ? LEAST_BLOCK_WORDS : 2 * block->capacity;
        const size_t capacity = FLINT_MAX(words, FLINT_MIN(doubled, MOST_BLOCK_WORDS));
        block = slpi_allocate_large(1, sizeof *block + capacity * sizeof(ulong));
        *block = (struct slpi_store_block){store->block, 0, capacity};
        store->block = block;
    }
    stored->length = length;
    stored->positions = block->words + block->used;
    stored->coefficients = stored->positions + length;
    block->used += words;
    if (length > 0) {
        memcpy(stored->positions, image->positions, length * sizeof(ulong));
        memcpy(stored->coefficients, image->coefficients, (words - length) * sizeof(ulong));
    }
    store->holds_large_integers |=
        slpi_vector_owns_memory(image->coefficients, length, image->ring);
    image->length = 0;
}

void slpi_store_loosen(const slpi_store *store, size_t place)
{
    slpi_image *image = &store->images[place];
    if (image->capacity > 0)
        return;
    slpi_image owned = {.ring = image->ring};
    slpi_image_reserve(&owned, image->length + 1);
    owned.length = image->length;
    memcpy(owned.positions, image->positions, image->length * sizeof(ulong));
    memcpy(owned.coefficients, image->coefficients,
           image->length * image->ring->width * sizeof(ulong));
    *image = owned;
}

slpi_store slpi_store_create(size_t count, const slpi_ring *ring)
{
    return (slpi_store){.images = slpi_images_create(count, ring), .count = count};
}

void slpi_store_clear(slpi_store *store)
{
    for (size_t i = 0; i < store->count; i++) {
        slpi_image *image = &store->images[i];
        if (image->capacity > 0)
            slpi_image_clear(image);
        else if (store->holds_large_integers)
            slpi_vector_release(image->coefficients, image->length, image->ring);
    }
    slpi_free(store->images);
    while (store->block != NULL) {
        struct slpi_store_block *previous = store->block->previous;
        slpi_free(store->block);
        store->block = previous;
    }
}
