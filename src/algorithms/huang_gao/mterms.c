/* The paper's Substitution and MTerms. */
#include "algorithms/huang_gao/mterms.h"

/* A match for a term of the image that several terms of a part fall on. */
#define SPLIT (SLPI_ABSENT - 1)

/* D^(i-1) mod p. Where p divides D that is 0, and the variable becomes 1. */
static fmpz *reduced_powers(size_t n, ulong prime, const fmpz_t degree)
{
    fmpz *weights = _fmpz_vec_init(n);
    fmpz_one(weights);
    for (size_t i = 1; i < n; i++) {
        fmpz_mul(weights + i, weights + i - 1, degree);
        fmpz_mod_ui(weights + i, weights + i, prime);
    }
    return weights;
}

void slpi_substitute(slpi_poly *const *parts, const slpi_poly *f, ulong prime, const fmpz_t degree)
{
    const size_t n = f->variables;
    fmpz *weights = reduced_powers(n, prime, degree);
    fmpz *exponents = _fmpz_vec_init(n);
    fmpz_t base, shifted;
    fmpz_init(base);
    fmpz_init(shifted);
    for (size_t i = 0; i < f->length; i++) {
        slpi_poly_exponents(exponents, f, i);
        _fmpz_vec_dot(base, exponents, weights, n);
        slpi_poly_push(parts[0], slpi_poly_coefficient_at(f, i), base);
        for (size_t k = 0; k < n; k++) {
            fmpz_set(shifted, base);
            fmpz_addmul_ui(shifted, exponents + k, prime);
            slpi_poly_push(parts[k + 1], slpi_poly_coefficient_at(f, i), shifted);
        }
    }
    for (size_t k = 0; k <= n; k++)
        slpi_poly_normalise(parts[k]);
    fmpz_clear(base);
    fmpz_clear(shifted);
    _fmpz_vec_clear(exponents, n);
    _fmpz_vec_clear(weights, n);
}

/* Steps 1 and 2a: for each term of the image, the one term of `part` above it. */
static void match_part(size_t *matches, const slpi_image *image, const slpi_position_index *index,
                       const slpi_poly *part, ulong prime)
{
    fmpz_t exponent;
    fmpz_init(exponent);
    for (size_t i = 0; i < image->length; i++)
        matches[i] = SLPI_ABSENT;
    for (size_t j = 0; j < part->length; j++) {
        slpi_poly_exponents(exponent, part, j);
        const size_t i = slpi_image_find(image, index, fmpz_fdiv_ui(exponent, prime));
        if (i == SLPI_ABSENT)
            continue;
        const bool whole = matches[i] == SLPI_ABSENT &&
                           slpi_vector_equal(slpi_poly_coefficient_at(part, j),
                                             slpi_image_coefficient_at(image, i), 1, image->ring);
        matches[i] = whole ? j : SPLIT;
    }
    fmpz_clear(exponent);
}

/* Steps 2b to 2d. `exponents` holds each b_k, and ends with the e_k. */
static bool solve_exponents(fmpz *exponents, const fmpz_t u, size_t n, const fmpz *weights,
                            ulong prime, const fmpz_t degree)
{
    for (size_t k = 0; k < n; k++) {
        fmpz_sub(exponents + k, exponents + k, u);
        if (fmpz_sgn(exponents + k) < 0)
            return false;
        fmpz_divexact_ui(exponents + k, exponents + k, prime);
    }
    fmpz_t sum;
    fmpz_init(sum);
    _fmpz_vec_dot(sum, exponents, weights, n);
    const bool consistent = fmpz_equal(sum, u);
    _fmpz_vec_sum(sum, exponents, n);
    const bool in_range = fmpz_cmp(sum, degree) < 0;
    fmpz_clear(sum);
    return consistent && in_range;
}

void slpi_mterms(slpi_poly *terms, const slpi_image *image, slpi_poly *const *parts, ulong prime,
                 const fmpz_t degree)
{
    const size_t n = terms->variables, length = image->length;
    size_t *matches = slpi_allocate(n + 1, length * sizeof *matches);
    slpi_position_index index = {0};
    slpi_image_index(&index, image, prime);
    for (size_t k = 0; k <= n; k++)
        match_part(matches + k * length, image, &index, parts[k], prime);

    fmpz *weights = reduced_powers(n, prime, degree), *exponents = _fmpz_vec_init(n);
    fmpz_t u;
    fmpz_init(u);
    for (size_t i = 0; i < length; i++) {
        size_t k = 0;
        for (; k <= n && matches[k * length + i] < SPLIT; k++)
            slpi_poly_exponents(k == 0 ? u : exponents + k - 1, parts[k], matches[k * length + i]);
        /* Where the paper says "break", the next term must still be tried. */
        if (k > n && solve_exponents(exponents, u, n, weights, prime, degree))
            slpi_poly_push(terms, slpi_image_coefficient_at(image, i), exponents);
    }
    fmpz_clear(u);
    _fmpz_vec_clear(exponents, n);
    _fmpz_vec_clear(weights, n);
    slpi_position_index_clear(&index);
    slpi_free(matches);
}

static slpi_poly **create_parts(size_t n, const slpi_ring *ring)
{
    slpi_poly **parts = slpi_allocate(n + 1, sizeof(slpi_poly *));
    for (size_t k = 0; k <= n; k++)
        parts[k] = slpi_poly_create(1, ring);
    return parts;
}

static void destroy_parts(slpi_poly **parts, size_t n)
{
    for (size_t k = 0; k <= n; k++)
        slpi_poly_destroy(parts[k]);
    slpi_free(parts);
}

slpi_status slpi_reduce_to_univariate(slpi_poly *terms, const slpi_reduction *reduction,
                                      slpi_run *run)
{
    const size_t n = terms->variables;
    const ulong prime = reduction->prime;
    const fmpz *degree = slpi_run_degree(run);
    slpi_run_phase(run, SLPI_PHASE_UPDATE);
    slpi_poly **known = create_parts(n, terms->ring), **parts = create_parts(n, terms->ring);
    slpi_substitute(known, reduction->known, prime, degree);

    slpi_run_phase(run, SLPI_PHASE_PROBE);
    fmpz *weights = reduced_powers(n, prime, degree);
    slpi_run_phase(run, SLPI_PHASE_OTHER);
    fmpz_t part_degree;
    fmpz_init(part_degree);
    slpi_view *view;
    slpi_status status = slpi_run_view(&view, run);
    for (size_t k = 0; k <= n && status == SLPI_OK; k++) {
        fmpz_mul_ui(part_degree, degree, k == 0 ? prime : 2 * prime);
        if (k > 0)
            fmpz_add_ui(weights + k - 1, weights + k - 1, prime);
        const slpi_univariate problem = {view,        {.weights = weights},
                                         known[k],    reduction->terms,
                                         part_degree, reduction->tolerance};
        status = reduction->solver(parts[k], &problem, run);
        if (k > 0)
            fmpz_sub_ui(weights + k - 1, weights + k - 1, prime);
    }
    slpi_run_phase(run, SLPI_PHASE_CANDIDATES);
    if (status == SLPI_OK)
        slpi_mterms(terms, reduction->image, parts, prime, degree);
    slpi_run_phase(run, SLPI_PHASE_OTHER);
    fmpz_clear(part_degree);
    _fmpz_vec_clear(weights, n);
    destroy_parts(known, n);
    destroy_parts(parts, n);
    return status;
}
