/* What a benchmark's statuses and answers say, before any measurement is looked at. */
#ifndef BENCH_ANALYSIS_OUTCOME_CHANGE_H
#define BENCH_ANALYSIS_OUTCOME_CHANGE_H

#include "analysis/pairs.h"

typedef struct outcome_change {
    change_finding finding;
    bool is_inexcusable; /* a wrong answer, or a crash in a trial that worked before */
} outcome_change;

/* Judges every trial of `new`. `shared` has those that the base ran on the same input, in the order
 * of `new`; it may be empty. The verdict is CHANGE_SAME only if each trial gave a right answer or a
 * miss that its mu allows, and some gave a right answer. */
outcome_change judge_outcomes(const benchmark *new, pair_list shared,
                              const slpi_registry *registry);

#endif
