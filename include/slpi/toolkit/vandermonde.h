/* The sums of c_i m_i^k over some nodes m_i, and the way back to the c_i, in a finite ring. Modulo
 * an integer both are softly linear, through FLINT. In an extension field the way back is
 * quadratic.
 */
#ifndef SLPI_TOOLKIT_VANDERMONDE_H
#define SLPI_TOOLKIT_VANDERMONDE_H

#include <slpi/elements.h>
#include <slpi/toolkit/nodes.h>

SLPI_BEGIN_DECLS

typedef struct slpi_vandermonde {
    const slpi_ring *ring;
    size_t count;
    slpi_nodes words;                 /* where elements are words; else the three below */
    ulong *nodes, *product, *weights; /* as in slpi_nodes */
} slpi_vandermonde;

/* False if two nodes differ by no unit. Clear it in either case. */
bool slpi_vandermonde_init(slpi_vandermonde *system, const ulong *nodes, size_t count,
                           const slpi_ring *ring);
void slpi_vandermonde_clear(slpi_vandermonde *system);

/* From the sums for k < count. */
void slpi_vandermonde_solve(ulong *coefficients, const slpi_vandermonde *system, const ulong *sums);

/* The first `count` sums, modulo an integer. */
void slpi_power_sums(fmpz *sums, size_t count, const fmpz *coefficients, const fmpz *nodes,
                     size_t terms, const fmpz_t modulus);

SLPI_END_DECLS

#endif
