/* Rational coefficients from their residues, where no common denominator is known. */
#ifndef SLPI_ALGORITHMS_COMMON_FRACTIONS_H
#define SLPI_ALGORITHMS_COMMON_FRACTIONS_H

#include "algorithms/common/remaindering.h"

/* As slpi_reconstruct_coefficients. */
slpi_status slpi_reconstruct_fractions(slpi_poly *answer, slpi_poly *support,
                                       slpi_residue_source source, void *data, slpi_run *run);

#endif
