/* The probe interface of the built-in algorithms: slpi/algorithm.h, on raw elements and in batches.
 * Nothing here shows the instructions.
 */
#ifndef SLPI_PROBE_PROBE_H
#define SLPI_PROBE_PROBE_H

#include "poly/image.h"
#include "poly/monomials.h"

/* No algorithm starts on a loop that it knows to need more probes than this. */
#define SLPI_MAX_PROBES 0x1p25

size_t slpi_run_threads(const slpi_run *run);

/* SLPI_UNSUPPORTED if `probes` or `modulus` pass their limits. */
slpi_status slpi_run_afford_probes(slpi_run *run, double probes, double modulus);

/* SLPI_LIMIT if, over Z or Q, some high power would not fit in memory unless its base cancels. */
slpi_status slpi_run_afford_powers(slpi_run *run);

/* While this is set, the cost of probes also counts as that of lifting exponents. */
void slpi_run_set_lifting(slpi_run *run, bool is_lifting);

/* Bounds that come from running the program on sizes: on the terms, and on the bits of a
 * coefficient over Z or Q. The height is infinite if the program uses a field's generator. */
double slpi_probe_terms_bound(const slpi_run *run);
double slpi_probe_height_bound(const slpi_run *run);

/* A bound on the degree in each variable, which saturates at UWORD_MAX. */
void slpi_probe_degree_bounds(ulong *degrees, slpi_run *run);

/* Whether the program divides, so that it has values at most points but no images. */
bool slpi_probe_divides(const slpi_run *run);
bool slpi_probe_has_determinant(const slpi_run *run);

/* SLPI_BAD_INPUT, for a quotient whose coefficients are not in the run's ring, and for one that is
 * no Laurent polynomial. */
slpi_status slpi_run_refuse_fractions(slpi_run *run);
slpi_status slpi_run_refuse_quotient(slpi_run *run);

/* Whether jets divide, for the program or for its determinants, and so need random scales. */
bool slpi_probe_needs_scales(const slpi_run *run);

/* A common denominator of the coefficients over Q, which is not known where jets divide. */
bool slpi_probe_knows_denominator(const slpi_run *run);
slpi_status slpi_probe_denominator(fmpz_t denominator, slpi_run *run);

/* The extension of the run's field of degree `factor`. The run owns it. */
slpi_status slpi_run_extension(const slpi_ring **field, size_t factor, slpi_run *run);

/* f(s_1 x_1, ..., s_n x_n) over a ring that the run's maps to, made ready for many probes. */
typedef struct slpi_view slpi_view;

/* `scales` are elements of `ring`, or NULL for ones. SLPI_GAVE_UP if a denominator vanishes there.
 */
slpi_status slpi_view_create(slpi_view **result, const slpi_ring *ring, const ulong *scales,
                             slpi_run *run);
void slpi_view_destroy(slpi_view *view);

/* f itself over the run's ring. The run owns it. */
slpi_status slpi_run_view(slpi_view **view, slpi_run *run);

const slpi_ring *slpi_view_ring(const slpi_view *view);
const ulong *slpi_view_scales(const slpi_view *view);

/* From now on every value is a dense vector, whatever the probe mode. */
void slpi_view_force_dense(slpi_view *view);

/* An image for each modulus, on the run's threads. */
slpi_status slpi_probe_images(slpi_image *images, const slpi_view *view,
                              const slpi_substitution *substitution, const ulong *moduli,
                              size_t count);

typedef struct slpi_probe_request {
    const slpi_view *view;
    slpi_substitution substitution;
    ulong modulus;
} slpi_probe_request;

/* The same for probes that have nothing in common but their run. */
slpi_status slpi_probe_each(slpi_image *images, const slpi_probe_request *requests, size_t count,
                            slpi_run *run);

/* The values of the view at (ratios_1^k, ..., ratios_n^k) for k < count. Its ring is a word. */
void slpi_probe_progression(ulong *values, const slpi_view *view, const ulong *ratios,
                            size_t count);

/* The test of slpi_check, for an algorithm that decides by it when to stop, and so pays for it.
 * `candidate` need not be normalised. */
slpi_status slpi_probe_agrees(bool *agrees, const slpi_poly *candidate, slpi_run *run);

#endif
