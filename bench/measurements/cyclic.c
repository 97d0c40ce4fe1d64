/* A cyclic product modulo an ordinary 50-bit prime: each vector path against FLINT and NTL. */
#include "kernel/cyclic.h"
#include "ntl.h"
#include "timing.h"

#include <flint/nmod_poly.h>

typedef struct {
    slpi_factors factors;
    nmod_t mod;
    ulong *result;
    slpi_cyclic cyclic;
} product;

static void with_kernel(void *data)
{
    product *job = data;
    slpi_cyclic_mul(job->result, &job->factors, job->mod, &job->cyclic);
}

static void with_flint(void *data)
{
    const product *job = data;
    const size_t length = job->factors.wrap;
    _nmod_poly_mul(job->result, job->factors.a, length, job->factors.b, length, job->mod);
    _nmod_vec_add(job->result, job->result, job->result + length, length - 1, job->mod);
}

static bool measure(size_t length, nmod_t mod)
{
    static const char *const paths[] = {"avx512", "avx2", "portable"};
    slpi_random random;
    slpi_random_init(&random, length);
    ulong *a = allocate(2 * length, sizeof *a);
    for (size_t i = 0; i < 2 * length; i++)
        a[i] = slpi_random_below(mod.n, &random);
    product *jobs = allocate(4, sizeof *jobs);
    contender contenders[5];
    size_t count = 0;
    for (size_t i = 0; i < 4; i++) {
        if (i > 0 && slpi_path_find(paths[i - 1]) == NULL)
            continue;
        jobs[count] = (product){
            {a, a + length, length, length, length}, mod, allocate(2 * length, sizeof *a), {0}};
        slpi_cyclic_init(&jobs[count].cyclic, slpi_path_find(paths[i == 0 ? 2 : i - 1]));
        jobs[count].cyclic.prefers_flint = false;
        contenders[count] =
            (contender){.run = i == 0 ? with_flint : with_kernel, .data = &jobs[count]};
        count++;
    }
    bool same = true;
    double ntl = HUGE_VAL;
#ifdef HAVE_NTL
    ntl_prepare(a, a + length, length, mod.n);
    contenders[count] = (contender){.run = ntl_multiply};
    race(contenders, count + 1, length < 500000 ? 41 : 7);
    ntl = contenders[count].seconds;
    same = ntl_coefficient(length / 2) == jobs[0].result[length / 2];
#else
    race(contenders, count, length < 500000 ? 41 : 7);
#endif
    printf("%-8zu  FLINT %-8s  NTL %-8s", length, duration_text(contenders[0].seconds),
           isinf(ntl) ? "absent" : duration_text(ntl));
    for (size_t i = count; i-- > 0;) {
        same = same && _nmod_vec_equal(jobs[i].result, jobs[0].result, length);
        if (i > 0)
            printf("  %s %s (x%.2f)", jobs[i].cyclic.path->name,
                   duration_text(contenders[i].seconds),
                   fmin(ntl, contenders[0].seconds) / contenders[i].seconds);
        slpi_cyclic_clear(&jobs[i].cyclic);
        free(jobs[i].result);
    }
    puts(same ? "" : "  DIFFERENT RESULTS");
    free(jobs);
    free(a);
    return same;
}

int main(void)
{
    static const size_t lengths[] = {10007, 100003, 1000003};
    const nmod_t mod = slpi_nmod_of(n_nextprime(UWORD(1000000000000000), 1));
    printf("Cyclic products modulo %lu, FLINT %s; x is the speed beside the better library\n",
           mod.n, flint_version);
    bool same = true;
    for (size_t i = 0; i < COUNT_OF(lengths); i++)
        same = measure(lengths[i], mod) && same;
    return same ? 0 : 1;
}
