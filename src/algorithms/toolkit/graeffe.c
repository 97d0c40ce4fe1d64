/* The tangent Graeffe root finder, and its primes. */
#include <slpi/toolkit/common.h>
#include <slpi/toolkit/graeffe.h>

#include "base/arithmetic.h"

enum {
    /* The last step takes 3 s products for each root. With s below this it costs less than the
     * Graeffe steps do, and every size of prime still has a few. */
    ODD_PART_BITS = 8,
    /* A pass finds half of the roots on average, so a valid polynomial outlasts these further ones
     * with probability below 2^-32. */
    SPARE_PASSES = 32
};

/* FLINT 2 has no transforms modulo a word. These leave their values in bit-reversed order, where y
 * and -y are neighbours, and entry i stands for the square of entries 2 i and 2 i + 1. */
typedef struct {
    ulong value, quotient; /* for Shoup's product */
} twiddle;

typedef struct {
    nmod_t mod;
    ulong odd_part;
    unsigned twos;
    ulong *odd_roots; /* the powers of a root of unity of that odd order */
    twiddle *forward, *backward;
} transformer;

static unsigned twos_in(ulong value)
{
    return (unsigned)__builtin_ctzl(value);
}

ulong slpi_graeffe_prime(unsigned bits, slpi_random *random)
{
    const ulong count = UWORD(1) << (ODD_PART_BITS - 1), start = slpi_random_below(count, random);
    for (ulong i = 0;; i++) {
        const ulong odd = 2 * (i < count ? (start + i) % count : i) + 1;
        const ulong candidate = (odd << (bits + 1 - FLINT_BIT_COUNT(odd))) + 1;
        if (n_is_prime(candidate))
            return candidate;
    }
}

bool slpi_graeffe_applies(ulong prime, size_t degree)
{
    const unsigned twos = twos_in(prime - 1);
    return prime >> 62 == 0 && (prime - 1) >> twos >> (ODD_PART_BITS + 2) == 0 &&
           twos > FLINT_BIT_COUNT(degree) + 1;
}

static twiddle *tabulate(ulong root, size_t count, nmod_t mod)
{
    twiddle *table = slpi_new_array(count, sizeof *table);
    table[0].value = 1;
    for (size_t filled = 1; filled < count; filled *= 2) {
        const ulong step = nmod_pow_ui(root, count / filled / 2, mod);
        for (size_t i = 0; i < filled; i++)
            table[filled + i].value = nmod_mul(table[i].value, step, mod);
    }
    for (size_t i = 0; i < count; i++)
        table[i].quotient = n_mulmod_precomp_shoup(table[i].value, mod.n);
    return table;
}

/* FLINT 2's own is wrong above 2^53. */
static ulong generator_of(nmod_t mod)
{
    n_factor_t factors;
    n_factor_init(&factors);
    n_factor(&factors, mod.n - 1, 1);
    for (ulong candidate = 2;; candidate++) {
        int i = 0;
        while (i < factors.num && nmod_pow_ui(candidate, (mod.n - 1) / factors.p[i], mod) != 1)
            i++;
        if (i == factors.num)
            return candidate;
    }
}

/* For transforms of up to twice `half` values. */
static transformer transformer_of(nmod_t mod, size_t half)
{
    transformer tables = {.mod = mod, .twos = twos_in(mod.n - 1)};
    tables.odd_part = (mod.n - 1) >> tables.twos;
    const ulong generator = generator_of(mod);
    const ulong root = nmod_pow_ui(generator, (mod.n - 1) / (2 * half), mod);
    tables.forward = tabulate(root, half, mod);
    tables.backward = tabulate(nmod_inv(root, mod), half, mod);
    tables.odd_roots = slpi_new_array(tables.odd_part, sizeof(ulong));
    const ulong odd_root = nmod_pow_ui(generator, UWORD(1) << tables.twos, mod);
    tables.odd_roots[0] = 1;
    for (size_t i = 1; i < tables.odd_part; i++)
        tables.odd_roots[i] = nmod_mul(tables.odd_roots[i - 1], odd_root, mod);
    return tables;
}

/* Of a value below twice the prime, with no branch. */
static inline ulong reduced(ulong value, ulong prime)
{
    return FLINT_MIN(value, value - prime);
}

static inline ulong times(ulong value, twiddle by, ulong prime)
{
    ulong high, low;
    umul_ppmm(high, low, value, by.quotient);
    (void)low;
    return reduced(value * by.value - high * prime, prime);
}

/* Block 0 gives the values at the roots of y^length - 1, and block 1 at those of y^length + 1. */
static void transform(ulong *values, size_t length, size_t block, const transformer *tables)
{
    const ulong prime = tables->mod.n;
    for (size_t half = length / 2; half > 0; half /= 2, block *= 2) {
        const twiddle *by = tables->forward + block;
        for (ulong *low = values; low < values + length; low += 2 * half, by++) {
            for (size_t i = 0; i < half; i++) {
                const ulong a = low[i], b = times(low[half + i], *by, prime);
                low[i] = reduced(a + b, prime);
                low[half + i] = reduced(a + prime - b, prime);
            }
        }
    }
}

/* The inverse of block 0. */
static void transform_back(ulong *values, size_t length, const transformer *tables)
{
    const ulong prime = tables->mod.n;
    for (size_t half = 1; half < length; half *= 2) {
        const twiddle *by = tables->backward;
        for (ulong *low = values; low < values + length; low += 2 * half, by++) {
            for (size_t i = 0; i < half; i++) {
                const ulong a = low[i], b = low[half + i];
                low[i] = reduced(a + b, prime);
                low[half + i] = times(a + prime - b, *by, prime);
            }
        }
    }
    _nmod_vec_scalar_mul_nmod(values, values, (slong)length, prime - (prime - 1) / length,
                              tables->mod);
}

/* From a polynomial's first `length` values, its next `length`. */
static void double_values(ulong *values, size_t length, const transformer *tables)
{
    memcpy(values + length, values, length * sizeof *values);
    transform_back(values + length, length, tables);
    transform(values + length, length, 1, tables);
}

/* Squares the roots of A + d B, where d^2 = 0, so many times. Each has `length` coefficients, and
 * room for twice as many. */
static void square_roots(ulong *a, ulong *b, size_t length, unsigned steps,
                         const transformer *tables)
{
    const nmod_t mod = tables->mod;
    transform(a, length, 0, tables);
    transform(b, length, 0, tables);
    for (unsigned step = 0; step < steps; step++) {
        double_values(a, length, tables);
        double_values(b, length, tables);
        for (size_t i = 0; i < length; i++) {
            const ulong here = a[2 * i], opposite = a[2 * i + 1];
            b[i] =
                nmod_add(nmod_mul(here, b[2 * i + 1], mod), nmod_mul(opposite, b[2 * i], mod), mod);
            a[i] = nmod_mul(here, opposite, mod);
        }
    }
    transform_back(a, length, tables);
    transform_back(b, length, tables);
}

/* The values at the roots of y^length - 1, each times odd root number `coset`. */
static void evaluate_on_coset(ulong *values, size_t length, const ulong *poly, size_t degree,
                              size_t coset, const transformer *tables)
{
    const nmod_t mod = tables->mod;
    memset(values, 0, length * sizeof *values);
    for (size_t i = 0, power = 0; i <= degree; i++) {
        ulong *cell = &values[i & (length - 1)];
        *cell = nmod_add(*cell, nmod_mul(poly[i], tables->odd_roots[power], mod), mod);
        power = reduced(power + coset, tables->odd_part);
    }
    transform(values, length, 0, tables);
}

/* The roots whose powers are simple roots of A. Returns how many there are. */
static size_t read_roots(ulong *roots, const ulong *a, const ulong *b, size_t degree,
                         unsigned steps, const transformer *tables)
{
    const nmod_t mod = tables->mod;
    const size_t length = (size_t)1 << (tables->twos - steps);
    ulong *slope = slpi_new_array(degree + 1, sizeof(ulong)); /* y A'(y) */
    for (size_t i = 0; i <= degree; i++)
        slope[i] = nmod_mul(a[i], i, mod);
    const ulong *const polys[] = {a, slope, b};
    ulong *values[3];
    for (size_t k = 0; k < 3; k++)
        values[k] = slpi_new_array(length, sizeof(ulong));
    size_t found = 0;
    for (size_t coset = 0; coset < tables->odd_part; coset++) {
        for (size_t k = 0; k < 3; k++)
            evaluate_on_coset(values[k], length, polys[k], degree, coset, tables);
        for (size_t i = 0; i < length; i++)
            if (values[0][i] == 0 && values[1][i] != 0 && values[2][i] != 0)
                roots[found++] =
                    nmod_mul(UWORD(1) << steps, nmod_div(values[1][i], values[2][i], mod), mod);
    }
    for (size_t k = 0; k < 3; k++)
        flint_free(values[k]);
    flint_free(slope);
    return found;
}

/* One pass, under a random shift. */
static size_t find_some_roots(ulong *roots, const nmod_poly_t poly, slpi_random *random,
                              const transformer *tables)
{
    const nmod_t mod = tables->mod;
    const size_t degree = (size_t)nmod_poly_degree(poly),
                 length = slpi_power_of_two_above(degree + 1);
    unsigned steps = tables->twos;
    while (tables->odd_part << (tables->twos - steps) < 2 * degree)
        steps--;
    const ulong shift = slpi_random_below(mod.n, random);
    ulong *a = slpi_new_array(2 * length, sizeof(ulong)),
          *b = slpi_new_array(2 * length, sizeof(ulong));
    _nmod_vec_set(a, poly->coeffs, poly->length);
    _nmod_poly_taylor_shift(a, shift, poly->length, mod);
    _nmod_poly_derivative(b, a, poly->length, mod);
    square_roots(a, b, length, steps, tables);
    const size_t found = read_roots(roots, a, b, degree, steps, tables);
    for (size_t i = 0; i < found; i++)
        roots[i] = nmod_add(roots[i], shift, mod);
    flint_free(a);
    flint_free(b);
    return found;
}

bool slpi_graeffe_roots(ulong *roots, const nmod_poly_t poly, slpi_random *random)
{
    const size_t degree = (size_t)nmod_poly_degree(poly);
    if (poly->coeffs[0] == 0)
        return false;
    transformer tables = transformer_of(poly->mod, slpi_power_of_two_above(degree + 1));
    nmod_poly_t rest, factor;
    nmod_poly_init(rest, poly->mod.n);
    nmod_poly_init(factor, poly->mod.n);
    nmod_poly_set(rest, poly);
    size_t found = 0;
    for (size_t pass = 0; found < degree && pass < FLINT_BIT_COUNT(degree) + SPARE_PASSES; pass++) {
        const size_t more = find_some_roots(roots + found, rest, random, &tables);
        nmod_poly_product_roots_nmod_vec(factor, roots + found, (slong)more);
        nmod_poly_div(rest, rest, factor);
        found += more;
    }
    nmod_poly_clear(rest);
    nmod_poly_clear(factor);
    flint_free(tables.forward);
    flint_free(tables.backward);
    flint_free(tables.odd_roots);
    return found == degree;
}
