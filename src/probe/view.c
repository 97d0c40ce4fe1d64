/* Views, and the probes that go through the engine. */
#include "base/parallel.h"
#include "probe/engine.h"
#include "ring/extension.h"

static bool map_constants(slpi_view *view)
{
    const slpi_plan *plan = view->plan;
    const slpi_ring *ring = view->ring;
    bool mapped = true;
    for (size_t i = 0; i < plan->literals.count; i++)
        mapped &= slpi_element_set_rational(slpi_at(view->literals, i, ring),
                                            plan->coefficients + i, ring);
    for (size_t i = 0; i < plan->product_count; i++)
        mapped &= slpi_element_set_rational(slpi_at(view->products, i, ring),
                                            &plan->products[i].coefficient, ring);
    if (view->run->program->has_generator)
        slpi_element_generator(view->generator, ring, view->run->ring);
    return mapped;
}

slpi_status slpi_view_create(slpi_view **result, const slpi_ring *ring, const ulong *scales,
                             slpi_run *run)
{
    *result = NULL;
    const slpi_status status = slpi_ring_is_finite(ring) ? SLPI_OK : slpi_run_afford_powers(run);
    if (status != SLPI_OK)
        return status;
    if (slpi_probe_divides(run))
        return slpi_fail(&run->error, SLPI_UNSUPPORTED, "a program that divides has no images");
    const slpi_phase outer = slpi_run_phase(run, SLPI_PHASE_PROBE);
    const slpi_plan *plan = slpi_run_plan(run, run->mode != SLPI_PROBE_DENSE);
    const slpi_status made = slpi_view_of_plan(result, plan, ring, scales, run);
    slpi_run_phase(run, outer);
    return made;
}

slpi_status slpi_view_of_plan(slpi_view **result, const slpi_plan *plan, const slpi_ring *ring,
                              const ulong *scales, slpi_run *run)
{
    *result = NULL;
    if (plan == NULL)
        return SLPI_LIMIT;
    run->paper_length = plan->paper_length;
    slpi_view *view = slpi_allocate(1, sizeof *view);
    *view = (slpi_view){.run = run,
                        .ring = ring,
                        .plan = plan,
                        .mode = run->mode,
                        .literals = slpi_vector_create(plan->literals.count, ring),
                        .products = slpi_vector_create(plan->product_count, ring),
                        .generator = slpi_vector_create(1, ring)};
    const bool mapped = map_constants(view);
    if (scales != NULL) {
        view->scales = slpi_vector_create(plan->variables, ring);
        slpi_vector_set(view->scales, scales, plan->variables, ring);
        slpi_monomials_scale(view->literals, &plan->literals, scales, ring);
    }
    for (size_t i = 0; i < plan->literals.count; i++)
        view->has_zero_literal |= slpi_element_is_zero(slpi_at(view->literals, i, ring), ring);
    if (!mapped) {
        slpi_view_destroy(view);
        return slpi_fail(&run->error, SLPI_GAVE_UP, "a denominator vanishes in %.60s", ring->name);
    }
    *result = view;
    return SLPI_OK;
}

void slpi_view_destroy(slpi_view *view)
{
    if (view == NULL)
        return;
    slpi_vector_destroy(view->scales, view->plan->variables, view->ring);
    slpi_vector_destroy(view->literals, view->plan->literals.count, view->ring);
    slpi_vector_destroy(view->products, view->plan->product_count, view->ring);
    slpi_vector_destroy(view->generator, 1, view->ring);
    slpi_free(view);
}

slpi_status slpi_run_view(slpi_view **view, slpi_run *run)
{
    const slpi_status status =
        run->view == NULL ? slpi_view_create(&run->view, run->ring, NULL, run) : SLPI_OK;
    *view = run->view;
    return status;
}

const slpi_ring *slpi_view_ring(const slpi_view *view)
{
    return view->ring;
}

const ulong *slpi_view_scales(const slpi_view *view)
{
    return view->scales;
}

void slpi_view_force_dense(slpi_view *view)
{
    view->mode = SLPI_PROBE_DENSE;
}

/* Each probe has a request of its own, or with `moduli` they share the first. */
typedef struct {
    slpi_image *images;
    const slpi_probe_request *requests;
    const ulong *moduli;
} batch;

static ulong modulus_of(const batch *job, size_t probe)
{
    return job->moduli != NULL ? job->moduli[probe] : job->requests[probe].modulus;
}

/* A derivative is computed beside its value, in a ring that is no field, but counts as a probe of
 * its own. */
static size_t extension_of(const batch *job, size_t probe)
{
    const slpi_view *view = job->requests[job->moduli != NULL ? 0 : probe].view;
    if (view->ring->kind != SLPI_RING_EXTENSION_FIELD)
        return 1;
    return (view->ring->degree + view->run->ring->degree - 1) / view->run->ring->degree;
}

static void probe_range(size_t first, size_t end, size_t worker, void *data)
{
    const batch *job = data;
    slpi_engine *engine = &job->requests->view->run->engines[worker];
    for (size_t i = first; i < end && engine->quotient.refused_bytes == 0; i++) {
        const slpi_probe_request *request = &job->requests[job->moduli != NULL ? 0 : i];
        slpi_engine_probe(&job->images[i], engine, request->view, &request->substitution,
                          modulus_of(job, i));
    }
}

static slpi_status probe_batch(batch job, size_t count, slpi_run *run)
{
    const slpi_phase outer = slpi_run_phase(run, SLPI_PHASE_PROBE);
    const size_t grain = 1 + count / (8 * run->threads);
    if (run->engines == NULL) {
        run->engines = slpi_allocate(run->threads, sizeof *run->engines);
        for (size_t i = 0; i < run->threads; i++)
            slpi_engine_init(&run->engines[i], run->path,
                             (double)run->memory_limit / (double)run->threads);
    }
    slpi_parallel_for(count, grain, run->threads, probe_range, &job);
    for (size_t i = 0; i < count; i++)
        slpi_run_count_probes(run, 1, modulus_of(&job, i), extension_of(&job, i));

    double refused = 0;
    for (size_t i = 0; i < run->threads; i++) {
        refused = fmax(refused, run->engines[i].quotient.refused_bytes);
        run->engines[i].quotient.refused_bytes = 0;
    }
    slpi_run_phase(run, outer);
    return slpi_run_afford(run, refused * (double)run->threads, "a value in the program");
}

slpi_status slpi_probe_images(slpi_image *images, const slpi_view *view,
                              const slpi_substitution *substitution, const ulong *moduli,
                              size_t count)
{
    const slpi_probe_request shared = {.view = view, .substitution = *substitution};
    return probe_batch((batch){images, &shared, moduli}, count, view->run);
}

slpi_status slpi_probe_each(slpi_image *images, const slpi_probe_request *requests, size_t count,
                            slpi_run *run)
{
    return probe_batch((batch){images, requests, NULL}, count, run);
}

static bool maps_to(const slpi_run *run, const slpi_ring *ring)
{
    if (ring == run->ring)
        return true;
    return !run->program->has_generator && (ring->kind & SLPI_RINGS_FINITE_FIELDS) != 0 &&
           fmpz_divisible(run->ring->modulus, ring->modulus);
}

slpi_status slpi_probe(slpi_image *image, const fmpz *weights, const fmpz *scales, uint64_t modulus,
                       slpi_run *run)
{
    const slpi_ring *ring = image->ring;
    if (modulus == 0 || modulus > SLPI_MAX_MODULUS)
        return slpi_fail(&run->error, SLPI_UNSUPPORTED, "a probe's modulus must be from 1 to 2^62");
    if (!maps_to(run, ring))
        return slpi_fail(&run->error, SLPI_UNSUPPORTED,
                         "this program over %.60s has no image in %.60s", run->ring->name,
                         ring->name);
    const size_t n = slpi_run_variables(run);
    ulong *elements = scales == NULL ? NULL : slpi_vector_create(n, ring);
    slpi_status status = SLPI_OK;
    for (size_t i = 0; scales != NULL && i < n; i++) {
        const fmpq number = {scales[i], 1};
        if (!slpi_element_set_number(slpi_at(elements, i, ring), &number, ring))
            status = slpi_fail(&run->error, SLPI_BAD_INPUT, "a scale is not in %.60s", ring->name);
    }
    const bool plain = scales == NULL && ring == run->ring;
    slpi_view *view = NULL;
    if (status == SLPI_OK)
        status = plain ? slpi_run_view(&view, run) : slpi_view_create(&view, ring, elements, run);
    const slpi_substitution substitution = {.weights = weights};
    const ulong length = modulus;
    if (status == SLPI_OK && view != NULL)
        status = slpi_probe_images(image, view, &substitution, &length, 1);
    if (!plain)
        slpi_view_destroy(view);
    slpi_vector_destroy(elements, n, ring);
    return status;
}
