/* Giorgi, Grenet, Perret du Cray and Roche's softly linear method over Z, as reconstructed in
 * docs/proofs.md, which also has the reason for each constant.
 *
 * Under Kronecker's substitution f has exponents below E = D^n. Values at the powers of a root of
 * unity w of order p modulo q show which cells modulo z^p - 1 are in use. Values modulo q^(2k), at
 * w^i and at (1 + q^k) w^i, then give each lone term's coefficient and exponent.
 */
#include <slpi/toolkit/common.h>
#include <slpi/toolkit/estimates.h>
#include <slpi/toolkit/options.h>
#include <slpi/toolkit/primes.h>
#include <slpi/toolkit/recurrence.h>
#include <slpi/toolkit/vandermonde.h>

enum {
    /* The first guess at the coefficients' size; a smaller one would save nothing. */
    LEAST_HEIGHT_BITS = 32,
    /* Each try at a true height fails with probability at most 1/4. */
    TRIES_AT_BOUND = 16,
    MOST_HEIGHT_BITS = 1 << 24
};

typedef struct {
    slpi_run *run;
    size_t n;
    fmpz *powers;     /* D^j for j up to n, so that the last is E */
    slpi_poly *found; /* f*, in z */
    double height;    /* log2 H */
    double tolerance; /* of each of a round's two risks */
    ulong order;      /* p */
    fmpz_t prime;     /* q */
    fmpz_t root;      /* w, modulo q */
} search;

/* lambda: at a random prime above it, over a third of the terms collide with at most that chance.
 * See ggpr22 in docs/proofs.md, for this and the next. */
static double order_size(double terms, double bits, double tolerance)
{
    return fmax(21, ceil(5 * (terms - 1) * bits * M_LN2 / tolerance));
}

/* Q: a random prime above it divides a cell with at most that chance. */
static double prime_size(double order, double terms, double bits, double height, double tolerance)
{
    const double log_cell = (2 + 2 * height + bits) * M_LN2;
    return fmax(fmax(0x1p20, order * order), ceil(2 * order * terms * log_cell / tolerance));
}

static double log2_of_degree(const search *state)
{
    return fmax(1, slpi_log2_of(state->powers + state->n));
}

/* Step 1. */
static slpi_status choose_root(search *state, double terms)
{
    slpi_run *run = state->run;
    const double bits = log2_of_degree(state);
    const double lambda = slpi_scaled(run, order_size(terms, bits, state->tolerance), 21);
    const slpi_status status = slpi_run_afford_probes(run, 4 * terms, lambda);
    if (status != SLPI_OK)
        return status;
    slpi_run_phase(run, SLPI_PHASE_PRIMES);
    state->order = slpi_random_prime((ulong)lambda, slpi_run_random(run));
    fmpz_t size;
    fmpz_init(size);
    fmpz_set_d(size,
               prime_size((double)state->order, terms, bits, state->height, state->tolerance));
    slpi_random_prime_above(state->prime, size, 2 * state->order, slpi_run_random(run));
    fmpz_fdiv_q_ui(size, state->prime, state->order);
    do {
        slpi_random_fmpz_below(state->root, state->prime, slpi_run_random(run));
        fmpz_powm(state->root, state->root, size, state->prime);
    } while (fmpz_cmp_ui(state->root, 1) <= 0);
    fmpz_clear(size);
    return SLPI_OK;
}

/* Makes roots of z^p - 1 modulo q into roots modulo q^precision, by Newton's iteration. */
static void lift_roots(fmpz *roots, size_t count, ulong precision, const search *state)
{
    if (precision == 1)
        return;
    lift_roots(roots, count, (precision + 1) / 2, state);
    fmpz_t modulus, inverse, error;
    fmpz_init(modulus);
    fmpz_init_set_ui(inverse, state->order);
    fmpz_init(error);
    fmpz_pow_ui(modulus, state->prime, precision);
    fmpz_invmod(inverse, inverse, modulus);
    for (size_t i = 0; i < count; i++) {
        fmpz_powm_ui(error, roots + i, state->order, modulus);
        fmpz_sub_ui(error, error, 1);
        fmpz_mul(error, error, inverse);
        fmpz_mod(error, error, modulus);
        fmpz_submul(roots + i, roots + i, error);
        fmpz_mod(roots + i, roots + i, modulus);
    }
    fmpz_clear(modulus);
    fmpz_clear(inverse);
    fmpz_clear(error);
}

/* The work modulo q^(2k). */
typedef struct {
    fmpz_t step, modulus, root; /* q^k, its square, and w */
    slpi_ring *ring;
    size_t count;
    fmpz *plain, *stretched; /* the values at w^i and at (1 + q^k) w^i */
} level;

/* Making the points is part of probing, as Kronecker's powers are for the other algorithms. */
static slpi_status probe_values(fmpz *values, const level *at, const fmpz_t stretch,
                                const search *state)
{
    const slpi_phase outer = slpi_run_phase(state->run, SLPI_PHASE_PROBE);
    const slpi_ring *ring = at->ring;
    ulong *scales = slpi_vector_create(state->n, ring),
          *ratios = slpi_vector_create(state->n, ring);
    ulong *elements = slpi_vector_create(at->count, ring);
    fmpz_t number;
    fmpz_init(number);
    for (size_t j = 0; j < state->n; j++) {
        fmpz_one(number);
        fmpz_addmul(number, state->powers + j, stretch);
        slpi_element_set_integer(slpi_element_at(scales, j, ring), number, ring);
        fmpz_powm_ui(number, at->root, fmpz_fdiv_ui(state->powers + j, state->order), at->modulus);
        slpi_element_set_integer(slpi_element_at(ratios, j, ring), number, ring);
    }
    const slpi_status status = slpi_probe_values(
        elements, ring, fmpz_is_zero(stretch) ? NULL : scales, ratios, at->count, state->run);
    for (size_t i = 0; i < at->count; i++)
        slpi_get_integer(values + i, slpi_element_at(elements, i, ring), ring);
    fmpz_clear(number);
    slpi_vector_destroy(elements, at->count, ring);
    slpi_vector_destroy(scales, state->n, ring);
    slpi_vector_destroy(ratios, state->n, ring);
    slpi_run_phase(state->run, outer);
    return status;
}

/* Clear the level even after a failure. */
static slpi_status probe_level(level *at, ulong k, size_t count, const search *state)
{
    slpi_run_phase(state->run, SLPI_PHASE_SOLVE);
    *at = (level){.count = count,
                  .plain = _fmpz_vec_init((slong)count),
                  .stretched = _fmpz_vec_init((slong)count)};
    fmpz_pow_ui(at->step, state->prime, k);
    fmpz_mul(at->modulus, at->step, at->step);
    fmpz_set(at->root, state->root);
    lift_roots(at->root, 1, 2 * k, state);
    at->ring = slpi_ring_create_modulo(at->modulus, false);
    const fmpz none = 0;
    const slpi_status status = probe_values(at->plain, at, &none, state);
    return status == SLPI_OK ? probe_values(at->stretched, at, at->step, state) : status;
}

static void level_clear(level *at)
{
    _fmpz_vec_clear(at->plain, (slong)at->count);
    _fmpz_vec_clear(at->stretched, (slong)at->count);
    slpi_ring_destroy(at->ring);
    fmpz_clear(at->step);
    fmpz_clear(at->modulus);
    fmpz_clear(at->root);
}

/* The values, less those of f* + stretch z f*' at the powers of `root`, as elements of a ring. */
static void subtract_found(ulong *result, const fmpz *values, size_t count, const fmpz_t root,
                           const fmpz_t stretch, const slpi_ring *ring, const search *state)
{
    const slpi_phase outer = slpi_run_phase(state->run, SLPI_PHASE_UPDATE);
    const size_t terms = slpi_poly_length(state->found);
    const fmpz *known = (const fmpz *)slpi_poly_elements(state->found);
    fmpz *coefficients = _fmpz_vec_init((slong)terms + 1),
         *nodes = _fmpz_vec_init((slong)terms + 1);
    fmpz *sums = _fmpz_vec_init((slong)count);
    fmpz_t modulus, exponent;
    fmpz_init(modulus);
    fmpz_init(exponent);
    slpi_ring_characteristic(modulus, ring);
    for (size_t i = 0; i < terms; i++) {
        slpi_poly_exponents(exponent, state->found, i);
        fmpz_powm_ui(nodes + i, root, fmpz_fdiv_ui(exponent, state->order), modulus);
        fmpz_mul(exponent, exponent, stretch);
        fmpz_set(coefficients + i, known + i);
        fmpz_addmul(coefficients + i, known + i, exponent);
        fmpz_mod(coefficients + i, coefficients + i, modulus);
    }
    slpi_power_sums(sums, count, coefficients, nodes, terms, modulus);
    _fmpz_vec_sub(sums, values, sums, (slong)count);
    for (size_t i = 0; i < count; i++)
        slpi_element_set_integer(slpi_element_at(result, i, ring), sums + i, ring);
    fmpz_clear(modulus);
    fmpz_clear(exponent);
    _fmpz_vec_clear(sums, (slong)count);
    _fmpz_vec_clear(coefficients, (slong)terms + 1);
    _fmpz_vec_clear(nodes, (slong)terms + 1);
    slpi_run_phase(state->run, outer);
}

/* Steps 2 and 3: the powers of w that are cells of g = f - f* or of z g', at most `terms` of them.
 * One recurrence serves for both, that of a random combination. */
static slpi_status find_cells(fmpz *cells, size_t *count, size_t terms, const search *state)
{
    level at;
    slpi_status status = probe_level(&at, 1, 2 * terms, state);
    slpi_ring *field = slpi_ring_create_modulo(state->prime, true);
    fmpz_t mix;
    fmpz_init(mix);
    slpi_random_fmpz_below(mix, state->prime, slpi_run_random(state->run));
    _fmpz_vec_sub(at.stretched, at.stretched, at.plain, (slong)at.count);
    _fmpz_vec_scalar_tdiv_q_fmpz(at.stretched, at.stretched, (slong)at.count, state->prime);
    _fmpz_vec_scalar_addmul_fmpz(at.plain, at.stretched, (slong)at.count, mix);
    ulong *values = slpi_vector_create(at.count, field),
          *locator = slpi_vector_create(terms + 1, field);
    subtract_found(values, at.plain, at.count, state->root, mix, field, state);
    ulong *roots = slpi_vector_create(terms, field);
    if (status == SLPI_OK &&
        !(slpi_find_recurrence(locator, count, values, at.count, field) &&
          slpi_find_roots(roots, locator, *count, slpi_run_random(state->run), field)))
        status = slpi_give_up(state->run, "more terms are left than the bound allows");
    for (size_t i = 0; status == SLPI_OK && i < *count; i++)
        slpi_get_integer(cells + i, slpi_element_at(roots, i, field), field);
    slpi_vector_destroy(roots, terms, field);
    slpi_vector_destroy(locator, terms + 1, field);
    slpi_vector_destroy(values, at.count, field);
    fmpz_clear(mix);
    slpi_ring_destroy(field);
    level_clear(&at);
    return status;
}

/* Step 5, for a cell whose two solutions are A and B. */
static void read_term(fmpz_t plain, fmpz_t stretched, const fmpz_t cell, const level *at,
                      const search *state)
{
    fmpz_t exponent, power;
    fmpz_init(exponent);
    fmpz_init(power);
    fmpz_sub(stretched, stretched, plain);
    bool is_term = fmpz_invmod(power, plain, at->step) && fmpz_divisible(stretched, at->step);
    if (is_term) {
        fmpz_divexact(exponent, stretched, at->step);
        fmpz_mul(exponent, exponent, power);
        fmpz_mod(exponent, exponent, at->step);
        fmpz_powm_ui(power, state->root, fmpz_fdiv_ui(exponent, state->order), state->prime);
        is_term = fmpz_cmp(exponent, state->powers + state->n) < 0 && fmpz_equal(power, cell);
    }
    fmpz_smod(plain, plain, at->modulus);
    if (is_term)
        slpi_poly_push(state->found, (const ulong *)plain, exponent);
    slpi_run_count(state->run, SLPI_COUNT_REJECTED, !is_term);
    fmpz_clear(exponent);
    fmpz_clear(power);
}

static void solve_in_place(fmpz *values, const fmpz_t stretch, const slpi_vandermonde *system,
                           const level *at, const search *state)
{
    ulong *sums = slpi_vector_create(at->count, at->ring),
          *solution = slpi_vector_create(at->count, at->ring);
    subtract_found(sums, values, at->count, at->root, stretch, at->ring, state);
    slpi_vandermonde_solve(solution, system, sums);
    for (size_t i = 0; i < at->count; i++)
        slpi_get_integer(values + i, slpi_element_at(solution, i, at->ring), at->ring);
    slpi_vector_destroy(sums, at->count, at->ring);
    slpi_vector_destroy(solution, at->count, at->ring);
}

/* Steps 4 and 5. */
static slpi_status find_terms(const fmpz *cells, size_t count, const search *state)
{
    const double needed = fmax(log2_of_degree(state), 1 + state->height / 2) + 1e-6;
    const ulong k = (ulong)ceil(needed / slpi_log2_of(state->prime));
    /* FLINT's trees hold about 2 log T copies of the values, each a quarter of `needed` in bytes.
     */
    slpi_status status =
        slpi_run_afford(state->run, (double)count * needed * log2((double)count + 2), "the values");
    if (status != SLPI_OK)
        return status;
    level at;
    status = probe_level(&at, k, count, state);
    fmpz *lifted = _fmpz_vec_init((slong)count);
    ulong *nodes = slpi_vector_create(count, at.ring);
    _fmpz_vec_set(lifted, cells, (slong)count);
    lift_roots(lifted, count, 2 * k, state);
    for (size_t i = 0; i < count; i++)
        slpi_element_set_integer(slpi_element_at(nodes, i, at.ring), lifted + i, at.ring);
    slpi_vandermonde system;
    slpi_vandermonde_init(&system, nodes, count, at.ring);
    const fmpz none = 0;
    solve_in_place(at.plain, &none, &system, &at, state);
    solve_in_place(at.stretched, at.step, &system, &at, state);
    slpi_run_phase(state->run, SLPI_PHASE_CANDIDATES);
    for (size_t i = 0; status == SLPI_OK && i < count; i++)
        read_term(at.plain + i, at.stretched + i, cells + i, &at, state);
    slpi_vandermonde_clear(&system);
    slpi_vector_destroy(nodes, count, at.ring);
    _fmpz_vec_clear(lifted, (slong)count);
    level_clear(&at);
    return status;
}

/* A coefficient above H is false, and would break the next round's bound on those of g. */
static void drop_tall_terms(search *state)
{
    slpi_poly_normalise(state->found);
    slpi_poly *kept = slpi_poly_create(1, slpi_run_ring(state->run));
    const fmpz *coefficients = (const fmpz *)slpi_poly_elements(state->found);
    fmpz_t exponent;
    fmpz_init(exponent);
    for (size_t i = 0; i < slpi_poly_length(state->found); i++) {
        slpi_poly_exponents(exponent, state->found, i);
        if ((double)fmpz_bits(coefficients + i) <= state->height)
            slpi_poly_push(kept, (const ulong *)(coefficients + i), exponent);
    }
    fmpz_clear(exponent);
    slpi_poly_destroy(state->found);
    state->found = kept;
}

static slpi_status run_round(search *state, size_t terms)
{
    slpi_run_count(state->run, SLPI_COUNT_ROUNDS, 1);
    slpi_status status = choose_root(state, (double)terms);
    if (status != SLPI_OK)
        return status;
    fmpz *cells = _fmpz_vec_init((slong)terms);
    size_t count = 0;
    status = find_cells(cells, &count, terms, state);
    for (size_t i = 0; status == SLPI_OK && i < count; i++) {
        fmpz_t power;
        fmpz_init(power);
        fmpz_powm_ui(power, cells + i, state->order, state->prime);
        if (!fmpz_is_one(power))
            status = slpi_give_up(state->run, "a root is no root of unity");
        fmpz_clear(power);
    }
    if (status == SLPI_OK && count > 0) {
        status = find_terms(cells, count, state);
        drop_tall_terms(state);
    }
    _fmpz_vec_clear(cells, (slong)terms);
    return status;
}

/* Reads the exponents of f* in base D. */
static void append_found(slpi_poly *answer, const search *state)
{
    fmpz *exponents = _fmpz_vec_init((slong)state->n);
    fmpz_t rest;
    fmpz_init(rest);
    for (size_t i = 0; i < slpi_poly_length(state->found); i++) {
        slpi_poly_exponents(rest, state->found, i);
        for (size_t j = 0; j < state->n; j++)
            fmpz_fdiv_qr(rest, exponents + j, rest, slpi_run_degree(state->run));
        slpi_poly_push(answer, slpi_poly_elements(state->found) + i, exponents);
    }
    fmpz_clear(rest);
    _fmpz_vec_clear(exponents, (slong)state->n);
}

/* All the rounds, for coefficients of so many bits. With `is_tested` it gives up on a wrong answer.
 */
static slpi_status try_height(slpi_poly *answer, search *state, double height, bool is_tested)
{
    slpi_run *run = state->run;
    const uint64_t terms = slpi_run_terms(run);
    state->height = height;
    state->tolerance = (is_tested ? 0.25 : slpi_run_option(run, &slpi_option_mu)) /
                       (2 * slpi_halvings((double)terms));
    state->found = slpi_poly_create(1, slpi_run_ring(run));
    slpi_status status = SLPI_OK;
    for (size_t left = terms; status == SLPI_OK && left > 0; left /= 2)
        status = run_round(state, left);
    slpi_run_phase(run, SLPI_PHASE_OTHER);
    if (status == SLPI_OK && is_tested) {
        slpi_poly *candidate = slpi_poly_create(state->n, slpi_run_ring(run));
        append_found(candidate, state);
        bool agrees = false;
        status = slpi_probe_agrees(&agrees, candidate, run);
        if (status == SLPI_OK && !agrees)
            status = slpi_give_up(run, "the answer failed its own test");
        slpi_poly_destroy(candidate);
    }
    if (status == SLPI_OK)
        append_found(answer, state);
    slpi_poly_destroy(state->found);
    return status;
}

static double first_height(double log2_degree)
{
    return fmax(LEAST_HEIGHT_BITS, 2 * ceil(log2_degree));
}

/* The program's own bound on the height serves if it costs no more than the exponents do. Otherwise
 * the height is doubled until an answer passes its test. */
static slpi_status interpolate(slpi_poly *answer, slpi_run *run)
{
    search state = {.run = run, .n = slpi_run_variables(run)};
    const double bits = (double)state.n * slpi_log2_of(slpi_run_degree(run));
    slpi_status status = slpi_run_afford(run, (double)state.n * bits / 8, "the powers of D");
    if (status != SLPI_OK)
        return status;
    state.powers = _fmpz_vec_init((slong)state.n + 1);
    fmpz_one(state.powers);
    for (size_t j = 0; j < state.n; j++)
        fmpz_mul(state.powers + j + 1, state.powers + j, slpi_run_degree(run));
    const double bound = fmin(ceil(slpi_probe_height_bound(run)) + 1, MOST_HEIGHT_BITS);
    double height = fmin(bound, first_height(bits));
    const bool is_tested = height < bound;
    size_t tries = 0;
    do {
        status = try_height(answer, &state, height, is_tested);
        tries += height == bound;
        height = fmin(2 * height, bound);
    } while (status == SLPI_GAVE_UP && is_tested && tries < TRIES_AT_BOUND);
    _fmpz_vec_clear(state.powers, (slong)state.n + 1);
    fmpz_clear(state.prime);
    fmpz_clear(state.root);
    return status;
}

/* For coefficients within the first height. A value modulo M costs the words of M. */
static void claim(slpi_claims *claims)
{
    const slpi_problem_sizes whole = slpi_kronecker_sizes(claims);
    const double rounds = slpi_halvings(whole.terms), tolerance = whole.tolerance / (2 * rounds);
    const double height = first_height(whole.bits);
    slpi_claims_add(claims, SLPI_METRIC_ROUNDS, "log T", rounds);
    for (unsigned round = 0; round < slpi_halvings(whole.terms); round++) {
        const double left = slpi_halved(whole.terms, round);
        const double order =
            2 * slpi_claims_scaled(claims, order_size(left, whole.bits, tolerance), 21);
        const double prime_bits = 2 + log2(prime_size(order, left, whole.bits, height, tolerance));
        const double long_bits = height + 2 + 2 * prime_bits;
        slpi_claims_add(claims, SLPI_METRIC_PROBES, "T", 6 * left);
        slpi_claims_add(claims, SLPI_METRIC_MODULUS_SUM, "T", 6 * left);
        slpi_claims_add(claims, SLPI_METRIC_PROBE_COST, "T lg",
                        4 * left * ceil(2 * prime_bits / FLINT_BITS));
        slpi_claims_add(claims, SLPI_METRIC_PROBE_COST, "nT log D",
                        2 * left * ceil(long_bits / FLINT_BITS));
        slpi_claims_add(claims, SLPI_METRIC_WORK, "T log² T lg²",
                        (slpi_estimate_product_tree(left) * prime_bits +
                         slpi_estimate_product_tree(whole.terms)) *
                            prime_bits / FLINT_BITS);
        slpi_claims_add(claims, SLPI_METRIC_WORK, "T (log² T + lg) M(n log D)",
                        (slpi_estimate_product_tree(left) + left * log2(order)) *
                            slpi_estimate_product(long_bits));
    }
}

const slpi_algorithm slpi_algorithm_ggpr22 = {
    .size = sizeof(slpi_algorithm),
    .name = "ggpr22",
    .summary = "values at roots of unity modulo a prime, lifted to its powers",
    .reference = "Giorgi, Grenet, Perret du Cray and Roche 2022",
    .origin = SLPI_ORIGIN_NEWER_RIVAL,
    .kind = SLPI_MONTE_CARLO,
    .rings = SLPI_RING_INTEGERS,
    .options = (const slpi_option *const[]){&slpi_option_mu, &slpi_option_prime_scale, NULL},
    .ring_cost = "LnT\\log D",
    .exponent_terms = 1,
    .exponent_variables = 1,
    .exponent_log_degree = 1,
    .interpolate = interpolate,
    .claim = claim};
