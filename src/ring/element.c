/* Elements and vectors of any ring: storage, conversion and powers. */
#include "ring/ring.h"

ulong *slpi_vector_create(size_t length, const slpi_ring *ring)
{
    return slpi_allocate_zeroed(length, ring->width * sizeof(ulong));
}

bool slpi_vector_owns_memory(const ulong *vector, size_t length, const slpi_ring *ring)
{
    /* A large fmpz has 01 as its top bits. */
    const size_t words = ring->holds_fmpz ? length * ring->width : 0;
    ulong large = 0;
    for (size_t i = 0; i < words; i++)
        large |= ~vector[i] & (vector[i] << 1);
    return large >> 63 != 0;
}

void slpi_vector_release(ulong *vector, size_t length, const slpi_ring *ring)
{
    if (!slpi_vector_owns_memory(vector, length, ring))
        return;
    for (size_t i = 0; i < length * ring->width; i++)
        fmpz_clear((fmpz *)vector + i);
}

void slpi_vector_destroy(ulong *vector, size_t length, const slpi_ring *ring)
{
    if (vector != NULL)
        slpi_vector_release(vector, length, ring);
    slpi_free(vector);
}

void slpi_vector_zero(ulong *vector, size_t length, const slpi_ring *ring)
{
    slpi_vector_release(vector, length, ring);
    if (length > 0)
        memset(vector, 0, length * ring->width * sizeof *vector);
}

void slpi_vector_copy_new(ulong *result, const ulong *source, size_t length, const slpi_ring *ring)
{
    const size_t words = length * ring->width;
    if (slpi_vector_owns_memory(source, length, ring)) {
        for (size_t i = 0; i < words; i++)
            fmpz_init_set((fmpz *)result + i, (const fmpz *)source + i);
    } else if (words > 0) {
        memcpy(result, source, words * sizeof *result);
    }
}

void slpi_vector_set(ulong *result, const ulong *source, size_t length, const slpi_ring *ring)
{
    if (result == source)
        return;
    slpi_vector_release(result, length, ring);
    slpi_vector_copy_new(result, source, length, ring);
}

void slpi_vector_neg(ulong *result, const ulong *source, size_t length, const slpi_ring *ring)
{
    ulong *zeros = slpi_vector_create(length, ring);
    ring->ops->sub(result, zeros, source, length, ring);
    slpi_free(zeros);
}

size_t slpi_vector_bits(const ulong *vector, size_t length, const slpi_ring *ring)
{
    if (slpi_ring_is_finite(ring))
        return 0;
    /* FLINT's loop branches on each sign, and takes over 10 times as long by bench_handwritten. A
     * large integer sets bit 62 of its word. */
    ulong all = 0;
    for (size_t i = 0; i < length * ring->width; i++)
        all |= slpi_magnitude(vector[i]);
    if (all <= (ulong)COEFF_MAX)
        return slpi_bit_length(all);
    const slong bits = _fmpz_vec_max_bits((const fmpz *)vector, length * ring->width);
    return FLINT_ABS(bits);
}

/* Modulo 2^64. */
static ulong low_word(const fmpz_t value)
{
    if (!COEFF_IS_MPZ(*value))
        return (ulong)*value;
    const ulong limb = mpz_getlimbn(COEFF_TO_PTR(*value), 0);
    return fmpz_sgn(value) < 0 ? 0 - limb : limb;
}

void slpi_element_set_integer(ulong *result, const fmpz_t value, const slpi_ring *ring)
{
    slpi_vector_zero(result, 1, ring);
    if (!slpi_ring_is_finite(ring))
        fmpz_set((fmpz *)result, value);
    else if (ring->holds_fmpz)
        fmpz_mod((fmpz *)result, value, ring->modulus);
    else if (ring->mod.n == 0)
        *result = low_word(value);
    else
        *result = fmpz_fdiv_ui(value, ring->mod.n);
}

void slpi_element_one(ulong *result, const slpi_ring *ring)
{
    slpi_vector_zero(result, 1, ring);
    *result = 1;
}

bool slpi_element_set_rational(ulong *result, const fmpq_t value, const slpi_ring *ring)
{
    if (fmpz_is_one(fmpq_denref(value)) || ring->storage == SLPI_STORAGE_RATIONAL) {
        slpi_element_set_integer(result, fmpq_numref(value), ring);
        if (!fmpz_is_one(fmpq_denref(value)))
            fmpz_set((fmpz *)result + 1, fmpq_denref(value));
        return true;
    }
    fmpz_t residue;
    fmpz_init(residue);
    const bool unit =
        slpi_ring_is_finite(ring) && fmpz_invmod(residue, fmpq_denref(value), ring->modulus);
    fmpz_mul(residue, residue, fmpq_numref(value));
    slpi_element_set_integer(result, residue, ring);
    fmpz_clear(residue);
    return unit;
}

void slpi_element_set_digits(ulong *result, const fmpz *digits, const slpi_ring *ring)
{
    slpi_vector_zero(result, 1, ring);
    for (size_t i = 0; i < ring->degree; i++) {
        if (ring->storage == SLPI_STORAGE_BITS)
            result[i / 64] |= fmpz_get_ui(digits + i) << (i % 64);
        else if (ring->holds_fmpz)
            fmpz_set((fmpz *)result + i, digits + i);
        else
            result[i] = fmpz_get_ui(digits + i);
    }
}

void slpi_element_get_digits(fmpz *digits, const ulong *element, const slpi_ring *ring)
{
    for (size_t i = 0; i < ring->degree; i++) {
        if (ring->storage == SLPI_STORAGE_BITS)
            fmpz_set_ui(digits + i, (element[i / 64] >> (i % 64)) & 1);
        else if (ring->holds_fmpz)
            fmpz_set(digits + i, (const fmpz *)element + i);
        else
            fmpz_set_ui(digits + i, element[i]);
    }
}

bool slpi_element_set_number(ulong *result, const fmpq_t number, const slpi_ring *ring)
{
    if (ring->degree == 1 || !fmpz_is_one(fmpq_denref(number)) || fmpq_sgn(number) < 0)
        return slpi_element_set_rational(result, number, ring);
    fmpz *digits = _fmpz_vec_init(ring->degree);
    fmpz_t rest;
    fmpz_init_set(rest, fmpq_numref(number));
    for (size_t i = 0; i < ring->degree; i++)
        fmpz_fdiv_qr(rest, digits + i, rest, ring->modulus);
    slpi_element_set_digits(result, digits, ring);
    const bool fits = fmpz_is_zero(rest);
    fmpz_clear(rest);
    _fmpz_vec_clear(digits, ring->degree);
    return fits;
}

void slpi_element_get_number(fmpq_t number, const ulong *element, const slpi_ring *ring)
{
    fmpz_one(fmpq_denref(number));
    if (ring->storage == SLPI_STORAGE_RATIONAL && element[1] != 0)
        fmpz_set(fmpq_denref(number), (const fmpz *)element + 1);
    if (ring->degree == 1) {
        slpi_element_get_digits(fmpq_numref(number), element, ring);
        return;
    }
    fmpz *digits = _fmpz_vec_init(ring->degree);
    slpi_element_get_digits(digits, element, ring);
    fmpz_zero(fmpq_numref(number));
    for (size_t i = ring->degree; i-- > 0;) {
        fmpz_mul(fmpq_numref(number), fmpq_numref(number), ring->modulus);
        fmpz_add(fmpq_numref(number), fmpq_numref(number), digits + i);
    }
    _fmpz_vec_clear(digits, ring->degree);
}

void slpi_element_random(ulong *result, slpi_random *random, const slpi_ring *ring)
{
    fmpz *digits = _fmpz_vec_init(ring->degree);
    for (size_t i = 0; i < ring->degree; i++)
        slpi_random_fmpz_below(digits + i, ring->modulus, random);
    slpi_element_set_digits(result, digits, ring);
    _fmpz_vec_clear(digits, ring->degree);
}

void slpi_element_random_nonzero(ulong *result, slpi_random *random, const slpi_ring *ring)
{
    do
        slpi_element_random(result, random, ring);
    while (slpi_element_is_zero(result, ring));
}

void slpi_element_pow(ulong *result, const ulong *base, const fmpz_t exponent,
                      const slpi_ring *ring)
{
    if (fmpz_is_zero(exponent)) {
        slpi_element_one(result, ring);
        return;
    }
    if (ring->storage == SLPI_STORAGE_WORD && !COEFF_IS_MPZ(*exponent)) {
        *result = nmod_pow_ui(*base, (ulong)*exponent, ring->mod);
        return;
    }
    slpi_vector_set(result, base, 1, ring);
    for (size_t bit = fmpz_bits(exponent) - 1; bit-- > 0;) {
        slpi_element_mul(result, result, result, ring);
        if (fmpz_tstbit(exponent, bit))
            slpi_element_mul(result, result, base, ring);
    }
}

void slpi_element_invert(ulong *result, const ulong *element, const slpi_ring *ring)
{
    if (ring->storage == SLPI_STORAGE_WORD) {
        *result = nmod_inv(*element, ring->mod);
        return;
    }
    if (ring->degree == 1) {
        fmpz_invmod((fmpz *)result, (const fmpz *)element, ring->modulus);
        return;
    }
    fmpz_t exponent;
    fmpz_init(exponent);
    slpi_ring_size(exponent, ring);
    fmpz_sub_ui(exponent, exponent, 2);
    slpi_element_pow(result, element, exponent, ring);
    fmpz_clear(exponent);
}

uint64_t slpi_vector_hash(const ulong *vector, size_t length, const slpi_ring *ring)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < length * ring->width; i++)
        hash = ring->holds_fmpz ? slpi_hash_fmpz(hash, (const fmpz *)vector + i)
                                : slpi_hash_word(hash, vector[i]);
    return hash;
}

static void print_digits(FILE *stream, const ulong *element, const char *generator,
                         const slpi_ring *ring)
{
    fmpz *digits = _fmpz_vec_init(ring->degree);
    slpi_element_get_digits(digits, element, ring);
    const char *separator = "";
    for (size_t i = ring->degree; i-- > 0;) {
        if (fmpz_is_zero(digits + i))
            continue;
        fputs(separator, stream);
        separator = " + ";
        if (i == 0 || !fmpz_is_one(digits + i)) {
            fmpz_fprint(stream, digits + i);
            fputs(i > 0 ? "*" : "", stream);
        }
        fputs(i > 0 ? generator : "", stream);
        if (i > 1)
            fprintf(stream, "^%zu", i);
    }
    _fmpz_vec_clear(digits, ring->degree);
}

void slpi_element_print(FILE *stream, const ulong *element, const char *generator,
                        const slpi_ring *ring)
{
    if (ring->degree > 1 && generator != NULL && !slpi_element_is_zero(element, ring)) {
        print_digits(stream, element, generator, ring);
        return;
    }
    fmpq_t number;
    fmpq_init(number);
    slpi_element_get_number(number, element, ring);
    fmpz_fprint(stream, fmpq_numref(number));
    if (!fmpz_is_one(fmpq_denref(number))) {
        fputc('/', stream);
        fmpz_fprint(stream, fmpq_denref(number));
    }
    fmpq_clear(number);
}

void slpi_ring_size(fmpz_t result, const slpi_ring *ring)
{
    fmpz_pow_ui(result, ring->modulus, ring->degree);
}
