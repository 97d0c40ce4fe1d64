/* What a set of fits says of the main theorems of Huang and Gao's paper. */
#ifndef BENCH_ANALYSIS_THEOREMS_H
#define BENCH_ANALYSIS_THEOREMS_H

#include "analysis/fit.h"

#define MOST_THEOREM_AXES ((size_t)4)

typedef struct theorem {
    const char *name, *algorithm, *bound;
    const char *axes[MOST_THEOREM_AXES + 1]; /* as fits.csv names them, ended by NULL */
} theorem;

/* NULL past the last. */
const theorem *theorem_at(size_t index);

/* The settled fits of the cost of probes along one axis. Either may be NULL. */
typedef struct axis_evidence {
    const exponent_fit *steepest; /* of those that keep to the theorem */
    const exponent_fit *above;    /* the steepest of those that do not */
    bool is_reached;              /* the first is about as steep as the theorem allows */

    /* The variant that is above has no other that keeps to the theorem in the same sweep. */
    bool is_contradicted;
} axis_evidence;

axis_evidence evidence_along(const theorem *claim, const char *axis, const fit_set *fits);

#endif
