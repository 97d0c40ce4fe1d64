/* A contest by evaluations of the black box. The tables have no rows unless two variants take part.
 */
#ifndef BENCH_REPORT_TABLES_EVALUATION_TABLES_H
#define BENCH_REPORT_TABLES_EVALUATION_TABLES_H

#include "report/tables/contests.h"

text_table evaluation_ranking_table(const contest *held);
const char *evaluation_caption(const contest *held);

/* A row for each problem that one of them solved. */
text_table evaluation_table(const contest *held);

/* Each problem that a variant solved by values alone, as CSV. */
void write_evaluation_sheet(FILE *stream, const contest_set *contests);

#endif
