/* Storing and reading a polynomial's terms. */
#include "poly/poly.h"

#include "poly/listing.h"
#include "ring/extension.h"

static size_t words_for(size_t variables, size_t bits)
{
    const size_t words =
        bits > 64 ? variables * (bits / 64) : (variables + 64 / bits - 1) / (64 / bits);
    return FLINT_MAX(words, 1);
}

slpi_poly *slpi_poly_create(size_t variables, const slpi_ring *ring)
{
    slpi_poly *poly = slpi_allocate(1, sizeof *poly);
    *poly = (slpi_poly){
        .ring = ring, .variables = variables, .bits = 1, .words = words_for(variables, 1)};
    return poly;
}

void slpi_poly_destroy(slpi_poly *poly)
{
    if (poly == NULL)
        return;
    slpi_poly_set_zero(poly);
    slpi_free(poly->coefficients);
    if (poly->shift != NULL)
        _fmpz_vec_clear(poly->shift, poly->variables);
    slpi_free(poly->exponents);
    slpi_listing_destroy(poly->listing);
    slpi_free(poly);
}

const slpi_ring *slpi_poly_ring(const slpi_poly *poly)
{
    return poly->ring;
}

size_t slpi_poly_variables(const slpi_poly *poly)
{
    return poly->variables;
}

size_t slpi_poly_length(const slpi_poly *poly)
{
    return poly->length;
}

void slpi_poly_reserve(slpi_poly *poly, size_t length)
{
    if (length <= poly->capacity)
        return;
    poly->capacity = FLINT_MAX(length, poly->capacity + poly->capacity / 2);
    poly->exponents =
        slpi_reallocate_large(poly->exponents, poly->capacity, poly->words * sizeof(ulong));
    poly->coefficients = slpi_reallocate_large(poly->coefficients, poly->capacity,
                                               poly->ring->width * sizeof(ulong));
}

void slpi_poly_set_zero(slpi_poly *poly)
{
    if (poly->pool.blocks == NULL && poly->coefficients != NULL)
        slpi_vector_release(poly->coefficients, poly->length, poly->ring);
    slpi_integer_pool_clear(&poly->pool);
    poly->length = 0;
}

void slpi_poly_open(slpi_poly *poly)
{
    if (poly->listing != NULL)
        slpi_poly_pack_listing(poly);
    fmpz *integers = (fmpz *)poly->coefficients;
    for (size_t i = 0; poly->pool.blocks != NULL && i < poly->length * poly->ring->width; i++) {
        const fmpz pooled = integers[i];
        fmpz_init_set(integers + i, &pooled);
    }
    slpi_integer_pool_clear(&poly->pool);
}

void slpi_poly_replace_coefficients(slpi_poly *poly, ulong *coefficients, const slpi_ring *ring)
{
    const size_t length = poly->length;
    slpi_poly_set_zero(poly);
    slpi_free(poly->coefficients);
    poly->coefficients = coefficients;
    poly->length = poly->capacity = length;
    poly->ring = ring;
}

void slpi_poly_change_ring(slpi_poly *poly, const slpi_ring *ring)
{
    if (strcmp(poly->ring->name, ring->name) != 0) {
        ulong *mapped = slpi_vector_create(poly->length, ring);
        slpi_vector_map(mapped, ring, poly->coefficients, poly->length, poly->ring);
        slpi_poly_replace_coefficients(poly, mapped, ring);
    }
    poly->ring = ring;
}

void slpi_poly_swap(slpi_poly *a, slpi_poly *b)
{
    const slpi_poly kept = *a;
    *a = *b;
    *b = kept;
}

void slpi_poly_coefficient(fmpq_t result, const slpi_poly *poly, size_t term)
{
    slpi_element_get_number(result, slpi_poly_coefficient_at(poly, term), poly->ring);
}

static void unpack(fmpz *result, const ulong *word, const slpi_poly *poly)
{
    const ulong mask = slpi_low_mask(poly->bits);
    size_t left = poly->variables;
    for (; poly->bits > 64 && left > 0; word += poly->bits / 64)
        fmpz_set_ui_array(result + --left, word, poly->bits / 64);
    for (; left > 0; word++)
        for (size_t shift = 0; left > 0 && shift + poly->bits <= 64; shift += poly->bits)
            fmpz_set_ui(result + --left, (*word >> shift) & mask);
}

static void pack(ulong *word, const fmpz *exponents, const slpi_poly *poly)
{
    memset(word, 0, poly->words * sizeof *word);
    size_t left = poly->variables;
    for (; poly->bits > 64 && left > 0; word += poly->bits / 64)
        fmpz_get_ui_array(word, poly->bits / 64, exponents + --left);
    for (; left > 0; word++)
        for (size_t shift = 0; left > 0 && shift + poly->bits <= 64; shift += poly->bits)
            *word |= fmpz_get_ui(exponents + --left) << shift;
}

void slpi_poly_exponents(fmpz *result, const slpi_poly *poly, size_t term)
{
    if (poly->listing != NULL) {
        const slpi_listed_monomial monomial = slpi_listed_term(poly, term);
        _fmpz_vec_zero(result, poly->variables);
        for (const slpi_listed_power *power = monomial.first; power < monomial.end; power++)
            result[power->variable] = power->exponent;
        return;
    }
    unpack(result, poly->exponents + term * poly->words, poly);
    if (poly->shift != NULL)
        _fmpz_vec_sub(result, result, poly->shift, poly->variables);
}

void slpi_poly_divide_by_monomial(slpi_poly *poly, const fmpz *exponents)
{
    if (_fmpz_vec_is_zero(exponents, poly->variables))
        return;
    if (poly->listing != NULL)
        slpi_poly_pack_listing(poly);
    if (poly->shift == NULL)
        poly->shift = _fmpz_vec_init(poly->variables);
    _fmpz_vec_add(poly->shift, poly->shift, exponents, poly->variables);
}

void slpi_poly_widen(slpi_poly *poly, size_t bits)
{
    if (bits <= poly->bits)
        return;
    slpi_poly wider = *poly;
    wider.bits = bits > 64 ? (bits + 63) / 64 * 64 : bits;
    wider.words = words_for(poly->variables, wider.bits);
    /* Use what slack the words have, so that the next wider exponent needs no repacking. */
    while (poly->length > 0 && wider.bits < 64 &&
           words_for(poly->variables, wider.bits + 1) == wider.words)
        wider.bits++;
    wider.exponents = slpi_allocate(poly->capacity, wider.words * sizeof(ulong));
    fmpz *exponents = _fmpz_vec_init(poly->variables + 1);
    for (size_t i = 0; i < poly->length; i++) {
        unpack(exponents, poly->exponents + i * poly->words, poly);
        pack(wider.exponents + i * wider.words, exponents, &wider);
    }
    _fmpz_vec_clear(exponents, poly->variables + 1);
    slpi_free(poly->exponents);
    *poly = wider;
}

void slpi_poly_push(slpi_poly *poly, const ulong *coefficient, const fmpz *exponents)
{
    slpi_poly_open(poly);
    slpi_poly_widen(poly, _fmpz_vec_max_bits(exponents, poly->variables));
    slpi_poly_reserve(poly, poly->length + 1);
    pack(poly->exponents + poly->length * poly->words, exponents, poly);
    slpi_vector_copy_new(slpi_poly_coefficient_at(poly, poly->length), coefficient, 1, poly->ring);
    poly->length++;
}

static void push_shifted(slpi_poly *poly, const ulong *coefficient, const fmpz *exponents)
{
    fmpz *packed = _fmpz_vec_init(poly->variables);
    _fmpz_vec_add(packed, exponents, poly->shift, poly->variables);
    slpi_poly_push(poly, coefficient, packed);
    _fmpz_vec_clear(packed, poly->variables);
}

slpi_status slpi_poly_append(slpi_poly *poly, const fmpq_t coefficient, const fmpz *exponents,
                             slpi_error *error)
{
    for (size_t i = 0; i < poly->variables; i++)
        if (fmpz_sgn(exponents + i) < 0)
            return slpi_fail(error, SLPI_BAD_INPUT, "exponent %zu of a term is negative", i + 1);
    slpi_poly_open(poly);
    ulong *element = slpi_vector_create(1, poly->ring);
    const bool inside = slpi_element_set_number(element, coefficient, poly->ring);
    if (inside && poly->shift == NULL)
        slpi_poly_push(poly, element, exponents);
    else if (inside)
        push_shifted(poly, element, exponents);
    slpi_vector_destroy(element, 1, poly->ring);
    if (!inside)
        return slpi_fail(error, SLPI_BAD_INPUT, "a coefficient is not in %s", poly->ring->name);
    return SLPI_OK;
}

void slpi_poly_add(slpi_poly *poly, const slpi_poly *addend)
{
    fmpz *exponents = _fmpz_vec_init(poly->variables + 1);
    assert(poly->variables == addend->variables && poly->ring->width == addend->ring->width);
    slpi_poly_open(poly);
    slpi_poly_widen(poly, addend->bits);
    for (size_t i = 0; i < addend->length; i++) {
        slpi_poly_exponents(exponents, addend, i);
        slpi_poly_push(poly, slpi_poly_coefficient_at(addend, i), exponents);
    }
    _fmpz_vec_clear(exponents, poly->variables + 1);
    if (addend->length > 0)
        slpi_poly_normalise(poly);
}

ulong *slpi_poly_used_bits(const slpi_poly *poly)
{
    /* A stretch of terms stays in the cache while each of its words is gathered. */
    const size_t words = poly->words, stretch = 256;
    ulong *used = slpi_allocate_zeroed(words, sizeof *used);
    for (size_t first = 0; first < poly->length; first += stretch) {
        const size_t count = FLINT_MIN(stretch, poly->length - first);
        for (size_t j = 0; j < words; j++) {
            const ulong *from = poly->exponents + first * words + j;
            ulong bits = 0;
            for (size_t i = 0; i < count; i++)
                bits |= from[i * words];
            used[j] |= bits;
        }
    }
    return used;
}

void slpi_poly_degree_bound(fmpz_t result, const slpi_poly *poly)
{
    if (poly->listing != NULL) {
        slpi_listing_degree_bound(result, poly);
        return;
    }
    ulong *used = slpi_poly_used_bits(poly);
    fmpz *exponents = _fmpz_vec_init(poly->variables + 1);
    unpack(exponents, used, poly);
    _fmpz_vec_sum(result, exponents, poly->variables + 1);
    _fmpz_vec_clear(exponents, poly->variables + 1);
    slpi_free(used);
}

/* A term's exponents that are not zero, in either form, without a pass over those that a listing
 * leaves out. Zero is a new one. */
typedef struct {
    fmpz *all; /* for a packed polynomial */
    slpi_listed_monomial rest;
    size_t next, variable;
    const fmpz *exponent;
} power_walk;

static void start_walk(power_walk *walk, const slpi_poly *poly, size_t term)
{
    if (poly->listing != NULL) {
        walk->rest = slpi_listed_term(poly, term);
        return;
    }
    walk->all = walk->all != NULL ? walk->all : _fmpz_vec_init(poly->variables + 1);
    walk->next = 0;
    slpi_poly_exponents(walk->all, poly, term);
}

static inline bool next_power(power_walk *walk, const slpi_poly *poly)
{
    if (walk->all == NULL && walk->rest.first == walk->rest.end)
        return false;
    if (walk->all == NULL) {
        walk->variable = walk->rest.first->variable;
        walk->exponent = &walk->rest.first++->exponent;
        return true;
    }
    while (walk->next < poly->variables && fmpz_is_zero(walk->all + walk->next))
        walk->next++;
    walk->variable = walk->next++;
    walk->exponent = walk->all + walk->variable;
    return walk->variable < poly->variables;
}

static void end_walk(const power_walk *walk, const slpi_poly *poly)
{
    if (walk->all != NULL)
        _fmpz_vec_clear(walk->all, poly->variables + 1);
}

void slpi_poly_degree(fmpz_t result, const slpi_poly *poly)
{
    power_walk walk = {0};
    fmpz_t degree;
    fmpz_init(degree);
    fmpz_set_si(result, -1);
    for (size_t i = 0; i < poly->length; i++) {
        fmpz_zero(degree);
        for (start_walk(&walk, poly, i); next_power(&walk, poly);)
            fmpz_add(degree, degree, walk.exponent);
        if (i == 0 || fmpz_cmp(degree, result) > 0)
            fmpz_set(result, degree);
    }
    fmpz_clear(degree);
    end_walk(&walk, poly);
}

size_t slpi_poly_bytes(const slpi_poly *poly)
{
    size_t words = poly->length * poly->ring->width +
                   (poly->listing == NULL ? poly->length * poly->words
                                          : poly->length + 2 * poly->listing->starts[poly->length]);
    for (size_t i = 0; poly->ring->holds_fmpz && i < poly->length * poly->ring->width; i++) {
        const fmpz *integer = (const fmpz *)poly->coefficients + i;
        if (COEFF_IS_MPZ(*integer))
            words += fmpz_size(integer) + sizeof(__mpz_struct) / sizeof(ulong);
    }
    return words * sizeof(ulong);
}

bool slpi_poly_equal(const slpi_poly *a, const slpi_poly *b)
{
    if (a->variables != b->variables || a->length != b->length ||
        strcmp(a->ring->name, b->ring->name) != 0 ||
        !slpi_vector_equal(a->coefficients, b->coefficients, a->length, a->ring))
        return false;
    fmpz *exponents = _fmpz_vec_init(2 * a->variables + 1);
    bool equal = true;
    for (size_t i = 0; equal && i < a->length; i++) {
        slpi_poly_exponents(exponents, a, i);
        slpi_poly_exponents(exponents + a->variables, b, i);
        equal = _fmpz_vec_equal(exponents, exponents + a->variables, a->variables);
    }
    _fmpz_vec_clear(exponents, 2 * a->variables + 1);
    return equal;
}

uint64_t slpi_poly_digest(const slpi_poly *poly)
{
    uint64_t hash = slpi_hash_word(poly->variables, poly->length);
    power_walk walk = {0};
    fmpq_t number;
    fmpq_init(number);
    for (size_t i = 0; i < poly->length; i++) {
        slpi_poly_coefficient(number, poly, i);
        hash = slpi_hash_fmpz(slpi_hash_fmpz(hash, fmpq_numref(number)), fmpq_denref(number));
        for (start_walk(&walk, poly, i); next_power(&walk, poly);)
            hash = slpi_hash_fmpz(slpi_hash_word(hash, walk.variable), walk.exponent);
    }
    fmpq_clear(number);
    end_walk(&walk, poly);
    return hash;
}

const ulong *slpi_poly_elements(const slpi_poly *poly)
{
    return poly->coefficients;
}
