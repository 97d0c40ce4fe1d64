#include "algorithms/support/primes.h"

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

double slpi_log_degree(const fmpz_t degree)
{
    return fmax(1, slpi_log2(degree)) * M_LN2;
}

ulong slpi_next_prime(primesieve_iterator *iterator, ulong previous)
{
    const uint64_t prime = primesieve_next_prime(iterator);
    return prime != PRIMESIEVE_ERROR && prime > previous ? prime : n_nextprime(previous, 1);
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

slpi_status slpi_primes_with_bits(ulong **primes, size_t *count, double bits, slpi_run *run)
{
    *primes = NULL;
    *count = 0;
    const slpi_status status = slpi_run_afford_probes(run, bits / log2(bits + 2), bits);
    if (status != SLPI_OK)
        return status;
    const slpi_phase outer = slpi_run_phase(run, SLPI_PHASE_PRIMES);
    primesieve_iterator iterator;
    primesieve_init(&iterator);
    size_t capacity = 0;
    ulong prime = 0;
    /* The product is a mantissa and a binary exponent. The margin covers its rounding. */
    double mantissa = 1, needed = bits * (1 + 0x1p-40) + 0x1p-20;
    do {
        *primes = slpi_reserve(*primes, &capacity, *count + 1, sizeof(ulong));
        prime = slpi_next_prime(&iterator, prime);
        (*primes)[(*count)++] = prime;
        int exponent;
        mantissa = frexp(mantissa * (double)prime, &exponent);
        needed -= exponent;
    } while (needed > 0 || log2(mantissa) <= needed);
    primesieve_free_iterator(&iterator);
    slpi_run_phase(run, outer);
    return SLPI_OK;
}

/* Below 10^6, FLINT 2.9 first sieves a table, which takes longer than most runs at that size. No
 * composite below 1,373,653 passes the strong test to both bases 2 and 3. */
static bool is_prime(ulong n)
{
    if (n < 5 || n >= 1373653)
        return n_is_prime(n);
    if (n % 2 == 0 || n % 3 == 0)
        return false;
    const ulong odd = (n - 1) >> __builtin_ctzl(n - 1), inverse = n_preinvert_limb(n);
    return n_is_strong_probabprime2_preinv(n, inverse, 2, odd) &&
           n_is_strong_probabprime2_preinv(n, inverse, 3, odd);
}

ulong slpi_random_prime(ulong lambda, slpi_random *random)
{
    ulong candidate;
    do
        candidate = lambda + 1 + slpi_random_below(lambda, random);
    while (!is_prime(candidate));
    return candidate;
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
