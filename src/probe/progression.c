/* Values along a geometric progression, where each literal term advances by one product. */
#include "base/parallel.h"
#include "probe/run.h"

typedef struct {
    ulong *values;
    const slpi_view *view;
    ulong *ratios; /* of each literal */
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

static void evaluate_range(size_t first, size_t end, size_t worker, void *data)
{
    (void)worker;
    const progression *job = data;
    const slpi_plan *plan = job->view->plan;
    const nmod_t mod = job->view->ring->mod;
    const size_t literals = plan->literals.count;
    ulong *terms = slpi_allocate_zeroed(2 * literals + plan->step_count, sizeof *terms);
    ulong *ratios = terms + literals, *results = ratios + literals;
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
}

void slpi_probe_progression(ulong *values, const slpi_view *view, const ulong *ratios, size_t count)
{
    slpi_run *run = view->run;
    const slpi_monomials *literals = &view->plan->literals;
    const slpi_phase outer = slpi_run_phase(run, SLPI_PHASE_PROBE);
    progression job = {.view = view, .ratios = slpi_allocate(literals->count, sizeof(ulong))};
    job.values = values;
    for (size_t i = 0; i < literals->count; i++)
        job.ratios[i] = 1;
    slpi_monomials_scale(job.ratios, literals, ratios, view->ring);
    slpi_parallel_for(count, 1 + count / run->threads, run->threads, evaluate_range, &job);
    slpi_free(job.ratios);
    slpi_run_count_probes(run, count, 1, 1);
    slpi_run_phase(run, outer);
}
