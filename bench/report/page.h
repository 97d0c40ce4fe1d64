/* report.html: one page that needs no other file and runs no script. */
#ifndef BENCH_REPORT_PAGE_H
#define BENCH_REPORT_PAGE_H

#include "report/figures.h"
#include "report/tables.h"

typedef struct report_data {
    const slpi_registry *registry;
    result_folder folder;
    benchmark_set benchmarks;
    sweep_set sweeps;
    figure_list figures;
    fit_set fits;
} report_data;

/* Also the paper's tables, as tables/tableN.tex and .md, if the results have any of their rows. */
bool write_page(const report_data *data, slpi_error *error);

#endif
