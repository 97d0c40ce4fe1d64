/* The one loop of Chinese remaindering: add a prime, and test the answer once it looks settled. */
#include "algorithms/common/remaindering.h"

enum {
    /* Past this many primes, a program with a huge power is refused. */
    TRUSTED_PRIMES = 32
};

static slpi_status afford_prime(const slpi_remainders *known)
{
    slpi_run *run = known->run;
    if (known->primes == SLPI_MOST_PRIMES)
        return slpi_fail(slpi_run_error(run), SLPI_UNSUPPORTED,
                         "the coefficients need more than %d primes%s", SLPI_MOST_PRIMES,
                         slpi_probe_is_callback(run)
                             ? ", or the callback is not one polynomial over this ring"
                             : "");
    const slpi_status status =
        known->primes == TRUSTED_PRIMES ? slpi_run_afford_powers(run) : SLPI_OK;
    if (status != SLPI_OK)
        return status;
    const double words = known->words_per_prime * (double)(known->primes + 1) + known->words_beside;
    return slpi_run_afford(run, words * (double)(known->length * sizeof(ulong)),
                           "the coefficients");
}

static slpi_status add_prime(slpi_remainders *known, slpi_residue_source source, void *data)
{
    slpi_status status = afford_prime(known);
    if (status != SLPI_OK)
        return status;
    ulong *residues = slpi_allocate_large(known->length, sizeof *residues), prime = 0;
    status = source(residues, &prime, known->primes, data);
    if (status != SLPI_OK) {
        slpi_free(residues);
        return status;
    }
    slpi_run_phase(known->run, SLPI_PHASE_SOLVE);
    known->primes++;
    known->add_prime(known, residues, prime);
    return SLPI_OK;
}

/* The candidate shares the support's exponents. If it passes, `answer`, which may be NULL, keeps
 * them. */
static slpi_status try_over(bool *fits, bool *agrees, slpi_poly *answer, const slpi_ring *ring,
                            slpi_poly *support, const slpi_remainders *known)
{
    slpi_poly candidate = *support;
    candidate.ring = ring;
    candidate.capacity = candidate.length;
    candidate.pool = (slpi_integer_pool){0};
    candidate.coefficients = slpi_vector_create(candidate.length, ring);
    *fits = known->fill(&candidate, known);
    const slpi_status status = *fits ? slpi_probe_agrees(agrees, &candidate, known->run) : SLPI_OK;
    if (status == SLPI_OK && *agrees && answer != NULL) {
        slpi_poly_swap(answer, &candidate);
        support->exponents = candidate.exponents;
        support->length = support->capacity = 0;
    }
    slpi_poly_set_zero(&candidate);
    slpi_free(candidate.coefficients);
    return status;
}

static slpi_status try_answer(bool *agrees, slpi_poly *answer, slpi_poly *support,
                              const slpi_remainders *known)
{
    bool fits;
    slpi_status status = try_over(&fits, agrees, answer, answer->ring, support, known);
    if (status != SLPI_OK || fits)
        return status;
    slpi_ring *rationals = slpi_ring_unbounded(SLPI_RING_RATIONALS);
    status = try_over(&fits, agrees, NULL, rationals, support, known);
    slpi_ring_destroy(rationals);
    return status == SLPI_OK && *agrees ? slpi_run_refuse_fractions(known->run) : status;
}

slpi_status slpi_add_primes(slpi_poly *answer, slpi_poly *support, slpi_remainders *known,
                            slpi_residue_source source, void *data)
{
    assert(known->length == support->length);
    slpi_status status = known->primes == 0 ? add_prime(known, source, data) : SLPI_OK;
    for (bool agrees = false; status == SLPI_OK && !agrees;) {
        if (known->is_settled(known))
            status = try_answer(&agrees, answer, support, known);
        if (status == SLPI_OK && !agrees)
            status = known->lacks_a_monomial(known)
                         ? slpi_give_up(known->run, "the answer failed its own test")
                         : add_prime(known, source, data);
    }
    slpi_run_phase(known->run, SLPI_PHASE_OTHER);
    known->destroy(known);
    return status;
}

slpi_status slpi_reconstruct_coefficients(slpi_poly *answer, slpi_poly *support,
                                          slpi_residue_source source, void *data, slpi_run *run)
{
    slpi_remainders *known = NULL;
    slpi_status status = SLPI_OK;
    if (slpi_probe_knows_denominator(run))
        status = slpi_garner_create(&known, support->length, run);
    else
        known = slpi_fractions_create(support->length, run);
    return status == SLPI_OK ? slpi_add_primes(answer, support, known, source, data) : status;
}
