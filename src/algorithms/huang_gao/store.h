/* Room for thousands of short images. They lie end to end in large blocks: allocated singly, they
 * cost more in page faults than in arithmetic.
 */
#ifndef SLPI_ALGORITHMS_HUANG_GAO_STORE_H
#define SLPI_ALGORITHMS_HUANG_GAO_STORE_H

#include "poly/image.h"

typedef struct slpi_store {
    slpi_image *images; /* one with no capacity lies in a block */
    size_t count;
    struct slpi_store_block *block; /* the latest */
    bool holds_large_integers;
} slpi_store;

/* Its images are zero. A store of all zero bits may be cleared too. */
slpi_store slpi_store_create(size_t count, const slpi_ring *ring);
void slpi_store_clear(slpi_store *store);

/* Moves the terms of `image` to a place that is still zero. */
void slpi_store_put(slpi_store *store, size_t place, slpi_image *image);

/* Gives an image buffers of its own, so that it can be changed. */
void slpi_store_loosen(const slpi_store *store, size_t place);

#endif
