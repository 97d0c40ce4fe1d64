/* From coefficients modulo one prime to rational numbers. */
#ifndef SLPI_ALGORITHMS_RATIONAL_VALUES_LIFT_H
#define SLPI_ALGORITHMS_RATIONAL_VALUES_LIFT_H

#include "algorithms/rational/values/model.h"

/* Sets, modulo the sampler's prime, at least those coefficients that are not settled. */
typedef slpi_status (*slpi_coefficient_finder)(const slpi_model *model, const slong *weights,
                                               const slpi_sampler *sampler);

/* The model's answers. Unless `ring` is finite, each term's `number` is first set from the
 * coefficients modulo the prime of `first` and as many further primes as that takes, and has then
 * passed a test modulo one more. */
slpi_status slpi_finish_model(slpi_quotient *answers, const slpi_model *model, const slong *weights,
                              slpi_coefficient_finder find, const slpi_ring *ring,
                              const slpi_sampler *first);

#endif
