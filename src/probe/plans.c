/* The plans of a run, and the bounds that are read off them. */
#include "probe/run.h"
#include "slp/rewriting/rewrite.h"

/* A vector of degrees for each step is not worth it in a huge program with many variables. */
#define MOST_DEGREE_WORK 0x1p27

double slpi_run_most_instructions(const slpi_run *run)
{
    return (double)run->memory_limit / (double)SLPI_BYTES_PER_INSTRUCTION;
}

/* Takes over `rewritten`, which may be NULL. */
static slpi_plan *compile_rewritten(slpi_program *rewritten, bool fused, slpi_run *run)
{
    if (rewritten == NULL) {
        slpi_fail(&run->error, SLPI_LIMIT,
                  "written out, the program's determinants pass the limit of %.0f instructions",
                  fmin(slpi_run_most_instructions(run), (double)SLPI_MAX_INSTRUCTIONS));
        return NULL;
    }
    slpi_plan *plan = slpi_plan_compile(rewritten, fused);
    slpi_program_destroy(rewritten);
    return plan;
}

static slpi_plan *compile(slpi_run *run, slpi_rewriting how, bool fused)
{
    how.most_instructions = fmin(how.most_instructions, slpi_run_most_instructions(run));
    return compile_rewritten(slpi_program_rewrite(run->program, how), fused, run);
}

slpi_plan *slpi_run_compile(slpi_run *run, slpi_rewriting how)
{
    return compile(run, how, true);
}

const slpi_plan *slpi_run_plan(slpi_run *run, bool fused)
{
    slpi_plan **plan = fused ? &run->fused_plan : &run->plain_plan;
    const slpi_rewriting shortest = {.method = SLPI_METHOD_SHORTEST, .most_instructions = HUGE_VAL};
    if (*plan == NULL)
        *plan = run->program->bounds.has_determinant ? compile(run, shortest, fused)
                                                     : slpi_plan_compile(run->program, fused);
    return *plan;
}

const slpi_plan *slpi_run_point_plan(slpi_run *run, const slpi_ring *field)
{
    if (!run->program->bounds.has_determinant)
        return slpi_run_plan(run, true);
    if (run->point_plan == NULL)
        run->point_plan = compile_rewritten(slpi_program_for_points(run->program, field, NULL,
                                                                    slpi_run_most_instructions(run),
                                                                    &run->random),
                                            true, run);
    return run->point_plan;
}

bool slpi_probe_divides(const slpi_run *run)
{
    return run->program->bounds.divides;
}

bool slpi_probe_is_callback(const slpi_run *run)
{
    return run->program->callback != NULL;
}

bool slpi_probe_has_determinant(const slpi_run *run)
{
    return run->program->bounds.has_determinant;
}

size_t slpi_probe_products(slpi_run *run)
{
    const slpi_plan *plan = slpi_run_plan(run, true);
    return plan == NULL ? 0 : plan->product_count;
}

bool slpi_probe_needs_scales(const slpi_run *run)
{
    return slpi_probe_divides(run) ||
           (run->point_plan != NULL && run->point_plan->inverse_count > 0);
}

/* False if it would take too long. */
static bool find_degrees(ulong *degrees, slpi_run *run)
{
    const slpi_program *program = run->program;
    if (program->callback != NULL)
        return false;
    if (program->bounds.has_determinant) {
        double operands = (double)program->count;
        for (size_t i = 0; i < program->matrix_count; i++)
            operands += (double)program->matrices[i].count;
        if (program->variables == 0 || (double)program->variables * operands >= MOST_DEGREE_WORK)
            return false;
        slpi_program_degrees(degrees, program);
        return true;
    }
    const slpi_plan *plan = slpi_run_plan(run, true);
    if ((double)plan->variables * (double)plan->product_count >= MOST_DEGREE_WORK)
        return false;
    slpi_plan_degrees(degrees, plan);
    return true;
}

void slpi_probe_degree_bounds(ulong *degrees, slpi_run *run)
{
    if (slpi_probe_divides(run)) {
        for (size_t i = 0; i < slpi_run_variables(run); i++)
            degrees[i] = run->degrees != NULL ? run->degrees[i] : UWORD_MAX;
        return;
    }
    const slpi_phase outer = slpi_run_phase(run, SLPI_PHASE_PROBE);
    const fmpz *total = run->program->bounds.degree;
    const ulong ceiling = fmpz_abs_fits_ui(total) ? fmpz_get_ui(total) : UWORD_MAX;
    const bool detailed = find_degrees(degrees, run);
    for (size_t i = 0; i < slpi_run_variables(run); i++)
        degrees[i] = detailed ? FLINT_MIN(degrees[i], ceiling) : ceiling;
    slpi_run_phase(run, outer);
}

bool slpi_probe_knows_denominator(const slpi_run *run)
{
    if (slpi_probe_is_callback(run))
        return run->ring->kind != SLPI_RING_RATIONALS;
    return !slpi_probe_divides(run) && !(run->program->has_fractions && run->point_plan != NULL);
}

slpi_status slpi_probe_denominator(fmpz_t denominator, slpi_run *run)
{
    fmpz_one(denominator);
    if (slpi_probe_is_callback(run) && run->ring->kind == SLPI_RING_RATIONALS)
        return slpi_fail(&run->error, SLPI_UNSUPPORTED, "a callback's denominator is not known");
    if (!run->program->has_fractions)
        return SLPI_OK;
    const slpi_phase outer = slpi_run_phase(run, SLPI_PHASE_PROBE);
    const slpi_plan *plan = slpi_run_plan(run, true);
    const bool small = plan != NULL && slpi_plan_denominator(denominator, plan, 1 << 17);
    slpi_run_phase(run, outer);
    if (plan == NULL)
        return SLPI_LIMIT;
    if (!small)
        return slpi_fail(&run->error, SLPI_UNSUPPORTED,
                         "the common denominator has more than 2^17 bits");
    return SLPI_OK;
}
