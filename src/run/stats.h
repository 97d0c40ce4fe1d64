/* The inside of the statistics, and the stopwatch that fills them. */
#ifndef SLPI_RUN_STATS_H
#define SLPI_RUN_STATS_H

#include <slpi/stats.h>

#include "base/arithmetic.h"

#define SLPI_COUNTERS ((size_t)SLPI_COUNT_REJECTED + 1)
#define SLPI_PHASES ((size_t)SLPI_PHASE_VERIFY + 1)

struct slpi_stats {
    uint64_t counters[SLPI_COUNTERS];
    slpi_wide probe_cost, lift_cost;
    uint64_t nanoseconds[SLPI_PHASES];
    double check_error_log2;
    double check_assumed_degree; /* 0 for none */
    void (*observer)(slpi_phase ended, void *data);
    void *observer_data;
};

/* One reading of the clock ends a stretch and starts the next, so phases add up to the total. */
typedef struct slpi_stopwatch {
    slpi_stats *stats;
    slpi_phase phase;
    uint64_t since;
} slpi_stopwatch;

slpi_stopwatch slpi_stopwatch_start(slpi_stats *stats, slpi_phase phase);

/* Charges the stretch so far, and goes on with `next`. */
void slpi_stopwatch_switch(slpi_stopwatch *stopwatch, slpi_phase next);

#endif
