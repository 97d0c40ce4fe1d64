/* A plan's steps in FLINT's arithmetic, which takes any size of coefficient, and quotients. */
#ifndef SLPI_ALGORITHMS_FAST_EXPANSION_FLINT_STEPS_H
#define SLPI_ALGORITHMS_FAST_EXPANSION_FLINT_STEPS_H

#include "algorithms/fast/expansion/fraction.h"
#include "probe/run.h"

typedef struct slpi_flint_steps {
    slpi_run *run;
    const slpi_plan *plan;
    const slpi_ring *ring;
    slpi_mpoly_context *context;
    slpi_fraction *values; /* of each step, until its last use */
} slpi_flint_steps;

/* With `squares`, a power is found by squaring and not by FLINT's own routine. */
slpi_status slpi_flint_run_step(const slpi_flint_steps *steps, size_t index, bool squares);

/* Moves the last step's value into `terms`, which is zero. */
slpi_status slpi_flint_move_result(slpi_poly *terms, const slpi_flint_steps *steps);

#endif
