/* Roots modulo a prime q = s 2^k + 1 with s small, by the tangent Graeffe method of van der Hoeven
 * and Monagan. docs/proofs.md says why it works.
 */
#ifndef SLPI_TOOLKIT_GRAEFFE_H
#define SLPI_TOOLKIT_GRAEFFE_H

#include <slpi/random.h>

#include <flint/nmod_poly.h>

SLPI_BEGIN_DECLS

/* Such a prime between 2^bits and twice that, for bits from 20 to 61. There are only a few. */
ulong slpi_graeffe_prime(unsigned bits, slpi_random *random);

bool slpi_graeffe_applies(ulong prime, size_t degree);

/* False unless the polynomial has as many distinct roots, none of them zero, as its degree. */
bool slpi_graeffe_roots(ulong *roots, const nmod_poly_t poly, slpi_random *random);

SLPI_END_DECLS

#endif
