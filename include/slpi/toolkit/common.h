/* The toolkit: what the newer rivals are made of, for any algorithm that is built on the public
 * headers. This part has the small things that all of them need. */
#ifndef SLPI_TOOLKIT_COMMON_H
#define SLPI_TOOLKIT_COMMON_H

#include <math.h>
#include <string.h>

#include <slpi/slpi.h>

#include <flint/fmpz_vec.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_vec.h>
#include <flint/ulong_extras.h>

/* Before 2.9 this was part of nmod_vec.h. */
#if __FLINT_RELEASE >= 20900
#include <flint/nmod.h>
#endif

SLPI_BEGIN_DECLS

/* Zeroed, and freed by flint_free. */
static inline void *slpi_new_array(size_t count, size_t size)
{
    return flint_calloc(count + 1, size);
}

static inline ulong *slpi_element_at(ulong *vector, size_t index, const slpi_ring *ring)
{
    return vector + index * slpi_ring_width(ring);
}

static inline const ulong *slpi_const_element_at(const ulong *vector, size_t index,
                                                 const slpi_ring *ring)
{
    return vector + index * slpi_ring_width(ring);
}

static inline void slpi_fill_with_ones(ulong *vector, size_t length, const slpi_ring *ring)
{
    const fmpz one = 1;
    for (size_t i = 0; i < length; i++)
        slpi_element_set_integer(slpi_element_at(vector, i, ring), &one, ring);
}

/* M, for a ring Z/M whose elements are words; else 0. */
static inline ulong slpi_word_modulus(const slpi_ring *ring)
{
    fmpz_t modulus;
    fmpz_init(modulus);
    slpi_ring_characteristic(modulus, ring);
    const bool is_word = slpi_ring_degree(ring) == 1 && fmpz_abs_fits_ui(modulus);
    const ulong word = is_word ? fmpz_get_ui(modulus) : 0;
    fmpz_clear(modulus);
    return word;
}

static inline bool slpi_is_infinite(const slpi_ring *ring)
{
    return (slpi_ring_kind_of(ring) & (SLPI_RING_INTEGERS | SLPI_RING_RATIONALS)) != 0;
}

/* The number that an element is, if that is a whole one. */
static inline bool slpi_get_integer(fmpz_t result, const ulong *element, const slpi_ring *ring)
{
    fmpq number = {0, 1};
    slpi_element_get_number(&number, element, ring);
    const bool is_whole = fmpz_is_one(&number.den);
    fmpz_swap(result, &number.num);
    fmpq_clear(&number);
    return is_whole;
}

/* log2 |x|, and 0 for zero. It is exact for a power of two. */
static inline double slpi_log2(const fmpz_t x)
{
    if (fmpz_is_zero(x))
        return 0;
    slong exponent;
    const double mantissa = fmpz_get_d_2exp(&exponent, x);
    return log2(fabs(mantissa)) + (double)exponent;
}

/* slpi_log2 of a positive number, but rounded as FLINT's natural logarithm is, and so just above 29
 * for 2^29. The newer rivals' stored counts depend on that. */
static inline double slpi_log2_of(const fmpz_t value)
{
    return fmpz_dlog(value) / log(2);
}

/* log2 of the number of elements of a finite ring. */
static inline double slpi_bits_of_ring(const slpi_ring *ring)
{
    fmpz_t characteristic;
    fmpz_init(characteristic);
    slpi_ring_characteristic(characteristic, ring);
    const double bits = slpi_log2_of(characteristic) * (double)slpi_ring_degree(ring);
    fmpz_clear(characteristic);
    return bits;
}

static inline slpi_status slpi_give_up(slpi_run *run, const char *cause)
{
    return slpi_fail(slpi_run_error(run), SLPI_GAVE_UP, "%s", cause);
}

/* The values of f at (start_i ratio_i^k) for k < count. `start` may be NULL for ones. It fails as
 * slpi_view_create and slpi_probe_progression do. */
slpi_status slpi_probe_values(ulong *values, const slpi_ring *field, const ulong *start,
                              const ulong *ratio, size_t count, slpi_run *run);

/* Which image has the most terms; the first, if several have. */
size_t slpi_fullest_image(const slpi_image *images, size_t count);

SLPI_END_DECLS

#endif
