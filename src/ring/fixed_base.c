/* Powers of a fixed element. */
#include "ring/fixed_base.h"

enum {
    /* A power of b bits takes b/WINDOW + 2^WINDOW products. For b from 1,000 to 8,000 this is
     * within 11% of the best. */
    WINDOW = 6,
    DIGITS = 1 << WINDOW,
    /* From here even a single power takes fewer products than the 1.5 b of plain squaring. */
    LEAST_BITS = 3 * DIGITS
};

bool slpi_fixed_base_suits(const fmpz_t exponent)
{
    return fmpz_bits(exponent) > LEAST_BITS;
}

static void extend(slpi_fixed_base *powers, const ulong *base, size_t count, const slpi_ring *ring)
{
    ulong *steps = slpi_vector_create(count, ring);
    if (powers->count == 0)
        slpi_vector_set(steps, base, 1, ring);
    else
        slpi_vector_set(steps, powers->steps, powers->count, ring);
    for (size_t i = FLINT_MAX(powers->count, 1); i < count; i++) {
        ulong *step = slpi_at(steps, i, ring);
        slpi_vector_set(step, slpi_at(steps, i - 1, ring), 1, ring);
        for (size_t bit = 0; bit < WINDOW; bit++)
            slpi_element_mul(step, step, step, ring);
    }
    slpi_fixed_base_clear(powers, ring);
    *powers = (slpi_fixed_base){count, steps};
}

void slpi_fixed_base_pow(ulong *result, slpi_fixed_base *powers, const ulong *base,
                         const fmpz_t exponent, const slpi_ring *ring)
{
    const size_t bits = fmpz_bits(exponent), count = (bits + WINDOW - 1) / WINDOW;
    if (count > powers->count)
        extend(powers, base, count, ring);
    unsigned char *digits = slpi_allocate_zeroed(count, sizeof *digits);
    for (size_t bit = 0; bit < bits; bit++)
        digits[bit / WINDOW] |= (unsigned char)(fmpz_tstbit(exponent, bit) << bit % WINDOW);

    /* A step whose digit is d is in the running product for the last d turns. */
    ulong *running = slpi_vector_create(1, ring);
    slpi_element_one(running, ring);
    slpi_element_one(result, ring);
    for (unsigned digit = DIGITS - 1; digit > 0; digit--) {
        for (size_t i = 0; i < count; i++)
            if (digits[i] == digit)
                slpi_element_mul(running, running, slpi_at(powers->steps, i, ring), ring);
        slpi_element_mul(result, result, running, ring);
    }
    slpi_vector_destroy(running, 1, ring);
    slpi_free(digits);
}

void slpi_fixed_base_clear(slpi_fixed_base *powers, const slpi_ring *ring)
{
    slpi_vector_destroy(powers->steps, powers->count, ring);
}
