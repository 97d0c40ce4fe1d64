/* The algorithms, as data. Help, validation, reports and the conformance tests all read this. */
#ifndef SLPI_REGISTRY_H
#define SLPI_REGISTRY_H

#include <slpi/quotient.h>

SLPI_BEGIN_DECLS

typedef struct slpi_claims slpi_claims;
typedef struct slpi_registry slpi_registry;
typedef struct slpi_run slpi_run;

typedef enum slpi_kind {
    SLPI_DETERMINISTIC,
    SLPI_LAS_VEGAS,  /* may give up; never wrong if the bounds hold */
    SLPI_MONTE_CARLO /* may be wrong */
} slpi_kind;

/* Its place in the comparison with Huang and Gao's paper, by which reports group algorithms. */
typedef enum slpi_origin {
    SLPI_ORIGIN_OTHER,
    SLPI_ORIGIN_HUANG_GAO,  /* one of the paper's own */
    SLPI_ORIGIN_NEWER_RIVAL /* a published method that the paper does not measure */
} slpi_origin;

typedef enum slpi_option_type {
    SLPI_OPTION_INTEGER,
    SLPI_OPTION_REAL,
    SLPI_OPTION_CHOICE
} slpi_option_type;

/* Write this and slpi_algorithm with named fields and `.size = sizeof(...)`. Later releases may
 * append fields, and read them as zero where `size` shows that they are absent. */
typedef struct slpi_option {
    size_t size;
    const char *name;
    const char *help;
    slpi_option_type type;
    const char *initial;        /* the default, as text */
    double least, greatest;     /* for numbers; both ends are allowed */
    const char *const *choices; /* ended by NULL */
} slpi_option;

typedef struct slpi_algorithm {
    size_t size;
    const char *name;
    const char *summary;
    const char *reference; /* authors and year, or NULL */
    slpi_kind kind;
    unsigned rings;                    /* a mask of slpi_ring_kind */
    bool finds_bounds;                 /* it needs neither T nor D */
    const slpi_option *const *options; /* its own, ended by NULL; or NULL */

    /* The soft-Oh costs that its paper claims, in LaTeX, or NULL: ring operations over any ring,
     * and bit operations over GF(q). */
    const char *ring_cost;
    const char *field_cost;

    /* The highest powers of T, n and log D in ring_cost, or else in field_cost, with the factor L
     * left out. 0 means no claim. Without `claim`, costs and work are judged against these. */
    double exponent_terms, exponent_variables, exponent_log_degree;

    /* Appends the terms to `answer`, which starts as zero, in any order. See algorithm.h. */
    slpi_status (*interpolate)(slpi_poly *answer, slpi_run *run);

    /* States a bound for each metric; see claims.h. May be NULL. */
    void (*claim)(slpi_claims *claims);

    /* Raise it when a change alters the algorithm's counts or its random choices. */
    unsigned revision;

    /* It takes programs that divide. Only some built-in algorithms can; slpi_probe cannot. */
    bool divides;

    /* It can do with the values of slpi_probe_progression alone, and so takes a callback. The field
     * starts past the padding that the last one left in earlier releases. */
    uint64_t takes_callback;

    /* An slpi_origin, in a whole word so that no padding follows. */
    uint64_t origin;

    /* The power of log(1/mu) in its paper's cost; and that of n outside probes, where a term such
     * as n^omega makes it higher than `exponent_variables`. 0 means no claim. */
    double exponent_log_inverse_mu, exponent_variables_outside_probes;

    /* Not 0 if it may multiply the program out, and so has nothing to do on a sum of terms. */
    uint64_t expands;

    /* In place of `interpolate`, for an algorithm that finds all the outputs at once from
     * slpi_probe_points. Each answer starts empty, and is to be a quotient as quotient.h has it. */
    slpi_status (*recover_outputs)(slpi_quotient *answers, slpi_run *run);

    /* Not 0 if its answer counts and not its method, as with `auto`. The library may then do
     * without it, hand the work to `rays` or `packed`, or give it all the outputs as one
     * polynomial. */
    uint64_t adapts;
} slpi_algorithm;

/* A registry of the built-in algorithms. */
slpi_registry *slpi_registry_create(void);
void slpi_registry_destroy(slpi_registry *registry);

/* Copies the description, but not the strings and options that it points to. Fails if the name is
 * taken, or holds anything but lower-case letters, digits, '-' and '_'. */
slpi_status slpi_registry_add(slpi_registry *registry, const slpi_algorithm *algorithm,
                              slpi_error *error);

size_t slpi_registry_count(const slpi_registry *registry);
const slpi_algorithm *slpi_registry_at(const slpi_registry *registry, size_t index);

/* Ignores letter case. NULL if there is none. */
const slpi_algorithm *slpi_registry_find(const slpi_registry *registry, const char *name);

/* "deterministic", "Las Vegas" or "Monte Carlo". */
const char *slpi_kind_name(slpi_kind kind);

/* An algorithm's options, its own and then those that all share; NULL past the last. */
const slpi_option *slpi_algorithm_option(const slpi_algorithm *algorithm, size_t index);

/* Reads a value of `option` from text: a number, or the index of a choice. */
slpi_status slpi_option_parse(double *value, const slpi_option *option, const char *text,
                              slpi_error *error);

SLPI_END_DECLS

#endif
