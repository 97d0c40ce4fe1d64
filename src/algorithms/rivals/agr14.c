/* Arnold, Giesbrecht and Roche 2014, the paper's PUniPoly2: label each term by its coefficients
 * under a few scalings, and keep the labels seen at most of the primes. Several variables go
 * through Arnold and Roche's randomised Kronecker substitution.
 */
#include <slpi/toolkit/options.h>

#include "algorithms/common/labels.h"
#include "algorithms/common/linear.h"
#include "algorithms/common/solvers.h"
#include "ring/extension.h"

static const slpi_option inner = SLPI_INNER_OPTION("agr14", "agr13", "agr14-majority");

/* The views of f(alpha_k x), with alpha_0 = 1, and the known part scaled to match. */
static slpi_status draw_scalings(slpi_scalings *scalings, slpi_known *known,
                                 const slpi_univariate *problem, slpi_run *run)
{
    const slpi_ring *field = scalings->field;
    ulong *alpha = slpi_vector_create(1, field);
    slpi_element_one(alpha, field);
    slpi_status status = SLPI_OK;
    slpi_run_phase(run, SLPI_PHASE_UPDATE);
    for (size_t k = 0; k < scalings->count; k++) {
        slpi_known_init(&known[k], problem->known, problem->degree, field);
        if (k > 0) {
            slpi_element_random_nonzero(alpha, slpi_run_random(run), field);
            slpi_monomials_scale(known[k].negated, &known[k].monomials, alpha, field);
        }
        if (status == SLPI_OK && k == 0)
            status =
                slpi_view_create(&scalings->views[0], field, slpi_view_scales(problem->view), run);
        else if (status == SLPI_OK)
            status = slpi_scaled_view(&scalings->views[k], problem, alpha, field, run);
    }
    slpi_vector_destroy(alpha, 1, field);
    return status;
}

static slpi_status record_primes(slpi_labels *labels, slpi_scalings *scalings, slpi_known *known,
                                 const slpi_univariate *problem, const ulong *primes, size_t count,
                                 slpi_run *run)
{
    slpi_status status = SLPI_OK;
    slpi_run_phase(run, SLPI_PHASE_PROBE);
    for (size_t k = 0; k < scalings->count && status == SLPI_OK; k++)
        status = slpi_probe_images(scalings->images + k * SLPI_SCALED_BATCH, scalings->views[k],
                                   &problem->substitution, primes, count);
    if (status != SLPI_OK)
        return status;
    slpi_run_phase(run, known->monomials.count > 0 ? SLPI_PHASE_UPDATE : SLPI_PHASE_CANDIDATES);
    for (size_t k = 0; k < scalings->count; k++)
        slpi_known_subtract(scalings->images + k * SLPI_SCALED_BATCH, primes, count, &known[k],
                            run);
    slpi_run_phase(run, SLPI_PHASE_CANDIDATES);
    for (size_t place = 0; place < count; place++) {
        const slpi_image *image = &scalings->images[place];
        if (image->length > problem->terms)
            return slpi_too_many_terms(run);
        const size_t *numbers = slpi_scalings_read_labels(scalings, place, primes[place], labels);
        for (size_t i = 0; i < image->length; i++)
            slpi_labels_record(labels, numbers[i], &image->positions[i], primes[place]);
    }
    return SLPI_OK;
}

slpi_status slpi_solve_agr14(slpi_poly *result, const slpi_univariate *problem, slpi_run *run)
{
    slpi_run_count(run, SLPI_COUNT_ROUNDS, 1);
    slpi_run_phase(run, SLPI_PHASE_PRIMES);
    slpi_pool pool = {0};
    size_t primes;
    slpi_scalings scalings = {0};
    /* A view's scales are elements of its own field, which was chosen to be large enough. */
    const slpi_ring *field = slpi_view_scales(problem->view) != NULL ? result->ring : NULL;
    slpi_status status = slpi_majority_primes(&primes, &pool.lambda, problem, 0, run);
    if (status == SLPI_OK)
        status =
            slpi_scalings_init(&scalings, field, problem->degree,
                               (double)primes * (double)problem->terms, problem->tolerance, run);
    if (status != SLPI_OK)
        return status;
    slpi_known *known = slpi_allocate(scalings.count, sizeof *known);
    slpi_labels labels = {.ring = scalings.field,
                          .length = scalings.count,
                          .dimension = 1,
                          .degree = problem->degree};
    for (size_t i = 0; i < primes; i++)
        slpi_pool_draw(&pool, slpi_run_random(run));
    status = draw_scalings(&scalings, known, problem, run);
    for (size_t first = 0; first < primes && status == SLPI_OK; first += SLPI_SCALED_BATCH)
        status = record_primes(&labels, &scalings, known, problem, pool.drawn + first,
                               FLINT_MIN(SLPI_SCALED_BATCH, primes - first), run);
    slpi_labels_emit(result, &labels, primes / 2 + 1, run);
    slpi_run_phase(run, SLPI_PHASE_OTHER);
    slpi_poly_normalise(result);
    for (size_t k = 0; k < scalings.count; k++)
        slpi_known_clear(&known[k]);
    slpi_free(known);
    slpi_labels_clear(&labels);
    slpi_scalings_clear(&scalings);
    slpi_pool_clear(&pool);
    return status;
}

/* The univariate polynomials f(a_1 x^v_1, ..., a_n x^v_n), for random rows v. */
typedef struct {
    size_t count, variables;
    ulong range; /* of a row's entries */
    ulong *rows;
    slpi_poly **parts;
} substitutions;

static slpi_status solve_parts(substitutions *all, const slpi_view *view, slpi_run *run)
{
    const size_t n = all->variables;
    fmpz *weights = _fmpz_vec_init(n + 1), *degree = weights + n;
    fmpz_sub_ui(degree, slpi_run_degree(run), 1);
    fmpz_mul_ui(degree, degree, all->range - 1);
    fmpz_mul_ui(degree, degree, n);
    fmpz_add_ui(degree, degree, 1);
    const slpi_univariate problem = {.view = view,
                                     .substitution = {.weights = weights},
                                     .terms = slpi_run_terms(run),
                                     .degree = degree,
                                     .tolerance = slpi_run_option(run, &slpi_option_mu) /
                                                  (3 * (double)all->count)};
    slpi_status status = SLPI_OK;
    for (size_t row = 0; row < all->count && status == SLPI_OK; row++) {
        slpi_run_progress(run, "univariate interpolations", (double)row / (double)all->count);
        for (size_t j = 0; j < n; j++) {
            all->rows[row * n + j] = slpi_random_below(all->range, slpi_run_random(run));
            fmpz_set_ui(weights + j, all->rows[row * n + j]);
        }
        all->parts[row] = slpi_poly_create(1, slpi_view_ring(view));
        status = slpi_chosen_solver(run, &inner)(all->parts[row], &problem, run);
    }
    _fmpz_vec_clear(weights, n + 1);
    return status;
}

/* Each term b x^d of a part gives the label b the equation v . e = d, here modulo one prime. */
static void solve_modulo(slpi_labels *labels, const substitutions *all, ulong prime)
{
    slpi_linear_system system;
    slpi_linear_system_init(&system, all->rows, all->count, all->variables, prime);
    fmpz_t exponent;
    fmpz_init(exponent);
    for (size_t row = 0; row < all->count; row++) {
        const slpi_poly *part = all->parts[row];
        for (size_t i = 0; i < part->length; i++) {
            slpi_poly_exponents(exponent, part, i);
            slpi_linear_system_add(&system,
                                   slpi_labels_intern(labels, slpi_poly_coefficient_at(part, i)),
                                   row, fmpz_fdiv_ui(exponent, prime));
        }
    }
    fmpz_clear(exponent);
    slpi_linear_system_record(labels, &system);
    slpi_linear_system_clear(&system);
}

static void combine_parts(slpi_poly *answer, const substitutions *all, const ulong *point,
                          const slpi_ring *field, slpi_run *run)
{
    slpi_run_phase(run, SLPI_PHASE_SOLVE);
    slpi_labels labels = {
        .ring = field, .length = 1, .dimension = all->variables, .degree = slpi_run_degree(run)};
    const size_t primes = fmpz_bits(labels.degree) / 62 + 1;
    ulong prime = UWORD(1) << 62;
    for (size_t i = 0; i < primes; i++)
        solve_modulo(&labels, all, prime = n_nextprime(prime, 1));
    slpi_run_phase(run, SLPI_PHASE_CANDIDATES);
    slpi_poly *scaled = slpi_poly_create(all->variables, field);
    slpi_labels_emit(scaled, &labels, primes, run);
    slpi_unscale(answer, scaled, point);
    slpi_poly_destroy(scaled);
    slpi_labels_clear(&labels);
}

/* Large enough that the nu T sums of terms all get different labels, but for a third of mu.
 * See "Several variables for agr14" in docs/proofs.md. */
static slpi_status labelling_field(const slpi_ring **field, size_t rows, slpi_run *run)
{
    const double sums = (double)rows * (double)slpi_run_terms(run);
    fmpz_t size;
    fmpz_init(size);
    fmpz_set_d(size, ceil(1.5 * (double)slpi_run_variables(run) * sums * sums /
                          slpi_run_option(run, &slpi_option_mu)));
    fmpz_mul(size, size, slpi_run_degree(run));
    fmpz_add_ui(size, size, 1);
    const size_t factor = slpi_extension_degree(slpi_run_ring(run), size);
    fmpz_clear(size);
    return slpi_run_extension(field, factor, run);
}

/* So that each term is alone in n independent rows; see the same section. */
static double rows_needed(double n, double terms, double mu)
{
    return fmax(4 * n, ceil(3 * log(3 * terms / mu)));
}

static slpi_status interpolate(slpi_poly *answer, slpi_run *run)
{
    const size_t n = answer->variables;
    if (n == 1)
        return slpi_solve_by_kronecker(answer, slpi_chosen_solver(run, &inner), run);
    const double terms = (double)slpi_run_terms(run);
    const double rows = rows_needed((double)n, terms, slpi_run_option(run, &slpi_option_mu));
    const slpi_ring *field;
    slpi_status status = slpi_run_afford(
        run, rows * ((double)n + 4 * fmin(terms, slpi_probe_terms_bound(run))) * sizeof(ulong),
        "the linear systems");
    if (status == SLPI_OK)
        status = labelling_field(&field, (size_t)rows, run);
    if (status != SLPI_OK)
        return status;

    substitutions all = {(size_t)rows, n, 3 * slpi_run_terms(run),
                         slpi_allocate((size_t)rows, n * sizeof(ulong)),
                         slpi_allocate_zeroed((size_t)rows, sizeof(slpi_poly *))};
    ulong *point = slpi_vector_create(n, field);
    for (size_t j = 0; j < n; j++)
        slpi_element_random_nonzero(slpi_at(point, j, field), slpi_run_random(run), field);
    slpi_view *view;
    status = slpi_view_create(&view, field, point, run);
    if (status == SLPI_OK)
        status = solve_parts(&all, view, run);
    if (status == SLPI_OK)
        combine_parts(answer, &all, point, field, run);
    slpi_view_destroy(view);
    slpi_vector_destroy(point, n, field);
    for (size_t row = 0; row < all.count; row++)
        slpi_poly_destroy(all.parts[row]);
    slpi_free(all.parts);
    slpi_free(all.rows);
    return status;
}

slpi_solver_bounds slpi_agr14_bounds(slpi_problem_sizes sizes, double extension,
                                     const slpi_claims *claims)
{
    const slpi_ring *ring = slpi_claims_ring(claims);
    const slpi_majority needed =
        slpi_majority_for(sizes, 0, slpi_claims_option(claims, &slpi_option_prime_scale));
    const double scalings = slpi_scalings_estimate(&extension, ring, sizes.bits,
                                                   needed.primes * sizes.terms, sizes.tolerance);
    const double probes = needed.primes * scalings, words = slpi_estimate_element(ring, extension);
    const double lookups = probes * (sizes.terms + sizes.known);
    return (slpi_solver_bounds){.rounds = 1,
                                .prime_probes = probes,
                                .prime_moduli = probes * 2 * needed.lambda,
                                .extension = extension,
                                .primes = needed.primes * slpi_estimate_random_prime(needed.lambda),
                                .lookups = lookups * words,
                                .reductions = lookups * sizes.bits / FLINT_BITS,
                                .arithmetic =
                                    (scalings - 1) * sizes.known * sizes.bits * words * words};
}

static void claim(slpi_claims *claims)
{
    const slpi_univariate_solver solver = slpi_claimed_solver(claims, &inner);
    if (solver == slpi_solve_agr13)
        return;
    const slpi_ring *ring = slpi_claims_ring(claims);
    const double n = slpi_claims_variables(claims), bits = slpi_claims_log2_degree(claims);
    slpi_problem_sizes part = slpi_kronecker_sizes(claims);
    double rows = 1, extension = 0;
    if (n > 1) {
        rows = rows_needed(n, part.terms, part.tolerance);
        const double sums = rows * part.terms;
        extension =
            slpi_estimate_extension(ring, bits + log2(1.5 * n * sums * sums / part.tolerance));
        part.bits = bits + log2(3 * n * part.terms);
        part.tolerance /= 3 * rows;
        const double words = slpi_estimate_element(ring, extension);
        slpi_claims_add(claims, SLPI_METRIC_WORK, "n³T log D",
                        n * n * n * part.terms * ceil(bits / FLINT_BITS));
        slpi_claims_add(claims, SLPI_METRIC_WORK, "nT log D k²",
                        n * part.terms * bits * words * words);
    }
    rows *= slpi_claimed_runs(&part, solver);
    const slpi_solver_bounds each = slpi_agr14_bounds(part, extension, claims);
    slpi_claims_add(claims, SLPI_METRIC_ROUNDS, "n", rows);
    slpi_claims_add(claims, SLPI_METRIC_PROBES, "n (log D / lg + log(T/μ)) s",
                    rows * each.prime_probes);
    slpi_claims_add(claims, SLPI_METRIC_MODULUS_SUM, "nT log D (log D / lg + log(T/μ)) s",
                    rows * each.prime_moduli);
    slpi_claims_add(claims, SLPI_METRIC_PROBE_COST, "nT log D (log D / lg + log(T/μ)) s k",
                    rows * each.prime_moduli * each.extension);
    slpi_claims_add(claims, SLPI_METRIC_WORK, "n (log D + log(T/μ)) lg²", rows * each.primes);
    slpi_claims_add(claims, SLPI_METRIC_WORK, "nT (log D / lg + log(T/μ)) s (k + log D)",
                    rows * (each.lookups + each.reductions));
    slpi_claims_add(claims, SLPI_METRIC_WORK, "k³ (k + log q)",
                    slpi_estimate_field_search(ring, each.extension));
}

const slpi_algorithm slpi_algorithm_agr14 = {
    .size = sizeof(slpi_algorithm),
    .name = "agr14",
    .summary = "labels terms by scaled coefficients, and takes a majority over random primes",
    .reference = "Arnold, Giesbrecht and Roche 2014",
    .kind = SLPI_MONTE_CARLO,
    .rings = SLPI_RINGS_FINITE_FIELDS,
    .options =
        (const slpi_option *const[]){&slpi_option_mu, &inner, &slpi_option_prime_scale, NULL},
    .field_cost = "LnT\\log^2 D(\\log D + \\log q) + n^\\omega T",
    .exponent_terms = 1,
    .exponent_variables = 1,
    .exponent_log_degree = 3,
    .interpolate = interpolate,
    .claim = claim,
    .revision = 1,
    .exponent_log_inverse_mu = 1,
    .exponent_variables_outside_probes = 3};
