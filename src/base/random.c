/* The seeded generator and the hashes. They are the project's own, since FLINT's streams differ
 * between versions. */
#include <slpi/random.h>
#include <string.h>

#include "base/memory.h"

#define GOLDEN_RATIO UINT64_C(0x9e3779b97f4a7c15)

/* The finaliser of SplitMix64. */
static uint64_t scramble(uint64_t x)
{
    x = (x ^ (x >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    x = (x ^ (x >> 27)) * UINT64_C(0x94d049bb133111eb);
    return x ^ (x >> 31);
}

static uint64_t rotate_left(uint64_t x, unsigned bits)
{
    return (x << bits) | (x >> (64 - bits));
}

void slpi_random_init(slpi_random *random, uint64_t seed)
{
    for (uint64_t i = 0; i < 4; i++)
        random->state[i] = scramble(seed + (i + 1) * GOLDEN_RATIO);
}

uint64_t slpi_random_word(slpi_random *random)
{
    uint64_t *state = random->state;
    const uint64_t result = rotate_left(state[1] * 5, 7) * 9;
    const uint64_t shifted = state[1] << 17;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = rotate_left(state[3], 45);
    return result;
}

uint64_t slpi_random_below(uint64_t bound, slpi_random *random)
{
    if (bound <= 1)
        return 0;
    const int unused_bits = __builtin_clzll(bound - 1);
    uint64_t value;
    do
        value = slpi_random_word(random) >> unused_bits;
    while (value >= bound);
    return value;
}

void slpi_random_fmpz_below(fmpz_t result, const fmpz_t bound, slpi_random *random)
{
    if (fmpz_abs_fits_ui(bound)) {
        fmpz_set_ui(result, slpi_random_below(fmpz_get_ui(bound), random));
        return;
    }
    const size_t bits = fmpz_bits(bound);
    const size_t count = (bits + 63) / 64;
    ulong *words = slpi_allocate(count, sizeof *words);
    fmpz_t value;
    fmpz_init(value);
    do {
        for (size_t i = 0; i < count; i++)
            words[i] = slpi_random_word(random) >> (i + 1 == count ? 64 * count - bits : 0);
        fmpz_set_ui_array(value, words, count);
    } while (fmpz_cmp(value, bound) >= 0);
    fmpz_swap(result, value);
    fmpz_clear(value);
    slpi_free(words);
}

double slpi_random_unit(slpi_random *random)
{
    return (double)(slpi_random_word(random) >> 11) * 0x1p-53;
}

uint64_t slpi_hash_word(uint64_t hash, uint64_t word)
{
    return scramble(rotate_left(hash, 23) * 3 + GOLDEN_RATIO + word);
}

uint64_t slpi_hash_bytes(uint64_t hash, const void *bytes, size_t size)
{
    const unsigned char *byte = bytes;
    for (size_t start = 0; start < size; start += 8) {
        uint64_t word = 0;
        /* A copy of constant length is one load. */
        if (size - start >= sizeof word)
            memcpy(&word, byte + start, sizeof word);
        else
            memcpy(&word, byte + start, size - start);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
        word = __builtin_bswap64(word);
#endif
        hash = slpi_hash_word(hash, word);
    }
    return slpi_hash_word(hash, size);
}

uint64_t slpi_hash_fmpz(uint64_t hash, const fmpz_t value)
{
    if (!COEFF_IS_MPZ(*value))
        return slpi_hash_word(hash, (uint64_t)*value);
    const __mpz_struct *large = COEFF_TO_PTR(*value);
    for (size_t i = 0; i < mpz_size(large); i++)
        hash = slpi_hash_word(hash, mpz_getlimbn(large, (mp_size_t)i));
    return slpi_hash_word(hash, (uint64_t)mpz_sgn(large));
}
