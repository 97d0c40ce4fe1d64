/* Reading the polynomial that an entrant prints.
 *
 * The library's reader would take any program, so an entrant could print its input and leave the
 * work to the check. This one never multiplies two sums: the answer has no more terms than its
 * text.
 */
#ifndef BENCH_ENTRANTS_ANSWER_H
#define BENCH_ENTRANTS_ANSWER_H

#include "support/text.h"

/* `text` has a NUL at `size`. `*answer` is zero beforehand, and may be replaced. Text that is no
 * answer is SLPI_WRONG, and one past a limit of this reader is SLPI_UNSUPPORTED. */
slpi_status read_expression_answer(slpi_poly **answer, const char *text, size_t size,
                                   slpi_error *error);
slpi_status read_terms_answer(slpi_poly **answer, const char *text, size_t size, slpi_error *error);

#endif
