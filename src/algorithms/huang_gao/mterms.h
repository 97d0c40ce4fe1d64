/* The paper's modified Kronecker substitution, which MPolySI and HalfPoly share. */
#ifndef SLPI_ALGORITHMS_HUANG_GAO_MTERMS_H
#define SLPI_ALGORITHMS_HUANG_GAO_MTERMS_H

#include "algorithms/common/residual.h"

/* Substitution: sets parts[0] to f_(D,p), and parts[k] to f_(D,p,k) for k from 1 to n. */
void slpi_substitute(slpi_poly *const *parts, const slpi_poly *f, ulong prime, const fmpz_t degree);

/* MTerms: appends the terms that `image`, modulo x^prime - 1, and those parts agree on. */
void slpi_mterms(slpi_poly *terms, const slpi_image *image, slpi_poly *const *parts, ulong prime,
                 const fmpz_t degree);

typedef struct slpi_reduction {
    const slpi_image *image; /* of f - known */
    ulong prime;
    const slpi_poly *known;
    uint64_t terms;
    slpi_univariate_solver solver;
    double tolerance;
} slpi_reduction;

/* Substitution, n + 1 univariate interpolations, and MTerms. */
slpi_status slpi_reduce_to_univariate(slpi_poly *terms, const slpi_reduction *reduction,
                                      slpi_run *run);

#endif
