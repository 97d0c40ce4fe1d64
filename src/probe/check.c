#include "probe/check.h"

#include "poly/evaluate.h"
#include "ring/extension.h"

enum {
    ERROR_BITS = 32,
    /* A ring is used as it is if each point gains this many bits; otherwise it is extended. */
    LEAST_GAIN = 8,
    /* What is left of a modulus after trial division has no prime below 2^this. */
    TRIAL_BITS = 16
};

typedef struct {
    slpi_comparison *comparison;
    slpi_random *random;
    slpi_error *error;
    double degree_log2; /* bounds both sides */
} checker;

static bool run_instruction(ulong *values, slpi_node node, const checker *check, const ulong *point,
                            const slpi_ring *ring)
{
    const slpi_program *program = check->comparison->program;
    const slpi_instruction instruction = program->instructions[node];
    const size_t operands = slpi_operand_count(instruction.operation);
    ulong *result = slpi_at(values, node, ring);
    const ulong *a = slpi_at(values, operands > 0 ? instruction.a : node, ring);
    const ulong *b = slpi_at(values, operands > 1 ? instruction.b : node, ring);
    switch (instruction.operation) {
    case SLPI_OP_VARIABLE:
        slpi_vector_set(result, slpi_const_at(point, instruction.a, ring), 1, ring);
        break;
    case SLPI_OP_CONSTANT:
        return slpi_element_set_rational(result, program->constants + instruction.a, ring);
    case SLPI_OP_GENERATOR:
        slpi_element_generator(result, ring, check->comparison->poly->ring);
        break;
    case SLPI_OP_NEG:
        ring->ops->sub(result, result, a, 1, ring);
        break;
    case SLPI_OP_POW:
        slpi_element_pow(result, a, slpi_instruction_exponent(program, instruction), ring);
        break;
    case SLPI_OP_ADD:
        slpi_element_add(result, a, b, ring);
        break;
    case SLPI_OP_SUB:
        ring->ops->sub(result, a, b, 1, ring);
        break;
    case SLPI_OP_MUL:
        slpi_element_mul(result, a, b, ring);
        break;
    }
    return true;
}

/* SLPI_GAVE_UP if a denominator vanishes in `ring`. */
static slpi_status compare_once(const checker *check, const slpi_ring *ring)
{
    const slpi_program *program = check->comparison->program;
    const slpi_poly *poly = check->comparison->poly;
    const size_t nodes = (size_t)program->output + 1;
    ulong *point = slpi_vector_create(poly->variables, ring);
    ulong *values = slpi_vector_create(nodes + 1, ring), *claimed = slpi_at(values, nodes, ring);
    for (size_t i = 0; i < poly->variables; i++)
        slpi_element_random(slpi_at(point, i, ring), check->random, ring);
    bool defined = slpi_poly_evaluate(claimed, poly, point, check->comparison->threads, ring);
    for (slpi_node node = 0; defined && node < nodes; node++)
        defined = run_instruction(values, node, check, point, ring);
    const bool equal = slpi_vector_equal(claimed, slpi_at(values, nodes - 1, ring), 1, ring);
    slpi_vector_destroy(values, nodes + 1, ring);
    slpi_vector_destroy(point, poly->variables, ring);
    check->comparison->points++;
    check->comparison->extension_sum += ring->degree / poly->ring->degree;
    if (defined && !equal)
        return slpi_fail(check->error, SLPI_WRONG, "the answer and the program differ at a point");
    return defined ? SLPI_OK : SLPI_GAVE_UP;
}

/* The points needed when a wrong answer survives each with probability 2^-gain. A wrong answer is
 * wrong modulo some one factor of the modulus, so the bound is the worst over the factors. */
static size_t points_for(const checker *check, double gain)
{
    const double points = floor(ERROR_BITS / gain) + 1;
    check->comparison->error_log2 = fmax(check->comparison->error_log2, -points * gain);
    return (size_t)points;
}

/* The degree of an extension that makes a field of 2^bits elements large enough. */
static size_t extension_factor(const checker *check, double bits)
{
    if (bits - check->degree_log2 >= LEAST_GAIN)
        return 1;
    return (size_t)ceil((check->degree_log2 + ERROR_BITS + 2) / bits);
}

static slpi_status too_large(const checker *check)
{
    return slpi_fail(check->error, SLPI_UNSUPPORTED,
                     "the answer cannot be checked: a degree of 2^%.0f needs an extension of this "
                     "ring beyond the limit of degree %zu",
                     check->degree_log2, SLPI_MAX_RING_DEGREE);
}

/* Schwartz and Zippel's bound, in a ring whose residue fields have at least 2^bits elements. */
static slpi_status compare_in(const checker *check, const slpi_ring *ring, double bits)
{
    slpi_status status = SLPI_OK;
    for (size_t left = points_for(check, bits - check->degree_log2); left > 0 && status == SLPI_OK;
         left--)
        status = compare_once(check, ring);
    return status;
}

static slpi_status compare_in_field(const checker *check, const slpi_ring *field)
{
    const double bits = slpi_log2(field->modulus) * (double)field->degree;
    const size_t factor = extension_factor(check, bits);
    if (factor == 1)
        return compare_in(check, field, bits);
    slpi_ring *extension = slpi_ring_extend(field, factor);
    if (extension == NULL)
        return too_large(check);
    const slpi_status status = compare_in(check, extension, bits * (double)factor);
    slpi_ring_destroy(extension);
    return status;
}

static slpi_status compare_modulo_power(const checker *check, const fmpz_t power,
                                        const fmpz_t prime)
{
    const size_t degree = extension_factor(check, slpi_log2(prime));
    if (degree > SLPI_MAX_RING_DEGREE)
        return too_large(check);
    slpi_ring *ring = slpi_ring_galois(power, prime, degree);
    const slpi_status status = compare_in(check, ring, slpi_log2(prime) * (double)degree);
    slpi_ring_destroy(ring);
    return status;
}

/* The primes of `modulus` are large but unknown. Modulo any of them a random polynomial of even
 * degree k has an irreducible factor of degree above k/2 with probability 0.499 or more. */
static slpi_status compare_unfactored(const checker *check, const fmpz_t modulus)
{
    const size_t degree = 2 * (size_t)ceil((check->degree_log2 + LEAST_GAIN) / TRIAL_BITS);
    if (degree > SLPI_MAX_RING_DEGREE)
        return too_large(check);
    slpi_status status = SLPI_OK;
    fmpz *tail = _fmpz_vec_init(degree);
    for (size_t left = points_for(check, 0.98); left > 0 && status == SLPI_OK; left--) {
        for (size_t i = 0; i < degree; i++)
            slpi_random_fmpz_below(tail + i, modulus, check->random);
        slpi_ring *ring = slpi_ring_quotient(SLPI_RING_RESIDUES, modulus, tail, degree);
        status = compare_once(check, ring);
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

/* Over Z and Q a point is lost if its prime divides a coefficient of the difference. */
static slpi_status compare_modulo_primes(const checker *check)
{
    const slpi_poly *poly = check->comparison->poly;
    const double height =
        check->comparison->program->bounds.height +
        2 * (double)slpi_vector_bits(poly->coefficients, poly->length, poly->ring);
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
    for (size_t left = points_for(check, fmin(gain, 256)); left > 0 && status != SLPI_WRONG;) {
        random_prime(prime, (size_t)bits, check->random);
        slpi_ring *field = slpi_ring_galois(prime, prime, degree);
        status = compare_once(check, field);
        left -= status == SLPI_OK;
        slpi_ring_destroy(field);
    }
    fmpz_clear(prime);
    return status;
}

slpi_status slpi_compare_at_points(slpi_comparison *comparison, slpi_random *random,
                                   slpi_error *error)
{
    fmpz_t degree;
    fmpz_init(degree);
    slpi_poly_degree_bound(degree, comparison->poly);
    const checker check = {comparison, random, error,
                           fmax(slpi_log2(degree), slpi_log2(comparison->program->bounds.degree))};
    fmpz_clear(degree);
    comparison->error_log2 = -HUGE_VAL;
    if (check.degree_log2 > 2 * (double)SLPI_MAX_DEGREE_BITS)
        return slpi_fail(error, SLPI_WRONG, "the answer's degree is above the program's");

    const slpi_ring *ring = comparison->poly->ring;
    if (!slpi_ring_is_finite(ring))
        return compare_modulo_primes(&check);
    if (ring->kind == SLPI_RING_RESIDUES)
        return compare_residues(&check, ring->modulus);
    return compare_in_field(&check, ring);
}
