/* Where each variable's exponent lies in a key. The last variable is lowest. */
#ifndef SLPI_ALGORITHMS_FAST_PACKED_LAYOUT_H
#define SLPI_ALGORITHMS_FAST_PACKED_LAYOUT_H

#include "algorithms/fast/packed/terms.h"
#include "poly/poly.h"

typedef struct slpi_layout {
    size_t variables, words;
    size_t widest;           /* the bits of the highest degree */
    size_t *starts, *widths; /* in bits, for each variable */
} slpi_layout;

/* False, with nothing to clear, if a degree or the key would be too long. */
bool slpi_layout_init(slpi_layout *layout, const ulong *degrees, size_t variables);
void slpi_layout_clear(slpi_layout *layout);

/* Multiplies the key's monomial by a power of one variable. */
void slpi_layout_add_power(ulong *key, const slpi_layout *layout, size_t variable, ulong exponent);

/* The most low bits, up to `limit`, that hold only whole fields. */
size_t slpi_layout_low_bits(const slpi_layout *layout, size_t limit);

/* How keys become the exponents of a polynomial: stretches of bits that move together. */
typedef struct slpi_repacking {
    struct slpi_move {
        slpi_field from, to;
        size_t bits;
    } * moves;
    size_t count, words;
    bool is_copy; /* nothing moves */
} slpi_repacking;

/* The fields of `target` are at least as wide as the widest. The caller frees `moves`. */
slpi_repacking slpi_layout_repacking(const slpi_layout *layout, const slpi_poly *target);
void slpi_repack(ulong *exponents, const slpi_packed *value, const slpi_repacking *repacking);

#endif
