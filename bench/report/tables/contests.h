/* The contests of a report, and their tables. */
#ifndef BENCH_REPORT_TABLES_CONTESTS_H
#define BENCH_REPORT_TABLES_CONTESTS_H

#include "analysis/contest.h"
#include "report/markup.h"
#include "report/overlay.h"

typedef struct contest_set {
    contest *items;
    size_t count, capacity;
} contest_set;

/* One for each experiment of the suite, or with `of_all` for every one. */
contest_set find_contests(const benchmark_set *benchmarks, const overlay *all, bool of_all);
void contest_set_clear(contest_set *set);

text_table ranking_table(const contest *held);
const char *ranking_caption(const contest *held);

/* All of them, as CSV. A cell is empty where there is no rank or no score. */
void write_ranking_sheet(FILE *stream, const contest_set *contests);

/* A row for each problem, with its published count and each variant's time. */
text_table problem_table(const contest *held);

/* A row for each entrant: its version, its bounds, its start-up, and what it reports itself. */
text_table entrant_table(const benchmark_set *benchmarks, const overlay *all);

#endif
