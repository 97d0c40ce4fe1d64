/* A false bound on a high degree shows on no short line, but it does in the terms themselves. */
#include "algorithms/blame.h"

#include "check/check.h"
#include "probe/callback.h"

extern const slpi_algorithm slpi_algorithm_kaltofen_lee;

enum {
    /* The search then takes about as many values as the longest line. */
    SOUGHT_TERMS = 1024
};

static uint64_t highest_bound(const slpi_ring *ring)
{
    const uint64_t highest = UINT64_C(1) << SLPI_CALLBACK_DEGREE_BITS;
    return slpi_is_word_field(ring) ? FLINT_MIN(highest, ring->mod.n >> SLPI_LEAST_GAIN) : highest;
}

slpi_status slpi_blame_degree(const slpi_program *program, const slpi_ring *ring,
                              const slpi_options *options, uint64_t terms, slpi_error *error)
{
    slpi_program *unbounded;
    if (terms == 0 ||
        slpi_program_from_callback(&unbounded, program->variables, highest_bound(ring),
                                   program->callback, program->callback_data, NULL) != SLPI_OK)
        return SLPI_OK;
    slpi_options *search = slpi_options_create(&slpi_algorithm_kaltofen_lee);
    slpi_options_set_terms(search, terms);
    slpi_options_set_seed(search, options->seed);
    if (options->has_memory_limit)
        slpi_options_set_memory_limit(search, options->memory_limit);
    slpi_poly *answer;
    fmpz_t degree;
    fmpz_init(degree);
    if (slpi_attempt(&answer, NULL, unbounded, ring, search, NULL) == SLPI_OK &&
        slpi_check(NULL, answer, unbounded, search, NULL) == SLPI_OK)
        slpi_poly_degree(degree, answer);
    const slpi_status status = fmpz_cmp(degree, program->bounds.degree) > 0
                                   ? slpi_program_refuse_degree(program, fmpz_get_ui(degree), error)
                                   : SLPI_OK;
    fmpz_clear(degree);
    slpi_poly_destroy(answer);
    slpi_options_destroy(search);
    slpi_program_destroy(unbounded);
    return status;
}

slpi_status slpi_blame_callback(const slpi_program *program, const slpi_ring *ring,
                                const slpi_options *options, slpi_error *error)
{
    const slpi_status status = slpi_blame_degree(program, ring, options, SOUGHT_TERMS, error);
    if (status != SLPI_OK)
        return status;
    return slpi_callback_examine(program, ring, SLPI_MOST_LINE_POINTS, options->seed, error);
}
