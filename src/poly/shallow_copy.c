/* Copies of a polynomial over another ring, which share its exponents. */
#include "poly/shallow_copy.h"

/* Reduced coefficients fill their range, so some of this many would be in its outer half. */
#define SAMPLED_TERMS ((size_t)32)

typedef struct {
    slpi_poly poly;
    slpi_ring *ring;
} borrowing;

/* Its coefficients hold nothing yet. */
static slpi_poly *borrow(const slpi_poly *poly, slpi_ring *ring)
{
    borrowing *made = slpi_allocate(1, sizeof *made);
    *made = (borrowing){*poly, ring};
    made->poly.ring = ring;
    made->poly.pool = (slpi_integer_pool){0};
    made->poly.coefficients = slpi_allocate_large(poly->length, sizeof(ulong));
    return &made->poly;
}

void slpi_shallow_copy_destroy(slpi_poly *copy)
{
    if (copy == NULL)
        return;
    slpi_vector_destroy(copy->coefficients, copy->length, copy->ring);
    slpi_ring_destroy(((borrowing *)copy)->ring);
    slpi_free(copy);
}

static inline fmpz lift(const slpi_poly *poly, size_t term, bool wraps)
{
    const fmpz *integer = (const fmpz *)poly->coefficients + term;
    fmpz result = 0;
    if (poly->ring->holds_fmpz && !wraps) {
        fmpz_smod(&result, integer, poly->ring->modulus);
        return result;
    }
    const ulong modulus = poly->ring->mod.n;
    ulong word = poly->coefficients[term];
    if (!wraps)
        word -= modulus & (0 - (ulong)(word > modulus / 2));
    else if (COEFF_IS_MPZ(*integer))
        word = mpz_getlimbn(COEFF_TO_PTR(*integer), 0);
    if (slpi_is_small_integer(word))
        return (slong)word;
    fmpz_set_si(&result, (slong)word);
    return result;
}

slpi_poly *slpi_lift_to_integers(const slpi_poly *poly)
{
    slpi_poly *lifted = borrow(poly, slpi_ring_unbounded(SLPI_RING_INTEGERS));
    const bool wraps = slpi_is_wrapping_ring(poly->ring);
    for (size_t i = 0; i < poly->length; i++)
        lifted->coefficients[i] = (ulong)lift(poly, i, wraps);
    return lifted;
}

bool slpi_may_be_unreduced(const slpi_poly *poly)
{
    /* Modulo 2 even the signs are lost. */
    bool is_small = !fmpz_equal_ui(poly->ring->modulus, 2);
    for (size_t i = 0; is_small && poly->length > 0 && i < SAMPLED_TERMS; i++) {
        fmpz_t size = {lift(poly, slpi_hash_word(0, i) % poly->length, false)};
        is_small = fmpz_is_pm1(size);
        fmpz_mul_2exp(size, size, 2);
        is_small = is_small || fmpz_cmpabs(size, poly->ring->modulus) < 0;
        fmpz_clear(size);
    }
    return is_small;
}

slpi_poly *slpi_descend_to_prime_field(const slpi_poly *poly)
{
    const slpi_ring *ring = poly->ring;
    const ulong higher_digits = ring->storage == SLPI_STORAGE_BITS ? ~UWORD(1) : 0;
    for (size_t i = 0; i < poly->length; i++)
        for (size_t j = 0; j < ring->width; j++)
            if ((slpi_poly_coefficient_at(poly, i)[j] & (j == 0 ? higher_digits : UWORD_MAX)) != 0)
                return NULL;
    slpi_poly *descended =
        borrow(poly, slpi_ring_quotient(SLPI_RING_PRIME_FIELD, ring->modulus, NULL, 1));
    for (size_t i = 0; i < poly->length; i++)
        slpi_vector_copy_new(descended->coefficients + i, slpi_poly_coefficient_at(poly, i), 1,
                             descended->ring);
    return descended;
}
