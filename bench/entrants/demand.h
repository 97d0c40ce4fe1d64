/* How long a tree of processes has wanted a processor, which tells waiting from sleeping.
 *
 * The kernel's own count of waiting is for one thread, dies with it, and leaves out the time that
 * it was stopped. So the state of every thread is sampled.
 */
#ifndef BENCH_ENTRANTS_DEMAND_H
#define BENCH_ENTRANTS_DEMAND_H

#include "support/descendants.h"

/* Start it with the first field. */
typedef struct processor_demand {
    size_t threads;     /* any more than these compete with each other */
    double wanting_s;   /* in which some thread was running, ready to run, or stopped */
    double processor_s; /* that those threads could have used */
} processor_demand;

/* Takes the tree's present state for that of the last `seconds`. */
void demand_sample(processor_demand *demand, const descendant_list *tree, double seconds);

/* How much sooner it would have ended, had it got all that it wanted and not just `cpu_s`. */
double demand_unmet_s(const processor_demand *demand, double cpu_s);

#endif
