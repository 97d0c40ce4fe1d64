/* Writing gnuplot scripts without ever losing an edit to one. Each starts with a hash of the rest,
 * which shows whether it has been changed since.
 */
#ifndef BENCH_REPORT_FIGURES_SCRIPTS_H
#define BENCH_REPORT_FIGURES_SCRIPTS_H

#include "support/text.h"

/* Makes FIGURES/data/, and puts the bundled scripts in FIGURES/plots/. An edited copy of the same
 * script stays in use. */
bool install_scripts(const char *figures, slpi_error *error);

/* An edited file of that name is first moved aside. */
bool write_script(const char *path, const char *text, size_t size, slpi_error *error);

#endif
