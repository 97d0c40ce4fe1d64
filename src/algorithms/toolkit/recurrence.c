/* Finding a sequence's shortest recurrence, and its roots. */
#include <slpi/toolkit/common.h>
#include <slpi/toolkit/graeffe.h>
#include <slpi/toolkit/recurrence.h>

#include <flint/fmpz_mod.h>
#include <flint/fmpz_mod_poly.h>

static bool recur_in_words(ulong *locator, size_t *degree, const ulong *values, size_t count,
                           ulong prime)
{
    nmod_berlekamp_massey_t state;
    nmod_berlekamp_massey_init(state, prime);
    nmod_berlekamp_massey_add_points(state, values, (slong)count);
    nmod_berlekamp_massey_reduce(state);
    const nmod_poly_struct *found = nmod_berlekamp_massey_V_poly(state);
    *degree = (size_t)nmod_poly_degree(found);
    const bool holds =
        nmod_berlekamp_massey_R_poly(state)->length < found->length && 2 * *degree <= count;
    if (holds)
        _nmod_poly_make_monic(locator, found->coeffs, found->length, found->mod);
    nmod_berlekamp_massey_clear(state);
    return holds;
}

static void init_context(fmpz_mod_ctx_t context, const slpi_ring *field)
{
    fmpz_t prime;
    fmpz_init(prime);
    slpi_ring_characteristic(prime, field);
    fmpz_mod_ctx_init(context, prime);
    fmpz_clear(prime);
}

static bool recur_in_integers(fmpz *locator, size_t *degree, const fmpz *values, size_t count,
                              const slpi_ring *field)
{
    fmpz_mod_ctx_t context;
    fmpz_mod_berlekamp_massey_t state;
    init_context(context, field);
    fmpz_mod_berlekamp_massey_init(state, context);
    fmpz_mod_berlekamp_massey_add_points(state, values, (slong)count, context);
    fmpz_mod_berlekamp_massey_reduce(state, context);
    const fmpz_mod_poly_struct *found = fmpz_mod_berlekamp_massey_V_poly(state);
    *degree = (size_t)found->length - 1;
    const bool holds =
        fmpz_mod_berlekamp_massey_R_poly(state)->length < found->length && 2 * *degree <= count;
    if (holds) {
        fmpz_mod_inv(locator + *degree, found->coeffs + *degree, context);
        for (size_t i = 0; i <= *degree; i++)
            fmpz_mod_mul(locator + i, found->coeffs + i, locator + *degree, context);
    }
    fmpz_mod_berlekamp_massey_clear(state, context);
    fmpz_mod_ctx_clear(context);
    return holds;
}

/* Massey's form, on the reversed polynomial. */
static bool recur_in_elements(ulong *locator, size_t *degree, const ulong *values, size_t count,
                              const slpi_ring *field)
{
    const size_t room = count + 2;
    ulong *current = slpi_vector_create(room, field), *previous = slpi_vector_create(room, field);
    ulong *scaled = slpi_vector_create(room, field);
    ulong *error = slpi_vector_create(1, field), *last_error = slpi_vector_create(1, field);
    ulong *part = slpi_vector_create(1, field);
    slpi_fill_with_ones(current, 1, field);
    slpi_fill_with_ones(previous, 1, field);
    slpi_fill_with_ones(last_error, 1, field);
    size_t length = 0, previous_length = 0;
    for (size_t i = 0, gap = 1; i < count; i++, gap++) {
        slpi_vector_set(error, slpi_const_element_at(values, i, field), 1, field);
        for (size_t j = 1; j <= length; j++) {
            slpi_vector_scale(part, slpi_element_at(current, j, field),
                              slpi_const_element_at(values, i - j, field), 1, field);
            slpi_vector_add(error, error, part, 1, field);
        }
        if (slpi_vector_is_zero(error, 1, field))
            continue;
        slpi_element_divide(part, error, last_error, field);
        const size_t changed = previous_length + 1;
        slpi_vector_scale(scaled, previous, part, changed, field);
        ulong *target = slpi_element_at(current, gap, field);
        if (2 * length <= i) {
            slpi_vector_set(previous, current, length + 1, field);
            slpi_vector_set(last_error, error, 1, field);
            previous_length = length;
            length = i + 1 - length;
            gap = 0;
        }
        slpi_vector_sub(target, target, scaled, changed, field);
    }
    *degree = length;
    for (size_t i = 0; 2 * length <= count && i <= length; i++)
        slpi_vector_set(slpi_element_at(locator, i, field),
                        slpi_element_at(current, length - i, field), 1, field);
    slpi_vector_destroy(current, room, field);
    slpi_vector_destroy(previous, room, field);
    slpi_vector_destroy(scaled, room, field);
    slpi_vector_destroy(error, 1, field);
    slpi_vector_destroy(last_error, 1, field);
    slpi_vector_destroy(part, 1, field);
    return 2 * length <= count;
}

bool slpi_find_recurrence(ulong *locator, size_t *degree, const ulong *values, size_t count,
                          const slpi_ring *field)
{
    if (slpi_word_modulus(field) != 0)
        return recur_in_words(locator, degree, values, count, slpi_word_modulus(field));
    if (slpi_ring_degree(field) == 1)
        return recur_in_integers((fmpz *)locator, degree, (const fmpz *)values, count, field);
    return recur_in_elements(locator, degree, values, count, field);
}

static bool roots_in_words(ulong *roots, const ulong *locator, size_t degree, slpi_random *random,
                           ulong prime)
{
    nmod_poly_t poly;
    nmod_poly_init(poly, prime);
    for (size_t i = degree + 1; i-- > 0;)
        nmod_poly_set_coeff_ui(poly, (slong)i, locator[i]);
    const bool splits = slpi_graeffe_applies(prime, degree)
                            ? slpi_graeffe_roots(roots, poly, random)
                            : nmod_poly_find_distinct_nonzero_roots(roots, poly);
    nmod_poly_clear(poly);
    return splits;
}

bool slpi_find_roots(ulong *roots, const ulong *locator, size_t degree, slpi_random *random,
                     const slpi_ring *field)
{
    slpi_random own;
    slpi_random_init(&own, slpi_random_word(random));
    if (degree == 0)
        return true;
    if (slpi_word_modulus(field) != 0)
        return roots_in_words(roots, locator, degree, &own, slpi_word_modulus(field));
    return !slpi_vector_is_zero(locator, 1, field) &&
           slpi_vector_roots(roots, locator, degree, field) == degree;
}
