/* Making a program that divides into one whose output is a polynomial of known degrees. */
#ifndef SLPI_DIVISION_QUOTIENT_H
#define SLPI_DIVISION_QUOTIENT_H

#include "probe/run.h"

/* Refuses a divisor that is identically zero, and most outputs that are no Laurent polynomials.
 * Where it can, it multiplies the run's program by the monomial `shift`, which starts as zeros, and
 * sets the run's degrees. */
slpi_status slpi_run_measure_quotient(fmpz *shift, slpi_run *run);

#endif
