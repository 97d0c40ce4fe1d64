/* Schnorr and Euchner's form of LLL: exact rows, and Gram and Schmidt's numbers in doubles. It uses
 * only operations that IEEE 754 rounds alike on every machine. */
#include "instances/lll.h"

#include <math.h>

#include <flint/fmpz_vec.h>

/* The usual choices of Lovasz's factor, and of the bound on a reduced coefficient. */
#define DELTA 0.99
#define ETA 0.51

typedef struct {
    fmpz *basis;
    size_t n;
    double *rows, *mu; /* n by n */
    double *squares;   /* of the lengths of the orthogonal rows */
} reduction;

static void orthogonalise(const reduction *state, size_t k)
{
    const size_t n = state->n;
    double *row = state->rows + k * n, *mu = state->mu + k * n;
    for (size_t i = 0; i < n; i++)
        row[i] = fmpz_get_d(state->basis + k * n + i);
    for (size_t j = 0; j <= k; j++) {
        double product = 0;
        for (size_t i = 0; i < n; i++)
            product += row[i] * state->rows[j * n + i];
        for (size_t i = 0; i < j; i++)
            product -= mu[i] * state->mu[j * n + i] * state->squares[i];
        if (j < k)
            mu[j] = product / state->squares[j];
        else
            state->squares[k] = product;
    }
}

/* Returns whether the row changed. */
static bool reduce_size(const reduction *state, size_t k)
{
    const size_t n = state->n;
    double *mu = state->mu + k * n;
    bool changed = false;
    fmpz_t multiple;
    fmpz_init(multiple);
    for (size_t j = k; j-- > 0;) {
        if (fabs(mu[j]) <= ETA)
            continue;
        const double nearest = round(mu[j]);
        fmpz_set_d(multiple, nearest);
        _fmpz_vec_scalar_submul_fmpz(state->basis + k * n, state->basis + j * n, n, multiple);
        for (size_t i = 0; i < j; i++)
            mu[i] -= nearest * state->mu[j * n + i];
        changed = true;
    }
    fmpz_clear(multiple);
    return changed;
}

void lll_reduce(fmpz *basis, size_t n)
{
    double *numbers = allocate(2 * n + 1, n * sizeof *numbers);
    const reduction state = {basis, n, numbers, numbers + n * n, numbers + 2 * n * n};
    for (size_t k = 0; k < n;) {
        do
            orthogonalise(&state, k);
        while (reduce_size(&state, k));
        const double mu = k > 0 ? state.mu[k * n + k - 1] : 0;
        if (k > 0 && state.squares[k] < (DELTA - mu * mu) * state.squares[k - 1]) {
            _fmpz_vec_swap(basis + k * n, basis + (k - 1) * n, n);
            k--;
        } else {
            k++;
        }
    }
    free(numbers);
}
