/* What the algorithms that need a prime with no collision share: Garg and Schost's decoding, the
 * range in which most primes are good, and the deterministic test of an answer.
 */
#ifndef SLPI_ALGORITHMS_COMMON_GOOD_IMAGES_H
#define SLPI_ALGORITHMS_COMMON_GOOD_IMAGES_H

#include <slpi/toolkit/estimates.h>

#include "algorithms/common/residual.h"

/* Of the images seen, some with the most terms t: enough for their primes to pass 2 D^t. Start it
 * as all zero but `degree`. */
typedef struct slpi_good_images {
    const fmpz *degree;
    size_t terms, count, capacity, prime_capacity;
    double bits; /* of the product of the primes */
    ulong *primes;
    slpi_image *images;
} slpi_good_images;

void slpi_good_images_clear(slpi_good_images *good);

/* May take the image's contents. An image with more terms than any before restarts the list. */
void slpi_good_images_offer(slpi_good_images *good, slpi_image *image, ulong prime);

/* How many more primes of this size the list needs. */
size_t slpi_good_images_lack(const slpi_good_images *good, ulong prime);

/* Finds the exponents as the roots of the product of (y - e), which does not depend on their
 * order. False if one is not below the degree. */
bool slpi_good_images_decode(slpi_poly *result, const slpi_good_images *good, slpi_run *run);

/* A lambda, at least `least`, such that more than half of the primes in (lambda, 2 lambda] are
 * good. */
slpi_status slpi_good_prime_range(ulong *lambda, const slpi_univariate *problem, double least,
                                  slpi_run *run);

/* Whether the residual is `candidate`, given that the bounds hold. */
slpi_status slpi_verify_by_images(bool *equal, const slpi_poly *candidate,
                                  const slpi_univariate *problem, slpi_run *run);

/* For claims, under Kronecker's substitution: that lambda, and the terms that decoding and the test
 * of an answer add. */
double slpi_estimate_good_prime_range(double least, const slpi_claims *claims);
void slpi_claim_decoding(slpi_claims *claims);
void slpi_claim_verification(slpi_claims *claims);

/* Probes at a time: enough for threads to share. */
#define SLPI_IMAGE_BATCH ((size_t)64)

#endif
