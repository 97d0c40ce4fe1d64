/* Rational reconstruction of the coefficients, where no common denominator is known. */
#include "algorithms/common/remaindering.h"

#include <flint/fmpq_vec.h>

enum {
    /* A residue that is still changing is this many bits short only by a rare chance, which costs a
     * test. Stored counts depend on both. */
    SPARE_BITS_IN_COMMON = 12,
    SPARE_BITS_APART = 10,
    /* An answer that keeps failing lacks a monomial. */
    MOST_FAILURES = 3
};

typedef struct {
    slpi_remainders known;
    fmpz *residues;
    fmpq *numbers;
    fmpz_t modulus, denominator;
    size_t settled_in_a_row;
    bool has_common_denominator;
} fractions;

/* fmpz_CRT_ui inverts anew for each term, and takes about 3 times as long by bench_handwritten. */
static void add_prime(slpi_remainders *known, ulong *residues, ulong prime)
{
    fractions *state = (fractions *)known;
    const nmod_t mod = slpi_nmod_of(prime);
    const ulong inverse = nmod_inv(fmpz_fdiv_ui(state->modulus, prime), mod);
    for (size_t i = 0; i < known->length; i++) {
        const ulong lack = nmod_sub(residues[i], fmpz_fdiv_ui(state->residues + i, prime), mod);
        fmpz_addmul_ui(state->residues + i, state->modulus, nmod_mul(lack, inverse, mod));
    }
    fmpz_mul_ui(state->modulus, state->modulus, prime);
    slpi_free(residues);
}

static bool is_short(const fmpq *number, size_t spare_bits, const fractions *state)
{
    return fmpz_bits(&number->num) + fmpz_bits(&number->den) + spare_bits <=
           fmpz_bits(state->modulus);
}

/* Whether the coefficient is short over the common denominator. */
static bool find_numerator(const fractions *state, size_t term)
{
    fmpq *number = state->numbers + term;
    fmpz_mul(&number->num, state->residues + term, state->denominator);
    fmpz_smod(&number->num, &number->num, state->modulus);
    fmpz_set(&number->den, state->denominator);
    return is_short(number, SPARE_BITS_IN_COMMON, state);
}

/* Multiplies the denominator by what this coefficient still needs. */
static bool grow_denominator(fractions *state, size_t term)
{
    fmpq_t fraction;
    fmpq_init(fraction);
    fmpz *numerator = &state->numbers[term].num;
    fmpz_mod(numerator, numerator, state->modulus);
    const bool grows = fmpq_reconstruct_fmpz(fraction, numerator, state->modulus) &&
                       !fmpz_is_one(fmpq_denref(fraction));
    if (grows)
        fmpz_mul(state->denominator, state->denominator, fmpq_denref(fraction));
    fmpq_clear(fraction);
    return grows && find_numerator(state, term);
}

static bool find_in_common(fractions *state)
{
    fmpz_one(state->denominator);
    size_t outdated = 0;
    for (size_t i = 0; i < state->known.length; i++) {
        if (find_numerator(state, i))
            continue;
        if (!grow_denominator(state, i))
            return false;
        outdated = i;
    }
    for (size_t i = 0; i < outdated; i++)
        if (!find_numerator(state, i))
            return false;
    return true;
}

static bool find_apart(const fractions *state)
{
    const bool are_whole = slpi_run_ring(state->known.run)->kind == SLPI_RING_INTEGERS;
    for (size_t i = 0; i < state->known.length; i++) {
        fmpq *number = state->numbers + i;
        if (are_whole)
            fmpz_smod(&number->num, state->residues + i, state->modulus);
        else if (!fmpq_reconstruct_fmpz(number, state->residues + i, state->modulus))
            return false;
        if (!is_short(number, SPARE_BITS_APART, state))
            return false;
    }
    return true;
}

static bool is_settled(slpi_remainders *known)
{
    fractions *state = (fractions *)known;
    const bool found = state->has_common_denominator ? find_in_common(state) : find_apart(state);
    state->settled_in_a_row = found ? state->settled_in_a_row + 1 : 0;
    return found;
}

static bool lacks_a_monomial(const slpi_remainders *known)
{
    return ((const fractions *)known)->settled_in_a_row == MOST_FAILURES;
}

static bool fill(slpi_poly *candidate, const slpi_remainders *known)
{
    fmpq *numbers = ((const fractions *)known)->numbers;
    bool fits = true;
    for (size_t i = 0; fits && i < known->length; i++) {
        fmpq_canonicalise(numbers + i);
        fits = slpi_element_set_rational(slpi_poly_coefficient_at(candidate, i), numbers + i,
                                         candidate->ring);
    }
    return fits;
}

static void destroy(slpi_remainders *known)
{
    fractions *state = (fractions *)known;
    _fmpz_vec_clear(state->residues, known->length + 1);
    _fmpq_vec_clear(state->numbers, known->length + 1);
    fmpz_clear(state->modulus);
    fmpz_clear(state->denominator);
    slpi_free(state);
}

slpi_remainders *slpi_fractions_create(size_t length, slpi_run *run)
{
    fractions *state = slpi_allocate(1, sizeof *state);
    /* Three integers for each term, with GMP's headers. */
    *state = (fractions){.known = {.run = run,
                                   .length = length,
                                   .words_per_prime = 3,
                                   .words_beside = 9,
                                   .add_prime = add_prime,
                                   .is_settled = is_settled,
                                   .lacks_a_monomial = lacks_a_monomial,
                                   .fill = fill,
                                   .destroy = destroy},
                         .residues = _fmpz_vec_init(length + 1),
                         .numbers = _fmpq_vec_init(length + 1),
                         .modulus = {1},
                         .has_common_denominator = true};
    return &state->known;
}

slpi_remainders *slpi_fractions_from_image(const slpi_poly *image, slpi_run *run)
{
    fractions *state = (fractions *)slpi_fractions_create(image->length, run);
    state->has_common_denominator = false;
    state->known.primes = 1;
    fmpz_set(state->modulus, image->ring->modulus);
    for (size_t i = 0; i < image->length; i++)
        slpi_element_get_digits(state->residues + i, slpi_poly_coefficient_at(image, i),
                                image->ring);
    return &state->known;
}
