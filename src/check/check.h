/* The check: a polynomial against a program at random points. It runs the instructions as written,
 * so that a fault in the plan or in a probe cannot hide itself. docs/algorithms.md has the bound.
 */
#ifndef SLPI_CHECK_CHECK_H
#define SLPI_CHECK_CHECK_H

#include "slp/program/program.h"

/* The promise of docs/algorithms.md: a wrong answer passes with probability below 2^-this. */
#define SLPI_ERROR_BITS 32

/* A ring is used as it is if each point gains this many bits; otherwise it is extended. */
#define SLPI_LEAST_GAIN 8

typedef struct slpi_comparison {
    const slpi_program *program;
    const slpi_poly *poly;
    const slpi_poly *denominator; /* by which it is divided, or NULL */
    size_t threads;
    bool trusts_callback; /* its bound on the degree, which an algorithm's own test may do */

    /* Results. */
    uint64_t points;
    uint64_t extension_sum; /* of the degrees of the points' rings over the polynomial's */
    double error_log2;
    double assumed_degree;  /* that bound needs a callback's degree below this; else infinite */
    slpi_node zero_divisor; /* the latest division that failed */
} slpi_comparison;

/* SLPI_OK if they agree, SLPI_WRONG if not, or why they cannot be compared. */
slpi_status slpi_compare_at_points(slpi_comparison *comparison, slpi_random *random,
                                   slpi_error *error);

/* The same for the zero polynomial. SLPI_BAD_INPUT shows for certain which divisor is zero. */
slpi_status slpi_compare_with_zero(const slpi_program *program, const slpi_ring *ring,
                                   slpi_random *random, slpi_error *error);

#endif
