/* Diversification: after random scaling, a term is known across images by its coefficients. */
#ifndef SLPI_ALGORITHMS_COMMON_LABELS_H
#define SLPI_ALGORITHMS_COMMON_LABELS_H

#include <slpi/toolkit/estimates.h>

#include "algorithms/common/primes.h"
#include "algorithms/common/residual.h"

/* Numbers labels, which are vectors of `length` elements, and keeps for each an exponent vector
 * that grows by Chinese remaindering. Start it as all zero but the first four fields. */
typedef struct slpi_labels {
    const slpi_ring *ring;
    size_t length, dimension;
    const fmpz *degree; /* is above each exponent */
    size_t count, capacity, tally_capacity;
    ulong *keys;
    struct slpi_tally *tallies;
    slpi_hash_index index;
} slpi_labels;

void slpi_labels_clear(slpi_labels *labels);

/* The label's number; a new label gets the next. */
size_t slpi_labels_intern(slpi_labels *labels, const ulong *label);

/* Records the exponents modulo a prime. A second record for one prime spoils the label. */
void slpi_labels_record(slpi_labels *labels, size_t label, const ulong *residues, ulong prime);

/* The exponents, if at least `votes` primes agree on some below the degree; else NULL. */
const fmpz *slpi_labels_exponents(const slpi_labels *labels, size_t label, size_t votes);

/* Appends, for each label with exponents, the term whose coefficient is its first entry. */
void slpi_labels_emit(slpi_poly *result, const slpi_labels *labels, size_t votes, slpi_run *run);

/* Images are taken this many at a time under each scaling, which keeps the clock's cost small. */
#define SLPI_SCALED_BATCH ((size_t)16)

/* f over a field K, unscaled and then under `count - 1` random scalings. */
typedef struct slpi_scalings {
    const slpi_ring *field;
    size_t count;
    slpi_view **views;
    slpi_image *images; /* SLPI_SCALED_BATCH for each scaling */
    slpi_position_index index;
    size_t *numbers; /* of the labels last read */
    size_t number_capacity;
} slpi_scalings;

/* Chooses K and the number of scalings so that `sums` different polynomials of degree at most
 * `degree` all get different labels, except with probability tolerance / 2. K is `field`, or if
 * that is NULL the cheapest extension of the run's. The views are still to be made. */
slpi_status slpi_scalings_init(slpi_scalings *scalings, const slpi_ring *field, const fmpz_t degree,
                               double sums, double tolerance, slpi_run *run);
void slpi_scalings_clear(slpi_scalings *scalings);

/* The `count` that slpi_scalings_init would choose. An `*extension` of 0 is chosen too. */
double slpi_scalings_estimate(double *extension, const slpi_ring *base, double log2_degree,
                              double sums, double tolerance);

/* The degree of the least extension with 2^log2_size elements, the words in an element of an
 * extension, and the work of finding its polynomial. A product takes the square of those words. */
double slpi_estimate_extension(const slpi_ring *base, double log2_size);
double slpi_estimate_element(const slpi_ring *base, double extension);
double slpi_estimate_field_search(const slpi_ring *base, double extension);

/* Gives each term of the unscaled image at `place` in the batch, which is modulo x^prime - 1, the
 * number of its label. */
const size_t *slpi_scalings_read_labels(slpi_scalings *scalings, size_t place, ulong prime,
                                        slpi_labels *labels);

/* The number of primes, and the range they come from, that give each term a majority. */
typedef struct slpi_majority {
    double primes, lambda;
} slpi_majority;

slpi_majority slpi_majority_for(slpi_problem_sizes sizes, double least_lambda, double prime_scale);

/* The same for a problem, if they are within the limits. */
slpi_status slpi_majority_primes(size_t *count, ulong *lambda, const slpi_univariate *problem,
                                 double least_lambda, slpi_run *run);

/* The view of a univariate problem with x scaled by `alpha`, an element of `field`. */
slpi_status slpi_scaled_view(slpi_view **view, const slpi_univariate *problem, const ulong *alpha,
                             const slpi_ring *field, slpi_run *run);

/* Appends the terms of `scaled` with the scaling by `point` undone. False if one then lies outside
 * the ring of `result`; it is left out. */
bool slpi_unscale(slpi_poly *result, const slpi_poly *scaled, const ulong *point);

#endif
