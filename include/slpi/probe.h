/* For authors of algorithms: probes in batches. These are the calls that the built-in ones make.
 *
 * A view is f made ready for many probes, over one ring and under one scaling. Making one takes a
 * pass over the program, so keep it for as long as it serves. Destroy it before the algorithm
 * returns, and before its ring.
 */
#ifndef SLPI_PROBE_H
#define SLPI_PROBE_H

#include <slpi/algorithm.h>
#include <slpi/elements.h>

SLPI_BEGIN_DECLS

size_t slpi_run_threads(const slpi_run *run);

/* SLPI_UNSUPPORTED for a loop of more than 2^25 probes, or one with a modulus above 2^61. */
slpi_status slpi_run_afford_probes(slpi_run *run, double probes, double modulus);

/* The extension of degree `factor` of the run's finite field. The run owns it. */
slpi_status slpi_run_extension(const slpi_ring **field, size_t factor, slpi_run *run);

/* Bounds that are read off the program: on the terms; on the bits of a coefficient over Z or Q,
 * which may be infinite; and on the degree in each variable, which saturates at UWORD_MAX. */
double slpi_probe_terms_bound(const slpi_run *run);
double slpi_probe_height_bound(const slpi_run *run);
void slpi_probe_degree_bounds(ulong *degrees, slpi_run *run);

/* A common denominator of the coefficients over Q. */
slpi_status slpi_probe_denominator(fmpz_t denominator, slpi_run *run);

/* Whether f is a callback, which has no images and no derivatives, and values only modulo a prime
 * below 2^64. */
bool slpi_probe_is_callback(const slpi_run *run);

typedef struct slpi_view slpi_view;

/* f(s_1 x_1, ..., s_n x_n), with `scales` in `ring`, or NULL for ones. The ring is the run's or one
 * that this maps to: any Z/M, prime powers included, or GF(P^K) from Z or Q; or an extension of the
 * run's field. SLPI_GAVE_UP if a denominator vanishes there. */
slpi_status slpi_view_create(slpi_view **result, const slpi_ring *ring, const ulong *scales,
                             slpi_run *run);

/* The sum of K_i x_i dg/dx_i, where g is the view. It multiplies a term c x^e by K . e. */
slpi_status slpi_view_derivative(slpi_view **result, const slpi_view *view,
                                 const fmpz *multipliers);

void slpi_view_destroy(slpi_view *view);

/* Images side by side, for a batch. */
slpi_image *slpi_images_create(size_t count, const slpi_ring *ring);
slpi_image *slpi_images_at(slpi_image *images, size_t index);
void slpi_images_destroy(slpi_image *images, size_t count);

/* An image's positions, and the vector of its coefficients. */
const ulong *slpi_image_positions(const slpi_image *image);
const ulong *slpi_image_elements(const slpi_image *image);

/* For each of some positions below the modulus, the image's term there, or SLPI_ABSENT. */
#define SLPI_ABSENT SIZE_MAX
void slpi_image_locate(size_t *terms, const slpi_image *image, const ulong *positions, size_t count,
                       ulong modulus);

/* x_i = x^weights[i]; or with `weights` NULL, Kronecker's x_i = x^(radix^i), counting from 0. */
typedef struct slpi_substitution {
    const fmpz *weights;
    const fmpz *radix;
} slpi_substitution;

/* An image for each modulus, on the run's threads. The images are over the view's ring. */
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

/* Takes the images of a known polynomial, over the run's ring, from those of f. It is no probe, and
 * is charged to the phase `update`. */
void slpi_images_subtract(slpi_image *images, const slpi_poly *known,
                          const slpi_substitution *substitution, const ulong *moduli, size_t count,
                          slpi_run *run);

/* The values of the view at (ratios_1^k, ..., ratios_n^k) for k < count. Those that a callback
 * declines are worked out from further values, which count as probes too. */
slpi_status slpi_probe_progression(ulong *values, const slpi_view *view, const ulong *ratios,
                                   size_t count);

/* Jets are dense images together with those of derivatives, over a prime field of word size. Beside
 * the image of g = f(s_1 x_1, ..., s_n x_n) they give, for each group of variables, that of the sum
 * over the group of K_i x_i dg/dx_i. Each of these counts as an image. */
typedef struct slpi_jet_shape {
    const slpi_ring *field;
    const ulong *scales; /* or NULL */
    size_t groups;
    const size_t *group_of;   /* for each variable */
    const ulong *multipliers; /* K, reduced */
} slpi_jet_shape;

typedef struct slpi_jets slpi_jets;

/* A prime for which jets of a length 2^k come from values at roots of unity, in the vector lanes.
 * They take L 2^k + k 2^k operations, and all others L k 2^k. */
ulong slpi_jets_prime(slpi_random *random);

/* What `shape` points to must outlive the result. Destroy it even after a failure. */
slpi_status slpi_jets_create(slpi_jets **result, const slpi_jet_shape *shape, slpi_run *run);
void slpi_jets_destroy(slpi_jets *jets);

/* Under x_i = y^weights[i], modulo y^length - 1: the 1 + groups coefficients of y^k go to cell k.
 * SLPI_GAVE_UP if a divisor vanishes, as a determinant's pivot may; random scales make that rare.
 */
slpi_status slpi_probe_jets(ulong *cells, slpi_jets *jets, const ulong *weights, size_t length);

/* The test of slpi_check, for an algorithm that decides by it when to stop, and so pays for it.
 * `candidate` need not be normalised. */
slpi_status slpi_probe_agrees(bool *agrees, const slpi_poly *candidate, slpi_run *run);

SLPI_END_DECLS

#endif
