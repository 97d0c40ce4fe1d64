/* Transform primes: q = 2^50 - d with 0 < d < 2^44 and q = 1 modulo 2^26.
 *
 * Four times q fits the 52-bit multipliers, q is exact in a double, and a small d lets a long sum
 * be reduced with one product. There are about 15,000 of them.
 */
#ifndef SLPI_KERNEL_PRIME_H
#define SLPI_KERNEL_PRIME_H

#include "base/arithmetic.h"

#define SLPI_PRIME_BITS 50
#define SLPI_ROOT_BITS 26
#define SLPI_PRIME_CANDIDATES ((ulong)1 << 18)

typedef struct slpi_prime {
    nmod_t mod;
    ulong inverse; /* modulo 2^64 */
    ulong root;    /* of order slpi_prime_roots */
} slpi_prime;

/* The first transform prime at or after candidate number `*cursor`, going down from 2^50 and
 * wrapping round. Moves the cursor past it. */
ulong slpi_prime_next(ulong *cursor);

/* The same, of those with at least so many slpi_prime_roots. */
ulong slpi_prime_next_with_root(ulong *cursor, size_t order);

/* How many roots of unity it has whose order is a power of two; 2^SLPI_ROOT_BITS or more. */
static inline size_t slpi_prime_roots(ulong prime)
{
    return (size_t)1 << __builtin_ctzl(prime - 1);
}

/* The cursor just past a transform prime. */
ulong slpi_prime_cursor_after(ulong prime);

bool slpi_is_transform_prime(ulong value);
void slpi_prime_init(slpi_prime *prime, ulong value);

/* a b / 2^64. */
static inline ulong slpi_prime_product(ulong a, ulong b, const slpi_prime *prime)
{
    return slpi_montgomery_reduce((slpi_wide)a * b, prime->mod.n, prime->inverse);
}

/* 2^shift / value, for a reduced value that is not zero. Four times as fast as FLINT's, which
 * divides. */
ulong slpi_prime_inverse(ulong value, unsigned shift, const slpi_prime *prime);

/* A primitive root of unity whose order is a power of two. */
ulong slpi_prime_root(const slpi_prime *prime, size_t order);

#endif
