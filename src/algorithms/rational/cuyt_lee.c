/* Cuyt and Lee, "Sparse interpolation of multivariate rational functions" (2011).
 *
 * The variables are shifted, so that D has a constant term to scale by, and multiplied by t. Each
 * ray is then interpolated densely in t. The highest coefficient is not changed by the shift, so
 * Ben-Or and Tiwari's method finds its terms. Their effect on the lower ones is taken away, and so
 * on downwards.
 *
 * Three things are as in `rays`, and better than in the paper: the degrees come from the first ray,
 * outputs share their denominator, and further primes use the known terms.
 */
#include "algorithms/rational/values/attempts.h"
#include "algorithms/rational/values/lift.h"
#include "algorithms/rational/values/sweep.h"
#include "algorithms/rational/values/system.h"

/* Taking a term's shift away costs its degree squared, on every ray. */
#define MOST_DEGREE 4096

/* Of the part's terms on ray j, as a polynomial in t. */
static void expand_shifted(nmod_poly_t result, const slpi_part *part, const ulong *shift, ulong j,
                           const slpi_frame *frame)
{
    const size_t n = frame->sampler->variables;
    const nmod_t mod = frame->sampler->mod;
    slpi_ray ray = slpi_frame_ray(frame, NULL, j);
    ulong *term = slpi_allocate((size_t)part->degree + 1, sizeof *term);
    nmod_poly_fit_length(result, part->degree + 1);
    _nmod_vec_zero(result->coeffs, part->degree + 1);
    for (size_t k = 0; k < part->count; k++) {
        slong degree = 0;
        term[0] = part->terms[k].coefficient;
        for (size_t i = 0; i < n; i++) {
            for (slong power = 0; power < part->exponents[k * n + i]; power++) {
                term[++degree] = 0;
                for (slong d = degree; d >= 0; d--)
                    term[d] = nmod_add(nmod_mul(term[d], shift[i], mod),
                                       d == 0 ? 0 : nmod_mul(term[d - 1], ray.next[i], mod), mod);
            }
        }
        _nmod_vec_add(result->coeffs, result->coeffs, term, degree + 1, mod);
    }
    slpi_free(term);
    slpi_ray_clear(&ray);
}

static void remove_shift(const slpi_sum *sum, const slpi_part *part, const ulong *shift, ulong j,
                         const slpi_frame *frame)
{
    const nmod_t mod = frame->sampler->mod;
    nmod_poly_t effect;
    nmod_poly_init_mod(effect, mod);
    expand_shifted(effect, part, shift, j, frame);
    for (slpi_part *lower = sum->parts; lower < part; lower++)
        if (lower->sequence.length > j)
            lower->sequence.values[j] =
                nmod_sub(lower->sequence.values[j], effect->coeffs[lower->degree], mod);
    nmod_poly_clear(effect);
}

/* With no encoding the terms are known, and none is settled. */
static slpi_part_state read_part(slpi_part *part, const slpi_sum *sum, const slpi_frame *frame)
{
    const slpi_sampler *sampler = frame->sampler;
    const slpi_part_state state = frame->encoding != NULL
                                      ? slpi_find_sparse_terms(part, sum, frame)
                                      : slpi_find_first_values(part, sampler->mod);
    for (size_t i = 0; state == SLPI_PART_FOUND && i < part->count; i++)
        part->terms[i].coefficient = nmod_div(
            part->terms[i].first,
            slpi_monomial_value(part->exponents + i * sampler->variables, frame->start, sampler),
            sampler->mod);
    return state;
}

/* Takes ray j's values. The lowest `*left` parts are still to be read. */
static bool peel_from_top(size_t *left, const slpi_sum *sum, const ulong *shift, ulong j,
                          const slpi_frame *frame)
{
    for (size_t i = 0; i < *left; i++)
        slpi_sequence_push(&sum->parts[i].sequence,
                           sum->parts[i].is_open ? sum->parts[i].found : sum->parts[i].known);
    for (size_t i = *left; *left > 0 && i < sum->count; i++)
        remove_shift(sum, &sum->parts[i], shift, j, frame);
    while (*left > 0) {
        slpi_part *part = &sum->parts[*left - 1];
        const slpi_part_state state = read_part(part, sum, frame);
        if (state != SLPI_PART_FOUND)
            return state == SLPI_PART_OPEN;
        for (ulong earlier = 0; earlier <= j; earlier++)
            remove_shift(sum, part, shift, earlier, frame);
        slpi_sequence_clear(&part->sequence);
        --*left;
    }
    return true;
}

/* D was 1 at the shift, which is no rational number. */
static slpi_status scale_to_units(const slpi_model *model, const slpi_sampler *sampler)
{
    for (slpi_group *group = model->groups; group < model->groups + model->group_count; group++) {
        group->unit = group->denominator->parts[group->denominator->count - 1].terms;
        if (group->denominator->parts[group->denominator->count - 1].count == 0 ||
            group->unit->coefficient == 0)
            return slpi_give_up(sampler->run, "a denominator lost its first term");
        const ulong scale = nmod_inv(group->unit->coefficient, sampler->mod);
        for (size_t i = 0; i <= group->count; i++)
            SLPI_EACH_PART (part, slpi_group_sum(model, group, i))
                SLPI_EACH_TERM (term, part)
                    term->coefficient = nmod_mul(term->coefficient, scale, sampler->mod);
    }
    return SLPI_OK;
}

static slpi_status sweep_shifted(const slpi_model *model, const ulong *shift,
                                 const slpi_frame *frame)
{
    slpi_run *run = frame->sampler->run;
    size_t *left = slpi_allocate(slpi_sum_count(model), sizeof *left), all = 0;
    for (size_t i = 0; i < slpi_sum_count(model); i++)
        all += left[i] = model->sums[i].count;
    slpi_status status = SLPI_OK;
    for (ulong j = 0, unread = all; status == SLPI_OK && unread > 0; j++) {
        slpi_run_progress(run, "finding terms", 1 - (double)unread / (double)all);
        slpi_run_phase(run, SLPI_PHASE_SOLVE);
        slpi_ray ray = slpi_frame_ray(frame, shift, j);
        status = slpi_solve_ray(model, &ray, slpi_is_audited(frame, j));
        slpi_ray_clear(&ray);
        slpi_run_phase(run, SLPI_PHASE_CANDIDATES);
        unread = 0;
        for (size_t i = 0; status == SLPI_OK && i < slpi_sum_count(model); i++) {
            if (!peel_from_top(&left[i], &model->sums[i], shift, j, frame))
                status = slpi_give_up(run, "some values are of no sum of terms");
            unread += left[i];
        }
    }
    slpi_free(left);
    return status == SLPI_OK ? scale_to_units(model, frame->sampler) : status;
}

static slpi_status find_coefficients(const slpi_model *model, const slong *weights,
                                     const slpi_sampler *sampler)
{
    ulong *shift = slpi_sampler_draw(sampler), *start = slpi_sampler_draw(sampler),
          *ratios = slpi_sampler_draw(sampler);
    SLPI_EACH_SUM (sum, model) {
        slpi_nodes_clear(&sum->open_nodes);
        SLPI_EACH_PART (part, sum) {
            part->next_count = 0;
            slpi_sequence_clear(&part->sequence);
            for (size_t i = 0; i < part->count; i++) {
                part->terms[i].is_settled = false;
                part->terms[i].ratio =
                    slpi_monomial_value(part->exponents + i * model->variables, ratios, sampler);
            }
        }
    }
    const slpi_status status =
        sweep_shifted(model, shift, &(slpi_frame){sampler, weights, start, ratios, NULL});
    slpi_free(shift);
    slpi_free(start);
    slpi_free(ratios);
    return status;
}

/* The shift fills in every part, so a gap is bad luck. */
static slpi_status encode(slpi_encoding *encoding, const slpi_model *model,
                          const slpi_sampler *sampler)
{
    ulong *radices = slpi_allocate_zeroed(model->variables, sizeof *radices);
    bool is_full = true;
    SLPI_EACH_SUM (sum, model) {
        is_full &= sum->count == 0 || (sum->parts[0].degree == 0 &&
                                       sum->parts[sum->count - 1].degree == (slong)sum->count - 1);
        slpi_shape_fill(&sum->shape, FLINT_MAX((slong)sum->count - 1, 0));
        slpi_shape_widen_radices(radices, &sum->shape);
    }
    slpi_status status = is_full ? slpi_encoding_fit(encoding, radices, sampler)
                                 : slpi_give_up(sampler->run, "a shift was unlucky");
    if (status == SLPI_OK && encoding->blocks > 1)
        status = slpi_fail(slpi_run_error(sampler->run), SLPI_UNSUPPORTED,
                           "cuyt-lee needs D^n below %lu, the limit for logarithms modulo %lu",
                           sampler->log_limit, sampler->mod.n);
    slpi_free(radices);
    return status;
}

static slpi_status attempt(slpi_quotient *answers, slpi_factors *factors,
                           const slpi_sampler *sampler, size_t number)
{
    (void)number;
    ulong *shift = slpi_sampler_draw(sampler), *start = slpi_sampler_draw(sampler);
    slong *weights = slpi_allocate(sampler->variables, sizeof *weights);
    for (size_t i = 0; i < sampler->variables; i++)
        weights[i] = 1;
    slpi_trace *traces;
    slpi_status status = slpi_scan(&traces, sampler, shift, start, NULL);
    slpi_model model =
        status == SLPI_OK ? slpi_model_create(traces, NULL, sampler) : (slpi_model){0};
    slpi_traces_destroy(traces, sampler);
    slpi_encoding encoding = {0};
    if (status == SLPI_OK)
        status = encode(&encoding, &model, sampler);
    if (status == SLPI_OK)
        status = sweep_shifted(&model, shift,
                               &(slpi_frame){sampler, weights, start, encoding.ratios, &encoding});
    if (status == SLPI_OK)
        status = slpi_model_test(&model, sampler);
    if (status == SLPI_OK)
        status =
            slpi_finish_model(answers, &model, weights, find_coefficients, factors->ring, sampler);
    slpi_encoding_clear(&encoding);
    slpi_model_clear(&model);
    slpi_free(weights);
    slpi_free(start);
    slpi_free(shift);
    return status;
}

static slpi_status recover_outputs(slpi_quotient *answers, slpi_run *run)
{
    return slpi_recover_by_values(answers, attempt, MOST_DEGREE, run);
}

const slpi_algorithm slpi_algorithm_cuyt_lee = {
    .size = sizeof(slpi_algorithm),
    .name = "cuyt-lee",
    .summary = "quotients from values, by a shift and a dense line for each sparse point",
    .reference = "Cuyt and Lee 2011",
    .kind = SLPI_MONTE_CARLO,
    .rings = SLPI_RING_INTEGERS | SLPI_RING_RATIONALS | SLPI_RING_PRIME_FIELD,
    .finds_bounds = true,
    .options = (const slpi_option *const[]){&slpi_option_batch, &slpi_option_ahead, NULL},
    .divides = true,
    .recover_outputs = recover_outputs};
