/* The univariate algorithm that an option chooses. */
#include "algorithms/common/solvers.h"

static slpi_univariate_solver solver_of(const slpi_option *inner, double choice)
{
    static const struct {
        const char *name;
        slpi_univariate_solver solve;
    } solvers[] = {{"uipoly", slpi_solve_uipoly},
                   {"garg-schost", slpi_solve_garg_schost},
                   {"agr13", slpi_solve_agr13},
                   {"agr14", slpi_solve_agr14},
                   {"agr14-majority", slpi_solve_agr14_by_majority}};
    const char *name = inner->choices[(size_t)choice];
    size_t i = 0;
    while (i + 1 < sizeof solvers / sizeof *solvers && strcmp(solvers[i].name, name) != 0)
        i++;
    return solvers[i].solve;
}

slpi_univariate_solver slpi_chosen_solver(const slpi_run *run, const slpi_option *inner)
{
    return solver_of(inner, slpi_run_option(run, inner));
}

slpi_univariate_solver slpi_claimed_solver(const slpi_claims *claims, const slpi_option *inner)
{
    return solver_of(inner, slpi_claims_option(claims, inner));
}
