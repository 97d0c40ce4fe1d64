/* Choosing throws until their cells are all zero. */
#ifndef SLPI_ALGORITHMS_FAST_PEEL_THROWS_H
#define SLPI_ALGORITHMS_FAST_PEEL_THROWS_H

#include "algorithms/fast/peel/decoder.h"
#include "algorithms/fast/peel/peel.h"
#include "probe/jets.h"

/* Fills decoder->found. The throws keep their lengths and weights, but not their cells. */
slpi_status slpi_throw_until_empty(slpi_decoder *decoder, slpi_jets *jets,
                                   slpi_alternative *alternative);

#endif
