/* Whether a variant's misses are bad luck, or more than it promised. */
#ifndef BENCH_ANALYSIS_MISSES_H
#define BENCH_ANALYSIS_MISSES_H

#include "analysis/benchmarks.h"

/* For a randomised algorithm or entrant that states none; the library's own default. */
#define DEFAULT_MU 0.25

/* The chance that one test accuses a variant that keeps its promise. A large run makes a thousand
 * such tests. At the default mu it takes ten misses of ten. */
#define MISS_FALSE_ALARM 1e-6

/* From the row's options, else its algorithm's default. NAN if neither states one. */
double stated_mu(const result_row *row, const slpi_registry *registry);

/* The chance with which a trial may miss as this row did: its mu, or else DEFAULT_MU. It is 0 for
 * a deterministic algorithm, and for a Las Vegas one's wrong answer. It is 1 where a prime_scale
 * below 1 has given up the promise. */
double miss_allowance(const result_row *row, const slpi_registry *registry);

/* The chance of so many misses or more, if each try misses with chance `mu`. */
double miss_tail(miss_count count, double mu);

/* Whether it has a miss that is never allowed, or a miss_tail below MISS_FALSE_ALARM. */
bool misses_exceed_mu(const benchmark *group, const slpi_registry *registry);

/* Adds a sentence for each randomised variant whose misses are beyond its mu: over all its points,
 * else over those of one ring, else at one point. Returns how many there are. */
size_t list_excess_misses(name_list *problems, const benchmark_set *benchmarks,
                          const slpi_registry *registry);

#endif
