/* Experiments on the numbered results of Huang and Gao's paper that are about collisions and
 * chances, and not about cost. Each is a measure that the result says is at most some limit. */
#ifndef BENCH_LEMMAS_LEMMAS_H
#define BENCH_LEMMAS_LEMMAS_H

#include "lemmas/word_poly.h"

typedef enum lemma {
    LEMMA_2_2,
    LEMMA_2_3,
    THEOREM_2_4_TRUE_TERMS,
    THEOREM_2_4_FALSE_TERMS,
    COROLLARY_2_5,
    LEMMA_3_1,
    COROLLARY_3_2,
    LEMMA_3_3,
    THEOREM_3_4_COLLISIONS,
    THEOREM_3_4_PRIMES,
    LEMMA_4_1,
    LEMMA_5_3,
    THEOREM_6_1,
    LEMMA_6_6,
    LEMMA_COUNT
} lemma;

/* Start an array of LEMMA_COUNT as all zero. */
typedef struct lemma_record {
    size_t cases;
    double worst;
} lemma_record;

void record_case(lemma_record *record, double measure);

/* It holds only if it was tested. */
bool lemma_holds(const lemma_record *records, lemma which);

/* These take f with T as its exact number of terms, at least 2, and D as a power of two. The first
 * is cheap for any T, the second takes time T^4 or so, and the third tries all D^n monomials. */
void test_choices_of_primes(lemma_record *records, const word_poly *f);
void test_divisibility(lemma_record *records, const word_poly *f);
void test_every_candidate(lemma_record *records, const word_poly *f);

/* All of them, on `instances` of each of a fixed list of families and sizes. */
bool test_lemmas(lemma_record *records, uint64_t seed, size_t instances,
                 const slpi_registry *registry, slpi_error *error);

/* As CSV, with a verdict for each. */
void write_lemmas(FILE *stream, const lemma_record *records);

#endif
