/* Rational reconstruction, over a common denominator that grows as it is needed. */
#include "algorithms/common/fractions.h"

enum {
    /* A residue that is still changing is this many bits short only by a rare chance. */
    SPARE_BITS = 12,
    /* An answer that keeps failing lacks a monomial. */
    MOST_FAILURES = 3
};

typedef struct {
    size_t length;
    fmpz *residues, *numerators;
    fmpz_t modulus, denominator;
} remainders;

static void add_prime(remainders *state, const ulong *residues, ulong prime)
{
    const nmod_t mod = slpi_nmod_of(prime);
    const ulong inverse = nmod_inv(fmpz_fdiv_ui(state->modulus, prime), mod);
    for (size_t i = 0; i < state->length; i++) {
        const ulong lack = nmod_sub(residues[i], fmpz_fdiv_ui(state->residues + i, prime), mod);
        fmpz_addmul_ui(state->residues + i, state->modulus, nmod_mul(lack, inverse, mod));
    }
    fmpz_mul_ui(state->modulus, state->modulus, prime);
}

/* Whether the coefficient is small once it is multiplied by the denominator. */
static bool find_numerator(const remainders *state, size_t term)
{
    fmpz *numerator = state->numerators + term;
    fmpz_mul(numerator, state->residues + term, state->denominator);
    fmpz_smod(numerator, numerator, state->modulus);
    return fmpz_bits(numerator) + fmpz_bits(state->denominator) + SPARE_BITS <=
           fmpz_bits(state->modulus);
}

/* Multiplies the denominator by what this coefficient still needs. */
static bool grow_denominator(remainders *state, size_t term)
{
    fmpq_t fraction;
    fmpq_init(fraction);
    fmpz *numerator = state->numerators + term;
    fmpz_mod(numerator, numerator, state->modulus);
    const bool grows = fmpq_reconstruct_fmpz(fraction, numerator, state->modulus) &&
                       !fmpz_is_one(fmpq_denref(fraction));
    if (grows)
        fmpz_mul(state->denominator, state->denominator, fmpq_denref(fraction));
    fmpq_clear(fraction);
    return grows && find_numerator(state, term);
}

static bool find_fractions(remainders *state)
{
    fmpz_one(state->denominator);
    size_t outdated = 0;
    for (size_t i = 0; i < state->length; i++) {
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

/* False if some coefficient is not in the ring. */
static bool fill_coefficients(slpi_poly *candidate, const remainders *state)
{
    fmpq_t value;
    fmpq_init(value);
    bool fits = true;
    for (size_t i = 0; fits && i < state->length; i++) {
        fmpq_set_fmpz_frac(value, state->numerators + i, state->denominator);
        fits = slpi_element_set_rational(slpi_poly_coefficient_at(candidate, i), value,
                                         candidate->ring);
    }
    fmpq_clear(value);
    return fits;
}

/* The candidate borrows the support's exponents. If it passes, `answer`, which may be NULL, keeps
 * them. */
static slpi_status try_over(bool *fits, bool *agrees, slpi_poly *answer, const slpi_ring *ring,
                            slpi_poly *support, const remainders *state, slpi_run *run)
{
    slpi_poly candidate = *support;
    candidate.ring = ring;
    candidate.capacity = candidate.length;
    candidate.coefficients = slpi_vector_create(candidate.length, ring);
    *fits = fill_coefficients(&candidate, state);
    const slpi_status status = *fits ? slpi_probe_agrees(agrees, &candidate, run) : SLPI_OK;
    if (status == SLPI_OK && *agrees && answer != NULL) {
        slpi_poly_swap(answer, &candidate);
        support->exponents = candidate.exponents;
        support->length = support->capacity = 0;
    }
    slpi_vector_destroy(candidate.coefficients, candidate.length, candidate.ring);
    return status;
}

static slpi_status try_answer(bool *agrees, slpi_poly *answer, slpi_poly *support,
                              const remainders *state, slpi_run *run)
{
    bool fits;
    slpi_status status = try_over(&fits, agrees, answer, answer->ring, support, state, run);
    if (status != SLPI_OK || fits)
        return status;
    slpi_ring *rationals = slpi_ring_unbounded(SLPI_RING_RATIONALS);
    status = try_over(&fits, agrees, NULL, rationals, support, state, run);
    slpi_ring_destroy(rationals);
    return status == SLPI_OK && *agrees ? slpi_run_refuse_fractions(run) : status;
}

slpi_status slpi_reconstruct_fractions(slpi_poly *answer, slpi_poly *support,
                                       slpi_residue_source source, void *data, slpi_run *run)
{
    const size_t length = support->length;
    remainders state = {length, _fmpz_vec_init(length + 1), _fmpz_vec_init(length + 1), {1}, {1}};
    ulong *residues = slpi_allocate_large(length, sizeof *residues), prime = 0;
    slpi_status status = SLPI_OK;
    bool agrees = false;
    for (size_t index = 0, failures = 0; status == SLPI_OK && !agrees; index++) {
        /* Three integers for each term, with GMP's headers. */
        status = slpi_afford_prime(index, 3 * (double)(index + 4) * (double)length, run);
        if (status == SLPI_OK)
            status = source(residues, &prime, index, data);
        if (status != SLPI_OK)
            break;
        slpi_run_phase(run, SLPI_PHASE_SOLVE);
        add_prime(&state, residues, prime);
        const bool is_settled = find_fractions(&state);
        if (is_settled)
            status = try_answer(&agrees, answer, support, &state, run);
        failures = is_settled ? failures + 1 : 0;
        if (status == SLPI_OK && !agrees && failures == MOST_FAILURES)
            status = slpi_fail(slpi_run_error(run), SLPI_GAVE_UP, "the answer failed its own test");
    }
    slpi_run_phase(run, SLPI_PHASE_OTHER);
    slpi_free(residues);
    _fmpz_vec_clear(state.residues, length + 1);
    _fmpz_vec_clear(state.numerators, length + 1);
    fmpz_clear(state.modulus);
    fmpz_clear(state.denominator);
    return status;
}
