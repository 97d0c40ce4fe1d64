/* What some built-in algorithms need beside slpi/probe.h: facts about programs that divide, and
 * accounting. Nothing here shows the instructions.
 */
#ifndef SLPI_PROBE_PROBE_H
#define SLPI_PROBE_PROBE_H

#include "poly/image.h"
#include "poly/monomials.h"

/* No algorithm starts on a loop that it knows to need more probes than this. */
#define SLPI_MAX_PROBES 0x1p25

/* SLPI_LIMIT if, over Z or Q, some high power would not fit in memory unless its base cancels. */
slpi_status slpi_run_afford_powers(slpi_run *run);

size_t slpi_run_memory_limit(const slpi_run *run);

/* While this is set, the cost of probes also counts as that of lifting exponents. */
void slpi_run_set_lifting(slpi_run *run, bool is_lifting);

/* Whether the program divides, so that it has values at most points but no images. */
bool slpi_probe_divides(const slpi_run *run);
bool slpi_probe_has_determinant(const slpi_run *run);

/* Of two images, in each probe. This writes out the determinants. */
size_t slpi_probe_products(slpi_run *run);

/* SLPI_BAD_INPUT, for a quotient whose coefficients are not in the run's ring, and for one that is
 * no Laurent polynomial. */
slpi_status slpi_run_refuse_fractions(slpi_run *run);
slpi_status slpi_run_refuse_quotient(slpi_run *run);

/* Whether jets divide, for the program or for its determinants, and so need random scales. */
bool slpi_probe_needs_scales(const slpi_run *run);

/* Whether slpi_probe_denominator has an answer, which it has not where jets divide. */
bool slpi_probe_knows_denominator(const slpi_run *run);

/* f itself over the run's ring. The run owns it. */
slpi_status slpi_run_view(slpi_view **view, slpi_run *run);

const slpi_ring *slpi_view_ring(const slpi_view *view);
const ulong *slpi_view_scales(const slpi_view *view);

/* From now on every value is a dense vector, whatever the probe mode. */
void slpi_view_force_dense(slpi_view *view);

/* As slpi_probe_height_bound, for the answer times a common denominator. */
double slpi_probe_cleared_height(const slpi_run *run);

#endif
