/* What the entry points for one polynomial and for all the outputs share. */
#ifndef SLPI_ALGORITHMS_REQUEST_H
#define SLPI_ALGORITHMS_REQUEST_H

#include "probe/run.h"

/* With the default chance of failure, 1/4, they all fail once in 2^24. */
#define SLPI_RANDOMISED_TRIES 12

typedef struct slpi_request {
    slpi_stats *stats;
    const slpi_program *program;
    const slpi_ring *ring;
    const slpi_options *options;
    slpi_error *error;
    const slpi_black_box *box; /* or NULL; see slpi_run */
} slpi_request;

/* The seed of a request's attempt. */
static inline uint64_t slpi_attempt_seed(const slpi_options *options, size_t number)
{
    return number == 0 ? options->seed : slpi_hash_word(options->seed, number);
}

/* Sets the run's bounds, unless its algorithm does not work over its ring. */
slpi_status slpi_run_set_bounds(slpi_run *run, uint64_t terms);

/* As slpi_program_fits_ring, but an answer over Z may come of any rational constants. */
slpi_status slpi_program_fits_check(const slpi_program *program, const slpi_ring *ring,
                                    slpi_error *error);

/* Checks the answer for the request's program, or all those for its black box. */
slpi_status slpi_request_check(const slpi_request *job, const slpi_quotient *answer, uint64_t seed);

/* A right answer can come out in spite of the bounds, but then they were still too small. */
slpi_status slpi_compare_with_bounds(const slpi_poly *answer, const slpi_request *job);

#endif
