/* Benchmarks arranged along one axis, with all else fixed. Only the rows are needed for this. */
#ifndef BENCH_ANALYSIS_SWEEPS_H
#define BENCH_ANALYSIS_SWEEPS_H

#include "analysis/benchmarks.h"

typedef struct sweep {
    const char *experiment, *family;
    const char *axis;  /* n, T, D, log2_q, log2_inv_mu or a parameter; NULL for a mere list */
    const char *fixed; /* such as "n=3 D=2^20 over Z" */
    size_t variant_count, point_count;
    const benchmark **variants; /* one of each variant's benchmarks */
    const char **variant_names; /* their labels, less any option that is the axis */
    double *x;                  /* ascending; for D, its base-2 logarithm */
    const char **labels;        /* of the points */
    const benchmark **cells;    /* by variant, then point; NULL where nothing was run */
    bool featured;              /* one of the few of its experiment and axis that get figures */
} sweep;

typedef struct sweep_set {
    sweep *items;
    size_t count, capacity;
} sweep_set;

/* Those with two points or more, and for an experiment that has none, the list of its points. */
sweep_set find_sweeps(const benchmark_set *benchmarks);
void sweep_set_clear(sweep_set *set);

static inline const benchmark *sweep_cell(const sweep *line, size_t variant, size_t point)
{
    return line->cells[variant * line->point_count + point];
}

static inline const char *sweep_variant(const sweep *line, size_t variant)
{
    return line->variant_names[variant];
}

/* The axis as fits.csv and the figures name it: log2_D for D. */
const char *sweep_axis_name(const sweep *line);

/* Such as "terms-T", for the names of its files. */
const char *sweep_file_name(const sweep *line);

/* Whether the axis is one of the sizes that bounds are stated in. */
bool sweep_is_along_a_size(const sweep *line);

/* Whether some value of the metric, or with NULL of any phase, is the variant's own word. */
bool reports_itself(const sweep *line, size_t variant, const column *metric);

/* The variant with the least expected time at a point. SIZE_MAX if none has a time, or if one whose
 * times were all disturbed might be the fastest. `excluded` is left out, and so is any with no work
 * to do. */
size_t fastest_variant(const sweep *line, size_t point, size_t excluded);

/* The variants that have work to do. */
size_t contenders_in(const sweep *line);

#endif
