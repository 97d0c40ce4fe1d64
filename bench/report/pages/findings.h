/* What a report says first: what is fastest, which claims held, and what is wrong. */
#ifndef BENCH_REPORT_PAGES_FINDINGS_H
#define BENCH_REPORT_PAGES_FINDINGS_H

#include "report/report_data.h"

/* A row for each featured sweep with several variants, those with the most algorithms first. */
text_table fastest_table(const sweep_set *sweeps);

/* The verdicts of each algorithm, counted; and a sentence on them all. */
text_table claim_table(const fit_set *fits);
const char *claim_summary(const fit_set *fits);

/* Such as "4 trials: 4 ok; 14 of 18 planned are missing". */
const char *trial_summary(const overlay *all);

/* Sentences. The caller clears the list. */
name_list list_problems(const report_data *data);

/* Those of them that name misses beyond mu, on standard error. Returns how many there are. */
size_t say_excess_misses(const benchmark_set *benchmarks, const slpi_registry *registry);

#endif
