/* The results on collisions, each tested on one polynomial. */
#include <math.h>

#include <flint/ulong_extras.h>

#include "lemmas/lemmas.h"

enum {
    /* Theorem 6.1 is tested for tolerances from 1/2 to 2 to minus this. */
    MOST_DRAWS = 8,
    /* Lemma 2.2 is tested for the products of two primes below this. */
    SMALL_PRIMES_END = 30
};

/* n terms log2 D, which is N_1 for T - 1 terms and N_2 for T. */
static size_t bits_of(const word_poly *f, size_t terms)
{
    return f->variables * terms * (FLINT_BIT_COUNT(f->degree) - 1);
}

/* 0 over 0 is within any limit, and more over 0 is beyond all. */
static double share_of(double part, double whole)
{
    return part == 0 ? 0 : part / whole;
}

/* For each p, the q with no fuller image that has the fewest collisions is the hardest case. */
static void test_fuller_images(lemma_record *record, const word_poly *f, const image_sizes *images,
                               size_t count)
{
    size_t *fewest = allocate(f->length + 1, sizeof *fewest);
    for (size_t terms = 0; terms <= f->length; terms++)
        fewest[terms] = SIZE_MAX;
    FOR_EACH (const image_sizes, image, images, count)
        fewest[image->terms] = FLINT_MIN(fewest[image->terms], image->colliding);
    for (size_t terms = 1; terms <= f->length; terms++)
        fewest[terms] = FLINT_MIN(fewest[terms], fewest[terms - 1]);
    FOR_EACH (const image_sizes, image, images, count)
        if (image->colliding > 0)
            record_case(record, (double)image->colliding / (double)fewest[image->terms]);
    free(fewest);
}

static void test_ok_prime(lemma_record *records, const word_poly *f, const image_sizes *images,
                          size_t count)
{
    size_t best = 0, needed = 1;
    for (size_t j = 0; j < count; j++) {
        best = images[j].terms > images[best].terms ? j : best;
        needed = 2 * images[best].colliding > f->length ? j + 2 : needed;
    }
    record_case(&records[THEOREM_3_4_COLLISIONS],
                (double)images[best].colliding / (double)f->length);
    record_case(&records[THEOREM_3_4_PRIMES], (double)needed / (double)count);
}

/* The exact chance that the fullest of some draws is bad, with every tie going the worst way. */
static void test_random_prime(lemma_record *record, const word_poly *f, const image_sizes *images,
                              size_t count)
{
    size_t *all = allocate(2 * (f->length + 1), sizeof *all), *bad = all + f->length + 1;
    FOR_EACH (const image_sizes, image, images, count) {
        all[image->terms]++;
        bad[image->terms] += image->colliding > 5 * f->length / 16;
    }
    for (int draws = 1; draws <= MOST_DRAWS; draws++) {
        double chance = 0;
        for (size_t terms = 0, no_fuller = 0; terms <= f->length; terms++) {
            no_fuller += all[terms];
            chance += pow((double)no_fuller / (double)count, draws) -
                      pow((double)(no_fuller - bad[terms]) / (double)count, draws);
        }
        record_case(record, ldexp(chance, draws));
    }
    free(all);
}

void test_choices_of_primes(lemma_record *records, const word_poly *f)
{
    const size_t n1 = bits_of(f, f->length - 1), pool = 2 * (32 * n1 / 5);
    image_sizes *images = sizes_at_first_primes(f, pool);
    test_fuller_images(&records[f->variables == 1 ? LEMMA_3_1 : COROLLARY_3_2], f, images, pool);
    test_ok_prime(records, f, images, 4 * n1);
    test_random_prime(&records[THEOREM_6_1], f, images, pool);
    free(images);
}

static ulong distance(const word_poly *f, size_t i, size_t j)
{
    return FLINT_MAX(f->exponents[i], f->exponents[j]) -
           FLINT_MIN(f->exponents[i], f->exponents[j]);
}

/* Among all primes: they are those that divide its distance from another term. */
static size_t primes_with_collision(const word_poly *f, size_t term)
{
    fmpz_t product;
    fmpz_init_set_ui(product, 1);
    size_t count = 0;
    for (size_t other = 0; other < f->length; other++) {
        n_factor_t factors;
        n_factor_init(&factors);
        if (other != term)
            n_factor(&factors, distance(f, term, other), 1);
        for (int i = 0; i < factors.num; i++) {
            count += fmpz_fdiv_ui(product, factors.p[i]) != 0;
            fmpz_mul_ui(product, product, factors.p[i]);
        }
    }
    fmpz_clear(product);
    return count;
}

static void test_product_of_distances(lemma_record *record, const word_poly *f)
{
    fmpz_t product, rest;
    fmpz_init_set_ui(product, 1);
    fmpz_init(rest);
    for (size_t i = 0; i < f->length; i++)
        for (size_t j = 0; j < i; j++)
            fmpz_mul_ui(product, product, distance(f, i, j));
    const size_t count = 4 * bits_of(f, f->length - 1);
    image_sizes *images = sizes_at_first_primes(f, count);
    FOR_EACH (const image_sizes, image, images, count) {
        const fmpz prime = (fmpz)image->prime;
        if (image->colliding > 0)
            record_case(record, ceil((double)image->colliding / 2) /
                                    (double)fmpz_remove(rest, product, &prime));
    }
    free(images);
    fmpz_clear(product);
    fmpz_clear(rest);
}

void test_divisibility(lemma_record *records, const word_poly *f)
{
    for (size_t term = 0; term < f->length; term++) {
        record_case(&records[LEMMA_2_3], share_of((double)primes_with_collision(f, term),
                                                  (double)bits_of(f, f->length - 1) - 1));
        for (ulong p = 2; p < SMALL_PRIMES_END; p = n_nextprime(p, 1))
            for (ulong q = 2; q < SMALL_PRIMES_END && !term_collides(f, term, p);
                 q = n_nextprime(q, 1))
                record_case(&records[LEMMA_2_2], term_collides(f, term, p * q));
    }
    test_product_of_distances(&records[LEMMA_3_3], f);
}

/* Taking c m from an image leaves it fewer terms just when c is its coefficient there. */
static void test_candidate(lemma_record *records, const word_poly *f, const slong *cells,
                           slong coefficient, bool is_term)
{
    const size_t n1 = bits_of(f, f->length - 1), n2 = bits_of(f, f->length);
    size_t votes = 0;
    for (size_t j = 0; j < n1 + n2 - 1; j++)
        votes += cells[j] == coefficient;
    if (is_term)
        record_case(&records[THEOREM_2_4_TRUE_TERMS],
                    share_of((double)(n1 + n2 - 1 - votes), (double)n1 - 1));
    else
        record_case(&records[THEOREM_2_4_FALSE_TERMS], share_of((double)votes, (double)n2 - 1));
    record_case(&records[COROLLARY_2_5], (votes >= n2) != is_term);
}

static ulong total_degree(ulong exponent, ulong radix)
{
    return exponent == 0 ? 0 : exponent % radix + total_degree(exponent / radix, radix);
}

void test_every_candidate(lemma_record *records, const word_poly *f)
{
    const size_t count = bits_of(f, 2 * f->length - 1) - 1;
    image_sizes *images = sizes_at_first_primes(f, count);
    slong *cells = allocate(count, sizeof *cells), reach = 0;
    /* No image has a coefficient beyond this. */
    for (size_t i = 0; i < f->length; i++)
        reach += FLINT_ABS(f->coefficients[i]);
    for (ulong monomial = 0; monomial < n_pow(f->degree, f->variables); monomial++) {
        if (total_degree(monomial, f->degree) >= f->degree)
            continue;
        for (size_t j = 0; j < count; j++)
            cells[j] = image_coefficient(f, monomial, images[j].prime);
        for (slong coefficient = -reach; coefficient <= reach; coefficient++)
            if (coefficient != 0)
                test_candidate(records, f, cells, coefficient,
                               coefficient == coefficient_of(f, monomial));
    }
    free(cells);
    free(images);
}
