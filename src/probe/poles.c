#include "probe/poles.h"

#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>

#include "probe/series.h"

enum {
    /* A divisor is interpolated from this many values, so its degree must be lower. */
    SAMPLES = 64,
    MOST_DIVISORS = 8,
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

/* Where a coordinate is zero, a Laurent polynomial may have a pole too. */
static bool has_pole_at(slpi_point *point, line along, ulong t)
{
    move_to(point, along, &t);
    for (size_t i = 0; i < point->program->variables; i++)
        if (point->coordinates[i] == 0)
            return false;
    slong *exponents = slpi_allocate_zeroed(point->program->variables, sizeof *exponents);
    const slpi_curve curve = {point, exponents, along.slope};
    slpi_series series;
    const bool has_pole = slpi_series_of_program(&series, &curve, SERIES_TERMS) &&
                          series.length > 0 && series.exponents[0] < 0;
    slpi_series_clear(&series, point->ring);
    slpi_free(exponents);
    return has_pole;
}

static bool has_pole_at_root(slpi_point *point, line along, const ulong *places,
                             const ulong *values)
{
    nmod_poly_t divisor;
    nmod_poly_factor_t roots;
    nmod_poly_init_mod(divisor, point->ring->mod);
    nmod_poly_factor_init(roots);
    nmod_poly_interpolate_nmod_vec(divisor, places, values, SAMPLES);
    if (divisor->length > 1 && divisor->length < SAMPLES)
        nmod_poly_roots(roots, divisor, 0);
    bool has_pole = false;
    for (slong i = 0; !has_pole && i < roots->num; i++)
        has_pole = has_pole_at(point, along,
                               nmod_neg(nmod_poly_get_coeff_ui(roots->p + i, 0), point->ring->mod));
    nmod_poly_factor_clear(roots);
    nmod_poly_clear(divisor);
    return has_pole;
}

bool slpi_has_pole_at_divisor(slpi_point *point, slpi_random *random)
{
    const slpi_program *program = point->program;
    slpi_node divisors[MOST_DIVISORS];
    size_t count = 0;
    for (slpi_node node = program->output + 1; node-- > 0 && count < MOST_DIVISORS;)
        if (point->uses[node] > 0 && program->instructions[node].operation == SLPI_OP_DIV)
            divisors[count++] = program->instructions[node].b;
    const line along = line_draw(point, random);
    ulong places[SAMPLES], values[MOST_DIVISORS][SAMPLES];
    bool is_defined = true, has_pole = false;
    for (size_t j = 0; is_defined && j < SAMPLES; j++) {
        places[j] = j;
        move_to(point, along, &places[j]);
        is_defined = slpi_point_run(point) == SLPI_POINT_DEFINED;
        for (size_t i = 0; i < count; i++)
            values[i][j] = *slpi_point_value(point, divisors[i]);
    }
    for (size_t i = 0; is_defined && !has_pole && i < count; i++)
        has_pole = has_pole_at_root(point, along, places, values[i]);
    line_clear(along, point);
    return has_pole;
}
