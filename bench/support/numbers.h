/* Numbers as people type them, read exactly. */
#ifndef BENCH_SUPPORT_NUMBERS_H
#define BENCH_SUPPORT_NUMBERS_H

#include <slpi/toolkit/common.h>

#include "support/text.h"

/* Reads 1000, -0.25, 1e3, 2^30 or 10**6, with any spaces round it. */
bool parse_number(fmpq_t value, const char *text, slpi_error *error);

/* The same, for a whole number of at least `least`, and then one that is also at most `greatest`.
 */
bool parse_integer(fmpz_t value, const char *text, uint64_t least, slpi_error *error);
bool parse_count(uint64_t *value, const char *text, uint64_t least, uint64_t greatest,
                 slpi_error *error);
bool parse_real(double *value, const char *text, double least, double greatest, slpi_error *error);

/* These give interned strings. A real has the fewest digits that read back as itself. */
const char *real_text(double value);
const char *integer_text(const fmpz_t value);

/* Such as "12.3 ms". */
const char *duration_text(double seconds);

/* By a clock that never jumps. */
double seconds_now(void);

/* That all the threads of this process have run for. */
double cpu_seconds_now(void);

#endif
