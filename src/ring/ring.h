/* The inside of a ring, and arithmetic on its elements.
 *
 * An element is `width` words, and a vector is elements end to end. In every ring the element of
 * all zero bits is zero, an element can be moved with memcpy, and equal elements have equal words
 * or, where the words are fmpz, equal integers. Results may overlap operands exactly.
 *
 * Every finite ring is (Z/M)[a]/(g) for a monic g, of degree 1 for Z/M itself. The "digits" of an
 * element are its coefficients in a.
 */
#ifndef SLPI_RING_RING_H
#define SLPI_RING_RING_H

#include <slpi/elements.h>

#include <string.h>

#include "base/arithmetic.h"
#include "base/memory.h"

#define SLPI_MAX_RING_DEGREE ((size_t)1024)
#define SLPI_MAX_MODULUS_BITS ((size_t)1 << 14)

typedef enum slpi_storage {
    SLPI_STORAGE_INTEGER,      /* an fmpz */
    SLPI_STORAGE_RATIONAL,     /* two fmpz: the numerator, and the denominator or 0 for 1 */
    SLPI_STORAGE_WORD,         /* a word */
    SLPI_STORAGE_WORD_DIGITS,  /* a word per digit */
    SLPI_STORAGE_LARGE_DIGITS, /* an fmpz per digit */
    SLPI_STORAGE_BITS          /* a bit per digit */
} slpi_storage;

typedef struct slpi_ring_ops {
    void (*add)(ulong *result, const ulong *a, const ulong *b, size_t length, const slpi_ring *);
    void (*sub)(ulong *result, const ulong *a, const ulong *b, size_t length, const slpi_ring *);
    /* A vector times one element, which overlaps the result only if the length is 1. */
    void (*scale)(ulong *result, const ulong *a, const ulong *by, size_t length, const slpi_ring *);
} slpi_ring_ops;

extern const slpi_ring_ops slpi_integer_ops, slpi_rational_ops, slpi_word_ops, slpi_large_ops,
    slpi_binary_ops;

struct slpi_ring {
    slpi_ring_kind kind;
    slpi_storage storage;
    const slpi_ring_ops *ops;
    size_t width;
    bool holds_fmpz;
    fmpz_t modulus; /* 0 for Z and Q */
    nmod_t mod;     /* the modulus, if digits are words; 0 stands for 2^64, in the check's rings */
    size_t degree;
    fmpz *tail; /* g = a^degree + the polynomial with these `tail_length` coefficients */
    ulong *word_tail;
    size_t tail_length;
    const slpi_ring *subfield; /* the GF(P^K), K > 1, that this was made to extend, or NULL */
    ulong *subfield_basis;     /* the images of the powers of its generator */
    char *name, *defining_polynomial;
};

/* (Z/modulus)[a]/(a^degree + tail), where `tail` has `degree` reduced entries or is NULL for zero.
 * The caller vouches for `kind`. */
slpi_ring *slpi_ring_quotient(slpi_ring_kind kind, const fmpz_t modulus, const fmpz *tail,
                              size_t degree);
slpi_ring *slpi_ring_unbounded(slpi_ring_kind kind);
slpi_ring *slpi_ring_word_field(ulong prime);

/* The field of a random prime of so many bits, at most 63. */
slpi_ring *slpi_ring_random_field(unsigned bits, slpi_random *random);

static inline bool slpi_ring_is_finite(const slpi_ring *ring)
{
    return !fmpz_is_zero(ring->modulus);
}

static inline bool slpi_is_word_field(const slpi_ring *ring)
{
    return ring->kind == SLPI_RING_PRIME_FIELD && ring->storage == SLPI_STORAGE_WORD;
}

static inline bool slpi_is_two_to_the_64(const fmpz_t modulus)
{
    return fmpz_bits(modulus) == 65 && fmpz_val2(modulus) == 64;
}

/* Z/2^64, whose elements are fmpz although they fit a word. */
static inline bool slpi_is_wrapping_ring(const slpi_ring *ring)
{
    return ring->degree == 1 && slpi_is_two_to_the_64(ring->modulus);
}

static inline ulong *slpi_at(ulong *vector, size_t index, const slpi_ring *ring)
{
    return vector + index * ring->width;
}

static inline const ulong *slpi_const_at(const ulong *vector, size_t index, const slpi_ring *ring)
{
    return vector + index * ring->width;
}

/* Whether some element holds an integer too large for its word. */
bool slpi_vector_owns_memory(const ulong *vector, size_t length, const slpi_ring *ring);

/* Frees what the elements hold, leaving their words undefined. */
void slpi_vector_release(ulong *vector, size_t length, const slpi_ring *ring);
void slpi_vector_zero(ulong *vector, size_t length, const slpi_ring *ring);

/* Copies into words that hold nothing yet. */
void slpi_vector_copy_new(ulong *result, const ulong *source, size_t length, const slpi_ring *ring);
void slpi_vector_neg(ulong *result, const ulong *source, size_t length, const slpi_ring *ring);

/* The most bits in an element's integers; 0 in a finite ring, where they cannot grow. */
size_t slpi_vector_bits(const ulong *vector, size_t length, const slpi_ring *ring);

/* The image of a rational number. False if its denominator is not a unit. */
bool slpi_element_set_rational(ulong *result, const fmpq_t value, const slpi_ring *ring);
void slpi_element_one(ulong *result, const slpi_ring *ring);

/* For finite rings. Digits are reduced, and there are `degree` of them. */
void slpi_element_set_digits(ulong *result, const fmpz *digits, const slpi_ring *ring);
void slpi_element_get_digits(fmpz *digits, const ulong *element, const slpi_ring *ring);
void slpi_element_random(ulong *result, slpi_random *random, const slpi_ring *ring);

/* For a nonzero element of a finite field, which `result` must not overlap. */
void slpi_element_invert(ulong *result, const ulong *element, const slpi_ring *ring);

/* Prints the number, or in GF(P^K) with a `generator`, the polynomial in it. */
void slpi_element_print(FILE *stream, const ulong *element, const char *generator,
                        const slpi_ring *ring);

/* The scalar operations below make no call for word-size residues and small integers. */

static inline bool slpi_element_is_zero(const ulong *element, const slpi_ring *ring)
{
    if (element[0] != 0)
        return false;
    for (size_t i = 1; i < ring->width; i++)
        if (element[i] != 0)
            return false;
    return true;
}

static inline bool slpi_vector_equal(const ulong *a, const ulong *b, size_t length,
                                     const slpi_ring *ring)
{
    for (size_t i = 0; i < length * ring->width; i++)
        if (a[i] != b[i] &&
            !(ring->holds_fmpz && fmpz_equal((const fmpz *)a + i, (const fmpz *)b + i)))
            return false;
    return true;
}

static inline void slpi_element_move(ulong *to, const ulong *from, const slpi_ring *ring)
{
    to[0] = from[0];
    for (size_t i = 1; i < ring->width; i++)
        to[i] = from[i];
}

static inline bool slpi_is_small_integer(ulong word)
{
    return (slong)word >= COEFF_MIN && (slong)word <= COEFF_MAX;
}

static inline void slpi_element_add(ulong *result, const ulong *a, const ulong *b,
                                    const slpi_ring *ring)
{
    if (ring->storage == SLPI_STORAGE_WORD)
        *result = nmod_add(*a, *b, ring->mod);
    else if (ring->storage == SLPI_STORAGE_INTEGER && slpi_is_small_integer(*result) &&
             slpi_is_small_integer(*a) && slpi_is_small_integer(*b) &&
             slpi_is_small_integer(*a + *b))
        *result = *a + *b;
    else
        ring->ops->add(result, a, b, 1, ring);
}

static inline void slpi_element_mul(ulong *result, const ulong *a, const ulong *b,
                                    const slpi_ring *ring)
{
    if (ring->storage == SLPI_STORAGE_WORD)
        *result = nmod_mul(*a, *b, ring->mod);
    else
        ring->ops->scale(result, a, b, 1, ring);
}

#endif
