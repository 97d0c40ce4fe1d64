/* Two sets of results, benchmark by benchmark. docs/regressions.md has the method. */
#ifndef BENCH_ANALYSIS_COMPARISON_H
#define BENCH_ANALYSIS_COMPARISON_H

#include "analysis/time_change.h"
#include "config/thresholds.h"

typedef struct comparison_rules {
    bool counters, instructions, times, memory; /* which signals are judged */
    bool answers_suffice;    /* the user has left times out, so a benchmark needs no other cost */
    bool needs_instructions; /* they were asked for, so a benchmark without them is not measured */
    const char *new_variant; /* if each side is one variant, which are compared; else NULL */
    double least_effect;     /* of a time, as a share */
    threshold_list thresholds; /* which override it */
    double alpha;              /* the chance of any false alarm, over all benchmarks */
    name_list only, accept; /* patterns, as for benchmark_matches; with no `only`, all are judged */
} comparison_rules;

typedef struct change {
    const result_row *row; /* one of the benchmark's */
    change_verdict verdict;
    const char *signal; /* the one that decided, or "" */
    const char *phase;  /* the one that moved, or "" */
    const char *detail;
    time_change time;
    bool needs_more_rounds; /* its time is undecided, or slower by a narrow margin */
    bool is_comparable;     /* both sides have it, with the same workload */
    bool is_partial;        /* the new results lack some of its trials */
    bool is_judged;         /* it is comparable, and the new side gave some answer */
    bool is_inexcusable;    /* so that it cannot be accepted */
    bool is_accepted;       /* it would be a regression or undecided, but was meant */
} change;

typedef enum overall_verdict {
    OVERALL_REGRESSION,
    OVERALL_NOTHING, /* could be compared */
    OVERALL_UNDECIDED,
    OVERALL_NO_REGRESSION
} overall_verdict;

typedef struct comparison {
    change *changes;
    size_t count;
    size_t verdicts[CHANGE_VERDICTS]; /* of the changes that were not accepted */
    size_t accepted;
    size_t timed;      /* benchmarks with a ratio of times */
    double mean_ratio; /* their geometric mean */
    overall_verdict overall;
} comparison;

/* It borrows the tables' rows. */
comparison compare_tables(const result_table *base, const result_table *new,
                          const comparison_rules *rules, const slpi_registry *registry);

/* How often an interleaved run is judged at most. */
enum {
    LOOKS_FOR_CHANGE = 4,
    /* For a benchmark that is by then known to be slower, but not by how much. Without them,
     * gate.sh left a quarter of its slowdowns undecided. They take no share of alpha, since chance
     * must first have passed one of the other looks. */
    LOOKS_FOR_SIZE = 2
};

/* Equal for the rows of the two sides that are compared with each other. */
uint64_t comparison_key(const result_row *row, const comparison_rules *rules);

bool needs_another_look(const change *entry, size_t looks_taken);

/* Whether the rules judge the row's benchmark at all. */
bool is_selected(const result_row *row, const comparison_rules *rules);

const char *change_verdict_name(change_verdict verdict);

#endif
