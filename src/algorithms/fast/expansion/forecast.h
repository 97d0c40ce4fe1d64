/* The sizes and costs of an expansion's steps, before they are done.
 *
 * A sum of k streams has at most as many terms as they do together, and at least 1/k of that, if
 * nothing cancels. Where it lies between the two is learnt from the steps so far.
 */
#ifndef SLPI_ALGORITHMS_FAST_EXPANSION_FORECAST_H
#define SLPI_ALGORITHMS_FAST_EXPANSION_FORECAST_H

#include "slp/plan/plan.h"

typedef struct slpi_extent {
    double terms, degree;
    double bits;          /* of a coefficient */
    double divisor_terms; /* 0 for a polynomial */
    double
        group_size; /* as in packed/array.h; 0 if that is not known, or the array cannot be used */
    bool is_packed;
} slpi_extent;

typedef struct slpi_step_forecast {
    slpi_extent extent;
    double cost; /* in the nanoseconds of base/costs.h */
    double bytes;
    double least_bytes; /* a step that has no room for this is not worth trying */
    double pairs, streams;
    bool squares; /* whether a power is cheaper by squaring */
} slpi_step_forecast;

typedef struct slpi_forecast {
    const slpi_plan *plan;
    const slpi_ring *ring;
    size_t key_words; /* 0 if no step can be packed */
    bool may_square;
    size_t done;
    slpi_extent *extents; /* as found for the steps done, and as last forecast for the rest */
    double live_bytes, *dying_bytes;            /* by the step that frees them */
    double pairs_done, merged_log, streams_log; /* what has been learnt */
} slpi_forecast;

void slpi_forecast_init(slpi_forecast *forecast, const slpi_plan *plan, const slpi_ring *ring,
                        size_t key_words, bool may_square);
void slpi_forecast_clear(slpi_forecast *forecast);

/* The steps before it are done, or have just been forecast. */
slpi_step_forecast slpi_forecast_step(const slpi_forecast *forecast, size_t index);

/* The cost of all the steps left. It is infinite if it would pass `most_cost`, if the values on
 * the way would pass `most_bytes`, or if a step would not fit in `memory`. */
double slpi_forecast_rest(const slpi_forecast *forecast, double most_cost, double most_bytes,
                          double memory);

/* Takes the next step as done, with the extent that it really had. */
void slpi_forecast_record(slpi_forecast *forecast, const slpi_step_forecast *outcome);

#endif
