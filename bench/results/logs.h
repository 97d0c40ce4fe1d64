/* The logs of a result folder: what each failed trial of an entrant printed. A row's reason ends
 * with the name of its log. That is a hash of its text, so logs of any folders can stand together.
 */
#ifndef BENCH_RESULTS_LOGS_H
#define BENCH_RESULTS_LOGS_H

#include "results/table.h"

/* Saves the text in the folder, and ends the row's reason with its name. */
bool keep_log(result_row *row, const char *text, size_t size, const char *folder,
              slpi_error *error);

/* The log that a row's reason names, or NULL. It is always a plain name within logs/. */
const char *mentioned_log(const result_row *row);

/* Those of the table's logs that `source` has and `target` lacks. */
bool copy_logs(const result_table *table, const char *source, const char *target,
               slpi_error *error);

#endif
