/* Coefficient rings.
 *
 * An element crosses this API as a rational number: itself in Z and Q, its residue in [0, M) in Z/M
 * and GF(P), and in GF(P^K) the integer whose base-P digits are its coefficients in the generator.
 * A ring never changes, may be shared between threads, and must outlive what is made over it.
 */
#ifndef SLPI_RING_H
#define SLPI_RING_H

#include <slpi/random.h>

SLPI_BEGIN_DECLS

typedef struct slpi_ring slpi_ring;

/* Bits, so that a set of kinds is a mask. Z/M with M prime is a prime field, as is GF(P^1). */
typedef enum slpi_ring_kind {
    SLPI_RING_INTEGERS = 1,
    SLPI_RING_RATIONALS = 2,
    SLPI_RING_RESIDUES = 4,
    SLPI_RING_PRIME_FIELD = 8,
    SLPI_RING_EXTENSION_FIELD = 16
} slpi_ring_kind;

#define SLPI_RINGS_FINITE_FIELDS (8U | 16U)
#define SLPI_RINGS_ALL 31U

/* Reads "Z", "Q", "Z/M", "GF(P)" or "GF(P^K)". M and P may be written like 2^61-1. */
slpi_status slpi_ring_create(slpi_ring **ring, const char *name, slpi_error *error);
void slpi_ring_destroy(slpi_ring *ring);

/* The name in its standard spelling, with numbers in decimal. */
const char *slpi_ring_name(const slpi_ring *ring);
slpi_ring_kind slpi_ring_kind_of(const slpi_ring *ring);

/* The characteristic and the number of elements; both are 0 for Z and Q. */
void slpi_ring_characteristic(fmpz_t result, const slpi_ring *ring);
void slpi_ring_size(fmpz_t result, const slpi_ring *ring);

/* K for GF(P^K), else 1. */
size_t slpi_ring_degree(const slpi_ring *ring);

/* The polynomial in `a` that defines GF(P^K), such as "a^8 + a^4 + a^3 + a + 1", else NULL. It
 * depends on P and K alone. */
const char *slpi_ring_defining_polynomial(const slpi_ring *ring);

SLPI_END_DECLS

#endif
