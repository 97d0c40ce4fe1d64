/* A small polynomial over Z under Kronecker's substitution, and its collisions. These follow the
 * paper's definitions directly, and share no code with the algorithms. */
#ifndef BENCH_LEMMAS_WORD_POLY_H
#define BENCH_LEMMAS_WORD_POLY_H

#include "support/text.h"

typedef struct word_poly {
    size_t variables, length;
    ulong degree; /* D */
    ulong *exponents;
    slong *coefficients;
} word_poly;

/* D^n and the coefficients must fit a word. */
word_poly word_poly_of(const slpi_poly *poly, ulong degree);
void word_poly_clear(word_poly *poly);

/* 0 if it has no such term. */
slong coefficient_of(const word_poly *poly, ulong exponent);

/* The coefficient of x^exponent in the image modulo x^modulus - 1. */
slong image_coefficient(const word_poly *poly, ulong exponent, ulong modulus);
bool term_collides(const word_poly *poly, size_t term, ulong modulus);

typedef struct image_sizes {
    ulong prime;
    size_t terms;     /* of the image: the paper's #f */
    size_t colliding; /* the terms of f that share a cell: its C */
} image_sizes;

/* At the first `count` primes. The caller frees them. */
image_sizes *sizes_at_first_primes(const word_poly *poly, size_t count);

/* The first of those with the most terms. */
size_t fullest_of(const image_sizes *images, size_t count);

#endif
