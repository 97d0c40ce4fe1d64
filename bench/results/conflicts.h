/* Rows that cannot all be true. */
#ifndef BENCH_RESULTS_CONFLICTS_H
#define BENCH_RESULTS_CONFLICTS_H

#include "results/table.h"

/* A program has one answer in a ring. Adds a sentence for each of the first few instances whose
 * `ok` rows have different digests, and returns the number of all such instances. */
size_t list_answer_conflicts(name_list *problems, const result_table *table);

/* The same, on standard error. */
size_t say_answer_conflicts(const result_table *table);

#endif
