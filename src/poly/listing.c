/* Making, sorting, packing and evaluating listed terms. */
#include "poly/listing.h"

#include <stdlib.h>

enum {
    /* Packed terms are faster to sort, check and print, until they have so many words for each
     * power, and this many beside. */
    WORDS_PER_POWER = 4,
    FEW_WORDS = 16
};

void slpi_listing_destroy(slpi_listing *listing)
{
    if (listing == NULL)
        return;
    slpi_free(listing->starts);
    slpi_free(listing->powers);
    slpi_free(listing);
}

ulong *slpi_poly_list_term(slpi_poly *poly, slpi_listed_monomial monomial, size_t offset)
{
    if (poly->listing == NULL)
        poly->listing = slpi_allocate_zeroed(1, sizeof *poly->listing);
    slpi_listing *listing = poly->listing;
    const size_t width = poly->ring->width * sizeof(ulong);
    if (poly->length == poly->capacity) {
        poly->coefficients =
            slpi_reserve(poly->coefficients, &poly->capacity, poly->length + 2, width);
        listing->starts = slpi_reallocate(listing->starts, poly->capacity + 1, sizeof(size_t));
        listing->starts[0] = 0;
    }
    size_t count = listing->starts[poly->length];
    listing->powers =
        slpi_reserve(listing->powers, &listing->power_capacity,
                     count + (size_t)(monomial.end - monomial.first), sizeof(slpi_listed_power));
    for (const slpi_listed_power *power = monomial.first; power < monomial.end; power++)
        listing->powers[count++] = (slpi_listed_power){power->variable - offset, power->exponent};
    listing->starts[++poly->length] = count;
    return memset(slpi_poly_coefficient_at(poly, poly->length - 1), 0, width);
}

/* For each variable, the size of its lowest exponent if that is negative. The caller frees them. */
static ulong *find_depths(const slpi_poly *poly)
{
    ulong *depths = slpi_allocate_zeroed(poly->variables, sizeof *depths);
    for (size_t i = 0; i < poly->listing->starts[poly->length]; i++) {
        const slpi_listed_power power = poly->listing->powers[i];
        if (power.exponent < 0)
            depths[power.variable] = FLINT_MAX(depths[power.variable], (ulong)-power.exponent);
    }
    return depths;
}

static size_t field_bits(const slpi_poly *poly, const ulong *depths)
{
    ulong any = 1;
    for (size_t i = 0; i < poly->listing->starts[poly->length]; i++) {
        const slpi_listed_power power = poly->listing->powers[i];
        any |= depths[power.variable] | (depths[power.variable] + (ulong)power.exponent);
    }
    return slpi_bit_length(any);
}

static void pack(slpi_poly *poly, const ulong *depths, size_t bits)
{
    slpi_poly *packed = slpi_poly_create(poly->variables, poly->ring);
    slpi_poly_widen(packed, bits);
    const size_t bytes = packed->words * sizeof(ulong);
    ulong *constant = slpi_allocate_zeroed(1, bytes);
    slpi_poly_pack_words(constant, depths, packed);
    slpi_free(packed->exponents);
    packed->exponents = slpi_allocate_large(poly->length, bytes);
    for (size_t i = 0; i < poly->length; i++) {
        ulong *words = memcpy(packed->exponents + i * packed->words, constant, bytes);
        const slpi_listed_monomial monomial = slpi_listed_term(poly, i);
        for (const slpi_listed_power *power = monomial.first; power < monomial.end; power++) {
            const slpi_field field = slpi_poly_field(packed, power->variable);
            words[field.word] += (ulong)power->exponent << field.shift;
        }
    }
    packed->coefficients = poly->coefficients;
    packed->length = packed->capacity = poly->length;
    poly->coefficients = NULL;
    /* Depths are small enough to be fmpz as they stand. */
    slpi_poly_divide_by_monomial(packed, (const fmpz *)depths);
    slpi_poly_swap(poly, packed);
    slpi_poly_destroy(packed);
    slpi_free(constant);
}

void slpi_poly_pack_listing(slpi_poly *poly)
{
    ulong *depths = find_depths(poly);
    pack(poly, depths, field_bits(poly, depths));
    slpi_free(depths);
}

typedef struct {
    slpi_listed_monomial monomial;
    const ulong *coefficient;
} listed_term;

static int compare_descending(const void *left, const void *right)
{
    slpi_listed_monomial a = ((const listed_term *)left)->monomial,
                         b = ((const listed_term *)right)->monomial;
    for (; a.first < a.end || b.first < b.end; a.first++, b.first++) {
        const size_t a_next = a.first < a.end ? a.first->variable : SIZE_MAX,
                     b_next = b.first < b.end ? b.first->variable : SIZE_MAX;
        const slong own = a_next <= b_next && a.first < a.end ? a.first->exponent : 0,
                    other = b_next <= a_next && b.first < b.end ? b.first->exponent : 0;
        if (own != other)
            return own > other ? -1 : 1;
    }
    return 0;
}

static void normalise_listing(slpi_poly *poly)
{
    listed_term *terms = slpi_allocate(poly->length, sizeof *terms);
    for (size_t i = 0; i < poly->length; i++)
        terms[i] = (listed_term){slpi_listed_term(poly, i), slpi_poly_coefficient_at(poly, i)};
    qsort(terms, poly->length, sizeof *terms, compare_descending);
    slpi_poly *sorted = slpi_poly_create(poly->variables, poly->ring);
    for (size_t start = 0, end = 0; start < poly->length; start = end) {
        ulong *sum = slpi_poly_list_term(sorted, terms[start].monomial, 0);
        for (; end < poly->length && compare_descending(terms + start, terms + end) == 0; end++)
            slpi_element_add(sum, sum, terms[end].coefficient, poly->ring);
        sorted->length -= slpi_element_is_zero(sum, poly->ring);
    }
    slpi_poly_swap(poly, sorted);
    slpi_poly_destroy(sorted);
    slpi_free(terms);
}

void slpi_poly_settle_listing(slpi_poly *poly, size_t threads)
{
    ulong *depths = find_depths(poly);
    const size_t bits = field_bits(poly, depths), words = poly->variables * bits / FLINT_BITS,
                 powers = poly->listing->starts[poly->length] / poly->length;
    if (words > FEW_WORDS + WORDS_PER_POWER * powers) {
        normalise_listing(poly);
    } else {
        pack(poly, depths, bits);
        slpi_poly_normalise_threaded(poly, threads);
    }
    slpi_free(depths);
}

void slpi_listing_degree_bound(fmpz_t result, const slpi_poly *poly)
{
    fmpz_t degree;
    fmpz_init(degree);
    fmpz_zero(result);
    for (size_t i = 0; i < poly->length; i++) {
        const slpi_listed_monomial monomial = slpi_listed_term(poly, i);
        fmpz_zero(degree);
        for (const slpi_listed_power *power = monomial.first; power < monomial.end; power++)
            fmpz_add_ui(degree, degree, (ulong)FLINT_MAX(power->exponent, 0));
        if (fmpz_cmp(degree, result) > 0)
            fmpz_swap(degree, result);
    }
    ulong *depths = find_depths(poly);
    for (size_t i = 0; i < poly->variables; i++)
        fmpz_add_ui(result, result, 2 * depths[i]);
    slpi_free(depths);
    fmpz_clear(degree);
}

bool slpi_listing_scale(ulong *values, size_t first, size_t count, const slpi_poly *poly,
                        const ulong *point, const slpi_ring *ring)
{
    ulong *factor = slpi_vector_create(1, ring);
    bool is_defined = true;
    for (size_t i = 0; is_defined && i < count; i++) {
        const slpi_listed_monomial monomial = slpi_listed_term(poly, first + i);
        ulong *value = slpi_at(values, i, ring);
        for (const slpi_listed_power *power = monomial.first; power < monomial.end; power++) {
            const fmpz size = FLINT_ABS(power->exponent);
            slpi_element_pow(factor, slpi_const_at(point, power->variable, ring), &size, ring);
            if (power->exponent > 0)
                slpi_element_mul(value, factor, value, ring);
            else
                is_defined &= slpi_element_divide(value, value, factor, ring);
        }
    }
    slpi_vector_destroy(factor, 1, ring);
    return is_defined;
}
