/* Options that several algorithms take. */
#ifndef SLPI_TOOLKIT_OPTIONS_H
#define SLPI_TOOLKIT_OPTIONS_H

#include <slpi/algorithm.h>

SLPI_BEGIN_DECLS

extern const slpi_option slpi_option_mu, slpi_option_prime_scale, slpi_option_choices,
    slpi_option_skip_empty;

/* A size that a proof asks for, times prime_scale, rounded up, and at least `least`. */
double slpi_scaled(const slpi_run *run, double size, double least);

SLPI_END_DECLS

#endif
