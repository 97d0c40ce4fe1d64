/* First primes, and random ones. */
#include <slpi/toolkit/common.h>
#include <slpi/toolkit/primes.h>

#include "algorithms/toolkit/sieve.h"

double slpi_log_degree(const fmpz_t degree)
{
    return fmax(1, slpi_log2_of(degree)) * M_LN2;
}

ulong slpi_next_prime(primesieve_iterator *iterator, ulong previous)
{
    const uint64_t prime = primesieve_next_prime(iterator);
    return prime != PRIMESIEVE_ERROR && prime > previous ? prime : n_nextprime(previous, 1);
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
        if (*count == capacity) {
            capacity = 2 * capacity + 1;
            *primes = flint_realloc(*primes, capacity * sizeof(ulong));
        }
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

ulong slpi_least_prime(ulong least)
{
    while (!is_prime(least))
        least++;
    return least;
}

void slpi_random_prime_above(fmpz_t prime, const fmpz_t least, ulong step, slpi_random *random)
{
    fmpz_t count;
    fmpz_init(count);
    fmpz_cdiv_q_ui(count, least, step);
    do {
        slpi_random_fmpz_below(prime, count, random);
        fmpz_add(prime, prime, count);
        fmpz_mul_ui(prime, prime, step);
        fmpz_add_ui(prime, prime, 1);
    } while (!fmpz_is_probabprime(prime));
    fmpz_clear(count);
}
