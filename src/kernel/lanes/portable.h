/* One residue in a word, for any CPU. Tight is [0, 2q) and loose is [0, 4q). */
#ifndef SLPI_KERNEL_LANES_PORTABLE_H
#define SLPI_KERNEL_LANES_PORTABLE_H

#include "kernel/path.h"

#define ON_PATH(name) name##_portable
#define PATH_NAME "portable"
#define LANES ((size_t)1)
#define BLOCK ((size_t)4)
#define UNIT_BITS 64
#define MAX_SUMMANDS 1024

typedef ulong lanes;
typedef slpi_multiplier lanes_multiplier;
typedef slpi_wide lanes_sum;

typedef struct {
    ulong prime, inverse;
} lanes_field;

static inline lanes lanes_broadcast(ulong word)
{
    return word;
}

static inline lanes_field lanes_field_of(const slpi_prime *prime)
{
    return (lanes_field){prime->mod.n, prime->inverse};
}

/* The quotient is floor(value * 2^64 / q), by exact division. */
static inline slpi_multiplier lanes_prepare(ulong value, const slpi_prime *prime)
{
    const ulong remainder = slpi_wide_remainder((slpi_wide)value << 64, prime->mod);
    return (slpi_multiplier){value, (0 - remainder) * prime->inverse};
}

static inline lanes_multiplier lanes_spread(slpi_multiplier multiplier)
{
    return multiplier;
}

static inline lanes lanes_load(const ulong *from)
{
    return *from;
}

static inline void lanes_store(ulong *to, lanes x)
{
    *to = x;
}

static inline lanes lanes_from_words(const ulong *from, lanes_field field)
{
    (void)field;
    return *from;
}

static inline void lanes_to_words(ulong *to, lanes x, lanes_field field)
{
    *to = FLINT_MIN(x, x - field.prime);
}

static inline lanes lanes_add(lanes a, lanes b)
{
    return a + b;
}

static inline lanes lanes_sub(lanes a, lanes b, lanes_field field)
{
    return a + 2 * field.prime - b;
}

static inline lanes lanes_tighten(lanes x, lanes_field field)
{
    return FLINT_MIN(x, x - 2 * field.prime);
}

static inline lanes lanes_scale(lanes x, lanes_multiplier by, lanes_field field)
{
    return x * by.value - (ulong)(((slpi_wide)x * by.quotient) >> 64) * field.prime;
}

static inline lanes_sum sum_zero(lanes_field field)
{
    (void)field;
    return 0;
}

static inline lanes_sum sum_add(lanes_sum sum, lanes a, lanes b, lanes_field field)
{
    (void)field;
    return sum + (slpi_wide)a * b;
}

static inline lanes_sum sum_negate(lanes_sum sum, ulong summands, const slpi_prime *prime)
{
    return (slpi_wide)(4 * summands * prime->mod.n) * prime->mod.n - sum;
}

static inline lanes sum_reduce(lanes_sum sum, lanes_field field)
{
    return slpi_montgomery_reduce(sum, field.prime, field.inverse);
}

#endif
