/* Running a plan's steps in batches, within a budget. */
#include "algorithms/fast/expansion/expansion.h"

#include "algorithms/fast/expansion/flint_steps.h"
#include "algorithms/fast/expansion/forecast.h"
#include "algorithms/fast/packed/packer.h"

/* Independent packed steps are run together, for threads to share. Their operands are freed only
 * afterwards, so a batch may add only a share to the memory in use. */
#define BATCH_MEMORY_SHARE 0.125
#define LEAST_BATCH_BYTES 4e6
#define MOST_BATCH_STEPS ((size_t)256)

/* Measuring FLINT's coefficients takes a pass, which only long ones repay. */
#define LEAST_MEASURED_BITS 4096

/* In the order of slpi_minors_way. */
const slpi_option slpi_option_minors = {
    .size = sizeof(slpi_option),
    .name = "minors",
    .help = "how a determinant is expanded; auto takes the way with the fewest products",
    .type = SLPI_OPTION_CHOICE,
    .initial = "auto",
    .choices = (const char *const[]){"rows", "columns", "rows-backwards", "columns-backwards",
                                     "auto", NULL}};

const slpi_expansion_style slpi_packed_style = {
    .minors = SLPI_MINORS_CHOSEN, .rearranges = true, .packs = true};

struct slpi_expansion {
    slpi_run *run;
    const slpi_plan *plan;
    slpi_plan *own_plan;    /* the same, unless that is the run's */
    slpi_ring *prime_field; /* where it holds the program, and the run's ring extends it */
    slpi_flint_steps flint;
    bool packs;
    slpi_packer *packer; /* NULL also if the plan does not suit it */
    slpi_forecast forecast;
    slpi_step_forecast batch[MOST_BATCH_STEPS];
};

static void start_plan(slpi_expansion *expansion, const slpi_plan *plan, slpi_expansion_style style)
{
    const slpi_ring *ring = expansion->flint.ring;
    expansion->plan = expansion->flint.plan = plan;
    expansion->packer =
        style.packs ? slpi_packer_create(plan, ring, expansion->run->threads) : NULL;
    slpi_forecast_init(&expansion->forecast, plan, ring,
                       expansion->packer == NULL ? 0 : slpi_packer_key_words(expansion->packer),
                       style.rearranges);
}

static void stop_plan(slpi_expansion *expansion)
{
    slpi_packer_destroy(expansion->packer);
    slpi_forecast_clear(&expansion->forecast);
    slpi_plan_destroy(expansion->own_plan);
}

/* A tree of products lets FLINT multiply densely. A chain is better where the factors are short. */
static void consider_tree(slpi_expansion *expansion, slpi_expansion_style style, slpi_rewriting how)
{
    how.balances_products = true;
    slpi_plan *plan = slpi_run_compile(expansion->run, how);
    if (plan == NULL)
        return;
    slpi_forecast tree;
    slpi_forecast_init(&tree, plan, expansion->flint.ring, expansion->forecast.key_words, true);
    const bool is_better = slpi_forecast_rest(&tree, HUGE_VAL, HUGE_VAL, HUGE_VAL) <
                           slpi_expansion_remaining_cost(expansion, SLPI_NO_BUDGET);
    slpi_forecast_clear(&tree);
    if (!is_better) {
        slpi_plan_destroy(plan);
        return;
    }
    stop_plan(expansion);
    expansion->own_plan = plan;
    start_plan(expansion, plan, style);
}

static slpi_status choose_plan(slpi_expansion *expansion, slpi_expansion_style style,
                               double most_instructions)
{
    slpi_run *run = expansion->run;
    const slpi_rewriting how = {.method = SLPI_METHOD_MINORS,
                                .minors = style.minors,
                                .most_instructions =
                                    (double)run->program->count + most_instructions};
    if (slpi_probe_has_determinant(run)) {
        expansion->own_plan = slpi_run_compile(run, how);
        if (expansion->own_plan == NULL)
            return SLPI_LIMIT;
    }
    start_plan(expansion,
               expansion->own_plan != NULL ? expansion->own_plan : slpi_run_plan(run, true), style);
    if (style.rearranges && expansion->plan->variables == 1 && !slpi_probe_divides(run) &&
        slpi_program_has_long_product(run->program))
        consider_tree(expansion, style, how);
    expansion->flint.values =
        slpi_allocate_zeroed(expansion->plan->step_count, sizeof(slpi_fraction));
    return SLPI_OK;
}

slpi_status slpi_expansion_create(slpi_expansion **result, slpi_expansion_style style,
                                  double most_instructions, slpi_run *run)
{
    *result = NULL;
    slpi_status status = slpi_run_afford_powers(run);
    if (status != SLPI_OK)
        return status;
    slpi_run_phase(run, SLPI_PHASE_EXPAND);
    slpi_expansion *expansion = slpi_allocate_zeroed(1, sizeof *expansion);
    expansion->run = run;
    expansion->packs = style.packs;
    if (run->ring->degree > 1 && !run->program->has_generator)
        expansion->prime_field =
            slpi_ring_quotient(SLPI_RING_PRIME_FIELD, run->ring->modulus, NULL, 1);
    const slpi_ring *ring = expansion->prime_field != NULL ? expansion->prime_field : run->ring;
    expansion->flint =
        (slpi_flint_steps){.run = run,
                           .ring = ring,
                           .context = slpi_mpoly_context_create(slpi_run_variables(run), ring)};
    if (expansion->flint.context == NULL) {
        status = slpi_fail(&run->error, SLPI_UNSUPPORTED,
                           "FLINT has no multivariate arithmetic over GF(P^K) for P above 2^64");
    } else {
        slpi_mpoly_set_multiplication(expansion->flint.context, style.multiplication);
        status = choose_plan(expansion, style, most_instructions);
    }
    if (status == SLPI_OK)
        *result = expansion;
    else
        slpi_expansion_destroy(expansion);
    return status;
}

void slpi_expansion_destroy(slpi_expansion *expansion)
{
    if (expansion == NULL)
        return;
    const slpi_phase outer = slpi_run_phase(expansion->run, SLPI_PHASE_EXPAND);
    for (size_t i = 0; expansion->flint.values != NULL && i < expansion->plan->step_count; i++)
        slpi_fraction_clear(&expansion->flint.values[i], expansion->flint.context);
    slpi_free(expansion->flint.values);
    stop_plan(expansion);
    if (expansion->flint.context != NULL)
        slpi_mpoly_context_destroy(expansion->flint.context);
    slpi_ring_destroy(expansion->prime_field);
    slpi_run_phase(expansion->run, outer);
    slpi_free(expansion);
}

double slpi_expansion_remaining_cost(const slpi_expansion *expansion, slpi_budget most)
{
    return slpi_forecast_rest(&expansion->forecast, most.cost, most.bytes,
                              (double)expansion->run->memory_limit);
}

double slpi_expansion_expected_terms(const slpi_expansion *expansion)
{
    return expansion->forecast.extents[expansion->plan->step_count - 1].terms;
}

bool slpi_expansion_is_at_last_step(const slpi_expansion *expansion)
{
    return expansion->forecast.done + 1 == expansion->plan->step_count;
}

static slpi_poly *poly_for_packed(const slpi_expansion *expansion)
{
    slpi_poly *poly = slpi_poly_create(expansion->plan->variables, expansion->flint.ring);
    slpi_poly_widen(poly, slpi_packer_exponent_bits(expansion->packer));
    return poly;
}

static void hand_to_flint(const slpi_expansion *expansion, uint32_t operand)
{
    if (operand == SLPI_NO_STEP || expansion->flint.values[operand].above != NULL)
        return;
    slpi_poly *terms = poly_for_packed(expansion);
    slpi_packer_copy_into(terms, expansion->packer, operand);
    expansion->flint.values[operand].above = slpi_mpoly_of(terms, expansion->flint.context);
    slpi_poly_destroy(terms);
}

static void drop_if_dead(const slpi_expansion *expansion, uint32_t operand)
{
    if (operand == SLPI_NO_STEP ||
        expansion->plan->steps[operand].last_use != expansion->forecast.done)
        return;
    slpi_fraction_clear(&expansion->flint.values[operand], expansion->flint.context);
    if (expansion->packer != NULL)
        slpi_packer_release(expansion->packer, operand);
}

static void measure_flint_value(slpi_extent *size, const slpi_expansion *expansion, size_t index)
{
    const slpi_fraction value = expansion->flint.values[index];
    const slpi_mpoly_context *context = expansion->flint.context;
    size->terms = (double)slpi_mpoly_length(value.above, context);
    if (size->bits > LEAST_MEASURED_BITS && !slpi_ring_is_finite(expansion->flint.ring))
        size->bits = fmax((double)slpi_mpoly_bits(value.above, context) - 1, 0);
    if (size->divisor_terms > 0)
        size->degree = slpi_mpoly_degree(value.above, context);
    size->divisor_terms = value.below == NULL ? 0 : (double)slpi_mpoly_length(value.below, context);
}

static void record_step(slpi_expansion *expansion, slpi_step_forecast outcome)
{
    const size_t index = expansion->forecast.done;
    const slpi_step *step = &expansion->plan->steps[index];
    const slpi_product *products = slpi_step_products(expansion->plan, step);
    for (size_t i = 0; i < step->product_count; i++) {
        drop_if_dead(expansion, products[i].left);
        drop_if_dead(expansion, products[i].right);
    }
    if (outcome.extent.is_packed) {
        const slpi_packed *value = slpi_packer_value(expansion->packer, index);
        outcome.extent.terms = (double)value->length;
        outcome.extent.group_size = slpi_packer_group_size(expansion->packer, index);
        outcome.extent.bits = fmin(outcome.extent.bits, log2(fmax(value->largest, 1)));
    } else {
        measure_flint_value(&outcome.extent, expansion, index);
    }
    slpi_forecast_record(&expansion->forecast, &outcome);
}

/* Its operands are done. */
static slpi_step_forecast prepare_step(const slpi_expansion *expansion, size_t index)
{
    slpi_step_forecast step = slpi_forecast_step(&expansion->forecast, index);
    step.extent.is_packed = step.extent.is_packed && slpi_packer_accepts(expansion->packer, index);
    return step;
}

static slpi_status afford(const slpi_expansion *expansion, const slpi_step_forecast *step)
{
    slpi_run_progress(expansion->run, "expanding",
                      (double)expansion->forecast.done / (double)expansion->plan->step_count);
    return slpi_run_afford(expansion->run, expansion->forecast.live_bytes + step->least_bytes,
                           "expanding the program");
}

static slpi_status run_in_flint(const slpi_expansion *expansion, bool squares)
{
    const slpi_step *step = &expansion->plan->steps[expansion->forecast.done];
    const slpi_product *products = slpi_step_products(expansion->plan, step);
    for (size_t i = 0; i < step->product_count; i++) {
        hand_to_flint(expansion, products[i].left);
        hand_to_flint(expansion, products[i].right);
    }
    return slpi_flint_run_step(&expansion->flint, expansion->forecast.done, squares);
}

static bool is_ready(const slpi_expansion *expansion, size_t index)
{
    const slpi_step *step = &expansion->plan->steps[index];
    const slpi_product *products = slpi_step_products(expansion->plan, step);
    for (size_t i = 0; i < step->product_count; i++)
        if (products[i].left >= expansion->forecast.done ||
            (products[i].right != SLPI_NO_STEP && products[i].right >= expansion->forecast.done))
            return false;
    return step->last_use != SLPI_NO_STEP;
}

/* Adds packed steps to the batch's first, and returns how many it then has. */
static size_t fill_batch(slpi_expansion *expansion, slpi_budget budget)
{
    const size_t first = expansion->forecast.done;
    double cost = expansion->batch[0].cost,
           bytes = expansion->forecast.live_bytes + expansion->batch[0].bytes;
    const double most_bytes =
        fmin(budget.bytes,
             (1 + BATCH_MEMORY_SHARE) * expansion->forecast.live_bytes + LEAST_BATCH_BYTES);
    size_t count = 1;
    for (; count < MOST_BATCH_STEPS && is_ready(expansion, first + count); count++) {
        expansion->batch[count] = prepare_step(expansion, first + count);
        cost += expansion->batch[count].cost;
        bytes += expansion->batch[count].bytes;
        if (!expansion->batch[count].extent.is_packed || cost > budget.cost || bytes > most_bytes)
            break;
    }
    return count;
}

static slpi_status run_batch(slpi_expansion *expansion, slpi_budget *budget)
{
    const size_t first = expansion->forecast.done;
    size_t count = 1;
    slpi_status status = afford(expansion, &expansion->batch[0]);
    if (status == SLPI_OK && expansion->batch[0].extent.is_packed) {
        count = fill_batch(expansion, *budget);
        slpi_packer_run(expansion->packer, first, first + count);
    } else if (status == SLPI_OK) {
        status = run_in_flint(expansion, expansion->batch[0].squares);
    }
    for (size_t i = 0; status == SLPI_OK && i < count; i++) {
        budget->cost -= isinf(budget->cost) ? 0 : expansion->batch[i].cost;
        record_step(expansion, expansion->batch[i]);
    }
    return status;
}

slpi_status slpi_expansion_advance(slpi_expansion *expansion, slpi_budget *budget)
{
    const slpi_phase outer = slpi_run_phase(expansion->run, SLPI_PHASE_EXPAND);
    slpi_status status = SLPI_OK;
    while (status == SLPI_OK && is_ready(expansion, expansion->forecast.done)) {
        expansion->batch[0] = prepare_step(expansion, expansion->forecast.done);
        if (expansion->batch[0].cost > budget->cost ||
            expansion->forecast.live_bytes + expansion->batch[0].bytes > budget->bytes)
            break;
        status = run_batch(expansion, budget);
    }
    slpi_run_phase(expansion->run, outer);
    return status;
}

static slpi_status run_remaining_steps(slpi_poly **terms, slpi_expansion *expansion)
{
    slpi_budget all = SLPI_NO_BUDGET;
    slpi_status status = slpi_expansion_advance(expansion, &all);
    if (status != SLPI_OK)
        return status;
    const slpi_step_forecast last = prepare_step(expansion, expansion->forecast.done);
    status = afford(expansion, &last);
    if (status == SLPI_OK && last.extent.is_packed) {
        *terms = poly_for_packed(expansion);
        slpi_packer_run_into(*terms, expansion->packer, expansion->forecast.done);
        return SLPI_OK;
    }
    *terms = slpi_poly_create(expansion->plan->variables, expansion->flint.ring);
    if (status == SLPI_OK)
        status = run_in_flint(expansion, last.squares);
    return status == SLPI_OK ? slpi_flint_move_result(*terms, &expansion->flint) : status;
}

slpi_status slpi_expansion_finish(slpi_poly *answer, slpi_expansion *expansion)
{
    slpi_run_phase(expansion->run, SLPI_PHASE_EXPAND);
    /* FLINT's pool of threads is the process's. Only the baselines touch it, and they leave it as
     * it was. */
    const int earlier = flint_get_num_threads(),
              wanted = expansion->packs ? 1 : (int)expansion->run->threads;
    if (wanted > earlier)
        flint_set_num_threads(wanted);
    slpi_poly *terms = NULL;
    const slpi_status status = run_remaining_steps(&terms, expansion);
    if (wanted > earlier)
        flint_set_num_threads(earlier);
    if (status == SLPI_OK) {
        slpi_poly *const *below = expansion->run->denominator;
        slpi_poly_change_ring(terms, answer->ring);
        if (below != NULL && *below != NULL)
            slpi_poly_change_ring(*below, answer->ring);
        slpi_poly_swap(answer, terms);
        expansion->run->answer_is_normal = true;
    }
    slpi_poly_destroy(terms);
    return status;
}

slpi_status slpi_expand(slpi_poly *answer, slpi_expansion_style style, slpi_run *run)
{
    slpi_expansion *expansion;
    slpi_status status = slpi_expansion_create(&expansion, style, HUGE_VAL, run);
    if (status == SLPI_OK)
        status = slpi_expansion_finish(answer, expansion);
    slpi_expansion_destroy(expansion);
    return status;
}
