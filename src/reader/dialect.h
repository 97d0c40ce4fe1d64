/* What only the source of a text can settle. The plain language reads all that has one meaning. */
#ifndef SLPI_READER_DIALECT_H
#define SLPI_READER_DIALECT_H

#include <slpi/program.h>

typedef struct slpi_dialect {
    const char *name;
    bool has_e_exponents;     /* 2e3 is 2000 */
    bool has_no_exponents;    /* 2e3 is 2*e3, and x(y) is a product */
    bool has_suffixes;        /* 2.0f and 2L are numbers */
    bool has_any_separators;  /* 1_0 is 10 */
    bool is_fortran;          /* 2d0 and 2.0_dp are numbers; fixed form; names in any letter case */
    bool slashes_divide;      /* a // b is a fraction */
    bool slashes_round;       /* a // b is a floor, and so refused */
    bool dashes_comment;      /* -- starts a comment */
    bool has_short_monomials; /* 6x2y is 6*x^2*y */
} slpi_dialect;

extern const slpi_dialect slpi_plain_dialect;

/* In any letter case. NULL if there is none. */
const slpi_dialect *slpi_dialect_named(const char *name);

#endif
