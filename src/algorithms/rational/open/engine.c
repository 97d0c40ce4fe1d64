/* Running the chosen algorithm on a part of a program. */
#include "algorithms/rational/open/engine.h"

#include <slpi/machine.h>

#include "slp/rewriting/rewrite.h"

struct slpi_known_poly {
    uint64_t digest; /* of its program */
    slpi_fraction value;
};

slpi_status slpi_polynomial_engine_init(slpi_polynomial_engine *engine, const slpi_request *job,
                                        uint64_t seed)
{
    *engine =
        (slpi_polynomial_engine){.options = *job->options,
                                 .stopwatch = slpi_stopwatch_start(job->stats, SLPI_PHASE_EXPAND),
                                 .error = job->error,
                                 .rationals = slpi_ring_unbounded(SLPI_RING_RATIONALS)};
    engine->options.terms = 0;
    fmpz_init(engine->options.degree);
    engine->options.seed = seed;
    engine->options.is_rational = false;
    if (!job->options->has_memory_limit)
        slpi_options_set_memory_limit(&engine->options, slpi_machine_memory());
    return slpi_domain_init(&engine->domain, job->program->variables, job->ring, job->error);
}

void slpi_polynomial_engine_clear(slpi_polynomial_engine *engine)
{
    for (size_t i = 0; i < engine->count; i++)
        slpi_fraction_clear(&engine->known[i].value, engine->domain.context);
    slpi_free(engine->known);
    slpi_hash_index_clear(&engine->index);
    slpi_domain_clear(&engine->domain);
    slpi_ring_destroy(engine->rationals);
    slpi_engine_pause(engine);
}

void slpi_engine_pause(slpi_polynomial_engine *engine)
{
    slpi_stopwatch_switch(&engine->stopwatch, SLPI_PHASE_EXPAND);
}

void slpi_engine_resume(slpi_polynomial_engine *engine)
{
    engine->stopwatch = slpi_stopwatch_start(engine->stopwatch.stats, SLPI_PHASE_EXPAND);
}

const slpi_ring *slpi_engine_ring(const slpi_polynomial_engine *engine, const slpi_program *program)
{
    return program->has_fractions && !slpi_ring_is_finite(engine->domain.ring)
               ? engine->rationals
               : engine->domain.ring;
}

/* The quotient is checked as a whole. Only an algorithm that must be told T needs a check here. */
slpi_status slpi_engine_run(slpi_poly **poly, slpi_polynomial_engine *engine,
                            const slpi_program *program)
{
    const slpi_ring *ring = program->bounds.divides && !slpi_ring_is_finite(engine->domain.ring)
                                ? engine->rationals
                                : slpi_engine_ring(engine, program);
    slpi_engine_pause(engine);
    const slpi_status status =
        (engine->options.algorithm->finds_bounds ? slpi_attempt : slpi_interpolate)(
            poly, engine->stopwatch.stats, program, ring, &engine->options, engine->error);
    slpi_engine_resume(engine);
    if (status == SLPI_OK)
        slpi_poly_open(*poly);
    return status;
}

typedef struct {
    const struct slpi_known_poly *known;
    uint64_t digest;
} known_search;

static bool is_that_poly(uint32_t entry, const void *key)
{
    const known_search *search = key;
    return search->known[entry].digest == search->digest;
}

static slpi_fraction copy_of(slpi_fraction value, const slpi_mpoly_context *context)
{
    return (slpi_fraction){slpi_mpoly_copy(value.above, context),
                           value.below == NULL ? NULL : slpi_mpoly_copy(value.below, context)};
}

static slpi_status find_value(slpi_fraction *value, slpi_polynomial_engine *engine,
                              const slpi_program *part, bool keeps)
{
    const slpi_mpoly_context *context = engine->domain.context;
    const known_search search = {engine->known, slpi_program_digest(part)};
    const uint32_t found =
        slpi_hash_index_find(&engine->index, search.digest, is_that_poly, &search);
    if (found != SLPI_NO_ENTRY) {
        *value = copy_of(engine->known[found].value, context);
        return SLPI_OK;
    }
    slpi_poly *poly;
    const slpi_status status = slpi_engine_run(&poly, engine, part);
    if (status != SLPI_OK)
        return status;
    *value = slpi_domain_take(poly, &engine->domain);
    if (keeps) {
        engine->known = slpi_reserve(engine->known, &engine->capacity, engine->count + 1,
                                     sizeof *engine->known);
        slpi_hash_index_insert(&engine->index, search.digest, (uint32_t)engine->count);
        engine->known[engine->count++] =
            (struct slpi_known_poly){search.digest, copy_of(*value, context)};
    }
    return SLPI_OK;
}

slpi_status slpi_engine_value(slpi_fraction *value, slpi_polynomial_engine *engine,
                              const slpi_program *program, slpi_node node, bool keeps)
{
    *value = (slpi_fraction){0};
    if (program->status != SLPI_OK)
        return slpi_fail(engine->error, program->status, "%s", program->error.message);
    slpi_program *part = slpi_program_like(program);
    slpi_status status =
        slpi_program_set_output(part, slpi_program_copy(part, program, node, NULL), engine->error);
    if (status == SLPI_OK)
        status = find_value(value, engine, part, keeps);
    slpi_program_destroy(part);
    return status;
}
