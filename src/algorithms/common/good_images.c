/* Finding images with no collision, and decoding exponents from them. */
#include "algorithms/common/good_images.h"

#include <slpi/toolkit/options.h>

#include <flint/fmpz_mod.h>
#include <flint/fmpz_mod_poly.h>
#include <flint/fmpz_poly.h>
#include <flint/nmod_poly.h>

#include "algorithms/common/primes.h"

static void forget_images(slpi_good_images *good)
{
    while (good->count > 0)
        slpi_image_clear(&good->images[--good->count]);
    good->bits = 0;
}

void slpi_good_images_clear(slpi_good_images *good)
{
    forget_images(good);
    slpi_free(good->images);
    slpi_free(good->primes);
}

size_t slpi_good_images_lack(const slpi_good_images *good, ulong prime)
{
    const double needed = 1 + (double)good->terms * slpi_log_degree(good->degree) / M_LN2 + 0x1p-16;
    return good->bits >= needed ? 0 : (size_t)ceil((needed - good->bits) / log2((double)prime));
}

void slpi_good_images_offer(slpi_good_images *good, slpi_image *image, ulong prime)
{
    if (image->length > good->terms) {
        forget_images(good);
        good->terms = image->length;
    }
    if (image->length < good->terms || slpi_good_images_lack(good, prime) == 0)
        return;
    good->images = slpi_reserve(good->images, &good->capacity, good->count + 1, sizeof *image);
    good->primes = slpi_reserve(good->primes, &good->prime_capacity, good->count + 1, sizeof prime);
    good->images[good->count] = (slpi_image){.ring = image->ring};
    slpi_image_swap(&good->images[good->count], image);
    good->primes[good->count++] = prime;
    good->bits += log2((double)prime);
}

static void reconstruct_product(fmpz_poly_t chi, const slpi_good_images *good)
{
    const size_t t = good->terms;
    ulong *residues = slpi_allocate(good->count + 1, (t + 1) * sizeof *residues);
    ulong *row = residues + good->count * (t + 1);
    for (size_t j = 0; j < good->count; j++) {
        _nmod_poly_product_roots_nmod_vec(row, good->images[j].positions, t,
                                          slpi_nmod_of(good->primes[j]));
        for (size_t i = 0; i <= t; i++)
            residues[i * good->count + j] = row[i];
    }
    slpi_crt crt;
    slpi_crt_init(&crt, good->primes, good->count);
    fmpz_t coefficient;
    fmpz_init(coefficient);
    for (size_t i = t + 1; i-- > 0;) {
        slpi_crt_combine(coefficient, residues + i * good->count, &crt);
        fmpz_smod(coefficient, coefficient, crt.product);
        fmpz_poly_set_coeff_fmpz(chi, i, coefficient);
    }
    fmpz_clear(coefficient);
    slpi_crt_clear(&crt);
    slpi_free(residues);
}

/* One step of Newton's iteration on all the roots at once. */
static void refine_roots(fmpz *roots, size_t count, const fmpz_poly_t chi, const fmpz_t modulus)
{
    fmpz_mod_ctx_t context;
    fmpz_mod_poly_t reduced;
    fmpz_mod_ctx_init(context, modulus);
    fmpz_mod_poly_init(reduced, context);
    fmpz *values = _fmpz_vec_init(count), *slopes = _fmpz_vec_init(count);
    fmpz_mod_poly_set_fmpz_poly(reduced, chi, context);
    fmpz_mod_poly_evaluate_fmpz_vec(values, reduced, roots, count, context);
    fmpz_mod_poly_derivative(reduced, reduced, context);
    fmpz_mod_poly_evaluate_fmpz_vec(slopes, reduced, roots, count, context);
    for (size_t i = 0; i < count; i++) {
        if (fmpz_invmod(slopes + i, slopes + i, modulus))
            fmpz_submul(roots + i, values + i, slopes + i);
        fmpz_mod(roots + i, roots + i, modulus);
    }
    _fmpz_vec_clear(values, count);
    _fmpz_vec_clear(slopes, count);
    fmpz_mod_poly_clear(reduced, context);
    fmpz_mod_ctx_clear(context);
}

bool slpi_good_images_decode(slpi_poly *result, const slpi_good_images *good, slpi_run *run)
{
    const size_t t = good->terms;
    if (t == 0)
        return true;
    slpi_run_phase(run, SLPI_PHASE_CANDIDATES);
    fmpz_poly_t chi;
    fmpz_poly_init(chi);
    reconstruct_product(chi, good);

    slpi_run_phase(run, SLPI_PHASE_SOLVE);
    const slpi_image *image = &good->images[good->count - 1];
    fmpz *roots = _fmpz_vec_init(t + 1), *modulus = roots + t;
    for (size_t i = 0; i < t; i++)
        fmpz_set_ui(roots + i, image->positions[i]);
    fmpz_set_ui(modulus, good->primes[good->count - 1]);
    while (fmpz_cmp(modulus, good->degree) < 0) {
        fmpz_mul(modulus, modulus, modulus);
        refine_roots(roots, t, chi, modulus);
    }
    size_t valid = 0;
    for (; valid < t && fmpz_cmp(roots + valid, good->degree) < 0; valid++)
        slpi_poly_push(result, slpi_image_coefficient_at(image, valid), roots + valid);
    _fmpz_vec_clear(roots, t + 1);
    fmpz_poly_clear(chi);
    slpi_run_phase(run, SLPI_PHASE_OTHER);
    slpi_poly_normalise(result);
    return valid == t;
}

/* Over half of the primes are then free of collisions, by F3 of docs/proofs.md. */
slpi_status slpi_good_prime_range(ulong *lambda, const slpi_univariate *problem, double least,
                                  slpi_run *run)
{
    const double terms = (double)problem->terms;
    const double size = slpi_scaled(
        run, 5 * terms * (terms - 1) * slpi_log_degree(problem->degree) / 3, fmax(21, ceil(least)));
    *lambda = (ulong)fmin(size, (double)SLPI_MAX_MODULUS);
    return slpi_run_afford_probes(run, 0, 2 * size);
}

/* A term of a nonzero difference vanishes only at primes that divide the product of its distances
 * from the other exponents. See "The test of an answer" in docs/proofs.md. */
slpi_status slpi_verify_by_images(bool *equal, const slpi_poly *candidate,
                                  const slpi_univariate *problem, slpi_run *run)
{
    const double others = (double)problem->terms + (double)candidate->length - 1;
    ulong *primes;
    size_t count;
    slpi_status status =
        slpi_primes_with_bits(&primes, &count, others * slpi_log2(problem->degree), run);
    slpi_residual residual;
    slpi_residual_init(&residual, problem, candidate, run);
    slpi_image *images = slpi_images_create(SLPI_IMAGE_BATCH, candidate->ring);
    *equal = true;
    for (size_t first = 0; first < count && *equal && status == SLPI_OK;
         first += SLPI_IMAGE_BATCH) {
        const size_t batch = FLINT_MIN(SLPI_IMAGE_BATCH, count - first);
        status = slpi_residual_probe(images, &residual, primes + first, batch);
        slpi_run_phase(run, SLPI_PHASE_TERM_TEST);
        *equal = images[slpi_fullest_image(images, batch)].length == 0;
    }
    slpi_run_phase(run, SLPI_PHASE_OTHER);
    slpi_images_destroy(images, SLPI_IMAGE_BATCH);
    slpi_residual_clear(&residual);
    slpi_free(primes);
    return status;
}

double slpi_estimate_good_prime_range(double least, const slpi_claims *claims)
{
    const slpi_problem_sizes sizes = slpi_kronecker_sizes(claims);
    return slpi_claims_scaled(claims, 5 * sizes.terms * (sizes.terms - 1) * sizes.bits * M_LN2 / 3,
                              fmax(21, ceil(least)));
}

/* The product has T coefficients of T log2 D bits, and is built from its residues. */
void slpi_claim_decoding(slpi_claims *claims)
{
    const slpi_problem_sizes sizes = slpi_kronecker_sizes(claims);
    const double primes = sizes.terms * sizes.bits / log2(2 + sizes.terms * sizes.bits);
    slpi_claims_add(claims, SLPI_METRIC_WORK, "nT² log D lg",
                    primes * slpi_estimate_product_tree(sizes.terms) +
                        sizes.terms * primes * log2(2 + primes));
    slpi_claims_add(claims, SLPI_METRIC_WORK, "T M(nT log D) lg",
                    sizes.terms * slpi_estimate_product(sizes.terms * sizes.bits) *
                        log2(2 + primes));
}

void slpi_claim_verification(slpi_claims *claims)
{
    const slpi_problem_sizes sizes = slpi_kronecker_sizes(claims);
    const slpi_prime_sizes primes =
        slpi_estimate_primes_with_bits((2 * sizes.terms - 1) * sizes.bits);
    const double lookups = primes.count * sizes.terms;
    slpi_claims_add(claims, SLPI_METRIC_PROBES, "nT log D / lg", primes.count);
    slpi_claim_moduli(claims, "n²T² log² D / lg", primes.sum);
    slpi_claims_add(claims, SLPI_METRIC_WORK, "nT² log D / lg", lookups);
    slpi_claims_add(claims, SLPI_METRIC_WORK, "n²T² log² D / lg",
                    lookups * sizes.bits / FLINT_BITS);
}
