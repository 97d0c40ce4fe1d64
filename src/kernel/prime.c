#include "kernel/prime.h"

#define PRIME_CEILING (UWORD(1) << SLPI_PRIME_BITS)

ulong slpi_prime_next(ulong *cursor)
{
    for (;;) {
        const ulong steps = (*cursor)++ % SLPI_PRIME_CANDIDATES + 1;
        const ulong candidate = PRIME_CEILING - (steps << SLPI_ROOT_BITS) + 1;
        if (n_is_prime(candidate))
            return candidate;
    }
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
    prime->root = nmod_pow_ui(non_square, value >> SLPI_ROOT_BITS, prime->mod);
}

ulong slpi_prime_root(const slpi_prime *prime, size_t order)
{
    return nmod_pow_ui(prime->root, (UWORD(1) << SLPI_ROOT_BITS) / order, prime->mod);
}
