/* The steps that UIPoly and MPolySI share: the choice of an ok prime, the term test and the update.
 */
#include "algorithms/huang_gao/image_table.h"

#include <slpi/toolkit/options.h>

#include "algorithms/common/primes.h"

enum {
    /* Enough for threads to share, and few enough to stop soon if T is too small. */
    PROBES_PER_BATCH = 64,
    /* The bytes of an image's record and its prime, rounded up. */
    IMAGE_OVERHEAD = 64
};

typedef struct {
    double n1, n2, n;
} table_sizes;

/* Step 1. Each proof needs only that so many primes multiply to 2^N_1, 2^N_2 or 2^(4 N_1). */
static table_sizes count_primes(double n1, double n2, double prime_count)
{
    table_sizes sizes = {slpi_primes_counted(n1, prime_count), slpi_primes_counted(n2, prime_count),
                         slpi_primes_counted(4 * n1, prime_count)};
    sizes.n = fmax(sizes.n, sizes.n1 + sizes.n2 - 1);
    return sizes;
}

static void set_sizes(slpi_image_table *table)
{
    const slpi_run *run = table->run;
    const uint64_t terms = table->remaining, n = table->variables;
    const uint64_t n1 = terms <= 1 ? 0 : slpi_bits_of_power(table->degree, n * (terms - 1));
    const table_sizes sizes =
        count_primes(slpi_scaled(run, (double)n1, 1),
                     slpi_scaled(run, (double)slpi_bits_of_power(table->degree, n * terms), 0),
                     slpi_run_option(run, &slpi_option_prime_count));
    table->n1 = (size_t)sizes.n1;
    table->n2 = (size_t)sizes.n2;
    table->n = (size_t)sizes.n;
}

slpi_prime_sizes slpi_image_table_estimate(double terms, double bits, const slpi_claims *claims)
{
    return slpi_estimate_first_primes(
        count_primes(slpi_claims_scaled(claims, ceil((terms - 1) * bits), 1),
                     slpi_claims_scaled(claims, ceil(terms * bits), 0),
                     slpi_claims_option(claims, &slpi_option_prime_count))
            .n);
}

static slpi_status afford(slpi_run *run, const slpi_ring *ring, double bits, uint64_t terms)
{
    const double images = slpi_primes_counted(4 * slpi_scaled(run, bits, 1),
                                              slpi_run_option(run, &slpi_option_prime_count));
    const double length = fmin((double)terms, slpi_probe_terms_bound(run));
    const slpi_status status = slpi_run_afford(
        run, images * (IMAGE_OVERHEAD + length * (double)((1 + ring->width) * sizeof(ulong))),
        "the images for these bounds");
    return status == SLPI_OK ? slpi_run_afford_probes(run, images, 0) : status;
}

slpi_status slpi_image_table_init(slpi_image_table *table, slpi_residual *residual,
                                  size_t variables, uint64_t terms, const fmpz_t degree)
{
    slpi_run *run = residual->run;
    const slpi_ring *ring = slpi_view_ring(residual->view);
    *table = (slpi_image_table){
        .run = run, .variables = variables, .degree = degree, .remaining = terms};
    slpi_run_phase(run, SLPI_PHASE_PRIMES);
    slpi_status status =
        afford(run, ring, (double)variables * (double)terms * slpi_log2(degree), terms);
    if (status != SLPI_OK)
        return status;
    set_sizes(table);
    table->primes = slpi_first_primes(table->n);
    slpi_run_phase(run, SLPI_PHASE_PROBE);
    table->store = slpi_store_create(table->n, ring);
    slpi_image *batch = slpi_images_create(PROBES_PER_BATCH, ring);
    for (size_t first = 0; first < table->n && status == SLPI_OK; first += PROBES_PER_BATCH) {
        const size_t count = FLINT_MIN(PROBES_PER_BATCH, table->n - first);
        status = slpi_residual_probe(batch, residual, table->primes + first, count);
        /* Otherwise a bound that is too small would fill the memory with long images. */
        if (status == SLPI_OK && batch[count - 1].length > terms)
            status = slpi_too_many_terms(run);
        slpi_run_phase(run, SLPI_PHASE_PROBE);
        for (size_t i = 0; i < count; i++)
            slpi_store_put(&table->store, first + i, &batch[i]);
        slpi_run_progress(run, "probing", (double)first / (double)table->n);
    }
    slpi_images_destroy(batch, PROBES_PER_BATCH);
    slpi_run_phase(run, SLPI_PHASE_OTHER);
    return status;
}

/* Freeing images is the other half of making them, so it is charged to the probes. */
void slpi_image_table_clear(slpi_image_table *table)
{
    const slpi_phase outer = slpi_run_phase(table->run, SLPI_PHASE_PROBE);
    slpi_store_clear(&table->store);
    slpi_run_phase(table->run, outer);
    slpi_free(table->primes);
}

/* #(f_j - u) < #f_j just when the image of u is a term of f_j. */
static void count_votes(size_t *votes, const slpi_poly *candidates, slpi_image_table *table)
{
    const slpi_ring *ring = candidates->ring;
    const size_t count = candidates->length;
    slpi_known known;
    slpi_known_init(&known, candidates, table->degree, ring);
    ulong *positions = slpi_allocate(count, sizeof *positions);
    for (size_t j = 0; j + 1 < table->n1 + table->n2; j++) {
        const slpi_image *image = &table->store.images[j];
        slpi_known_positions(positions, &known, table->primes[j]);
        slpi_image_index(&known.index, image, table->primes[j]);
        for (size_t i = 0; i < count; i++) {
            const size_t term = slpi_image_find(image, &known.index, positions[i]);
            votes[i] += term != SLPI_ABSENT &&
                        slpi_vector_equal(slpi_image_coefficient_at(image, term),
                                          slpi_poly_coefficient_at(candidates, i), 1, ring);
        }
    }
    slpi_free(positions);
    slpi_known_clear(&known);
}

void slpi_image_table_test_terms(slpi_poly *candidates, slpi_image_table *table)
{
    slpi_run_phase(table->run, SLPI_PHASE_TERM_TEST);
    size_t *votes = slpi_allocate_zeroed(candidates->length, sizeof *votes);
    count_votes(votes, candidates, table);
    for (size_t i = 0; i < candidates->length; i++) {
        if (votes[i] >= table->n2)
            continue;
        slpi_vector_zero(slpi_poly_coefficient_at(candidates, i), 1, candidates->ring);
        slpi_run_count(table->run, SLPI_COUNT_REJECTED, 1);
    }
    slpi_free(votes);
    slpi_run_phase(table->run, SLPI_PHASE_OTHER);
    slpi_poly_normalise(candidates);
}

slpi_status slpi_image_table_subtract(slpi_poly *found, slpi_image_table *table,
                                      const slpi_poly *accepted)
{
    /* As printed, the loop would never end. */
    if (accepted->length == 0)
        return slpi_give_up(table->run, "a round found no term");
    slpi_run_phase(table->run, SLPI_PHASE_UPDATE);
    slpi_poly_add(found, accepted);
    assert(accepted->length <= table->remaining);
    table->remaining -= accepted->length;
    set_sizes(table);
    slpi_known known;
    slpi_known_init(&known, accepted, table->degree, accepted->ring);
    for (size_t j = 0; j < table->n; j++)
        slpi_store_loosen(&table->store, j);
    slpi_known_subtract(table->store.images, table->primes, table->n, &known, table->run);
    slpi_known_clear(&known);
    return SLPI_OK;
}

slpi_status slpi_image_table_choose_prime(slpi_ok_prime *chosen, slpi_image_table *table)
{
    slpi_run *run = table->run;
    const slpi_image *images = table->store.images;
    slpi_run_phase(run, SLPI_PHASE_SELECT);
    size_t fullest = slpi_fullest_image(images, table->n);
    *chosen = (slpi_ok_prime){0};
    if (images[fullest].length == 0 || slpi_is_past_most_rounds(table->rounds++, run))
        return SLPI_OK;
    if (images[fullest].length > table->remaining)
        return slpi_too_many_terms(run);
    const size_t choices = (size_t)slpi_run_option(run, &slpi_option_choices);
    if (choices > 0 && choices < table->n)
        fullest = slpi_fullest_image(images, choices);
    slpi_run_count(run, SLPI_COUNT_ROUNDS, 1);
    *chosen = (slpi_ok_prime){table->primes[fullest], &images[fullest]};
    return SLPI_OK;
}
