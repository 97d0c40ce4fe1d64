/* Instruction counts for an entrant: the trial runs again with its command under callgrind, and its
 * answer is checked there too. */
#ifndef BENCH_RUNNER_COMMAND_COUNT_H
#define BENCH_RUNNER_COMMAND_COUNT_H

#include "runner/trial_list.h"

/* All of them go to the phase `other`. Where they cannot be counted, the row's reason says why. */
void count_command_instructions(result_row *row, const experiment_list *list, trial_id trial);

#endif
