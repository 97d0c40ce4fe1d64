/* Vector paths: the same loops, in kernel/lanes/, compiled for each instruction set.
 *
 * A path works on vectors of `lanes` residues in a form of its own. Transforms act on each lane
 * alone, so nothing is ever shuffled: node b of the transform tree holds a residue modulo
 * y^size - roots[b]^2, and its children 2b and 2b + 1 those modulo y^(size/2) -+ roots[b].
 * All paths give the same words.
 */
#ifndef SLPI_KERNEL_PATH_H
#define SLPI_KERNEL_PATH_H

#include "kernel/prime.h"

#define SLPI_MAX_LANES 8

/* Truncated transforms keep a multiple of this many vectors. */
#define SLPI_TRANSFORM_GRAIN 16

/* A residue prepared for many multiplications. */
typedef struct slpi_multiplier {
    ulong value, quotient;
} slpi_multiplier;

typedef struct slpi_path slpi_path;

typedef struct slpi_transform {
    const slpi_path *path;
    slpi_prime prime;
    ulong unit; /* the path's products are divided by this */
    slpi_multiplier minus_one;
    slpi_multiplier *roots;
    size_t root_count;
} slpi_transform;

/* Two polynomials with coefficients below 2^64, and the length at which their product wraps. */
typedef struct slpi_factors {
    const ulong *a, *b;
    size_t a_length, b_length, wrap;
} slpi_factors;

struct slpi_sweep;

struct slpi_path {
    const char *name;
    size_t lanes;
    size_t block;        /* vectors in a register of a circuit */
    size_t max_summands; /* products between reductions */
    unsigned unit_bits;
    slpi_multiplier (*prepare)(ulong value, const slpi_prime *prime);

    /* The product modulo a prime within 2^36 of 2^50. `result` has room for whole vectors, and
     * `scratch` for 2 * size + 1 vectors, where `size` is slpi_convolution_size. */
    void (*convolve)(ulong *result, const slpi_factors *factors, ulong *scratch,
                     const slpi_transform *transform);

    /* x = (x - y) * scale on whole vectors, for y below twice the prime. */
    void (*subtract_and_scale)(ulong *x, const ulong *y, ulong scale, size_t length,
                               const slpi_prime *prime);

    /* The stages of slpi_circuit_image; see sweep.h. */
    bool (*evaluate_chunk)(const struct slpi_sweep *sweep, size_t chunk, ulong *scratch);
    void (*invert_node)(ulong *data, size_t size, size_t node, const slpi_transform *transform);
    void (*finish_rows)(const struct slpi_sweep *sweep, size_t first, size_t end);
};

/* "avx512", "avx2", "portable", or "auto" for the best; NULL if this CPU or build lacks it. */
const slpi_path *slpi_path_find(const char *name);

/* The vectors in the transform for a product with `length` coefficients. */
static inline size_t slpi_convolution_size(size_t length, size_t lanes)
{
    return FLINT_MAX(SLPI_TRANSFORM_GRAIN, slpi_power_of_two_above((length + lanes - 1) / lanes));
}

void slpi_transform_init(slpi_transform *transform, ulong prime, const slpi_path *path);
void slpi_transform_clear(slpi_transform *transform);

/* Extends the table of roots for transforms of `size` vectors, at most slpi_prime_roots. */
void slpi_transform_reserve(slpi_transform *transform, size_t size);

#endif
