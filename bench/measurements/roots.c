/* The tangent Graeffe root finder beside FLINT's, on the same polynomials. */
#include <slpi/toolkit/graeffe.h>

#include "timing.h"

typedef struct {
    nmod_poly_t poly;
    ulong *roots;
    slpi_random random;
    bool has_failed;
} workload;

static void by_flint(void *data)
{
    workload *work = data;
    work->has_failed |= !nmod_poly_find_distinct_nonzero_roots(work->roots, work->poly);
}

static void by_graeffe(void *data)
{
    workload *work = data;
    work->has_failed |= !slpi_graeffe_roots(work->roots, work->poly, &work->random);
}

static bool compare(unsigned bits, size_t degree)
{
    workload work = {.roots = allocate(degree, sizeof(ulong))};
    slpi_random_init(&work.random, 1);
    const ulong prime = slpi_graeffe_prime(bits, &work.random), gap = (prime - 1) / degree;
    for (size_t i = 0; i < degree; i++)
        work.roots[i] = 1 + i * gap + slpi_random_below(gap, &work.random);
    nmod_poly_init(work.poly, prime);
    nmod_poly_product_roots_nmod_vec(work.poly, work.roots, (slong)degree);
    contender contenders[] = {{.run = by_flint, .data = &work}, {.run = by_graeffe, .data = &work}};
    race(contenders, COUNT_OF(contenders), 3);
    printf("| %u | %zu | %.3g | %.3g | %.1f |\n", bits + 1, degree, 1e3 * contenders[0].seconds,
           1e3 * contenders[1].seconds, contenders[0].seconds / contenders[1].seconds);
    nmod_poly_clear(work.poly);
    free(work.roots);
    return !work.has_failed;
}

int main(void)
{
    puts("| Bits of the prime | Degree | FLINT, ms | Tangent Graeffe, ms | Ratio "
         "|\n|---|---|---|---|---|");
    return compare(30, 10000) && compare(61, 100) && compare(61, 10000) ? 0 : 1;
}
