/* Making finite fields, and mapping elements between rings. */
#include "ring/extension.h"

#include <flint/fmpz_mod.h>
#include <flint/fmpz_mod_poly.h>
#include <flint/fmpz_mod_poly_factor.h>
#include <flint/fmpz_poly.h>
#include <flint/fq_default.h>
#include <flint/fq_default_poly.h>
#include <flint/fq_default_poly_factor.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>

/* In a field of up to this many bits, a search for a root takes less time than FLINT's splitting.
 */
#define MOST_SEARCHED_BITS 10

static void set_monic(fmpz_mod_poly_t poly, const fmpz *tail, size_t degree,
                      const fmpz_mod_ctx_t context)
{
    fmpz_mod_poly_zero(poly, context);
    fmpz_mod_poly_set_coeff_ui(poly, degree, 1, context);
    for (size_t i = 0; i < degree; i++)
        fmpz_mod_poly_set_coeff_fmpz(poly, i, tail + i, context);
}

static bool is_irreducible(const fmpz *tail, size_t degree, const fmpz_mod_ctx_t context)
{
    if (fmpz_is_zero(tail))
        return false;
    const fmpz *prime = fmpz_mod_ctx_modulus(context);
    bool irreducible;
    if (fmpz_abs_fits_ui(prime)) {
        nmod_poly_t poly;
        nmod_poly_init(poly, fmpz_get_ui(prime));
        nmod_poly_set_coeff_ui(poly, degree, 1);
        for (size_t i = 0; i < degree; i++)
            nmod_poly_set_coeff_ui(poly, i, fmpz_get_ui(tail + i));
        irreducible = nmod_poly_is_irreducible(poly);
        nmod_poly_clear(poly);
    } else {
        fmpz_mod_poly_t poly;
        fmpz_mod_poly_init(poly, context);
        set_monic(poly, tail, degree, context);
        irreducible = fmpz_mod_poly_is_irreducible(poly, context);
        fmpz_mod_poly_clear(poly, context);
    }
    return irreducible;
}

/* Counts in base 2, then 3, and so on, with the digits as the tail: short tails reduce quickly.
 * Stored answers over GF(P^K) depend on this order. */
static void find_irreducible(fmpz *tail, size_t degree, const fmpz_t prime)
{
    fmpz_mod_ctx_t context;
    fmpz_mod_ctx_init(context, prime);
    bool found = false;
    for (ulong base = 2; !found; base++) {
        const bool last_base = fmpz_equal_ui(prime, base);
        for (ulong count = 1; !found && (last_base || count < 16 * degree * base); count++) {
            ulong rest = count;
            for (size_t i = 0; i < degree; i++, rest /= base)
                fmpz_set_ui(tail + i, rest % base);
            if (rest != 0)
                break;
            found = is_irreducible(tail, degree, context);
        }
    }
    fmpz_mod_ctx_clear(context);
}

slpi_ring *slpi_ring_galois(const fmpz_t modulus, const fmpz_t prime, size_t degree)
{
    fmpz *tail = _fmpz_vec_init(degree);
    if (degree > 1)
        find_irreducible(tail, degree, prime);
    const slpi_ring_kind field = degree > 1 ? SLPI_RING_EXTENSION_FIELD : SLPI_RING_PRIME_FIELD;
    slpi_ring *ring = slpi_ring_quotient(fmpz_equal(modulus, prime) ? field : SLPI_RING_RESIDUES,
                                         modulus, tail, degree);
    _fmpz_vec_clear(tail, degree);
    return ring;
}

size_t slpi_extension_degree(const slpi_ring *field, const fmpz_t least_size)
{
    fmpz_t size;
    fmpz_init(size);
    slpi_ring_size(size, field);
    const size_t factor = fmpz_cmp(least_size, size) <= 0 ? 1 : fmpz_clog(least_size, size);
    fmpz_clear(size);
    return factor;
}

static void init_field_context(fq_default_ctx_t context, const slpi_ring *field)
{
    fmpz_mod_ctx_t residues;
    fmpz_mod_poly_t defining;
    fmpz_mod_ctx_init(residues, field->modulus);
    fmpz_mod_poly_init(defining, residues);
    set_monic(defining, field->tail, field->degree, residues);
    fq_default_ctx_init_modulus_type(context, defining, residues, "a",
                                     field->holds_fmpz ? FQ_DEFAULT_FQ : FQ_DEFAULT_FQ_NMOD);
    fmpz_mod_poly_clear(defining, residues);
    fmpz_mod_ctx_clear(residues);
}

/* A prime field is far quicker as itself than as FLINT's field of degree 1. */
static size_t roots_in_prime_field(ulong *roots, const ulong *coefficients, size_t degree,
                                   const slpi_ring *field)
{
    fmpz_mod_ctx_t context;
    fmpz_mod_poly_t poly;
    fmpz_mod_poly_factor_t factors;
    fmpz_t value;
    fmpz_mod_ctx_init(context, field->modulus);
    fmpz_mod_poly_init(poly, context);
    fmpz_mod_poly_factor_init(factors, context);
    fmpz_init(value);
    for (size_t i = degree + 1; i-- > 0;) {
        slpi_element_get_digits(value, slpi_const_at(coefficients, i, field), field);
        fmpz_mod_poly_set_coeff_fmpz(poly, i, value, context);
    }
    fmpz_mod_poly_roots(factors, poly, 0, context);
    const size_t count = factors->num;
    for (size_t i = 0; i < count; i++) {
        fmpz_neg(value, factors->poly[i].coeffs);
        slpi_element_set_integer(slpi_at(roots, i, field), value, field);
    }
    fmpz_clear(value);
    fmpz_mod_poly_factor_clear(factors, context);
    fmpz_mod_poly_clear(poly, context);
    fmpz_mod_ctx_clear(context);
    return count;
}

size_t slpi_vector_roots(ulong *roots, const ulong *coefficients, size_t degree,
                         const slpi_ring *field)
{
    if (field->degree == 1)
        return roots_in_prime_field(roots, coefficients, degree, field);
    fq_default_ctx_t context;
    fq_default_poly_t poly;
    fq_default_poly_factor_t factors;
    fq_default_t value;
    fmpz_poly_t digits;
    init_field_context(context, field);
    fq_default_poly_init(poly, context);
    fq_default_poly_factor_init(factors, context);
    fq_default_init(value, context);
    fmpz_poly_init2(digits, field->degree);
    for (size_t i = degree + 1; i-- > 0;) {
        slpi_element_get_digits(digits->coeffs, slpi_const_at(coefficients, i, field), field);
        digits->length = field->degree;
        _fmpz_poly_normalise(digits);
        fq_default_set_fmpz_poly(value, digits, context);
        fq_default_poly_set_coeff(poly, i, value, context);
    }
    fq_default_poly_roots(factors, poly, 0, context);
    const size_t count = fq_default_poly_factor_length(factors, context);
    fmpz *root = _fmpz_vec_init(field->degree);
    for (size_t i = 0; i < count; i++) {
        fq_default_poly_factor_get_poly(poly, factors, i, context);
        fq_default_poly_get_coeff(value, poly, 0, context);
        fq_default_neg(value, value, context);
        fq_default_get_fmpz_poly(digits, value, context);
        _fmpz_vec_zero(root, field->degree);
        _fmpz_vec_scalar_mod_fmpz(root, digits->coeffs, digits->length, field->modulus);
        slpi_element_set_digits(slpi_at(roots, i, field), root, field);
    }
    _fmpz_vec_clear(root, field->degree);
    fmpz_poly_clear(digits);
    fq_default_clear(value, context);
    fq_default_poly_factor_clear(factors, context);
    fq_default_poly_clear(poly, context);
    fq_default_ctx_clear(context);
    return count;
}

/* A power takes any element into the subfield, where a root is soon met if that is small. The
 * others are its conjugates. */
static void search_for_roots(ulong *roots, const ulong *defining, const slpi_ring *extension,
                             const slpi_ring *field)
{
    fmpz_t exponent, size;
    fmpz_init(exponent);
    fmpz_init(size);
    slpi_ring_size(exponent, extension);
    slpi_ring_size(size, field);
    fmpz_sub_ui(size, size, 1);
    fmpz_fdiv_q(exponent, exponent, size);
    slpi_random random;
    slpi_random_init(&random, 0);
    ulong *value = slpi_vector_create(1, extension);
    do {
        slpi_element_random(value, &random, extension);
        slpi_element_pow(roots, value, exponent, extension);
        slpi_vector_zero(value, 1, extension);
        for (size_t i = field->degree + 1; i-- > 0;) {
            slpi_element_mul(value, value, roots, extension);
            slpi_element_add(value, value, slpi_const_at(defining, i, extension), extension);
        }
    } while (!slpi_element_is_zero(value, extension));
    for (size_t i = 1; i < field->degree; i++)
        slpi_element_pow(slpi_at(roots, i, extension), slpi_at(roots, i - 1, extension),
                         field->modulus, extension);
    slpi_vector_destroy(value, 1, extension);
    fmpz_clear(size);
    fmpz_clear(exponent);
}

/* The least root, in `extension`, of the polynomial that defines `field`. FLINT finds roots in a
 * random order. */
static void embed_generator(ulong *root, const slpi_ring *extension, const slpi_ring *field)
{
    ulong *defining = slpi_vector_create(field->degree + 1, extension);
    ulong *roots = slpi_vector_create(field->degree, extension);
    for (size_t i = 0; i < field->degree; i++)
        slpi_element_set_integer(slpi_at(defining, i, extension), field->tail + i, extension);
    slpi_element_one(slpi_at(defining, field->degree, extension), extension);
    if (slpi_bits_of_ring(field) <= MOST_SEARCHED_BITS)
        search_for_roots(roots, defining, extension, field);
    else
        slpi_vector_roots(roots, defining, field->degree, extension);
    fmpq_t number, least;
    fmpq_init(number);
    fmpq_init(least);
    for (size_t i = 0; i < field->degree; i++) {
        slpi_element_get_number(number, slpi_at(roots, i, extension), extension);
        if (i == 0 || fmpq_cmp(number, least) < 0)
            fmpq_set(least, number);
    }
    slpi_element_set_number(root, least, extension);
    fmpq_clear(least);
    fmpq_clear(number);
    slpi_vector_destroy(roots, field->degree, extension);
    slpi_vector_destroy(defining, field->degree + 1, extension);
}

slpi_ring *slpi_ring_extend(const slpi_ring *field, size_t factor)
{
    if (factor > SLPI_MAX_RING_DEGREE / field->degree)
        return NULL;
    slpi_ring *extension = slpi_ring_galois(field->modulus, field->modulus, field->degree * factor);
    if (field->degree == 1)
        return extension;
    ulong *basis = slpi_vector_create(field->degree, extension);
    ulong *root = slpi_at(basis, 1, extension);
    slpi_element_one(basis, extension);
    embed_generator(root, extension, field);
    for (size_t i = 2; i < field->degree; i++)
        slpi_element_mul(slpi_at(basis, i, extension), slpi_at(basis, i - 1, extension), root,
                         extension);
    extension->subfield = field;
    extension->subfield_basis = basis;
    return extension;
}

static void embed(ulong *result, const slpi_ring *to, const fmpz *digits)
{
    ulong *term = slpi_vector_create(1, to);
    slpi_vector_zero(result, 1, to);
    for (size_t i = 0; i < to->subfield->degree; i++) {
        slpi_element_set_integer(term, digits + i, to);
        slpi_element_mul(term, slpi_const_at(to->subfield_basis, i, to), term, to);
        slpi_element_add(result, result, term, to);
    }
    slpi_vector_destroy(term, 1, to);
}

bool slpi_vector_map(ulong *result, const slpi_ring *to, const ulong *source, size_t length,
                     const slpi_ring *from)
{
    if (to == from) {
        slpi_vector_set(result, source, length, to);
        return true;
    }
    if (from->storage == SLPI_STORAGE_INTEGER && to->storage == SLPI_STORAGE_WORD) {
        slpi_reduce_integers(result, (const fmpz *)source, length, to->mod);
        return true;
    }
    if (from->storage == SLPI_STORAGE_WORD && to->storage == SLPI_STORAGE_WORD) {
        _nmod_vec_reduce(result, source, length, to->mod);
        return true;
    }
    bool mapped = true;
    fmpq_t number;
    fmpq_init(number);
    fmpz *digits = _fmpz_vec_init(from->degree);
    for (size_t i = 0; mapped && i < length; i++) {
        if (from->degree == 1) {
            slpi_element_get_number(number, slpi_const_at(source, i, from), from);
            mapped = slpi_element_set_rational(slpi_at(result, i, to), number, to);
        } else {
            slpi_element_get_digits(digits, slpi_const_at(source, i, from), from);
            embed(slpi_at(result, i, to), to, digits);
        }
    }
    _fmpz_vec_clear(digits, from->degree);
    fmpq_clear(number);
    return mapped;
}

void slpi_element_generator(ulong *result, const slpi_ring *to, const slpi_ring *field)
{
    fmpz *digits = _fmpz_vec_init(field->degree);
    fmpz_one(digits + 1);
    if (to == field)
        slpi_element_set_digits(result, digits, to);
    else
        embed(result, to, digits);
    _fmpz_vec_clear(digits, field->degree);
}

/* Gaussian elimination on rows of `digits` digits followed by a tag of `rows - 1` entries. The last
 * row's digits end as zero just if it lay in the span of the others, which are independent. Over
 * a prime field this was measured at 5 to 7 times the speed of fmpz_mod_mat_can_solve. */
static void eliminate(fmpz *matrix, size_t rows, size_t digits, const fmpz_t prime)
{
    const size_t columns = digits + rows - 1;
    fmpz_t inverse, multiple;
    fmpz_init(inverse);
    fmpz_init(multiple);
    for (size_t i = 0; i + 1 < rows; i++) {
        const fmpz *pivot_row = matrix + i * columns;
        size_t pivot = 0;
        while (fmpz_is_zero(pivot_row + pivot))
            pivot++;
        fmpz_invmod(inverse, pivot_row + pivot, prime);
        for (fmpz *row = matrix + (i + 1) * columns; row < matrix + rows * columns;
             row += columns) {
            fmpz_mul(multiple, row + pivot, inverse);
            _fmpz_vec_scalar_submul_fmpz(row, pivot_row, columns, multiple);
            _fmpz_vec_scalar_mod_fmpz(row, row, columns, prime);
        }
    }
    fmpz_clear(inverse);
    fmpz_clear(multiple);
}

bool slpi_element_project(ulong *result, const slpi_ring *field, const ulong *element,
                          const slpi_ring *extension)
{
    if (field == extension)
        return slpi_vector_map(result, field, element, 1, field);
    const size_t digits = extension->degree, columns = digits + field->degree;
    fmpz *matrix = _fmpz_vec_init((field->degree + 1) * columns);
    for (size_t i = 0; i < field->degree; i++) {
        fmpz *row = matrix + i * columns;
        fmpz_one(row);
        if (i > 0)
            slpi_element_get_digits(row, slpi_const_at(extension->subfield_basis, i, extension),
                                    extension);
        fmpz_sub_ui(row + digits + i, field->modulus, 1);
    }
    fmpz *last = matrix + field->degree * columns;
    slpi_element_get_digits(last, element, extension);
    eliminate(matrix, field->degree + 1, digits, field->modulus);
    const bool inside = _fmpz_vec_is_zero(last, digits);
    slpi_element_set_digits(result, last + digits, field);
    _fmpz_vec_clear(matrix, (field->degree + 1) * columns);
    return inside;
}
