/* Probes with derivatives. Beside the image of g = f(s_1 x_1, ..., s_n x_n) they give, for each
 * group of variables, the image of the sum over the group of K_i x_i dg/dx_i. A term c x^e of g
 * then shows as c and, for each group, c (K . e). Each of these counts as an image.
 */
#ifndef SLPI_PROBE_JETS_H
#define SLPI_PROBE_JETS_H

#include "probe/probe.h"

typedef struct slpi_jet_shape {
    const slpi_ring *field; /* a prime field of word size */
    const ulong *scales;    /* or NULL */
    size_t groups;
    const size_t *group_of;   /* for each variable */
    const ulong *multipliers; /* K, reduced */
} slpi_jet_shape;

typedef struct slpi_jets slpi_jets;

/* What `shape` points to must outlive the result. */
slpi_status slpi_jets_create(slpi_jets **result, const slpi_jet_shape *shape, slpi_run *run);
void slpi_jets_destroy(slpi_jets *jets);

/* Whether images whose length is a power of two come from values at roots of unity, for L r + r log
 * r operations. All others take L r log r. */
bool slpi_jets_have_roots(const slpi_jets *jets);

/* A model, the same on every machine, of the nanoseconds that a probe spends on each cell. */
double slpi_jets_cell_cost(const slpi_jets *jets, bool at_roots);

/* Under x_i = y^weights[i], modulo y^length - 1: the 1 + groups coefficients of y^k go to cell k.
 * SLPI_GAVE_UP if a divisor vanishes, which random scales make rare.
 */
slpi_status slpi_probe_jets(ulong *cells, slpi_jets *jets, const ulong *weights, size_t length);

/* The same modulo y^length + 1, which only roots of unity give. */
slpi_status slpi_probe_jets_negacyclic(ulong *cells, slpi_jets *jets, const ulong *weights,
                                       size_t length);

/* Frees the scratch space that probes keep between them. */
void slpi_jets_trim(slpi_jets *jets);

#endif
