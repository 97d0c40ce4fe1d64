/* Images of f - f*, where f* is the part already known, and the univariate problems that are posed
 * in those terms.
 */
#ifndef SLPI_ALGORITHMS_COMMON_RESIDUAL_H
#define SLPI_ALGORITHMS_COMMON_RESIDUAL_H

#include "probe/probe.h"

/* A known polynomial under Kronecker's substitution, ready for its images. */
typedef struct slpi_known {
    const slpi_ring *ring;
    slpi_monomials monomials;
    slpi_substitution substitution;
    ulong *negated; /* the coefficients */
    ulong *weights;
    slpi_position_index index;
} slpi_known;

/* `poly` may be NULL for zero. The coefficients are mapped to `ring`. */
void slpi_known_init(slpi_known *known, const slpi_poly *poly, const fmpz_t radix,
                     const slpi_ring *ring);
void slpi_known_clear(slpi_known *known);
void slpi_known_positions(ulong *positions, slpi_known *known, ulong modulus);

/* Charged to the phase `update`. */
void slpi_known_subtract(slpi_image *images, const ulong *moduli, size_t count, slpi_known *known,
                         slpi_run *run);

typedef struct slpi_residual {
    slpi_run *run;
    const slpi_view *view;
    slpi_substitution substitution;
    slpi_known known;
} slpi_residual;

/* It leaves the clock on probes or updates, to save a reading; the caller names its next phase. */
slpi_status slpi_residual_probe(slpi_image *images, slpi_residual *residual, const ulong *moduli,
                                size_t count);

/* To find g - known, where g is the view under the substitution. */
typedef struct slpi_univariate {
    const slpi_view *view;
    slpi_substitution substitution;
    const slpi_poly *known; /* or NULL */
    uint64_t terms;         /* bounds those of g - known */
    const fmpz *degree;     /* is above those of g and known */
    double tolerance;       /* of failure, for a Monte Carlo solver */
} slpi_univariate;

/* `result` is zero beforehand, over the view's ring, and ends normalised. */
typedef slpi_status (*slpi_univariate_solver)(slpi_poly *result, const slpi_univariate *problem,
                                              slpi_run *run);

/* The residual of a problem, less `found` too if that is not NULL. */
void slpi_residual_init(slpi_residual *residual, const slpi_univariate *problem,
                        const slpi_poly *found, slpi_run *run);
void slpi_residual_clear(slpi_residual *residual);

/* f itself under x_i = x^(D^(i-1)), with D^n in `degree`. */
slpi_status slpi_kronecker_problem(slpi_univariate *problem, fmpz_t degree, slpi_run *run);

/* Appends the terms of `univariate` to `answer`, reading their exponents in base D. */
void slpi_kronecker_expand(slpi_poly *answer, const slpi_poly *univariate, const fmpz_t radix);

/* The two together, round a solver. */
slpi_status slpi_solve_by_kronecker(slpi_poly *answer, slpi_univariate_solver solver,
                                    slpi_run *run);

/* Gives up because an image shows more terms than the bound allows. */
slpi_status slpi_too_many_terms(slpi_run *run);

#endif
