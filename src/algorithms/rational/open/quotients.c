/* Choosing between clearing the denominators, which cancels once, and fractions, which cancel at
 * every step.
 */
#include "algorithms/rational/open/quotients.h"

#include "algorithms/rational/lowest_terms.h"
#include "algorithms/rational/open/clearing.h"

extern const slpi_algorithm slpi_algorithm_expand, slpi_algorithm_packed;

/* Where quotients are divisors so many times over, as in elimination, the factors that are left in
 * double the degree each time. */
#define DEEP_NESTING 3

static bool is_deeply_nested(const slpi_program *program)
{
    uint8_t *depths = slpi_allocate_zeroed(program->count, sizeof *depths);
    for (slpi_node node = 0; node <= program->output; node++) {
        const slpi_instruction instruction = program->instructions[node];
        for (size_t i = 0; i < slpi_operand_count(program, instruction); i++) {
            const slpi_node operand = slpi_operand_at(program, instruction, i);
            const bool is_divisor = instruction.operation == SLPI_OP_DIV && i == 1;
            depths[node] = (uint8_t)FLINT_MIN(FLINT_MAX(depths[node], depths[operand] + is_divisor),
                                              DEEP_NESTING);
        }
    }
    const bool is_deep = depths[program->output] == DEEP_NESTING;
    slpi_free(depths);
    return is_deep;
}

/* `expand` runs a program as it is written. */
static bool takes_fractions(const slpi_program *program, const slpi_algorithm *algorithm)
{
    return algorithm->expands && algorithm->divides &&
           (algorithm->interpolate == slpi_algorithm_expand.interpolate ||
            is_deeply_nested(program));
}

static slpi_status expand_in_fractions(slpi_quotient *answer, const slpi_program *program,
                                       slpi_polynomial_engine *engine)
{
    const slpi_algorithm *algorithm = engine->options.algorithm;
    if (algorithm->adapts)
        algorithm = &slpi_algorithm_packed;
    slpi_engine_pause(engine);
    slpi_run run;
    slpi_status status = slpi_run_init(&run, engine->stopwatch.stats, program,
                                       slpi_engine_ring(engine, program), &engine->options);
    slpi_random_init(&run.random, engine->options.seed);
    run.denominator = &answer->denominator;
    answer->numerator = slpi_poly_create(slpi_run_variables(&run), run.ring);
    if (status == SLPI_OK)
        status = algorithm->interpolate(answer->numerator, &run);
    slpi_run_clear(&run);
    slpi_engine_resume(engine);
    if (status != SLPI_OK)
        *engine->error = run.error;
    answer->numerator->variables = program->variables;
    return status;
}

static slpi_status find_laurent(slpi_quotient *answer, const slpi_program *program,
                                slpi_polynomial_engine *engine)
{
    const slpi_status status = slpi_engine_run(&answer->numerator, engine, program);
    return status == SLPI_OK
               ? slpi_to_lowest_terms(answer, engine->domain.answer_ring, engine->error)
               : status;
}

slpi_status slpi_find_quotient(slpi_quotient *answer, const slpi_program *program,
                               slpi_polynomial_engine *engine)
{
    if (!program->bounds.divides)
        return find_laurent(answer, program, engine);
    const bool in_fractions = takes_fractions(program, engine->options.algorithm);
    slpi_status status = in_fractions ? expand_in_fractions(answer, program, engine)
                                      : slpi_clear_denominators(answer, program, engine);
    if (status == SLPI_OK && in_fractions)
        status = slpi_to_lowest_terms(answer, engine->domain.answer_ring, engine->error);
    if (status != SLPI_UNSUPPORTED && status != SLPI_LIMIT)
        return status;
    /* A Laurent polynomial can be found where the two sides are out of reach. */
    const slpi_error cause = *engine->error;
    slpi_quotients_clear(answer, 1);
    if (find_laurent(answer, program, engine) == SLPI_OK)
        return SLPI_OK;
    *engine->error = cause;
    return status;
}
