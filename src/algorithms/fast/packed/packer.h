/* A plan's steps on packed polynomials. A step is taken only if a bound shows that no coefficient
 * can overflow, so the loops test for nothing.
 */
#ifndef SLPI_ALGORITHMS_FAST_PACKED_PACKER_H
#define SLPI_ALGORITHMS_FAST_PACKED_PACKER_H

#include "algorithms/fast/packed/terms.h"
#include "slp/plan/plan.h"

typedef struct slpi_packer slpi_packer;

/* NULL if the ring is an extension, or the exponents need too many words. */
slpi_packer *slpi_packer_create(const slpi_plan *plan, const slpi_ring *ring, size_t threads);
void slpi_packer_destroy(slpi_packer *packer);

size_t slpi_packer_key_words(const slpi_packer *packer);

/* The bits of the widest exponent. */
size_t slpi_packer_exponent_bits(const slpi_packer *packer);

/* NULL unless the step was done here, and has not been released. */
const slpi_packed *slpi_packer_value(const slpi_packer *packer, size_t step);

/* slpi_mean_group_size of that. */
double slpi_packer_group_size(const slpi_packer *packer, size_t step);

/* Whether its operands are packed, and its coefficients will fit. */
bool slpi_packer_accepts(slpi_packer *packer, size_t step);

/* For accepted steps, none of which uses another. */
void slpi_packer_run(slpi_packer *packer, size_t first, size_t end);

/* In these two `result` is zero, and its fields are wide enough. The first runs an accepted step
 * straight into it, and the second copies a value. */
void slpi_packer_run_into(slpi_poly *result, slpi_packer *packer, size_t step);
void slpi_packer_copy_into(slpi_poly *result, slpi_packer *packer, size_t step);

void slpi_packer_release(slpi_packer *packer, size_t step);

#endif
