/* Ben-Or and Tiwari's algorithm: along a geometric progression the values of f satisfy a recurrence
 * whose roots are the values of its monomials, and discrete logarithms give their exponents.
 *
 * If D^n does not fit the field, the progression is random, and each group of variables gets one
 * more, shifted so that a term's coefficient is multiplied by g^(K . e).
 */
#include <slpi/toolkit/graeffe.h>
#include <slpi/toolkit/logarithms.h>
#include <slpi/toolkit/recurrence.h>

#include "algorithms/common/black_box.h"
#include "algorithms/common/groups.h"
#include "algorithms/common/remaindering.h"

enum {
    /* A table of powers stops at tens of megabytes. */
    TABLE_BITS = 22,
    /* Below this there are too few smooth primes to draw from. */
    LEAST_FIELD_BITS = 20,
    /* Two random monomials then agree about once in a million runs. */
    SEPARATION_BITS = 20
};

typedef struct {
    const slpi_ring *field;
    slpi_logarithms *logs;
    slpi_groups groups;
    ulong *ratio, *values;
    slpi_nodes nodes;
    slpi_run *run;
} decoder;

/* g^K_i for the variables of one group, and 1 for the rest. */
static void group_point(ulong *point, const decoder *state, size_t group)
{
    const slpi_phase outer = slpi_run_phase(state->run, SLPI_PHASE_PROBE);
    for (size_t i = 0; i < state->groups.variables; i++)
        point[i] = state->groups.group_of[i] != group
                       ? 1
                       : nmod_pow_ui(slpi_logarithms_base(state->logs),
                                     state->groups.multipliers[i], state->field->mod);
    slpi_run_phase(state->run, outer);
}

static slpi_status inconsistent(slpi_run *run)
{
    return slpi_give_up(run, "the values fit no polynomial within the bounds");
}

/* The roots of the recurrence of 2T values become the nodes. */
static slpi_status find_roots(decoder *state, size_t count)
{
    slpi_run_phase(state->run, SLPI_PHASE_SOLVE);
    const slpi_ring *field = state->field;
    ulong *locator = slpi_allocate(count / 2 + 1, sizeof *locator);
    ulong *roots = slpi_allocate(count / 2, sizeof *roots);
    size_t terms = 0;
    const bool splits =
        slpi_find_recurrence(locator, &terms, state->values, count, field) &&
        slpi_find_roots(roots, locator, terms, slpi_run_random(state->run), field) &&
        slpi_nodes_init(&state->nodes, roots, terms, field->mod);
    slpi_free(roots);
    slpi_free(locator);
    return splits ? SLPI_OK : inconsistent(state->run);
}

/* For each term, g^(K . e) of one group. */
static slpi_status find_powers(ulong *powers, decoder *state, const ulong *coefficients,
                               size_t group)
{
    const size_t terms = state->nodes.count;
    if (state->groups.count == 1) {
        _nmod_vec_set(powers, state->nodes.points, terms);
        return SLPI_OK;
    }
    ulong *start = slpi_allocate(state->groups.variables, sizeof *start);
    group_point(start, state, group);
    const slpi_status status =
        slpi_probe_values(state->values, state->field, start, state->ratio, terms, state->run);
    slpi_free(start);
    slpi_nodes_solve_transposed(powers, &state->nodes, state->values);
    for (size_t i = 0; i < terms; i++)
        powers[i] =
            coefficients[i] == 0 ? 0 : nmod_div(powers[i], coefficients[i], state->field->mod);
    return status;
}

static slpi_status find_terms(slpi_poly *result, decoder *state)
{
    const size_t terms = state->nodes.count, n = result->variables;
    ulong *coefficients = slpi_allocate(terms, (2 + n) * sizeof *coefficients);
    ulong *powers = coefficients + terms, *exponents = powers + terms;
    slpi_nodes_solve_transposed(coefficients, &state->nodes, state->values);
    slpi_status status = SLPI_OK;
    for (size_t group = 0; group < state->groups.count && status == SLPI_OK; group++) {
        status = find_powers(powers, state, coefficients, group);
        for (size_t i = 0; i < terms && status == SLPI_OK; i++) {
            const ulong number = slpi_logarithm(state->logs, powers[i]);
            if (number < state->groups.ranges[group])
                slpi_groups_decode(exponents + i * n, &state->groups, group, number);
            else
                status = inconsistent(state->run);
        }
    }
    slpi_run_phase(state->run, SLPI_PHASE_CANDIDATES);
    /* The exponents are below 2^62, where a word is an fmpz. */
    for (size_t i = 0; i < terms && status == SLPI_OK; i++)
        slpi_poly_push(result, &coefficients[i], (const fmpz *)exponents + i * n);
    slpi_free(coefficients);
    return status;
}

static slpi_status decode(slpi_poly *result, decoder *state, ulong degree)
{
    slpi_run *run = state->run;
    const size_t n = result->variables, count = 2 * slpi_run_terms(run);
    const ulong limit = slpi_logarithms_limit(state->logs);
    if (degree > limit)
        return slpi_fail(slpi_run_error(run), SLPI_UNSUPPORTED,
                         "logarithms in this field reach only to %lu, which is less than D", limit);
    state->ratio = slpi_allocate(n + count, sizeof(ulong));
    state->values = state->ratio + n;
    for (size_t i = 0; i < n; i++)
        state->ratio[i] = degree - 1;
    slpi_groups_init(&state->groups, state->ratio, n, limit);
    group_point(state->ratio, state, 0);
    if (state->groups.count > 1 && (double)count * (double)count > (double)state->field->mod.n)
        return slpi_fail(slpi_run_error(run), SLPI_UNSUPPORTED,
                         "the field needs more than D^n elements, or more than D and 4 T^2");
    for (size_t i = 0; i < n && state->groups.count > 1; i++)
        slpi_element_random_nonzero(&state->ratio[i], slpi_run_random(run), state->field);
    slpi_status status =
        slpi_probe_values(state->values, state->field, NULL, state->ratio, count, run);
    if (status == SLPI_OK)
        status = find_roots(state, count);
    return status == SLPI_OK ? find_terms(result, state) : status;
}

static slpi_status solve(slpi_poly *result, slpi_run *run)
{
    if (fmpz_bits(slpi_run_degree(run)) > 62)
        return slpi_fail(slpi_run_error(run), SLPI_UNSUPPORTED, "D must be below 2^62");
    slpi_status status = slpi_run_afford_probes(run, 2 * (double)slpi_run_terms(run), 1);
    if (status != SLPI_OK)
        return status;
    slpi_run_count(run, SLPI_COUNT_ROUNDS, 1);
    slpi_run_phase(run, SLPI_PHASE_PRIMES);
    const ulong degree = fmpz_get_ui(slpi_run_degree(run));
    decoder state = {.field = result->ring, .run = run};
    state.logs =
        slpi_logarithms_create(state.field, FLINT_MIN(UWORD(1) << TABLE_BITS,
                                                      FLINT_MAX(degree, 16 * slpi_run_terms(run))));
    status = decode(result, &state, degree);
    slpi_nodes_clear(&state.nodes);
    slpi_groups_clear(&state.groups);
    slpi_free(state.ratio);
    slpi_logarithms_destroy(state.logs);
    return status;
}

/* As few groups of variables as the largest field allows. */
static double groups_needed(double n, double log2_degree, double field_bits)
{
    return ceil(n / fmax(1, floor(field_bits / log2_degree)));
}

/* Over Z and Q, the least field in which the variables need no more groups than in the largest,
 * since finding roots takes time in proportion to its bits. It is also larger than any coefficient,
 * so that none vanishes. */
static unsigned fitting_field_bits(const slpi_run *run)
{
    const double n = (double)slpi_run_variables(run), terms = (double)slpi_run_terms(run);
    const double log2_degree = fmax(1, slpi_log2(slpi_run_degree(run)));
    const double groups = groups_needed(n, log2_degree, SLPI_MOST_FIELD_BITS);
    const double for_exponents = ceil(n / groups) * log2_degree;
    const double for_coefficients =
        slpi_probe_height_bound(run) + slpi_settled_margin(slpi_run_terms(run));
    /* A further prime must separate the monomials. So must a random progression, all but always. */
    const double for_monomials = 2 * log2(terms) + (groups > 1 ? SEPARATION_BITS : 0);
    const double bits = fmax(fmax(for_exponents, for_coefficients), for_monomials);
    return (unsigned)fmin(SLPI_MOST_FIELD_BITS, fmax(LEAST_FIELD_BITS, ceil(bits)));
}

static slpi_status interpolate(slpi_poly *answer, slpi_run *run)
{
    return slpi_solve_through_primes(answer, solve, slpi_graeffe_prime, fitting_field_bits(run),
                                     run);
}

/* Over Z and Q, for coefficients that fit one prime. Each of the g groups takes T more values. */
static void claim(slpi_claims *claims)
{
    const double n = slpi_claims_variables(claims), terms = slpi_claims_terms(claims);
    const double log2_degree = slpi_claims_log2_degree(claims);
    const slpi_ring *ring = slpi_claims_ring(claims);
    const bool given = slpi_ring_is_finite(ring);
    const double most_bits = given ? slpi_log2(ring->modulus) : SLPI_MOST_FIELD_BITS;
    const double groups = groups_needed(n, log2_degree, most_bits);
    const double bits =
        given ? most_bits : fmin(most_bits, fmax(LEAST_FIELD_BITS, n * log2_degree));
    slpi_claims_add(claims, SLPI_METRIC_ROUNDS, "1", 1);
    slpi_claim_values(claims, "gT", SLPI_TEST_POINTS + terms * (2 + (groups > 1 ? groups : 0)));
    /* A polynomial of degree T takes T log q bits, and its roots take log q products. */
    slpi_claims_add(claims, SLPI_METRIC_WORK, "T log² T log² q",
                    slpi_estimate_product_tree(terms) * bits * bits / FLINT_BITS);
    slpi_claims_add(claims, SLPI_METRIC_WORK, "gT (log² T + log q)",
                    groups * (slpi_estimate_product_tree(terms) + terms * bits));
}

const slpi_algorithm slpi_algorithm_ben_or_tiwari = {
    .size = sizeof(slpi_algorithm),
    .name = "ben-or-tiwari",
    .summary = "2T values, a linear recurrence, its roots, and discrete logarithms",
    .reference = "Ben-Or and Tiwari 1988",
    .kind = SLPI_MONTE_CARLO,
    .rings = SLPI_RING_PRIME_FIELD | SLPI_RING_INTEGERS | SLPI_RING_RATIONALS,
    .interpolate = interpolate,
    .claim = claim,
    .revision = 2,
    .takes_callback = true};
