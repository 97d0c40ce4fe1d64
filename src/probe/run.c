/* A run's settings, limits and counts, as an algorithm asks for them. */
#include "probe/run.h"

#include <slpi/machine.h>

#include "base/parallel.h"
#include "check/check.h"
#include "probe/engine.h"
#include "probe/points.h"
#include "ring/extension.h"

slpi_status slpi_run_init(slpi_run *run, slpi_stats *stats, const slpi_program *program,
                          const slpi_ring *ring, const slpi_options *options)
{
    const char *vector =
        slpi_option_vector.choices[(size_t)slpi_options_value(options, &slpi_option_vector)];
    const size_t memory_limit =
        options->has_memory_limit ? options->memory_limit : slpi_machine_memory();
    *run = (slpi_run){.program = program,
                      .memory_limit = memory_limit,
                      .ring = ring,
                      .paper_length = program->paper_length,
                      .options = options,
                      .threads = (size_t)slpi_options_value(options, &slpi_option_threads),
                      .mode = (slpi_probe_mode)slpi_options_value(options, &slpi_option_probe),
                      .path = slpi_path_find(vector),
                      .stopwatch = slpi_stopwatch_start(stats, SLPI_PHASE_OTHER)};
    if (run->path == NULL)
        return slpi_fail(&run->error, SLPI_UNSUPPORTED, "this CPU or build has no %s path", vector);
    /* Where there may be several outputs, each is tested by itself. */
    return options->algorithm->recover_outputs != NULL
               ? SLPI_OK
               : slpi_program_fits_ring(program, ring, &run->error);
}

size_t slpi_run_memory_limit(const slpi_run *run)
{
    return run->memory_limit;
}

void slpi_run_clear(slpi_run *run)
{
    slpi_run_phase(run, SLPI_PHASE_PROBE);
    for (size_t i = 0; run->engines != NULL && i < run->threads; i++)
        slpi_engine_clear(&run->engines[i]);
    slpi_free(run->engines);
    slpi_points_destroy(run->points);
    slpi_program_destroy(run->folded);
    slpi_view_destroy(run->view);
    slpi_plan_destroy(run->fused_plan);
    slpi_plan_destroy(run->plain_plan);
    slpi_plan_destroy(run->point_plan);
    slpi_program_destroy(run->shifted);
    slpi_free(run->degrees);
    for (size_t i = 0; i < run->extension_count; i++)
        slpi_ring_destroy(run->extensions[i]);
    slpi_free(run->extensions);
    fmpz_clear(run->degree);
    slpi_stopwatch_switch(&run->stopwatch, SLPI_PHASE_OTHER);
    slpi_parallel_finish(run->threads);
}

const slpi_ring *slpi_run_ring(const slpi_run *run)
{
    return run->ring;
}

/* A constant program gets one idle variable, so that no algorithm has n = 0 to think about. */
size_t slpi_run_variables(const slpi_run *run)
{
    return FLINT_MAX(run->program->variables, 1);
}

uint64_t slpi_run_terms(const slpi_run *run)
{
    return run->terms;
}

const fmpz *slpi_run_degree(const slpi_run *run)
{
    return run->degree;
}

size_t slpi_run_threads(const slpi_run *run)
{
    return run->threads;
}

double slpi_run_option(const slpi_run *run, const slpi_option *option)
{
    return slpi_options_value(run->options, option);
}

slpi_random *slpi_run_random(slpi_run *run)
{
    return &run->random;
}

slpi_error *slpi_run_error(slpi_run *run)
{
    return &run->error;
}

slpi_phase slpi_run_phase(slpi_run *run, slpi_phase phase)
{
    const slpi_phase previous = run->stopwatch.phase;
    if (phase != previous && (size_t)phase < SLPI_PHASES)
        slpi_stopwatch_switch(&run->stopwatch, phase);
    return previous;
}

void slpi_run_count(slpi_run *run, slpi_counter counter, uint64_t amount)
{
    if ((size_t)counter >= SLPI_COUNTERS)
        return;
    uint64_t *total = &run->stopwatch.stats->counters[counter];
    if (__builtin_add_overflow(*total, amount, total))
        *total = UINT64_MAX;
}

static void add_cost(slpi_run *run, slpi_wide elements)
{
    slpi_stats *stats = run->stopwatch.stats;
    const slpi_wide cost = elements * run->paper_length;
    stats->probe_cost += cost;
    if (run->is_lifting)
        stats->lift_cost += cost;
}

void slpi_run_count_probes(slpi_run *run, uint64_t probes, uint64_t modulus, size_t extension)
{
    slpi_run_count(run, SLPI_COUNT_PROBES, probes);
    slpi_run_count(run, SLPI_COUNT_PROBE_MODULUS_SUM, probes * modulus);
    add_cost(run, (slpi_wide)probes * modulus * extension);
}

void slpi_run_set_lifting(slpi_run *run, bool is_lifting)
{
    run->is_lifting = is_lifting;
}

void slpi_run_progress(slpi_run *run, const char *work, double done)
{
    assert(done >= 0 && done <= 1);
    if (run->options->report != NULL)
        run->options->report(work, done, run->options->report_data);
}

slpi_status slpi_run_afford(slpi_run *run, double bytes, const char *what)
{
    if (bytes <= (double)run->memory_limit)
        return SLPI_OK;
    return slpi_fail(&run->error, SLPI_LIMIT, "%s would take about %.3g MB; the limit is %zu MB",
                     what, fmin(bytes / 0x1p20, 1e300), run->memory_limit >> 20);
}

slpi_status slpi_run_afford_probes(slpi_run *run, double probes, double modulus)
{
    if (probes > SLPI_MAX_PROBES)
        return slpi_fail(&run->error, SLPI_UNSUPPORTED,
                         "these bounds need about %.3g probes, and the limit is 2^25", probes);
    if (modulus > (double)SLPI_MAX_MODULUS / 2)
        return slpi_fail(&run->error, SLPI_UNSUPPORTED,
                         "these bounds need images of length about %.3g, and the limit is 2^61",
                         modulus);
    return SLPI_OK;
}

slpi_status slpi_run_afford_powers(slpi_run *run)
{
    if (slpi_ring_is_finite(run->ring))
        return SLPI_OK;
    /* GMP aborts on an integer of 2^37 bits, however much memory there is. */
    const double bytes = run->program->bounds.power_bytes;
    if (bytes > 0x1p32 && bytes <= (double)run->memory_limit)
        return slpi_fail(
            &run->error, SLPI_LIMIT,
            "a power in the program would take about %.3g MB; the limit for one power is 4096 MB",
            bytes / 0x1p20);
    return slpi_run_afford(run, bytes, "a power in the program");
}

double slpi_probe_terms_bound(const slpi_run *run)
{
    return run->program->bounds.terms;
}

double slpi_probe_height_bound(const slpi_run *run)
{
    return run->program->has_generator ? HUGE_VAL : run->program->bounds.height;
}

double slpi_probe_cleared_height(const slpi_run *run)
{
    return run->program->bounds.cleared_height;
}

slpi_status slpi_run_extension(const slpi_ring **field, size_t factor, slpi_run *run)
{
    *field = run->ring;
    for (size_t i = 0; i < run->extension_count; i++)
        if (run->extensions[i]->degree == factor * run->ring->degree)
            *field = run->extensions[i];
    if (factor == 1 || *field != run->ring)
        return SLPI_OK;
    const slpi_phase outer = slpi_run_phase(run, SLPI_PHASE_PRIMES);
    slpi_ring *extension = slpi_ring_extend(run->ring, factor);
    slpi_run_phase(run, outer);
    if (extension == NULL)
        return slpi_fail(
            &run->error, SLPI_UNSUPPORTED,
            "these bounds need a field of degree %zu over its prime field, and the limit is %zu",
            factor * run->ring->degree, SLPI_MAX_RING_DEGREE);
    run->extensions =
        slpi_reallocate(run->extensions, run->extension_count + 1, sizeof(slpi_ring *));
    *field = run->extensions[run->extension_count++] = extension;
    return SLPI_OK;
}

slpi_status slpi_probe_agrees(bool *agrees, const slpi_poly *candidate, slpi_run *run)
{
    const slpi_phase outer = slpi_run_phase(run, SLPI_PHASE_TERM_TEST);
    slpi_comparison comparison = {.program = run->program,
                                  .poly = candidate,
                                  .threads = run->threads,
                                  .trusts_callback = true};
    const slpi_status status = slpi_compare_at_points(&comparison, &run->random, &run->error);
    slpi_run_count(run, SLPI_COUNT_PROBES, comparison.points);
    slpi_run_count(run, SLPI_COUNT_PROBE_MODULUS_SUM, comparison.points);
    add_cost(run, comparison.extension_sum);
    *agrees = status == SLPI_OK;
    slpi_run_phase(run, outer);
    return status == SLPI_WRONG ? SLPI_OK : status;
}
