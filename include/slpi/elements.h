/* For authors of algorithms: arithmetic on the elements of a ring, as probes give them.
 *
 * An element is slpi_ring_width words, and a vector is elements end to end. In Z/M and GF(P) with a
 * modulus below 2^64 an element is its residue, so FLINT's nmod functions take it. In Z, and with a
 * larger modulus, it is an fmpz. A result may be an operand, unless it says otherwise.
 */
#ifndef SLPI_ELEMENTS_H
#define SLPI_ELEMENTS_H

#include <slpi/poly.h>

SLPI_BEGIN_DECLS

/* Z/M, of any size, for M > 1. The caller says whether M is prime, since a test may be slow. */
slpi_ring *slpi_ring_create_modulo(const fmpz_t modulus, bool is_prime);

size_t slpi_ring_width(const slpi_ring *ring);

/* Zeros. */
ulong *slpi_vector_create(size_t length, const slpi_ring *ring) __attribute__((returns_nonnull));
void slpi_vector_destroy(ulong *vector, size_t length, const slpi_ring *ring);

void slpi_vector_set(ulong *result, const ulong *source, size_t length, const slpi_ring *ring);
void slpi_vector_add(ulong *result, const ulong *a, const ulong *b, size_t length,
                     const slpi_ring *ring);
void slpi_vector_sub(ulong *result, const ulong *a, const ulong *b, size_t length,
                     const slpi_ring *ring);
/* A vector times one element, which may be the result only if the length is 1. */
void slpi_vector_scale(ulong *result, const ulong *a, const ulong *by, size_t length,
                       const slpi_ring *ring);
bool slpi_vector_is_zero(const ulong *vector, size_t length, const slpi_ring *ring);
uint64_t slpi_vector_hash(const ulong *vector, size_t length, const slpi_ring *ring);

/* The numbers of ring.h. A fraction or a negative number stands for its image; false if it has
 * none. */
bool slpi_element_set_number(ulong *result, const fmpq_t number, const slpi_ring *ring);
void slpi_element_get_number(fmpq_t number, const ulong *element, const slpi_ring *ring);
/* The image of an integer, which in GF(P^K) is not the element of that number. */
void slpi_element_set_integer(ulong *result, const fmpz_t value, const slpi_ring *ring);

/* False if b is zero; in Z if it does not divide a; and in Z/M if it is no unit. */
bool slpi_element_divide(ulong *result, const ulong *a, const ulong *b, const slpi_ring *ring);
/* The exponent is not negative, and `result` is not `base`. */
void slpi_element_pow(ulong *result, const ulong *base, const fmpz_t exponent,
                      const slpi_ring *ring);
/* In a finite ring. */
void slpi_element_random_nonzero(ulong *result, slpi_random *random, const slpi_ring *ring);

/* The distinct roots in a finite field, in no particular order, of the polynomial with these
 * degree + 1 coefficients, the constant first and the last not zero. Returns how many there are. */
size_t slpi_vector_roots(ulong *roots, const ulong *coefficients, size_t degree,
                         const slpi_ring *field);

/* Maps from `from` to `to`, which is the same ring, an extension of it from slpi_run_extension or,
 * if `from` is no extension, any ring that its numbers map to. False if a denominator does not. */
bool slpi_vector_map(ulong *result, const slpi_ring *to, const ulong *source, size_t length,
                     const slpi_ring *from);

/* The element of `field` that `element` is, or false if there is none. `extension` is the field
 * itself or comes from slpi_run_extension. */
bool slpi_element_project(ulong *result, const slpi_ring *field, const ulong *element,
                          const slpi_ring *extension);

/* slpi_poly_append, for an element and with no checks. */
void slpi_poly_push(slpi_poly *poly, const ulong *coefficient, const fmpz *exponents);

/* Adds a polynomial over the same ring, and normalises the sum. */
void slpi_poly_add(slpi_poly *poly, const slpi_poly *addend);

/* The vector of its coefficients, until it next changes. */
const ulong *slpi_poly_elements(const slpi_poly *poly);

/* Multiplies each entry of `values` by the value of that term's monomial, at a point of a finite
 * ring. */
void slpi_poly_scale_by_monomials(ulong *values, const slpi_poly *poly, const ulong *point,
                                  size_t threads, const slpi_ring *ring);

SLPI_END_DECLS

#endif
