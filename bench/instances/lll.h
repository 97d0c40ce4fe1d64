/* Lattice reduction that gives the same basis everywhere. FLINT's does not promise that between its
 * versions, and an instance must never change. */
#ifndef BENCH_INSTANCES_LLL_H
#define BENCH_INSTANCES_LLL_H

#include "support/text.h"

/* The squares of the entries must fit a double. */
#define LLL_MOST_BITS 480

/* `basis` is n independent rows of n entries. */
void lll_reduce(fmpz *basis, size_t n);

#endif
