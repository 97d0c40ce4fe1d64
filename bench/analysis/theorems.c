/* Gathering the evidence on each theorem. */
#include "analysis/theorems.h"

/* Logarithms in a denominator lower a slope by up to about this much, over the ranges that run. */
#define REACH_MARGIN 0.3

const theorem *theorem_at(size_t index)
{
    static const theorem theorems[] = {
        {"Theorem 4.7", "uipoly", "LT² log² D + LT log³ D", {"T", "log2_D"}},
        {"Corollary 4.8", "uipoly", "Ln²T² log² D + Ln³T log³ D", {"n"}},
        {"Theorem 5.9", "mpolysi", "Ln²T² log² D + LnT log³ D", {"T", "n", "log2_D"}},
        {"Theorem 6.8",
         "mcmulpoly",
         "LnT log³ D + LnT log D log(1/μ)",
         {"T", "n", "log2_D", "log2_inv_mu"}},
        {"Theorem 6.11",
         "mcmulpoly-fq",
         "LnT log² D (log D + log q) log(1/μ)",
         {"T", "n", "log2_D", "log2_inv_mu"}}};
    return index < COUNT_OF(theorems) ? &theorems[index] : NULL;
}

static bool is_evidence(const exponent_fit *fit, const theorem *claim, const char *axis)
{
    return fit->against_theorem != THEOREM_NONE &&
           (fit->metric == column_named("probe_cost") ||
            fit->metric == column_named("lift_cost")) &&
           strcmp(algorithm_of(fit), claim->algorithm) == 0 &&
           strcmp(sweep_axis_name(fit->line), axis) == 0;
}

static bool is_above(const exponent_fit *fit)
{
    return fit->against_theorem == THEOREM_ABOVE || fit->verdict == CLAIM_ABOVE;
}

/* A theorem says that some algorithm has its cost, so one variant that does is enough. */
static bool has_better_variant(const exponent_fit *above, const fit_set *fits)
{
    FOR_EACH (const exponent_fit, fit, fits->items, fits->count)
        if (fit->line == above->line && fit->metric == above->metric &&
            algorithm_of(fit) == algorithm_of(above) && fit->against_theorem != THEOREM_NONE &&
            !is_above(fit))
            return true;
    return false;
}

axis_evidence evidence_along(const theorem *claim, const char *axis, const fit_set *fits)
{
    axis_evidence found = {0};
    FOR_EACH (const exponent_fit, fit, fits->items, fits->count) {
        if (!is_evidence(fit, claim, axis))
            continue;
        const exponent_fit **steepest = is_above(fit) ? &found.above : &found.steepest;
        if (*steepest == NULL || bare_exponent(fit) > bare_exponent(*steepest))
            *steepest = fit;
        found.is_contradicted |= is_above(fit) && !has_better_variant(fit, fits);
    }
    found.is_reached = found.steepest != NULL &&
                       bare_exponent(found.steepest) >= found.steepest->theorem - REACH_MARGIN;
    return found;
}
