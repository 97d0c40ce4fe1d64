/* What an algorithm's proof claims: for each metric, a bound that is a sum of terms.
 *
 * An algorithm states its claims in the function `claim` of its description, which is called with
 * one set of sizes at a time:
 *
 *     static void claim(slpi_claims *claims)
 *     {
 *         slpi_claims_add(claims, SLPI_METRIC_PROBES, "T", 2 * slpi_claims_terms(claims));
 *     }
 *
 * Give every term, with its logarithms, and with its constant if the proof has one: the constants
 * decide which term dominates. A metric that has no term gets no verdict.
 */
#ifndef SLPI_CLAIMS_H
#define SLPI_CLAIMS_H

#include <slpi/interpolate.h>

SLPI_BEGIN_DECLS

/* Later releases may append metrics. */
typedef enum slpi_metric {
    SLPI_METRIC_ROUNDS,
    SLPI_METRIC_PROBES,
    SLPI_METRIC_MODULUS_SUM,
    SLPI_METRIC_PROBE_COST, /* slpi_stats_probe_cost, without its factor L */
    SLPI_METRIC_LIFT_COST,  /* slpi_stats_lift_cost, likewise */
    SLPI_METRIC_WORK        /* operations on words and ring elements, outside probes */
} slpi_metric;

/* The sizes n, T and log2 D, each at least 1, with any slack included. */
double slpi_claims_variables(const slpi_claims *claims);
double slpi_claims_terms(const slpi_claims *claims);
double slpi_claims_log2_degree(const slpi_claims *claims);

const slpi_ring *slpi_claims_ring(const slpi_claims *claims);
double slpi_claims_option(const slpi_claims *claims, const slpi_option *option);

/* Adds `value` to the term called `formula`, such as "T² log D". The text is not copied. */
void slpi_claims_add(slpi_claims *claims, slpi_metric metric, const char *formula, double value);

/* The claims of the options' algorithm at these sizes. Of the options, T and D are not read. */
slpi_claims *slpi_claims_create(const slpi_options *options, const slpi_ring *ring,
                                double variables, double terms, double log2_degree);
void slpi_claims_destroy(slpi_claims *claims);

/* The number of a metric's terms, and each one's formula and value. */
size_t slpi_claims_count(const slpi_claims *claims, slpi_metric metric);
const char *slpi_claims_formula(const slpi_claims *claims, slpi_metric metric, size_t term);
double slpi_claims_value(const slpi_claims *claims, slpi_metric metric, size_t term);

/* The sum of the terms. */
double slpi_claims_bound(const slpi_claims *claims, slpi_metric metric);

SLPI_END_DECLS

#endif
