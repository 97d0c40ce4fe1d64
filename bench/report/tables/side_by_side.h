/* The times and exponents of a rerun beside the stored ones. */
#ifndef BENCH_REPORT_TABLES_SIDE_BY_SIDE_H
#define BENCH_REPORT_TABLES_SIDE_BY_SIDE_H

#include "results/table.h"

void write_side_by_side(FILE *stream, const result_table *stored, const result_table *again,
                        const slpi_registry *registry);

#endif
