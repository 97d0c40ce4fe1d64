/* Decoding throws together.
 *
 * A cell holds the sum of its terms' coefficients c, and for each group of variables the sum of
 * c (K . e). If it has one term, the ratios give the exponents, which are accepted if they are in
 * range and land in that cell. The term is then subtracted from every throw, which may leave other
 * cells with one. A false term is harmless: its negative is found later in the same way.
 *
 * The cells of one throw are decoded in batches whose results do not depend on their order, so
 * threads change nothing.
 */
#ifndef SLPI_ALGORITHMS_FAST_PEEL_DECODER_H
#define SLPI_ALGORITHMS_FAST_PEEL_DECODER_H

#include "algorithms/common/groups.h"
#include "probe/probe.h"

/* Four or five usually do, so this many means that decoding is stuck. */
#define SLPI_MAX_THROWS ((size_t)24)

/* An image under x_i = y^weights[i], modulo y^length - 1. */
typedef struct slpi_throw {
    size_t length; /* a power of two or an odd prime, below 2^32 */
    ulong *weights;
    ulong *cells;
    ulong *changed; /* a bit for each cell that is worth another look */
} slpi_throw;

/* The terms before `end`, and after the batch before, came from one throw. */
typedef struct slpi_batch {
    size_t source, end;
} slpi_batch;

typedef struct slpi_decoder {
    slpi_run *run;
    const slpi_groups *groups;
    size_t stride; /* the words in a cell */
    ulong total_degree;
    slpi_throw throws[SLPI_MAX_THROWS];
    size_t throw_count;
    slpi_poly *found; /* scaled terms over the field, in the order found */
    slpi_batch *batches;
    size_t batch_count, batch_capacity;
    slpi_scratch batch_exponents, batch_contents, batch_positions;
} slpi_decoder;

static inline size_t slpi_throw_position(const slpi_throw *throw, const ulong *exponents, size_t n)
{
    if (throw->length % 2 == 0) {
        ulong sum = 0;
        for (size_t i = 0; i < n; i++)
            sum += exponents[i] * throw->weights[i];
        return sum & (throw->length - 1);
    }
    slpi_wide sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += (slpi_wide)exponents[i] * throw->weights[i];
    return (size_t)(sum % throw->length);
}

/* Estimates from a sample of a throw's cells. */
typedef struct slpi_occupancy {
    double occupied;     /* cells */
    double single_share; /* of those, the share with one term */
} slpi_occupancy;

slpi_occupancy slpi_decoder_occupancy(const slpi_decoder *decoder, const slpi_throw *throw);

/* Exact. */
size_t slpi_decoder_occupied(const slpi_decoder *decoder, const slpi_throw *throw);

/* Subtracts the terms found so far from the last throw, which is new. */
void slpi_decoder_catch_up(slpi_decoder *decoder);

/* Takes terms until no cell has just one. Every cell of the last throw is looked at. */
void slpi_decoder_peel(slpi_decoder *decoder);

#endif
