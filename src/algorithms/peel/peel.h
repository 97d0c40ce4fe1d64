/* The parts of `peel`. A "throw" is one image, which throws the terms into cells. */
#ifndef SLPI_ALGORITHMS_PEEL_PEEL_H
#define SLPI_ALGORITHMS_PEEL_PEEL_H

#include "probe/probe.h"

/* Another way to the answer. Now and then it is told a lower bound on peel's whole cost, in model
 * nanoseconds. If it then has the answer, peel sets `won` and gives up. */
typedef struct slpi_rival {
    bool (*wins)(double peel_cost, void *data);
    void *data;
    bool won;
} slpi_rival;

static inline bool slpi_rival_wins(slpi_rival *rival, double peel_cost)
{
    return rival->wins != NULL && (rival->won = rival->wins(peel_cost, rival->data));
}

slpi_status slpi_peel(slpi_poly *answer, slpi_rival *rival, slpi_run *run);

/* Exponents from derivatives, over `field`. Each of `degrees` is below its characteristic and the
 * range. If the field is not the run's ring, the integer coefficients come from further primes. */
slpi_status slpi_peel_by_derivatives(slpi_poly *answer, const slpi_ring *field, ulong *degrees,
                                     slpi_rival *rival, slpi_run *run);

/* Exponents from longer images. Slower, but it needs nothing of the ring. */
slpi_status slpi_peel_by_lifting(slpi_poly *answer, slpi_rival *rival, slpi_run *run);

/* The range of one derivative, which is below every transform prime. */
#define SLPI_PEEL_RANGE ((UWORD(1) << 50) - (UWORD(1) << 44))

#endif
