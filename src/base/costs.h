/* The cost model by which methods are chosen: nanoseconds for each unit of work.
 *
 * These are fixed, so that a choice is the same on every machine. bench/measurements/calibration.c
 * runs programs whose time is mostly that of one group, and prints it beside the model's. They were
 * set on a virtual AMD EPYC, and only their ratios matter.
 */
#ifndef SLPI_BASE_COSTS_H
#define SLPI_BASE_COSTS_H

#include <math.h>
#include <stddef.h>

/* Writing out one instruction of a determinant, and compiling it. */
#define SLPI_COST_INSTRUCTION 250.0

/* Memory that is touched for the first time, and is too much for the cache. */
#define SLPI_COST_FRESH_BYTE 0.5

/* Packed expansion. */
#define SLPI_COST_PACKED_STEP 500.0
#define SLPI_COST_STREAM 40.0
#define SLPI_COST_MERGED_WORD 1.0 /* one word of a term, through one level of merging */
#define SLPI_COST_ARRAY_PAIR 0.8
#define SLPI_COST_GROUP_PAIR 60.0

/* FLINT's arithmetic. */
#define SLPI_COST_FLINT_CALL 200.0
#define SLPI_COST_FLINT_PAIR 6.0
#define SLPI_COST_FLINT_TERM 20.0
#define SLPI_COST_LONG_INTEGER 30.0 /* making or changing one of more than a word */
#define SLPI_COST_LIMB_PAIR 0.2
#define SLPI_COST_DENSE_WORD 110.0 /* of the result of a dense product */

/* `peel`. A cell's costs are for the value, or for one derivative. */
#define SLPI_COST_PEEL_START 2e5
#define SLPI_COST_PEEL_START_VARIABLE 4e4 /* measuring its degree */
#define SLPI_COST_PEELED_TERM 55.0        /* decoding, sorting and testing it */
#define SLPI_COST_PEELED_VARIABLE 4.0     /* and that much more for each variable */
#define SLPI_COST_UNCACHED_TERM                                                                    \
    35.0 /* and for each doubling of their number past SLPI_CACHED_TERMS */
#define SLPI_CACHED_TERMS 0x1p17
#define SLPI_COST_REPLAYED_TERM 30.0 /* for each further prime */
#define SLPI_COST_PRIME 3e4          /* finding it, and its tables */
#define SLPI_COST_PRIME_PAIR 1.5     /* in remaindering one coefficient */
#define SLPI_COST_LANE_PRODUCT 0.14  /* at one root of unity */
#define SLPI_COST_LANE_INVERSE 5.0
#define SLPI_COST_CELL_TRANSFORM 1.2
#define SLPI_COST_CELL_PRODUCT 60.0    /* in a cyclic product of any length */
#define SLPI_COST_LIFTED_CELL 1e3      /* where exponents are lifted, for each byte of the degree */
#define SLPI_COST_LONG_LIFTED_CELL 1e4 /* the same, for coefficients that may pass a word */

/* Each pair is loaded and goes through the levels, where like terms are added until `terms` are
 * left. */
static inline double slpi_cost_of_merging(double pairs, double terms, double streams,
                                          size_t term_words)
{
    const double per_level =
        terms < 0.99 * pairs ? (pairs - terms) / log(pairs / fmax(terms, 0.5)) : pairs;
    return SLPI_COST_STREAM * streams + SLPI_COST_MERGED_WORD * (double)term_words *
                                            (pairs + per_level * log2(fmax(streams, 1)));
}

static inline double slpi_cost_of_array(double pairs, double group_pairs)
{
    return SLPI_COST_ARRAY_PAIR * pairs + SLPI_COST_GROUP_PAIR * group_pairs;
}

#endif
