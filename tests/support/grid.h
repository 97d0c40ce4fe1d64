/* Judges the registry's algorithms on a grid of rings, variables and degrees, against FLINT's
 * expansion. A refusal passes only where a documented limit says so, and is counted apart.
 */
#ifndef TESTS_SUPPORT_GRID_H
#define TESTS_SUPPORT_GRID_H

#include "support/testing.h"

typedef struct grid grid;

/* With no more, the methods that are linear in D refuse what would take them seconds. */
#define GRID_MEMORY ((size_t)24 << 20)

/* Takes over the registry. */
grid *grid_create(slpi_registry *registry, size_t memory_limit);

/* Prints each algorithm's tally, and returns the number of faults. With `whole`, it is one not to
 * have answered over some kind of ring that the registry lists. */
size_t grid_finish(grid *cells, bool whole);

/* One unchecked attempt by each algorithm, with tight bounds but for `spare_terms`. A miss by a
 * randomised algorithm is followed by enough attempts to tell whether it was bad luck. */
void grid_run_program(grid *cells, const slpi_program *program, const slpi_ring *ring,
                      uint64_t spare_terms);

/* The same on a few terms of total degree D - 1, which the last variable reaches by itself. */
void grid_run_cell(grid *cells, const char *ring, size_t variables, const fmpz_t degree);

/* The cells with the last D for which D^`root` is below 2^bits, and the next two. */
void grid_run_boundary(grid *cells, const char *ring, size_t variables, unsigned bits, size_t root);

/* `attempts` by each randomised algorithm on one cell, whose misses must be within `mu`. */
void grid_run_misses(grid *cells, const char *ring, size_t variables, ulong degree, double mu,
                     size_t attempts);

/* More misses than this have a chance below one in a million, if each has one of at most `mu`. */
size_t most_misses(size_t attempts, double mu);

#endif
