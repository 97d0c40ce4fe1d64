/* Garner's digits of f times its common denominator, a prime at a time. A digit is a word, so no
 * term has a long integer until the answer is tested. By bench_handwritten that is about 4 times as
 * fast as fmpz_CRT_ui. */
#include "algorithms/common/remaindering.h"

#include "base/parallel.h"

enum {
    TERMS_PER_TASK = 1 << 12
};

/* A coefficient is d_0 + q_0 (d_1 + q_1 (...)), with each |d_j| below q_j / 2. */
typedef struct {
    slpi_remainders known;
    ulong primes[SLPI_MOST_PRIMES], radices[SLPI_MOST_PRIMES];
    ulong *digits[SLPI_MOST_PRIMES]; /* in two's complement */
    nmod_t mod;
    ulong scale;
    ulong *largest; /* for each worker, the bits of its latest digits; then all in the first */
    fmpz_t denominator;
} garner;

typedef struct {
    const garner *state;
    slpi_poly *candidate;
    slpi_integer_pool *pools; /* for each worker */
} assembly;

static void extend_digits(size_t first, size_t end, size_t worker, void *data)
{
    const garner *state = data;
    const nmod_t mod = state->mod;
    const size_t last = state->known.primes - 1;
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

static void add_prime(slpi_remainders *known, ulong *residues, ulong prime)
{
    garner *state = (garner *)known;
    const size_t last = known->primes - 1, threads = slpi_run_threads(known->run);
    const nmod_t mod = slpi_nmod_of(prime);
    assert(last == 0 || state->primes[0] / 2 < prime);
    state->primes[last] = prime;
    state->digits[last] = residues;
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
    slpi_parallel_for(known->length, TERMS_PER_TASK, threads, extend_digits, state);
    for (size_t i = 1; i < threads; i++)
        state->largest[0] |= state->largest[i];
}

static bool is_settled(slpi_remainders *known)
{
    const garner *state = (const garner *)known;
    return slpi_bit_length(state->largest[0]) + slpi_settled_margin(known->length) <=
           slpi_bit_length(state->mod.n);
}

/* With a missed monomial the other coefficients may never settle. */
static bool lacks_a_monomial(const slpi_remainders *known)
{
    const garner *state = (const garner *)known;
    const double covered = (double)(known->primes - 1) * log2((double)state->mod.n / 2);
    return state->largest[0] == 0 ||
           covered > slpi_probe_height_bound(known->run) + slpi_log2(state->denominator);
}

/* Horner's rule in two's complement. Returns how many limbs it wrote. */
static size_t sum_digits(const garner *state, size_t term, ulong *limbs)
{
    size_t count = state->known.primes;
    while (count > 1 && state->digits[count - 1][term] == 0)
        count--;
    limbs[0] = state->digits[count - 1][term];
    for (size_t used = 1; used < count; used++) {
        const size_t j = count - 1 - used;
        const ulong digit = state->digits[j][term], sign = 0 - (digit >> 63);
        slpi_wide carry = digit;
        limbs[used] = 0 - (limbs[used - 1] >> 63);
        for (size_t k = 0; k <= used; k++) {
            carry += (slpi_wide)limbs[k] * state->primes[j];
            limbs[k] = (ulong)carry;
            carry = (carry >> 64) + sign;
        }
    }
    return count;
}

static void assemble(size_t first, size_t end, size_t worker, void *data)
{
    const assembly *job = data;
    const garner *state = job->state;
    const slpi_ring *ring = job->candidate->ring;
    ulong *limbs = slpi_allocate(state->known.primes, sizeof *limbs);
    slpi_integer_pool pool = job->pools[worker];
    fmpq_t value;
    fmpq_init(value);
    for (size_t i = first; i < end; i++) {
        ulong *coefficient = slpi_poly_coefficient_at(job->candidate, i);
        const size_t count = sum_digits(state, i, limbs);
        if (ring->storage == SLPI_STORAGE_INTEGER) {
            *coefficient = count == 1 ? *limbs : (ulong)slpi_pooled_integer(&pool, limbs, count);
            continue;
        }
        fmpz_set_signed_ui_array(fmpq_numref(value), limbs, count);
        fmpz_set(fmpq_denref(value), state->denominator);
        fmpq_canonicalise(value);
        slpi_element_set_rational(coefficient, value, ring);
    }
    job->pools[worker] = pool;
    fmpq_clear(value);
    slpi_free(limbs);
}

static bool fill(slpi_poly *candidate, const slpi_remainders *known)
{
    const size_t threads = slpi_run_threads(known->run);
    assembly job = {(const garner *)known, candidate,
                    slpi_allocate_zeroed(threads, sizeof(slpi_integer_pool))};
    slpi_parallel_for(known->length, TERMS_PER_TASK, threads, assemble, &job);
    for (size_t i = 0; i < threads; i++)
        slpi_integer_pool_move(&candidate->pool, &job.pools[i]);
    slpi_free(job.pools);
    return true;
}

static void destroy(slpi_remainders *known)
{
    garner *state = (garner *)known;
    for (size_t i = 0; i < known->primes; i++)
        slpi_free(state->digits[i]);
    slpi_free(state->largest);
    fmpz_clear(state->denominator);
    slpi_free(state);
}

slpi_status slpi_garner_create(slpi_remainders **result, size_t length, slpi_run *run)
{
    garner *state = slpi_allocate(1, sizeof *state);
    /* A digit, and as much again in the answer. */
    state->known = (slpi_remainders){.run = run,
                                     .length = length,
                                     .words_per_prime = 2,
                                     .add_prime = add_prime,
                                     .is_settled = is_settled,
                                     .lacks_a_monomial = lacks_a_monomial,
                                     .fill = fill,
                                     .destroy = destroy};
    state->largest = slpi_allocate(slpi_run_threads(run), sizeof(ulong));
    fmpz_init(state->denominator);
    const slpi_status status = slpi_probe_denominator(state->denominator, run);
    *result = status == SLPI_OK ? &state->known : NULL;
    if (status != SLPI_OK)
        destroy(&state->known);
    return status;
}
