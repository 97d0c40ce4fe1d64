/* Sampling the states of threads. */
#include "entrants/demand.h"

#include <math.h>

void demand_sample(processor_demand *demand, const descendant_list *tree, double seconds)
{
    size_t count = 0;
    for (size_t i = 0; i < tree->count && count < demand->threads; i++)
        count += count_ready_threads(tree->members[i], demand->threads - count);
    demand->wanting_s += count > 0 ? seconds : 0;
    demand->processor_s += (double)count * seconds;
}

double demand_unmet_s(const processor_demand *demand, double cpu_s)
{
    return demand->processor_s > 0 ? demand->wanting_s * fmax(0, 1 - cpu_s / demand->processor_s)
                                   : 0;
}
