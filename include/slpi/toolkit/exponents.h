/* Exponents as the ratios of derivatives to values. */
#ifndef SLPI_TOOLKIT_EXPONENTS_H
#define SLPI_TOOLKIT_EXPONENTS_H

#include <slpi/probe.h>

SLPI_BEGIN_DECLS

/* SLPI_UNSUPPORTED unless distinct exponents of each variable are distinct in the run's ring. */
slpi_status slpi_require_characteristic(slpi_run *run);

/* The view of x_j dg/dx_j. */
slpi_status slpi_view_of_variable(slpi_view **result, const slpi_view *view, size_t variable,
                                  const slpi_run *run);

/* False unless the ratio is an integer that the run's D allows. */
bool slpi_read_exponent(fmpz_t exponent, const ulong *derivative, const ulong *value,
                        const slpi_ring *ring, const slpi_run *run);

/* Whether their sum is below the run's D. */
bool slpi_is_within_degree(const fmpz *exponents, const slpi_run *run);

SLPI_END_DECLS

#endif
