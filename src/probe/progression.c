/* Values along a geometric progression, where each literal term advances by one product. */
#include "base/parallel.h"
#include "probe/callback.h"

typedef struct {
    ulong *values;
    const slpi_view *view;
    const ulong *ratios; /* of each literal */
} progression;

/* Adds up a step's literals, and moves them on to the next point. */
static ulong advance_literals(ulong *terms, const ulong *ratios, size_t count, nmod_t mod)
{
    slpi_wide sum = 0;
    if (mod.n % 2 == 0) {
        for (size_t i = 0; i < count; i++) {
            sum += terms[i];
            terms[i] = nmod_mul(terms[i], ratios[i], mod);
        }
        return slpi_wide_remainder(sum, mod);
    }
    const ulong inverse = slpi_word_inverse(mod.n);
    for (size_t i = 0; i < count; i++) {
        sum += terms[i];
        terms[i] = slpi_montgomery_reduce((slpi_wide)terms[i] * ratios[i], mod.n, inverse);
    }
    return slpi_wide_remainder(sum, mod);
}

static ulong run_step(const progression *job, const slpi_step *step, ulong *terms,
                      const ulong *ratios, const ulong *results)
{
    const slpi_view *view = job->view;
    const slpi_product *products = slpi_step_products(view->plan, step);
    const nmod_t mod = view->ring->mod;
    ulong result = 0;
    if (step->kind == SLPI_STEP_POWER) {
        slpi_element_pow(&result, &results[products->left], &step->exponent, view->ring);
        return result;
    }
    if (step->literal_count > 0)
        result = advance_literals(terms + step->first_literal, ratios + step->first_literal,
                                  step->literal_count, mod);
    for (size_t i = 0; i < step->product_count; i++) {
        const ulong coefficient = view->products[step->first_product + i];
        ulong product = results[products[i].left];
        if (products[i].right != SLPI_NO_STEP)
            product = nmod_mul(product, results[products[i].right], mod);
        if (coefficient == mod.n - 1)
            result = nmod_sub(result, product, mod);
        else
            result = nmod_add(
                result, coefficient == 1 ? product : nmod_mul(product, coefficient, mod), mod);
    }
    return result;
}

static void evaluate_in_words(size_t first, size_t end, size_t worker, void *data)
{
    (void)worker;
    const progression *job = data;
    const slpi_plan *plan = job->view->plan;
    const nmod_t mod = job->view->ring->mod;
    const size_t literals = plan->literals.count;
    ulong *terms = slpi_allocate(literals, sizeof *terms);
    ulong *ratios = slpi_allocate(literals, sizeof *ratios);
    ulong *results = slpi_allocate_zeroed(plan->step_count, sizeof *results);
    const ulong unit = mod.n % 2 == 0 ? 1 : nmod_pow_ui(2, 64, mod);
    for (size_t i = 0; i < literals; i++) {
        terms[i] = nmod_mul(job->view->literals[i], nmod_pow_ui(job->ratios[i], first, mod), mod);
        ratios[i] = nmod_mul(job->ratios[i], unit, mod);
    }
    for (size_t point = first; point < end; point++) {
        for (size_t i = 0; i < plan->step_count; i++)
            results[i] = run_step(job, &plan->steps[i], terms, ratios, results);
        job->values[point] = results[plan->step_count - 1];
    }
    slpi_free(terms);
    slpi_free(ratios);
    slpi_free(results);
}

/* `part` is scratch space for one element. */
static void run_step_in_ring(const progression *job, size_t index, ulong *terms, ulong *results,
                             ulong *part)
{
    const slpi_view *view = job->view;
    const slpi_ring *ring = view->ring;
    const slpi_step *step = &view->plan->steps[index];
    const slpi_product *products = slpi_step_products(view->plan, step);
    ulong *result = slpi_at(results, index, ring);
    if (step->kind == SLPI_STEP_POWER) {
        slpi_element_pow(result, slpi_at(results, products->left, ring), &step->exponent, ring);
        return;
    }
    if (step->kind == SLPI_STEP_GENERATOR)
        slpi_vector_set(result, view->generator, 1, ring);
    else
        slpi_vector_zero(result, 1, ring);
    for (size_t i = step->first_literal; i < step->first_literal + step->literal_count; i++) {
        ulong *term = slpi_at(terms, i, ring);
        slpi_element_add(result, result, term, ring);
        slpi_element_mul(term, term, slpi_const_at(job->ratios, i, ring), ring);
    }
    for (size_t i = 0; i < step->product_count; i++) {
        slpi_vector_set(part, slpi_at(results, products[i].left, ring), 1, ring);
        if (products[i].right != SLPI_NO_STEP)
            slpi_element_mul(part, part, slpi_at(results, products[i].right, ring), ring);
        if (!fmpq_is_one(&products[i].coefficient))
            slpi_element_mul(part, part,
                             slpi_const_at(view->products, step->first_product + i, ring), ring);
        slpi_element_add(result, result, part, ring);
    }
}

static void evaluate_in_ring(size_t first, size_t end, size_t worker, void *data)
{
    (void)worker;
    const progression *job = data;
    const slpi_plan *plan = job->view->plan;
    const slpi_ring *ring = job->view->ring;
    ulong *terms = slpi_vector_create(plan->literals.count, ring);
    ulong *results = slpi_vector_create(plan->step_count, ring);
    ulong *part = slpi_vector_create(1, ring);
    const fmpz start = (slong)first;
    for (size_t i = 0; i < plan->literals.count; i++) {
        slpi_element_pow(part, slpi_const_at(job->ratios, i, ring), &start, ring);
        slpi_element_mul(slpi_at(terms, i, ring), slpi_const_at(job->view->literals, i, ring), part,
                         ring);
    }
    for (size_t point = first; point < end; point++) {
        for (size_t i = 0; i < plan->step_count; i++)
            run_step_in_ring(job, i, terms, results, part);
        slpi_vector_set(slpi_at(job->values, point, ring),
                        slpi_at(results, plan->step_count - 1, ring), 1, ring);
    }
    slpi_vector_destroy(terms, plan->literals.count, ring);
    slpi_vector_destroy(results, plan->step_count, ring);
    slpi_vector_destroy(part, 1, ring);
}

static void evaluate_plan(progression job, const ulong *ratios, size_t count)
{
    const slpi_monomials *literals = &job.view->plan->literals;
    const slpi_ring *ring = job.view->ring;
    const size_t threads = job.view->run->threads;
    ulong *literal_ratios = slpi_vector_create(literals->count, ring);
    for (size_t i = 0; i < literals->count; i++)
        slpi_element_one(slpi_at(literal_ratios, i, ring), ring);
    if (count > 1)
        slpi_monomials_scale(literal_ratios, literals, ratios, ring);
    job.ratios = literal_ratios;
    slpi_parallel_for(count, 1 + count / threads, threads,
                      ring->storage == SLPI_STORAGE_WORD ? evaluate_in_words : evaluate_in_ring,
                      &job);
    slpi_vector_destroy(literal_ratios, literals->count, ring);
}

slpi_status slpi_probe_progression(ulong *values, const slpi_view *view, const ulong *ratios,
                                   size_t count)
{
    slpi_run *run = view->run;
    const slpi_phase outer = slpi_run_phase(run, SLPI_PHASE_PROBE);
    slpi_status status = SLPI_OK;
    if (slpi_probe_is_callback(run)) {
        status = slpi_callback_progression(values, view, ratios, count);
    } else {
        evaluate_plan((progression){.values = values, .view = view}, ratios, count);
        slpi_run_count_probes(run, count, 1, slpi_view_weight(view));
    }
    slpi_run_phase(run, outer);
    return status;
}
