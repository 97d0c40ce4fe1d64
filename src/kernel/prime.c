/* Transform primes, and their roots of unity. */
#include "kernel/prime.h"

#define PRIME_CEILING (UWORD(1) << SLPI_PRIME_BITS)

ulong slpi_prime_next_with_root(ulong *cursor, size_t order)
{
    for (;;) {
        const ulong steps = (*cursor)++ % SLPI_PRIME_CANDIDATES + 1;
        const ulong candidate = PRIME_CEILING - (steps << SLPI_ROOT_BITS) + 1;
        if (slpi_prime_roots(candidate) >= order && n_is_prime(candidate))
            return candidate;
    }
}

ulong slpi_prime_next(ulong *cursor)
{
    return slpi_prime_next_with_root(cursor, 1);
}

ulong slpi_prime_cursor_after(ulong prime)
{
    return (PRIME_CEILING + 1 - prime) >> SLPI_ROOT_BITS;
}

bool slpi_is_transform_prime(ulong value)
{
    return value < PRIME_CEILING &&
           PRIME_CEILING - value < SLPI_PRIME_CANDIDATES << SLPI_ROOT_BITS &&
           (value & slpi_low_mask(SLPI_ROOT_BITS)) == 1 && n_is_prime(value);
}

void slpi_prime_init(slpi_prime *prime, ulong value)
{
    prime->mod = slpi_nmod_of(value);
    prime->inverse = slpi_word_inverse(value);
    ulong non_square = 3;
    while (n_jacobi_unsigned(non_square, value) != -1)
        non_square++;
    prime->root = nmod_pow_ui(non_square, value / slpi_prime_roots(value), prime->mod);
}

ulong slpi_prime_root(const slpi_prime *prime, size_t order)
{
    return nmod_pow_ui(prime->root, slpi_prime_roots(prime->mod.n) / order, prime->mod);
}

/* The binary method. Throughout, a 2^halvings = u value, and b 2^halvings = v value. */
ulong slpi_prime_inverse(ulong value, unsigned shift, const slpi_prime *prime)
{
    int halvings = __builtin_ctzl(value);
    ulong a = value >> halvings, b = prime->mod.n, u = 1, v = 0;
    while (a != b) {
        const ulong difference = a - b, swap = 0 - (ulong)(a < b), change = u - v;
        const int zeros = __builtin_ctzl(difference);
        b += difference & swap;
        v = (v + (change & swap)) << zeros;
        a = ((difference ^ swap) - swap) >> zeros;
        u = (change ^ swap) - swap;
        halvings += zeros;
    }
    ulong inverse = u + (prime->mod.n & (0 - (u >> 63)));
    int left = halvings - (int)shift;
    for (; left > 0; left -= 64)
        inverse = slpi_prime_product(inverse, 1, prime);
    for (; left < 0; left += FLINT_MIN(-left, 64))
        inverse = slpi_wide_remainder((slpi_wide)inverse << FLINT_MIN(-left, 64), prime->mod);
    return inverse;
}
