/* Discrete logarithms, by FLINT or from a table. */
#include <slpi/toolkit/logarithms.h>

#include "poly/image.h"

struct slpi_logarithms {
    bool is_smooth;
    ulong base, limit;
    nmod_discrete_log_pohlig_hellman_t method;
    slpi_image powers;
    slpi_position_index index;
};

slpi_logarithms *slpi_logarithms_create(const slpi_ring *field, ulong table_size)
{
    const ulong prime = field->mod.n;
    n_factor_t factors;
    n_factor_init(&factors);
    n_factor(&factors, prime - 1, 1);
    slpi_logarithms *logs = slpi_allocate(1, sizeof *logs);
    *logs = (slpi_logarithms){.is_smooth = prime > 2, .powers = {.ring = field}};
    for (int i = 0; i < factors.num; i++)
        logs->is_smooth &= factors.p[i] >> SLPI_SMOOTH_BITS == 0;
    nmod_discrete_log_pohlig_hellman_init(logs->method);
    logs->limit = FLINT_MIN(prime - 1, logs->is_smooth ? UWORD(1) << 63 : table_size);
    if (logs->is_smooth) {
        nmod_discrete_log_pohlig_hellman_precompute_prime(logs->method, prime);
        logs->base = nmod_discrete_log_pohlig_hellman_primitive_root(logs->method);
        return logs;
    }
    logs->base = n_primitive_root_prime_prefactor(prime, &factors);
    slpi_image_reserve(&logs->powers, logs->limit);
    for (ulong power = 1; logs->powers.length < logs->limit;
         power = nmod_mul(power, logs->base, field->mod))
        logs->powers.positions[logs->powers.length++] = power;
    slpi_image_index(&logs->index, &logs->powers, prime);
    return logs;
}

void slpi_logarithms_destroy(slpi_logarithms *logs)
{
    nmod_discrete_log_pohlig_hellman_clear(logs->method);
    slpi_image_clear(&logs->powers);
    slpi_position_index_clear(&logs->index);
    slpi_free(logs);
}

ulong slpi_logarithms_base(const slpi_logarithms *logs)
{
    return logs->base;
}

ulong slpi_logarithms_limit(const slpi_logarithms *logs)
{
    return logs->limit;
}

ulong slpi_logarithm(const slpi_logarithms *logs, ulong value)
{
    if (!logs->is_smooth)
        return slpi_image_find(&logs->powers, &logs->index, value);
    return value == 0 ? UWORD_MAX : nmod_discrete_log_pohlig_hellman_run(logs->method, value);
}
