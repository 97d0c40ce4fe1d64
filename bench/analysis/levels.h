/* Where a noisy series changes its level, and whether it drifts. The values are logarithms of
 * times. docs/regressions.md has the method. */
#ifndef BENCH_ANALYSIS_LEVELS_H
#define BENCH_ANALYSIS_LEVELS_H

#include <stddef.h>

/* The values from `start` to the next stretch. The true start is from `earliest` to `latest`. */
typedef struct level_stretch {
    size_t start, earliest, latest;
} level_stretch;

/* `stretches` has room for count + 1, and the one after the last starts at `count`. Returns how
 * many there are. `noise` is the typical change between repeats, which matters for a short series.
 */
size_t find_stretches(level_stretch *stretches, const double *logs, size_t count, double noise);

/* The change from the first value to the last along Theil and Sen's line, or 0 if it is small or
 * may be chance. */
double find_drift(const double *logs, size_t count);

#endif
