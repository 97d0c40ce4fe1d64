/* Integer coefficients by Garner's method, a prime at a time. */
#include "algorithms/common/remaindering.h"

#include "base/parallel.h"

enum {
    /* Coefficients of 200,000 bits. Garner's method is quadratic in this. */
    MAX_PRIMES = 4096,
    /* Past this many primes, a program with a huge power is refused. */
    TRUSTED_PRIMES = 32,
    TERMS_PER_TASK = 1 << 12
};

/* A coefficient is d_0 + q_0 (d_1 + q_1 (...)), with each |d_j| below q_j / 2. */
typedef struct {
    size_t length, count;
    ulong *primes, *radices;
    ulong **digits; /* in two's complement */
    nmod_t mod;
    ulong scale;
    ulong *largest; /* for each worker, the bits of its latest digits */
    fmpz_t denominator;
    slpi_poly *answer;
} garner;

static void extend_digits(size_t first, size_t end, size_t worker, void *data)
{
    const garner *state = data;
    const nmod_t mod = state->mod;
    const size_t last = state->count - 1;
    ulong largest = 0;
    for (size_t i = first; i < end; i++) {
        ulong digit = state->digits[last][i];
        if (state->scale != 1)
            digit = nmod_mul(digit, state->scale, mod);
        for (size_t j = 0; j < last; j++) {
            /* The primes are within a factor of two of each other. */
            const ulong earlier =
                state->digits[j][i] + ((slong)state->digits[j][i] < 0 ? mod.n : 0);
            digit = nmod_sub(digit, nmod_mul(earlier, state->radices[j], mod), mod);
        }
        const bool negative = digit > mod.n / 2;
        largest |= negative ? mod.n - digit : digit;
        state->digits[last][i] = negative ? digit - mod.n : digit;
    }
    state->largest[worker] |= largest;
}

/* Turns the latest residues into digits, and returns how many bits the largest has. */
static unsigned add_prime(garner *state, slpi_run *run)
{
    const size_t last = state->count - 1, threads = slpi_run_threads(run);
    const nmod_t mod = slpi_nmod_of(state->primes[last]);
    state->mod = mod;
    ulong product = 1;
    for (size_t j = 0; j < last; j++) {
        state->radices[j] = product;
        product = nmod_mul(product, state->primes[j] % mod.n, mod);
    }
    const ulong inverse = nmod_inv(product, mod);
    _nmod_vec_scalar_mul_nmod(state->radices, state->radices, last, inverse, mod);
    state->scale = nmod_mul(fmpz_fdiv_ui(state->denominator, mod.n), inverse, mod);
    memset(state->largest, 0, threads * sizeof(ulong));
    slpi_parallel_for(state->length, TERMS_PER_TASK, threads, extend_digits, state);
    for (size_t i = 1; i < threads; i++)
        state->largest[0] |= state->largest[i];
    return slpi_bit_length(state->largest[0]);
}

/* Horner's rule in two's complement. */
static void sum_digits(fmpz_t result, const garner *state, size_t term, ulong *limbs)
{
    size_t count = state->count;
    while (count > 1 && state->digits[count - 1][term] == 0)
        count--;
    if (count == 1) {
        fmpz_set_si(result, (slong)state->digits[0][term]);
        return;
    }
    memset(limbs, 0, count * sizeof *limbs);
    for (size_t j = count; j-- > 0;) {
        const ulong digit = state->digits[j][term], sign = (slong)digit < 0 ? UWORD_MAX : 0;
        slpi_wide carry = digit;
        for (size_t k = 0; k < count; k++) {
            carry += (slpi_wide)limbs[k] * state->primes[j];
            limbs[k] = (ulong)carry;
            carry = (carry >> 64) + sign;
        }
    }
    fmpz_set_signed_ui_array(result, limbs, count);
}

static void assemble(size_t first, size_t end, size_t worker, void *data)
{
    (void)worker;
    const garner *state = data;
    const slpi_ring *ring = state->answer->ring;
    ulong *limbs = slpi_allocate(state->count, sizeof *limbs);
    fmpq_t value;
    fmpq_init(value);
    for (size_t i = first; i < end; i++) {
        ulong *coefficient = slpi_poly_coefficient_at(state->answer, i);
        if (ring->storage == SLPI_STORAGE_INTEGER) {
            sum_digits((fmpz *)coefficient, state, i, limbs);
            continue;
        }
        sum_digits(fmpq_numref(value), state, i, limbs);
        fmpz_set(fmpq_denref(value), state->denominator);
        fmpq_canonicalise(value);
        slpi_element_set_rational(coefficient, value, ring);
    }
    fmpq_clear(value);
    slpi_free(limbs);
}

/* The answer borrows the support's exponents, and keeps them if it passes. */
static slpi_status try_answer(bool *agrees, garner *state, slpi_poly *support, slpi_run *run)
{
    slpi_poly candidate = *support;
    candidate.ring = state->answer->ring;
    candidate.capacity = candidate.length;
    candidate.coefficients = slpi_vector_create(candidate.length, candidate.ring);
    garner job = *state;
    job.answer = &candidate;
    slpi_parallel_for(state->length, TERMS_PER_TASK, slpi_run_threads(run), assemble, &job);
    const slpi_status status = slpi_probe_agrees(agrees, &candidate, run);
    if (status == SLPI_OK && *agrees) {
        slpi_poly_swap(state->answer, &candidate);
        support->exponents = candidate.exponents;
        support->length = support->capacity = 0;
    }
    slpi_vector_destroy(candidate.coefficients, candidate.length, candidate.ring);
    return status;
}

slpi_status slpi_afford_prime(size_t index, double words, slpi_run *run)
{
    if (index == MAX_PRIMES)
        return slpi_fail(slpi_run_error(run), SLPI_UNSUPPORTED,
                         "the coefficients need more than %d primes%s", MAX_PRIMES,
                         slpi_probe_is_callback(run)
                             ? ", or the callback is not one polynomial over this ring"
                             : "");
    const slpi_status status = index == TRUSTED_PRIMES ? slpi_run_afford_powers(run) : SLPI_OK;
    if (status != SLPI_OK)
        return status;
    return slpi_run_afford(run, words * (double)sizeof(ulong), "the coefficients");
}

slpi_status slpi_reconstruct_coefficients(slpi_poly *answer, slpi_poly *support,
                                          slpi_residue_source source, void *data, slpi_run *run)
{
    garner state = {.length = support->length,
                    .primes = slpi_allocate(MAX_PRIMES, sizeof(ulong)),
                    .radices = slpi_allocate(MAX_PRIMES, sizeof(ulong)),
                    .digits = slpi_allocate(MAX_PRIMES, sizeof(ulong *)),
                    .largest = slpi_allocate(slpi_run_threads(run), sizeof(ulong)),
                    .answer = answer};
    slpi_status status = slpi_probe_denominator(state.denominator, run);
    const unsigned margin = slpi_settled_margin(state.length);
    for (bool agrees = false; status == SLPI_OK && !agrees;) {
        status =
            slpi_afford_prime(state.count, 2 * (double)((state.count + 1) * state.length), run);
        if (status != SLPI_OK)
            break;
        const size_t index = state.count++;
        state.digits[index] = slpi_allocate_large(state.length, sizeof(ulong));
        status = source(state.digits[index], &state.primes[index], index, data);
        if (status != SLPI_OK)
            break;
        slpi_run_phase(run, SLPI_PHASE_SOLVE);
        const unsigned bits = add_prime(&state, run);
        if (bits + margin <= slpi_bit_length(state.primes[index]))
            status = try_answer(&agrees, &state, support, run);
        /* With a missed monomial the other coefficients may never settle. */
        const double covered = (double)index * log2((double)state.primes[index] / 2);
        if (status == SLPI_OK && !agrees &&
            (bits == 0 || covered > slpi_probe_height_bound(run) + slpi_log2(state.denominator)))
            status = slpi_fail(slpi_run_error(run), SLPI_GAVE_UP, "the answer failed its own test");
    }
    slpi_run_phase(run, SLPI_PHASE_OTHER);
    while (state.count > 0)
        slpi_free(state.digits[--state.count]);
    slpi_free(state.digits);
    slpi_free(state.primes);
    slpi_free(state.radices);
    slpi_free(state.largest);
    fmpz_clear(state.denominator);
    return status;
}
