/* Kronecker's substitution in pieces: consecutive variables form a group while their exponents,
 * as digits of one number K . e, stay below a limit.
 */
#ifndef SLPI_ALGORITHMS_COMMON_GROUPS_H
#define SLPI_ALGORITHMS_COMMON_GROUPS_H

#include "base/arithmetic.h"

typedef struct slpi_groups {
    size_t variables, count;
    size_t *group_of;
    ulong *multipliers;    /* K */
    slpi_divisor *radices; /* each variable's degree bound plus one */
    size_t *ends;          /* each group's last variable plus one */
    ulong *ranges;         /* each group's K . e is below this */
} slpi_groups;

/* Each degree is below `limit`, which is at most 2^63. */
void slpi_groups_init(slpi_groups *groups, const ulong *degrees, size_t variables, ulong limit);
void slpi_groups_clear(slpi_groups *groups);

/* Writes the exponents of one group's variables, from a number within its range. */
static inline void slpi_groups_decode(ulong *exponents, const slpi_groups *groups, size_t group,
                                      ulong number)
{
    const size_t last = groups->ends[group] - 1;
    for (size_t i = group == 0 ? 0 : groups->ends[group - 1]; i < last; i++)
        number = slpi_divide(&exponents[i], number, groups->radices[i]);
    exponents[last] = number;
}

#endif
