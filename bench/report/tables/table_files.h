/* The tables that a report saves for use elsewhere. */
#ifndef BENCH_REPORT_TABLES_TABLE_FILES_H
#define BENCH_REPORT_TABLES_TABLE_FILES_H

#include "report/report_data.h"

/* fits.csv, and in tables/: the paper's two as LaTeX and Markdown, each featured sweep's times and
 * ratios as LaTeX, and all times and ratios as CSV. */
bool write_table_files(const report_data *data, slpi_error *error);

#endif
