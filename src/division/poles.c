/* Looking for a pole of a quotient along a line. */
#include "division/poles.h"

#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>

#include "division/series.h"
#include "ring/extension.h"

enum {
    /* In a larger field a root is sought in the field itself, and another line is tried if there is
     * none. */
    SMALL_FIELD_BITS = 16,
    /* These keep one search to a small share of a second. */
    MOST_DIVISORS = 4,
    MOST_ROOTS = 3,
    MOST_ROOT_DEGREE = 32,
    SERIES_TERMS = 8
};

/* x = start + slope t. */
typedef struct {
    ulong *start, *slope;
} line;

static line line_draw(const slpi_point *point, slpi_random *random)
{
    const size_t n = point->program->variables;
    const line result = {slpi_vector_create(n, point->ring), slpi_vector_create(n, point->ring)};
    for (size_t i = 0; i < n; i++) {
        slpi_element_random(slpi_at(result.start, i, point->ring), random, point->ring);
        slpi_element_random(slpi_at(result.slope, i, point->ring), random, point->ring);
    }
    return result;
}

static void line_clear(line along, const slpi_point *point)
{
    slpi_vector_destroy(along.start, point->program->variables, point->ring);
    slpi_vector_destroy(along.slope, point->program->variables, point->ring);
}

static void move_to(slpi_point *point, line along, const ulong *t)
{
    const size_t n = point->program->variables;
    point->ring->ops->scale(point->coordinates, along.slope, t, n, point->ring);
    point->ring->ops->add(point->coordinates, point->coordinates, along.start, n, point->ring);
}

/* With m = degree + 1, the sum over j <= m of c_j f(g^-j) is zero for a polynomial, where the c_j
 * are the coefficients of (1 - z)(1 - gz)...(1 - g^(m-1) z). By the q-binomial theorem c_(j+1) /
 * c_j is (g^m - g^j) / (1 - g^(j+1)). The sum is kept times those denominators. */
bool slpi_exceeds_degree(slpi_point *point, const fmpz *shift, ulong degree, slpi_random *random)
{
    const slpi_ring *ring = point->ring;
    enum {
        ONE,
        RATIO,
        STEP,
        T,
        POWER,
        LAST_POWER,
        WEIGHT,
        SUM,
        SCRATCH,
        COUNT
    };
    ulong *at[COUNT];
    for (size_t i = 0; i < COUNT; i++)
        at[i] = slpi_vector_create(1, ring);
    const fmpz m = (fmpz)degree + 1;
    slpi_element_random_nonzero(at[RATIO], random, ring);
    slpi_element_invert(at[STEP], at[RATIO], ring);
    slpi_element_pow(at[LAST_POWER], at[RATIO], &m, ring);
    slpi_element_one(at[ONE], ring);
    slpi_element_one(at[T], ring);
    slpi_element_one(at[POWER], ring);
    slpi_element_one(at[WEIGHT], ring);
    const line along = line_draw(point, random);
    bool is_defined = true;
    for (ulong j = 0; is_defined && j <= degree + 1; j++) {
        move_to(point, along, at[T]);
        is_defined = slpi_point_run(point) == SLPI_POINT_DEFINED;
        slpi_element_mul(at[SCRATCH], slpi_point_value(point, point->program->output), at[WEIGHT],
                         ring);
        slpi_point_scale(at[SCRATCH], point, shift);
        slpi_element_add(at[SUM], at[SUM], at[SCRATCH], ring);
        ring->ops->sub(at[SCRATCH], at[LAST_POWER], at[POWER], 1, ring);
        slpi_element_mul(at[WEIGHT], at[WEIGHT], at[SCRATCH], ring);
        slpi_element_mul(at[POWER], at[POWER], at[RATIO], ring);
        ring->ops->sub(at[SCRATCH], at[ONE], at[POWER], 1, ring);
        slpi_element_mul(at[SUM], at[SUM], at[SCRATCH], ring);
        slpi_element_mul(at[T], at[T], at[STEP], ring);
    }
    const bool exceeds = is_defined && !slpi_element_is_zero(at[SUM], ring);
    line_clear(along, point);
    for (size_t i = 0; i < COUNT; i++)
        slpi_vector_destroy(at[i], 1, ring);
    return exceeds;
}

static bool expand_on_line(slpi_series *series, slpi_node node, const slpi_point *point,
                           const ulong *slopes, size_t most_terms)
{
    slong *exponents = slpi_allocate_zeroed(point->program->variables, sizeof *exponents);
    const bool is_known =
        slpi_series_of_node(series, node, &(slpi_curve){point, exponents, slopes}, most_terms);
    slpi_free(exponents);
    return is_known;
}

/* At a root of `factor`, which is monic and irreducible, in the field that it defines. Where a
 * coordinate is zero, a Laurent polynomial may have a pole too. */
static bool has_pole_at(const slpi_point *base, line along, const nmod_poly_t factor)
{
    const size_t n = base->program->variables, degree = (size_t)nmod_poly_degree(factor);
    fmpz *tail = _fmpz_vec_init(degree);
    for (size_t i = 0; i < degree; i++)
        fmpz_set_ui(tail + i, factor->coeffs[i]);
    slpi_ring *field =
        slpi_ring_quotient(degree > 1 ? SLPI_RING_EXTENSION_FIELD : SLPI_RING_PRIME_FIELD,
                           base->ring->modulus, degree > 1 ? tail : NULL, degree);
    slpi_point point;
    slpi_point_init(&point, base->program, field, NULL);
    const line mapped = {slpi_vector_create(n, field), slpi_vector_create(n, field)};
    slpi_vector_map(mapped.start, field, along.start, n, base->ring);
    slpi_vector_map(mapped.slope, field, along.slope, n, base->ring);
    ulong *root = slpi_vector_create(1, field);
    if (degree > 1)
        slpi_element_generator(root, field, field);
    else
        *root = nmod_neg(factor->coeffs[0], field->mod);
    move_to(&point, mapped, root);
    bool has_pole = true;
    for (size_t i = 0; i < n; i++)
        has_pole = has_pole && !slpi_element_is_zero(slpi_at(point.coordinates, i, field), field);
    slpi_series series = {0};
    has_pole = has_pole &&
               expand_on_line(&series, base->program->output, &point, mapped.slope, SERIES_TERMS) &&
               series.length > 0 && series.exponents[0] < 0;
    slpi_series_clear(&series, field);
    slpi_vector_destroy(root, 1, field);
    line_clear(mapped, &point);
    slpi_point_clear(&point);
    slpi_ring_destroy(field);
    _fmpz_vec_clear(tail, degree);
    return has_pole;
}

/* At least its total degree, from its order at infinity; or WORD_MAX. */
static slong degree_of(slpi_node node, slpi_point *point, line along)
{
    const size_t n = point->program->variables;
    slong *exponents = slpi_allocate(n, sizeof *exponents);
    for (size_t i = 0; i < n; i++)
        exponents[i] = -1;
    slpi_vector_set(point->coordinates, along.slope, n, point->ring);
    slpi_series series;
    const bool is_known =
        slpi_series_of_node(&series, node, &(slpi_curve){point, exponents, NULL}, SERIES_TERMS);
    const slong degree = is_known ? -slpi_series_order(&series) : WORD_MAX;
    slpi_series_clear(&series, point->ring);
    slpi_free(exponents);
    return degree;
}

/* Zero if it is no polynomial of so few terms. */
static void restrict_to_line(nmod_poly_t result, slpi_node node, slpi_point *point, line along,
                             size_t most_terms)
{
    const slong degree = degree_of(node, point, along);
    if (degree <= 0 || degree >= (slong)most_terms)
        return;
    const ulong zero = 0;
    move_to(point, along, &zero);
    slpi_series series;
    if (expand_on_line(&series, node, point, along.slope, (size_t)degree + SERIES_TERMS) &&
        slpi_series_is_whole(&series) && series.length > 0 && series.exponents[0] >= 0 &&
        series.exponents[series.length - 1] < (slong)most_terms)
        for (size_t i = 0; i < series.length; i++)
            nmod_poly_set_coeff_ui(result, series.exponents[i], series.coefficients[i]);
    slpi_series_clear(&series, point->ring);
}

static bool has_pole_at_root(slpi_point *point, slpi_node divisor, line along, size_t most_terms)
{
    nmod_poly_t poly;
    nmod_poly_factor_t factors;
    nmod_poly_init_mod(poly, point->ring->mod);
    nmod_poly_factor_init(factors);
    restrict_to_line(poly, divisor, point, along, most_terms);
    if (poly->length > 1 && slpi_bit_length(poly->mod.n) <= SMALL_FIELD_BITS)
        nmod_poly_factor(factors, poly);
    else if (poly->length > 1)
        nmod_poly_roots(factors, poly, 0);
    bool has_pole = false;
    for (slong i = 0, tried = 0; !has_pole && i < factors->num && tried < MOST_ROOTS; i++) {
        if (nmod_poly_degree(factors->p + i) > MOST_ROOT_DEGREE)
            continue;
        tried++;
        has_pole = has_pole_at(point, along, factors->p + i);
    }
    nmod_poly_factor_clear(factors);
    nmod_poly_clear(poly);
    return has_pole;
}

bool slpi_has_pole_at_divisor(slpi_point *point, size_t most_terms, slpi_random *random)
{
    const slpi_program *program = point->program;
    const line along = line_draw(point, random);
    bool has_pole = false;
    size_t tried = 0;
    for (slpi_node node = program->output + 1; !has_pole && tried < MOST_DIVISORS && node-- > 0;) {
        if (point->uses[node] == 0 || program->instructions[node].operation != SLPI_OP_DIV)
            continue;
        tried++;
        has_pole = has_pole_at_root(point, program->instructions[node].b, along, most_terms);
    }
    line_clear(along, point);
    return has_pole;
}
