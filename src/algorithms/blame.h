/* Finding out whether a failure is the fault of a callback. */
#ifndef SLPI_ALGORITHMS_BLAME_H
#define SLPI_ALGORITHMS_BLAME_H

#include <slpi/interpolate.h>

/* Looks for an answer of up to `terms` terms with no regard to the callback's bound on the degree.
 * SLPI_BAD_INPUT, naming its degree, if one is found that passes the bound; otherwise SLPI_OK. */
slpi_status slpi_blame_degree(const slpi_program *program, const slpi_ring *ring,
                              const slpi_options *options, uint64_t terms, slpi_error *error);

/* That and every other test, for a failure that is final. */
slpi_status slpi_blame_callback(const slpi_program *program, const slpi_ring *ring,
                                const slpi_options *options, slpi_error *error);

#endif
