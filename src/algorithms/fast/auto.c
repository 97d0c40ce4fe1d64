/* A race between `peel` and `packed`, run on a model of their costs and not on a clock.
 *
 * While peel is still finding how many terms there are, which is cheap, it keeps raising a lower
 * bound on its whole cost. Expansion goes on for as long as the forecast of its remaining cost is
 * below that. A forecast is poor until some steps are done, so expansion always gets a small share
 * of peel's cost too.
 *
 * However wrong the forecast, expansion stops by 2 MOST_TRUST times peel's cost, and at
 * MOST_MEMORY_RATIO times its memory. Both are judged from the sizes that the steps really have.
 */
#include "algorithms/fast/expansion/expansion.h"
#include "algorithms/fast/peel/peel.h"
#include "base/costs.h"

extern const slpi_algorithm slpi_algorithm_kaltofen_lee;

/* What may be wasted where peel wins: shares of its cost for trying steps and for writing out
 * determinants, and of its memory. Tuned on the suite, where a smaller trial often forecasts badly.
 */
#define TRIAL_SHARE 0.04
#define WRITING_SHARE 0.25
#define TRIAL_MEMORY_SHARE 0.3
#define LEAST_TRIAL_BYTES 1.5e6

/* Expansion often wins with a few times peel's memory. While its forecast holds it may have more,
 * as peel's bound is then far from final, and below the floor nobody would trade time for that. */
#define MEMORY_RATIO 8
#define MOST_MEMORY_RATIO 48
#define MEMORY_FLOOR_BYTES 2.5e8

/* Counting costs about a tenth of the bound that it reaches, so the bound is raised towards what
 * the forecast of the terms would give, by at most this factor. */
#define MOST_TRUST 3

/* Writing out is tried again when peel's cost has grown by this much. */
#define RETRY_GROWTH 2

/* An early forecast can be far out without the next one being so. */
#define MOST_SHORTFALL 3

typedef struct {
    slpi_run *run;
    slpi_expansion *expansion; /* NULL until it starts, and once it has failed or lost */
    double spent;
    double next_start; /* peel's cost at which to try starting it; infinite once that is over */
    double shortfall;  /* the factor by which the latest forecast has since been raised */
    bool has_failed;
} race;

static void try_starting(race *state, double peel_cost)
{
    if (isinf(state->next_start) || peel_cost < state->next_start)
        return;
    const slpi_phase outer = slpi_run_phase(state->run, SLPI_PHASE_EXPAND);
    const slpi_status status =
        slpi_expansion_create(&state->expansion, slpi_packed_style,
                              WRITING_SHARE * peel_cost / SLPI_COST_INSTRUCTION, state->run);
    slpi_run_phase(state->run, outer);
    const bool may_start_later = status == SLPI_LIMIT && slpi_probe_has_determinant(state->run);
    state->next_start = may_start_later ? RETRY_GROWTH * peel_cost : HUGE_VAL;
    state->has_failed = status != SLPI_OK && !may_start_later;
}

static void stop_expanding(race *state)
{
    slpi_expansion_destroy(state->expansion);
    state->expansion = NULL;
}

/* Returns whether any step was done. */
static bool advance(race *state, slpi_budget budget)
{
    const double cost = budget.cost;
    if (state->expansion != NULL && slpi_expansion_advance(state->expansion, &budget) != SLPI_OK) {
        stop_expanding(state);
        state->has_failed = true;
    }
    state->spent += cost - budget.cost;
    return budget.cost < cost;
}

static double affordable_bytes(const race *state, slpi_cost_estimate peel)
{
    const double trusted =
        fmax(MEMORY_FLOOR_BYTES, peel.is_final ? 0 : MOST_MEMORY_RATIO * peel.bytes);
    /* If it loses, peel needs room beside it to find that out. */
    return fmin(fmax(MEMORY_RATIO * peel.bytes, trusted / (state->shortfall * state->shortfall)),
                (double)slpi_run_memory_limit(state->run) / 2);
}

/* The forecast cost of the rest of the expansion, or infinity if that is not worth going on with.
 */
static double affordable_rest(const race *state, slpi_cost_estimate peel, double bytes)
{
    const double most_trust = peel.is_final || peel.terms == 0 ? 1 : MOST_TRUST;
    /* What is spent is gone, but counting half of it stops a forecast that keeps falling short. */
    const double lost = state->spent / 2;
    const double remaining = slpi_expansion_remaining_cost(
        state->expansion, (slpi_budget){(most_trust * peel.cost - lost) / state->shortfall, bytes});
    /* Halfway, in logarithms. */
    const double trust =
        sqrt(slpi_expansion_expected_terms(state->expansion) / fmax(peel.terms, 1));
    return remaining * state->shortfall + lost <= fmax(1, fmin(trust, most_trust)) * peel.cost
               ? remaining
               : HUGE_VAL;
}

static bool expansion_wins(slpi_cost_estimate peel, void *data)
{
    race *state = data;
    try_starting(state, peel.cost);
    advance(state, (slpi_budget){fmax(TRIAL_SHARE * peel.cost, SLPI_COST_PEEL_START) - state->spent,
                                 fmax(LEAST_TRIAL_BYTES, TRIAL_MEMORY_SHARE * peel.bytes)});
    while (state->expansion != NULL) {
        const double bytes = affordable_bytes(state, peel);
        const double remaining = affordable_rest(state, peel, bytes), before = state->spent;
        if (isinf(remaining))
            break;
        if (slpi_expansion_is_at_last_step(state->expansion))
            return true;
        /* It is forecast again on the way. */
        if (!advance(state, (slpi_budget){peel.cost / 4, bytes}) &&
            !advance(state, (slpi_budget){remaining, bytes}))
            break;
        if (state->expansion != NULL) {
            const double revised =
                state->spent - before +
                slpi_expansion_remaining_cost(state->expansion,
                                              (slpi_budget){MOST_SHORTFALL * remaining, bytes});
            state->shortfall = fmax(1, fmin(revised / remaining, MOST_SHORTFALL));
        }
    }
    /* Long coefficients may yet raise the cost. */
    if (peel.is_final && state->expansion != NULL)
        state->next_start = RETRY_GROWTH * peel.cost;
    if (peel.is_final)
        stop_expanding(state);
    return false;
}

static slpi_status interpolate(slpi_poly *answer, slpi_run *run)
{
    if (slpi_probe_is_callback(run))
        return slpi_algorithm_kaltofen_lee.interpolate(answer, run);
    race state = {.run = run, .shortfall = 1};
    slpi_alternative alternative = {.wins = expansion_wins, .data = &state};
    const double least_cost =
        SLPI_COST_PEEL_START + SLPI_COST_PEEL_START_VARIABLE * (double)answer->variables;
    slpi_status status =
        slpi_alternative_wins(&alternative, (slpi_cost_estimate){.cost = least_cost})
            ? SLPI_OK
            : slpi_peel(answer, &alternative, run);
    /* Where peel is out of its range, expansion may still be within its own. */
    const bool is_out_of_range =
        !alternative.won &&
        (status == SLPI_UNSUPPORTED ||
         (status == SLPI_LIMIT && state.expansion != NULL &&
          isfinite(slpi_expansion_remaining_cost(state.expansion, SLPI_NO_BUDGET))));
    if (is_out_of_range && state.expansion == NULL &&
        (!state.has_failed || slpi_probe_divides(run)))
        status = slpi_expansion_create(&state.expansion, slpi_packed_style, HUGE_VAL, run);
    if (state.expansion != NULL && (alternative.won || is_out_of_range)) {
        slpi_poly_set_zero(answer);
        status = slpi_expansion_finish(answer, state.expansion);
    }
    stop_expanding(&state);
    return status;
}

const slpi_algorithm slpi_algorithm_auto = {
    .size = sizeof(slpi_algorithm),
    .name = "auto",
    .summary = "peel or packed, whichever a bounded trial shows to be cheaper",
    .kind = SLPI_MONTE_CARLO,
    .rings = SLPI_RINGS_ALL,
    .finds_bounds = true,
    .interpolate = interpolate,
    .divides = true,
    .takes_callback = true,
    .revision = 3,
    .expands = true,
    .adapts = true};
