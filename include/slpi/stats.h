/* What a run counted and timed. Later releases may append counters and phases, so loop up to the
 * counts that the functions give.
 */
#ifndef SLPI_STATS_H
#define SLPI_STATS_H

#include <slpi/base.h>

SLPI_BEGIN_DECLS

typedef struct slpi_stats slpi_stats;

/* Exact, and the same on every machine and at every thread count. The check is left out. */
typedef enum slpi_counter {
    SLPI_COUNT_ROUNDS,            /* passes of an algorithm's main loop, nested calls included */
    SLPI_COUNT_PROBES,            /* images; a value at a point is an image modulo x - 1 */
    SLPI_COUNT_PROBE_MODULUS_SUM, /* the sum of m over the images modulo x^m - 1 */
    SLPI_COUNT_REJECTED           /* candidate terms that a test threw out */
} slpi_counter;

/* At every moment of a run exactly one phase is being charged. */
typedef enum slpi_phase {
    SLPI_PHASE_PROBE,      /* compiling and running the program */
    SLPI_PHASE_PRIMES,     /* finding primes and fields */
    SLPI_PHASE_SELECT,     /* choosing among images */
    SLPI_PHASE_CANDIDATES, /* turning images into terms */
    SLPI_PHASE_TERM_TEST,  /* testing terms, or a whole answer, against images */
    SLPI_PHASE_UPDATE,     /* subtracting known terms from images */
    SLPI_PHASE_SOLVE,      /* linear algebra, recurrences, roots and logarithms */
    SLPI_PHASE_EXPAND,     /* direct polynomial arithmetic */
    SLPI_PHASE_OTHER,      /* sorting the answer, and the rest */
    SLPI_PHASE_VERIFY      /* the check, which is outside the total */
} slpi_phase;

/* All zero. Runs add to it. */
slpi_stats *slpi_stats_create(void);
void slpi_stats_destroy(slpi_stats *stats);

size_t slpi_counter_count(void);
size_t slpi_phase_count(void);
const char *slpi_counter_name(slpi_counter counter);
const char *slpi_phase_name(slpi_phase phase);

uint64_t slpi_stats_counter(const slpi_stats *stats, slpi_counter counter);

/* The papers' cost of the probes, in operations of the run's ring: an image modulo x^m - 1, over an
 * extension of degree k, costs m k times slpi_program_paper_length. It outgrows 64 bits, so it is
 * rounded to a double, alike on every machine. */
double slpi_stats_probe_cost(const slpi_stats *stats);

/* The part of that cost spent on images modulo x^(p l) - 1, which lift exponents from a prime p. */
double slpi_stats_lift_cost(const slpi_stats *stats);

/* Wall-clock seconds: of one phase, of all but the check, and of all but the check and probes. */
double slpi_stats_phase_seconds(const slpi_stats *stats, slpi_phase phase);
double slpi_stats_total_seconds(const slpi_stats *stats);
double slpi_stats_recover_seconds(const slpi_stats *stats);

/* The base-2 logarithm of a bound on the chance that the latest check passes a wrong answer. */
double slpi_stats_check_error_log2(const slpi_stats *stats);

/* 0 if that bound assumes nothing, as for every program. For a callback it holds only if the
 * function is a polynomial of total degree below this, which no values can prove. */
double slpi_stats_check_assumed_degree(const slpi_stats *stats);

/* Calls `observer` each time a stretch of a phase ends, with that phase, on the thread that
 * started the run. Profilers use it to attribute their own counts. */
void slpi_stats_set_observer(slpi_stats *stats, void (*observer)(slpi_phase ended, void *data),
                             void *data);

SLPI_END_DECLS

#endif
