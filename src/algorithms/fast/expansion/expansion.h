/* Direct expansion of a program, a few steps at a time, so that `auto` can keep it to a budget.
 * Costs are in the nanoseconds of base/costs.h.
 */
#ifndef SLPI_ALGORITHMS_FAST_EXPANSION_EXPANSION_H
#define SLPI_ALGORITHMS_FAST_EXPANSION_EXPANSION_H

#include "algorithms/fast/expansion/flint_mpoly.h"
#include "probe/probe.h"
#include "slp/rewriting/rewrite.h"

typedef struct slpi_expansion slpi_expansion;

/* Zero is FLINT running the program as it is written. */
typedef struct slpi_expansion_style {
    slpi_minors_way minors;
    slpi_multiplication multiplication;
    bool rearranges; /* a long product may become a tree, and a power may be squared */
    bool packs;      /* FLINT does only the steps that do not suit packed polynomials */
} slpi_expansion_style;

extern const slpi_option slpi_option_minors;

/* That of `packed` and `auto`. */
extern const slpi_expansion_style slpi_packed_style;

/* `*result` is NULL after a failure, which is SLPI_LIMIT if writing out the program's determinants
 * would take more than `most_instructions`. */
slpi_status slpi_expansion_create(slpi_expansion **result, slpi_expansion_style style,
                                  double most_instructions, slpi_run *run);
void slpi_expansion_destroy(slpi_expansion *expansion);

/* The cost that steps may have together, and the bytes that their values may reach. */
typedef struct slpi_budget {
    double cost, bytes;
} slpi_budget;

#define SLPI_NO_BUDGET ((slpi_budget){HUGE_VAL, HUGE_VAL})

/* The forecast cost of the steps left; infinite if they would pass the budget, or the memory. */
double slpi_expansion_remaining_cost(const slpi_expansion *expansion, slpi_budget most);

/* Of the answer, by that forecast if it was finite. */
double slpi_expansion_expected_terms(const slpi_expansion *expansion);

bool slpi_expansion_is_at_last_step(const slpi_expansion *expansion);

/* Does as many steps as the budget allows, and takes their cost from it. It never does the last
 * one. */
slpi_status slpi_expansion_advance(slpi_expansion *expansion, slpi_budget *budget);

/* Does the steps that are left, and moves the result into `answer`, which is zero. */
slpi_status slpi_expansion_finish(slpi_poly *answer, slpi_expansion *expansion);

/* All of that, for an algorithm that only expands. */
slpi_status slpi_expand(slpi_poly *answer, slpi_expansion_style style, slpi_run *run);

#endif
