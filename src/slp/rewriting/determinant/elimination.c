/* Gaussian elimination on sparse rows of nodes. */
#include "slp/rewriting/determinant/determinant.h"

typedef struct {
    slpi_entry *entries; /* by column; NULL once the row has been a pivot's */
    size_t length;
} row;

typedef struct {
    slpi_program *program;
    size_t order;
    row *rows;
    size_t *column_lengths;
    uint32_t *pivot_columns; /* of each row that is done */
    bool is_symmetric;       /* if so, an entry below the diagonal is not computed again */
} elimination;

static void count_row(const elimination *state, const row *counted, bool is_added)
{
    for (size_t i = 0; i < counted->length; i++)
        state->column_lengths[counted->entries[i].column] += is_added ? 1 : SIZE_MAX;
}

static elimination elimination_create(slpi_program *program, const slpi_matrix *matrix)
{
    const elimination state = {program,
                               matrix->order,
                               slpi_allocate(matrix->order, sizeof(row)),
                               slpi_allocate_zeroed(matrix->order, sizeof(size_t)),
                               slpi_allocate_zeroed(matrix->order, sizeof(uint32_t)),
                               false};
    size_t *starts = slpi_row_starts(matrix);
    for (size_t i = 0; i < matrix->order; i++) {
        const size_t length = starts[i + 1] - starts[i];
        state.rows[i] = (row){slpi_allocate(length, sizeof(slpi_entry)), length};
        memcpy(state.rows[i].entries, matrix->entries + starts[i], length * sizeof(slpi_entry));
        count_row(&state, &state.rows[i], true);
    }
    slpi_free(starts);
    return state;
}

static void elimination_clear(const elimination *state)
{
    for (size_t i = 0; i < state->order; i++)
        slpi_free(state->rows[i].entries);
    slpi_free(state->rows);
    slpi_free(state->column_lengths);
    slpi_free(state->pivot_columns);
}

static slpi_node entry_at(const row *source, uint32_t column)
{
    size_t low = 0;
    for (size_t left = source->length; left > 0; left /= 2)
        low += source->entries[low + left / 2].column < column ? left - left / 2 : 0;
    return low < source->length && source->entries[low].column == column ? source->entries[low].node
                                                                         : SLPI_ZERO;
}

static bool is_same_value(const slpi_program *program, slpi_node a, slpi_node b)
{
    if (a == b || a == SLPI_ZERO || b == SLPI_ZERO)
        return a == b;
    const fmpq *first = slpi_constant_at(program, a), *second = slpi_constant_at(program, b);
    return first != NULL && second != NULL && fmpq_equal(first, second);
}

static bool is_symmetric(const elimination *state, const slpi_matrix *matrix)
{
    for (const slpi_entry *entry = matrix->entries; entry < matrix->entries + matrix->count;
         entry++)
        if (!is_same_value(state->program, entry->node,
                           entry_at(&state->rows[entry->column], entry->row)))
            return false;
    return true;
}

static void replace_row(const elimination *state, row *target, row replacement)
{
    count_row(state, target, false);
    slpi_free(target->entries);
    *target = replacement;
    count_row(state, target, true);
}

/* target -= factor * source, which cancels the pivot's column. */
static void subtract_multiple(const elimination *state, row *target, const row *source,
                              slpi_node factor, uint32_t pivot_column)
{
    row result = {slpi_allocate(target->length + source->length, sizeof(slpi_entry)), 0};
    for (size_t i = 0, j = 0; i < target->length || j < source->length;) {
        const uint32_t own = i < target->length ? target->entries[i].column : UINT32_MAX;
        const uint32_t other = j < source->length ? source->entries[j].column : UINT32_MAX;
        const uint32_t column = FLINT_MIN(own, other);
        const slpi_node kept = own == column ? target->entries[i++].node : SLPI_ZERO;
        const slpi_node taken = other == column ? source->entries[j++].node : SLPI_ZERO;
        if (column == pivot_column)
            continue;
        const uint32_t own_row = (uint32_t)(target - state->rows);
        const slpi_node node =
            state->is_symmetric && column < own_row && taken != SLPI_ZERO
                ? entry_at(&state->rows[column], own_row)
                : slpi_minus(state->program, kept, slpi_times(state->program, factor, taken));
        if (node != SLPI_ZERO)
            result.entries[result.length++] = (slpi_entry){0, column, node};
    }
    replace_row(state, target, result);
}

/* Returns the pivot. */
static slpi_node take_pivot(const elimination *state, struct slpi_place place)
{
    slpi_program *program = state->program;
    row *source = &state->rows[place.row];
    assert(!state->is_symmetric || place.row == place.column);
    const slpi_node pivot = entry_at(source, place.column);
    if (pivot == SLPI_ZERO)
        return SLPI_ZERO;
    slpi_node inverse = pivot;
    if (source->length == 1)
        inverse = SLPI_ZERO;
    else if (slpi_unit_sign(program, pivot) == 0 && state->column_lengths[place.column] > 1)
        inverse = slpi_program_div(program, slpi_program_integer(program, 1), pivot);
    for (size_t i = 0; i < state->order && state->column_lengths[place.column] > 1; i++) {
        const slpi_node below =
            i == place.row ? SLPI_ZERO : entry_at(&state->rows[i], place.column);
        if (below != SLPI_ZERO)
            subtract_multiple(state, &state->rows[i], source, slpi_times(program, below, inverse),
                              place.column);
    }
    replace_row(state, source, (row){0});
    assert(state->column_lengths[place.column] == 0);
    state->pivot_columns[place.row] = place.column;
    return pivot;
}

slpi_node slpi_determinant_by_pivots(slpi_program *program, const slpi_matrix *matrix,
                                     const slpi_pivots *pivots)
{
    if (pivots->count < matrix->order)
        return slpi_program_integer(program, 0);
    elimination state = elimination_create(program, matrix);
    state.is_symmetric = is_symmetric(&state, matrix);
    slpi_node product = slpi_program_integer(program, 1);
    for (size_t i = 0; i < pivots->count && program->status == SLPI_OK && product != SLPI_ZERO;
         i++) {
        state.is_symmetric =
            state.is_symmetric && pivots->places[i].row == pivots->places[i].column;
        product = slpi_times(program, product, take_pivot(&state, pivots->places[i]));
    }
    if (program->status == SLPI_OK && product != SLPI_ZERO)
        product = slpi_negated_if(
            program, slpi_is_odd_permutation(state.pivot_columns, state.order), product);
    elimination_clear(&state);
    return slpi_as_node(program, product);
}

/* By Markowitz's count of the entries that it changes. */
static bool find_unit(struct slpi_place *place, const elimination *state, bool may_fill)
{
    size_t least = may_fill ? SIZE_MAX : 1;
    bool found = false;
    for (size_t i = 0; i < state->order && least > 0; i++) {
        const row *candidates = &state->rows[i];
        for (size_t j = 0; j < candidates->length; j++) {
            const slpi_entry entry = candidates->entries[j];
            const size_t changed =
                (candidates->length - 1) * (state->column_lengths[entry.column] - 1);
            if (changed < least && slpi_unit_sign(state->program, entry.node) != 0) {
                *place = (struct slpi_place){(uint32_t)i, entry.column};
                least = changed;
                found = true;
            }
        }
    }
    return found;
}

/* Renumbers what is left, and pairs its rows and columns in order, for the sign. */
static slpi_matrix collect_rest(const elimination *state)
{
    slpi_matrix rest = {0};
    bool *is_taken = slpi_allocate_zeroed(state->order, sizeof *is_taken);
    size_t count = 0;
    for (size_t i = 0; i < state->order; i++) {
        count += state->rows[i].length;
        if (state->rows[i].entries == NULL)
            is_taken[state->pivot_columns[i]] = true;
    }
    uint32_t *numbers = slpi_allocate_zeroed(state->order, sizeof *numbers);
    for (size_t i = 0, column = 0; i < state->order; i++) {
        if (state->rows[i].entries == NULL)
            continue;
        while (is_taken[column])
            column++;
        numbers[column] = (uint32_t)rest.order++;
        state->pivot_columns[i] = (uint32_t)column++;
    }
    rest.entries = slpi_allocate(count, sizeof(slpi_entry));
    for (size_t i = 0; i < state->order; i++)
        for (size_t j = 0; j < state->rows[i].length; j++) {
            const slpi_entry entry = state->rows[i].entries[j];
            rest.entries[rest.count++] =
                (slpi_entry){numbers[state->pivot_columns[i]], numbers[entry.column], entry.node};
        }
    slpi_free(numbers);
    slpi_free(is_taken);
    return rest;
}

bool slpi_eliminate_units(slpi_matrix *rest, slpi_program *program, const slpi_matrix *matrix,
                          bool may_fill)
{
    const elimination state = elimination_create(program, matrix);
    bool is_negated = false;
    struct slpi_place place;
    while (program->status == SLPI_OK && find_unit(&place, &state, may_fill))
        is_negated ^= slpi_unit_sign(program, take_pivot(&state, place)) < 0;
    *rest = collect_rest(&state);
    is_negated ^= slpi_is_odd_permutation(state.pivot_columns, state.order);
    elimination_clear(&state);
    return is_negated;
}
