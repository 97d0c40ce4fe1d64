/* The entry points: bounds, attempts, and the check. */
#include "algorithms/blame.h"
#include "algorithms/fast/direct/direct.h"
#include "algorithms/request.h"
#include "base/parallel.h"
#include "check/black_box.h"
#include "division/quotient.h"

enum {
    /* A program with at most this many terms by its own bound is not worth doubling up to. */
    SMALL_BOUND = 16,
    /* While T is doubled for a callback, the search for a term above its degree goes to this share
     * of T. That adds at most a quarter to the calls. */
    BLAME_SHARE = 64
};

/* Larger bounds are refused by every algorithm that reads them; this keeps their sums in range. */
#define MAX_TERMS ((uint64_t)1 << 44)

static uint64_t program_terms(const slpi_program *program)
{
    return (uint64_t)fmax(1, fmin(program->bounds.terms, (double)MAX_TERMS));
}

slpi_status slpi_run_set_bounds(slpi_run *run, uint64_t terms)
{
    const slpi_algorithm *algorithm = run->options->algorithm;
    if ((algorithm->rings & run->ring->kind) == 0)
        return slpi_fail(&run->error, SLPI_UNSUPPORTED, "%s does not work over %.60s%s",
                         algorithm->name, run->ring->name,
                         algorithm->rings == SLPI_RINGS_FINITE_FIELDS ? "; it needs a finite field"
                                                                      : "");
    if (fmpz_bits(run->options->degree) > SLPI_MAX_DEGREE_BITS + 1)
        return slpi_fail(&run->error, SLPI_BAD_INPUT, "D has more than the limit of 2^14 bits");
    const slpi_options *options = run->options;
    const double slack = slpi_options_value(options, &slpi_option_terms_slack);
    run->terms = (uint64_t)fmin(ceil((double)terms * slack), (double)MAX_TERMS);
    if (fmpz_sgn(options->degree) > 0 && !options->algorithm->finds_bounds)
        fmpz_set(run->degree, options->degree);
    else
        fmpz_add_ui(run->degree, run->program->bounds.degree, 1);
    /* A double is an integer times 2^-52, once it is at least 1. */
    fmpz_t scale;
    fmpz_init(scale);
    fmpz_set_d(scale, ldexp(slpi_options_value(options, &slpi_option_degree_slack), 52));
    fmpz_mul(run->degree, run->degree, scale);
    fmpz_cdiv_q_2exp(run->degree, run->degree, 52);
    fmpz_clear(scale);
    return SLPI_OK;
}

static slpi_status find_terms(slpi_poly *poly, slpi_run *run)
{
    const slong variables = (slong)poly->variables;
    fmpz *shift = slpi_probe_divides(run) ? _fmpz_vec_init(variables) : NULL;
    slpi_status status = shift == NULL ? SLPI_OK : slpi_run_measure_quotient(shift, run);
    if (status == SLPI_OK)
        status = run->options->algorithm->interpolate(poly, run);
    slpi_run_phase(run, SLPI_PHASE_OTHER);
    if (status == SLPI_OK) {
        if (!run->answer_is_normal)
            slpi_poly_normalise_threaded(poly, run->threads);
        assert(slpi_poly_is_normal(poly));
        if (shift != NULL)
            slpi_poly_divide_by_monomial(poly, shift);
    }
    if (shift != NULL)
        _fmpz_vec_clear(shift, variables);
    return status;
}

static slpi_status run_algorithm(slpi_poly **answer, slpi_run *run, uint64_t terms)
{
    const slpi_algorithm *algorithm = run->options->algorithm;
    slpi_status status = slpi_run_set_bounds(run, terms);
    if (status != SLPI_OK)
        return status;
    if (slpi_probe_divides(run) && !algorithm->divides)
        return slpi_fail(&run->error, SLPI_UNSUPPORTED,
                         "%s cannot run a program that divides by more than a number; auto, peel, "
                         "packed, flint and expand can",
                         algorithm->name);
    if (slpi_probe_is_callback(run) && !algorithm->takes_callback)
        return slpi_fail(&run->error, SLPI_UNSUPPORTED,
                         "%s needs a program; a callback suits auto, kaltofen-lee, ben-or-tiwari "
                         "and zippel",
                         algorithm->name);
    slpi_poly *poly = slpi_poly_create(slpi_run_variables(run), run->ring);
    bool is_answered = false;
    if (algorithm->adapts)
        status = slpi_answer_directly(&is_answered, poly, run);
    if (status == SLPI_OK && !is_answered)
        status = find_terms(poly, run);
    /* Drops the idle variable of a constant program. */
    if (status == SLPI_OK)
        poly->variables = run->program->variables;
    else
        slpi_poly_destroy(poly);
    *answer = status == SLPI_OK ? poly : NULL;
    return status;
}

static slpi_status attempt(slpi_poly **answer, const slpi_request *job, uint64_t terms,
                           uint64_t seed)
{
    *answer = NULL;
    slpi_stats unwanted = {0};
    slpi_run run;
    slpi_status status = slpi_run_init(&run, job->stats != NULL ? job->stats : &unwanted,
                                       job->program, job->ring, job->options);
    slpi_random_init(&run.random, seed);
    if (status == SLPI_OK)
        status = run_algorithm(answer, &run, terms);
    slpi_run_clear(&run);
    if (status != SLPI_OK && job->error != NULL)
        *job->error = run.error;
    return status;
}

/* For an algorithm that finds all the outputs at once. */
static slpi_status as_only_output(slpi_poly **answer, const slpi_request *job, bool is_checked)
{
    slpi_options polynomial = *job->options;
    polynomial.is_rational = false;
    slpi_quotient found = {0};
    slpi_status status = slpi_program_is_runnable(job->program, job->error);
    if (status == SLPI_OK)
        status = (is_checked ? slpi_interpolate_outputs : slpi_attempt_outputs)(
            &found, job->stats, job->program, job->ring, &polynomial, job->error);
    *answer = found.numerator;
    return status;
}

slpi_status slpi_attempt(slpi_poly **answer, slpi_stats *stats, const slpi_program *program,
                         const slpi_ring *ring, const slpi_options *options, slpi_error *error)
{
    const slpi_request job = {stats, program, ring, options, error, NULL};
    if (options->algorithm->recover_outputs != NULL)
        return as_only_output(answer, &job, false);
    return attempt(answer, &job, options->terms != 0 ? options->terms : program_terms(program),
                   options->seed);
}

slpi_status slpi_request_check(const slpi_request *job, const slpi_quotient *answer, uint64_t seed)
{
    const size_t threads =
        job->options == NULL ? 1 : (size_t)slpi_options_value(job->options, &slpi_option_threads);
    slpi_stats unwanted = {0};
    slpi_stopwatch stopwatch =
        slpi_stopwatch_start(job->stats != NULL ? job->stats : &unwanted, SLPI_PHASE_VERIFY);
    /* Not the stream that an algorithm with this seed drew from. */
    slpi_random random;
    slpi_random_init(&random, slpi_hash_bytes(seed, "check", 5));
    slpi_comparison comparison = {.program = job->program,
                                  .poly = answer->numerator,
                                  .denominator = answer->denominator,
                                  .threads = threads};
    const slpi_status status =
        job->box != NULL ? slpi_compare_with_box(&comparison, answer, job->box, &random, job->error)
                         : slpi_compare_at_points(&comparison, &random, job->error);
    stopwatch.stats->check_error_log2 = comparison.error_log2;
    stopwatch.stats->check_assumed_degree =
        isinf(comparison.assumed_degree) ? 0 : comparison.assumed_degree;
    slpi_stopwatch_switch(&stopwatch, SLPI_PHASE_OTHER);
    slpi_parallel_finish(threads);
    return status;
}

slpi_status slpi_program_fits_check(const slpi_program *program, const slpi_ring *ring,
                                    slpi_error *error)
{
    return ring->kind == SLPI_RING_INTEGERS && !program->has_generator
               ? slpi_program_is_runnable(program, error)
               : slpi_program_fits_ring(program, ring, error);
}

slpi_status slpi_check(slpi_stats *stats, const slpi_poly *answer, const slpi_program *program,
                       const slpi_options *options, slpi_error *error)
{
    if (answer->variables != program->variables)
        return slpi_fail(error, SLPI_BAD_INPUT, "the answer has %zu variables, and the program %zu",
                         answer->variables, program->variables);
    const slpi_request job = {stats, program, answer->ring, options, error, NULL};
    const slpi_status status = slpi_program_fits_check(program, answer->ring, error);
    slpi_poly unchanged = *answer;
    return status == SLPI_OK ? slpi_request_check(&job, &(slpi_quotient){&unchanged, NULL},
                                                  options == NULL ? 1 : options->seed)
                             : status;
}

/* Whether D was given, and the program's own bound does not show that it is large enough. */
static bool degree_may_be_too_small(const slpi_request *job)
{
    const fmpz *given = job->options->degree;
    return fmpz_sgn(given) > 0 && fmpz_cmp(given, job->program->bounds.degree) <= 0;
}

slpi_status slpi_compare_with_bounds(const slpi_poly *answer, const slpi_request *job)
{
    const slpi_options *options = job->options;
    if (options->terms != 0 && answer->length > options->terms)
        return slpi_fail(job->error, SLPI_GAVE_UP,
                         "the bound T is too small: the polynomial has %zu terms", answer->length);
    /* The program's own bound is on a single output that is a Laurent polynomial. */
    const bool is_one_polynomial =
        !options->is_rational && options->algorithm->recover_outputs == NULL && job->box == NULL;
    if (is_one_polynomial ? !degree_may_be_too_small(job) : fmpz_sgn(options->degree) <= 0)
        return SLPI_OK;
    fmpz_t degree;
    fmpz_init(degree);
    slpi_poly_degree(degree, answer);
    char *digits = fmpz_get_str(NULL, 10, degree);
    slpi_status status = SLPI_OK;
    if (fmpz_cmp(degree, options->degree) >= 0)
        status = slpi_fail(
            job->error, SLPI_GAVE_UP,
            "the bound D is too small: it must be greater than the total degree, %.80s", digits);
    slpi_free(digits);
    fmpz_clear(degree);
    return status;
}

static slpi_status explain_failure(const slpi_request *job, size_t tries)
{
    if (job->error == NULL)
        return SLPI_GAVE_UP;
    const slpi_error last = *job->error;
    const bool terms = job->options->terms != 0, degree = fmpz_sgn(job->options->degree) > 0;
    const char *cause = terms && degree ? "the bound T or D is too small"
                        : terms         ? "the bound T is too small"
                        : degree        ? "the bound D is too small"
                        : job->program->callback != NULL
                            ? "the callback declines too much, or is no polynomial within its bound"
                            : "the options are too weak for this program";
    return slpi_fail(job->error, SLPI_GAVE_UP,
                     "no verified answer after %zu %s (%.200s): probably %s", tries,
                     tries == 1 ? "attempt" : "attempts", last.message, cause);
}

static slpi_status checked_attempt(slpi_poly **answer, const slpi_request *job, uint64_t terms,
                                   size_t number)
{
    const slpi_options *options = job->options;
    const uint64_t seed = slpi_attempt_seed(options, number);
    slpi_status status = attempt(answer, job, terms, seed);
    if (status == SLPI_OK && options->report != NULL)
        options->report("checking", 0, options->report_data);
    if (status == SLPI_OK)
        status = slpi_request_check(job, &(slpi_quotient){*answer, NULL}, seed);
    if (status != SLPI_OK) {
        slpi_poly_destroy(*answer);
        *answer = NULL;
    }
    return status;
}

/* If it is D that is too small, doubling T would go on to no purpose. */
static bool succeeds_without_degree(slpi_poly **answer, slpi_request job, uint64_t terms,
                                    size_t number)
{
    if (!degree_may_be_too_small(&job))
        return false;
    slpi_options unbounded = *job.options;
    fmpz_init(unbounded.degree);
    job.options = &unbounded;
    job.error = NULL;
    return checked_attempt(answer, &job, terms, number) == SLPI_OK;
}

/* A callback that is not what it was said to be looks like bad luck, or like too many terms. */
static slpi_status blame_callback(const slpi_request *job, slpi_status status)
{
    if (job->program->callback == NULL)
        return status;
    const slpi_status fault =
        slpi_blame_callback(job->program, job->ring, job->options, job->error);
    return fault != SLPI_OK ? fault : status;
}

static bool has_integer_coefficients(const slpi_poly *over_rationals)
{
    for (size_t i = 0; i < over_rationals->length; i++)
        if (slpi_poly_coefficient_at(over_rationals, i)[1] != 0)
            return false;
    return true;
}

/* Fractions on the way may leave none in the answer, as in (2x + 2)/2. */
static slpi_status interpolate_through_rationals(slpi_poly **answer, const slpi_request *job)
{
    slpi_ring *rationals = slpi_ring_unbounded(SLPI_RING_RATIONALS);
    slpi_status status =
        slpi_interpolate(answer, job->stats, job->program, rationals, job->options, job->error);
    if (status == SLPI_OK && has_integer_coefficients(*answer)) {
        slpi_poly_change_ring(*answer, job->ring);
    } else if (status == SLPI_OK) {
        slpi_poly_destroy(*answer);
        *answer = NULL;
        status = slpi_program_fits_ring(job->program, job->ring, job->error);
    }
    slpi_ring_destroy(rationals);
    return status;
}

slpi_status slpi_interpolate(slpi_poly **answer, slpi_stats *stats, const slpi_program *program,
                             const slpi_ring *ring, const slpi_options *options, slpi_error *error)
{
    slpi_error latest = {0};
    slpi_stats unwanted = {0};
    const slpi_request job = {stats != NULL ? stats : &unwanted, program, ring, options,
                              error != NULL ? error : &latest,   NULL};
    if (options->algorithm->recover_outputs != NULL)
        return as_only_output(answer, &job, true);
    if (ring->kind == SLPI_RING_INTEGERS &&
        (options->algorithm->rings & SLPI_RING_RATIONALS) != 0 && !program->has_generator &&
        program->has_fractions && slpi_program_is_runnable(program, NULL) == SLPI_OK)
        return interpolate_through_rationals(answer, &job);
    const uint64_t *probes = &job.stats->counters[SLPI_COUNT_PROBES], earlier_probes = *probes;
    const uint64_t most_terms = options->terms != 0 ? options->terms : program_terms(program);
    const bool doubling =
        options->terms == 0 && !options->algorithm->finds_bounds && most_terms > SMALL_BOUND;
    uint64_t terms = doubling ? SMALL_BOUND : most_terms;
    size_t tries_left = options->algorithm->kind == SLPI_DETERMINISTIC ? 1 : SLPI_RANDOMISED_TRIES;
    for (size_t number = 0;; number++) {
        slpi_status status = checked_attempt(answer, &job, terms, number);
        if (doubling && (status == SLPI_GAVE_UP || status == SLPI_WRONG) &&
            succeeds_without_degree(answer, job, terms, number))
            status = SLPI_OK;
        if (*answer != NULL)
            status = slpi_compare_with_bounds(*answer, &job);
        if (*answer != NULL && status != SLPI_OK) {
            slpi_poly_destroy(*answer);
            *answer = NULL;
            return status;
        }
        if (status != SLPI_GAVE_UP && status != SLPI_WRONG)
            return status == SLPI_OK || *probes == earlier_probes ? status
                                                                  : blame_callback(&job, status);
        if (terms == most_terms && --tries_left == 0)
            return blame_callback(&job, explain_failure(&job, number + 1));
        if (program->callback != NULL && terms < most_terms &&
            slpi_blame_degree(program, ring, options, terms / BLAME_SHARE, job.error) != SLPI_OK)
            return SLPI_BAD_INPUT;
        terms = FLINT_MIN(2 * terms, most_terms);
    }
}
