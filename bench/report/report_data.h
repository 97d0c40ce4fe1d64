/* All that a report is written from. */
#ifndef BENCH_REPORT_REPORT_DATA_H
#define BENCH_REPORT_REPORT_DATA_H

#include "report/baseline.h"
#include "report/figures/figures.h"
#include "report/tables/tables.h"

typedef struct report_data {
    const slpi_registry *registry;
    const char *output;   /* the folder to write to */
    const char *baseline; /* a variant, or NULL */
    overlay all;
    analysis found;
    contest_set contests;
    figure_list figures;
} report_data;

static inline size_t baseline_of(const report_data *data, const sweep *line)
{
    return choose_baseline(line->variants, line->variant_count, &data->all, data->baseline);
}

#endif
