/* Klivans and Spielman's deterministic method, as reconstructed in docs/proofs.md. Among the
 * substitutions x_j = x^(k^(j-1) mod p), some k has no collision. Scaling x_j by g then multiplies
 * each cell by g^e_j.
 */
#include <slpi/toolkit/common.h>
#include <slpi/toolkit/estimates.h>
#include <slpi/toolkit/primes.h>

#include <stdlib.h>

/* It takes D steps to go through the powers of g, and over Z a power has up to D bits. */
#define MOST_DEGREE_BITS 26
#define MOST_INTEGER_DEGREE_BITS 20

typedef struct {
    slpi_run *run;
    size_t n;
    ulong degree, prime;
    const slpi_ring *field; /* the run's ring, or an extension with an element of order D */
    ulong *base;            /* g */
    fmpz *weights;
    slpi_image *image; /* the fullest */
} search;

/* Two terms collide for at most n - 1 values of k; see docs/proofs.md. */
static double substitution_count(double n, double terms)
{
    return (n - 1) * terms * (terms - 1) / 2 + 1;
}

static bool has_order_below(const ulong *element, ulong bound, const slpi_ring *field)
{
    ulong *power = slpi_vector_create(1, field), *rest = slpi_vector_create(1, field);
    slpi_vector_set(power, element, 1, field);
    bool returns = false;
    for (ulong k = 1; !returns && k < bound; k++) {
        slpi_vector_scale(power, power, element, 1, field);
        slpi_vector_sub(rest, power, element, 1, field);
        returns = slpi_vector_is_zero(rest, 1, field);
    }
    slpi_vector_destroy(power, 1, field);
    slpi_vector_destroy(rest, 1, field);
    return returns;
}

/* The first element of order at least D. In an extension, the search starts past the prime field.
 */
static slpi_status choose_base(search *state)
{
    slpi_run *run = state->run;
    const bool is_finite = !slpi_is_infinite(state->field);
    const double bits = is_finite ? slpi_bits_of_ring(state->field) : HUGE_VAL;
    const size_t factor = (size_t)fmax(1, ceil((log2((double)state->degree + 1) + 1e-9) / bits));
    const slpi_status status = is_finite ? slpi_run_extension(&state->field, factor, run) : SLPI_OK;
    if (status != SLPI_OK)
        return status;
    state->base = slpi_vector_create(1, state->field);
    fmpq number = {2, 1};
    if (slpi_ring_degree(state->field) > 1)
        slpi_ring_characteristic(&number.num, state->field);
    slpi_element_set_number(state->base, &number, state->field);
    while (is_finite && has_order_below(state->base, state->degree, state->field)) {
        fmpz_add_ui(&number.num, &number.num, 1);
        slpi_element_set_number(state->base, &number, state->field);
    }
    fmpq_clear(&number);
    return SLPI_OK;
}

static void set_weights(fmpz *weights, ulong k, const search *state)
{
    const slpi_phase outer = slpi_run_phase(state->run, SLPI_PHASE_PROBE);
    fmpz_one(weights);
    for (size_t j = 1; j < state->n; j++) {
        fmpz_mul_ui(weights + j, weights + j - 1, k);
        fmpz_mod_ui(weights + j, weights + j, state->prime);
    }
    slpi_run_phase(state->run, outer);
}

/* Step 2. Each image is looked at before the next is asked for, since the first that has T cells
 * ends the search. */
static slpi_status find_fullest(search *state, ulong count)
{
    slpi_run *run = state->run;
    slpi_view *view;
    slpi_status status = slpi_view_create(&view, slpi_run_ring(run), NULL, run);
    slpi_image *other = slpi_image_create(slpi_run_ring(run));
    const slpi_substitution substitution = {.weights = state->weights};
    ulong best = 1;
    slpi_run_phase(run, SLPI_PHASE_SELECT);
    for (ulong k = 1;
         status == SLPI_OK && k <= count && slpi_image_length(state->image) < slpi_run_terms(run);
         k++) {
        set_weights(state->weights, k, state);
        status = slpi_probe_images(other, view, &substitution, &state->prime, 1);
        if (slpi_image_length(other) > slpi_image_length(state->image)) {
            slpi_image *previous = state->image;
            state->image = other;
            other = previous;
            best = k;
        }
    }
    set_weights(state->weights, best, state);
    slpi_image_destroy(other);
    slpi_view_destroy(view);
    return status;
}

/* Step 3: for each cell, entry `variable` of its n ratios. */
static slpi_status find_ratios(ulong *ratios, const search *state, const ulong *values,
                               size_t variable)
{
    const slpi_ring *field = state->field;
    const size_t length = slpi_image_length(state->image);
    ulong *scales = slpi_vector_create(state->n, field);
    slpi_fill_with_ones(scales, state->n, field);
    slpi_vector_set(slpi_element_at(scales, variable, field), state->base, 1, field);
    slpi_view *view;
    slpi_image *scaled = slpi_image_create(field);
    slpi_status status = slpi_view_create(&view, field, scales, state->run);
    if (status == SLPI_OK)
        status = slpi_probe_images(scaled, view, &(slpi_substitution){.weights = state->weights},
                                   &state->prime, 1);
    size_t *terms = slpi_new_array(length, sizeof *terms);
    slpi_image_locate(terms, scaled, slpi_image_positions(state->image), length, state->prime);
    for (size_t i = 0; status == SLPI_OK && i < length; i++)
        if (terms[i] == SLPI_ABSENT ||
            !slpi_element_divide(
                slpi_element_at(ratios, i * state->n + variable, field),
                slpi_const_element_at(slpi_image_elements(scaled), terms[i], field),
                slpi_const_element_at(values, i, field), field))
            status = slpi_give_up(state->run, "a cell has more than one term");
    flint_free(terms);
    slpi_image_destroy(scaled);
    slpi_view_destroy(view);
    slpi_vector_destroy(scales, state->n, field);
    return status;
}

typedef struct {
    uint64_t hash;
    size_t place;
} wanted_power;

static int compare_wanted(const void *left, const void *right)
{
    const wanted_power *a = left, *b = right;
    return (a->hash > b->hash) - (a->hash < b->hash);
}

/* The table of powers is not kept: each is looked up among the ratios as it is made. Returns how
 * many were found. */
static size_t match_powers(fmpz *exponents, const ulong *ratios, size_t count, const search *state)
{
    const slpi_ring *field = state->field;
    wanted_power *wanted = slpi_new_array(count, sizeof *wanted);
    for (size_t i = 0; i < count; i++)
        wanted[i] =
            (wanted_power){slpi_vector_hash(slpi_const_element_at(ratios, i, field), 1, field), i};
    qsort(wanted, count, sizeof *wanted, compare_wanted);
    ulong *power = slpi_vector_create(1, field);
    slpi_fill_with_ones(power, 1, field);
    size_t found = 0;
    for (ulong k = 0; k < state->degree && found < count; k++) {
        const wanted_power key = {.hash = slpi_vector_hash(power, 1, field)};
        const wanted_power *match = bsearch(&key, wanted, count, sizeof key, compare_wanted);
        while (match != NULL && match > wanted && match[-1].hash == key.hash)
            match--;
        for (; match != NULL && match < wanted + count && match->hash == key.hash; match++, found++)
            fmpz_set_ui(exponents + match->place, k);
        slpi_vector_scale(power, power, state->base, 1, field);
    }
    slpi_vector_destroy(power, 1, field);
    flint_free(wanted);
    return found;
}

/* Over Z and Q the base is 2, so an exponent is a length. */
static size_t count_bits(fmpz *exponents, const ulong *ratios, size_t count, const slpi_ring *ring)
{
    size_t found = 0;
    for (size_t i = 0; i < count; i++) {
        fmpz *power = exponents + i;
        found += slpi_get_integer(power, slpi_const_element_at(ratios, i, ring), ring) &&
                 fmpz_sgn(power) > 0 && fmpz_popcnt(power) == 1;
        fmpz_set_ui(power, fmpz_val2(power));
    }
    return found;
}

static slpi_status read_terms(slpi_poly *answer, const search *state)
{
    const slpi_ring *ring = slpi_run_ring(state->run), *field = state->field;
    const size_t n = state->n, length = slpi_image_length(state->image), count = n * length;
    const ulong *coefficients = slpi_image_elements(state->image);
    slpi_run_phase(state->run, SLPI_PHASE_CANDIDATES);
    ulong *values = slpi_vector_create(length, field), *ratios = slpi_vector_create(count, field);
    slpi_vector_map(values, field, coefficients, length, ring);
    slpi_status status = SLPI_OK;
    for (size_t j = 0; status == SLPI_OK && j < n; j++)
        status = find_ratios(ratios, state, values, j);
    slpi_run_phase(state->run, SLPI_PHASE_SOLVE);
    fmpz *exponents = _fmpz_vec_init((slong)count);
    if (status == SLPI_OK &&
        count != (slpi_is_infinite(field) ? count_bits(exponents, ratios, count, field)
                                          : match_powers(exponents, ratios, count, state)))
        status = slpi_give_up(state->run, "a ratio is no power below D");
    for (size_t i = 0; status == SLPI_OK && i < length; i++)
        slpi_poly_push(answer, slpi_const_element_at(coefficients, i, ring), exponents + i * n);
    _fmpz_vec_clear(exponents, (slong)count);
    slpi_vector_destroy(ratios, count, field);
    slpi_vector_destroy(values, length, field);
    return status;
}

static slpi_status interpolate(slpi_poly *answer, slpi_run *run)
{
    search state = {.run = run, .n = slpi_run_variables(run), .field = slpi_run_ring(run)};
    const int most_bits =
        slpi_is_infinite(state.field) ? MOST_INTEGER_DEGREE_BITS : MOST_DEGREE_BITS;
    if (fmpz_cmp_ui(slpi_run_degree(run), UWORD(1) << most_bits) > 0)
        return slpi_fail(slpi_run_error(run), SLPI_UNSUPPORTED,
                         "its cost is polynomial in D, which must be at most 2^%d here", most_bits);
    const double count = substitution_count((double)state.n, (double)slpi_run_terms(run));
    /* It mostly stops early, so only the length of the images is known to be too much. */
    slpi_status status = slpi_run_afford_probes(run, 1, count);
    if (status != SLPI_OK)
        return status;
    slpi_run_count(run, SLPI_COUNT_ROUNDS, 1);
    slpi_run_phase(run, SLPI_PHASE_PRIMES);
    state.degree = FLINT_MAX(2, fmpz_get_ui(slpi_run_degree(run)));
    state.prime = slpi_least_prime(FLINT_MAX(state.degree, (ulong)count));
    state.weights = _fmpz_vec_init((slong)state.n);
    state.image = slpi_image_create(slpi_run_ring(run));
    status = choose_base(&state);
    if (status == SLPI_OK)
        status = find_fullest(&state, (ulong)count);
    if (status == SLPI_OK && slpi_image_length(state.image) > 0)
        status = read_terms(answer, &state);
    if (state.base != NULL)
        slpi_vector_destroy(state.base, 1, state.field);
    slpi_image_destroy(state.image);
    _fmpz_vec_clear(state.weights, (slong)state.n);
    return status;
}

static void claim(slpi_claims *claims)
{
    const double n = slpi_claims_variables(claims), terms = slpi_claims_terms(claims);
    const double bits = slpi_claims_log2_degree(claims), degree = exp2(bits);
    const double count = substitution_count(n, terms), length = 2 * fmax(degree, count);
    const slpi_ring *ring = slpi_claims_ring(claims);
    const double extension =
        slpi_is_infinite(ring) ? 1 : ceil((bits + 1) / slpi_bits_of_ring(ring));
    slpi_claims_add(claims, SLPI_METRIC_ROUNDS, "1", 1);
    slpi_claims_add(claims, SLPI_METRIC_PROBES, "nT²", count + n);
    slpi_claims_add(claims, SLPI_METRIC_MODULUS_SUM, "nT² (D + nT²)", (count + n) * length);
    slpi_claims_add(claims, SLPI_METRIC_PROBE_COST, "nT² (D + nT²)",
                    (count + n * extension) * length);
    slpi_claims_add(claims, SLPI_METRIC_WORK, "n²T²", n * count);
    slpi_claims_add(claims, SLPI_METRIC_WORK, "nTD", n * terms * degree);
}

const slpi_algorithm slpi_algorithm_klivans_spielman = {
    .size = sizeof(slpi_algorithm),
    .name = "klivans-spielman",
    .summary = "a substitution with no collision, and one scaling for each variable",
    .reference = "Klivans and Spielman 2001",
    .origin = SLPI_ORIGIN_NEWER_RIVAL,
    .kind = SLPI_DETERMINISTIC,
    .rings = SLPI_RING_INTEGERS | SLPI_RING_RATIONALS | SLPI_RINGS_FINITE_FIELDS,
    .interpolate = interpolate,
    .claim = claim};
