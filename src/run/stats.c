/* Counters, phase clocks and their names. */
#include "run/stats.h"

#include <time.h>

#include "base/memory.h"

slpi_stats *slpi_stats_create(void)
{
    return slpi_allocate_zeroed(1, sizeof(slpi_stats));
}

void slpi_stats_destroy(slpi_stats *stats)
{
    slpi_free(stats);
}

size_t slpi_counter_count(void)
{
    return SLPI_COUNTERS;
}

size_t slpi_phase_count(void)
{
    return SLPI_PHASES;
}

const char *slpi_counter_name(slpi_counter counter)
{
    static const char *const names[SLPI_COUNTERS] = {"rounds", "probes", "probe_modulus_sum",
                                                     "rejected"};
    return (size_t)counter < SLPI_COUNTERS ? names[counter] : NULL;
}

const char *slpi_phase_name(slpi_phase phase)
{
    static const char *const names[SLPI_PHASES] = {"probe",     "primes", "select", "candidates",
                                                   "term_test", "update", "solve",  "expand",
                                                   "other",     "verify"};
    return (size_t)phase < SLPI_PHASES ? names[phase] : NULL;
}

uint64_t slpi_stats_counter(const slpi_stats *stats, slpi_counter counter)
{
    return (size_t)counter < SLPI_COUNTERS ? stats->counters[counter] : 0;
}

double slpi_stats_probe_cost(const slpi_stats *stats)
{
    return (double)stats->probe_cost;
}

double slpi_stats_lift_cost(const slpi_stats *stats)
{
    return (double)stats->lift_cost;
}

double slpi_stats_phase_seconds(const slpi_stats *stats, slpi_phase phase)
{
    return (size_t)phase < SLPI_PHASES ? (double)stats->nanoseconds[phase] / 1e9 : 0;
}

static uint64_t recover_nanoseconds(const slpi_stats *stats)
{
    uint64_t sum = 0;
    for (size_t phase = 0; phase < SLPI_PHASES; phase++)
        if (phase != SLPI_PHASE_PROBE && phase != SLPI_PHASE_VERIFY)
            sum += stats->nanoseconds[phase];
    return sum;
}

double slpi_stats_total_seconds(const slpi_stats *stats)
{
    return (double)(recover_nanoseconds(stats) + stats->nanoseconds[SLPI_PHASE_PROBE]) / 1e9;
}

double slpi_stats_recover_seconds(const slpi_stats *stats)
{
    return (double)recover_nanoseconds(stats) / 1e9;
}

double slpi_stats_check_error_log2(const slpi_stats *stats)
{
    return stats->check_error_log2;
}

double slpi_stats_check_assumed_degree(const slpi_stats *stats)
{
    return stats->check_assumed_degree;
}

void slpi_stats_set_observer(slpi_stats *stats, void (*observer)(slpi_phase ended, void *data),
                             void *data)
{
    stats->observer = observer;
    stats->observer_data = data;
}

static uint64_t now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (uint64_t)time.tv_sec * 1000000000 + (uint64_t)time.tv_nsec;
}

slpi_stopwatch slpi_stopwatch_start(slpi_stats *stats, slpi_phase phase)
{
    return (slpi_stopwatch){stats, phase, now()};
}

void slpi_stopwatch_switch(slpi_stopwatch *stopwatch, slpi_phase next)
{
    slpi_stats *stats = stopwatch->stats;
    const uint64_t time = now();
    stats->nanoseconds[stopwatch->phase] += time - stopwatch->since;
    if (stats->observer != NULL)
        stats->observer(stopwatch->phase, stats->observer_data);
    *stopwatch = (slpi_stopwatch){stats, next, time};
}
