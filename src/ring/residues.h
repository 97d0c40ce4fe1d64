/* Reduction of a product of two elements, given as 2 * degree - 1 digits, to its low digits. */
#ifndef SLPI_RING_RESIDUES_H
#define SLPI_RING_RESIDUES_H

#include "ring/ring.h"

/* The digits are reduced already. */
void slpi_reduce_word_product(ulong *digits, const slpi_ring *ring);

/* The digits are any integers. */
void slpi_reduce_large_product(fmpz *digits, const slpi_ring *ring);

#endif
