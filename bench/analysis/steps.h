/* What changed along one benchmark's history: steps, failures and slow drift. */
#ifndef BENCH_ANALYSIS_STEPS_H
#define BENCH_ANALYSIS_STEPS_H

#include "analysis/history.h"

/* Gives each entry of the series a text, or NULL. A drift is marked where it ends. */
void find_steps(const char **marks, const history_entry *const *series, size_t count);

#endif
