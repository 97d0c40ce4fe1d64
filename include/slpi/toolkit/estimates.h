/* What the algorithms' claims share: sizes of primes, and the bounds of the univariate algorithms
 * that others call.
 *
 * Bounds on counts have their proofs' constants, so no run passes them; for a Las Vegas algorithm
 * they bound the mean. Bounds on work count operations on words, with no constants. In formulas,
 * "lg" stands for a factor of at most log(nT log D), which soft-Oh hides; k is the degree of
 * the extension field, about (log D + log q) / log q; and s is the number of random scalings.
 */
#ifndef SLPI_TOOLKIT_ESTIMATES_H
#define SLPI_TOOLKIT_ESTIMATES_H

#include <math.h>

#include <slpi/claims.h>

SLPI_BEGIN_DECLS

/* Bounds on a list of primes. */
typedef struct slpi_prime_sizes {
    double count, largest, sum;
} slpi_prime_sizes;

slpi_prime_sizes slpi_estimate_first_primes(double count);

/* The fewest first primes whose product passes 2^bits. */
slpi_prime_sizes slpi_estimate_primes_with_bits(double bits);

/* The work of drawing one prime from (lambda, 2 lambda]: ln lambda tries, each a modular power. */
static inline double slpi_estimate_random_prime(double lambda)
{
    return log(lambda) * log2(lambda);
}

/* The work of a fast algorithm on `size` words that goes down a tree of products. */
static inline double slpi_estimate_product_tree(double size)
{
    return size * pow(log2(size + 2), 2);
}

/* M: the work of multiplying integers of so many bits. GMP's transforms take over from Karatsuba's
 * and Toom's methods at some thousands of words. */
static inline double slpi_estimate_product(double bits)
{
    const double words = 1 + bits / FLINT_BITS;
    return fmin(pow(words, log2(3)), 10 * words * log2(words + 2));
}

/* How often a bound on the terms can be halved before it is 0. */
static inline unsigned slpi_halvings(double terms)
{
    return (unsigned)ilogb(terms) + 1;
}

static inline double slpi_halved(double terms, unsigned times)
{
    return floor(ldexp(terms, -(int)times));
}

/* slpi_scaled, for a claim. */
double slpi_claims_scaled(const slpi_claims *claims, double size, double least);

/* A term of the sum of the moduli, and so of the cost, for probes over the ring itself. */
void slpi_claim_moduli(slpi_claims *claims, const char *formula, double sum);

/* The same for the probes that lift exponents. */
void slpi_claim_lifts(slpi_claims *claims, const char *formula, double sum);

/* A univariate problem, by its sizes. */
typedef struct slpi_problem_sizes {
    double terms, bits; /* T_1 and log2 D */
    double known;       /* the terms of f* */
    double tolerance;
} slpi_problem_sizes;

/* The whole of f under Kronecker's substitution. */
slpi_problem_sizes slpi_kronecker_sizes(const slpi_claims *claims);

/* The parts of a univariate algorithm's bounds, which its caller names and adds up. */
typedef struct slpi_solver_bounds {
    double rounds;
    double prime_probes, prime_moduli; /* at primes, to choose one or to vote */
    double lift_probes, lift_moduli;
    double extension;  /* the degree of the probes' field */
    double primes;     /* work to find them */
    double lookups;    /* of one term in one image */
    double reductions; /* work to reduce exponents, which are log2 D bits long */
    double arithmetic; /* work in Chinese remaindering, or in an extension field */
} slpi_solver_bounds;

SLPI_END_DECLS

#endif
