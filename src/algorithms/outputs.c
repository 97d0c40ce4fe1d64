/* The entry points for all the outputs at once, and for quotients. */
#include "algorithms/rational/lowest_terms.h"
#include "algorithms/rational/open/quotients.h"
#include "algorithms/request.h"
#include "check/check.h"
#include "slp/rewriting/join.h"

extern const slpi_algorithm slpi_algorithm_rays;

/* The algorithms on values try several primes in each. */
#define TRIES_BY_VALUES 2

static size_t output_count(const slpi_request *job)
{
    return job->box != NULL ? job->box->outputs : slpi_program_outputs(job->program);
}

/* NULL if the request is not for one that uses values alone. */
static const slpi_algorithm *algorithm_on_values(const slpi_request *job)
{
    const slpi_algorithm *algorithm = job->options->algorithm;
    if (algorithm->recover_outputs != NULL)
        return algorithm;
    const bool is_closed =
        job->box != NULL || (job->program->callback != NULL && job->options->is_rational);
    return is_closed && algorithm->adapts ? &slpi_algorithm_rays : NULL;
}

/* Then each output is a job for slpi_interpolate. */
static bool is_plain(const slpi_request *job)
{
    return algorithm_on_values(job) == NULL &&
           (!job->options->is_rational || job->ring->kind == SLPI_RING_RESIDUES ||
            (job->program->callback == NULL && !job->program->has_fractions &&
             !slpi_program_needs_fractions(job->program)));
}

static slpi_status name_output(const slpi_request *job, size_t output, slpi_status status)
{
    const char *name = slpi_program_output_name(job->program, output);
    if (status == SLPI_OK || output_count(job) == 1 || job->error == NULL)
        return status;
    const slpi_error cause = *job->error;
    return name != NULL
               ? slpi_fail(job->error, status, "%.100s: %s", name, cause.message)
               : slpi_fail(job->error, status, "output %zu: %s", output + 1, cause.message);
}

/* What is done for one output, whose program the request has. */
typedef slpi_status (*output_step)(const slpi_request *job, size_t output, void *data);

static slpi_status for_each_output(const slpi_request *job, output_step step, void *data)
{
    if (slpi_program_outputs(job->program) <= 1) {
        const slpi_status status = slpi_program_is_runnable(job->program, job->error);
        return status == SLPI_OK ? step(job, 0, data) : status;
    }
    slpi_status status = SLPI_OK;
    for (size_t i = 0; status == SLPI_OK && i < slpi_program_outputs(job->program); i++) {
        slpi_program *part;
        slpi_request own = *job;
        status = slpi_program_extract(&part, job->program, i, job->error);
        own.program = part;
        status = name_output(job, i, status == SLPI_OK ? step(&own, i, data) : status);
        slpi_program_destroy(part);
    }
    return status;
}

static slpi_status interpolate_one(const slpi_request *job, size_t output, void *answers)
{
    return slpi_interpolate(&((slpi_quotient *)answers)[output].numerator, job->stats, job->program,
                            job->ring, job->options, job->error);
}

/* Bounds are for each output, and so is the name in a refusal. */
static slpi_status interpolate_polynomials(slpi_quotient *answers, const slpi_request *job)
{
    const slpi_options *options = job->options;
    const bool may_join = output_count(job) > 1 && options->algorithm->adapts &&
                          options->terms == 0 && fmpz_is_zero(options->degree);
    slpi_program *joined = may_join ? slpi_program_join(job->program) : NULL;
    slpi_poly *whole = NULL;
    if (joined != NULL)
        slpi_interpolate(&whole, job->stats, joined, job->ring, options, NULL);
    slpi_program_destroy(joined);
    if (whole == NULL)
        return for_each_output(job, interpolate_one, answers);
    slpi_split_answer(answers, whole, job->program);
    slpi_poly_destroy(whole);
    return SLPI_OK;
}

static slpi_status attempt_one(const slpi_request *job, size_t output, void *answers)
{
    return slpi_attempt(&((slpi_quotient *)answers)[output].numerator, job->stats, job->program,
                        job->ring, job->options, job->error);
}

/* A quotient over Z may come of any rational constants. */
static slpi_status fit_ring(const slpi_request *job, size_t output, void *data)
{
    (void)output;
    (void)data;
    return (job->options->is_rational ? slpi_program_fits_check : slpi_program_fits_ring)(
        job->program, job->ring, job->error);
}

typedef struct {
    const slpi_quotient *answers;
    uint64_t seed;
    double error_log2; /* the weakest bound so far */
} check_of_all;

static slpi_status check_one(const slpi_request *job, size_t output, void *data)
{
    check_of_all *check = data;
    slpi_status status = slpi_program_fits_check(job->program, job->ring, job->error);
    if (status == SLPI_OK)
        status = slpi_request_check(job, &check->answers[output], check->seed);
    check->error_log2 = job->stats->check_error_log2 =
        fmax(check->error_log2, job->stats->check_error_log2);
    return status;
}

static slpi_status check_all(const slpi_request *job, const slpi_quotient *answers, uint64_t seed)
{
    return for_each_output(job, check_one, &(check_of_all){answers, seed, -HUGE_VAL});
}

/* The check knows where a divisor is zero, and finds that out for certain. */
static slpi_status blame_divisor(const slpi_request *job, size_t output, void *data)
{
    (void)output;
    (void)data;
    if (!job->program->bounds.divides)
        return SLPI_OK;
    slpi_error error;
    slpi_random random;
    slpi_random_init(&random, job->options->seed);
    const bool is_at_fault =
        slpi_compare_with_zero(job->program, job->ring, &random, &error) == SLPI_BAD_INPUT;
    return is_at_fault ? slpi_fail(job->error, SLPI_BAD_INPUT, "%s", error.message) : SLPI_OK;
}

static slpi_status recover_by_values(slpi_quotient *answers, const slpi_request *job, slpi_run *run)
{
    slpi_status status = slpi_run_set_bounds(run, 1);
    if (status == SLPI_OK)
        status = algorithm_on_values(job)->recover_outputs(answers, run);
    slpi_run_phase(run, SLPI_PHASE_OTHER);
    for (size_t i = 0; status == SLPI_OK && i < output_count(job); i++) {
        /* Drops the idle variable of a constant program. */
        answers[i].numerator->variables = job->program->variables;
        if (answers[i].denominator != NULL)
            answers[i].denominator->variables = job->program->variables;
        if (!job->options->is_rational)
            status = slpi_to_laurent(&answers[i], run);
    }
    return status;
}

static slpi_status attempt_by_values(slpi_quotient *answers, const slpi_request *job, uint64_t seed)
{
    slpi_run run;
    slpi_status status = slpi_run_init(&run, job->stats, job->program, job->ring, job->options);
    run.box = job->box;
    slpi_random_init(&run.random, seed);
    if (status == SLPI_OK)
        status = recover_by_values(answers, job, &run);
    slpi_run_clear(&run);
    if (status != SLPI_OK)
        *job->error = run.error;
    return status;
}

typedef struct {
    slpi_quotient *answers;
    slpi_polynomial_engine engine;
} open_job;

static slpi_status find_quotient(const slpi_request *job, size_t output, void *data)
{
    open_job *all = data;
    const slpi_status status = fit_ring(job, output, NULL);
    return status != SLPI_OK
               ? status
               : slpi_find_quotient(&all->answers[output], job->program, &all->engine);
}

static slpi_status attempt_open(slpi_quotient *answers, const slpi_request *job, uint64_t seed)
{
    open_job all = {.answers = answers};
    slpi_status status = slpi_polynomial_engine_init(&all.engine, job, seed);
    if (status == SLPI_OK)
        status = for_each_output(job, find_quotient, &all);
    slpi_polynomial_engine_clear(&all.engine);
    return status;
}

static slpi_status attempt_quotients(slpi_quotient *answers, const slpi_request *job, uint64_t seed)
{
    slpi_status status =
        algorithm_on_values(job) != NULL ? for_each_output(job, fit_ring, NULL) : SLPI_OK;
    if (status != SLPI_OK)
        return status;
    status = algorithm_on_values(job) != NULL ? attempt_by_values(answers, job, seed)
                                              : attempt_open(answers, job, seed);
    const bool may_divide_by_zero = status == SLPI_GAVE_UP || status == SLPI_BAD_INPUT;
    return may_divide_by_zero && for_each_output(job, blame_divisor, NULL) != SLPI_OK
               ? SLPI_BAD_INPUT
               : status;
}

static slpi_status compare_with_bounds(const slpi_quotient *answers, const slpi_request *job)
{
    slpi_status status = SLPI_OK;
    for (size_t i = 0; status == SLPI_OK && i < output_count(job); i++) {
        status = slpi_compare_with_bounds(answers[i].numerator, job);
        if (status == SLPI_OK && answers[i].denominator != NULL)
            status = slpi_compare_with_bounds(answers[i].denominator, job);
        status = name_output(job, i, status);
    }
    return status;
}

static slpi_status interpolate_quotients(slpi_quotient *answers, const slpi_request *job)
{
    const slpi_options *options = job->options;
    const size_t tries = algorithm_on_values(job) != NULL                 ? TRIES_BY_VALUES
                         : options->algorithm->kind == SLPI_DETERMINISTIC ? 1
                                                                          : SLPI_RANDOMISED_TRIES;
    for (size_t number = 0; number < tries; number++) {
        const uint64_t seed = slpi_attempt_seed(options, number);
        slpi_status status = attempt_quotients(answers, job, seed);
        if (status == SLPI_OK && options->report != NULL)
            options->report("checking", 0, options->report_data);
        if (status == SLPI_OK)
            status = check_all(job, answers, seed);
        if (status != SLPI_GAVE_UP && status != SLPI_WRONG)
            return status == SLPI_OK ? compare_with_bounds(answers, job) : status;
        slpi_quotients_clear(answers, output_count(job));
    }
    const slpi_error last = *job->error;
    return slpi_fail(job->error, SLPI_GAVE_UP, "no verified answer (%.300s)%s", last.message,
                     algorithm_on_values(job) == NULL ? ""
                     : job->box != NULL
                         ? ": probably the black box declines too much, or is not one rational "
                           "function at every prime"
                         : ": probably the field is too small for values");
}

static slpi_status answer_request(slpi_quotient *answers, slpi_request job, bool is_checked)
{
    slpi_error unwanted_error;
    slpi_stats unwanted_stats = {0};
    job.error = job.error != NULL ? job.error : &unwanted_error;
    job.stats = job.stats != NULL ? job.stats : &unwanted_stats;
    for (size_t i = 0; i < output_count(&job); i++)
        answers[i] = (slpi_quotient){0};
    slpi_status status;
    if (is_plain(&job))
        status = is_checked ? interpolate_polynomials(answers, &job)
                            : for_each_output(&job, attempt_one, answers);
    else
        status = is_checked ? interpolate_quotients(answers, &job)
                            : attempt_quotients(answers, &job, job.options->seed);
    if (status != SLPI_OK)
        slpi_quotients_clear(answers, output_count(&job));
    return status;
}

slpi_status slpi_interpolate_outputs(slpi_quotient *answers, slpi_stats *stats,
                                     const slpi_program *program, const slpi_ring *ring,
                                     const slpi_options *options, slpi_error *error)
{
    return answer_request(answers, (slpi_request){stats, program, ring, options, error, NULL},
                          true);
}

slpi_status slpi_attempt_outputs(slpi_quotient *answers, slpi_stats *stats,
                                 const slpi_program *program, const slpi_ring *ring,
                                 const slpi_options *options, slpi_error *error)
{
    return answer_request(answers, (slpi_request){stats, program, ring, options, error, NULL},
                          false);
}

slpi_status slpi_check_outputs(slpi_stats *stats, const slpi_quotient *answers,
                               const slpi_program *program, const slpi_options *options,
                               slpi_error *error)
{
    if (slpi_program_outputs(program) == 0)
        return slpi_program_is_runnable(program, error);
    const slpi_ring *ring = answers->numerator->ring;
    for (size_t i = 0; i < slpi_program_outputs(program); i++) {
        const slpi_poly *above = answers[i].numerator, *below = answers[i].denominator;
        below = below != NULL ? below : above;
        if (above->variables != program->variables || below->variables != program->variables ||
            strcmp(above->ring->name, ring->name) != 0 ||
            strcmp(below->ring->name, ring->name) != 0)
            return slpi_fail(error, SLPI_BAD_INPUT,
                             "each answer must be over one ring, in the program's %zu variables",
                             program->variables);
        if (answers[i].denominator != NULL && below->length == 0)
            return slpi_fail(error, SLPI_WRONG, "a denominator is zero");
    }
    slpi_stats unwanted = {0};
    const slpi_request job = {
        stats != NULL ? stats : &unwanted, program, ring, options, error, NULL};
    return check_all(&job, answers, options == NULL ? 1 : options->seed);
}

slpi_status slpi_interpolate_black_box(slpi_quotient *answers, slpi_stats *stats,
                                       const slpi_black_box *box, const slpi_ring *ring,
                                       const slpi_options *options, slpi_error *error)
{
    slpi_black_box own = {0};
    memcpy(&own, box, FLINT_MIN(box->size, sizeof own));
    if (own.evaluate == NULL || own.variables == 0 || own.variables > SLPI_MAX_VARIABLES ||
        own.outputs == 0 || own.outputs > SLPI_MAX_OUTPUTS)
        return slpi_fail(error, SLPI_BAD_INPUT,
                         "a black box needs .size, .evaluate, and from 1 to 100000 variables and "
                         "outputs");
    memset(answers, 0, own.outputs * sizeof *answers);
    slpi_program *variables = slpi_program_create(own.variables, NULL);
    slpi_status status =
        slpi_program_set_output(variables, slpi_program_integer(variables, 0), error);
    const slpi_request job = {stats, variables, ring, options, error, &own};
    if (status == SLPI_OK && algorithm_on_values(&job) == NULL)
        status = slpi_fail(error, SLPI_UNSUPPORTED,
                           "%s needs a program; a black box suits auto, rays and cuyt-lee",
                           options->algorithm->name);
    if (status == SLPI_OK)
        status = answer_request(answers, job, true);
    slpi_program_destroy(variables);
    return status;
}
