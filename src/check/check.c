/* Choosing the check's fields and points, and comparing values there. */
#include "check/check.h"

#include "poly/evaluate.h"
#include "poly/folding.h"
#include "poly/shallow_copy.h"
#include "ring/extension.h"
#include "slp/rewriting/rewrite.h"

enum {
    /* Over so short a polynomial a second try costs more than it can save. */
    LEAST_LIFTED_TERMS = 2048,
    /* Unless its degree is so high that it needs a long extension, or its digits are long. */
    LEAST_LIFTED_DEGREE_BITS = 40,
    /* Up to this many points of a field of one word are as fast as folding. */
    FEW_POINTS = 2,
    /* More than SLPI_ERROR_BITS, so that an answer is also caught if it is right at half the
     * points. */
    CALLBACK_POINTS = 40,
    /* What is left of a modulus after trial division has no prime below 2^this. */
    TRIAL_BITS = 16,
    /* Each is lost with probability below 2^-8, unless the divisor is zero. */
    MOST_LOST_POINTS = 6,
    /* From this many terms a pass to find the degree shows in the time. A degree of this many bits
     * leaves over 32 of 63. */
    LONG_POLYNOMIAL = 1 << 16,
    SHORT_DEGREE_BITS = 26
};

typedef struct {
    slpi_comparison *comparison;
    slpi_random *random;
    slpi_error *error;
    double degree_log2; /* bounds both sides */
    double error_bits;
} checker;

/* Whether there is a denominator on either side. */
static bool has_division(const slpi_comparison *comparison)
{
    return comparison->program->bounds.divides || comparison->denominator != NULL;
}

/* Where elimination finds no unit to pivot on. */
static bool evaluate_without_division(ulong *value, const slpi_point *point)
{
    slpi_program *plain =
        slpi_program_rewrite(point->program, (slpi_rewriting){.method = SLPI_METHOD_SHORTEST,
                                                              .most_instructions = HUGE_VAL});
    if (plain == NULL)
        return false;
    slpi_point same;
    slpi_point_init(&same, plain, point->ring, NULL);
    slpi_vector_set(same.coordinates, point->coordinates, plain->variables, point->ring);
    const bool is_defined = slpi_point_run(&same) == SLPI_POINT_DEFINED;
    slpi_vector_set(value, slpi_point_value(&same, plain->output), 1, point->ring);
    slpi_point_clear(&same);
    slpi_program_destroy(plain);
    return is_defined;
}

/* The program times the monomial that the polynomial's packed terms are still to be divided by. */
static slpi_status evaluate_program(ulong *value, slpi_point *point, const checker *check)
{
    const slpi_ring *ring = point->ring;
    const slpi_point_outcome outcome = slpi_point_run(point);
    if (outcome == SLPI_POINT_DIVIDES_BY_ZERO)
        check->comparison->zero_divisor = point->stopped_at;
    if (outcome == SLPI_POINT_DEFINED)
        slpi_vector_set(value, slpi_point_value(point, point->program->output), 1, ring);
    else if (outcome != SLPI_POINT_LACKS_PIVOT)
        return SLPI_GAVE_UP;
    else if (!evaluate_without_division(value, point))
        return slpi_fail(check->error, SLPI_LIMIT,
                         "a determinant is too large to check in this ring");
    if (check->comparison->poly->shift != NULL)
        slpi_point_scale(value, point, check->comparison->poly->shift);
    return SLPI_OK;
}

static bool multiply_by_denominator(ulong *value, const slpi_comparison *comparison,
                                    const slpi_point *point)
{
    ulong *below = slpi_vector_create(1, point->ring);
    const bool has_value = slpi_poly_evaluate(below, comparison->denominator, point->coordinates,
                                              comparison->threads, point->ring);
    slpi_element_mul(value, value, below, point->ring);
    slpi_vector_destroy(below, 1, point->ring);
    return has_value;
}

/* `claimed` is the polynomial's value, or NULL for it to be found. SLPI_GAVE_UP if a denominator
 * vanishes. */
static slpi_status compare_at(const checker *check, slpi_point *point, const ulong *claimed)
{
    const slpi_poly *poly = check->comparison->poly;
    const slpi_ring *ring = point->ring;
    ulong *value = slpi_vector_create(2, ring), *found = slpi_at(value, 1, ring);
    slpi_status status = evaluate_program(value, point, check);
    if (status == SLPI_OK && check->comparison->denominator != NULL &&
        !multiply_by_denominator(value, check->comparison, point))
        status = SLPI_GAVE_UP;
    if (status == SLPI_OK && claimed == NULL &&
        !slpi_poly_evaluate(found, poly, point->coordinates, check->comparison->threads, ring))
        status = SLPI_GAVE_UP;
    if (status == SLPI_OK && !slpi_vector_equal(claimed == NULL ? found : claimed, value, 1, ring))
        status =
            slpi_fail(check->error, SLPI_WRONG, "the answer and the program differ at a point");
    slpi_vector_destroy(value, 2, ring);
    check->comparison->points++;
    check->comparison->extension_sum += ring->degree / poly->ring->degree;
    return status;
}

/* At a random point. `residue_size` is as in slpi_point. */
static slpi_status compare_once(const checker *check, const slpi_ring *ring,
                                const fmpz *residue_size)
{
    if (check->comparison->program->callback != NULL && !slpi_is_word_field(ring))
        return slpi_fail(check->error, SLPI_UNSUPPORTED,
                         "a callback is checked over Z, Q, or GF(P) with P from 256 times its "
                         "degree to 2^64");
    if (check->comparison->program->callback != NULL) {
        /* Over Z and Q the primes are drawn from 2^63 on. */
        const double size =
            slpi_ring_is_finite(check->comparison->poly->ring) ? (double)ring->mod.n : 0x1p63;
        check->comparison->assumed_degree =
            fmin(check->comparison->assumed_degree, ldexp(size, -SLPI_LEAST_GAIN));
    }
    slpi_point point;
    slpi_point_init(&point, check->comparison->program, ring, check->comparison->poly->ring);
    point.residue_size = residue_size;
    slpi_point_draw(&point, check->random);
    const slpi_status status = compare_at(check, &point, NULL);
    slpi_point_clear(&point);
    return status;
}

static slpi_status too_high(slpi_error *error)
{
    return slpi_fail(error, SLPI_WRONG, "the answer's degree is above the program's");
}

/* Modulo a power of a prime. False if folding does not suit. */
static bool compare_by_folding(slpi_status *status, const checker *check, const fmpz_t power,
                               const fmpz_t prime)
{
    const slpi_program *program = check->comparison->program;
    if (has_division(check->comparison) || program->callback != NULL ||
        !fmpz_abs_fits_ui(program->bounds.degree) ||
        FEW_POINTS * (slpi_log2(prime) - check->degree_log2) > check->error_bits)
        return false;
    slpi_folding folding = {.poly = check->comparison->poly,
                            .prime = prime,
                            .power = power,
                            .degree = FLINT_MAX(fmpz_get_ui(program->bounds.degree), 1),
                            .error_bits = check->error_bits};
    if (!slpi_folding_init(&folding, check->random))
        return false;
    *status = slpi_folding_run(&folding) ? SLPI_OK : too_high(check->error);
    slpi_point point;
    slpi_point_init(&point, program, folding.ring, folding.poly->ring);
    point.residue_size = folding.residue_size;
    ulong *claimed = slpi_vector_create(1, folding.ring);
    for (size_t i = 0; *status == SLPI_OK && i < folding.points; i++) {
        slpi_folding_point(point.coordinates, claimed, &folding, i);
        *status = compare_at(check, &point, claimed);
    }
    check->comparison->error_log2 =
        fmax(check->comparison->error_log2,
             (double)folding.points * log2((double)folding.degree / (double)folding.order));
    slpi_vector_destroy(claimed, 1, folding.ring);
    slpi_point_clear(&point);
    slpi_folding_clear(&folding);
    /* A constant that is not in the ring is for the plain comparison to explain. */
    return *status != SLPI_GAVE_UP;
}

/* After a point that was lost. A divisor that is not zero vanishes at each with probability below
 * 2^-8. */
static slpi_status lose_point(const checker *check, size_t *lost, size_t found)
{
    const slpi_comparison *comparison = check->comparison;
    ++*lost;
    if (comparison->program->callback != NULL)
        return slpi_declines_too_many(*lost + found, found)
                   ? slpi_fail(check->error, SLPI_BAD_INPUT,
                               "the callback declined %zu of the check's %zu random points%s",
                               *lost, *lost + found,
                               slpi_ring_is_finite(comparison->poly->ring)
                                   ? ""
                                   : ", which are modulo primes of 64 bits")
                   : SLPI_OK;
    if (*lost < MOST_LOST_POINTS)
        return SLPI_OK;
    if (comparison->zero_divisor == SLPI_NO_NODE)
        return slpi_fail(check->error, SLPI_BAD_INPUT, "a constant is not in %.60s",
                         comparison->poly->ring->name);
    const slpi_instruction *instructions = comparison->program->instructions;
    const slpi_instruction division = instructions[comparison->zero_divisor];
    char place[48] = "";
    if (division.line > 0)
        snprintf(place, sizeof place, " in the statement on line %u", (unsigned)division.line);
    return slpi_fail(check->error, SLPI_BAD_INPUT, "a divisor%s is identically zero over %.60s%s",
                     place, comparison->poly->ring->name,
                     instructions[division.b].operation == SLPI_OP_DET ? ": the matrix is singular"
                                                                       : "");
}

/* A callback's bound is only the caller's word, so each point is taken to gain the least that any
 * does, less a little for a prime that divides the difference. The callback also picks the k points
 * that count from up to N, which it can do in fewer than (e N / k)^k ways. */
static size_t points_for_callback(const checker *check)
{
    const double calls = SLPI_CALLS_PER_VALUE * (CALLBACK_POINTS + SLPI_FORGIVEN_VALUES);
    check->comparison->error_log2 =
        CALLBACK_POINTS * (log2(M_E * calls / CALLBACK_POINTS) - (SLPI_LEAST_GAIN - 0.1));
    return CALLBACK_POINTS;
}

/* The points needed when a wrong answer survives each with probability 2^-gain. A wrong answer is
 * wrong modulo some one factor of the modulus, so the bound is the worst over the factors. */
static size_t points_for(const checker *check, double gain)
{
    if (check->comparison->program->callback != NULL && !check->comparison->trusts_callback)
        return points_for_callback(check);
    const double points = floor(check->error_bits / gain) + 1;
    check->comparison->error_log2 = fmax(check->comparison->error_log2, -points * gain);
    return (size_t)points;
}

/* The degree of an extension that makes a field of 2^bits elements large enough. */
static size_t extension_factor(const checker *check, double bits)
{
    if (bits - check->degree_log2 >= SLPI_LEAST_GAIN)
        return 1;
    return (size_t)ceil((check->degree_log2 + check->error_bits + 2) / bits);
}

static slpi_status too_large(const checker *check)
{
    return slpi_fail(check->error, SLPI_UNSUPPORTED,
                     "the answer cannot be checked: a degree of 2^%.0f needs an extension of this "
                     "ring beyond the limit of degree %zu",
                     check->degree_log2, SLPI_MAX_RING_DEGREE);
}

/* Schwartz and Zippel's bound, in a ring whose residue fields have at least 2^bits elements. */
static slpi_status compare_in(const checker *check, const slpi_ring *ring, double bits,
                              const fmpz *residue_size)
{
    slpi_status status = SLPI_OK;
    const size_t points = points_for(check, bits - check->degree_log2);
    for (size_t found = 0, lost = 0; found < points && status == SLPI_OK;) {
        status = compare_once(check, ring, residue_size);
        found += status == SLPI_OK;
        status = status == SLPI_GAVE_UP ? lose_point(check, &lost, found) : status;
    }
    return status;
}

static slpi_status compare_in_field(const checker *check, const slpi_ring *field)
{
    slpi_status status = SLPI_OK;
    if (field->degree == 1 && compare_by_folding(&status, check, field->modulus, field->modulus))
        return status;
    const double bits = slpi_log2(field->modulus) * (double)field->degree;
    const size_t factor = extension_factor(check, bits);
    if (factor == 1)
        return compare_in(check, field, bits, NULL);
    slpi_ring *extension = slpi_ring_extend(field, factor);
    if (extension == NULL)
        return too_large(check);
    status = compare_in(check, extension, bits * (double)factor, NULL);
    slpi_ring_destroy(extension);
    return status;
}

static slpi_status compare_modulo_power(const checker *check, const fmpz_t power,
                                        const fmpz_t prime)
{
    slpi_status status = SLPI_OK;
    if (compare_by_folding(&status, check, power, prime))
        return status;
    const size_t degree = extension_factor(check, slpi_log2(prime));
    if (degree > SLPI_MAX_RING_DEGREE)
        return too_large(check);
    slpi_ring *ring = slpi_ring_galois(power, prime, degree);
    fmpz_t residue_size;
    fmpz_init(residue_size);
    fmpz_pow_ui(residue_size, prime, degree);
    status = compare_in(check, ring, slpi_log2(prime) * (double)degree, residue_size);
    fmpz_clear(residue_size);
    slpi_ring_destroy(ring);
    return status;
}

/* The primes of `modulus` are large but unknown. Modulo any of them a random polynomial of even
 * degree k has an irreducible factor of degree above k/2 with probability 0.499 or more. */
static slpi_status compare_unfactored(const checker *check, const fmpz_t modulus)
{
    const size_t degree = 2 * (size_t)ceil((check->degree_log2 + SLPI_LEAST_GAIN) / TRIAL_BITS);
    if (degree > SLPI_MAX_RING_DEGREE)
        return too_large(check);
    slpi_status status = SLPI_OK;
    fmpz *tail = _fmpz_vec_init(degree);
    for (size_t left = points_for(check, 0.98); left > 0 && status == SLPI_OK; left--) {
        for (size_t i = 0; i < degree; i++)
            slpi_random_fmpz_below(tail + i, modulus, check->random);
        slpi_ring *ring = slpi_ring_quotient(SLPI_RING_RESIDUES, modulus, tail, degree);
        status = compare_once(check, ring, NULL);
        slpi_ring_destroy(ring);
    }
    _fmpz_vec_clear(tail, degree);
    return status;
}

/* A prime factor of `rest` that is easy to find, trying divisors from `*trial` on. */
static bool find_prime_factor(fmpz_t prime, const fmpz_t rest, ulong *trial)
{
    if (fmpz_abs_fits_ui(rest)) {
        n_factor_t factors;
        n_factor_init(&factors);
        n_factor(&factors, fmpz_get_ui(rest), 1);
        fmpz_set_ui(prime, factors.p[0]);
        for (int i = 1; i < factors.num; i++)
            if (fmpz_cmp_ui(prime, factors.p[i]) > 0)
                fmpz_set_ui(prime, factors.p[i]);
        return true;
    }
    while (*trial >> TRIAL_BITS == 0 && fmpz_fdiv_ui(rest, *trial) != 0)
        ++*trial;
    fmpz_set(prime, rest);
    if (*trial >> TRIAL_BITS != 0)
        return fmpz_is_probabprime(rest);
    fmpz_set_ui(prime, *trial);
    return true;
}

static slpi_status compare_residues(const checker *check, const fmpz_t modulus)
{
    fmpz_t rest, prime, power;
    fmpz_init_set(rest, modulus);
    fmpz_init(prime);
    fmpz_init(power);
    slpi_status status = SLPI_OK;
    ulong trial = 2;
    while (status == SLPI_OK && !fmpz_is_one(rest) && find_prime_factor(prime, rest, &trial)) {
        fmpz_pow_ui(power, prime, fmpz_remove(rest, rest, prime));
        status = compare_modulo_power(check, power, prime);
    }
    if (status == SLPI_OK && !fmpz_is_one(rest))
        status = compare_unfactored(check, rest);
    fmpz_clear(rest);
    fmpz_clear(prime);
    fmpz_clear(power);
    return status;
}

/* Uniform among the primes of exactly `bits` bits, of which there are more than 2^bits / (2 bits).
 */
static void random_prime(fmpz_t prime, size_t bits, slpi_random *random)
{
    fmpz_t half;
    fmpz_init(half);
    fmpz_setbit(half, bits - 1);
    do {
        slpi_random_fmpz_below(prime, half, random);
        fmpz_setbit(prime, bits - 1);
        fmpz_setbit(prime, 0);
    } while (!fmpz_is_probabprime(prime));
    fmpz_clear(half);
}

/* Times a denominator, each coefficient of the difference has all of the polynomial's in it. */
static double height_of(const slpi_poly *poly, const slpi_comparison *comparison)
{
    if (poly == NULL)
        return 0;
    const size_t bits = poly->pool.most_words > 0
                            ? FLINT_BITS * poly->pool.most_words
                            : slpi_vector_bits(poly->coefficients, poly->length, poly->ring);
    return (has_division(comparison) ? (double)poly->length : 1) * 2 * (double)bits;
}

/* Over Z and Q a point is lost if its prime divides a coefficient of the difference. */
static slpi_status compare_modulo_primes(const checker *check)
{
    const slpi_comparison *comparison = check->comparison;
    const double height = comparison->program->bounds.height +
                          height_of(comparison->poly, comparison) +
                          height_of(comparison->denominator, comparison);
    if (isinf(height))
        return slpi_fail(check->error, SLPI_LIMIT,
                         "the program's coefficients are too large to check");
    const double bits = log2(height) <= 48 ? 64 : ceil(log2(height)) + 48;
    const size_t degree = extension_factor(check, bits - 1);
    const double gain = -log2(exp2(check->degree_log2 - (bits - 1) * (double)degree) +
                              exp2(log2(height) + 2 - bits));
    slpi_status status = SLPI_OK;
    fmpz_t prime;
    fmpz_init(prime);
    const size_t points = points_for(check, fmin(gain, 256));
    for (size_t found = 0, lost = 0; found < points && status == SLPI_OK;) {
        random_prime(prime, (size_t)bits, check->random);
        slpi_ring *field = slpi_ring_galois(prime, prime, degree);
        status = compare_once(check, field, NULL);
        found += status == SLPI_OK;
        status = status == SLPI_GAVE_UP ? lose_point(check, &lost, found) : status;
        slpi_ring_destroy(field);
    }
    fmpz_clear(prime);
    return status;
}

/* Bounds that of their difference, with all denominators cleared, times all the program's divisors.
 */
static double log2_of_degree(const slpi_comparison *comparison)
{
    const slpi_poly *poly = comparison->poly;
    const slpi_bounds *bounds = &comparison->program->bounds;
    fmpz_t degree, more;
    fmpz_init(degree);
    fmpz_init(more);
    /* Over Z, a degree that short fields allow still needs only one point. That saves a pass over
     * the terms. */
    if (!slpi_ring_is_finite(poly->ring) && poly->length > LONG_POLYNOMIAL &&
        poly->listing == NULL && poly->bits + slpi_bit_length(poly->variables) <= SHORT_DEGREE_BITS)
        fmpz_set_ui(degree, poly->variables << poly->bits);
    else
        slpi_poly_degree_bound(degree, poly);
    if (fmpz_cmp(degree, bounds->degree) < 0)
        fmpz_set(degree, bounds->degree);
    fmpz_set_d(more, ceil(bounds->divisor_degree));
    fmpz_add(degree, degree, more);
    if (comparison->denominator != NULL) {
        slpi_poly_degree_bound(more, comparison->denominator);
        fmpz_add(degree, degree, more);
    }
    for (size_t i = 0; poly->shift != NULL && i < poly->variables; i++)
        fmpz_add(degree, degree, poly->shift + i);
    const double result = slpi_log2(degree);
    fmpz_clear(degree);
    fmpz_clear(more);
    return result;
}

static slpi_status compare_in_own_ring(const checker *check)
{
    const slpi_ring *ring = check->comparison->poly->ring;
    if (!slpi_ring_is_finite(ring))
        return compare_modulo_primes(check);
    if (ring->kind == SLPI_RING_RESIDUES && has_division(check->comparison))
        return slpi_fail(check->error, SLPI_UNSUPPORTED,
                         "the program divides, which needs Z, Q or a field, not %.60s", ring->name);
    if (ring->kind == SLPI_RING_RESIDUES)
        return compare_residues(check, ring->modulus);
    return compare_in_field(check, ring);
}

static bool is_worth_lifting(const checker *check)
{
    const slpi_program *program = check->comparison->program;
    const slpi_poly *poly = check->comparison->poly;
    const bool takes_one_word =
        slpi_is_word_field(poly->ring) &&
        slpi_log2(poly->ring->modulus) - check->degree_log2 > check->error_bits;
    const bool is_costly = poly->length >= LEAST_LIFTED_TERMS ||
                           check->degree_log2 > LEAST_LIFTED_DEGREE_BITS ||
                           (poly->ring->kind == SLPI_RING_RESIDUES && poly->ring->holds_fmpz);
    return is_costly && slpi_ring_is_finite(poly->ring) && poly->ring->degree == 1 &&
           !takes_one_word && !has_division(check->comparison) && !program->has_fractions &&
           program->callback == NULL && isfinite(program->bounds.height) &&
           slpi_may_be_unreduced(poly);
}

/* A polynomial that is right over Z is right modulo anything, and Z is the cheapest ring to check
 * in. Either comparison may pass a wrong answer, so each gets half of the bound. */
static slpi_status compare_lifted_first(checker check)
{
    slpi_comparison *comparison = check.comparison;
    const slpi_poly *poly = comparison->poly;
    check.error_bits++;
    slpi_poly *lifted = slpi_lift_to_integers(poly);
    comparison->poly = lifted;
    slpi_status status = compare_modulo_primes(&check);
    comparison->poly = poly;
    slpi_shallow_copy_destroy(lifted);
    if (status != SLPI_OK)
        status = compare_in_own_ring(&check);
    comparison->error_log2 = log2(exp2(comparison->error_log2) + exp2(-check.error_bits));
    return status;
}

slpi_status slpi_compare_at_points(slpi_comparison *comparison, slpi_random *random,
                                   slpi_error *error)
{
    const checker check = {comparison, random, error, log2_of_degree(comparison), SLPI_ERROR_BITS};
    comparison->zero_divisor = SLPI_NO_NODE;
    comparison->error_log2 = -HUGE_VAL;
    comparison->assumed_degree = HUGE_VAL;
    if (check.degree_log2 > 2 * (double)SLPI_MAX_DEGREE_BITS)
        return too_high(error);
    /* Extending a prime field is far cheaper than embedding another field in its extension. */
    const slpi_poly *poly = comparison->poly;
    const slpi_program *program = comparison->program;
    const bool may_descend = poly->ring->degree > 1 && !program->has_generator &&
                             !has_division(comparison) && program->callback == NULL;
    slpi_poly *descended = may_descend ? slpi_descend_to_prime_field(poly) : NULL;
    comparison->poly = descended != NULL ? descended : poly;
    const slpi_status status =
        is_worth_lifting(&check) ? compare_lifted_first(check) : compare_in_own_ring(&check);
    comparison->poly = poly;
    slpi_shallow_copy_destroy(descended);
    assert(status != SLPI_OK ||
           (comparison->points > 0 && comparison->error_log2 < 1e-9 - SLPI_ERROR_BITS));
    return status;
}

slpi_status slpi_compare_with_zero(const slpi_program *program, const slpi_ring *ring,
                                   slpi_random *random, slpi_error *error)
{
    slpi_poly *zero = slpi_poly_create(program->variables, ring);
    const slpi_status status = slpi_compare_at_points(
        &(slpi_comparison){.program = program, .poly = zero, .threads = 1}, random, error);
    slpi_poly_destroy(zero);
    return status;
}
