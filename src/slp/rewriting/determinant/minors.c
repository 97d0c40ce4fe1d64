/* Laplace's expansion, a row at a time, with each minor made once.
 *
 * A column is "open" from the first row that has an entry in it to the last. A minor must have
 * taken every column that has closed, so it is known by the open ones that it has: a bit for each.
 * A banded matrix has few open columns at a time, whatever its order.
 */
#include "slp/rewriting/determinant/determinant.h"

#include <slpi/toolkit/hash_index.h>

#define NONE UINT32_MAX

typedef struct {
    uint64_t columns;
    slpi_node node;
} minor;

typedef struct {
    minor *minors;
    size_t count, capacity;
    slpi_hash_index index;
    uint64_t sought;
} level;

typedef struct {
    slpi_program *program; /* NULL if it only counts */
    const slpi_matrix *matrix;
    size_t *starts;
    uint32_t *rows;      /* in the order of expansion */
    uint32_t *last_step; /* of each column */
    uint32_t *ranks;     /* of the columns, in the order that they close */
    uint32_t *bits;      /* of each open column */
    uint32_t owners[64]; /* the column of each bit, or NONE */
    double length, most;
} expansion;

static size_t unopened_columns(const expansion *state, size_t row)
{
    size_t count = 0;
    for (size_t i = state->starts[row]; i < state->starts[row + 1]; i++)
        count += state->last_step[state->matrix->entries[i].column] == NONE;
    return count;
}

/* Each next row is one that opens the fewest columns. */
static void choose_order(const expansion *state)
{
    const size_t order = state->matrix->order;
    bool *is_placed = slpi_allocate_zeroed(order, sizeof *is_placed);
    memset(state->last_step, 0xFF, order * sizeof(uint32_t));
    for (uint32_t step = 0; step < order; step++) {
        size_t best = 0, least = SIZE_MAX;
        for (size_t row = 0; row < order && least > 0; row++) {
            const size_t opened = is_placed[row] ? SIZE_MAX : unopened_columns(state, row);
            best = opened < least ? row : best;
            least = FLINT_MIN(least, opened);
        }
        is_placed[best] = true;
        state->rows[step] = (uint32_t)best;
        for (size_t i = state->starts[best]; i < state->starts[best + 1]; i++)
            state->last_step[state->matrix->entries[i].column] = step;
    }
    for (uint32_t step = 0, rank = 0; step < order; step++)
        for (size_t i = state->starts[state->rows[step]]; i < state->starts[state->rows[step] + 1];
             i++)
            if (state->last_step[state->matrix->entries[i].column] == step)
                state->ranks[state->matrix->entries[i].column] = rank++;
    slpi_free(is_placed);
}

static bool open_columns(expansion *state, uint32_t row)
{
    uint32_t bit = 0;
    for (size_t i = state->starts[row]; i < state->starts[row + 1]; i++) {
        const uint32_t column = state->matrix->entries[i].column;
        if (state->bits[column] != NONE)
            continue;
        while (bit < 64 && state->owners[bit] != NONE)
            bit++;
        if (bit == 64)
            return false;
        state->bits[column] = bit;
        state->owners[bit] = column;
    }
    return true;
}

static bool minor_matches(uint32_t entry, const void *key)
{
    const level *minors = key;
    return minors->minors[entry].columns == minors->sought;
}

static minor *minor_with(level *minors, uint64_t columns)
{
    const uint64_t hash = slpi_hash_word(0, columns);
    minors->sought = columns;
    const uint32_t entry = slpi_hash_index_find(&minors->index, hash, minor_matches, minors);
    if (entry != SLPI_NO_ENTRY)
        return &minors->minors[entry];
    slpi_hash_index_insert(&minors->index, hash, (uint32_t)minors->count);
    minors->minors =
        slpi_reserve(minors->minors, &minors->capacity, minors->count + 1, sizeof(minor));
    minors->minors[minors->count] = (minor){columns, SLPI_ZERO};
    return &minors->minors[minors->count++];
}

static void level_clear(level *minors)
{
    slpi_free(minors->minors);
    slpi_hash_index_clear(&minors->index);
}

/* Adds the entry times each minor that lacks its column, and with it has all that now close. */
static void extend(level *next, const level *minors, slpi_entry entry, uint64_t closing,
                   expansion *state)
{
    const uint64_t own = UINT64_C(1) << state->bits[entry.column];
    uint64_t later = 0;
    for (size_t bit = 0; bit < 64; bit++)
        if (state->owners[bit] != NONE &&
            state->ranks[state->owners[bit]] > state->ranks[entry.column])
            later |= UINT64_C(1) << bit;
    for (size_t i = 0; i < minors->count && state->length <= state->most; i++) {
        const minor smaller = minors->minors[i];
        if ((smaller.columns & own) != 0 || ((smaller.columns | own) & closing) != closing)
            continue;
        minor *larger = minor_with(next, (smaller.columns | own) & ~closing);
        state->length += 2;
        if (state->program == NULL)
            continue;
        const slpi_node product = slpi_times(state->program, smaller.node, entry.node);
        larger->node = __builtin_parityll(smaller.columns & later)
                           ? slpi_minus(state->program, larger->node, product)
                           : slpi_plus(state->program, larger->node, product);
    }
}

static void take_row(level *minors, uint32_t step, expansion *state)
{
    const uint32_t row = state->rows[step];
    if (!open_columns(state, row)) {
        state->length = HUGE_VAL;
        return;
    }
    uint64_t closing = 0;
    for (size_t bit = 0; bit < 64; bit++)
        if (state->owners[bit] != NONE && state->last_step[state->owners[bit]] == step)
            closing |= UINT64_C(1) << bit;
    level next = {0};
    for (size_t i = state->starts[row]; i < state->starts[row + 1]; i++)
        extend(&next, minors, state->matrix->entries[i], closing, state);
    for (size_t bit = 0; bit < 64; bit++)
        if ((closing >> bit) & 1)
            state->owners[bit] = NONE;
    level_clear(minors);
    *minors = next;
}

/* Every column has an entry. */
static slpi_node expand(double *length, slpi_program *program, const slpi_matrix *matrix,
                        double most)
{
    const size_t order = matrix->order;
    expansion state = {.program = program,
                       .matrix = matrix,
                       .starts = slpi_row_starts(matrix),
                       .rows = slpi_allocate(order, sizeof(uint32_t)),
                       .last_step = slpi_allocate(order, sizeof(uint32_t)),
                       .ranks = slpi_allocate(order, sizeof(uint32_t)),
                       .bits = slpi_allocate(order, sizeof(uint32_t)),
                       .most = most};
    memset(state.bits, 0xFF, order * sizeof(uint32_t));
    memset(state.owners, 0xFF, sizeof state.owners);
    choose_order(&state);
    const bool is_negated =
        slpi_is_odd_permutation(state.rows, order) != slpi_is_odd_permutation(state.ranks, order);
    level minors = {0};
    minor_with(&minors, 0)->node =
        program == NULL ? SLPI_ZERO : slpi_program_integer(program, is_negated ? -1 : 1);
    for (uint32_t step = 0; step < order && state.length <= most; step++)
        take_row(&minors, step, &state);
    const slpi_node result = minors.count == 0 ? SLPI_ZERO : minors.minors[0].node;
    *length = state.length <= most ? state.length : HUGE_VAL;
    level_clear(&minors);
    slpi_free(state.starts);
    slpi_free(state.rows);
    slpi_free(state.last_step);
    slpi_free(state.ranks);
    slpi_free(state.bits);
    return result;
}

double slpi_minors_length(const slpi_matrix *matrix, double most)
{
    /* A full matrix has each minor, times each column that it lacks. */
    const double order = (double)matrix->order;
    if (matrix->count == matrix->order * matrix->order)
        return order * exp2(order) <= most && order <= 64 ? order * exp2(order) : HUGE_VAL;
    double length = HUGE_VAL;
    /* Past this, some row has more entries than there are bits. */
    if (matrix->count <= 64 * matrix->order)
        expand(&length, NULL, matrix, most);
    return length;
}

slpi_node slpi_minors(slpi_program *program, const slpi_matrix *matrix)
{
    double length;
    return expand(&length, program, matrix, HUGE_VAL);
}
