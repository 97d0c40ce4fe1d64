/* Large integers that are made together and freed together, in place of two allocations for each.
 * FLINT may read them, but must not change or clear one.
 */
#ifndef SLPI_RING_INTEGER_POOL_H
#define SLPI_RING_INTEGER_POOL_H

#include "base/arithmetic.h"

/* Zero is an empty one. */
typedef struct slpi_integer_pool {
    struct slpi_pool_block *blocks;
    ulong *next, *end;
    size_t most_words; /* that any of its integers has */
} slpi_integer_pool;

void slpi_integer_pool_clear(slpi_integer_pool *pool);

/* Leaves `from` empty. */
void slpi_integer_pool_move(slpi_integer_pool *to, slpi_integer_pool *from);

/* For the function below. */
void slpi_integer_pool_grow(slpi_integer_pool *pool, size_t words);

/* The integer that these words hold in two's complement. A small one takes no room. */
static inline fmpz slpi_pooled_integer(slpi_integer_pool *pool, const ulong *words, size_t count)
{
    const size_t header = sizeof(__mpz_struct) / sizeof(ulong);
    if ((size_t)(pool->end - pool->next) < header + count)
        slpi_integer_pool_grow(pool, header + count);
    const ulong sign = 0 - (words[count - 1] >> 63);
    ulong *limbs = pool->next + header, carry = sign & 1;
    size_t size = 0;
    for (size_t i = 0; i < count; i++) {
        limbs[i] = (words[i] ^ sign) + carry;
        carry &= limbs[i] == 0;
        size = limbs[i] != 0 ? i + 1 : size;
    }
    if (size <= 1 && limbs[0] <= (ulong)COEFF_MAX)
        return (fmpz)words[0];
    __mpz_struct *integer = (void *)pool->next;
    *integer = (__mpz_struct){._mp_size = sign != 0 ? -(int)size : (int)size, ._mp_d = limbs};
    pool->next = limbs + size;
    pool->most_words = FLINT_MAX(pool->most_words, size);
    return (fmpz)PTR_TO_COEFF(integer);
}

#endif
