/* The parts of `peel`. A "throw" is one image, which throws the terms into cells. */
#ifndef SLPI_ALGORITHMS_FAST_PEEL_PEEL_H
#define SLPI_ALGORITHMS_FAST_PEEL_PEEL_H

#include "probe/probe.h"

/* Lower bounds on peel's whole run, in the nanoseconds of base/costs.h and in bytes. */
typedef struct slpi_cost_estimate {
    double cost, bytes;
    bool is_final; /* no other will follow, unless the coefficients are very long */
    double terms;  /* that the cost is for, while they are being counted; else 0 */
} slpi_cost_estimate;

/* Another way to the answer. Now and then it is told peel's estimate. If it then has the answer in
 * reach, peel sets `won` and gives up. */
typedef struct slpi_alternative {
    bool (*wins)(slpi_cost_estimate estimate, void *data);
    void *data;
    bool won;
} slpi_alternative;

static inline bool slpi_alternative_wins(slpi_alternative *alternative, slpi_cost_estimate estimate)
{
    alternative->won = alternative->wins != NULL && alternative->wins(estimate, alternative->data);
    return alternative->won;
}

slpi_status slpi_peel(slpi_poly *answer, slpi_alternative *alternative, slpi_run *run);

/* Exponents from derivatives, over `field`. Each of `degrees` is below its characteristic and the
 * range. If the field is not the run's ring, the integer coefficients come from further primes. */
slpi_status slpi_peel_by_derivatives(slpi_poly *answer, const slpi_ring *field, ulong *degrees,
                                     slpi_alternative *alternative, slpi_run *run);

/* Exponents from longer images. Slower, but it needs nothing of the ring. */
slpi_status slpi_peel_by_lifting(slpi_poly *answer, slpi_alternative *alternative, slpi_run *run);

/* The range of one derivative, which is below every transform prime. */
#define SLPI_PEEL_RANGE ((UWORD(1) << 50) - (UWORD(1) << 44))

#endif
