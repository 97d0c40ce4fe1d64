/* Coefficients over Z or Q, once the monomials are known, from values modulo further primes. */
#ifndef SLPI_TOOLKIT_INTEGERS_H
#define SLPI_TOOLKIT_INTEGERS_H

#include <slpi/probe.h>

SLPI_BEGIN_DECLS

/* `image` is f over a prime field. The terms are appended to `answer` once they have passed
 * slpi_probe_agrees. It gives up if the image lacks one of f's monomials. */
slpi_status slpi_lift_coefficients(slpi_poly *answer, const slpi_poly *image, slpi_run *run);

SLPI_END_DECLS

#endif
