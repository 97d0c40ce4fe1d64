/* Kronecker's substitution in pieces: consecutive variables form a group while their exponents,
 * as digits of one number K . e, stay below a limit.
 */
#ifndef SLPI_ALGORITHMS_COMMON_GROUPS_H
#define SLPI_ALGORITHMS_COMMON_GROUPS_H

#include "base/arithmetic.h"

typedef struct slpi_groups {
    size_t variables, count;
    size_t *group_of;
    ulong *multipliers;     /* K */
    ulong *radices;         /* each variable's degree bound plus one */
    size_t *ends;           /* each group's last variable plus one */
    ulong *ranges;          /* each group's K . e is below this */
    slpi_wide *reciprocals; /* 2^128 over each range, rounded up */
} slpi_groups;

/* Each degree is below `limit`, which is at most 2^63. */
void slpi_groups_init(slpi_groups *groups, const ulong *degrees, size_t variables, ulong limit);
void slpi_groups_clear(slpi_groups *groups);

/* Writes the exponents of one group's variables, from a number within its range.
 *
 * They are the digits of the fraction number / range, so each takes one product and no division. In
 * 64 bits that fraction is too high by under 1.5 units, and the next number's is 2 or more higher.
 */
static inline void slpi_groups_decode(ulong *exponents, const slpi_groups *groups, size_t group,
                                      ulong number)
{
    const size_t first = group == 0 ? 0 : groups->ends[group - 1];
    ulong fraction = (ulong)(number * groups->reciprocals[group] >> 64) + 1;
    for (size_t i = groups->ends[group]; i-- > first;) {
        const slpi_wide scaled = (slpi_wide)fraction * groups->radices[i];
        exponents[i] = (ulong)(scaled >> 64);
        fraction = (ulong)scaled;
    }
}

#endif
