/* Exponent vectors from their dot products with random rows, modulo a prime. Each term has
 * equations for only some rows, but most have the first n, whose inverse they share.
 */
#ifndef SLPI_ALGORITHMS_COMMON_LINEAR_H
#define SLPI_ALGORITHMS_COMMON_LINEAR_H

#include "algorithms/common/labels.h"

#include <flint/nmod_mat.h>

typedef struct slpi_linear_system {
    const ulong *rows; /* reduced, one after another */
    size_t row_count, unknowns;
    nmod_t mod;
    bool invertible;
    nmod_mat_t inverse;
    struct slpi_equation *equations;
    size_t equation_count, equation_capacity;
} slpi_linear_system;

void slpi_linear_system_init(slpi_linear_system *system, const ulong *rows, size_t row_count,
                             size_t unknowns, ulong prime);
void slpi_linear_system_clear(slpi_linear_system *system);

/* Gives a label the equation rows[row] . e = value. */
void slpi_linear_system_add(slpi_linear_system *system, size_t label, size_t row, ulong value);

/* Records the solution for each label whose equations have exactly one. */
void slpi_linear_system_record(slpi_labels *labels, const slpi_linear_system *system);

#endif
