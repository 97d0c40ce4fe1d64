/* Counting collisions in words. */
#include "lemmas/word_poly.h"

#include <flint/fmpz_vec.h>
#include <flint/ulong_extras.h>

word_poly word_poly_of(const slpi_poly *poly, ulong degree)
{
    const size_t n = slpi_poly_variables(poly), length = slpi_poly_length(poly);
    const word_poly words = {n, length, degree, allocate(length, sizeof(ulong)),
                             allocate(length, sizeof(slong))};
    fmpz *exponents = _fmpz_vec_init(n);
    fmpq_t coefficient;
    fmpq_init(coefficient);
    for (size_t i = 0; i < length; i++) {
        slpi_poly_exponents(exponents, poly, i);
        for (size_t j = n; j-- > 0;)
            words.exponents[i] = words.exponents[i] * degree + fmpz_get_ui(exponents + j);
        slpi_poly_coefficient(coefficient, poly, i);
        words.coefficients[i] = fmpz_get_si(fmpq_numref(coefficient));
    }
    fmpq_clear(coefficient);
    _fmpz_vec_clear(exponents, n);
    return words;
}

void word_poly_clear(word_poly *poly)
{
    free(poly->exponents);
    free(poly->coefficients);
}

slong image_coefficient(const word_poly *poly, ulong exponent, ulong modulus)
{
    slong sum = 0;
    for (size_t i = 0; i < poly->length; i++)
        sum += poly->exponents[i] % modulus == exponent % modulus ? poly->coefficients[i] : 0;
    return sum;
}

slong coefficient_of(const word_poly *poly, ulong exponent)
{
    return image_coefficient(poly, exponent, UWORD_MAX);
}

bool term_collides(const word_poly *poly, size_t term, ulong modulus)
{
    for (size_t i = 0; i < poly->length; i++)
        if (i != term && poly->exponents[i] % modulus == poly->exponents[term] % modulus)
            return true;
    return false;
}

typedef struct {
    int32_t sum;
    uint32_t terms;
} cell;

/* It leaves the cells empty, as it found them. */
static image_sizes sizes_at(const word_poly *poly, ulong prime, cell *cells)
{
    image_sizes sizes = {.prime = prime};
    for (size_t i = 0; i < poly->length; i++) {
        cell *own = &cells[poly->exponents[i] % prime];
        own->sum += (int32_t)poly->coefficients[i];
        own->terms++;
    }
    for (size_t i = 0; i < poly->length; i++) {
        cell *own = &cells[poly->exponents[i] % prime];
        sizes.terms += own->sum != 0;
        sizes.colliding += own->terms > 1 ? own->terms : 0;
        *own = (cell){0};
    }
    return sizes;
}

image_sizes *sizes_at_first_primes(const word_poly *poly, size_t count)
{
    image_sizes *images = allocate(count, sizeof *images);
    ulong highest = 0;
    for (size_t i = 0; i < poly->length; i++)
        highest = FLINT_MAX(highest, poly->exponents[i]);
    n_primes_t primes;
    n_primes_init(primes);
    for (size_t j = 0; j < count; j++)
        images[j] = (image_sizes){n_primes_next(primes), poly->length, 0};
    n_primes_clear(primes);
    cell *cells = allocate(FLINT_MIN(highest, images[count - 1].prime), sizeof *cells);
    for (size_t j = 0; j < count && images[j].prime <= highest; j++)
        images[j] = sizes_at(poly, images[j].prime, cells);
    free(cells);
    return images;
}

size_t fullest_of(const image_sizes *images, size_t count)
{
    size_t best = 0;
    for (size_t j = 1; j < count; j++)
        best = images[j].terms > images[best].terms ? j : best;
    return best;
}
