/* Exponents fitted to sweeps, and how each metric grows against its own bound. docs/reports.md has
 * the method. */
#ifndef BENCH_ANALYSIS_FIT_H
#define BENCH_ANALYSIS_FIT_H

#include "analysis/sweeps.h"

typedef enum claim_verdict {
    CLAIM_NONE,
    CLAIM_TOO_SHORT,
    CLAIM_BELOW,
    CLAIM_MATCHES,
    CLAIM_MATCHES_WITH_LOGARITHMS,
    CLAIM_ABOVE
} claim_verdict;

#define CLAIM_VERDICTS ((size_t)CLAIM_ABOVE + 1)

/* A slope this close to a theorem's exponent is not called above it. */
#define THEOREM_MARGIN 0.05

/* The verdict above is against a model of this project's code. This one is against the bare
 * exponent of the published theorem. */
typedef enum theorem_verdict {
    THEOREM_NONE, /* there is no theorem, or the sweep is too short to tell */
    THEOREM_NOT_ABOVE,
    THEOREM_ABOVE_BY_LOGARITHMS,
    THEOREM_ABOVE
} theorem_verdict;

/* All is over the range `from` to `to`: where the slope has settled, or else the whole sweep. */
typedef struct exponent_fit {
    const sweep *line;
    size_t variant;
    const column *metric;
    size_t points;
    double from, to;
    bool is_settled;
    interval exponent;        /* of the metric */
    const char *local_slopes; /* of the metric, along the whole sweep, as "16:1.87 32:2.1" */
    claim_verdict verdict;
    const char *note; /* why it is too short to tell, or "" */

    /* NAN, or "", if there is no claim. */
    double claimed;          /* the slope of the bound, without its factor L */
    double program_exponent; /* of L_paper, if that is a factor; else 0 */
    interval excess;         /* the slope of measured over predicted */
    double allowance;        /* the excess that the bound's smaller or hidden parts could explain */
    const char *term;        /* the bound's largest at the last point */
    double share;            /* of that term in the bound */
    double ratio;            /* measured over predicted at the last point */
    double theorem;          /* its exponent, without L */
    theorem_verdict against_theorem;
} exponent_fit;

typedef struct fit_set {
    exponent_fit *items;
    size_t count, capacity;
} fit_set;

/* All that is worked out from a table, whose rows it borrows. */
typedef struct analysis {
    benchmark_set benchmarks;
    sweep_set sweeps;
    fit_set fits; /* for each sweep along a size, variant and metric, in that order */
} analysis;

void analyse(analysis *result, const result_table *table, const slpi_registry *registry);
void analysis_clear(analysis *result);

const char *claim_verdict_name(claim_verdict verdict);
const char *theorem_verdict_name(theorem_verdict verdict);

/* Without the factor L, as the papers state their bounds. */
static inline double bare_exponent(const exponent_fit *fit)
{
    return fit->exponent.value - fit->program_exponent;
}

static inline const char *algorithm_of(const exponent_fit *fit)
{
    return fit->line->variants[fit->variant]->rows[0]->algorithm;
}

#endif
