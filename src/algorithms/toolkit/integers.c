/* Lifting coefficients from one prime field to Z or Q. */
#include <slpi/toolkit/common.h>
#include <slpi/toolkit/integers.h>
#include <slpi/toolkit/nodes.h>
#include <slpi/toolkit/primes.h>

#include <flint/fmpq_vec.h>

enum {
    /* Within a word, with room for the search to go higher. */
    PRIME_BITS = 61,
    /* Coefficients of 250,000 bits. */
    MOST_PRIMES = 4096,
    /* A residue that is still changing is this short once in a thousand times, which costs a test.
     */
    SETTLED_BITS = 10
};

typedef struct {
    slpi_run *run;
    const slpi_poly *image;
    fmpz *residues;
    fmpz_t modulus;
} lifting;

/* Fills `numbers`, and says whether they all look like the true coefficients. */
static bool reconstruct(fmpq *numbers, const lifting *state)
{
    const bool has_fractions = slpi_ring_kind_of(slpi_run_ring(state->run)) == SLPI_RING_RATIONALS;
    for (size_t i = 0; i < slpi_poly_length(state->image); i++) {
        fmpq *number = numbers + i;
        if (!has_fractions)
            fmpz_smod(&number->num, state->residues + i, state->modulus);
        else if (!fmpq_reconstruct_fmpz(number, state->residues + i, state->modulus))
            return false;
        if (fmpz_bits(&number->num) + fmpz_bits(&number->den) + SETTLED_BITS >
            fmpz_bits(state->modulus))
            return false;
    }
    return true;
}

static void append_terms(slpi_poly *poly, const fmpq *numbers, const slpi_poly *image)
{
    fmpz *exponents = _fmpz_vec_init((slong)slpi_poly_variables(image));
    for (size_t i = 0; i < slpi_poly_length(image); i++) {
        slpi_poly_exponents(exponents, image, i);
        slpi_poly_append(poly, numbers + i, exponents, NULL);
    }
    _fmpz_vec_clear(exponents, (slong)slpi_poly_variables(image));
}

/* The first t values give the coefficients, and one more shows whether a monomial is missing. */
static slpi_status solve_in_field(ulong *residues, bool *is_declined, const slpi_ring *field,
                                  const lifting *state)
{
    slpi_run *run = state->run;
    const size_t terms = slpi_poly_length(state->image), n = slpi_run_variables(run);
    ulong *ratios = slpi_new_array(n, sizeof(ulong)),
          *points = slpi_new_array(terms, sizeof(ulong));
    ulong *values = slpi_new_array(terms + 1, sizeof(ulong));
    nmod_t mod;
    nmod_init(&mod, slpi_word_modulus(field));
    for (size_t j = 0; j < n; j++)
        slpi_element_random_nonzero(ratios + j, slpi_run_random(run), field);
    slpi_fill_with_ones(points, terms, field);
    slpi_poly_scale_by_monomials(points, state->image, ratios, slpi_run_threads(run), field);
    slpi_nodes nodes;
    slpi_view *view = NULL;
    slpi_status status = slpi_nodes_init(&nodes, points, terms, mod)
                             ? slpi_view_create(&view, field, NULL, run)
                             : slpi_give_up(run, "two monomials have one value");
    if (status == SLPI_OK)
        status = slpi_probe_progression(values, view, ratios, terms + 1);
    *is_declined = status == SLPI_GAVE_UP && slpi_probe_is_callback(run);
    if (status == SLPI_OK)
        slpi_nodes_solve_transposed(residues, &nodes, values);
    ulong next = 0;
    for (size_t i = 0; status == SLPI_OK && i < terms; i++)
        next = nmod_add(next, nmod_mul(residues[i], nmod_pow_ui(points[i], terms, mod), mod), mod);
    if (status == SLPI_OK && next != values[terms])
        status = slpi_give_up(run, "the first prime hid a term");
    slpi_view_destroy(view);
    slpi_nodes_clear(&nodes);
    flint_free(ratios);
    flint_free(points);
    flint_free(values);
    return status;
}

static slpi_status try_prime(lifting *state, bool *is_declined)
{
    const size_t terms = slpi_poly_length(state->image);
    slpi_run_phase(state->run, SLPI_PHASE_PRIMES);
    fmpz prime;
    do
        prime = (slong)slpi_random_prime(UWORD(1) << PRIME_BITS, slpi_run_random(state->run));
    while (fmpz_divisible(state->modulus, &prime));
    slpi_run_phase(state->run, SLPI_PHASE_SOLVE);
    slpi_ring *field = slpi_ring_create_modulo(&prime, true);
    ulong *residues = slpi_new_array(terms, sizeof *residues);
    const slpi_status status = solve_in_field(residues, is_declined, field, state);
    for (size_t i = 0; status == SLPI_OK && i < terms; i++)
        fmpz_CRT_ui(state->residues + i, state->residues + i, state->modulus, residues[i],
                    (ulong)prime, 0);
    if (status == SLPI_OK)
        fmpz_mul(state->modulus, state->modulus, &prime);
    flint_free(residues);
    slpi_ring_destroy(field);
    return status;
}

static slpi_status add_prime(lifting *state)
{
    slpi_status status = SLPI_OK;
    bool is_declined = true;
    for (size_t tries = 0; is_declined && tries < SLPI_PRIME_TRIES; tries++)
        status = try_prime(state, &is_declined);
    return status;
}

static slpi_status test_numbers(bool *agrees, const fmpq *numbers, const lifting *state)
{
    slpi_poly *candidate =
        slpi_poly_create(slpi_run_variables(state->run), slpi_run_ring(state->run));
    append_terms(candidate, numbers, state->image);
    const slpi_status status = slpi_probe_agrees(agrees, candidate, state->run);
    slpi_poly_destroy(candidate);
    return status;
}

slpi_status slpi_lift_coefficients(slpi_poly *answer, const slpi_poly *image, slpi_run *run)
{
    const size_t terms = slpi_poly_length(image);
    const slpi_ring *field = slpi_poly_ring(image);
    lifting state = {.run = run, .image = image, .residues = _fmpz_vec_init((slong)terms + 1)};
    slpi_ring_characteristic(state.modulus, field);
    for (size_t i = 0; i < terms; i++)
        slpi_get_integer(state.residues + i,
                         slpi_const_element_at(slpi_poly_elements(image), i, field), field);
    fmpq *numbers = _fmpq_vec_init((slong)terms + 1);
    slpi_status status = SLPI_OK;
    bool agrees = false;
    for (size_t primes = 1; status == SLPI_OK && !agrees; primes++) {
        if (reconstruct(numbers, &state))
            status = test_numbers(&agrees, numbers, &state);
        if (status == SLPI_OK && !agrees && primes == MOST_PRIMES)
            status = slpi_fail(slpi_run_error(run), SLPI_UNSUPPORTED,
                               "the coefficients need more than %d primes%s", MOST_PRIMES,
                               slpi_probe_is_callback(run)
                                   ? ", or the callback is not one polynomial over this ring"
                                   : "");
        if (status == SLPI_OK && !agrees)
            status = add_prime(&state);
    }
    if (status == SLPI_OK)
        append_terms(answer, numbers, image);
    _fmpq_vec_clear(numbers, (slong)terms + 1);
    _fmpz_vec_clear(state.residues, (slong)terms + 1);
    fmpz_clear(state.modulus);
    return status;
}
