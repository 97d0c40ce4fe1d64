/* The parts of `peel`. A "throw" is one image, which throws the terms into cells. */
#ifndef SLPI_ALGORITHMS_FAST_PEEL_PEEL_H
#define SLPI_ALGORITHMS_FAST_PEEL_PEEL_H

#include "probe/probe.h"

/* Lower bounds on peel's whole run, in the nanoseconds of base/costs.h and in bytes. */
typedef struct slpi_outlook {
    double cost, bytes;
    bool is_final; /* no other will follow */
} slpi_outlook;

/* Another way to the answer. Now and then it is told peel's outlook. If it then has the answer in
 * reach, peel sets `won` and gives up. */
typedef struct slpi_challenger {
    bool (*wins)(slpi_outlook outlook, void *data);
    void *data;
    bool won;
} slpi_challenger;

static inline bool slpi_challenger_wins(slpi_challenger *challenger, slpi_outlook outlook)
{
    challenger->won = challenger->wins != NULL && challenger->wins(outlook, challenger->data);
    return challenger->won;
}

slpi_status slpi_peel(slpi_poly *answer, slpi_challenger *challenger, slpi_run *run);

/* Exponents from derivatives, over `field`. Each of `degrees` is below its characteristic and the
 * range. If the field is not the run's ring, the integer coefficients come from further primes. */
slpi_status slpi_peel_by_derivatives(slpi_poly *answer, const slpi_ring *field, ulong *degrees,
                                     slpi_challenger *challenger, slpi_run *run);

/* Exponents from longer images. Slower, but it needs nothing of the ring. */
slpi_status slpi_peel_by_lifting(slpi_poly *answer, slpi_challenger *challenger, slpi_run *run);

/* The range of one derivative, which is below every transform prime. */
#define SLPI_PEEL_RANGE ((UWORD(1) << 50) - (UWORD(1) << 44))

#endif
