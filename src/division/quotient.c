/* The program's own bounds cannot see what cancels in a quotient. So its least and greatest
 * exponent in each variable are measured, as its orders at zero and at infinity with the other
 * variables at random values.
 */
#include "division/quotient.h"

#include "check/check.h"
#include "division/poles.h"
#include "division/series.h"
#include "ring/extension.h"
#include "slp/rewriting/rewrite.h"

/* Operations on elements that each of the tests may take: about a second. */
#define MOST_WORK 2e8

enum {
    PRIME_BITS = 62,
    /* A finite field is extended to this many bits more than the degree has. */
    SPARE_BITS = 32,
    FIRST_TERMS = 4,
    MOST_TERMS = 1024,
    /* If the output shows no term with this many, its bound is taken as it is. */
    ENOUGH_TERMS = 64,
    /* A divisor has a root in a random prime field at least once in its degree, and mostly far more
     * often. */
    POLE_SEARCHES = 24
};

slpi_status slpi_run_refuse_fractions(slpi_run *run)
{
    return slpi_fail(&run->error, SLPI_BAD_INPUT,
                     "the quotient has coefficients that are not in %.60s; use the ring Q",
                     run->ring->name);
}

slpi_status slpi_run_refuse_quotient(slpi_run *run)
{
    return slpi_fail(
        &run->error, SLPI_BAD_INPUT,
        "the quotient is not a polynomial over %.60s, even with negative exponents: it is a true "
        "rational function, which --rational gives",
        run->ring->name);
}

typedef struct {
    slpi_run *run;
    slpi_point point;
    slong *exponents;
    size_t terms; /* that series keep */
    double work_left;
    slong *lowest, *highest; /* exponents of each variable, and last the total degree */
    bool is_refuted;
} measurement;

/* With a variable, or all of them if it is n, times t^direction. */
static bool expand_along(slpi_series *series, measurement *state, size_t variable, slong direction)
{
    const slpi_point *point = &state->point;
    const size_t n = point->program->variables;
    for (size_t i = 0; i < n; i++)
        state->exponents[i] = i == variable || variable == n ? direction : 0;
    const slpi_curve curve = {point, state->exponents, NULL};
    for (;; state->terms *= 4) {
        /* Most series stay far shorter than they may be. */
        state->work_left -=
            (double)(point->nodes * point->ring->width) * (double)(8 + state->terms);
        if (state->work_left < 0 || state->terms > MOST_TERMS)
            return false;
        if (slpi_series_of_node(series, point->program->output, &curve, state->terms) &&
            (series->length > 0 || state->terms >= ENOUGH_TERMS))
            return true;
        slpi_series_clear(series, point->ring);
    }
}

static bool measure_variable(measurement *state, size_t variable)
{
    slpi_series at_zero = {0}, at_infinity = {0};
    const bool is_measured = expand_along(&at_zero, state, variable, 1) &&
                             expand_along(&at_infinity, state, variable, -1);
    if (is_measured) {
        state->lowest[variable] = slpi_series_order(&at_zero);
        state->highest[variable] = -slpi_series_order(&at_infinity);
        state->is_refuted = state->highest[variable] < state->lowest[variable] ||
                            (at_zero.length > 0 &&
                             at_zero.exponents[at_zero.length - 1] > state->highest[variable]);
    }
    slpi_series_clear(&at_zero, state->point.ring);
    slpi_series_clear(&at_infinity, state->point.ring);
    return is_measured;
}

static void adopt_measurement(fmpz *shift, const measurement *state)
{
    slpi_run *run = state->run;
    const size_t n = run->program->variables;
    slpi_program *shifted = slpi_program_like(run->program);
    slpi_node output = slpi_program_copy(shifted, run->program, run->program->output, NULL);
    ulong *degrees = slpi_allocate_zeroed(n + 1, sizeof *degrees);
    for (size_t i = 0; i < n; i++) {
        const slong lacking = FLINT_MAX(0, -state->lowest[i]);
        degrees[i] = (ulong)(state->highest[i] + lacking);
        if (lacking > 0)
            output = slpi_program_mul(
                shifted, output,
                slpi_program_pow_ui(shifted, slpi_program_variable(shifted, i), (ulong)lacking));
    }
    if (slpi_program_set_output(shifted, output, NULL) != SLPI_OK) {
        slpi_program_destroy(shifted);
        slpi_free(degrees);
        return;
    }
    run->program = run->shifted = shifted;
    run->degrees = degrees;
    fmpz_set_si(run->degree, state->highest[n] + 1);
    for (size_t i = 0; i < n; i++) {
        fmpz_set_si(shift + i, FLINT_MAX(0, -state->lowest[i]));
        fmpz_add(run->degree, run->degree, shift + i);
    }
}

/* For a degree too high to be tested by values. */
static bool finds_pole(const slpi_point *measured, slpi_run *run)
{
    const bool is_finite = slpi_ring_is_finite(run->ring);
    if (measured->program->has_generator || !fmpz_abs_fits_ui(run->ring->modulus))
        return false;
    const size_t most_terms =
        (size_t)fmin(MOST_TERMS, sqrt(MOST_WORK / POLE_SEARCHES / (double)measured->nodes));
    bool has_pole = false;
    /* Pivots that were chosen in one field serve in all but a few others, where a point is just
     * lost. */
    for (size_t i = 0; !has_pole && i < POLE_SEARCHES; i++) {
        slpi_ring *field = is_finite ? slpi_ring_word_field(fmpz_get_ui(run->ring->modulus))
                                     : slpi_ring_random_field(PRIME_BITS, &run->random);
        slpi_point point;
        slpi_point_init(&point, measured->program, field, NULL);
        has_pole = slpi_has_pole_at_divisor(&point, most_terms, &run->random);
        slpi_point_clear(&point);
        slpi_ring_destroy(field);
    }
    return has_pole;
}

/* `program` is the run's, without determinants. Returns false if it is no Laurent polynomial. */
static bool measure(fmpz *shift, const slpi_program *program, const slpi_ring *field, slpi_run *run)
{
    const size_t n = program->variables;
    measurement state = {.run = run,
                         .exponents = slpi_allocate(n, sizeof(slong)),
                         .terms = FIRST_TERMS,
                         .work_left = MOST_WORK,
                         .lowest = slpi_allocate(n + 1, sizeof(slong)),
                         .highest = slpi_allocate(n + 1, sizeof(slong))};
    slpi_point_init(&state.point, program, field, run->ring);
    slpi_point_draw(&state.point, &run->random);
    bool is_measured = true;
    for (size_t variable = 0; is_measured && !state.is_refuted && variable <= n; variable++)
        is_measured = measure_variable(&state, variable);
    if (is_measured && !state.is_refuted)
        adopt_measurement(shift, &state);
    /* A power or an inverse takes dozens of products. */
    const double work = slpi_to_double(run->degree) * 10 * (double)(program->count + n) *
                        (double)(field->degree * field->degree);
    if (!state.is_refuted)
        state.is_refuted = run->degrees != NULL && work <= MOST_WORK
                               ? slpi_exceeds_degree(&state.point, shift,
                                                     fmpz_get_ui(run->degree) - 1, &run->random)
                               : finds_pole(&state.point, run);
    slpi_point_clear(&state.point);
    slpi_free(state.exponents);
    slpi_free(state.lowest);
    slpi_free(state.highest);
    return !state.is_refuted;
}

static slpi_status measure_in(fmpz *shift, const slpi_ring *field, slpi_run *run)
{
    if (!run->program->bounds.has_determinant)
        return measure(shift, run->program, field, run) ? SLPI_OK : slpi_run_refuse_quotient(run);
    slpi_program *plain = slpi_program_for_points(run->program, field, run->ring,
                                                  slpi_run_most_instructions(run), &run->random);
    const bool may_be_laurent = plain == NULL || measure(shift, plain, field, run);
    slpi_program_destroy(plain);
    return may_be_laurent ? SLPI_OK : slpi_run_refuse_quotient(run);
}

slpi_status slpi_run_measure_quotient(fmpz *shift, slpi_run *run)
{
    const slpi_program *program = run->program;
    slpi_status status = slpi_compare_with_zero(program, run->ring, &run->random, &run->error);
    if (status == SLPI_OK) {
        run->degrees = slpi_allocate_zeroed(program->variables + 1, sizeof(ulong));
        fmpz_one(run->degree);
    }
    if (status != SLPI_WRONG)
        return status;
    if (!slpi_ring_is_finite(run->ring)) {
        slpi_ring *field = slpi_ring_random_field(PRIME_BITS, &run->random);
        status = measure_in(shift, field, run);
        slpi_ring_destroy(field);
        return status;
    }
    const double bits = SPARE_BITS + log2(1 + slpi_to_double(program->bounds.degree) +
                                          program->bounds.divisor_degree);
    const slpi_ring *field;
    status = slpi_run_extension(
        &field, (size_t)ceil(bits / (slpi_log2(run->ring->modulus) * (double)run->ring->degree)),
        run);
    return status == SLPI_OK ? measure_in(shift, field, run) : status;
}
