/* Whether `expand` is a fair baseline: its time beside that of fmpz_mpoly run on the instructions
 * as they are written.
 */
#include "slp/program/program.h"
#include "timing.h"

#include <flint/fmpz_mpoly.h>

typedef struct {
    const slpi_program *program;
    const slpi_options *options;
    const slpi_ring *ring;
    double seconds[MOST_ROUNDS + 1]; /* without freeing the answer */
    size_t runs;
} expansion;

static void run_instruction(fmpz_mpoly_struct *values, size_t node, const slpi_program *program,
                            const fmpz_mpoly_ctx_t context)
{
    const slpi_instruction step = program->instructions[node];
    const slpi_operation operation = step.operation;
    if (operation == SLPI_OP_VARIABLE)
        fmpz_mpoly_gen(values + node, step.a, context);
    else if (operation == SLPI_OP_CONSTANT)
        fmpz_mpoly_set_fmpz(values + node, fmpq_numref(program->constants + step.a), context);
    else if (operation == SLPI_OP_NEG)
        fmpz_mpoly_neg(values + node, values + step.a, context);
    else if (operation == SLPI_OP_POW)
        fmpz_mpoly_pow_fmpz(values + node, values + step.a,
                            slpi_instruction_exponent(program, step), context);
    else
        (operation == SLPI_OP_ADD ? fmpz_mpoly_add
         : operation == SLPI_OP_SUB
             ? fmpz_mpoly_sub
             : fmpz_mpoly_mul)(values + node, values + step.a, values + step.b, context);
}

static void as_written(void *data)
{
    expansion *job = data;
    const slpi_program *program = job->program;
    const double start = seconds_now();
    fmpz_mpoly_ctx_t context;
    fmpz_mpoly_ctx_init(context, program->variables, ORD_LEX);
    uint32_t *uses = slpi_program_uses(program);
    fmpz_mpoly_struct *values = allocate((size_t)program->output + 1, sizeof *values);
    for (size_t node = 0; node <= program->output; node++) {
        const slpi_instruction step = program->instructions[node];
        if (uses[node] == 0)
            continue;
        fmpz_mpoly_init(values + node, context);
        run_instruction(values, node, program, context);
        for (size_t i = 0; i < slpi_arity(step.operation); i++)
            if (--uses[i == 0 ? step.a : step.b] == 0)
                fmpz_mpoly_clear(values + (i == 0 ? step.a : step.b), context);
    }
    job->seconds[job->runs++] = seconds_now() - start;
    fmpz_mpoly_clear(values + program->output, context);
    fmpz_mpoly_ctx_clear(context);
    slpi_free(uses);
    free(values);
}

static void by_expand(void *data)
{
    expansion *job = data;
    const double start = seconds_now();
    slpi_poly *answer;
    slpi_attempt(&answer, NULL, job->program, job->ring, job->options, NULL);
    job->seconds[job->runs++] = seconds_now() - start;
    slpi_poly_destroy(answer);
}

int main(int argc, char **argv)
{
    slpi_registry *registry = slpi_registry_create();
    slpi_options *options = slpi_options_create(slpi_registry_find(registry, "expand"));
    slpi_ring *ring;
    slpi_ring_create(&ring, "Z", NULL);
    for (int i = 1; i < argc; i++) {
        slpi_program *program = program_or_exit(argv[i]);
        expansion plain = {.program = program, .options = options, .ring = ring}, planned = plain;
        contender contenders[] = {{.run = as_written, .data = &plain},
                                  {.run = by_expand, .data = &planned}};
        race(contenders, 2, 2);
        const double written = median(plain.seconds, plain.runs),
                     own = median(planned.seconds, planned.runs);
        printf("%s: as written %s, expand %s (%.2f of it)\n", argv[i], duration_text(written),
               duration_text(own), own / written);
        slpi_program_destroy(program);
    }
    slpi_ring_destroy(ring);
    slpi_options_destroy(options);
    slpi_registry_destroy(registry);
    return 0;
}
