/* report.html: one page that needs no other file and runs no script. */
#ifndef BENCH_REPORT_PAGES_PAGE_H
#define BENCH_REPORT_PAGES_PAGE_H

#include "report/report_data.h"

/* The figures and tables must have been written. */
bool write_page(const report_data *data, slpi_error *error);

#endif
