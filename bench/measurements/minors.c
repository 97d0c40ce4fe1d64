/* Whether `flint` is a fair baseline for determinants: its time beside that of memoised minors
 * written straight in fmpz_mpoly, by rows and by columns, from either end.
 */
#include "instances/suite/problems.h"
#include "slp/program/program.h"
#include "timing.h"

#include <flint/fmpz_mpoly.h>

typedef struct {
    const slpi_program *program;
    bool by_columns, backwards;
    const slpi_options *options;
    const slpi_ring *ring;
} task;

/* An entry is a variable, or a power of one. */
static void set_entry(fmpz_mpoly_t entry, const slpi_program *program, slpi_node node,
                      const fmpz_mpoly_ctx_t context)
{
    const slpi_instruction instruction = program->instructions[node];
    if (instruction.operation == SLPI_OP_VARIABLE) {
        fmpz_mpoly_gen(entry, instruction.a, context);
    } else if (instruction.operation == SLPI_OP_CONSTANT) {
        fmpz_mpoly_set_fmpz(entry, fmpq_numref(program->constants + instruction.a), context);
    } else {
        set_entry(entry, program, instruction.a, context);
        fmpz_mpoly_pow_fmpz(entry, entry, slpi_instruction_exponent(program, instruction), context);
    }
}

static fmpz_mpoly_struct *create_polynomials(size_t count, const fmpz_mpoly_ctx_t context)
{
    fmpz_mpoly_struct *polynomials = allocate(count, sizeof *polynomials);
    for (size_t i = 0; i < count; i++)
        fmpz_mpoly_init(polynomials + i, context);
    return polynomials;
}

static void destroy_polynomials(fmpz_mpoly_struct *polynomials, size_t count,
                                const fmpz_mpoly_ctx_t context)
{
    for (size_t i = 0; i < count; i++)
        fmpz_mpoly_clear(polynomials + i, context);
    free(polynomials);
}

/* minors[set] is that of the first rows and this set of columns. The two after the last are for
 * scratch. */
static void add_row(fmpz_mpoly_struct *minors, const fmpz_mpoly_struct *row, size_t order,
                    size_t done, const fmpz_mpoly_ctx_t context)
{
    const size_t sets = (size_t)1 << order;
    fmpz_mpoly_struct *product = minors + sets, *sum = product + 1;
    for (size_t set = 0; set < sets; set++) {
        if ((size_t)__builtin_popcountl(set) != done + 1)
            continue;
        for (size_t column = 0; column < order; column++) {
            if ((set >> column & 1) == 0 || fmpz_mpoly_is_zero(row + column, context))
                continue;
            fmpz_mpoly_mul(product, minors + (set ^ (size_t)1 << column), row + column, context);
            (__builtin_parityl(set >> column >> 1) ? fmpz_mpoly_sub : fmpz_mpoly_add)(
                sum, minors + set, product, context);
            fmpz_mpoly_swap(sum, minors + set, context);
        }
    }
    for (size_t set = 0; set < sets; set++)
        if ((size_t)__builtin_popcountl(set) == done)
            fmpz_mpoly_realloc(minors + set, 0, context);
}

static void by_hand(void *data)
{
    const task *job = data;
    const slpi_matrix *matrix = job->program->matrices;
    const size_t order = matrix->order, sets = (size_t)1 << order;
    fmpz_mpoly_ctx_t context;
    fmpz_mpoly_ctx_init(context, job->program->variables, ORD_LEX);
    fmpz_mpoly_struct *entries = create_polynomials(order * order, context),
                      *minors = create_polynomials(sets + 2, context);
    for (const slpi_entry *entry = matrix->entries; entry < matrix->entries + matrix->count;
         entry++) {
        const size_t place = job->by_columns ? entry->column * order + entry->row
                                             : entry->row * order + entry->column;
        set_entry(entries + (job->backwards ? order * order - 1 - place : place), job->program,
                  entry->node, context);
    }
    fmpz_mpoly_one(minors, context);
    for (size_t row = 0; row < order; row++)
        add_row(minors, entries + row * order, order, row, context);
    destroy_polynomials(minors, sets + 2, context);
    destroy_polynomials(entries, order * order, context);
    fmpz_mpoly_ctx_clear(context);
}

static void by_variant(void *data)
{
    const task *job = data;
    slpi_poly *answer;
    slpi_attempt(&answer, NULL, job->program, job->ring, job->options, NULL);
    slpi_poly_destroy(answer);
}

int main(void)
{
    static const struct {
        const char *name;
        suite_program (*make)(size_t size);
        size_t size;
    } problems[] = {{"toeplitz", make_toeplitz, 11},
                    {"circulant", make_circulant, 11},
                    {"vandermonde", make_vandermonde, 9},
                    {"sylvester", make_sylvester, 7},
                    {"generic", make_generic, 9}};
    static const char *const ways[] = {"rows", "columns", "rows-backwards", "columns-backwards"};
    keep_the_heap();
    slpi_registry *registry = slpi_registry_create();
    slpi_ring *ring;
    slpi_ring_create(&ring, "Z", NULL);
    puts("| Problem | Minors | By hand | `flint` | Ratio |\n|---|---|---|---|---|");
    for (size_t i = 0; i < COUNT_OF(problems) * COUNT_OF(ways); i++) {
        const size_t problem = i / COUNT_OF(ways), way = i % COUNT_OF(ways);
        const suite_program built = problems[problem].make(problems[problem].size);
        slpi_program_set_output(built.program, built.output, NULL);
        slpi_options *options = slpi_options_create(slpi_registry_find(registry, "flint"));
        slpi_options_set(options, "minors", ways[way], NULL);
        task job = {built.program, way % 2 == 1, way >= 2, options, ring};
        contender contenders[] = {{.run = by_hand, .data = &job},
                                  {.run = by_variant, .data = &job}};
        race(contenders, 2, 3);
        printf("| %s-%zu | %s | %s | %s | %.2f |\n", problems[problem].name, problems[problem].size,
               ways[way], duration_text(contenders[0].seconds),
               duration_text(contenders[1].seconds), contenders[1].seconds / contenders[0].seconds);
        slpi_options_destroy(options);
        slpi_program_destroy(built.program);
    }
    slpi_ring_destroy(ring);
    slpi_registry_destroy(registry);
    return 0;
}
