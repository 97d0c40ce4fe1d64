/* The univariate algorithms that others call. */
#ifndef SLPI_ALGORITHMS_COMMON_SOLVERS_H
#define SLPI_ALGORITHMS_COMMON_SOLVERS_H

#include <slpi/toolkit/estimates.h>

#include "algorithms/common/residual.h"

slpi_status slpi_solve_uipoly(slpi_poly *result, const slpi_univariate *problem, slpi_run *run);
slpi_status slpi_solve_garg_schost(slpi_poly *result, const slpi_univariate *problem,
                                   slpi_run *run);

/* The paper's PUniPoly1, over any ring, and PUniPoly2, over a finite field. */
slpi_status slpi_solve_agr13(slpi_poly *result, const slpi_univariate *problem, slpi_run *run);
slpi_status slpi_solve_agr14(slpi_poly *result, const slpi_univariate *problem, slpi_run *run);

/* The answer that most of several runs of agr14 give. Its cost is linear in log(1/tolerance). */
slpi_status slpi_solve_agr14_by_majority(slpi_poly *result, const slpi_univariate *problem,
                                         slpi_run *run);

/* The most runs that `solver` makes. It sets the tolerance to that of each. */
double slpi_claimed_runs(slpi_problem_sizes *sizes, slpi_univariate_solver solver);

/* Their bounds. agr14 extends the ring, unless it is given the degree of an `extension` to use. */
slpi_solver_bounds slpi_uipoly_bounds(slpi_problem_sizes sizes, const slpi_claims *claims);
slpi_solver_bounds slpi_agr13_bounds(slpi_problem_sizes sizes, const slpi_claims *claims);
slpi_solver_bounds slpi_agr14_bounds(slpi_problem_sizes sizes, double extension,
                                     const slpi_claims *claims);

/* The solver that a choice option names. */
slpi_univariate_solver slpi_chosen_solver(const slpi_run *run, const slpi_option *inner);
slpi_univariate_solver slpi_claimed_solver(const slpi_claims *claims, const slpi_option *inner);

#define SLPI_INNER_OPTION(first, ...)                                                              \
    {                                                                                              \
        .size = sizeof(slpi_option), .name = "inner", .help = "the univariate algorithm inside",   \
        .type = SLPI_OPTION_CHOICE, .initial = (first), .choices = (const char *const[])           \
        {                                                                                          \
            (first), __VA_ARGS__, NULL                                                             \
        }                                                                                          \
    }

#endif
