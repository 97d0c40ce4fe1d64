/* A contest's variants, ranked by how often they evaluate the black box. */
#ifndef BENCH_ANALYSIS_EVALUATIONS_H
#define BENCH_ANALYSIS_EVALUATIONS_H

#include "analysis/contest.h"

typedef struct evaluator {
    const contestant *entry;
    size_t rank;   /* from 1, and shared by a tie; 0 if no problem was solved by all */
    size_t fewest; /* the common problems on which no other needed fewer */
    double behind; /* the geometric mean of its evaluations over the fewest, on those */
} evaluator;

/* Of the variants whose every probe, on each problem that they solved, was a value at a point. */
typedef struct evaluation_ranking {
    evaluator *items;
    size_t count;
    size_t common; /* the problems that all of them solved */
} evaluation_ranking;

/* The caller frees `items`. */
evaluation_ranking rank_by_evaluations(const contest *held);

/* For a right answer, with misses charged for. NAN unless it solved the problem by values alone. */
double evaluations_of(const contest *held, const benchmark *cell);

#endif
