/* Random polynomials. Stored results depend on the order of every draw here. */
#ifndef BENCH_INSTANCES_SAMPLING_H
#define BENCH_INSTANCES_SAMPLING_H

#include "instances/family.h"
#include "support/index_map.h"

/* Every family with random coefficients has this as its first parameter. */
extern const slpi_option coefficient_bits_parameter;

/* The number of monomials of total degree below `degree`, or UINT64_MAX if there are more. */
uint64_t count_monomials(size_t variables, const fmpz_t degree);

/* Fails if there are fewer than `terms` of them. */
bool have_monomials(uint64_t terms, size_t variables, const fmpz_t degree, slpi_error *error);

/* The same for a point's own T, n and D. */
bool sum_is_possible(const sweep_point *point, slpi_error *error);

/* Nonzero. Uniform over a finite ring; else its numerator and denominator have that many bits. */
void random_coefficient(fmpq_t result, const sweep_point *point, slpi_random *random);

/* A polynomial that is being given distinct monomials, with random coefficients. */
typedef struct term_set {
    const sweep_point *point;
    slpi_poly *poly;
    slpi_random coefficients;
    index_map seen;
} term_set;

term_set term_set_start(const sweep_point *point, size_t variables, slpi_random *random);

/* A monomial that is there already is passed over. */
void term_set_add(term_set *terms, const fmpz *exponents);

/* Adds monomials, as random_poly draws them, until there are `count`. */
void term_set_fill(term_set *terms, uint64_t count, const fmpz_t degree, const fmpz_t stride,
                   slpi_random *random);
slpi_poly *term_set_finish(term_set *terms);

/* Exactly `terms` terms, uniform among the monomials of total degree below `degree`, with every
 * exponent then multiplied by `stride` unless that is NULL. */
slpi_poly *random_poly(uint64_t terms, const fmpz_t degree, const fmpz_t stride,
                       const sweep_point *point, slpi_random *random);

/* The instructions for such a polynomial. */
slpi_node random_sum_node(slpi_program *program, uint64_t terms, const fmpz_t degree,
                          const sweep_point *point, slpi_random *random);

/* The product of the primes from `*next` on that stays below the bound. It moves `*next` on. */
void take_primes(fmpz_t product, ulong *next, const fmpz_t bound);

/* The program that adds up the planted terms. */
bool plant(instance *made, slpi_poly *planted, slpi_error *error);

/* A product of `factors` sums, with about equal numbers of terms that multiply to at most T. */
bool build_product(instance *made, size_t factors, const fmpz_t factor_degree,
                   const sweep_point *point, slpi_random *random, slpi_error *error);
bool product_is_possible(size_t factors, const fmpz_t factor_degree, const sweep_point *point,
                         slpi_error *error);

#endif
