/* The table of dialects. */
#include "reader/dialect.h"

#include <strings.h>

const slpi_dialect slpi_plain_dialect = {.name = NULL};

static const slpi_dialect dialects[] = {
    {.name = "c", .has_e_exponents = true, .has_suffixes = true},
    {.name = "form"},
    {.name = "fortran", .has_e_exponents = true, .is_fortran = true},
    {.name = "julia", .has_e_exponents = true, .has_any_separators = true, .slashes_divide = true},
    {.name = "macaulay2", .has_e_exponents = true, .slashes_round = true, .dashes_comment = true},
    {.name = "maple", .has_e_exponents = true},
    {.name = "mathematica", .has_no_exponents = true},
    {.name = "pari", .has_e_exponents = true},
    {.name = "python", .has_e_exponents = true, .has_any_separators = true, .slashes_round = true},
    {.name = "singular", .has_short_monomials = true},
    {.name = "sympy", .has_e_exponents = true, .has_any_separators = true, .slashes_round = true}};

const char *slpi_dialect_name(size_t index)
{
    return index < sizeof dialects / sizeof *dialects ? dialects[index].name : NULL;
}

const slpi_dialect *slpi_dialect_named(const char *name)
{
    for (size_t i = 0; slpi_dialect_name(i) != NULL; i++)
        if (strcasecmp(dialects[i].name, name) == 0)
            return &dialects[i];
    return NULL;
}
