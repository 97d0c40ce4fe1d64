/* report.html: one page that needs no network. Its only script sorts and filters tables. */
#ifndef BENCH_REPORT_PAGES_PAGE_H
#define BENCH_REPORT_PAGES_PAGE_H

#include "report/report_data.h"

/* The figures and tables must have been written. */
bool write_page(const report_data *data, slpi_error *error);

#endif
