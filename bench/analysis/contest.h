/* Contests: the variants of an experiment, ranked by the problems that they solve in time. */
#ifndef BENCH_ANALYSIS_CONTEST_H
#define BENCH_ANALYSIS_CONTEST_H

#include "analysis/benchmarks.h"

/* An unsolved problem is charged this many times the limit, as in the SAT competitions' PAR-2. */
#define PENALTY 2.0

typedef struct contestant {
    const char *label;
    const benchmark **cells; /* for each problem */
    size_t rank;             /* from 1, and shared by a tie; 0 if there is nothing to rank it by */
    size_t solved, timeouts, not_run, wins;
    size_t untimed;     /* of those solved, with no time that can be trusted */
    double penalised_s; /* the mean over the scored problems, or NAN */
    double behind;      /* the geometric mean of its penalised time over the best one */
    bool has_own_times;
} contestant;

/* A problem is a point. Only those that every variant has tried take part, and only those with no
 * untimed answer are scored. */
typedef struct contest {
    const char *experiment;
    bool is_suite;
    double limit_s;      /* the least that any trial had, so that none gains by a longer one */
    contestant *ranking; /* by problems solved, then by penalised time */
    size_t count, problem_count, scored, left_out;
    size_t
        undecided;  /* also left out: an untimed answer may or may not have been within the limit */
    bool has_limit; /* else `limit_s` is just the longest time */
} contest;

/* `groups` are those of one experiment, by point. `limit_s` is NAN if no config says. */
contest hold_contest(const benchmark *groups, size_t count, double limit_s);
void contest_clear(contest *held);

/* The time to a right answer, or infinity if there is none within the limit, or NAN if it is
 * untimed. With `by_own_clock`, that which an entrant reports, if it does. */
double solving_seconds(const contest *held, const benchmark *cell, bool by_own_clock);

/* The least of those for a problem; NAN if any is untimed, since that one might be the best. */
double best_seconds(const contest *held, size_t problem);

/* The bounds that it was given, in the words of that column. */
const char *contestant_bounds(const contestant *entry);

/* NULL if there is none of that label. */
const contestant *contestant_named(const contest *held, const char *label);

#endif
