/* The blocks of a pool. */
#include "ring/integer_pool.h"

#include "base/memory.h"

enum {
    /* Blocks double, so a short answer stays in small pages and a long one gets huge ones. */
    FIRST_BLOCK_WORDS = 1 << 8,
    MOST_BLOCK_WORDS = (1 << 21) - 64
};

typedef struct slpi_pool_block {
    struct slpi_pool_block *earlier;
    size_t capacity;
    ulong words[];
} slpi_pool_block;

void slpi_integer_pool_grow(slpi_integer_pool *pool, size_t words)
{
    const size_t doubled = pool->blocks == NULL ? FIRST_BLOCK_WORDS : 2 * pool->blocks->capacity,
                 capacity = FLINT_MAX(words, FLINT_MIN(doubled, MOST_BLOCK_WORDS));
    slpi_pool_block *block = slpi_allocate_large(sizeof *block + capacity * sizeof(ulong), 1);
    block->earlier = pool->blocks;
    block->capacity = capacity;
    *pool = (slpi_integer_pool){block, block->words, block->words + capacity, pool->most_words};
}

void slpi_integer_pool_move(slpi_integer_pool *to, slpi_integer_pool *from)
{
    slpi_pool_block **last = &to->blocks;
    while (*last != NULL)
        last = &(*last)->earlier;
    *last = from->blocks;
    to->most_words = FLINT_MAX(to->most_words, from->most_words);
    *from = (slpi_integer_pool){0};
}

void slpi_integer_pool_clear(slpi_integer_pool *pool)
{
    while (pool->blocks != NULL) {
        slpi_pool_block *block = pool->blocks;
        pool->blocks = block->earlier;
        slpi_free(block);
    }
    *pool = (slpi_integer_pool){0};
}
