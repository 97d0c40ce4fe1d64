/* Coefficients over Z or Q, once the monomials are known, from values modulo further primes. */
#ifndef SLPI_ALGORITHMS_TOOLKIT_INTEGERS_H
#define SLPI_ALGORITHMS_TOOLKIT_INTEGERS_H

#include <slpi/probe.h>

/* `image` is f over a prime field. The terms are appended to `answer` once they have passed
 * slpi_probe_agrees. It gives up if the image lacks one of f's monomials. */
slpi_status slpi_lift_coefficients(slpi_poly *answer, const slpi_poly *image, slpi_run *run);

#endif
