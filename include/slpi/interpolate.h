/* Recovering the polynomial that a program computes. */
#ifndef SLPI_INTERPOLATE_H
#define SLPI_INTERPOLATE_H

#include <slpi/program.h>
#include <slpi/registry.h>
#include <slpi/stats.h>

SLPI_BEGIN_DECLS

/* An algorithm and its settings. The algorithm's registry must outlive them. */
typedef struct slpi_options slpi_options;

slpi_options *slpi_options_create(const slpi_algorithm *algorithm);
void slpi_options_destroy(slpi_options *options);

/* Sets one of the options that slpi_algorithm_option lists, from text. No locale affects it. */
slpi_status slpi_options_set(slpi_options *options, const char *name, const char *value,
                             slpi_error *error);

/* T, at least the number of terms, and D, greater than the total degree. 0, the default, means
 * unknown: D is then read off the program, and T is doubled until an answer passes the check. */
void slpi_options_set_terms(slpi_options *options, uint64_t terms);
void slpi_options_set_degree(slpi_options *options, const fmpz_t degree);

/* The default is 1. */
void slpi_options_set_seed(slpi_options *options, uint64_t seed);

/* Work that is known to need more bytes fails with SLPI_LIMIT before it starts. The default is
 * slpi_machine_memory(), which is asked for at each run. */
void slpi_options_set_memory_limit(slpi_options *options, size_t bytes);

/* Calls `report` now and then, on the thread that started the run, with the work under way and the
 * share of it that is done, from 0 to 1. */
void slpi_options_set_progress(slpi_options *options,
                               void (*report)(const char *work, double done, void *data),
                               void *data);

/* Gives an answer that has passed slpi_check, trying again after a randomised miss. Bounds that are
 * too small end in SLPI_GAVE_UP, and a callback that is shown to be no polynomial within its own
 * bound in SLPI_BAD_INPUT. After a failure `*answer` is NULL. `stats` may be NULL. */
slpi_status slpi_interpolate(slpi_poly **answer, slpi_stats *stats, const slpi_program *program,
                             const slpi_ring *ring, const slpi_options *options, slpi_error *error);

/* One unchecked attempt, for measurement. Unknown bounds are those of slpi_program_bounds. */
slpi_status slpi_attempt(slpi_poly **answer, slpi_stats *stats, const slpi_program *program,
                         const slpi_ring *ring, const slpi_options *options, slpi_error *error);

/* Compares `answer` with the program at random points, without the probe engine or any bound from
 * the user. SLPI_WRONG is certain. A wrong answer passes with probability below 2^-32, over the
 * seed; for a callback, see slpi_stats_check_assumed_degree. Of `options`, which may be NULL, it
 * reads only the seed and the threads. */
slpi_status slpi_check(slpi_stats *stats, const slpi_poly *answer, const slpi_program *program,
                       const slpi_options *options, slpi_error *error);

SLPI_END_DECLS

#endif
