/* What an algorithm's claims predict for one metric of one benchmark. */
#ifndef BENCH_ANALYSIS_PREDICTION_H
#define BENCH_ANALYSIS_PREDICTION_H

#include "analysis/benchmarks.h"

/* What soft-Oh is taken to hide. */
#define HIDDEN_LOGARITHMS 3

/* Any further terms are added to the last. */
#define MOST_TERMS ((size_t)12)

typedef struct prediction {
    size_t count; /* 0 if there is no claim */
    const char *formulas[MOST_TERMS];
    double values[MOST_TERMS], sum;
    bool is_per_instruction; /* the metric is this times L_paper */
    double hidden_factor;    /* what logarithms that the claim leaves out may multiply it by */
    double size;             /* n T log D */
} prediction;

/* Rings are slow to make, so they are kept here. Start it as all zero but the registry. */
typedef struct predictor {
    const slpi_registry *registry;
    name_list ring_names;
    slpi_ring **rings;
    size_t ring_capacity;
} predictor;

void predictor_clear(predictor *source);

/* The benchmark is measured. */
prediction predict(predictor *source, const benchmark *group, const column *metric);

size_t largest_term(const prediction *predicted);

/* False where the predictions say nothing of this axis. `algorithm` may be NULL. */
bool claims_growth_along(const slpi_algorithm *algorithm, const column *metric, const char *axis);

/* The power of this axis in the cost that the algorithm's paper states, without L; or NAN. */
double theorem_exponent(const slpi_algorithm *algorithm, const column *metric, const char *axis);

#endif
