/* Zippel's algorithm: a variable at a time, with the later ones held at a random anchor, assuming
 * that the monomials seen so far are all that will occur in the earlier ones.
 */
#include "algorithms/common/black_box.h"

/* Any large prime would do, but stored results depend on how it is drawn. */
enum {
    /* p - 1 is built from this many factors up to the largest, so that logarithms are quick. */
    SMOOTH_FACTORS = 7,
    LARGEST_FACTOR = 128
};

typedef struct {
    const slpi_ring *field;
    ulong *anchor, *start, *ratio;
    slpi_run *run;
} stage;

/* The coefficients of the known monomials, with `variable` at each of the nodes. The first node is
 * the anchor, where they are known. */
static slpi_status tabulate(ulong *table, const slpi_poly *known, size_t variable,
                            const slpi_nodes *nodes, const stage *state)
{
    const size_t terms = known->length;
    slpi_nodes monomials;
    slpi_status status =
        slpi_separate_monomials(&monomials, state->ratio, known, state->field, state->run);
    for (size_t i = 0; i < known->variables; i++) {
        state->start[i] = i < variable ? 1 : state->anchor[i];
        state->ratio[i] = i < variable ? state->ratio[i] : 1;
    }
    ulong *values = slpi_allocate(terms, sizeof *values),
          *solution = slpi_allocate(terms, sizeof *solution);
    _nmod_vec_set(solution, known->coefficients, terms);
    for (size_t j = 0; j < nodes->count && status == SLPI_OK; j++) {
        state->start[variable] = nodes->points[j];
        if (j > 0)
            status = slpi_probe_values(values, state->field, state->start, state->ratio, terms,
                                       state->run);
        if (j > 0 && status == SLPI_OK)
            slpi_nodes_solve_transposed(solution, &monomials, values);
        for (size_t i = 0; i < terms; i++)
            table[i * nodes->count + j] = solution[i];
    }
    slpi_free(values);
    slpi_free(solution);
    slpi_nodes_clear(&monomials);
    return status;
}

static void extend_terms(slpi_poly *next, const slpi_poly *known, size_t variable,
                         const ulong *table, const slpi_nodes *nodes)
{
    ulong *coefficients = slpi_allocate(nodes->count, sizeof *coefficients);
    fmpz *exponents = _fmpz_vec_init(known->variables);
    for (size_t i = 0; i < known->length; i++) {
        slpi_nodes_interpolate(coefficients, nodes, table + i * nodes->count);
        slpi_poly_exponents(exponents, known, i);
        for (size_t power = nodes->count; power-- > 0;) {
            fmpz_set_ui(exponents + variable, power);
            if (coefficients[power] != 0)
                slpi_poly_push(next, &coefficients[power], exponents);
        }
    }
    _fmpz_vec_clear(exponents, known->variables);
    slpi_free(coefficients);
}

static slpi_status add_variable(slpi_poly *known, size_t variable, size_t degree,
                                const stage *state)
{
    slpi_run_count(state->run, SLPI_COUNT_ROUNDS, 1);
    slpi_run_progress(state->run, "adding variables", (double)variable / (double)known->variables);
    slpi_run_phase(state->run, SLPI_PHASE_SOLVE);
    ulong *table = slpi_allocate(known->length, degree * sizeof *table);
    for (size_t j = 0; j < degree; j++)
        table[j] = nmod_add(state->anchor[variable], j, state->field->mod);
    slpi_nodes nodes;
    slpi_nodes_init(&nodes, table, degree, state->field->mod);
    slpi_status status = tabulate(table, known, variable, &nodes, state);
    slpi_poly *next = slpi_poly_create(known->variables, known->ring);
    if (status == SLPI_OK)
        extend_terms(next, known, variable, table, &nodes);
    slpi_poly_swap(known, next);
    if (known->length > slpi_run_terms(state->run))
        status = slpi_give_up(state->run, "a stage has more than T terms");
    slpi_poly_destroy(next);
    slpi_nodes_clear(&nodes);
    slpi_free(table);
    return status;
}

static slpi_status afford(const slpi_poly *result, slpi_run *run)
{
    const double n = (double)result->variables, degree = slpi_to_double(slpi_run_degree(run));
    const double terms = fmin((double)slpi_run_terms(run), slpi_probe_terms_bound(run));
    /* An anchor loses one of at most n T coefficients with probability D / p each. */
    if (fmax(4 * n * terms * degree, terms * terms) > (double)result->ring->mod.n)
        return slpi_fail(slpi_run_error(run), SLPI_UNSUPPORTED,
                         "the field needs more than 4 n T D elements, and more than T^2");
    const slpi_status status = slpi_run_afford_probes(run, degree * (1 + (n - 1) * terms), 1);
    if (status != SLPI_OK)
        return status;
    const double bytes = degree * ((n > 1 ? terms : 1) + 64) * sizeof(ulong);
    return slpi_run_afford(run, bytes, "a stage's values") == SLPI_OK ? SLPI_OK : SLPI_UNSUPPORTED;
}

static slpi_status solve(slpi_poly *result, slpi_run *run)
{
    slpi_status status = afford(result, run);
    if (status != SLPI_OK)
        return status;
    const size_t n = result->variables;
    ulong *words = slpi_allocate_zeroed(4 * n, sizeof *words);
    const stage state = {result->ring, words, words + n, words + 2 * n, run};
    for (size_t i = 0; i < n; i++)
        slpi_element_random_nonzero(&state.anchor[i], slpi_run_random(run), state.field);
    ulong value = 0;
    status = slpi_probe_values(&value, state.field, state.anchor, state.anchor, 1, run);
    if (value != 0)
        slpi_poly_push(result, &value, (const fmpz *)words + 3 * n);
    for (size_t i = 0; i < n && result->length > 0 && status == SLPI_OK; i++)
        status = add_variable(result, i, fmpz_get_ui(slpi_run_degree(run)), &state);
    slpi_free(words);
    return status;
}

/* A prime between 2^bits and twice that, one more than a product of small numbers. */
static ulong smooth_prime(unsigned bits, slpi_random *random)
{
    const ulong least = UWORD(1) << bits;
    for (;;) {
        ulong product = 1;
        for (size_t i = 0; i < SMOOTH_FACTORS && product <= least / LARGEST_FACTOR; i++)
            product *= 1 + slpi_random_below(LARGEST_FACTOR, random);
        while (product < least)
            product *= 2;
        if (n_is_prime(product + 1))
            return product + 1;
    }
}

static slpi_status interpolate(slpi_poly *answer, slpi_run *run)
{
    return slpi_solve_through_primes(answer, solve, smooth_prime, SLPI_MOST_FIELD_BITS, run);
}

/* Over Z and Q, for coefficients that fit one prime. */
static void claim(slpi_claims *claims)
{
    const double n = slpi_claims_variables(claims), terms = slpi_claims_terms(claims);
    const double degree = exp2(slpi_claims_log2_degree(claims));
    slpi_claims_add(claims, SLPI_METRIC_ROUNDS, "n", n);
    slpi_claim_values(claims, "nTD", SLPI_TEST_POINTS + degree * (1 + (n - 1) * terms));
    slpi_claims_add(claims, SLPI_METRIC_WORK, "nTD (log² T + log² D)",
                    slpi_estimate_product_tree(degree) +
                        (n - 1) * (degree * slpi_estimate_product_tree(terms) +
                                   terms * slpi_estimate_product_tree(degree)));
    slpi_claims_add(claims, SLPI_METRIC_WORK, "n²T log D", n * n * terms * log2(degree));
}

const slpi_algorithm slpi_algorithm_zippel = {
    .size = sizeof(slpi_algorithm),
    .name = "zippel",
    .summary = "one variable at a time, with about n T D values",
    .reference = "Zippel 1979",
    .kind = SLPI_MONTE_CARLO,
    .rings = SLPI_RING_PRIME_FIELD | SLPI_RING_INTEGERS | SLPI_RING_RATIONALS,
    .interpolate = interpolate,
    .claim = claim,
    .takes_callback = true};
