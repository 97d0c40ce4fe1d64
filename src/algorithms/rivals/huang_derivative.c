/* Huang's interpolation by derivatives, as reconstructed in docs/proofs.md, which also has the
 * reason for each constant. In an image where a term is alone, that of x_j df/dx_j shows its
 * exponent e_j. Each round finds at least half of the terms that are left.
 */
#include <slpi/toolkit/common.h>
#include <slpi/toolkit/estimates.h>
#include <slpi/toolkit/exponents.h>
#include <slpi/toolkit/options.h>
#include <slpi/toolkit/primes.h>

typedef struct {
    slpi_run *run;
    const slpi_ring *ring;
    size_t n;
    slpi_poly *found; /* f* */
    slpi_view *view, **derivatives;
} search;

/* The image of f - f* at a prime, with x_j = x^weights[j]. */
typedef struct {
    const slpi_image *image;
    const fmpz *weights;
    ulong prime;
} choice;

static slpi_status search_init(search *state, slpi_poly *answer, slpi_run *run)
{
    const size_t n = slpi_run_variables(run);
    *state =
        (search){run, slpi_run_ring(run), n, answer, NULL, slpi_new_array(n, sizeof(slpi_view *))};
    slpi_status status = slpi_require_characteristic(run);
    if (status == SLPI_OK)
        status = slpi_view_create(&state->view, state->ring, NULL, run);
    for (size_t j = 0; status == SLPI_OK && j < n; j++)
        status = slpi_view_of_variable(&state->derivatives[j], state->view, j, run);
    return status;
}

static void search_clear(search *state)
{
    for (size_t j = 0; j < state->n; j++)
        slpi_view_destroy(state->derivatives[j]);
    flint_free(state->derivatives);
    slpi_view_destroy(state->view);
}

static ulong position_of(const fmpz *exponents, const choice *at, size_t n)
{
    fmpz_t sum;
    fmpz_init(sum);
    _fmpz_vec_dot(sum, exponents, at->weights, (slong)n);
    const ulong position = fmpz_fdiv_ui(sum, at->prime);
    fmpz_clear(sum);
    return position;
}

/* `cells` has n entries for each term of the chosen image. This takes those of f* from them. */
static void subtract_found(ulong *cells, const search *state, const choice *at)
{
    const slpi_ring *ring = state->ring;
    const size_t n = state->n, count = slpi_poly_length(state->found);
    fmpz *exponents = _fmpz_vec_init((slong)n);
    ulong *positions = slpi_new_array(count, sizeof *positions),
          *part = slpi_vector_create(1, ring);
    size_t *terms = slpi_new_array(count, sizeof *terms);
    for (size_t i = 0; i < count; i++) {
        slpi_poly_exponents(exponents, state->found, i);
        positions[i] = position_of(exponents, at, n);
    }
    slpi_image_locate(terms, at->image, positions, count, at->prime);
    for (size_t i = 0; i < count; i++) {
        if (terms[i] == SLPI_ABSENT)
            continue;
        slpi_poly_exponents(exponents, state->found, i);
        for (size_t j = 0; j < n; j++) {
            ulong *cell = slpi_element_at(cells, terms[i] * n + j, ring);
            slpi_element_set_integer(part, exponents + j, ring);
            slpi_vector_scale(part, part,
                              slpi_const_element_at(slpi_poly_elements(state->found), i, ring), 1,
                              ring);
            slpi_vector_sub(cell, cell, part, 1, ring);
        }
    }
    flint_free(terms);
    flint_free(positions);
    slpi_vector_destroy(part, 1, ring);
    _fmpz_vec_clear(exponents, (slong)n);
}

static slpi_status probe_derivatives(ulong *cells, const search *state, const choice *at)
{
    const slpi_ring *ring = state->ring;
    const size_t n = state->n, length = slpi_image_length(at->image);
    slpi_probe_request *requests = slpi_new_array(n, sizeof *requests);
    for (size_t j = 0; j < n; j++)
        requests[j] =
            (slpi_probe_request){state->derivatives[j], {.weights = at->weights}, at->prime};
    slpi_image *images = slpi_images_create(n, ring);
    const slpi_status status = slpi_probe_each(images, requests, n, state->run);
    slpi_run_phase(state->run, SLPI_PHASE_CANDIDATES);
    size_t *terms = slpi_new_array(length, sizeof *terms);
    for (size_t j = 0; status == SLPI_OK && length > 0 && j < n; j++) {
        const slpi_image *image = slpi_images_at(images, j);
        slpi_image_locate(terms, image, slpi_image_positions(at->image), length, at->prime);
        for (size_t i = 0; i < length; i++)
            if (terms[i] != SLPI_ABSENT)
                slpi_vector_set(slpi_element_at(cells, i * n + j, ring),
                                slpi_const_element_at(slpi_image_elements(image), terms[i], ring),
                                1, ring);
    }
    flint_free(terms);
    slpi_images_destroy(images, n);
    flint_free(requests);
    return status;
}

/* Decode: appends to `terms` each cell whose derivatives give exponents that land in it. */
static slpi_status decode(slpi_poly *terms, const search *state, const choice *at)
{
    const slpi_ring *ring = state->ring;
    const size_t n = state->n, length = slpi_image_length(at->image);
    ulong *cells = slpi_vector_create(length * n, ring);
    const slpi_status status = probe_derivatives(cells, state, at);
    if (length > 0)
        subtract_found(cells, state, at);
    fmpz *exponents = _fmpz_vec_init((slong)n);
    for (size_t i = 0; status == SLPI_OK && i < length; i++) {
        const ulong *value = slpi_const_element_at(slpi_image_elements(at->image), i, ring);
        bool is_term = true;
        for (size_t j = 0; is_term && j < n; j++)
            is_term = slpi_read_exponent(exponents + j, slpi_element_at(cells, i * n + j, ring),
                                         value, ring, state->run);
        if (is_term && slpi_is_within_degree(exponents, state->run) &&
            position_of(exponents, at, n) == slpi_image_position(at->image, i))
            slpi_poly_push(terms, value, exponents);
        else
            slpi_run_count(state->run, SLPI_COUNT_REJECTED, 1);
    }
    _fmpz_vec_clear(exponents, (slong)n);
    slpi_vector_destroy(cells, length * n, ring);
    return status;
}

static void add_terms(const search *state, const slpi_poly *terms)
{
    slpi_run_phase(state->run, SLPI_PHASE_UPDATE);
    slpi_poly_add(state->found, terms);
}

static size_t fullest(const slpi_image *images, size_t count, slpi_run *run)
{
    slpi_run_phase(run, SLPI_PHASE_SELECT);
    return slpi_fullest_image(images, count);
}

/* With these sizes a term collides with probability at most 1/24; see docs/proofs.md. */
static double pool_size(double terms, double log_degree)
{
    return fmax(21, ceil((terms - 1) * (24 + 40 * log_degree)));
}

static double least_prime_size(double terms, double degree)
{
    return fmax(degree, 24 * (terms - 1));
}

/* Each image is good with probability 3/4; see docs/proofs.md. */
static size_t images_per_round(double terms, double mu)
{
    return (size_t)fmax(1, ceil(log2(slpi_halvings(terms) / mu) / 2));
}

static slpi_status random_round(const search *state, double terms, size_t count)
{
    slpi_run *run = state->run;
    const size_t n = state->n;
    const fmpz *degree = slpi_run_degree(run);
    const double lambda = slpi_scaled(run, pool_size(terms, slpi_log_degree(degree)), 21);
    const double least =
        least_prime_size(terms, fmpz_bits(degree) > 62 ? HUGE_VAL : fmpz_get_d(degree));
    slpi_status status = slpi_run_afford_probes(run, (double)count, lambda);
    if (status != SLPI_OK)
        return status;
    slpi_run_phase(run, SLPI_PHASE_PRIMES);
    slpi_probe_request *requests = slpi_new_array(count, sizeof *requests);
    fmpz *weights = _fmpz_vec_init((slong)(count * n));
    for (size_t i = 0; i < count; i++) {
        const ulong prime = least <= lambda
                                ? slpi_least_prime((ulong)least)
                                : slpi_random_prime((ulong)lambda, slpi_run_random(run));
        for (size_t j = 0; j < n; j++)
            fmpz_set_ui(weights + i * n + j, slpi_random_below(prime, slpi_run_random(run)));
        requests[i] = (slpi_probe_request){state->view, {.weights = weights + i * n}, prime};
    }
    slpi_image *images = slpi_images_create(count, state->ring);
    status = slpi_probe_each(images, requests, count, run);
    for (size_t i = 0; status == SLPI_OK && i < count; i++)
        slpi_images_subtract(slpi_images_at(images, i), state->found, &requests[i].substitution,
                             &requests[i].modulus, 1, run);
    const size_t best = fullest(images, count, run);
    const choice at = {slpi_images_at(images, best), weights + best * n, requests[best].modulus};
    const bool skips =
        slpi_image_length(at.image) == 0 && slpi_run_option(run, &slpi_option_skip_empty) != 0;
    slpi_poly *found = slpi_poly_create(n, state->ring);
    if (status == SLPI_OK && !skips)
        status = decode(found, state, &at);
    add_terms(state, found);
    slpi_poly_destroy(found);
    slpi_images_destroy(images, count);
    _fmpz_vec_clear(weights, (slong)(count * n));
    flint_free(requests);
    return status;
}

static slpi_status interpolate_at_random(slpi_poly *answer, slpi_run *run)
{
    const double terms = (double)slpi_run_terms(run);
    const size_t count = images_per_round(terms, slpi_run_option(run, &slpi_option_mu));
    search state;
    slpi_status status = search_init(&state, answer, run);
    for (unsigned round = 0; status == SLPI_OK && round < slpi_halvings(terms); round++) {
        slpi_run_count(run, SLPI_COUNT_ROUNDS, 1);
        status = random_round(&state, slpi_halved(terms, round), count);
    }
    search_clear(&state);
    return status;
}

/* Among primes that multiply to 2^this, the mean share of terms that collide is at most 1/6; see
 * docs/proofs.md. */
static double bits_of_primes(double terms, double log2_kronecker_degree)
{
    return 6 * (terms - 1) * log2_kronecker_degree;
}

typedef struct {
    ulong *primes;
    slpi_image *images; /* of f - f*, under Kronecker's substitution */
    size_t count;
    slpi_substitution substitution;
} image_table;

/* How many of the table's primes are enough for a bound on the terms. */
static size_t primes_needed(const image_table *table, double bits)
{
    size_t count = 0;
    for (double covered = -1e-6 * (1 + bits); count < table->count && covered < bits;)
        covered += log2((double)table->primes[count++]);
    return count;
}

/* `*is_done` is set if the first `count` images are all zero, as they then stay. */
static slpi_status fixed_round(bool *is_done, const search *state, const image_table *table,
                               size_t count)
{
    const size_t n = state->n, best = fullest(table->images, count, state->run);
    fmpz *weights = _fmpz_vec_init((slong)n);
    const choice at = {slpi_images_at(table->images, best), weights, table->primes[best]};
    slpi_run_phase(state->run, SLPI_PHASE_PROBE);
    fmpz_one(weights);
    for (size_t j = 1; j < n; j++) {
        fmpz_mul(weights + j, weights + j - 1, table->substitution.radix);
        fmpz_mod_ui(weights + j, weights + j, at.prime);
    }
    slpi_run_phase(state->run, SLPI_PHASE_CANDIDATES);
    *is_done = slpi_image_length(at.image) == 0;
    slpi_poly *found = slpi_poly_create(n, state->ring);
    const slpi_status status = *is_done ? SLPI_OK : decode(found, state, &at);
    slpi_run_count(state->run, SLPI_COUNT_ROUNDS, !*is_done);
    slpi_images_subtract(table->images, found, &table->substitution, table->primes, count,
                         state->run);
    add_terms(state, found);
    slpi_poly_destroy(found);
    _fmpz_vec_clear(weights, (slong)n);
    return status;
}

static slpi_status interpolate_surely(slpi_poly *answer, slpi_run *run)
{
    const double terms = (double)slpi_run_terms(run);
    const double bits =
        (double)slpi_run_variables(run) * slpi_log_degree(slpi_run_degree(run)) / M_LN2;
    search state;
    image_table table = {.substitution = {.radix = slpi_run_degree(run)}};
    slpi_status status = search_init(&state, answer, run);
    if (status == SLPI_OK)
        status = slpi_primes_with_bits(&table.primes, &table.count,
                                       slpi_scaled(run, bits_of_primes(terms, bits), 0), run);
    const double cells = (double)table.count * fmin(terms, slpi_probe_terms_bound(run));
    if (status == SLPI_OK)
        status = slpi_run_afford(
            run, cells * (double)((1 + slpi_ring_width(state.ring)) * sizeof(ulong)),
            "the images for these bounds");
    const size_t allocated = status == SLPI_OK ? table.count : 0;
    table.images = slpi_images_create(allocated, state.ring);
    if (status == SLPI_OK)
        status = slpi_probe_images(table.images, state.view, &table.substitution, table.primes,
                                   table.count);
    bool is_done = false;
    for (unsigned round = 0; status == SLPI_OK && !is_done && round < slpi_halvings(terms);
         round++) {
        const double needed = slpi_scaled(run, bits_of_primes(slpi_halved(terms, round), bits), 0);
        status = fixed_round(&is_done, &state, &table, primes_needed(&table, needed));
    }
    /* Freeing images is the other half of making them, as for the paper's algorithms. */
    slpi_run_phase(run, SLPI_PHASE_PROBE);
    slpi_images_destroy(table.images, allocated);
    flint_free(table.primes);
    search_clear(&state);
    return status;
}

static void claim_at_random(slpi_claims *claims)
{
    const double n = slpi_claims_variables(claims), terms = slpi_claims_terms(claims);
    const double bits = slpi_claims_log2_degree(claims), words = ceil(bits / FLINT_BITS);
    const double count =
        (double)images_per_round(terms, slpi_claims_option(claims, &slpi_option_mu));
    slpi_claims_add(claims, SLPI_METRIC_ROUNDS, "log T", slpi_halvings(terms));
    slpi_claims_add(claims, SLPI_METRIC_PROBES, "(n + lg) log T",
                    slpi_halvings(terms) * (n + count));
    for (unsigned round = 0; round < slpi_halvings(terms); round++) {
        const double left = slpi_halved(terms, round);
        const double lambda = slpi_claims_scaled(claims, pool_size(left, bits * M_LN2), 21);
        slpi_claim_moduli(claims, "(n + lg) T log D",
                          (n + count) * 2 * fmin(lambda, least_prime_size(left, exp2(bits))));
        slpi_claims_add(claims, SLPI_METRIC_WORK, "nT log T log D", count * n * terms * words);
        slpi_claims_add(claims, SLPI_METRIC_WORK, "lg", count * slpi_estimate_random_prime(lambda));
    }
}

static void claim_surely(slpi_claims *claims)
{
    const double n = slpi_claims_variables(claims), terms = slpi_claims_terms(claims);
    const double bits = n * slpi_claims_log2_degree(claims), rounds = slpi_halvings(terms);
    const slpi_prime_sizes primes = slpi_estimate_primes_with_bits(
        slpi_claims_scaled(claims, bits_of_primes(terms, bits), 0) + 1);
    slpi_claims_add(claims, SLPI_METRIC_ROUNDS, "log T", rounds);
    slpi_claims_add(claims, SLPI_METRIC_PROBES, "nT log D / lg", primes.count);
    slpi_claims_add(claims, SLPI_METRIC_PROBES, "n log T", n * rounds);
    slpi_claim_moduli(claims, "n²T² log² D / lg", primes.sum);
    slpi_claim_moduli(claims, "n²T log T log D", n * rounds * primes.largest);
    slpi_claims_add(claims, SLPI_METRIC_WORK, "n²T² log² D / lg",
                    primes.count * terms * n * ceil(bits / n / FLINT_BITS));
}

#define FIELDS_AND_INTEGERS (SLPI_RING_INTEGERS | SLPI_RING_RATIONALS | SLPI_RINGS_FINITE_FIELDS)

const slpi_algorithm slpi_algorithm_huang_derivative = {
    .size = sizeof(slpi_algorithm),
    .name = "huang-derivative",
    .summary = "exponents from the images of derivatives, under a random substitution",
    .reference = "Huang 2020",
    .origin = SLPI_ORIGIN_NEWER_RIVAL,
    .kind = SLPI_MONTE_CARLO,
    .rings = FIELDS_AND_INTEGERS,
    .options = (const slpi_option *const[]){&slpi_option_mu, &slpi_option_prime_scale,
                                            &slpi_option_skip_empty, NULL},
    .ring_cost = "LnT\\log D",
    .field_cost = "LnT\\log D\\log q",
    .exponent_terms = 1,
    .exponent_variables = 1,
    .exponent_log_degree = 1,
    .interpolate = interpolate_at_random,
    .claim = claim_at_random};

const slpi_algorithm slpi_algorithm_huang_derivative_det = {
    .size = sizeof(slpi_algorithm),
    .name = "huang-derivative-det",
    .summary = "the same at the best of the first primes",
    .reference = "Huang 2020",
    .origin = SLPI_ORIGIN_NEWER_RIVAL,
    .kind = SLPI_DETERMINISTIC,
    .rings = FIELDS_AND_INTEGERS,
    .options = (const slpi_option *const[]){&slpi_option_prime_scale, NULL},
    .ring_cost = "Ln^2T^2\\log^2 D",
    .field_cost = "Ln^2T^2\\log^2 D\\log q",
    .exponent_terms = 2,
    .exponent_variables = 2,
    .exponent_log_degree = 2,
    .interpolate = interpolate_surely,
    .claim = claim_surely};
