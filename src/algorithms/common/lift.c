/* Lifting exponents from one prime, by Chinese remaindering. */
#include "algorithms/common/lift.h"

#include "algorithms/common/primes.h"

#define SPLIT UWORD_MAX
#define UNSEEN (UWORD_MAX - 1)

/* For each term of the base image, the residue modulo lift k of the one term above it. */
static void read_residues(ulong *residues, size_t stride, const slpi_lifting *lifting, size_t k,
                          const slpi_position_index *index)
{
    const slpi_image *base = lifting->base, *image = &lifting->images[k];
    const slpi_divisor prime = slpi_divisor_of(lifting->prime);
    const slpi_divisor lift = slpi_divisor_of(lifting->lifts[k]);
    for (size_t i = 0; i < base->length; i++)
        residues[i * stride + k] = UNSEEN;
    for (size_t j = 0; j < image->length; j++) {
        const size_t i = slpi_image_find(base, index, slpi_remainder(image->positions[j], prime));
        if (i == SLPI_ABSENT)
            continue;
        ulong *residue = &residues[i * stride + k];
        const bool whole = *residue == UNSEEN &&
                           slpi_vector_equal(slpi_image_coefficient_at(image, j),
                                             slpi_image_coefficient_at(base, i), 1, base->ring);
        *residue = whole ? slpi_remainder(image->positions[j], lift) : SPLIT;
    }
}

void slpi_lift_terms(slpi_poly *terms, const slpi_lifting *lifting)
{
    const slpi_image *base = lifting->base;
    if (base->length == 0)
        return;
    const size_t count = lifting->count, stride = count + 1;
    ulong *residues = slpi_allocate(base->length + 1, stride * sizeof *residues);
    ulong *moduli = residues + base->length * stride;
    slpi_position_index index = {0};
    slpi_image_index(&index, base, lifting->prime);
    for (size_t k = 0; k < count; k++) {
        read_residues(residues, stride, lifting, k, &index);
        moduli[k] = lifting->lifts[k];
    }
    moduli[count] = lifting->prime;

    slpi_crt crt;
    slpi_crt_init(&crt, moduli, count + lifting->uses_prime);
    fmpz_t exponent;
    fmpz_init(exponent);
    for (size_t i = 0; i < base->length; i++) {
        ulong *row = residues + i * stride;
        size_t whole = 0;
        while (whole < count && row[whole] < UNSEEN)
            whole++;
        if (whole < count)
            continue;
        row[count] = base->positions[i];
        slpi_crt_combine(exponent, row, &crt);
        if (fmpz_cmp(exponent, lifting->degree) < 0)
            slpi_poly_push(terms, slpi_image_coefficient_at(base, i), exponent);
    }
    fmpz_clear(exponent);
    slpi_crt_clear(&crt);
    slpi_position_index_clear(&index);
    slpi_free(residues);
}

slpi_status slpi_probe_and_lift(slpi_poly *terms, slpi_residual *residual, slpi_lifting lifting)
{
    slpi_run *run = residual->run;
    slpi_run_phase(run, SLPI_PHASE_PRIMES);
    fmpz_t needed;
    fmpz_init(needed);
    fmpz_cdiv_q_ui(needed, lifting.degree, lifting.uses_prime ? lifting.prime : 1);
    ulong *lifts =
        slpi_primes_with_product(&lifting.count, needed, lifting.uses_prime ? lifting.prime : 0);
    fmpz_clear(needed);
    ulong *moduli = slpi_allocate(lifting.count, sizeof *moduli);
    for (size_t k = 0; k < lifting.count; k++)
        moduli[k] = lifting.prime * lifts[k];

    slpi_image *images = slpi_images_create(lifting.count, lifting.base->ring);
    const double longest =
        (double)lifting.prime * (double)(lifting.count > 0 ? lifts[lifting.count - 1] : 1);
    slpi_status status = slpi_run_afford_probes(run, (double)lifting.count, longest);
    slpi_run_set_lifting(run, true);
    if (status == SLPI_OK)
        status = slpi_residual_probe(images, residual, moduli, lifting.count);
    slpi_run_set_lifting(run, false);
    slpi_run_phase(run, SLPI_PHASE_CANDIDATES);
    lifting.images = images;
    lifting.lifts = lifts;
    if (status == SLPI_OK)
        slpi_lift_terms(terms, &lifting);
    slpi_images_destroy(images, lifting.count);
    slpi_free(moduli);
    slpi_free(lifts);
    return status;
}
