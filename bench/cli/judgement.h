/* The part of `compare` that judges two result folders, however they were made. */
#ifndef BENCH_CLI_JUDGEMENT_H
#define BENCH_CLI_JUDGEMENT_H

#include "analysis/comparison.h"
#include "cli/command.h"
#include "results/folder.h"

/* Start it as all zero. */
typedef struct judgement {
    comparison_rules rules;
    name_list notes;
    bool fails_if_undecided;
    threshold_list given; /* by --min-effect */
    double alpha;
} judgement;

/* The steps, in order. The last prints the comparison, and returns the exit status. */
bool read_choices(judgement *chosen, const invocation *call, slpi_error *error);
bool choose_rules(judgement *chosen, const invocation *call, const result_folder *base,
                  const result_folder *new, slpi_error *error);
int conclude_comparison(const invocation *call, judgement *chosen, const result_folder *base,
                        const result_folder *new);
void judgement_clear(judgement *chosen);

#endif
