/* Options that several algorithms take. */
#ifndef SLPI_TOOLKIT_OPTIONS_H
#define SLPI_TOOLKIT_OPTIONS_H

#include <slpi/algorithm.h>

SLPI_BEGIN_DECLS

extern const slpi_option slpi_option_mu, slpi_option_prime_scale, slpi_option_choices,
    slpi_option_skip_empty, slpi_option_prime_count, slpi_option_most_rounds;

/* A size that a proof asks for, times prime_scale, rounded up, and at least `least`. */
double slpi_scaled(const slpi_run *run, double size, double least);

/* How many distinct primes surely multiply to 2^bits, by that value of prime_count. */
double slpi_primes_counted(double bits, double prime_count);

/* Whether most_rounds forbids another round after so many. */
bool slpi_is_past_most_rounds(uint64_t rounds, const slpi_run *run);

SLPI_END_DECLS

#endif
