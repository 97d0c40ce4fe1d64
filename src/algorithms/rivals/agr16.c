/* Arnold, Giesbrecht and Roche 2016: agr14's labels under random substitutions x_j = x^v_j, with a
 * linear system for the exponents modulo each prime.
 */
#include <slpi/toolkit/options.h>

#include "algorithms/common/linear.h"

static const slpi_option form = {
    .size = sizeof(slpi_option),
    .name = "form",
    .help = "n substitutions at larger primes (square), or 2n at smaller ones (tall)",
    .type = SLPI_OPTION_CHOICE,
    .initial = "square",
    .choices = (const char *const[]){"square", "tall", NULL}};

/* So that a term's rows fall short of rank n with probability below 1/21; see agr16 in
 * docs/proofs.md. */
static double least_prime(bool is_tall, double n, double terms)
{
    return (is_tall ? 43 : 22 * n) * terms;
}

static slpi_status draw_scalings(slpi_scalings *scalings, slpi_run *run)
{
    const slpi_ring *field = scalings->field;
    const size_t n = slpi_run_variables(run);
    ulong *point = slpi_vector_create(n, field);
    slpi_status status = slpi_view_create(&scalings->views[0], field, NULL, run);
    for (size_t k = 1; k < scalings->count && status == SLPI_OK; k++) {
        for (size_t j = 0; j < n; j++)
            slpi_element_random_nonzero(slpi_at(point, j, field), slpi_run_random(run), field);
        status = slpi_view_create(&scalings->views[k], field, point, run);
    }
    slpi_vector_destroy(point, n, field);
    return status;
}

/* A batch of rows from `first` on. A label at position r under the row v has the equation v . e =
 * r. */
static slpi_status probe_rows(slpi_linear_system *system, size_t first, slpi_labels *labels,
                              slpi_scalings *scalings, slpi_run *run)
{
    const size_t count = FLINT_MIN(SLPI_SCALED_BATCH, system->row_count - first);
    /* The entries are below 2^62, where a word is an fmpz. */
    const fmpz *rows = (const fmpz *)system->rows + first * system->unknowns;
    slpi_status status = SLPI_OK;
    slpi_run_phase(run, SLPI_PHASE_PROBE);
    for (size_t k = 0; k < scalings->count && status == SLPI_OK; k++) {
        slpi_probe_request requests[SLPI_SCALED_BATCH];
        for (size_t i = 0; i < count; i++)
            requests[i] = (slpi_probe_request){
                scalings->views[k], {.weights = rows + i * system->unknowns}, system->mod.n};
        status = slpi_probe_each(scalings->images + k * SLPI_SCALED_BATCH, requests, count, run);
    }
    slpi_run_phase(run, SLPI_PHASE_CANDIDATES);
    for (size_t place = 0; place < count && status == SLPI_OK; place++) {
        const slpi_image *image = &scalings->images[place];
        if (image->length > slpi_run_terms(run))
            return slpi_too_many_terms(run);
        const size_t *numbers = slpi_scalings_read_labels(scalings, place, system->mod.n, labels);
        for (size_t i = 0; i < image->length; i++)
            slpi_linear_system_add(system, numbers[i], first + place, image->positions[i]);
    }
    return status;
}

static slpi_status record_prime(slpi_labels *labels, slpi_scalings *scalings, size_t row_count,
                                ulong prime, slpi_run *run)
{
    const size_t n = labels->dimension;
    ulong *rows = slpi_allocate(row_count, n * sizeof *rows);
    for (size_t i = 0; i < row_count * n; i++)
        rows[i] = slpi_random_below(prime, slpi_run_random(run));
    slpi_run_phase(run, SLPI_PHASE_SOLVE);
    slpi_linear_system system;
    slpi_linear_system_init(&system, rows, row_count, n, prime);
    slpi_status status = SLPI_OK;
    for (size_t row = 0; row < row_count && status == SLPI_OK; row += SLPI_SCALED_BATCH)
        status = probe_rows(&system, row, labels, scalings, run);
    slpi_run_phase(run, SLPI_PHASE_SOLVE);
    slpi_linear_system_record(labels, &system);
    slpi_linear_system_clear(&system);
    slpi_free(rows);
    return status;
}

static slpi_status interpolate(slpi_poly *answer, slpi_run *run)
{
    const size_t n = answer->variables;
    const bool tall = slpi_run_option(run, &form) != 0;
    const size_t row_count = tall ? 2 * n : n;
    const slpi_univariate bounds = {.terms = slpi_run_terms(run),
                                    .degree = slpi_run_degree(run),
                                    .tolerance = slpi_run_option(run, &slpi_option_mu)};
    const double terms = (double)bounds.terms;
    slpi_run_count(run, SLPI_COUNT_ROUNDS, 1);
    slpi_run_phase(run, SLPI_PHASE_PRIMES);
    slpi_pool pool = {0};
    size_t primes;
    slpi_scalings scalings = {0};
    slpi_status status = slpi_majority_primes(&primes, &pool.lambda, &bounds,
                                              least_prime(tall, (double)n, terms), run);
    if (status == SLPI_OK)
        status =
            slpi_run_afford(run, 4 * (double)(row_count * n * sizeof(ulong)), "a linear system");
    /* D bounds the total degree, which is what Schwartz and Zippel's lemma needs. */
    if (status == SLPI_OK)
        status = slpi_scalings_init(&scalings, NULL, bounds.degree,
                                    (double)(primes * row_count) * terms, bounds.tolerance, run);
    if (status != SLPI_OK)
        return status;
    slpi_labels labels = {
        .ring = scalings.field, .length = scalings.count, .dimension = n, .degree = bounds.degree};
    for (size_t i = 0; i < primes; i++)
        slpi_pool_draw(&pool, slpi_run_random(run));
    status = draw_scalings(&scalings, run);
    for (size_t i = 0; i < primes && status == SLPI_OK; i++) {
        slpi_run_progress(run, "probing", (double)i / (double)primes);
        status = record_prime(&labels, &scalings, row_count, pool.drawn[i], run);
    }
    slpi_run_phase(run, SLPI_PHASE_CANDIDATES);
    slpi_labels_emit(answer, &labels, primes / 2 + 1, run);
    slpi_labels_clear(&labels);
    slpi_scalings_clear(&scalings);
    slpi_pool_clear(&pool);
    return status;
}

static void claim(slpi_claims *claims)
{
    const slpi_ring *ring = slpi_claims_ring(claims);
    const double n = slpi_claims_variables(claims);
    const bool tall = slpi_claims_option(claims, &form) != 0;
    slpi_problem_sizes sizes = slpi_kronecker_sizes(claims);
    sizes.bits = slpi_claims_log2_degree(claims);
    const slpi_majority needed =
        slpi_majority_for(sizes, least_prime(tall, n, sizes.terms),
                          slpi_claims_option(claims, &slpi_option_prime_scale));
    const double rows = needed.primes * (tall ? 2 * n : n);
    double extension = 0;
    const double probes = rows * slpi_scalings_estimate(&extension, ring, sizes.bits,
                                                        rows * sizes.terms, sizes.tolerance);
    slpi_claims_add(claims, SLPI_METRIC_ROUNDS, "1", 1);
    slpi_claims_add(claims, SLPI_METRIC_PROBES, "n (log D / lg + log(T/μ)) s", probes);
    slpi_claims_add(claims, SLPI_METRIC_MODULUS_SUM,
                    tall ? "nT log D (log D / lg + log(T/μ)) s"
                         : "nT (log D + n) (log D / lg + log(T/μ)) s",
                    probes * 2 * needed.lambda);
    slpi_claims_add(claims, SLPI_METRIC_PROBE_COST,
                    tall ? "nT log D (log D / lg + log(T/μ)) s k"
                         : "nT (log D + n) (log D / lg + log(T/μ)) s k",
                    probes * 2 * needed.lambda * extension);
    const double words = slpi_estimate_element(ring, extension);
    slpi_claims_add(claims, SLPI_METRIC_WORK, "nT (log D / lg + log(T/μ)) s (k + log D)",
                    probes * sizes.terms * (words + sizes.bits / FLINT_BITS));
    slpi_claims_add(claims, SLPI_METRIC_WORK, "n²T (log D / lg + log(T/μ))",
                    rows * n * sizes.terms);
    /* The square form shares one inverse among all terms. */
    slpi_claims_add(claims, SLPI_METRIC_WORK,
                    tall ? "n³T (log D / lg + log(T/μ))" : "n³ (log D / lg + log(T/μ))",
                    rows * n * n * (tall ? sizes.terms : 1));
    slpi_claims_add(claims, SLPI_METRIC_WORK, "(log D + log(T/μ)) lg²",
                    needed.primes * slpi_estimate_random_prime(needed.lambda));
    slpi_claims_add(claims, SLPI_METRIC_WORK, "k³ (k + log q)",
                    slpi_estimate_field_search(ring, extension));
}

const slpi_algorithm slpi_algorithm_agr16 = {
    .size = sizeof(slpi_algorithm),
    .name = "agr16",
    .summary = "agr14's labels under random substitutions, with a linear system for each prime",
    .reference = "Arnold, Giesbrecht and Roche 2016",
    .kind = SLPI_MONTE_CARLO,
    .rings = SLPI_RINGS_FINITE_FIELDS,
    .options = (const slpi_option *const[]){&slpi_option_mu, &form, &slpi_option_prime_scale, NULL},
    .field_cost =
        "Ln\\log D(T\\log D + n)(\\log D + \\log q) + n^{\\omega-1}T\\log D + n^\\omega\\log D",
    .exponent_terms = 1,
    .exponent_variables = 2,
    .exponent_log_degree = 3,
    .interpolate = interpolate,
    .claim = claim,
    .exponent_variables_outside_probes = 3};
