/* Sparse polynomials: the answers of interpolation. Terms are numbered from 0 in descending
 * lexicographic order of exponents. Coefficients are numbers as ring.h describes. The answer
 * of a program that divides may have negative exponents.
 */
#ifndef SLPI_POLY_H
#define SLPI_POLY_H

#include <slpi/ring.h>

SLPI_BEGIN_DECLS

typedef struct slpi_poly slpi_poly;

/* The zero polynomial. */
slpi_poly *slpi_poly_create(size_t variables, const slpi_ring *ring);
void slpi_poly_destroy(slpi_poly *poly);

const slpi_ring *slpi_poly_ring(const slpi_poly *poly);
size_t slpi_poly_variables(const slpi_poly *poly);
size_t slpi_poly_length(const slpi_poly *poly);

void slpi_poly_coefficient(fmpq_t result, const slpi_poly *poly, size_t term);

/* `result` is a vector with an entry for each variable. */
void slpi_poly_exponents(fmpz *result, const slpi_poly *poly, size_t term);

/* The total degree, or -1 for zero. */
void slpi_poly_degree(fmpz_t result, const slpi_poly *poly);

/* The bytes that the terms occupy. */
size_t slpi_poly_bytes(const slpi_poly *poly);

/* Appends a term. Fails if the coefficient is not in the ring or an exponent is negative. Call
 * slpi_poly_normalise after the last one: it sorts the terms, adds like ones and drops zeros. */
slpi_status slpi_poly_append(slpi_poly *poly, const fmpq_t coefficient, const fmpz *exponents,
                             slpi_error *error);
void slpi_poly_normalise(slpi_poly *poly);

/* Subtracts these exponents, none of them negative, from every term's. */
void slpi_poly_divide_by_monomial(slpi_poly *poly, const fmpz *exponents);

bool slpi_poly_equal(const slpi_poly *a, const slpi_poly *b);

/* A hash of the terms, the same on every machine and in every release. */
uint64_t slpi_poly_digest(const slpi_poly *poly);

/* A line per term: the coefficient, then each exponent. */
slpi_status slpi_poly_write_terms(FILE *stream, const slpi_poly *poly, slpi_error *error);

/* One line such as "3*x^2*y - 1". `names` has an entry for each variable; `generator` names the
 * generator of GF(P^K), and may be NULL for "a". */
slpi_status slpi_poly_write_expression(FILE *stream, const slpi_poly *poly,
                                       const char *const *names, const char *generator,
                                       slpi_error *error);

SLPI_END_DECLS

#endif
