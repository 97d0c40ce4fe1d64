/* The primes that algorithms probe at, and Chinese remaindering over them. */
#ifndef SLPI_ALGORITHMS_COMMON_PRIMES_H
#define SLPI_ALGORITHMS_COMMON_PRIMES_H

#include <slpi/toolkit/hash_index.h>

#include <slpi/toolkit/primes.h>

#include "probe/probe.h"

/* The least N with 2^N >= degree^power, exactly: floating point can be off by one. */
uint64_t slpi_bits_of_power(const fmpz_t degree, uint64_t power);

/* The first `count` primes. The caller frees them, as it does the lists below. */
ulong *slpi_first_primes(size_t count);

/* Replaces ascending ranks, where 2 has rank 0, by the primes of those ranks. */
void slpi_primes_of_ranks(ulong *ranks, size_t count);

/* The fewest first primes, without `excluded`, whose product is at least `bound`. */
ulong *slpi_primes_with_product(size_t *count, const fmpz_t bound, ulong excluded);

/* The primes in (lambda, 2 lambda], drawn without repetition. All zero but `lambda`, at least 21,
 * is a new pool. */
typedef struct slpi_pool {
    ulong lambda;
    ulong *drawn;
    size_t count, capacity;
    slpi_hash_index index;
} slpi_pool;

/* 0 after 3 lambda / (5 ln lambda) primes: as many as Rosser and Schoenfeld's bound promises, and
 * all that the proofs use. */
ulong slpi_pool_draw(slpi_pool *pool, slpi_random *random);
void slpi_pool_clear(slpi_pool *pool);

/* Within two words this is about 7 times as fast as FLINT's comb, by bench_handwritten. */
typedef struct slpi_crt {
    size_t count;
    fmpz_t product;
    slpi_wide *idempotents; /* while sums of their multiples fit two words; else NULL */
    slpi_wide wide_product;
    fmpz_comb_t comb;
    fmpz_comb_temp_t temporary;
} slpi_crt;

void slpi_crt_init(slpi_crt *crt, const ulong *primes, size_t count);
void slpi_crt_clear(slpi_crt *crt);

/* The solution in [0, product). */
void slpi_crt_combine(fmpz_t result, const ulong *residues, slpi_crt *crt);

#endif
