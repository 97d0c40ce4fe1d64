/* Finding primes. */
#ifndef SLPI_TOOLKIT_PRIMES_H
#define SLPI_TOOLKIT_PRIMES_H

#include <slpi/probe.h>

SLPI_BEGIN_DECLS

/* A callback that declines half of all primes does so this often in a row once in 2^32. */
#define SLPI_PRIME_TRIES 32

/* The natural logarithm of a degree bound, taken to be at least 2. */
double slpi_log_degree(const fmpz_t degree);

/* The fewest first primes whose product is surely above 2^bits. The caller frees them. */
slpi_status slpi_primes_with_bits(ulong **primes, size_t *count, double bits, slpi_run *run);

/* Uniform among the primes in (lambda, 2 lambda]. */
ulong slpi_random_prime(ulong lambda, slpi_random *random);

/* The first from `least` on. */
ulong slpi_least_prime(ulong least);

/* Uniform among the primes that are 1 modulo `step`, from `least` to about twice that. */
void slpi_random_prime_above(fmpz_t prime, const fmpz_t least, ulong step, slpi_random *random);

SLPI_END_DECLS

#endif
