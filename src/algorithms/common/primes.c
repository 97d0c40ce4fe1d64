/* Lists and pools of primes, and Chinese remaindering over a fixed list. */
#include "algorithms/common/primes.h"

#include "algorithms/toolkit/sieve.h"

uint64_t slpi_bits_of_power(const fmpz_t degree, uint64_t power)
{
    const size_t floor_log = fmpz_bits(degree) - 1;
    if (fmpz_val2(degree) == floor_log)
        return floor_log * power;
    const double estimate = slpi_log2(degree) * (double)power;
    if (fabs(estimate - round(estimate)) > estimate * 0x1p-48)
        return (uint64_t)ceil(estimate);
    fmpz_t exact;
    fmpz_init(exact);
    fmpz_pow_ui(exact, degree, power);
    fmpz_sub_ui(exact, exact, 1);
    const uint64_t bits = fmpz_bits(exact);
    fmpz_clear(exact);
    return bits;
}

ulong *slpi_first_primes(size_t count)
{
    ulong *primes = slpi_allocate(count, sizeof *primes);
    for (size_t i = 0; i < count; i++)
        primes[i] = i;
    slpi_primes_of_ranks(primes, count);
    return primes;
}

void slpi_primes_of_ranks(ulong *ranks, size_t count)
{
    primesieve_iterator iterator;
    primesieve_init(&iterator);
    ulong prime = 0, seen = 0;
    for (size_t i = 0; i < count; i++) {
        for (; seen <= ranks[i]; seen++)
            prime = slpi_next_prime(&iterator, prime);
        ranks[i] = prime;
    }
    primesieve_free_iterator(&iterator);
}

ulong *slpi_primes_with_product(size_t *count, const fmpz_t bound, ulong excluded)
{
    ulong *primes = slpi_allocate(fmpz_bits(bound) + 1, sizeof *primes);
    fmpz_t product;
    fmpz_init_set_ui(product, 1);
    *count = 0;
    for (ulong prime = 2; fmpz_cmp(product, bound) < 0; prime = n_nextprime(prime, 1)) {
        if (prime == excluded)
            continue;
        primes[(*count)++] = prime;
        fmpz_mul_ui(product, product, prime);
    }
    fmpz_clear(product);
    return primes;
}

/* The candidate sits just past the primes drawn. */
static bool matches_candidate(uint32_t entry, const void *key)
{
    const slpi_pool *pool = key;
    return pool->drawn[entry] == pool->drawn[pool->count];
}

ulong slpi_pool_draw(slpi_pool *pool, slpi_random *random)
{
    if ((double)pool->count >= 0.6 * (double)pool->lambda / log((double)pool->lambda))
        return 0;
    pool->drawn = slpi_reserve(pool->drawn, &pool->capacity, pool->count + 1, sizeof(ulong));
    uint64_t hash;
    do {
        pool->drawn[pool->count] = slpi_random_prime(pool->lambda, random);
        hash = slpi_hash_word(0, pool->drawn[pool->count]);
    } while (slpi_hash_index_find(&pool->index, hash, matches_candidate, pool) != SLPI_NO_ENTRY);
    slpi_hash_index_insert(&pool->index, hash, (uint32_t)pool->count);
    return pool->drawn[pool->count++];
}

void slpi_pool_clear(slpi_pool *pool)
{
    slpi_free(pool->drawn);
    slpi_hash_index_clear(&pool->index);
}

void slpi_crt_init(slpi_crt *crt, const ulong *primes, size_t count)
{
    *crt = (slpi_crt){.count = count, .product = {1}, .wide_product = 1};
    ulong sum = 0;
    for (size_t i = 0; i < count; i++) {
        fmpz_mul_ui(crt->product, crt->product, primes[i]);
        crt->wide_product *= primes[i];
        sum = FLINT_MAX(sum, sum + primes[i]);
    }
    if (fmpz_bits(crt->product) + slpi_bit_length(sum) > 127) {
        fmpz_comb_init(crt->comb, primes, count);
        fmpz_comb_temp_init(crt->temporary, crt->comb);
        return;
    }
    crt->idempotents = slpi_allocate(count, sizeof(slpi_wide));
    for (size_t i = 0; i < count; i++) {
        const slpi_wide others = crt->wide_product / primes[i];
        crt->idempotents[i] = others * n_invmod((ulong)(others % primes[i]), primes[i]);
    }
}

void slpi_crt_clear(slpi_crt *crt)
{
    if (crt->idempotents == NULL) {
        fmpz_comb_temp_clear(crt->temporary);
        fmpz_comb_clear(crt->comb);
    }
    slpi_free(crt->idempotents);
    fmpz_clear(crt->product);
}

void slpi_crt_combine(fmpz_t result, const ulong *residues, slpi_crt *crt)
{
    if (crt->idempotents == NULL) {
        fmpz_multi_CRT_ui(result, residues, crt->comb, crt->temporary, 0);
        return;
    }
    slpi_wide sum = 0;
    for (size_t i = 0; i < crt->count; i++)
        sum += crt->idempotents[i] * residues[i];
    sum %= crt->wide_product;
    fmpz_set_uiui(result, (ulong)(sum >> 64), (ulong)sum);
}
