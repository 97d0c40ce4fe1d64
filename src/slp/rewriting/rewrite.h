/* Making one program from another. */
#ifndef SLPI_SLP_REWRITING_REWRITE_H
#define SLPI_SLP_REWRITING_REWRITE_H

#include "slp/program/point.h"

/* How determinants are written out. */
typedef enum slpi_method {
    SLPI_METHOD_SHORTEST,    /* without division, in the fewest instructions */
    SLPI_METHOD_MINORS,      /* without division, and by minors unless that is far longer */
    SLPI_METHOD_ELIMINATION, /* with division */
    SLPI_METHOD_KEPT         /* they are not */
} slpi_method;

typedef enum slpi_minors_way {
    SLPI_MINORS_BY_ROWS,
    SLPI_MINORS_BY_COLUMNS,
    SLPI_MINORS_BY_ROWS_BACKWARDS,
    SLPI_MINORS_BY_COLUMNS_BACKWARDS,
    SLPI_MINORS_CHOSEN /* the way with the fewest instructions, or with sums that are quickest to
                          merge */
} slpi_minors_way;

typedef struct slpi_rewriting {
    slpi_method method;
    const slpi_pivots *pivots; /* for elimination: those of each of the source's matrices */
    double most_instructions;
    slpi_minors_way minors;
    bool balances_products;  /* a chain of products becomes a tree */
    slpi_poly *const *known; /* if not NULL, the value of each of the source's matrices, or NULL */
    size_t first_variable;   /* of the target, that stands for the source's first */
    const fmpz *modulus;     /* if not NULL, integers become their least residues, of either sign */
} slpi_rewriting;

/* Whether balancing its products could be worth a try. */
bool slpi_program_has_long_product(const slpi_program *program);

/* An empty program with the same variables. */
slpi_program *slpi_program_like(const slpi_program *source);

/* Appends what `result` needs to another program. With `how` NULL, determinants stay as they are.
 */
slpi_node slpi_program_copy(slpi_program *target, const slpi_program *source, slpi_node result,
                            const slpi_rewriting *how);

/* The same for several results, which share their work. Each is replaced by its copy. */
void slpi_program_copy_all(slpi_program *target, const slpi_program *source, slpi_node *results,
                           size_t count, const slpi_rewriting *how);

/* The same output with no determinant, and with no bounds. NULL if that takes too many
 * instructions, which is mostly known before they are made. */
slpi_program *slpi_program_rewrite(const slpi_program *source, slpi_rewriting how);

/* The shortest such program for values at points, which may divide. Its pivots are chosen at a
 * random point of `field`, which must be large. `generator_field` is as in slpi_point. */
slpi_program *slpi_program_for_points(const slpi_program *source, const slpi_ring *field,
                                      const slpi_ring *generator_field, double most_instructions,
                                      slpi_random *random);

#endif
