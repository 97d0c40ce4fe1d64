/* Arithmetic in GF(2)[a]/(g) with a bit for each digit. FLINT spends a word on each, which would
 * make every algorithm that needs an extension of GF(2) look far slower than it is.
 */
#include "ring/ring.h"

#define MAX_WIDTH (SLPI_MAX_RING_DEGREE / 64)

static void binary_add(ulong *result, const ulong *a, const ulong *b, size_t length,
                       const slpi_ring *ring)
{
    for (size_t i = 0; i < length * ring->width; i++)
        result[i] = a[i] ^ b[i];
}

/* product += a * b without carries, four bits of a at a time. */
static void add_product(ulong *product, const ulong *a, size_t a_words, const ulong *b,
                        size_t b_words)
{
    for (size_t j = 0; j < b_words; j++) {
        slpi_wide multiples[16] = {0, b[j]};
        for (size_t k = 2; k < 16; k += 2) {
            multiples[k] = multiples[k / 2] << 1;
            multiples[k + 1] = multiples[k] ^ b[j];
        }
        for (size_t i = 0; i < a_words; i++) {
            slpi_wide sum = 0;
            for (unsigned shift = (slpi_bit_length(a[i]) + 3) / 4 * 4; shift > 0; shift -= 4)
                sum = (sum << 4) ^ multiples[(a[i] >> (shift - 4)) & 15];
            product[i + j] ^= (ulong)sum;
            product[i + j + 1] ^= (ulong)(sum >> 64);
        }
    }
}

/* Moves the digits from `degree` on into `high`, and says whether there were any. */
static bool split_high(ulong *high, ulong *product, const slpi_ring *ring)
{
    const size_t word = ring->degree / 64, shift = ring->degree % 64;
    ulong any = 0;
    for (size_t i = 0; i < ring->width; i++) {
        high[i] = (ulong)((((slpi_wide)product[word + i + 1] << 64) | product[word + i]) >> shift);
        any |= high[i];
    }
    product[word] &= slpi_low_mask(shift);
    for (size_t i = word + 1; i <= 2 * ring->width; i++)
        product[i] = 0;
    return any != 0;
}

static void binary_scale(ulong *result, const ulong *a, const ulong *by, size_t length,
                         const slpi_ring *ring)
{
    const size_t width = ring->width;
    ulong product[2 * MAX_WIDTH + 1] = {0}, high[MAX_WIDTH];
    for (size_t i = 0; i < length; i++) {
        memset(product, 0, width * sizeof *product);
        add_product(product, a + i * width, width, by, width);
        while (split_high(high, product, ring))
            add_product(product, ring->word_tail, (ring->tail_length + 63) / 64, high, width);
        memcpy(result + i * width, product, width * sizeof *product);
    }
}

const slpi_ring_ops slpi_binary_ops = {binary_add, binary_add, binary_scale};
