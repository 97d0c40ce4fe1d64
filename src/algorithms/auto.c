/* A race between `peel` and `expand`, run on a model of their costs and not on a clock.
 *
 * While peel is still finding how many terms there are, which is cheap, it keeps raising a lower
 * bound on its whole cost. Expansion runs to its end as soon as a bound on its own cost falls below
 * that. Such bounds are often loose, so it also gets a small share of peel's cost to try its luck.
 */
#include "algorithms/expand/expansion.h"
#include "algorithms/peel/peel.h"

#define TRIAL_SHARE 0.04

/* Starting peel at all costs about this many nanoseconds. */
#define LEAST_PEEL_COST 3e5

typedef struct {
    slpi_expansion *expansion; /* NULL once it has failed */
    double spent;
} race;

static bool expansion_wins(double peel_cost, void *data)
{
    race *state = data;
    slpi_expansion *expansion = state->expansion;
    slpi_status status = SLPI_OK;
    for (bool affordable = false; expansion != NULL && status == SLPI_OK;) {
        if (slpi_expansion_is_done(expansion))
            return true;
        const double cost = slpi_expansion_next_cost(expansion);
        if (!affordable && state->spent + cost > TRIAL_SHARE * peel_cost &&
            !(affordable = slpi_expansion_remaining_cost(expansion) <= peel_cost))
            return false;
        state->spent += cost;
        status = slpi_expansion_step(expansion);
    }
    slpi_expansion_destroy(expansion);
    state->expansion = NULL;
    return false;
}

static slpi_status interpolate(slpi_poly *answer, slpi_run *run)
{
    race state = {0};
    slpi_expansion_create(&state.expansion, run);
    slpi_rival rival = {.wins = expansion_wins, .data = &state};
    rival.won = expansion_wins(LEAST_PEEL_COST, &state);
    slpi_status status = rival.won ? SLPI_OK : slpi_peel(answer, &rival, run);
    /* Where peel is out of its range, expansion may still be within its own. */
    if (rival.won || (status == SLPI_UNSUPPORTED && state.expansion != NULL)) {
        slpi_poly_set_zero(answer);
        status = slpi_expansion_finish(answer, state.expansion);
    }
    slpi_expansion_destroy(state.expansion);
    return status;
}

const slpi_algorithm slpi_algorithm_auto = {
    .size = sizeof(slpi_algorithm),
    .name = "auto",
    .summary = "peel or expand, whichever a bounded trial shows to be cheaper",
    .kind = SLPI_MONTE_CARLO,
    .rings = SLPI_RINGS_ALL,
    .finds_bounds = true,
    .interpolate = interpolate};
