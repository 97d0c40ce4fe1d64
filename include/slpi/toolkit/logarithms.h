/* Discrete logarithms in a prime field of one word: by Pohlig and Hellman's method if p - 1 is
 * smooth, and else from a table of powers.
 */
#ifndef SLPI_TOOLKIT_LOGARITHMS_H
#define SLPI_TOOLKIT_LOGARITHMS_H

#include <slpi/ring.h>

SLPI_BEGIN_DECLS

/* A logarithm takes about the square root of the largest factor of p - 1, which is smooth if no
 * factor has more bits than this. */
#define SLPI_SMOOTH_BITS 32

typedef struct slpi_logarithms slpi_logarithms;

/* If p - 1 is not smooth, up to `table_size` powers are kept. It cannot fail. The caller destroys
 * it, and keeps `field` until then. */
slpi_logarithms *slpi_logarithms_create(const slpi_ring *field, ulong table_size);
void slpi_logarithms_destroy(slpi_logarithms *logs);

/* The base, which generates the field. */
ulong slpi_logarithms_base(const slpi_logarithms *logs);

/* Only logarithms below this are found. */
ulong slpi_logarithms_limit(const slpi_logarithms *logs);

/* At least the limit if there is none below it. */
ulong slpi_logarithm(const slpi_logarithms *logs, ulong value);

SLPI_END_DECLS

#endif
