/* A seeded generator (xoshiro256**) whose streams are the same on every machine and with every
 * FLINT. Stored results depend on these streams, so they never change.
 */
#ifndef SLPI_RANDOM_H
#define SLPI_RANDOM_H

#include <slpi/base.h>

SLPI_BEGIN_DECLS

typedef struct slpi_random {
    uint64_t state[4];
} slpi_random;

void slpi_random_init(slpi_random *random, uint64_t seed);
uint64_t slpi_random_word(slpi_random *random);

/* Uniform in [0, bound), for bound > 0. */
uint64_t slpi_random_below(uint64_t bound, slpi_random *random);
void slpi_random_fmpz_below(fmpz_t result, const fmpz_t bound, slpi_random *random);

/* Uniform in [0, 1). */
double slpi_random_unit(slpi_random *random);

/* Fold a word or some bytes into a hash, to derive one seed from another. Not cryptographic. */
uint64_t slpi_hash_word(uint64_t hash, uint64_t word);
uint64_t slpi_hash_bytes(uint64_t hash, const void *bytes, size_t size);
uint64_t slpi_hash_fmpz(uint64_t hash, const fmpz_t value);

SLPI_END_DECLS

#endif
