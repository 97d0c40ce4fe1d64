/* Evaluation at, and interpolation from, a fixed list of points modulo a word, by FLINT's product
 * tree.
 */
#ifndef SLPI_TOOLKIT_NODES_H
#define SLPI_TOOLKIT_NODES_H

#include <slpi/base.h>

#include <flint/nmod_vec.h>

SLPI_BEGIN_DECLS

typedef struct slpi_nodes {
    size_t count;
    nmod_t mod;
    ulong *points;
    ulong **tree;
    ulong *product; /* of (y - point) */
    ulong *weights; /* 1 / product'(point) */
} slpi_nodes;

/* False if two points are equal. Clear it in either case. */
bool slpi_nodes_init(slpi_nodes *nodes, const ulong *points, size_t count, nmod_t mod);
void slpi_nodes_clear(slpi_nodes *nodes);

/* The c_i with values[k] = the sum of c_i points[i]^k, for k < count. */
void slpi_nodes_solve_transposed(ulong *result, const slpi_nodes *nodes, const ulong *values);

/* The coefficients of the polynomial that takes these values at the points. */
void slpi_nodes_interpolate(ulong *result, const slpi_nodes *nodes, const ulong *values);

SLPI_END_DECLS

#endif
