/* Values from a user's function, which may decline points, and may not be what it was said to be.
 */
#ifndef SLPI_PROBE_CALLBACK_H
#define SLPI_PROBE_CALLBACK_H

#include "probe/run.h"

/* The most values on one line, whose interpolation then takes about 50 ms. */
#define SLPI_MOST_LINE_POINTS ((size_t)1 << 14)

/* slpi_probe_progression for a callback. It counts its calls. */
slpi_status slpi_callback_progression(ulong *values, const slpi_view *view, const ulong *ratios,
                                      size_t count);

/* SLPI_BAD_INPUT, with the cause, if a line of up to `points` values shows that the callback is no
 * polynomial within its bound. SLPI_OK only means that they show no fault. */
slpi_status slpi_callback_examine(const slpi_program *program, const slpi_ring *ring, size_t points,
                                  uint64_t seed, slpi_error *error);

#endif
