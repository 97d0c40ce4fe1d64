/* Independent answers, and random programs to ask about. */
#ifndef TESTS_SUPPORT_ORACLE_H
#define TESTS_SUPPORT_ORACLE_H

#include <slpi/slpi.h>

/* FLINT's expansion over Q, an instruction at a time, reduced to the ring by FLINT. It shares
 * neither the plan nor the ring's arithmetic with the library. */
slpi_poly *expand_with_flint(const slpi_program *program, const slpi_ring *ring);

/* Sums, products, powers and cancellation, with constants from all of `ring`. Its exponents are
 * below about 8 * `exponent_bound`, and it has a few dozen terms at most. */
slpi_program *random_program(size_t variables, uint64_t exponent_bound, const slpi_ring *ring,
                             slpi_random *random);

/* Any element of a finite ring, or a short or a long number. With `least` 1 it is not zero. */
slpi_node random_constant(slpi_program *program, const slpi_ring *ring, ulong least,
                          slpi_random *random);

/* A sum of `terms` monomials with small nonzero coefficients; some may be alike. */
slpi_node random_sum(slpi_program *program, size_t terms, uint64_t exponent_bound,
                     slpi_random *random);

#endif
