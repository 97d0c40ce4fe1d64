/* The least change in time that counts, benchmark by benchmark. */
#ifndef BENCH_CONFIG_THRESHOLDS_H
#define BENCH_CONFIG_THRESHOLDS_H

#include "row/row.h"

typedef struct threshold {
    const char *experiment, *pattern; /* NULL for any */
    double share;
} threshold;

/* A later one overrides an earlier one. */
typedef struct threshold_list {
    threshold *items;
    size_t count, capacity;
} threshold_list;

/* `percent` may end with its sign. */
bool add_threshold(threshold_list *list, const char *experiment, const char *pattern,
                   const char *percent, slpi_error *error);

/* Those of one experiment's "min_effect". */
bool read_thresholds(threshold_list *list, const json_t *config, slpi_error *error);

bool threshold_applies(const threshold *rule, const result_row *row);
double least_effect_for(const result_row *row, const threshold_list *list, double otherwise);

#endif
