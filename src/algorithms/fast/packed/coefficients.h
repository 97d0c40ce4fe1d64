/* Between a ring's elements and packed coefficients. A residue is held as its integer of least
 * absolute value.
 */
#ifndef SLPI_ALGORITHMS_FAST_PACKED_COEFFICIENTS_H
#define SLPI_ALGORITHMS_FAST_PACKED_COEFFICIENTS_H

#include "algorithms/fast/packed/terms.h"
#include "ring/integer_pool.h"
#include "ring/ring.h"

/* False if the number's image in the ring is no integer, or one of more than 125 bits. */
bool slpi_packed_number(slpi_signed_wide *result, const fmpq_t number, const slpi_ring *ring);

/* The largest absolute value that a reduced coefficient has; infinite if the ring's are not
 * reduced. */
double slpi_largest_residue(const slpi_ring *ring);

/* Reduces in place to one word each, and drops zeros. */
void slpi_packed_reduce(slpi_packed *value, const slpi_ring *ring);

/* Makes the bounds exact, and shortens the coefficients in place if they allow it. */
void slpi_packed_measure(slpi_packed *value);

/* Into words that hold nothing yet. Either all their large integers go to the pool, or none. */
void slpi_unpack_coefficients(ulong *elements, const slpi_packed *value, slpi_integer_pool *pool,
                              const slpi_ring *ring);

#endif
