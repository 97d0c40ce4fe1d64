/* From a plan to a circuit of the kernel, differentiating on the way. */
#ifndef SLPI_PROBE_LOWERING_H
#define SLPI_PROBE_LOWERING_H

#include "kernel/circuit.h"
#include "probe/jets.h"
#include "probe/run.h"

/* The outputs are the value and then each group's derivative. Monomials are the plan's literals. */
void slpi_lower_to_circuit(slpi_circuit *circuit, const slpi_view *view,
                           const slpi_jet_shape *shape);

#endif
