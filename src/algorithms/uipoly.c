/* UIPoly: Huang and Gao's Algorithm 4.6. Steps 1 to 4, and the parts of step 5 that MPolySI shares,
 * are in support/bank.c; UTerms is in support/lift.c.
 */
#include "algorithms/solvers.h"
#include "algorithms/support/bank.h"
#include "algorithms/support/lift.h"
#include "algorithms/support/options.h"

/* Steps 5.3 and 5.4. The paper subtracts only f* from these images; the terms found so far must go
 * too, or they collide for ever with those that are left. */
static slpi_status uterms(slpi_poly *candidates, const slpi_bank *bank, size_t chosen,
                          const slpi_poly *found, const void *data)
{
    const slpi_univariate *problem = data;
    slpi_residual residual;
    slpi_residual_init(&residual, problem, found, bank->run);
    const slpi_status status = slpi_probe_and_lift(candidates, &residual,
                                                   (slpi_lifting){.base = &bank->images[chosen],
                                                                  .prime = bank->primes[chosen],
                                                                  .degree = problem->degree});
    slpi_residual_clear(&residual);
    return status;
}

slpi_status slpi_solve_uipoly(slpi_poly *result, const slpi_univariate *problem, slpi_run *run)
{
    slpi_residual residual;
    slpi_residual_init(&residual, problem, NULL, run);
    slpi_bank bank;
    slpi_status status = slpi_bank_init(&bank, &residual, 1, problem->terms, problem->degree);
    if (status == SLPI_OK)
        status = slpi_bank_drain(result, &bank, uterms, problem);
    slpi_bank_clear(&bank);
    slpi_residual_clear(&residual);
    return status;
}

static slpi_status interpolate(slpi_poly *answer, slpi_run *run)
{
    return slpi_solve_by_kronecker(answer, slpi_solve_uipoly, run);
}

const slpi_algorithm slpi_algorithm_uipoly = {
    .size = sizeof(slpi_algorithm),
    .name = "uipoly",
    .summary = "an ok prime, exponents by Chinese remaindering, and the term test",
    .reference = "Huang and Gao",
    .kind = SLPI_DETERMINISTIC,
    .rings = SLPI_RINGS_ALL,
    .options = (const slpi_option *const[]){&slpi_option_prime_scale, &slpi_option_choices, NULL},
    .ring_cost = "Ln^2T^2\\log^2 D + Ln^3T\\log^3 D",
    .exponent_terms = 2,
    .exponent_variables = 3,
    .exponent_log_degree = 3,
    .interpolate = interpolate};
