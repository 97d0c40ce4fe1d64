/* Quick tests that a quotient is no Laurent polynomial. Each looks along a random line. The point's
 * program has no determinant, its ring is a field, and its coordinates are changed.
 */
#ifndef SLPI_DIVISION_POLES_H
#define SLPI_DIVISION_POLES_H

#include "slp/program/point.h"

/* Whether the program times this monomial fails to be a polynomial of at most this degree. It takes
 * degree + 2 values, in a large field. */
bool slpi_exceeds_degree(slpi_point *point, const fmpz *shift, ulong degree, slpi_random *random);

/* Whether it has a pole at a root of a divisor whose degree is below `most_terms`, whatever its own
 * degree. The field is a prime one of word size. */
bool slpi_has_pole_at_divisor(slpi_point *point, size_t most_terms, slpi_random *random);

#endif
