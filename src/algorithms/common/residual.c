/* Probing what is left of f once the known terms are taken away. */
#include "algorithms/common/residual.h"

#include <slpi/toolkit/options.h>

#include "ring/extension.h"

void slpi_known_init(slpi_known *known, const slpi_poly *poly, const fmpz_t radix,
                     const slpi_ring *ring)
{
    *known = (slpi_known){.ring = ring, .substitution = {.radix = radix}};
    if (poly == NULL)
        slpi_monomials_init(&known->monomials, 1);
    else
        slpi_monomials_init_poly(&known->monomials, poly);
    const size_t count = known->monomials.count;
    known->weights = slpi_allocate(slpi_monomials_columns(&known->monomials), sizeof(ulong));
    known->negated = slpi_vector_create(count, ring);
    if (poly != NULL)
        slpi_vector_map(known->negated, ring, poly->coefficients, count, poly->ring);
    slpi_vector_neg(known->negated, known->negated, count, ring);
}

void slpi_known_clear(slpi_known *known)
{
    slpi_vector_destroy(known->negated, known->monomials.count, known->ring);
    slpi_monomials_clear(&known->monomials);
    slpi_free(known->weights);
    slpi_position_index_clear(&known->index);
}

void slpi_known_positions(ulong *positions, slpi_known *known, ulong modulus)
{
    slpi_monomials_weights(known->weights, &known->monomials, &known->substitution, modulus);
    slpi_monomials_positions(positions, &known->monomials, 0, known->monomials.count,
                             known->weights, modulus);
}

void slpi_known_subtract(slpi_image *images, const ulong *moduli, size_t count, slpi_known *known,
                         slpi_run *run)
{
    if (known->monomials.count == 0)
        return;
    const slpi_phase outer = slpi_run_phase(run, SLPI_PHASE_UPDATE);
    for (size_t i = 0; i < count; i++) {
        slpi_known_positions(slpi_image_append(&images[i], known->negated, known->monomials.count),
                             known, moduli[i]);
        slpi_image_collect(&images[i], moduli[i], &known->index);
    }
    slpi_run_phase(run, outer);
}

void slpi_images_subtract(slpi_image *images, const slpi_poly *known,
                          const slpi_substitution *substitution, const ulong *moduli, size_t count,
                          slpi_run *run)
{
    if (count == 0 || known->length == 0)
        return;
    const slpi_phase outer = slpi_run_phase(run, SLPI_PHASE_UPDATE);
    slpi_known prepared;
    slpi_known_init(&prepared, known, NULL, images->ring);
    prepared.substitution = *substitution;
    slpi_known_subtract(images, moduli, count, &prepared, run);
    slpi_known_clear(&prepared);
    slpi_run_phase(run, outer);
}

slpi_status slpi_residual_probe(slpi_image *images, slpi_residual *residual, const ulong *moduli,
                                size_t count)
{
    slpi_run *run = residual->run;
    slpi_run_phase(run, SLPI_PHASE_PROBE);
    const slpi_status status =
        slpi_probe_images(images, residual->view, &residual->substitution, moduli, count);
    if (status == SLPI_OK && residual->known.monomials.count > 0) {
        slpi_run_phase(run, SLPI_PHASE_UPDATE);
        slpi_known_subtract(images, moduli, count, &residual->known, run);
    }
    return status;
}

void slpi_residual_init(slpi_residual *residual, const slpi_univariate *problem,
                        const slpi_poly *found, slpi_run *run)
{
    const slpi_phase outer = slpi_run_phase(run, SLPI_PHASE_UPDATE);
    const slpi_ring *ring = slpi_view_ring(problem->view);
    const slpi_poly *known = problem->known == NULL ? found : problem->known;
    slpi_poly *both = NULL;
    if (known != found && found != NULL && found->length > 0) {
        both = slpi_poly_create(1, ring);
        known = both;
        slpi_poly_add(both, problem->known);
        slpi_poly_add(both, found);
    }
    *residual =
        (slpi_residual){.run = run, .view = problem->view, .substitution = problem->substitution};
    slpi_known_init(&residual->known, known, problem->degree, ring);
    slpi_poly_destroy(both);
    slpi_run_phase(run, outer);
}

void slpi_residual_clear(slpi_residual *residual)
{
    slpi_known_clear(&residual->known);
}

slpi_status slpi_kronecker_problem(slpi_univariate *problem, fmpz_t degree, slpi_run *run)
{
    const fmpz *radix = slpi_run_degree(run);
    const size_t n = slpi_run_variables(run);
    if (slpi_log2(radix) * (double)n > 0x1p20)
        return slpi_fail(slpi_run_error(run), SLPI_UNSUPPORTED,
                         "Kronecker's substitution needs D^n to have at most 2^20 bits");
    fmpz_pow_ui(degree, radix, n);
    slpi_view *view;
    const slpi_status status = slpi_run_view(&view, run);
    *problem = (slpi_univariate){.view = view,
                                 .substitution = {.radix = radix},
                                 .terms = slpi_run_terms(run),
                                 .degree = degree,
                                 .tolerance = slpi_run_option(run, &slpi_option_mu)};
    return status;
}

void slpi_kronecker_expand(slpi_poly *answer, const slpi_poly *univariate, const fmpz_t radix)
{
    const size_t n = answer->variables;
    fmpz *exponents = _fmpz_vec_init(n + 1), *rest = exponents + n;
    for (size_t i = 0; i < univariate->length; i++) {
        slpi_poly_exponents(rest, univariate, i);
        for (size_t j = 0; j < n; j++)
            fmpz_fdiv_qr(rest, exponents + j, rest, radix);
        slpi_poly_push(answer, slpi_poly_coefficient_at(univariate, i), exponents);
    }
    _fmpz_vec_clear(exponents, n + 1);
}

slpi_status slpi_solve_by_kronecker(slpi_poly *answer, slpi_univariate_solver solver, slpi_run *run)
{
    fmpz_t degree;
    fmpz_init(degree);
    slpi_univariate problem;
    slpi_poly *univariate = slpi_poly_create(1, answer->ring);
    slpi_status status = slpi_kronecker_problem(&problem, degree, run);
    if (status == SLPI_OK)
        status = solver(univariate, &problem, run);
    slpi_run_phase(run, SLPI_PHASE_OTHER);
    if (status == SLPI_OK)
        slpi_kronecker_expand(answer, univariate, slpi_run_degree(run));
    slpi_poly_destroy(univariate);
    fmpz_clear(degree);
    return status;
}

size_t slpi_fullest_image(const slpi_image *images, size_t count)
{
    size_t best = 0;
    for (size_t i = 1; i < count; i++)
        if (images[i].length > images[best].length)
            best = i;
    return best;
}

slpi_status slpi_too_many_terms(slpi_run *run)
{
    return slpi_give_up(run, "an image has more terms than can be left");
}
