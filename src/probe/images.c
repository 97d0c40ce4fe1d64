/* Probes for images, which go through the engine. */
#include "base/parallel.h"
#include "probe/engine.h"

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

static const slpi_probe_request *request_of(const batch *job, size_t probe)
{
    return &job->requests[job->moduli != NULL ? 0 : probe];
}

#ifndef NDEBUG
/* Each term has a position of its own below the modulus, and is not zero. */
static bool is_reduced(const slpi_image *image, ulong modulus)
{
    bool holds = true;
    for (size_t i = 0; i < image->length; i++)
        holds &= image->positions[i] < modulus &&
                 !slpi_element_is_zero(slpi_image_coefficient_at(image, i), image->ring);
    slpi_position_index index = {0};
    if (holds)
        slpi_image_index(&index, image, modulus);
    for (size_t i = 0; holds && i < image->length; i++)
        holds = slpi_image_find(image, &index, image->positions[i]) == i;
    slpi_position_index_clear(&index);
    return holds;
}
#endif

static void probe_range(size_t first, size_t end, size_t worker, void *data)
{
    const batch *job = data;
    slpi_engine *engine = &job->requests->view->run->engines[worker];
    for (size_t i = first; i < end && engine->quotient.refused_bytes == 0; i++) {
        const slpi_probe_request *request = request_of(job, i);
        slpi_engine_probe(&job->images[i], engine, request->view, &request->substitution,
                          modulus_of(job, i));
        assert(engine->quotient.refused_bytes > 0 ||
               is_reduced(&job->images[i], modulus_of(job, i)));
    }
}

static slpi_status check_batch(const batch *job, size_t count, slpi_run *run)
{
    if (slpi_probe_is_callback(run))
        return slpi_fail(&run->error, SLPI_UNSUPPORTED, "a callback has values, but no images");
    for (size_t i = 0; i < count; i++) {
        if (modulus_of(job, i) == 0 || modulus_of(job, i) > SLPI_MAX_MODULUS)
            return slpi_fail(&run->error, SLPI_UNSUPPORTED,
                             "a probe's modulus must be from 1 to 2^62");
        if (job->images[i].ring != request_of(job, i)->view->ring)
            return slpi_fail(&run->error, SLPI_BAD_INPUT, "an image is not over its view's ring");
    }
    return SLPI_OK;
}

static slpi_status probe_batch(batch job, size_t count, slpi_run *run)
{
    const slpi_status status = check_batch(&job, count, run);
    if (status != SLPI_OK)
        return status;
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
        slpi_run_count_probes(run, 1, modulus_of(&job, i),
                              slpi_view_weight(request_of(&job, i)->view));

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

slpi_status slpi_probe(slpi_image *image, const fmpz *weights, const fmpz *scales, uint64_t modulus,
                       slpi_run *run)
{
    const slpi_ring *ring = image->ring;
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
