/* primesieve's iterator, made safe. It is no part of the public toolkit, whose users need not have
 * primesieve. */
#ifndef SLPI_ALGORITHMS_TOOLKIT_SIEVE_H
#define SLPI_ALGORITHMS_TOOLKIT_SIEVE_H

#include <primesieve.h>

#include <slpi/base.h>

/* The iterator is the one part of primesieve that never starts threads. Should it fail, as it does
 * when memory is short, FLINT finds the prime after `previous`. */
ulong slpi_next_prime(primesieve_iterator *iterator, ulong previous);

#endif
