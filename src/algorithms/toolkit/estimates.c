/* Estimates of the sizes of primes, and the common terms of claims. */
#include <slpi/toolkit/estimates.h>
#include <slpi/toolkit/options.h>
#include <slpi/toolkit/primes.h>

#include "algorithms/toolkit/sieve.h"

/* Up to here primes are listed, which takes a millisecond. Beyond, the prime number theorem is
 * within 0.5%. */
#define LISTED_BITS 0x1p20

slpi_prime_sizes slpi_estimate_first_primes(double count)
{
    /* Rosser's bound on the largest holds from the 6th prime on, and Mandl's on the sum from the
     * 9th. */
    const double rank = fmax(count, 9), largest = rank * (log(rank) + log(log(rank)));
    return (slpi_prime_sizes){count, largest, count * largest / 2};
}

slpi_prime_sizes slpi_estimate_primes_with_bits(double bits)
{
    if (bits > LISTED_BITS) {
        const double largest = 1.005 * bits * M_LN2, count = largest / (log(largest) - 1.112);
        return (slpi_prime_sizes){count, largest, count * largest / 2};
    }
    slpi_prime_sizes sizes = {0};
    primesieve_iterator iterator;
    primesieve_init(&iterator);
    /* The margin covers the rounding here and in slpi_primes_with_bits. */
    double left = bits + 0x1p-12;
    while (left > 0) {
        sizes.largest = (double)slpi_next_prime(&iterator, (ulong)sizes.largest);
        sizes.count++;
        sizes.sum += sizes.largest;
        left -= log2(sizes.largest);
    }
    primesieve_free_iterator(&iterator);
    return sizes;
}

double slpi_claims_scaled(const slpi_claims *claims, double size, double least)
{
    return fmax(least, ceil(size * slpi_claims_option(claims, &slpi_option_prime_scale)));
}

void slpi_claim_moduli(slpi_claims *claims, const char *formula, double sum)
{
    slpi_claims_add(claims, SLPI_METRIC_MODULUS_SUM, formula, sum);
    slpi_claims_add(claims, SLPI_METRIC_PROBE_COST, formula, sum);
}

void slpi_claim_lifts(slpi_claims *claims, const char *formula, double sum)
{
    slpi_claim_moduli(claims, formula, sum);
    slpi_claims_add(claims, SLPI_METRIC_LIFT_COST, formula, sum);
}

slpi_problem_sizes slpi_kronecker_sizes(const slpi_claims *claims)
{
    return (slpi_problem_sizes){.terms = slpi_claims_terms(claims),
                                .bits =
                                    slpi_claims_variables(claims) * slpi_claims_log2_degree(claims),
                                .tolerance = slpi_claims_option(claims, &slpi_option_mu)};
}
