/* Changes in the costs that the machine's load does not move: counters, instructions and memory.
 * All rows are `ok`. */
#ifndef BENCH_ANALYSIS_COST_CHANGE_H
#define BENCH_ANALYSIS_COST_CHANGE_H

#include "analysis/pairs.h"

change_finding judge_counters(pair_list all);
change_finding judge_instructions(pair_list all);
change_finding judge_memory(pair_list all);

/* Whether both sides of some trial counted any work. */
bool have_counters(pair_list all);

#endif
