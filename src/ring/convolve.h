/* Dense products in R[x]/(x^m - 1). Every ring is reduced to the kernel's word-size products. */
#ifndef SLPI_RING_CONVOLVE_H
#define SLPI_RING_CONVOLVE_H

#include "kernel/cyclic.h"
#include "ring/ring.h"

/* All three vectors have `length` elements, and may be the same. */
void slpi_ring_convolve(ulong *result, const ulong *a, const ulong *b, size_t length,
                        slpi_cyclic *cyclic, const slpi_ring *ring);

#endif
