/* A progression needs every one of its values, so those that a callback declines are worked out
 * from others: along a line if the degree is low, or by their recurrence if the terms are few.
 */
#include "probe/callback.h"

#include <flint/nmod_poly.h>

enum {
    /* Values fit a shorter form by chance with probability about 1/P to this power. */
    SPARE_VALUES = 2,
    /* The same for a fraction, which has a chance at each step of Euclid's algorithm. */
    SPARE_FRACTION_VALUES = 8,
    /* That algorithm is quadratic. */
    MOST_FRACTION_POINTS = 1024,
    LEAST_LINE_POINTS = 32,
    /* A value on a line costs about as much arithmetic as this many along the progression. */
    PROGRESSION_PER_LINE = 64,
    /* A run examines the callback after this many calls, and again at each multiple by GROWTH, with
     * a SHARE of as many values. A sound callback is thus called at most a fifth more often. */
    FIRST_EXAMINATION = 1024,
    EXAMINATION_GROWTH = 4,
    EXAMINATION_SHARE = 16
};

/* No residue is this. */
#define DECLINED UWORD_MAX

typedef struct {
    const slpi_program *program;
    nmod_t mod;
    slpi_random *random;
    uint64_t calls, declined;
} caller;

static ulong value_at(caller *from, const ulong *point)
{
    ulong value;
    const bool is_defined = slpi_program_call_back(&value, from->program, point, from->mod);
    from->calls++;
    from->declined += !is_defined;
    return is_defined ? value : DECLINED;
}

static void draw_point(ulong *point, const caller *from)
{
    for (size_t i = 0; i < from->program->variables; i++)
        point[i] = slpi_random_below(from->mod.n, from->random);
}

static ulong degree_bound(const caller *from)
{
    return fmpz_get_ui(from->program->bounds.degree) + 1;
}

/* Interpolates f(origin + t v), for a random v, at the first `count` t > 0 that have a value.
 * `vanishing`, which may be NULL, gets those t as roots. False if there are too few. */
static bool interpolate_on_line(nmod_poly_t along, nmod_poly_t vanishing, caller *from,
                                const ulong *origin, size_t count)
{
    const size_t n = from->program->variables;
    ulong *point = slpi_allocate(2 * (n + count), sizeof *point), *step = point + n;
    ulong *places = step + n, *values = places + count;
    _nmod_vec_set(point, origin, n);
    draw_point(step, from);
    size_t found = 0;
    for (ulong t = 1; found < count && t < from->mod.n && !slpi_declines_too_many(t - 1, found);
         t++) {
        _nmod_vec_add(point, point, step, n, from->mod);
        places[found] = t;
        values[found] = value_at(from, point);
        found += values[found] != DECLINED;
    }
    if (found == count)
        nmod_poly_interpolate_nmod_vec_fast(along, places, values, count);
    if (found == count && vanishing != NULL)
        nmod_poly_product_roots_nmod_vec(vanishing, places, count);
    slpi_free(point);
    return found == count;
}

static bool has_values_to_spare(const nmod_poly_t along, size_t count)
{
    return (size_t)nmod_poly_length(along) + SPARE_VALUES <= count;
}

/* The values fit a short fraction just if some remainder is far shorter than the one before. It
 * uses up its arguments. */
static bool fits_fraction(nmod_poly_t along, nmod_poly_t vanishing)
{
    while (!nmod_poly_is_zero(along)) {
        nmod_poly_rem(vanishing, vanishing, along);
        nmod_poly_swap(vanishing, along);
        if (nmod_poly_length(along) + SPARE_FRACTION_VALUES < nmod_poly_length(vanishing))
            return !nmod_poly_is_zero(along);
    }
    return false;
}

static slpi_status examine_lines(caller *from, const ulong *origin, size_t points,
                                 slpi_error *error)
{
    nmod_poly_t along, vanishing;
    nmod_poly_init(along, from->mod.n);
    nmod_poly_init(vanishing, from->mod.n);
    ulong length = 0;
    bool is_whole = false, is_fraction = false;
    for (size_t count = LEAST_LINE_POINTS;
         count <= points && !is_whole && !is_fraction &&
         interpolate_on_line(along, vanishing, from, origin, count);
         count *= 2) {
        length = (ulong)nmod_poly_length(along);
        is_whole = has_values_to_spare(along, count);
        is_fraction = !is_whole && count <= MOST_FRACTION_POINTS && fits_fraction(along, vanishing);
    }
    nmod_poly_clear(along);
    nmod_poly_clear(vanishing);
    if (is_fraction)
        return slpi_fail(error, SLPI_BAD_INPUT,
                         "the callback is not a polynomial: its values are those of a fraction");
    if (length <= degree_bound(from))
        return SLPI_OK;
    if (is_whole)
        return slpi_program_refuse_degree(from->program, length - 1, error);
    return slpi_fail(error, SLPI_BAD_INPUT,
                     "the callback is not a polynomial, or has a degree of %lu or more where its "
                     "bound is %lu",
                     length - 1, degree_bound(from));
}

/* Over Z and Q each try is at another prime, of the size that the algorithms mostly take. */
static ulong find_value(ulong *point, caller *from, const slpi_ring *ring)
{
    ulong value = DECLINED;
    while (value == DECLINED && !slpi_declines_too_many(from->calls, 0)) {
        slpi_ring *field =
            slpi_ring_is_finite(ring) ? NULL : slpi_ring_random_field(62, from->random);
        from->mod = field == NULL ? ring->mod : field->mod;
        slpi_ring_destroy(field);
        draw_point(point, from);
        value = value_at(from, point);
    }
    return value;
}

slpi_status slpi_callback_examine(const slpi_program *program, const slpi_ring *ring, size_t points,
                                  uint64_t seed, slpi_error *error)
{
    if (slpi_ring_is_finite(ring) && !slpi_is_word_field(ring))
        return SLPI_OK;
    slpi_random random;
    slpi_random_init(&random, slpi_hash_bytes(seed, "examine", 7));
    caller from = {.program = program, .random = &random};
    ulong *point = slpi_allocate(program->variables, sizeof *point);
    const ulong value = find_value(point, &from, ring);
    const ulong again = value == DECLINED ? DECLINED : value_at(&from, point);
    slpi_status status;
    if (value == DECLINED)
        status = slpi_fail(error, SLPI_BAD_INPUT, "the callback declined all of %lu random points",
                           (ulong)from.calls);
    else if (again != DECLINED && again != value)
        status = slpi_fail(error, SLPI_BAD_INPUT,
                           "the callback is not a polynomial: it gave two values at one point");
    else
        status = examine_lines(&from, point, FLINT_MIN(points, SLPI_MOST_LINE_POINTS), error);
    slpi_free(point);
    return status;
}

typedef struct {
    caller from;
    const slpi_view *view;
    const ulong *ratios;
    size_t wanted, length; /* it is continued past the values that are wanted */
    ulong *values;
    size_t gap; /* the first wanted value that is missing, or `wanted` */
} sequence;

static void find_point(ulong *point, const sequence *along, size_t index)
{
    const nmod_t mod = along->from.mod;
    const ulong *scales = along->view->scales;
    for (size_t i = 0; i < along->from.program->variables; i++)
        point[i] = nmod_mul(scales != NULL ? scales[i] : 1,
                            nmod_pow_ui(along->ratios[i], index, mod), mod);
}

static void extend(sequence *along, size_t length)
{
    const size_t n = along->from.program->variables;
    ulong *point = slpi_allocate(n, sizeof *point);
    along->values = slpi_reallocate(along->values, length, sizeof(ulong));
    find_point(point, along, along->length);
    for (; along->length < length; along->length++) {
        along->values[along->length] = value_at(&along->from, point);
        for (size_t i = 0; i < n; i++)
            point[i] = nmod_mul(point[i], along->ratios[i], along->from.mod);
    }
    slpi_free(point);
}

static bool has_gap(sequence *along)
{
    while (along->gap < along->wanted && along->values[along->gap] != DECLINED)
        along->gap++;
    return along->gap < along->wanted;
}

/* Stops at a gap whose line needs more than `count` values. False if a line has too few. */
static bool fill_from_lines(sequence *along, size_t count)
{
    ulong *point = slpi_allocate(along->from.program->variables, sizeof *point);
    nmod_poly_t line;
    nmod_poly_init(line, along->from.mod.n);
    bool has_values = true;
    while (has_gap(along)) {
        find_point(point, along, along->gap);
        has_values = interpolate_on_line(line, NULL, &along->from, point, count);
        if (!has_values || !has_values_to_spare(line, count))
            break;
        along->values[along->gap] = nmod_poly_get_coeff_ui(line, 0);
    }
    nmod_poly_clear(line);
    slpi_free(point);
    return has_values;
}

static size_t longest_stretch(size_t *first, const sequence *along)
{
    size_t longest = 0;
    *first = 0;
    for (size_t k = 0, length = 0; k < along->length; k++) {
        length = along->values[k] == DECLINED ? 0 : length + 1;
        if (length > longest) {
            longest = length;
            *first = k + 1 - length;
        }
    }
    return longest;
}

/* Sets the one value of `window` that is missing, so that they satisfy the recurrence. */
static void solve_window(ulong *window, size_t missing, const nmod_poly_t recurrence)
{
    const nmod_t mod = recurrence->mod;
    ulong sum = 0;
    window[missing] = 0;
    for (slong i = 0; i < recurrence->length; i++)
        sum = nmod_add(sum, nmod_mul(window[i], recurrence->coeffs[i], mod), mod);
    window[missing] = nmod_div(nmod_neg(sum, mod), recurrence->coeffs[missing], mod);
}

/* Fills every gap, if some stretch with none is over twice as long as f has terms. */
static void fill_from_recurrence(sequence *along)
{
    /* Past a ratio of zero, the first value has left no trace. */
    for (size_t i = 0; i < along->from.program->variables; i++)
        if (along->ratios[i] == 0)
            return;
    size_t first;
    const size_t length = longest_stretch(&first, along);
    nmod_berlekamp_massey_t search;
    nmod_berlekamp_massey_init(search, along->from.mod.n);
    nmod_berlekamp_massey_add_points(search, along->values + first, length);
    nmod_berlekamp_massey_reduce(search);
    const nmod_poly_struct *recurrence = nmod_berlekamp_massey_V_poly(search);
    const size_t order = (size_t)nmod_poly_degree(recurrence);
    if (2 * order + SPARE_VALUES <= length && recurrence->coeffs[0] != 0 &&
        nmod_poly_degree(nmod_berlekamp_massey_R_poly(search)) < (slong)order) {
        for (size_t k = first; k-- > 0;)
            if (along->values[k] == DECLINED)
                solve_window(along->values + k, 0, recurrence);
        for (size_t k = first + length; k < along->wanted; k++)
            if (along->values[k] == DECLINED)
                solve_window(along->values + k - order, order, recurrence);
    }
    nmod_berlekamp_massey_clear(search);
}

/* Neither the degree nor the terms are known, so both ways get twice the values until one works. */
static void fill_gaps(sequence *along, slpi_run *run)
{
    const size_t enough = degree_bound(&along->from) + SPARE_VALUES;
    for (size_t count = FLINT_MAX(run->line_points, LEAST_LINE_POINTS);
         count <= SLPI_MOST_LINE_POINTS && has_gap(along); count *= 2) {
        if (!fill_from_lines(along, FLINT_MIN(count, enough)))
            return;
        if (!has_gap(along))
            run->line_points = count;
        if (!has_gap(along) || count >= enough)
            return;
        extend(along, along->wanted + PROGRESSION_PER_LINE * count);
        fill_from_recurrence(along);
    }
}

/* Like the check, it is outside the counts and the total time. */
static slpi_status examine(slpi_run *run, size_t points)
{
    const slpi_phase outer = slpi_run_phase(run, SLPI_PHASE_VERIFY);
    const slpi_status status =
        slpi_callback_examine(run->program, run->ring, points, run->options->seed, &run->error);
    slpi_run_phase(run, outer);
    return status;
}

static slpi_status explain_gap(const caller *from, slpi_run *run)
{
    const bool declines_prime = from->declined == from->calls;
    const slpi_status status = examine(run, declines_prime ? 0 : SLPI_MOST_LINE_POINTS);
    if (status != SLPI_OK)
        return status;
    if (declines_prime && !slpi_ring_is_finite(run->ring))
        return slpi_fail(&run->error, SLPI_GAVE_UP, "the callback declined every point modulo %lu",
                         from->mod.n);
    return slpi_fail(&run->error, SLPI_UNSUPPORTED,
                     "the callback declined %lu of %lu points, too many to work out their values "
                     "at this degree and number of terms",
                     (ulong)from->declined, (ulong)from->calls);
}

/* On the run's own thread, since the user's function need not be safe on others. */
slpi_status slpi_callback_progression(ulong *values, const slpi_view *view, const ulong *ratios,
                                      size_t count)
{
    slpi_run *run = view->run;
    sequence along = {.from = {run->program, view->ring->mod, &run->random, 0, 0},
                      .view = view,
                      .ratios = ratios,
                      .wanted = count};
    extend(&along, count);
    fill_gaps(&along, run);
    slpi_run_count_probes(run, along.from.calls, 1, slpi_view_weight(view));
    slpi_status status = has_gap(&along) ? explain_gap(&along.from, run) : SLPI_OK;
    for (size_t k = 0; k < count; k++)
        values[k] = status == SLPI_OK ? along.values[k] : 0;
    slpi_free(along.values);

    /* An algorithm that waits for the values to fit a polynomial might otherwise wait for hours. */
    run->calls += along.from.calls;
    if (status == SLPI_OK &&
        run->calls >= FLINT_MAX(FIRST_EXAMINATION, EXAMINATION_GROWTH * run->examined_calls)) {
        run->examined_calls = run->calls;
        status = examine(run, run->calls / EXAMINATION_SHARE);
    }
    return status;
}
