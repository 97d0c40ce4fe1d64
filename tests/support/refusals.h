/* The limits that docs/algorithms.md states for each algorithm, as the only excuses for a refusal.
 */
#ifndef TESTS_SUPPORT_REFUSALS_H
#define TESTS_SUPPORT_REFUSALS_H

#include <slpi/slpi.h>

typedef struct problem {
    const slpi_program *program;
    const slpi_ring *ring;
    uint64_t terms;
    const fmpz *degree;
    size_t memory_limit;
} problem;

/* Whether the problem is past a limit of the algorithm's, and `message` names that limit. */
bool is_past_limit(const slpi_algorithm *algorithm, const problem *asked, const char *message);

#endif
