/* Interpolation with average-case sizes and no bounds. The ideas are van der Hoeven and Lecerf's
 * (cyclic images decoded together) and Huang's (exponents from derivatives).
 */
#include "algorithms/fast/peel/peel.h"

#include "kernel/circuit.h"

enum {
    /* In a smaller field too many cells look right, or empty, by chance. */
    LEAST_FIELD_BITS = 9,
    /* A program whose integer coefficients are this short is cheaper to run over Z, at roots of
     * unity, than by cyclic products in its own ring. In a small ring most terms might vanish. */
    LIFTED_HEIGHT = 400,
    LEAST_LIFTED_BITS = 15,
    /* Elimination needs roots of unity, and saves far more than these further primes cost. */
    LIFTED_DETERMINANT_HEIGHT = 20000,
    /* In a smaller field a divisor too often has a root among a throw's points. */
    LEAST_DIVIDING_BITS = 24
};

static bool works_over_integers(const slpi_ring *ring, const slpi_run *run)
{
    if (!slpi_ring_is_finite(ring))
        return true;
    /* A quotient may be exact only in its own field. */
    if (slpi_probe_divides(run) ||
        (ring->storage == SLPI_STORAGE_WORD && slpi_is_transform_prime(ring->mod.n)))
        return false;
    if (slpi_probe_has_determinant(run))
        return slpi_probe_height_bound(run) <= LIFTED_DETERMINANT_HEIGHT;
    return fmpz_bits(ring->modulus) >= LEAST_LIFTED_BITS &&
           slpi_probe_height_bound(run) <= LIFTED_HEIGHT;
}

static slpi_status try_derivatives(slpi_poly *answer, slpi_alternative *alternative, slpi_run *run)
{
    const slpi_ring *ring = answer->ring;
    ulong *degrees = slpi_allocate(answer->variables, sizeof *degrees);
    slpi_probe_degree_bounds(degrees, run);
    ulong highest = 0;
    for (size_t i = 0; i < answer->variables; i++)
        highest = FLINT_MAX(highest, degrees[i]);

    slpi_status status = SLPI_UNSUPPORTED;
    if (highest < SLPI_PEEL_RANGE && works_over_integers(ring, run)) {
        slpi_run_phase(run, SLPI_PHASE_PRIMES);
        ulong cursor = slpi_random_below(SLPI_PRIME_CANDIDATES, slpi_run_random(run));
        slpi_ring *field =
            slpi_ring_word_field(slpi_prime_next_with_root(&cursor, 2 * SLPI_MAX_CIRCUIT_LENGTH));
        status = slpi_peel_by_derivatives(answer, field, degrees, alternative, run);
        slpi_ring_destroy(field);
    } else if (ring->storage == SLPI_STORAGE_WORD && ring->kind == SLPI_RING_PRIME_FIELD &&
               slpi_bit_length(ring->mod.n) >=
                   (slpi_probe_divides(run) ? LEAST_DIVIDING_BITS : LEAST_FIELD_BITS) &&
               highest < FLINT_MIN(ring->mod.n, SLPI_PEEL_RANGE)) {
        status = slpi_peel_by_derivatives(answer, ring, degrees, alternative, run);
    } else if (slpi_probe_divides(run)) {
        slpi_fail(
            slpi_run_error(run), status,
            "peel divides only over Z, Q and prime fields of 24 to 64 bits, and where it can find "
            "degrees below 2^49 and the prime; use auto");
    }
    slpi_free(degrees);
    return status;
}

slpi_status slpi_peel(slpi_poly *answer, slpi_alternative *alternative, slpi_run *run)
{
    const slpi_status status = try_derivatives(answer, alternative, run);
    if (status == SLPI_OK || status == SLPI_LIMIT || alternative->won || slpi_probe_divides(run))
        return status;
    slpi_poly_set_zero(answer);
    return slpi_peel_by_lifting(answer, alternative, run);
}

static slpi_status interpolate(slpi_poly *answer, slpi_run *run)
{
    slpi_alternative nobody = {0};
    return slpi_peel(answer, &nobody, run);
}

const slpi_algorithm slpi_algorithm_peel = {
    .size = sizeof(slpi_algorithm),
    .name = "peel",
    .summary = "a few short images with derivatives, decoded together; needs no bounds",
    .kind = SLPI_MONTE_CARLO,
    .rings = SLPI_RINGS_ALL,
    .finds_bounds = true,
    .interpolate = interpolate,
    .divides = true,
    .revision = 2};
