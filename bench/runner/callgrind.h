/* Instruction counts for each phase. The trial runs again under callgrind, which dumps its count
 * whenever a marker function is called; the trial calls it as each stretch of a phase ends.
 */
#ifndef BENCH_RUNNER_CALLGRIND_H
#define BENCH_RUNNER_CALLGRIND_H

#include "runner/trial.h"

/* `configs` is the line that describes the experiments to a worker. */
bool count_instructions(result_row *row, const char *configs, trial_id trial, slpi_error *error);

/* The other side: runs the trial here, and prints a digit for each marker, which is its phase. */
void run_with_markers(const experiment_list *list, trial_id trial, FILE *output);

#endif
