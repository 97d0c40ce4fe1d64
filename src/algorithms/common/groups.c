/* Grouping variables, and decoding a group's exponents. */
#include "algorithms/common/groups.h"

#include "base/memory.h"

void slpi_groups_init(slpi_groups *groups, const ulong *degrees, size_t variables, ulong limit)
{
    *groups = (slpi_groups){.variables = variables,
                            .group_of = slpi_allocate(variables, sizeof(size_t)),
                            .multipliers = slpi_allocate(variables, sizeof(ulong)),
                            .radices = slpi_allocate(variables, sizeof(ulong)),
                            .ends = slpi_allocate(variables, sizeof(size_t)),
                            .ranges = slpi_allocate(variables, sizeof(ulong)),
                            .reciprocals = slpi_allocate(variables, sizeof(slpi_wide))};
    for (size_t i = 0; i < variables; i++) {
        const ulong radix = degrees[i] + 1;
        if (i == 0 || groups->ranges[groups->count - 1] > limit / radix)
            groups->ranges[groups->count++] = 1;
        const size_t group = groups->count - 1;
        groups->group_of[i] = group;
        groups->multipliers[i] = groups->ranges[group];
        groups->radices[i] = radix;
        groups->ranges[group] *= radix;
        groups->ends[group] = i + 1;
    }
    for (size_t group = 0; group < groups->count; group++)
        groups->reciprocals[group] = ~(slpi_wide)0 / groups->ranges[group] + 1;
}

void slpi_groups_clear(slpi_groups *groups)
{
    slpi_free(groups->group_of);
    slpi_free(groups->multipliers);
    slpi_free(groups->radices);
    slpi_free(groups->ends);
    slpi_free(groups->ranges);
    slpi_free(groups->reciprocals);
    *groups = (slpi_groups){0};
}
