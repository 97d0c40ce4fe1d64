/* Linear recurrences over a finite field, and their roots. Over a prime field this is FLINT's fast
 * arithmetic; over an extension, for which FLINT has no recurrences, it is quadratic.
 */
#ifndef SLPI_TOOLKIT_RECURRENCE_H
#define SLPI_TOOLKIT_RECURRENCE_H

#include <slpi/elements.h>

SLPI_BEGIN_DECLS

/* The monic polynomial of the shortest recurrence, with its constant first; `locator` has room for
 * count / 2 + 1 elements. False if its degree would be above count / 2. */
bool slpi_find_recurrence(ulong *locator, size_t *degree, const ulong *values, size_t count,
                          const slpi_ring *field);

/* False unless it has `degree` distinct roots, none of them zero. It draws one word from `random`,
 * however it finds them. */
bool slpi_find_roots(ulong *roots, const ulong *locator, size_t degree, slpi_random *random,
                     const slpi_ring *field);

SLPI_END_DECLS

#endif
