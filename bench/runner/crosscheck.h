/* The internal clock against hyperfine's, which times whole processes from outside. */
#ifndef BENCH_RUNNER_CROSSCHECK_H
#define BENCH_RUNNER_CROSSCHECK_H

#include "results/folder.h"

typedef struct clock_check {
    const char *trial;
    double internal_s; /* total_s plus verify_s, in the processes that hyperfine timed */
    double whole_s;    /* of those processes */
    double setup_s;    /* of processes that stop before the algorithm */
} clock_check;

typedef struct clock_check_list {
    clock_check *items;
    size_t count, capacity;
} clock_check_list;

/* Times a few of the folder's trials, and writes crosscheck.csv. */
bool check_clock(const result_folder *folder, size_t runs, slpi_error *error);

/* The list is empty if the folder has no such file. The caller frees its items. */
bool read_clock_checks(clock_check_list *list, const char *folder, slpi_error *error);

#endif
