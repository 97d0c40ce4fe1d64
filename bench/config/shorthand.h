/* Axes that are written as logarithms of others: log2_q for rings, and log2_inv_mu for mu. */
#ifndef BENCH_CONFIG_SHORTHAND_H
#define BENCH_CONFIG_SHORTHAND_H

#include "config/axis.h"

/* Replaces them, in the config's sweep, by the axes that they stand for. */
bool expand_logarithmic_axes(json_t *config, slpi_error *error);

/* The other key for the same axis, such as D for log2_D and log2_D for D; or NULL. */
const char *other_spelling(const char *key);

#endif
