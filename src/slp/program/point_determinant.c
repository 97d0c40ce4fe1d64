/* Gaussian elimination on sparse rows of ring elements. Each pivot is in a shortest row, and of its
 * columns in the shortest, which keeps the fill low.
 */
#include "slp/program/point.h"

/* Each doubles the precision, and a modulus has at most 2^14 bits. */
#define MOST_NEWTON_STEPS 15

typedef struct {
    size_t length, capacity;
    uint32_t *columns;
    ulong *values;
    bool is_done;
} row;

typedef struct {
    const slpi_ring *ring;
    const fmpz *residue_size;
    size_t order;
    row *rows;
    size_t *column_lengths;
    ulong *inverse, *factor, *one;
} elimination;

bool slpi_is_odd_permutation(const uint32_t *images, size_t count)
{
    bool *seen = slpi_allocate_zeroed(count, sizeof *seen);
    size_t cycles = 0;
    for (size_t start = 0; start < count; start++) {
        cycles += !seen[start];
        for (size_t i = start; !seen[i]; i = images[i])
            seen[i] = true;
    }
    slpi_free(seen);
    return (count - cycles) % 2 == 1;
}

static row row_create(size_t capacity, const slpi_ring *ring)
{
    return (row){.capacity = capacity,
                 .columns = slpi_allocate(capacity, sizeof(uint32_t)),
                 .values = slpi_vector_create(capacity, ring)};
}

/* Takes it out of the counts of its columns. */
static void row_retire(row *old, const elimination *state)
{
    for (size_t i = 0; i < old->length; i++)
        state->column_lengths[old->columns[i]]--;
    slpi_free(old->columns);
    slpi_vector_destroy(old->values, old->capacity, state->ring);
    *old = (row){.is_done = true};
}

/* Keeps the value that was just written after the row's end, unless it is zero. */
static void row_keep(row *target, uint32_t column, const elimination *state)
{
    if (slpi_element_is_zero(slpi_at(target->values, target->length, state->ring), state->ring))
        return;
    target->columns[target->length++] = column;
    state->column_lengths[column]++;
}

static void load_rows(const elimination *state, const slpi_point *point, const slpi_matrix *matrix)
{
    for (size_t i = 0, first = 0, end = 0; i < state->order; i++, first = end) {
        while (end < matrix->count && matrix->entries[end].row == i)
            end++;
        row *target = &state->rows[i];
        *target = row_create(end - first, state->ring);
        for (size_t j = first; j < end; j++) {
            slpi_vector_set(slpi_at(target->values, target->length, state->ring),
                            slpi_point_value(point, matrix->entries[j].node), 1, state->ring);
            row_keep(target, matrix->entries[j].column, state);
        }
    }
}

/* In a local ring, the inverse in the residue field is lifted by Newton's method. */
static bool invert_unit(const elimination *state, const ulong *element)
{
    const slpi_ring *ring = state->ring;
    if (ring->kind != SLPI_RING_RESIDUES) {
        slpi_element_invert(state->inverse, element, ring);
        return true;
    }
    if (state->residue_size == NULL)
        return false;
    fmpz_t exponent;
    fmpz_init(exponent);
    fmpz_sub_ui(exponent, state->residue_size, 2);
    slpi_element_pow(state->inverse, element, exponent, ring);
    fmpz_clear(exponent);
    for (unsigned step = 0; step <= MOST_NEWTON_STEPS; step++) {
        slpi_element_mul(state->factor, state->inverse, element, ring);
        ring->ops->sub(state->factor, state->one, state->factor, 1, ring);
        if (slpi_element_is_zero(state->factor, ring))
            return true;
        slpi_element_mul(state->factor, state->factor, state->inverse, ring);
        slpi_element_add(state->inverse, state->inverse, state->factor, ring);
    }
    return false;
}

static size_t shortest_row(const elimination *state)
{
    size_t best = SIZE_MAX;
    for (size_t i = 0; i < state->order; i++)
        if (!state->rows[i].is_done &&
            (best == SIZE_MAX || state->rows[i].length < state->rows[best].length))
            best = i;
    return best;
}

/* Its place in the row, with its inverse in the state; or SIZE_MAX. */
static size_t choose_pivot(const elimination *state, const row *source)
{
    size_t best = 0;
    for (size_t i = 1; i < source->length; i++)
        if (state->column_lengths[source->columns[i]] <
            state->column_lengths[source->columns[best]])
            best = i;
    for (size_t i = 0; i < source->length; i++) {
        const size_t place = (best + i) % source->length;
        if (invert_unit(state, slpi_at(source->values, place, state->ring)))
            return place;
    }
    return SIZE_MAX;
}

/* As below, modulo an odd word, where the target is a solid stretch that takes in the
 * source's columns. Dense and banded matrices spend their time here. */
static bool add_multiple_in_place(row *target, const row *source, const elimination *state)
{
    const nmod_t mod = state->ring->mod;
    const uint32_t first = target->columns[0], last = target->columns[target->length - 1];
    if (state->ring->storage != SLPI_STORAGE_WORD || mod.n % 2 == 0 ||
        last - first + 1 != target->length || source->columns[0] < first ||
        source->columns[source->length - 1] > last)
        return false;
    const ulong factor = slpi_wide_remainder((slpi_wide)*state->factor << 64, mod),
                inverse = slpi_word_inverse(mod.n);
    ulong *restrict values = target->values;
    for (size_t j = 0, length = source->length; j < length; j++) {
        ulong *value = values + (source->columns[j] - first);
        const ulong product = slpi_montgomery_reduce((slpi_wide)source->values[j] * factor, mod.n,
                                                     inverse),
                    room = mod.n - product;
        *value = *value - room + (*value < room ? mod.n : 0);
    }
    size_t kept = 0;
    for (size_t i = 0, length = target->length; i < length; i++) {
        if (values[i] == 0) {
            state->column_lengths[first + i]--;
            continue;
        }
        target->columns[kept] = first + (uint32_t)i;
        values[kept++] = values[i];
    }
    target->length = kept;
    return true;
}

/* target += factor * source. */
static void add_multiple(row *target, const row *source, const elimination *state)
{
    const slpi_ring *ring = state->ring;
    if (add_multiple_in_place(target, source, state))
        return;
    row sum = row_create(FLINT_MIN(target->length + source->length, state->order + 1), ring);
    for (size_t i = 0, j = 0; i < target->length || j < source->length;) {
        const uint32_t own = i < target->length ? target->columns[i] : UINT32_MAX;
        const uint32_t other = j < source->length ? source->columns[j] : UINT32_MAX;
        ulong *value = slpi_at(sum.values, sum.length, ring);
        if (other <= own)
            slpi_element_mul(value, slpi_at(source->values, j++, ring), state->factor, ring);
        if (own <= other)
            slpi_element_add(value, value, slpi_at(target->values, i++, ring), ring);
        row_keep(&sum, FLINT_MIN(own, other), state);
    }
    row_retire(target, state);
    *target = sum;
}

static void clear_column(const elimination *state, const row *source, uint32_t column)
{
    for (size_t i = 0; i < state->order && state->column_lengths[column] > 1; i++) {
        row *target = &state->rows[i];
        size_t place = 0;
        while (place < target->length && target->columns[place] < column)
            place++;
        if (target == source || place == target->length || target->columns[place] != column)
            continue;
        slpi_element_mul(state->factor, slpi_at(target->values, place, state->ring), state->inverse,
                         state->ring);
        slpi_vector_neg(state->factor, state->factor, 1, state->ring);
        add_multiple(target, source, state);
    }
}

static bool eliminate(ulong *result, const elimination *state, slpi_pivots *pivots)
{
    const slpi_ring *ring = state->ring;
    slpi_element_one(result, ring);
    while (pivots->count < state->order) {
        const size_t chosen = shortest_row(state);
        row *source = &state->rows[chosen];
        if (source->length == 0) {
            slpi_vector_zero(result, 1, ring);
            return true;
        }
        const size_t place = choose_pivot(state, source);
        if (place == SIZE_MAX)
            return false;
        pivots->places[pivots->count++] =
            (struct slpi_place){(uint32_t)chosen, source->columns[place]};
        slpi_element_mul(result, result, slpi_at(source->values, place, ring), ring);
        clear_column(state, source, source->columns[place]);
        row_retire(source, state);
    }
    uint32_t *columns = slpi_allocate(state->order, sizeof *columns);
    for (size_t i = 0; i < state->order; i++)
        columns[pivots->places[i].row] = pivots->places[i].column;
    if (slpi_is_odd_permutation(columns, state->order))
        slpi_vector_neg(result, result, 1, ring);
    slpi_free(columns);
    return true;
}

bool slpi_point_determinant(ulong *result, const slpi_point *point, const slpi_matrix *matrix,
                            slpi_pivots *pivots)
{
    const slpi_ring *ring = point->ring;
    const elimination state = {.ring = ring,
                               .residue_size = point->residue_size,
                               .order = matrix->order,
                               .rows = slpi_allocate(matrix->order, sizeof(row)),
                               .column_lengths =
                                   slpi_allocate_zeroed(matrix->order, sizeof(size_t)),
                               .inverse = slpi_vector_create(1, ring),
                               .factor = slpi_vector_create(1, ring),
                               .one = slpi_vector_create(1, ring)};
    slpi_element_one(state.one, ring);
    load_rows(&state, point, matrix);
    slpi_pivots found = {0, slpi_allocate(matrix->order, sizeof(struct slpi_place))};
    const bool has_pivots = eliminate(result, &state, &found);
    if (pivots != NULL)
        *pivots = found;
    else
        slpi_free(found.places);
    for (size_t i = 0; i < state.order; i++)
        if (!state.rows[i].is_done)
            row_retire(&state.rows[i], &state);
    slpi_vector_destroy(state.inverse, 1, ring);
    slpi_vector_destroy(state.factor, 1, ring);
    slpi_vector_destroy(state.one, 1, ring);
    slpi_free(state.column_lengths);
    slpi_free(state.rows);
    return has_pivots;
}
