/* The tables of the report. Each function makes a new one. */
#ifndef BENCH_REPORT_TABLES_TABLES_H
#define BENCH_REPORT_TABLES_TABLES_H

#include "analysis/fit.h"
#include "report/markup.h"
#include "runner/crosscheck.h"

/* The paper's Table 1 (`number` 1, over rings that are not finite fields) or Table 2, as measured.
 */
text_table paper_table(int number, const fit_set *fits, const slpi_registry *registry);
const char *paper_table_caption(int number);

/* Table 3, from the sweeps that have one of the paper's algorithms and one that it does not
 * measure. */
text_table overtaking_table(const sweep_set *sweeps, const slpi_registry *registry);
const char *overtaking_caption(void);

/* The fits of one sweep, for its main metrics; and the chief ones of every sweep. */
text_table exponent_table(const fit_set *fits, const sweep *line);
text_table exponent_summary(const fit_set *fits);
void write_fits(FILE *stream, const fit_set *fits);

/* In the colour of the fit's verdict. */
table_cell verdict_cell(const exponent_fit *fit, const char *text);

text_table time_table(const sweep *line);
text_table ratio_table(const sweep *line, size_t reference);
text_table crossover_table(const sweep *line);
text_table share_table(const sweep *line);

/* With three digits. */
const char *ratio_text(interval ratio);

/* For an experiment's sweeps in T that differ only in D, starting at `first`. It has no rows unless
 * there are several. */
text_table winner_map(const sweep_set *sweeps, size_t first);

text_table miss_table(const benchmark_set *benchmarks, const slpi_registry *registry);
text_table failure_table(const benchmark_set *benchmarks);
text_table clock_table(const clock_check_list *checks);

/* Such as "120 trials: 118 ok, 2 timeout". */
const char *status_summary(const result_row *rows, size_t count);

#endif
