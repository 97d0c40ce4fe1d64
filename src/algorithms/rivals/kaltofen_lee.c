/* Kaltofen and Lee's early termination, as reconstructed in docs/proofs.md. Along a random
 * geometric progression the recurrence of the values stops growing just when it is whole, so no T
 * is needed. Exponents come from derivatives, or for a callback, which has none, from discrete
 * logarithms.
 */
#include <slpi/toolkit/common.h>
#include <slpi/toolkit/estimates.h>
#include <slpi/toolkit/exponents.h>
#include <slpi/toolkit/graeffe.h>
#include <slpi/toolkit/integers.h>
#include <slpi/toolkit/logarithms.h>
#include <slpi/toolkit/primes.h>
#include <slpi/toolkit/recurrence.h>
#include <slpi/toolkit/vandermonde.h>

enum {
    /* Each is in a larger field than the last. */
    TRIES = 4,
    /* A field's first size. Two of t monomials agree with probability about t^2 over it. */
    LEAST_FIELD_BITS = 30,
    WORD_PRIME_BITS = 61,
    /* Over Z and Q, what a prime has more than D, and what each further try adds. */
    SPARE_BITS = 6,
    GROWTH_BITS = 32,
    /* The most values that the test of an answer takes, for a degree below 2^62. */
    TEST_POINTS = 5,
    /* An estimate of what FLINT's search for a recurrence holds, with its products. */
    BYTES_PER_VALUE = 256
};

typedef struct {
    slpi_run *run;
    const slpi_ring *field;
    size_t n, terms;
    ulong *point; /* alpha */
    ulong *nodes; /* the monomials' values there */
    slpi_vandermonde system;
    ulong *scaled; /* each coefficient times its node */
} search;

/* From a_1 to a_known, the vector of twice as many and one more. */
static slpi_status extend_values(ulong **values, size_t known, const search *state)
{
    const slpi_ring *field = state->field;
    ulong *longer = slpi_vector_create(2 * known + 1, field),
          *start = slpi_vector_create(state->n, field);
    slpi_vector_set(longer, *values, known, field);
    slpi_vector_destroy(*values, known, field);
    *values = longer;
    const fmpz next = (slong)known + 1;
    const slpi_phase outer = slpi_run_phase(state->run, SLPI_PHASE_PROBE);
    for (size_t j = 0; j < state->n; j++)
        slpi_element_pow(slpi_element_at(start, j, field), slpi_element_at(state->point, j, field),
                         &next, field);
    const slpi_status status = slpi_probe_values(slpi_element_at(longer, known, field), field,
                                                 start, state->point, known + 1, state->run);
    slpi_vector_destroy(start, state->n, field);
    slpi_run_phase(state->run, outer);
    return status;
}

/* After `count` values that have no recurrence yet. Those of a callback may never have one, so
 * there T and the memory limit end the search too. */
static slpi_status may_go_on(size_t count, slpi_run *run)
{
    if ((double)count > 2 * slpi_probe_terms_bound(run))
        return slpi_give_up(run, "the values fit no polynomial of this degree");
    if (!slpi_probe_is_callback(run))
        return slpi_run_afford_probes(run, 2 * (double)count, 1);
    if (count > 2 * slpi_run_terms(run))
        return slpi_give_up(run, "the values fit no polynomial of T terms");
    slpi_status status = slpi_run_afford_probes(run, 2 * (double)count, 1);
    if (status == SLPI_OK)
        status = slpi_run_afford(run, 2 * (double)count * BYTES_PER_VALUE, "more values");
    if (status == SLPI_OK)
        return status;
    const slpi_error limit = *slpi_run_error(run);
    return slpi_fail(slpi_run_error(run), status,
                     "the callback is not a polynomial, or has over %zu terms: %.200s", count / 2,
                     limit.message);
}

/* Steps 2 to 4, as far as the coefficients. */
static slpi_status find_nodes(search *state)
{
    slpi_run *run = state->run;
    const slpi_ring *field = state->field;
    ulong *values = slpi_vector_create(0, field), *locator = NULL;
    size_t count = 0, degree = 0;
    slpi_status status = SLPI_OK;
    for (bool is_whole = false; status == SLPI_OK && !is_whole;) {
        if (locator != NULL)
            slpi_vector_destroy(locator, count + 1, field);
        status = extend_values(&values, count, state);
        count = 2 * count + 1;
        locator = slpi_vector_create(count + 1, field);
        is_whole =
            status == SLPI_OK && slpi_find_recurrence(locator, &degree, values, count, field);
        if (status == SLPI_OK && !is_whole)
            status = may_go_on(count, run);
    }
    state->terms = status == SLPI_OK ? degree : 0;
    state->nodes = slpi_vector_create(state->terms, field);
    state->scaled = slpi_vector_create(state->terms, field);
    if (status == SLPI_OK &&
        !(slpi_find_roots(state->nodes, locator, degree, slpi_run_random(run), field) &&
          slpi_vandermonde_init(&state->system, state->nodes, degree, field)))
        status = slpi_give_up(run, "the recurrence has no distinct roots");
    if (status == SLPI_OK)
        slpi_vandermonde_solve(state->scaled, &state->system, values);
    slpi_vector_destroy(locator, count + 1, field);
    slpi_vector_destroy(values, count, field);
    return status;
}

static slpi_status exponents_by_derivatives(fmpz *exponents, const search *state)
{
    const slpi_ring *field = state->field;
    const size_t terms = state->terms;
    ulong *values = slpi_vector_create(terms, field), *solution = slpi_vector_create(terms, field);
    slpi_view *view;
    slpi_status status = slpi_view_create(&view, field, state->point, state->run);
    for (size_t j = 0; status == SLPI_OK && j < state->n; j++) {
        slpi_view *derivative;
        status = slpi_view_of_variable(&derivative, view, j, state->run);
        if (status == SLPI_OK)
            status = slpi_probe_progression(values, derivative, state->point, terms);
        slpi_view_destroy(derivative);
        slpi_vandermonde_solve(solution, &state->system, values);
        for (size_t i = 0; status == SLPI_OK && i < terms; i++)
            if (!slpi_read_exponent(exponents + i * state->n + j,
                                    slpi_element_at(solution, i, field),
                                    slpi_element_at(state->scaled, i, field), field, state->run))
                status = slpi_give_up(state->run, "a ratio of derivative to value is no exponent");
    }
    slpi_view_destroy(view);
    slpi_vector_destroy(values, terms, field);
    slpi_vector_destroy(solution, terms, field);
    return status;
}

/* Scaling x_j by a generator g multiplies a term by g^e_j. A callback's field has words for
 * elements. */
static slpi_status exponents_by_logarithms(fmpz *exponents, const search *state)
{
    const size_t terms = state->terms;
    nmod_t mod;
    nmod_init(&mod, slpi_word_modulus(state->field));
    slpi_logarithms *logs = slpi_logarithms_create(state->field, 0);
    ulong *start = slpi_new_array(state->n, sizeof(ulong)),
          *values = slpi_new_array(terms, sizeof(ulong));
    ulong *solution = slpi_new_array(terms, sizeof(ulong));
    slpi_status status = SLPI_OK;
    if (slpi_logarithms_limit(logs) == 0)
        status = slpi_fail(slpi_run_error(state->run), SLPI_UNSUPPORTED,
                           "with a callback, P - 1 must have no prime factor above 2^%d",
                           SLPI_SMOOTH_BITS);
    for (size_t j = 0; status == SLPI_OK && j < state->n; j++) {
        memcpy(start, state->point, state->n * sizeof *start);
        start[j] = nmod_mul(start[j], slpi_logarithms_base(logs), mod);
        status = slpi_probe_values(values, state->field, start, state->point, terms, state->run);
        slpi_vandermonde_solve(solution, &state->system, values);
        for (size_t i = 0; status == SLPI_OK && i < terms; i++) {
            if (solution[i] == 0 || state->scaled[i] == 0)
                status = slpi_give_up(state->run, "a scaled term is zero");
            else
                fmpz_set_ui(exponents + i * state->n + j,
                            slpi_logarithm(logs, nmod_div(solution[i], state->scaled[i], mod)));
        }
    }
    flint_free(start);
    flint_free(values);
    flint_free(solution);
    slpi_logarithms_destroy(logs);
    return status;
}

/* Step 5. */
static slpi_status read_terms(slpi_poly *image, const fmpz *exponents, const search *state)
{
    const slpi_ring *field = state->field;
    const size_t terms = state->terms;
    slpi_run_phase(state->run, SLPI_PHASE_CANDIDATES);
    ulong *values = slpi_vector_create(terms, field);
    bool fits = true;
    for (size_t i = 0; fits && i < terms; i++) {
        ulong *coefficient = slpi_element_at(values, i, field);
        slpi_element_divide(coefficient, slpi_element_at(state->scaled, i, field),
                            slpi_element_at(state->nodes, i, field), field);
        fits = slpi_is_within_degree(exponents + i * state->n, state->run);
        slpi_poly_push(image, coefficient, exponents + i * state->n);
    }
    if (fits) {
        slpi_poly_scale_by_monomials(values, image, state->point, slpi_run_threads(state->run),
                                     field);
        slpi_vector_sub(values, values, state->scaled, terms, field);
        fits = slpi_vector_is_zero(values, terms, field);
    }
    slpi_vector_destroy(values, terms, field);
    return fits ? SLPI_OK : slpi_give_up(state->run, "the exponents do not give the roots");
}

/* Appends the terms of f over the field that `image` was made with. */
static slpi_status interpolate_in_field(slpi_poly *image, slpi_run *run)
{
    const slpi_ring *field = slpi_poly_ring(image);
    search state = {.run = run, .field = field, .n = slpi_run_variables(run)};
    slpi_run_count(run, SLPI_COUNT_ROUNDS, 1);
    slpi_run_phase(run, SLPI_PHASE_SOLVE);
    state.point = slpi_vector_create(state.n, field);
    for (size_t j = 0; j < state.n; j++)
        slpi_element_random_nonzero(slpi_element_at(state.point, j, field), slpi_run_random(run),
                                    field);
    slpi_status status = find_nodes(&state);
    const slong count = (slong)(state.terms * state.n) + 1;
    fmpz *exponents = _fmpz_vec_init(count);
    if (status == SLPI_OK && state.terms > 0)
        status = slpi_probe_is_callback(run) ? exponents_by_logarithms(exponents, &state)
                                             : exponents_by_derivatives(exponents, &state);
    if (status == SLPI_OK && state.terms > 0)
        status = read_terms(image, exponents, &state);
    _fmpz_vec_clear(exponents, count);
    slpi_vandermonde_clear(&state.system);
    slpi_vector_destroy(state.scaled, state.terms, field);
    slpi_vector_destroy(state.nodes, state.terms, field);
    slpi_vector_destroy(state.point, state.n, field);
    return status;
}

static double prime_bits(double log2_degree, unsigned number)
{
    return fmax(WORD_PRIME_BITS, ceil(log2_degree) + SPARE_BITS) + GROWTH_BITS * number;
}

static slpi_status try_over_integers(slpi_poly *answer, unsigned number, slpi_run *run)
{
    slpi_run_phase(run, SLPI_PHASE_PRIMES);
    const double bits =
        prime_bits(slpi_log2_of(slpi_run_degree(run)), slpi_probe_is_callback(run) ? 0 : number);
    fmpz_t prime, least;
    fmpz_init(prime);
    fmpz_init(least);
    fmpz_setbit(least, (ulong)bits);
    if (bits == WORD_PRIME_BITS)
        fmpz_set_ui(prime, slpi_graeffe_prime(WORD_PRIME_BITS, slpi_run_random(run)));
    else
        slpi_random_prime_above(prime, least, 2, slpi_run_random(run));
    slpi_ring *field = slpi_ring_create_modulo(prime, true);
    slpi_poly *image = slpi_poly_create(slpi_run_variables(run), field);
    slpi_status status = interpolate_in_field(image, run);
    if (status == SLPI_OK)
        status = slpi_lift_coefficients(answer, image, run);
    slpi_poly_destroy(image);
    slpi_ring_destroy(field);
    fmpz_clear(prime);
    fmpz_clear(least);
    return status;
}

/* False, with nothing appended, if a coefficient is not in the answer's field. */
static bool project(slpi_poly *answer, const slpi_poly *image)
{
    const slpi_ring *ring = slpi_poly_ring(answer), *field = slpi_poly_ring(image);
    const size_t terms = slpi_poly_length(image), n = slpi_poly_variables(image);
    ulong *coefficients = slpi_vector_create(terms, ring);
    fmpz *exponents = _fmpz_vec_init((slong)n);
    bool is_inside = true;
    for (size_t i = 0; is_inside && i < terms; i++)
        is_inside =
            slpi_element_project(slpi_element_at(coefficients, i, ring), ring,
                                 slpi_const_element_at(slpi_poly_elements(image), i, field), field);
    for (size_t i = 0; is_inside && i < terms; i++) {
        slpi_poly_exponents(exponents, image, i);
        slpi_poly_push(answer, slpi_element_at(coefficients, i, ring), exponents);
    }
    _fmpz_vec_clear(exponents, (slong)n);
    slpi_vector_destroy(coefficients, terms, ring);
    return is_inside;
}

static double first_extension(const slpi_ring *ring)
{
    return ceil(LEAST_FIELD_BITS / slpi_bits_of_ring(ring));
}

static slpi_status try_over_field(slpi_poly *answer, unsigned number, slpi_run *run)
{
    const slpi_ring *ring = slpi_run_ring(run), *field;
    const size_t factor = slpi_probe_is_callback(run) ? 1 : (size_t)first_extension(ring) << number;
    slpi_status status = slpi_run_extension(&field, factor, run);
    if (status != SLPI_OK)
        return status;
    slpi_poly *image = slpi_poly_create(slpi_run_variables(run), field);
    slpi_poly *candidate = slpi_poly_create(slpi_run_variables(run), ring);
    status = interpolate_in_field(image, run);
    bool agrees = false;
    if (status == SLPI_OK && project(candidate, image))
        status = slpi_probe_agrees(&agrees, candidate, run);
    if (status == SLPI_OK && !(agrees && project(answer, candidate)))
        status = slpi_give_up(run, "the answer failed its own test");
    slpi_poly_destroy(candidate);
    slpi_poly_destroy(image);
    return status;
}

static slpi_status interpolate(slpi_poly *answer, slpi_run *run)
{
    slpi_status status = slpi_require_characteristic(run);
    if (status != SLPI_OK)
        return status;
    unsigned number = 0;
    do
        status = slpi_is_infinite(slpi_run_ring(run)) ? try_over_integers(answer, number, run)
                                                      : try_over_field(answer, number, run);
    while (status == SLPI_GAVE_UP && ++number < TRIES);
    return status;
}

/* For a first try that succeeds, and over Z and Q for coefficients that fit its prime. */
static void claim(slpi_claims *claims)
{
    const double n = slpi_claims_variables(claims), terms = slpi_claims_terms(claims);
    const double log2_degree = slpi_claims_log2_degree(claims);
    const slpi_ring *ring = slpi_claims_ring(claims);
    const double bits = slpi_is_infinite(ring) ? prime_bits(log2_degree, 0) + 1
                                               : first_extension(ring) * slpi_bits_of_ring(ring);
    const double weight = slpi_is_infinite(ring) ? ceil(bits / FLINT_BITS) : first_extension(ring);
    const double values = (4 + n) * terms + TEST_POINTS;
    slpi_claims_add(claims, SLPI_METRIC_ROUNDS, "1", 1);
    slpi_claims_add(claims, SLPI_METRIC_PROBES, "nT", values);
    slpi_claims_add(claims, SLPI_METRIC_MODULUS_SUM, "nT", values);
    slpi_claims_add(claims, SLPI_METRIC_PROBE_COST, "nT k",
                    values * weight + TEST_POINTS * (1 + log2_degree));
    slpi_claims_add(claims, SLPI_METRIC_WORK, "T log² T log q M(log q)",
                    slpi_estimate_product_tree(terms) * bits * slpi_estimate_product(bits));
    slpi_claims_add(claims, SLPI_METRIC_WORK, "nT (log² T + log D) M(log q)",
                    n * (slpi_estimate_product_tree(terms) + terms * log2_degree) *
                        slpi_estimate_product(bits));
}

const slpi_algorithm slpi_algorithm_kaltofen_lee = {
    .size = sizeof(slpi_algorithm),
    .name = "kaltofen-lee",
    .summary = "values until their recurrence stops growing, then derivatives for the exponents",
    .reference = "Kaltofen and Lee 2003",
    .origin = SLPI_ORIGIN_NEWER_RIVAL,
    .kind = SLPI_MONTE_CARLO,
    .rings = SLPI_RING_INTEGERS | SLPI_RING_RATIONALS | SLPI_RINGS_FINITE_FIELDS,
    .finds_bounds = true,
    .interpolate = interpolate,
    .claim = claim,
    .takes_callback = true};
