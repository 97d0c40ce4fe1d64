/* A small chance of failure from a majority of runs, each with a moderate one. See "A majority of
 * runs" in docs/proofs.md. */
#include "algorithms/common/solvers.h"

/* What one run adds to log2(1/tolerance). A run's cost is at least quadratic in that, and each vote
 * loses two bits, so neither few nor many pay. */
#define BITS_PER_RUN 10

/* `votes` equal answers win, out of at most twice as many less one. */
typedef struct {
    size_t votes;
    double tolerance; /* of each run */
} election;

static election election_for(double tolerance)
{
    const double votes = ceil(log2(1 / tolerance) / BITS_PER_RUN);
    return votes <= 1 ? (election){1, tolerance}
                      : (election){(size_t)votes, pow(tolerance, 1 / votes) / 4};
}

slpi_status slpi_solve_agr14_by_majority(slpi_poly *result, const slpi_univariate *problem,
                                         slpi_run *run)
{
    const election rule = election_for(problem->tolerance);
    slpi_univariate each = *problem;
    each.tolerance = rule.tolerance;
    slpi_poly **answers = slpi_allocate(2 * rule.votes, sizeof(slpi_poly *));
    size_t count = 0, votes = 0;
    slpi_status status = SLPI_OK;
    while (count + 1 < 2 * rule.votes && votes < rule.votes && status == SLPI_OK) {
        slpi_poly *latest = answers[count++] = slpi_poly_create(1, result->ring);
        /* It fails only for bounds that are false or too large, and so would every other run. */
        status = slpi_solve_agr14(latest, &each, run);
        slpi_run_phase(run, SLPI_PHASE_SELECT);
        votes = 0;
        for (size_t i = 0; i < count; i++)
            votes += slpi_poly_equal(answers[i], latest);
    }
    if (status == SLPI_OK && votes < rule.votes)
        status = slpi_give_up(run, "no answer has a majority");
    slpi_run_phase(run, SLPI_PHASE_OTHER);
    slpi_poly_swap(result, answers[count - 1]);
    for (size_t i = 0; i < count; i++)
        slpi_poly_destroy(answers[i]);
    slpi_free(answers);
    return status;
}

double slpi_claimed_runs(slpi_problem_sizes *sizes, slpi_univariate_solver solver)
{
    if (solver != slpi_solve_agr14_by_majority)
        return 1;
    const election rule = election_for(sizes->tolerance);
    sizes->tolerance = rule.tolerance;
    return 2 * (double)rule.votes - 1;
}
