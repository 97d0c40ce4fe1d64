/* Choosing the vector path for this processor. */
#include "kernel/path.h"

#include <string.h>

#include "base/memory.h"

extern const slpi_path slpi_path_portable;
#ifdef SLPI_HAVE_X86_PATHS
extern const slpi_path slpi_path_avx2, slpi_path_avx512;
#endif

const slpi_path *slpi_path_find(const char *name)
{
    const bool any = strcmp(name, "auto") == 0;
#ifdef SLPI_HAVE_X86_PATHS
    if ((any || strcmp(name, "avx512") == 0) && __builtin_cpu_supports("avx512ifma") &&
        __builtin_cpu_supports("avx512dq"))
        return &slpi_path_avx512;
    if ((any || strcmp(name, "avx2") == 0) && __builtin_cpu_supports("avx2") &&
        __builtin_cpu_supports("fma"))
        return &slpi_path_avx2;
#endif
    return any || strcmp(name, "portable") == 0 ? &slpi_path_portable : NULL;
}

const char *slpi_vector_path(void)
{
    return slpi_path_find("auto")->name;
}

void slpi_transform_init(slpi_transform *transform, ulong prime, const slpi_path *path)
{
    *transform = (slpi_transform){.path = path, .root_count = 1};
    slpi_prime_init(&transform->prime, prime);
    transform->unit = nmod_pow_ui(2, path->unit_bits, transform->prime.mod);
    transform->minus_one = path->prepare(prime - 1, &transform->prime);
    transform->roots = slpi_allocate(1, sizeof *transform->roots);
    transform->roots[0] = path->prepare(1, &transform->prime);
}

void slpi_transform_clear(slpi_transform *transform)
{
    slpi_free(transform->roots);
}

void slpi_transform_reserve(slpi_transform *transform, size_t size)
{
    const size_t count = size / 2;
    if (count <= transform->root_count)
        return;
    const slpi_prime *prime = &transform->prime;
    ulong *plain = slpi_allocate(count, sizeof *plain);
    plain[0] = 1;
    for (size_t known = 1; known < count; known *= 2)
        _nmod_vec_scalar_mul_nmod(plain + known, plain, known, slpi_prime_root(prime, 4 * known),
                                  prime->mod);
    transform->roots = slpi_reallocate(transform->roots, count, sizeof *transform->roots);
    for (size_t i = transform->root_count; i < count; i++)
        transform->roots[i] = transform->path->prepare(plain[i], prime);
    transform->root_count = count;
    slpi_free(plain);
}
