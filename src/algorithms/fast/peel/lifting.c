/* agr13's lifting with average-case sizes: a random prime about twice the number of terms left. */
#include "algorithms/common/lift.h"
#include "algorithms/common/primes.h"
#include "algorithms/fast/peel/peel.h"
#include "base/costs.h"

enum {
    /* Below this there are too few primes to choose from. */
    LEAST_RANGE = 16,
    /* A round doubles the range or about halves what is left, so no run that works comes near this.
     */
    MAX_ROUNDS = 256
};

/* SLPI_OK if a round of this range is affordable, and the alternative does not win against it. */
static slpi_status offer_round(ulong range, size_t products, const slpi_univariate *problem,
                               slpi_alternative *alternative, slpi_run *run)
{
    const slpi_ring *ring = slpi_run_ring(run);
    const double bits = slpi_log2(problem->degree);
    const double cells = (2 + bits / log2(bits + 4)) * (double)range;
    /* The range grows only while the images are full, and then each product has that many cells. In
     * an extension each cell is spread over the digits of a product. */
    const double cell = SLPI_COST_LIFTED_CELL * fmax(1, bits / 8) +
                        SLPI_COST_CELL_PRODUCT * (double)(products * (2 * ring->degree - 1));
    const slpi_cost_estimate estimate = {
        .cost = (ring->holds_fmpz ? SLPI_COST_LONG_LIFTED_CELL / SLPI_COST_LIFTED_CELL : 1) * cell *
                cells,
        .bytes = cells * (double)((1 + ring->width) * sizeof(ulong))};
    const slpi_status status = slpi_run_afford(run, estimate.bytes, "the images");
    return status == SLPI_OK && slpi_alternative_wins(alternative, estimate) ? SLPI_GAVE_UP
                                                                             : status;
}

/* One image at a prime above `*range`, lifted if it is sparse enough, and the next range. */
static slpi_status peel_round(slpi_poly *found, bool *empty, ulong *range,
                              const slpi_univariate *problem, slpi_alternative *alternative,
                              slpi_run *run)
{
    slpi_status status = offer_round(*range, slpi_probe_products(run), problem, alternative, run);
    if (status != SLPI_OK)
        return status;

    slpi_run_count(run, SLPI_COUNT_ROUNDS, 1);
    slpi_run_phase(run, SLPI_PHASE_PRIMES);
    const ulong prime = slpi_random_prime(*range, slpi_run_random(run));
    slpi_residual residual;
    slpi_residual_init(&residual, problem, found, run);
    slpi_image image = {.ring = found->ring};
    status = slpi_residual_probe(&image, &residual, &prime, 1);
    slpi_poly *terms = slpi_poly_create(1, found->ring);
    if (status == SLPI_OK && image.length > 0 && 2 * image.length < prime)
        status = slpi_probe_and_lift(
            terms, &residual,
            (slpi_lifting){
                .base = &image, .prime = prime, .uses_prime = true, .degree = problem->degree});
    slpi_run_phase(run, SLPI_PHASE_UPDATE);
    slpi_poly_add(found, terms);
    slpi_run_progress(run, "peeling",
                      (double)found->length / (double)(found->length + image.length + 1));
    *empty = image.length == 0;
    /* Each cell that did not lift holds two terms or more. */
    *range = terms->length == 0 ? 2 * *range : LEAST_RANGE + 4 * (image.length - terms->length);
    slpi_poly_destroy(terms);
    slpi_image_clear(&image);
    slpi_residual_clear(&residual);
    return status;
}

slpi_status slpi_peel_by_lifting(slpi_poly *answer, slpi_alternative *alternative, slpi_run *run)
{
    fmpz_t degree;
    fmpz_init(degree);
    slpi_univariate problem;
    slpi_status status = slpi_kronecker_problem(&problem, degree, run);
    slpi_poly *found = slpi_poly_create(1, answer->ring);
    ulong range = LEAST_RANGE;
    /* Counting the products writes out the determinants, which the alternative may spare us. */
    if (status == SLPI_OK)
        status = offer_round(range, 0, &problem, alternative, run);
    bool agrees = false;
    for (size_t round = 0; status == SLPI_OK && !agrees && round < MAX_ROUNDS; round++) {
        bool empty = false;
        status = peel_round(found, &empty, &range, &problem, alternative, run);
        if (status != SLPI_OK || !empty)
            continue;
        slpi_run_phase(run, SLPI_PHASE_OTHER);
        slpi_poly_set_zero(answer);
        slpi_kronecker_expand(answer, found, slpi_run_degree(run));
        status = slpi_probe_agrees(&agrees, answer, run);
    }
    slpi_poly_destroy(found);
    fmpz_clear(degree);
    if (status == SLPI_OK && !agrees)
        return slpi_fail(slpi_run_error(run), SLPI_GAVE_UP, "terms remain after %d rounds",
                         MAX_ROUNDS);
    return status;
}
