/* Solving for exponent vectors modulo a prime. */
#include "algorithms/common/linear.h"

#define NO_EQUATION UWORD_MAX

struct slpi_equation {
    size_t label, row;
    ulong value;
};

void slpi_linear_system_init(slpi_linear_system *system, const ulong *rows, size_t row_count,
                             size_t unknowns, ulong prime)
{
    *system = (slpi_linear_system){
        .rows = rows, .row_count = row_count, .unknowns = unknowns, .mod = slpi_nmod_of(prime)};
    nmod_mat_init(system->inverse, unknowns, unknowns, prime);
    for (size_t i = 0; i < unknowns; i++)
        for (size_t j = 0; j < unknowns; j++)
            nmod_mat_entry(system->inverse, i, j) = rows[i * unknowns + j];
    system->invertible = nmod_mat_inv(system->inverse, system->inverse);
}

void slpi_linear_system_clear(slpi_linear_system *system)
{
    nmod_mat_clear(system->inverse);
    slpi_free(system->equations);
}

void slpi_linear_system_add(slpi_linear_system *system, size_t label, size_t row, ulong value)
{
    system->equations = slpi_reserve(system->equations, &system->equation_capacity,
                                     system->equation_count + 1, sizeof *system->equations);
    system->equations[system->equation_count++] = (struct slpi_equation){label, row, value};
}

/* Measured against _nmod_vec_dot: 1.4 to 2.6 times as fast for 2 unknowns, level for 16, and 0.7 to
 * 0.9 times for 128. */
static ulong dot(const ulong *a, const ulong *b, size_t length, nmod_t mod)
{
    slpi_wide sum = 0;
    for (size_t i = 0; i < length; i++) {
        sum += (slpi_wide)a[i] * b[i];
        /* The prime is below 2^63, so there is always room for one more product. */
        if (sum >> 127 != 0)
            sum = slpi_wide_remainder(sum, mod);
    }
    return slpi_wide_remainder(sum, mod);
}

/* Eliminates in the first `count` equations that are present. */
static bool eliminate(ulong *solution, const slpi_linear_system *system, const ulong *values,
                      size_t count)
{
    const size_t n = system->unknowns;
    nmod_mat_t matrix;
    nmod_mat_init(matrix, count, n + 1, system->mod.n);
    for (size_t row = 0, used = 0; used < count; row++) {
        if (values[row] == NO_EQUATION)
            continue;
        for (size_t j = 0; j < n; j++)
            nmod_mat_entry(matrix, used, j) = system->rows[row * n + j];
        nmod_mat_entry(matrix, used, n) = values[row];
        used++;
    }
    const bool unique =
        (size_t)nmod_mat_rref(matrix) == n && nmod_mat_entry(matrix, n - 1, n - 1) == 1;
    for (size_t i = 0; unique && i < n; i++)
        solution[i] = nmod_mat_entry(matrix, i, n);
    nmod_mat_clear(matrix);
    return unique;
}

/* `values` has a right-hand side, or NO_EQUATION, for each row. */
static bool solve(ulong *solution, const slpi_linear_system *system, const ulong *values)
{
    const size_t n = system->unknowns;
    size_t present = 0, leading = 0;
    for (size_t row = 0; row < system->row_count; row++) {
        present += values[row] != NO_EQUATION;
        leading += row < n && values[row] != NO_EQUATION;
    }
    if (present < n)
        return false;
    if (leading == n && system->invertible) {
        for (size_t i = 0; i < n; i++)
            solution[i] = dot(&nmod_mat_entry(system->inverse, i, 0), values, n, system->mod);
    } else if (!eliminate(solution, system, values, n)) {
        return present > n && eliminate(solution, system, values, present);
    }
    for (size_t row = n; row < system->row_count; row++)
        if (values[row] != NO_EQUATION &&
            dot(system->rows + row * n, solution, n, system->mod) != values[row])
            return false;
    return true;
}

void slpi_linear_system_record(slpi_labels *labels, const slpi_linear_system *system)
{
    /* Each label's equations as a linked list; links are numbers plus one. */
    size_t *heads = slpi_allocate_zeroed(labels->count + system->equation_count, sizeof *heads);
    size_t *next = heads + labels->count;
    for (size_t i = 0; i < system->equation_count; i++) {
        next[i] = heads[system->equations[i].label];
        heads[system->equations[i].label] = i + 1;
    }
    ulong *values = slpi_allocate(system->row_count + system->unknowns, sizeof *values);
    ulong *solution = values + system->row_count;
    for (size_t label = 0; label < labels->count; label++) {
        if (heads[label] == 0)
            continue;
        memset(values, 0xFF, system->row_count * sizeof *values);
        for (size_t link = heads[label]; link != 0; link = next[link - 1])
            values[system->equations[link - 1].row] = system->equations[link - 1].value;
        if (solve(solution, system, values))
            slpi_labels_record(labels, label, solution, system->mod.n);
    }
    slpi_free(values);
    slpi_free(heads);
}
