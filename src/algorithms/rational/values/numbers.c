/* The evidence for a number is the bits by which it is shorter than the modulus. */
#include "algorithms/rational/values/numbers.h"

#include <flint/fmpz_lll.h>
#include <flint/fmpz_mat.h>

enum {
    /* Then one group in 2^20 has a term that is settled wrongly, which costs it a sweep. */
    MARGIN_BITS = 20,
    LEAST_EVIDENCE = 2,
    /* With k terms in the lattice, the modulus needs 1 + 1/k times the bits of a numerator, and not
     * twice. Reducing it takes 10 ms at this size. */
    LATTICE_TERMS = 8,
    MOST_LATTICE_BITS = 2048
};

void slpi_numbers_clear(slpi_numbers *numbers)
{
    slpi_free(numbers->terms);
    fmpz_clear(&numbers->common);
}

bool slpi_numbers_unsettle(slpi_numbers *numbers)
{
    bool was_settled = false;
    numbers->unit->is_settled = false;
    for (size_t i = 0; i < numbers->count; i++) {
        was_settled |= numbers->terms[i]->is_settled;
        numbers->terms[i]->is_settled = false;
    }
    numbers->unit->is_settled = true;
    fmpq_one(&numbers->unit->number);
    fmpz_one(&numbers->common);
    return was_settled;
}

/* The denominator of the convergent before the largest quotient: Monagan's maximal quotient rule.
 */
static void likeliest_denominator(fmpz_t denominator, const fmpz_t residue, const fmpz_t modulus)
{
    fmpq_t fraction, rest;
    fmpq_init(fraction);
    fmpq_init(rest);
    fmpq_set_fmpz_frac(fraction, residue, modulus);
    const slong room = fmpq_cfrac_bound(fraction);
    fmpz *quotients = _fmpz_vec_init(room);
    const slong count = fmpq_get_cfrac(quotients, rest, fraction, room);
    slong largest = 1;
    for (slong i = 2; i < count; i++)
        largest = fmpz_cmp(quotients + i, quotients + largest) > 0 ? i : largest;
    fmpq_set_cfrac(fraction, quotients, largest);
    fmpz_swap(denominator, fmpq_denref(fraction));
    _fmpz_vec_clear(quotients, room);
    fmpq_clear(fraction);
    fmpq_clear(rest);
}

/* Tries an integer over `known`, or with `is_fraction` a fraction over it. It replaces the term's
 * number if that has less evidence than this one. */
static void try_over(slong *evidence, slpi_model_term *term, const fmpz_t known, bool is_fraction,
                     const fmpz_t modulus)
{
    fmpz_t above, below;
    fmpz_init(above);
    fmpz_init_set_ui(below, 1);
    fmpz_mul(above, &term->residue, known);
    fmpz_mod(above, above, modulus);
    if (is_fraction)
        likeliest_denominator(below, above, modulus);
    fmpz_mul(above, above, below);
    fmpz_smod(above, above, modulus);
    /* Each of a continued fraction's quotients has its chance of being large. */
    const slong bits = (slong)fmpz_bits(modulus),
                own = bits - (slong)(fmpz_bits(above) + fmpz_bits(below)) -
                      (is_fraction ? (slong)slpi_bit_length((ulong)bits) : 0);
    if (own > *evidence) {
        *evidence = own;
        fmpz_mul(below, below, known);
        fmpq_set_fmpz_frac(&term->number, above, below);
    }
    fmpz_clear(above);
    fmpz_clear(below);
}

/* The least d that makes several residues small at once. */
static void seek_common_denominator(slpi_numbers *numbers, const fmpz_t modulus)
{
    const fmpz *chosen[LATTICE_TERMS];
    slong count = 0;
    for (size_t i = 0; i < numbers->count && count < LATTICE_TERMS; i++)
        if (!numbers->terms[i]->is_settled)
            chosen[count++] = &numbers->terms[i]->residue;
    if (count < 2 || fmpz_bits(modulus) > MOST_LATTICE_BITS)
        return;
    fmpz_mat_t lattice;
    fmpz_mat_init(lattice, count + 1, count + 1);
    fmpz_one(fmpz_mat_entry(lattice, 0, 0));
    for (slong i = 1; i <= count; i++) {
        fmpz_mul(fmpz_mat_entry(lattice, 0, i), chosen[i - 1], &numbers->common);
        fmpz_mod(fmpz_mat_entry(lattice, 0, i), fmpz_mat_entry(lattice, 0, i), modulus);
        fmpz_set(fmpz_mat_entry(lattice, i, i), modulus);
    }
    fmpz_lll_t settings;
    fmpz_lll_context_init_default(settings);
    fmpz_lll(lattice, NULL, settings);
    fmpz *shortest = fmpz_mat_entry(lattice, 0, 0);
    const slong bits = FLINT_ABS(_fmpz_vec_max_bits(shortest, count + 1)) + 1;
    if (count * (slong)fmpz_bits(modulus) - (count + 1) * bits >= MARGIN_BITS) {
        fmpz_abs(shortest, shortest);
        fmpz_mul(&numbers->common, &numbers->common, shortest);
    }
    fmpz_mat_clear(lattice);
}

/* Returns the least evidence. */
static slong guess_each(slpi_numbers *numbers, const fmpz_t modulus)
{
    const slong margin = MARGIN_BITS + (slong)slpi_bit_length(numbers->count);
    const fmpz one = 1;
    slong least = margin;
    for (size_t i = 0; i < numbers->count; i++) {
        slpi_model_term *term = numbers->terms[i];
        if (term->is_settled)
            continue;
        slong evidence = WORD_MIN;
        try_over(&evidence, term, &numbers->common, false, modulus);
        if (evidence < margin)
            try_over(&evidence, term, &numbers->common, true, modulus);
        if (evidence < margin && !fmpz_is_one(&numbers->common))
            try_over(&evidence, term, &one, true, modulus);
        least = FLINT_MIN(least, evidence);
        term->is_settled = evidence >= margin;
        if (term->is_settled && fmpz_cmp(&numbers->common, modulus) < 0)
            fmpz_lcm(&numbers->common, &numbers->common, fmpq_denref(&term->number));
    }
    return least;
}

bool slpi_numbers_guess(slpi_numbers *numbers, const fmpz_t modulus)
{
    fmpz_t earlier;
    fmpz_init_set(earlier, &numbers->common);
    slong least = guess_each(numbers, modulus);
    seek_common_denominator(numbers, modulus);
    if (!fmpz_equal(earlier, &numbers->common))
        least = guess_each(numbers, modulus);
    fmpz_clear(earlier);
    return least >= LEAST_EVIDENCE;
}
