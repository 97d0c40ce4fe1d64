/* Evaluating a long polynomial by folding its terms. */
#include "poly/folding.h"

#include "ring/extension.h"

enum {
    /* A term's degree and its cell at each point are sums over the bytes of its exponents. They are
     * formed side by side, the degree first. */
    LANES = 8,
    /* With these limits no lane overflows. */
    MOST_WORDS = 16,
    MOST_ORDER = 1 << 18,
    /* The order is sought among the divisors of p^k - 1, which must be quick to factor. */
    MOST_GROUP_BITS = 40,
    /* A cell's product in the extension takes about as long as this many terms do at one point. */
    TERMS_PER_CELL = 16,
    LEAST_TERMS = 2048
};

typedef struct {
    uint32_t lanes[LANES];
} sums;

/* The least divisor of `number` from `least` on, made from `divisor` and the primes from `first`
 * on. */
static ulong least_divisor(const n_factor_t *number, int first, ulong divisor, ulong least)
{
    if (divisor >= least || first == number->num)
        return divisor >= least ? divisor : UWORD_MAX;
    ulong best = UWORD_MAX;
    for (int exponent = 0; exponent <= number->exp[first]; exponent++) {
        const ulong found = least_divisor(number, first + 1, divisor, least);
        best = FLINT_MIN(best, found);
        divisor *= exponent < number->exp[first] ? number->p[first] : 1;
    }
    return best;
}

/* Returns the degree of the extension, or 0. More points need a lower order, and so fewer cells. */
static size_t choose_order(slpi_folding *folding)
{
    const double terms = (double)folding->poly->length;
    const ulong prime = fmpz_get_ui(folding->prime);
    double least_cost = HUGE_VAL;
    size_t best = 0, extension = 1;
    for (slpi_wide size = prime; size >> MOST_GROUP_BITS == 0; size *= prime, extension++) {
        n_factor_t group;
        n_factor_init(&group);
        if (size > 2)
            n_factor(&group, (ulong)size - 1, 1);
        for (size_t points = 1; points < LANES; points++) {
            const double least =
                ceil((double)folding->degree * exp2(folding->error_bits / (double)points)) + 1;
            const ulong order =
                least > MOST_ORDER ? UWORD_MAX : least_divisor(&group, 0, 1, (ulong)least);
            const double cost = (double)points * (terms + TERMS_PER_CELL * (double)order *
                                                              (1 + (double)extension / 8));
            if (order <= MOST_ORDER && (double)(points * order) <= 4 * terms && cost < least_cost) {
                least_cost = cost;
                best = extension;
                folding->points = points;
                folding->order = order;
            }
        }
        if (best != 0 && size > MOST_ORDER)
            break;
    }
    return best;
}

static bool power_is_one(const ulong *element, ulong exponent, const slpi_ring *ring)
{
    ulong *one = slpi_vector_create(2, ring), *power = slpi_at(one, 1, ring);
    const fmpz small = (slong)exponent;
    slpi_element_one(one, ring);
    slpi_element_pow(power, element, &small, ring);
    const bool is_one = slpi_vector_equal(power, one, 1, ring);
    slpi_vector_destroy(one, 2, ring);
    return is_one;
}

/* The units are the roots of unity of order dividing q - 1, times a group whose exponent divides
 * power / prime. Distinct roots differ by a unit, as Schwartz and Zippel's bound needs. */
static void find_root(const slpi_folding *folding, slpi_random *random)
{
    n_factor_t factors;
    n_factor_init(&factors);
    n_factor(&factors, folding->order, 1);
    fmpz_t exponent;
    fmpz_init(exponent);
    fmpz_divexact(exponent, folding->power, folding->prime);
    fmpz_mul_ui(exponent, exponent, (fmpz_get_ui(folding->residue_size) - 1) / folding->order);
    ulong *drawn = slpi_vector_create(1, folding->ring);
    for (bool is_primitive = false; !is_primitive;) {
        slpi_element_random(drawn, random, folding->ring);
        slpi_element_pow(folding->root, drawn, exponent, folding->ring);
        is_primitive = power_is_one(folding->root, folding->order, folding->ring);
        for (int i = 0; is_primitive && i < factors.num; i++)
            is_primitive =
                !power_is_one(folding->root, folding->order / factors.p[i], folding->ring);
    }
    slpi_vector_destroy(drawn, 1, folding->ring);
    fmpz_clear(exponent);
}

bool slpi_folding_init(slpi_folding *folding, slpi_random *random)
{
    const slpi_poly *poly = folding->poly;
    const bool has_words =
        poly->ring->storage == SLPI_STORAGE_WORD || slpi_is_wrapping_ring(poly->ring);
    if (!has_words || poly->length < LEAST_TERMS || poly->words > MOST_WORDS || poly->bits > 64 ||
        poly->shift != NULL || poly->listing != NULL || !fmpz_abs_fits_ui(folding->prime))
        return false;
    const size_t extension = choose_order(folding);
    if (extension == 0)
        return false;
    folding->ring = slpi_ring_galois(folding->power, folding->prime, extension);
    fmpz_init(folding->residue_size);
    fmpz_pow_ui(folding->residue_size, folding->prime, extension);
    folding->root = slpi_vector_create(1, folding->ring);
    find_root(folding, random);
    folding->weights = slpi_allocate(folding->points, poly->variables * sizeof(uint32_t));
    for (size_t i = 0; i < folding->points * poly->variables; i++)
        folding->weights[i] = (uint32_t)slpi_random_below(folding->order, random);
    folding->cells = slpi_allocate_zeroed(folding->points * folding->order, sizeof(slpi_wide));
    return true;
}

void slpi_folding_clear(slpi_folding *folding)
{
    slpi_free(folding->cells);
    slpi_free(folding->weights);
    slpi_vector_destroy(folding->root, 1, folding->ring);
    fmpz_clear(folding->residue_size);
    slpi_ring_destroy(folding->ring);
}

/* For each byte of a term's exponents, what each of its 256 values adds. */
static sums *tabulate(const slpi_folding *folding)
{
    const slpi_poly *poly = folding->poly;
    const uint32_t order = (uint32_t)folding->order;
    sums *tables = slpi_allocate_zeroed(8 * poly->words, 256 * sizeof(sums));
    for (size_t i = 0; i < poly->variables; i++) {
        const slpi_field field = slpi_poly_field(poly, i);
        sums step = {{1}};
        for (size_t point = 0; point < folding->points; point++)
            step.lanes[1 + point] = folding->weights[point * poly->variables + i];
        for (size_t bit = 64 * field.word + field.shift, end = bit + poly->bits; bit < end; bit++) {
            for (size_t byte = 0; byte < 256; byte++)
                for (size_t lane = 0; (byte >> bit % 8 & 1) != 0 && lane < LANES; lane++)
                    tables[bit / 8 * 256 + byte].lanes[lane] += step.lanes[lane];
            /* Any degree from the order on is too high. */
            step.lanes[0] = FLINT_MIN(2 * step.lanes[0], order);
            for (size_t lane = 1; lane < LANES; lane++)
                step.lanes[lane] = 2 * step.lanes[lane] % order;
        }
    }
    return tables;
}

bool slpi_folding_run(const slpi_folding *folding)
{
    const slpi_poly *poly = folding->poly;
    const size_t words = poly->words, points = folding->points, order = folding->order;
    /* The remainder of a 32-bit number by two products, after Lemire, Kaser and Kurz. */
    const ulong reciprocal = UWORD_MAX / order + 1;
    sums *tables = tabulate(folding);
    slpi_wide *restrict cells = folding->cells;
    uint32_t highest = 0;
    for (size_t i = 0; i < poly->length; i++) {
        sums term = {{0}};
        for (size_t j = 0; j < words; j++) {
            const sums *table = tables + 8 * 256 * j;
            for (ulong rest = poly->exponents[i * words + j]; rest != 0; rest >>= 8, table += 256)
                for (size_t lane = 0; lane < LANES; lane++)
                    term.lanes[lane] += table[rest & 255].lanes[lane];
        }
        highest = FLINT_MAX(highest, term.lanes[0]);
        const ulong coefficient = poly->ring->holds_fmpz
                                      ? fmpz_get_ui((const fmpz *)poly->coefficients + i)
                                      : poly->coefficients[i];
        for (size_t point = 0; point < points; point++)
            cells[point * order +
                  (size_t)((slpi_wide)(reciprocal * term.lanes[1 + point]) * order >> 64)] +=
                coefficient;
    }
    slpi_free(tables);
    return highest <= folding->degree;
}

void slpi_folding_point(ulong *coordinates, ulong *value, const slpi_folding *folding, size_t point)
{
    const slpi_ring *ring = folding->ring;
    const size_t variables = folding->poly->variables;
    for (size_t i = 0; i < variables; i++) {
        const fmpz weight = folding->weights[point * variables + i];
        slpi_element_pow(slpi_at(coordinates, i, ring), folding->root, &weight, ring);
    }
    ulong *addend = slpi_vector_create(1, ring);
    fmpz_t sum;
    fmpz_init(sum);
    slpi_vector_zero(value, 1, ring);
    for (size_t i = folding->order; i-- > 0;) {
        const slpi_wide cell = folding->cells[point * folding->order + i];
        fmpz_set_uiui(sum, (ulong)(cell >> 64), (ulong)cell);
        slpi_element_set_integer(addend, sum, ring);
        slpi_element_mul(value, value, folding->root, ring);
        slpi_element_add(value, value, addend, ring);
    }
    fmpz_clear(sum);
    slpi_vector_destroy(addend, 1, ring);
}
