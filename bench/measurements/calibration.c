/* The cost model of src/base/costs.h against the clock. Each program's time is mostly that of the
 * constants named beside it, so a ratio far from the others says what to multiply them by.
 */
#include "algorithms/fast/expansion/expansion.h"
#include "algorithms/fast/peel/peel.h"
#include "base/costs.h"
#include "instances/suite/problems.h"
#include "probe/run.h"
#include "timing.h"

/* Each goes through all the programs, so that a slow spell cannot fall on just one. */
#define ROUNDS 6

/* Any budget that no run uses up, and that is still exact to a nanosecond. */
#define AMPLE_BUDGET 1e15

typedef enum {
    WRITING,
    PACKED,
    FLINT,
    PEEL
} method;

typedef struct {
    const char *constants, *name, *ring;
    method by;
    suite_program (*make)(size_t size); /* or NULL, and the name is the program */
    size_t size;
} workload;

static const workload workloads[] = {
    {"INSTRUCTION", "toeplitz", "Z", WRITING, make_toeplitz, 13},
    {"PACKED_STEP, STREAM", "1 + x*(2 + y*(3 + x*(4 + y*(5 + x*(6 + y)))))^9", "Z", PACKED, NULL,
     0},
    {"MERGED_WORD", "hankel", "Z", PACKED, make_hankel, 11},
    {"MERGED_WORD", "generic", "Z", PACKED, make_generic, 9},
    {"MERGED_WORD, FRESH_BYTE", "toeplitz", "Z", PACKED, make_toeplitz, 12},
    {"ARRAY_PAIR", "fateman", "Z", PACKED, make_fateman, 16},
    {"ARRAY_PAIR, GROUP_PAIR", "pearce", "Z", PACKED, make_pearce, 9},
    {"FLINT_CALL", "lewis-wester-m", "Z", FLINT, make_lewis_wester_m, 7},
    {"FLINT_TERM", "hankel", "Z", FLINT, make_hankel, 10},
    {"FLINT_PAIR", "pearce", "Z", FLINT, make_pearce, 9},
    {"LONG_INTEGER", "(1 + x + y + z)^110", "Z", FLINT, NULL, 0},
    {"LIMB_PAIR", "(3^9999*x + 5^9999*y + z + 1)^6*(x + 7^9999*y + z + 1)^5", "Z", FLINT, NULL, 0},
    {"DENSE_WORD", "(1 + x)^3000*(2 - x)^2000", "Z", FLINT, NULL, 0},
    {"DENSE_WORD", "((x + 5)^300 + 7)^300", "GF(2^127-1)", FLINT, NULL, 0},
    {"PEEL_START", "(x + y)^2", "Z", PEEL, NULL, 0},
    {"PEEL_START_VARIABLE", "symmetric", "Z", PEEL, make_symmetric, 6},
    {"PEELED_TERM, PEELED_VARIABLE", "pearce", "Z", PEEL, make_pearce, 7},
    {"UNCACHED_TERM", "pearce", "Z", PEEL, make_pearce, 10},
    {"PEELED_VARIABLE, CELL_TRANSFORM", "generic", "Z", PEEL, make_generic, 8},
    {"REPLAYED_TERM", "(w + x^3 + y^3 + z^3 + x*y*z)^80", "Z", PEEL, NULL, 0},
    {"PRIME_PAIR", "(1 + x + y)^400", "Z", PEEL, NULL, 0},
    {"LANE_PRODUCT", "toeplitz-permanent", "Z", PEEL, make_toeplitz_permanent, 9},
    {"LANE_PRODUCT, LANE_INVERSE", "toeplitz", "Z", PEEL, make_toeplitz, 12},
    {"CELL_PRODUCT", "(1 + x + y + z)^40*(2 + x - y + z)^30", "GF(1000003)", PEEL, NULL, 0},
    {"LIFTED_CELL", "(w + x^3 + y^3 + z^3 + x*y*z)^40", "GF(101)", PEEL, NULL, 0},
    {"LONG_LIFTED_CELL", "((x + 5^99)^70 + 7^99)^70", "GF(2^127-1)", PEEL, NULL, 0}};

static const workload *current;
static double modelled;

static bool note_cost(slpi_cost_estimate estimate, void *data)
{
    (void)data;
    modelled = fmax(modelled, estimate.cost);
    return false;
}

static slpi_status write_out(slpi_run *run)
{
    slpi_program *written =
        slpi_program_rewrite(run->program, (slpi_rewriting){.method = SLPI_METHOD_MINORS,
                                                            .most_instructions = HUGE_VAL});
    modelled = SLPI_COST_INSTRUCTION * (double)written->count;
    slpi_plan_destroy(slpi_plan_compile(written, true));
    slpi_program_destroy(written);
    return SLPI_OK;
}

/* Each step is costed just before it runs, so this tests the constants and not the forecast of
 * sizes. */
static slpi_status expand(slpi_poly *answer, slpi_run *run)
{
    slpi_expansion_style style = slpi_packed_style;
    style.packs = current->by == PACKED;
    slpi_expansion *expansion;
    slpi_budget budget = {AMPLE_BUDGET, HUGE_VAL};
    slpi_status status = slpi_expansion_create(&expansion, style, HUGE_VAL, run);
    if (status == SLPI_OK)
        status = slpi_expansion_advance(expansion, &budget);
    if (status == SLPI_OK) {
        modelled =
            AMPLE_BUDGET - budget.cost + slpi_expansion_remaining_cost(expansion, SLPI_NO_BUDGET);
        status = slpi_expansion_finish(answer, expansion);
    }
    slpi_expansion_destroy(expansion);
    return status;
}

static slpi_status interpolate(slpi_poly *answer, slpi_run *run)
{
    if (current->by == PEEL)
        return slpi_peel(answer, &(slpi_alternative){.wins = note_cost}, run);
    return current->by == WRITING ? write_out(run) : expand(answer, run);
}

static const slpi_algorithm calibration = {.size = sizeof(slpi_algorithm),
                                           .name = "calibration",
                                           .rings = SLPI_RINGS_ALL,
                                           .finds_bounds = true,
                                           .interpolate = interpolate};

static void exit_unless_ok(slpi_status status, const slpi_error *error)
{
    if (status == SLPI_OK)
        return;
    say("%s: %s", current->name, error->message);
    exit(1);
}

static slpi_program *make_program(void)
{
    slpi_error error;
    if (current->make != NULL) {
        const suite_program built = current->make(current->size);
        exit_unless_ok(slpi_program_set_output(built.program, built.output, &error), &error);
        return built.program;
    }
    slpi_program *program = NULL;
    slpi_text text = {0};
    exit_unless_ok(slpi_text_decode(&text, current->name, strlen(current->name), NULL, &error),
                   &error);
    exit_unless_ok(slpi_program_parse(&program, &text, &error), &error);
    slpi_text_clear(&text);
    return program;
}

static double time_once(void)
{
    slpi_program *program = make_program();
    slpi_options *options = slpi_options_create(&calibration);
    slpi_ring *ring;
    slpi_error error;
    exit_unless_ok(slpi_ring_create(&ring, current->ring, &error), &error);
    slpi_poly *answer;
    modelled = current->by == PEEL ? SLPI_COST_PEEL_START +
                                         SLPI_COST_PEEL_START_VARIABLE * (double)program->variables
                                   : 0;
    const double start = seconds_now();
    exit_unless_ok(slpi_attempt(&answer, NULL, program, ring, options, &error), &error);
    const double seconds = seconds_now() - start;
    slpi_poly_destroy(answer);
    slpi_ring_destroy(ring);
    slpi_options_destroy(options);
    slpi_program_destroy(program);
    return seconds;
}

int main(void)
{
    keep_the_heap();
    puts("| SLPI_COST_ | Program | Model, ms | Measured, ms | Measured/model "
         "|\n|---|---|---|---|---|");
    double least[COUNT_OF(workloads)];
    for (size_t i = 0; i < ROUNDS * COUNT_OF(workloads); i++) {
        const size_t round = i / COUNT_OF(workloads), place = i % COUNT_OF(workloads);
        current = workloads + place;
        const double seconds = least[place] =
            fmin(time_once(), round > 0 ? least[place] : HUGE_VAL);
        if (round + 1 < ROUNDS)
            continue;
        printf("| %s | %s | %.3g | %.3g | %.2f |\n", current->constants,
               current->make == NULL ? current->name
                                     : intern_format("%s-%zu", current->name, current->size),
               modelled / 1e6, seconds * 1e3, seconds * 1e9 / modelled);
    }
    return 0;
}
