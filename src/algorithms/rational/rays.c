/* Rational functions from values alone, at about two evaluations for each term of a sparse answer,
 * and one for each of a dense one. docs/rational.md has the method.
 *
 * It starts on guesses, and each time that they fail it learns one more thing and starts again. The
 * points stay the same where they can, and the run keeps every value, so that costs little.
 */
#include "algorithms/rational/values/attempts.h"
#include "algorithms/rational/values/divisor.h"
#include "algorithms/rational/values/guess.h"
#include "algorithms/rational/values/lift.h"
#include "algorithms/rational/values/sweep.h"

enum {
    /* A survey is made once the evaluations reach so many times its own, or no part has ended for
     * so many. These were tuned on seed 1 of the rational problems, and on the suite's small ones.
     */
    PATIENCE = 8,
    STALL = 2,
    /* Unless it would add more than 1/this to those of a dense answer. */
    DENSE_SHARE = 24,
    /* The axes may shorten the radices, and so save a block. That needs a new sweep. */
    AXES_PATIENCE = 2,
    /* Otherwise they help only an answer that is nearly dense, and wait for 1/this of its cost. */
    NEARLY_DENSE = 4,
    /* An axis of a homogeneous polynomial is no shorter for its ray's being so. */
    LEAST_AXIS_COST = 64,
    /* Weights are 1 or 2 at first. Then their range doubles, and by the isolation lemma it has an
     * even chance once it is 2 n. */
    GENTLE_WEIGHINGS = 2,
    MOST_WEIGHINGS = 16
};

typedef struct {
    const slpi_sampler *sampler;
    slpi_factors *factors;
    bool seeks_all_factors;
    ulong *start;
    slong *weights;
    size_t weighings;
    slpi_encoding encoding;
    slpi_survey survey;
    slpi_model model;
    bool has_divisors;
    double line_cost, axes_cost; /* in evaluations, as ray 0 suggests */
} search;

static slpi_frame frame_of(const search *state)
{
    return (slpi_frame){state->sampler, state->weights, state->start, state->encoding.ratios,
                        &state->encoding};
}

static bool is_surveyed(const search *state)
{
    return state->survey.has_line || state->survey.has_axes;
}

static void estimate_surveys(search *state, const slpi_trace *traces)
{
    double ray_cost = state->line_cost = 0;
    for (size_t i = 0; i < state->sampler->outputs; i++) {
        const slpi_profile *above = &traces[i].sides[SLPI_ABOVE],
                           *below = &traces[i].sides[SLPI_BELOW];
        const double points = (double)(slpi_highest_degree(above) + slpi_highest_degree(below)) -
                              2 * fmin(0, (double)slpi_lowest_degree(above)) + 2;
        state->line_cost = fmax(state->line_cost, points);
        ray_cost = fmax(ray_cost, below->count > 1 ? points : 2 * (double)above->count + 1);
    }
    state->axes_cost = (double)state->sampler->variables * fmax(ray_cost, LEAST_AXIS_COST);
}

static slpi_status scan_first_ray(search *state)
{
    const slpi_sampler *sampler = state->sampler;
    slpi_model_clear(&state->model);
    slpi_trace *traces;
    slpi_status status = slpi_scan(&traces, sampler, NULL, state->start, state->weights);
    for (size_t i = 0; status == SLPI_OK && i < sampler->outputs; i++)
        if (traces[i].sides[SLPI_BELOW].count > 1 && !slpi_run_is_rational(sampler->run))
            status = slpi_run_refuse_quotient(sampler->run);
    if (status == SLPI_OK) {
        estimate_surveys(state, traces);
        state->model = slpi_model_create(traces, state->survey.keys, sampler);
    }
    slpi_traces_destroy(traces, sampler);
    return status;
}

static slpi_status divide_by_guess(slpi_patience *patience, search *state)
{
    ulong *radices = slpi_allocate(state->model.variables, sizeof *radices);
    radices[0] = slpi_guess_radix(&state->model);
    for (size_t i = 1; i < state->model.variables; i++)
        radices[i] = radices[0];
    slpi_status status = slpi_encoding_fit(&state->encoding, radices, state->sampler);
    slpi_free(radices);
    const slpi_frame frame = frame_of(state);
    double dense_cost = HUGE_VAL;
    if (status == SLPI_OK)
        status = slpi_guess_divisors(&dense_cost, &state->model, &frame);
    const double survey_cost = fmin(state->line_cost, state->axes_cost);
    if (dense_cost > DENSE_SHARE * survey_cost)
        *patience = (slpi_patience){PATIENCE * survey_cost, STALL * survey_cost};
    return status;
}

static double patience_before_axes(const search *state)
{
    const double axes_cost = (double)state->model.variables * state->line_cost;
    if (state->encoding.blocks > 1)
        return AXES_PATIENCE * axes_cost;
    const double dense_cost = slpi_survey_dense_cost(&state->survey, &state->model);
    return dense_cost <= 2 * DENSE_SHARE * state->line_cost
               ? HUGE_VAL
               : fmax(AXES_PATIENCE * axes_cost, dense_cost / NEARLY_DENSE);
}

static slpi_status divide_by_survey(slpi_patience *patience, search *state)
{
    const slpi_model *model = &state->model;
    ulong *radices = slpi_allocate_zeroed(model->variables, sizeof *radices);
    for (size_t i = 0; i < state->survey.count; i++)
        slpi_shape_widen_radices(radices, &state->survey.shapes[i]);
    slpi_status status = slpi_encoding_fit(&state->encoding, radices, state->sampler);
    const slpi_frame frame = frame_of(state);
    if (status == SLPI_OK)
        status = slpi_find_divisors(&state->has_divisors, model, &state->survey, &frame);
    if (status == SLPI_OK && !state->has_divisors)
        status = slpi_give_up(state->sampler->run, "no part is a single term");
    SLPI_EACH_SUM (sum, model)
        slpi_shape_widen_radices(radices, &sum->shape);
    if (status == SLPI_OK)
        status = slpi_encoding_fit(&state->encoding, radices, state->sampler);
    slpi_free(radices);
    if (!state->survey.has_axes)
        patience->total = patience_before_axes(state);
    return status;
}

static slpi_status sweep(search *state)
{
    slpi_patience patience = SLPI_ENDLESS_PATIENCE;
    const double spent = (double)slpi_run_evaluations(state->sampler->run);
    slpi_status status =
        is_surveyed(state) ? divide_by_survey(&patience, state) : divide_by_guess(&patience, state);
    const slpi_frame frame = frame_of(state);
    patience.total += spent;
    if (status == SLPI_OK)
        status = slpi_sweep_for_terms(&state->model, &frame, patience);
    return status == SLPI_OK ? slpi_model_test(&state->model, state->sampler) : status;
}

/* The axes are for polynomials of so high a degree that a line is out of reach. */
static slpi_status make_first_survey(search *state)
{
    const slpi_frame frame = frame_of(state);
    const slpi_status status =
        state->line_cost <= fmin(state->axes_cost, SLPI_MOST_DENSE_POINTS)
            ? slpi_survey_line(&state->survey, state->factors, state->seeks_all_factors, &frame)
            : SLPI_UNSUPPORTED;
    return status == SLPI_UNSUPPORTED ? slpi_survey_axes(&state->survey, state->factors, &frame)
                                      : status;
}

static void weigh_again(search *state)
{
    const size_t n = state->sampler->variables, round = state->weighings++;
    for (size_t i = 0; i < n; i++)
        state->weights[i] =
            1 + (round < GENTLE_WEIGHINGS
                     ? i == round % n
                     : (slong)slpi_random_below(UWORD(1) << round,
                                                slpi_run_random(state->sampler->run)));
}

/* It gives up, with the sweep's own reason, if there is nothing left to learn. */
static slpi_status learn_more(search *state)
{
    const slpi_frame frame = frame_of(state);
    if (!is_surveyed(state))
        return make_first_survey(state);
    if (!state->has_divisors && state->weighings < MOST_WEIGHINGS) {
        weigh_again(state);
        return SLPI_OK;
    }
    return state->survey.has_axes ? SLPI_GAVE_UP
                                  : slpi_survey_axes(&state->survey, state->factors, &frame);
}

static slpi_status find_terms(search *state)
{
    slpi_status status = SLPI_OK;
    while (status == SLPI_OK) {
        status = scan_first_ray(state);
        if (status != SLPI_OK)
            break;
        state->has_divisors = true;
        status = sweep(state);
        if (status != SLPI_GAVE_UP)
            break;
        status = learn_more(state);
    }
    return status;
}

/* A factor that holds only modulo the first prime would fail every attempt alike. */
static slpi_status attempt(slpi_quotient *answers, slpi_factors *factors,
                           const slpi_sampler *sampler, size_t number)
{
    search state = {.sampler = sampler,
                    .factors = factors,
                    .seeks_all_factors = number < 2,
                    .start = slpi_sampler_draw(sampler),
                    .weights = slpi_allocate(sampler->variables, sizeof(slong))};
    for (size_t i = 0; i < sampler->variables; i++)
        state.weights[i] = 1;
    slpi_status status = find_terms(&state);
    if (status == SLPI_OK)
        status = slpi_finish_model(answers, &state.model, state.weights,
                                   slpi_sweep_for_coefficients, factors->ring, sampler);
    slpi_model_clear(&state.model);
    slpi_survey_clear(&state.survey);
    slpi_encoding_clear(&state.encoding);
    slpi_free(state.weights);
    slpi_free(state.start);
    return status;
}

static slpi_status recover_outputs(slpi_quotient *answers, slpi_run *run)
{
    return slpi_recover_by_values(answers, attempt, WORD_MAX, run);
}

const slpi_algorithm slpi_algorithm_rays = {
    .size = sizeof(slpi_algorithm),
    .name = "rays",
    .summary = "quotients and polynomials from values alone, in few evaluations",
    .kind = SLPI_MONTE_CARLO,
    .rings = SLPI_RING_INTEGERS | SLPI_RING_RATIONALS | SLPI_RING_PRIME_FIELD,
    .finds_bounds = true,
    .options = (const slpi_option *const[]){&slpi_option_batch, &slpi_option_ahead, NULL},
    .divides = true,
    .recover_outputs = recover_outputs};
