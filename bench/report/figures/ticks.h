/* Round numbers to mark an axis with. */
#ifndef BENCH_REPORT_FIGURES_TICKS_H
#define BENCH_REPORT_FIGURES_TICKS_H

#include "support/text.h"

#define MOST_TICKS ((size_t)16)

typedef enum axis_scale {
    SCALE_LINEAR,
    SCALE_LOG,
    SCALE_EXPONENT /* linear, with x written as 2 to the power x */
} axis_scale;

typedef struct tick_list {
    double values[MOST_TICKS];
    const char *labels[MOST_TICKS];
    size_t count;
} tick_list;

/* At most `most`, which is at least 3, from `low` to `high`. Each is 1, 2 or 5 times a power of
 * ten, or a multiple of one such step. */
tick_list round_ticks(double low, double high, axis_scale scale, size_t most);

#endif
