/* Making rings, and reading their properties. */
#include "ring/ring.h"

#include <stdlib.h>

static void choose_storage(slpi_ring *ring)
{
    ring->width = ring->degree;
    const bool wraps = ring->degree > 1 && slpi_is_two_to_the_64(ring->modulus);
    if (!fmpz_abs_fits_ui(ring->modulus) && !wraps) {
        ring->storage = SLPI_STORAGE_LARGE_DIGITS;
        ring->ops = &slpi_large_ops;
        ring->holds_fmpz = true;
        return;
    }
    ring->mod = wraps ? (nmod_t){0} : slpi_nmod_of(fmpz_get_ui(ring->modulus));
    ring->word_tail = slpi_allocate_zeroed(ring->degree, sizeof *ring->word_tail);
    const bool binary = ring->mod.n == 2 && ring->degree > 1;
    for (size_t i = 0; i < ring->tail_length; i++) {
        if (binary)
            ring->word_tail[i / 64] |= fmpz_get_ui(ring->tail + i) << (i % 64);
        else
            ring->word_tail[i] = fmpz_get_ui(ring->tail + i);
    }
    if (binary) {
        ring->storage = SLPI_STORAGE_BITS;
        ring->ops = &slpi_binary_ops;
        ring->width = (ring->degree + 63) / 64;
    } else {
        ring->storage = ring->degree == 1 ? SLPI_STORAGE_WORD : SLPI_STORAGE_WORD_DIGITS;
        ring->ops = &slpi_word_ops;
    }
}

static char *standard_name(const slpi_ring *ring)
{
    const size_t size = fmpz_sizeinbase(ring->modulus, 10) + 32;
    char *name = slpi_allocate(size, 1);
    char *modulus = fmpz_get_str(NULL, 10, ring->modulus);
    if (ring->kind == SLPI_RING_EXTENSION_FIELD)
        snprintf(name, size, "GF(%s^%zu)", modulus, ring->degree);
    else
        snprintf(name, size, ring->kind == SLPI_RING_PRIME_FIELD ? "GF(%s)" : "Z/%s", modulus);
    slpi_free(modulus);
    return name;
}

static char *spell_defining_polynomial(const slpi_ring *ring)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    if (stream == NULL)
        return NULL;
    ulong *tail = slpi_vector_create(1, ring);
    slpi_element_set_digits(tail, ring->tail, ring);
    fprintf(stream, "a^%zu + ", ring->degree);
    slpi_element_print(stream, tail, "a", ring);
    fclose(stream);
    slpi_vector_destroy(tail, 1, ring);
    char *copy = slpi_copy_string(text, size);
    free(text);
    return copy;
}

slpi_ring *slpi_ring_quotient(slpi_ring_kind kind, const fmpz_t modulus, const fmpz *tail,
                              size_t degree)
{
    slpi_ring *ring = slpi_allocate_zeroed(1, sizeof *ring);
    ring->kind = kind;
    ring->degree = degree;
    fmpz_init_set(ring->modulus, modulus);
    ring->tail = _fmpz_vec_init(degree);
    for (size_t i = 0; tail != NULL && i < degree; i++) {
        fmpz_set(ring->tail + i, tail + i);
        if (!fmpz_is_zero(tail + i))
            ring->tail_length = i + 1;
    }
    choose_storage(ring);
    ring->name = standard_name(ring);
    if (kind == SLPI_RING_EXTENSION_FIELD)
        ring->defining_polynomial = spell_defining_polynomial(ring);
    return ring;
}

slpi_ring *slpi_ring_unbounded(slpi_ring_kind kind)
{
    const bool rational = kind == SLPI_RING_RATIONALS;
    slpi_ring *ring = slpi_allocate(1, sizeof *ring);
    *ring = (slpi_ring){.kind = kind,
                        .storage = rational ? SLPI_STORAGE_RATIONAL : SLPI_STORAGE_INTEGER,
                        .ops = rational ? &slpi_rational_ops : &slpi_integer_ops,
                        .width = rational ? 2 : 1,
                        .holds_fmpz = true,
                        .degree = 1,
                        .tail = _fmpz_vec_init(1),
                        .name = slpi_copy_string(rational ? "Q" : "Z", 1)};
    return ring;
}

slpi_ring *slpi_ring_word_field(ulong prime)
{
    fmpz_t modulus;
    fmpz_init_set_ui(modulus, prime);
    slpi_ring *ring = slpi_ring_quotient(SLPI_RING_PRIME_FIELD, modulus, NULL, 1);
    fmpz_clear(modulus);
    return ring;
}

void slpi_ring_destroy(slpi_ring *ring)
{
    if (ring == NULL)
        return;
    if (ring->subfield != NULL)
        slpi_vector_destroy(ring->subfield_basis, ring->subfield->degree, ring);
    fmpz_clear(ring->modulus);
    _fmpz_vec_clear(ring->tail, ring->degree);
    slpi_free(ring->word_tail);
    slpi_free(ring->name);
    slpi_free(ring->defining_polynomial);
    slpi_free(ring);
}

const char *slpi_ring_name(const slpi_ring *ring)
{
    return ring->name;
}

slpi_ring_kind slpi_ring_kind_of(const slpi_ring *ring)
{
    return ring->kind;
}

void slpi_ring_characteristic(fmpz_t result, const slpi_ring *ring)
{
    fmpz_set(result, ring->modulus);
}

size_t slpi_ring_degree(const slpi_ring *ring)
{
    return ring->degree;
}

const char *slpi_ring_defining_polynomial(const slpi_ring *ring)
{
    return ring->defining_polynomial;
}

slpi_ring *slpi_ring_random_field(unsigned bits, slpi_random *random)
{
    const ulong least = UWORD(1) << (bits - 1);
    ulong prime;
    do
        prime = least | slpi_random_below(least, random) | 1;
    while (!n_is_prime(prime));
    return slpi_ring_word_field(prime);
}
