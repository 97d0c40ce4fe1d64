/* Drawing scalings, and matching terms by their labels. */
#include "algorithms/common/labels.h"

#include <slpi/toolkit/options.h>

#include "poly/evaluate.h"
#include "ring/extension.h"

struct slpi_tally {
    fmpz *exponents; /* and then their modulus */
    size_t votes;
    ulong last_prime;
    bool spoiled;
};

void slpi_labels_clear(slpi_labels *labels)
{
    for (size_t i = 0; i < labels->count; i++)
        _fmpz_vec_clear(labels->tallies[i].exponents, labels->dimension + 1);
    slpi_vector_destroy(labels->keys, labels->count * labels->length, labels->ring);
    slpi_free(labels->tallies);
    slpi_hash_index_clear(&labels->index);
}

typedef struct {
    const slpi_labels *labels;
    const ulong *label;
} label_key;

static bool label_matches(uint32_t entry, const void *key)
{
    const label_key *sought = key;
    const slpi_labels *labels = sought->labels;
    return slpi_vector_equal(slpi_at(labels->keys, entry * labels->length, labels->ring),
                             sought->label, labels->length, labels->ring);
}

size_t slpi_labels_intern(slpi_labels *labels, const ulong *label)
{
    const slpi_ring *ring = labels->ring;
    const label_key key = {labels, label};
    const uint64_t hash = slpi_vector_hash(label, labels->length, ring);
    const uint32_t entry = slpi_hash_index_find(&labels->index, hash, label_matches, &key);
    if (entry != SLPI_NO_ENTRY)
        return entry;
    const size_t number = labels->count++;
    labels->keys = slpi_reserve(labels->keys, &labels->capacity, labels->count,
                                labels->length * ring->width * sizeof(ulong));
    labels->tallies = slpi_reserve(labels->tallies, &labels->tally_capacity, labels->count,
                                   sizeof *labels->tallies);
    slpi_vector_copy_new(slpi_at(labels->keys, number * labels->length, ring), label,
                         labels->length, ring);
    labels->tallies[number] =
        (struct slpi_tally){.exponents = _fmpz_vec_init(labels->dimension + 1)};
    fmpz_one(labels->tallies[number].exponents + labels->dimension);
    slpi_hash_index_insert(&labels->index, hash, (uint32_t)number);
    return number;
}

void slpi_labels_record(slpi_labels *labels, size_t label, const ulong *residues, ulong prime)
{
    struct slpi_tally *tally = &labels->tallies[label];
    tally->spoiled |= tally->last_prime == prime;
    tally->last_prime = prime;
    tally->votes++;
    fmpz *modulus = tally->exponents + labels->dimension;
    /* Once the modulus reaches the degree, a further prime can only agree or disagree. */
    if (tally->spoiled || fmpz_cmp(modulus, labels->degree) >= 0) {
        for (size_t i = 0; i < labels->dimension; i++)
            tally->spoiled |= fmpz_fdiv_ui(tally->exponents + i, prime) != residues[i];
        return;
    }
    const nmod_t mod = slpi_nmod_of(prime);
    const ulong inverse = nmod_inv(fmpz_fdiv_ui(modulus, prime), mod);
    for (size_t i = 0; i < labels->dimension; i++) {
        const ulong gap = nmod_sub(residues[i], fmpz_fdiv_ui(tally->exponents + i, prime), mod);
        fmpz_addmul_ui(tally->exponents + i, modulus, nmod_mul(gap, inverse, mod));
    }
    fmpz_mul_ui(modulus, modulus, prime);
}

const fmpz *slpi_labels_exponents(const slpi_labels *labels, size_t label, size_t votes)
{
    const struct slpi_tally *tally = &labels->tallies[label];
    if (tally->spoiled || tally->votes < votes)
        return NULL;
    for (size_t i = 0; i < labels->dimension; i++)
        if (fmpz_cmp(tally->exponents + i, labels->degree) >= 0)
            return NULL;
    return tally->exponents;
}

void slpi_labels_emit(slpi_poly *result, const slpi_labels *labels, size_t votes, slpi_run *run)
{
    ulong *coefficient = slpi_vector_create(1, result->ring);
    for (size_t i = 0; i < labels->count; i++) {
        const fmpz *exponents = slpi_labels_exponents(labels, i, votes);
        if (exponents != NULL &&
            slpi_element_project(coefficient, result->ring,
                                 slpi_at(labels->keys, i * labels->length, labels->ring),
                                 labels->ring))
            slpi_poly_push(result, coefficient, exponents);
        else
            slpi_run_count(run, SLPI_COUNT_REJECTED, 1);
    }
    slpi_vector_destroy(coefficient, 1, result->ring);
}

static double bits_of_field(const slpi_ring *field)
{
    return slpi_log2(field->modulus) * (double)field->degree;
}

/* Two polynomials agree at a random point with probability at most degree / (Q - 1). See agr14
 * in docs/proofs.md. */
static double scalings_needed(const slpi_ring *base, size_t factor, double log2_degree, double bits)
{
    double log2_units = bits_of_field(base) * (double)factor;
    if (log2_units <= FLINT_BITS) {
        fmpz_t units;
        fmpz_init(units);
        fmpz_pow_ui(units, base->modulus, base->degree * factor);
        fmpz_sub_ui(units, units, 1);
        log2_units = slpi_log2(units);
        fmpz_clear(units);
    }
    const double gain = log2_units - log2_degree;
    return gain < 1 ? HUGE_VAL : ceil(bits / gain);
}

/* The least field that the proof allows can need dozens of scalings, where a larger needs one. */
static size_t cheapest_extension(const slpi_ring *base, double log2_degree, double bits)
{
    const double base_bits = bits_of_field(base);
    const size_t least = (size_t)fmax(1, floor((log2_degree + 1) / base_bits));
    size_t best = least + 1;
    double best_cost = HUGE_VAL;
    for (size_t factor = least; factor <= least + 1 + (size_t)(bits / base_bits); factor++) {
        const size_t digits = base->degree * factor;
        const size_t words = fmpz_equal_ui(base->modulus, 2) ? (digits + 63) / 64 : digits;
        const double cost = (1 + scalings_needed(base, factor, log2_degree, bits)) *
                            (double)(digits == 1 ? 1 : 1 + 2 * words);
        if (cost < best_cost) {
            best = factor;
            best_cost = cost;
        }
    }
    return best;
}

slpi_status slpi_scalings_init(slpi_scalings *scalings, const slpi_ring *field, const fmpz_t degree,
                               double sums, double tolerance, slpi_run *run)
{
    *scalings = (slpi_scalings){.field = field};
    const double bits = log2(sums * sums / tolerance);
    if (field == NULL) {
        const slpi_status status = slpi_run_extension(
            &scalings->field, cheapest_extension(slpi_run_ring(run), slpi_log2(degree), bits), run);
        if (status != SLPI_OK)
            return status;
    }
    scalings->count =
        1 + (size_t)fmin(bits + 1, scalings_needed(scalings->field, 1, slpi_log2(degree), bits));
    scalings->views = slpi_allocate_zeroed(scalings->count, sizeof(slpi_view *));
    scalings->images = slpi_images_create(scalings->count * SLPI_SCALED_BATCH, scalings->field);
    return SLPI_OK;
}

double slpi_scalings_estimate(double *extension, const slpi_ring *base, double log2_degree,
                              double sums, double tolerance)
{
    const double bits = log2(sums * sums / tolerance);
    if (*extension == 0)
        *extension = (double)cheapest_extension(base, log2_degree, bits);
    return 1 + fmin(bits + 1, scalings_needed(base, (size_t)*extension, log2_degree, bits));
}

double slpi_estimate_extension(const slpi_ring *base, double log2_size)
{
    return fmax(1, ceil(log2_size / bits_of_field(base)));
}

double slpi_estimate_element(const slpi_ring *base, double extension)
{
    const double digits = (double)base->degree * extension;
    if (fmpz_equal_ui(base->modulus, 2))
        return ceil(digits / FLINT_BITS);
    return digits * ceil(slpi_log2(base->modulus) / FLINT_BITS);
}

double slpi_estimate_field_search(const slpi_ring *base, double extension)
{
    const double digits = (double)base->degree * extension;
    return extension == 1 ? 0 : pow(digits, 3) * (digits + slpi_log2(base->modulus));
}

void slpi_scalings_clear(slpi_scalings *scalings)
{
    for (size_t k = 0; k < scalings->count; k++)
        slpi_view_destroy(scalings->views[k]);
    slpi_free(scalings->views);
    slpi_images_destroy(scalings->images, scalings->count * SLPI_SCALED_BATCH);
    slpi_position_index_clear(&scalings->index);
    slpi_free(scalings->numbers);
}

const size_t *slpi_scalings_read_labels(slpi_scalings *scalings, size_t place, ulong prime,
                                        slpi_labels *labels)
{
    const slpi_ring *field = scalings->field;
    const slpi_image *first = &scalings->images[place];
    const size_t count = scalings->count;
    /* They only borrow the images' elements. */
    ulong *entries = slpi_vector_create(first->length * count, field);
    slpi_image_index(&scalings->index, first, prime);
    for (size_t k = 0; k < count; k++) {
        const slpi_image *image = &scalings->images[k * SLPI_SCALED_BATCH + place];
        for (size_t j = 0; j < image->length; j++) {
            const size_t i =
                k == 0 ? j : slpi_image_find(first, &scalings->index, image->positions[j]);
            if (i != SLPI_ABSENT)
                slpi_element_move(slpi_at(entries, i * count + k, field),
                                  slpi_image_coefficient_at(image, j), field);
        }
    }
    scalings->numbers =
        slpi_reserve(scalings->numbers, &scalings->number_capacity, first->length, sizeof(size_t));
    for (size_t i = 0; i < first->length; i++)
        scalings->numbers[i] = slpi_labels_intern(labels, slpi_at(entries, i * count, field));
    slpi_free(entries);
    return scalings->numbers;
}

/* The constants are those of agr14 in docs/proofs.md. */
slpi_majority slpi_majority_for(slpi_problem_sizes sizes, double least_lambda, double prime_scale)
{
    const double log_degree = sizes.bits * M_LN2;
    const double range =
        fmax(80, ceil(fmax(95 * (sizes.terms - 1) * log_degree / 3, least_lambda) * prime_scale));
    /* Half of the primes must multiply to the degree, and Hoeffding's bound must hold. */
    const double primes = fmax(fmax(6, ceil(2 * log_degree / log(range))),
                               ceil(25 * log(2 * sizes.terms / sizes.tolerance) / 8));
    return (slpi_majority){primes, fmax(range, ceil(10 * primes * log(primes) / 3))};
}

slpi_status slpi_majority_primes(size_t *count, ulong *lambda, const slpi_univariate *problem,
                                 double least_lambda, slpi_run *run)
{
    const slpi_problem_sizes sizes = {.terms = (double)problem->terms,
                                      .bits = fmax(1, slpi_log2(problem->degree)),
                                      .tolerance = problem->tolerance};
    const slpi_majority needed =
        slpi_majority_for(sizes, least_lambda, slpi_run_option(run, &slpi_option_prime_scale));
    *count = (size_t)needed.primes;
    *lambda = (ulong)fmin(needed.lambda, (double)SLPI_MAX_MODULUS);
    return slpi_run_afford_probes(run, needed.primes, 2 * needed.lambda);
}

slpi_status slpi_scaled_view(slpi_view **view, const slpi_univariate *problem, const ulong *alpha,
                             const slpi_ring *field, slpi_run *run)
{
    const slpi_phase outer = slpi_run_phase(run, SLPI_PHASE_PROBE);
    const size_t n = slpi_run_variables(run);
    const slpi_substitution *substitution = &problem->substitution;
    ulong *scales = slpi_vector_create(n, field);
    for (size_t i = 0; i < n; i++) {
        ulong *scale = slpi_at(scales, i, field);
        if (substitution->weights != NULL)
            slpi_element_pow(scale, alpha, substitution->weights + i, field);
        else if (i > 0)
            slpi_element_pow(scale, slpi_at(scales, i - 1, field), substitution->radix, field);
        else
            slpi_vector_set(scale, alpha, 1, field);
    }
    /* A view that is already scaled is over a field that is not extended again. */
    const ulong *earlier = slpi_view_scales(problem->view);
    for (size_t i = 0; earlier != NULL && i < n; i++)
        slpi_element_mul(slpi_at(scales, i, field), slpi_at(scales, i, field),
                         slpi_const_at(earlier, i, field), field);
    const slpi_status status = slpi_view_create(view, field, scales, run);
    slpi_vector_destroy(scales, n, field);
    slpi_run_phase(run, outer);
    return status;
}

bool slpi_unscale(slpi_poly *result, const slpi_poly *scaled, const ulong *point)
{
    const slpi_ring *field = scaled->ring;
    const size_t n = scaled->variables;
    ulong *inverses = slpi_vector_create(n, field);
    ulong *values = slpi_vector_create(scaled->length, field);
    ulong *coefficient = slpi_vector_create(1, result->ring);
    fmpz *exponents = _fmpz_vec_init(n);
    for (size_t i = 0; i < n; i++)
        slpi_element_invert(slpi_at(inverses, i, field), slpi_const_at(point, i, field), field);
    slpi_vector_set(values, scaled->coefficients, scaled->length, field);
    slpi_poly_scale_by_monomials(values, scaled, inverses, 1, field);
    bool all_inside = true;
    for (size_t i = 0; i < scaled->length; i++) {
        const bool inside =
            slpi_element_project(coefficient, result->ring, slpi_at(values, i, field), field);
        slpi_poly_exponents(exponents, scaled, i);
        if (inside)
            slpi_poly_push(result, coefficient, exponents);
        all_inside = all_inside && inside;
    }
    _fmpz_vec_clear(exponents, n);
    slpi_vector_destroy(coefficient, 1, result->ring);
    slpi_vector_destroy(values, scaled->length, field);
    slpi_vector_destroy(inverses, n, field);
    return all_inside;
}
