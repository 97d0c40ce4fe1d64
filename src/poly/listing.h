/* The other form of a polynomial's exponents: each term lists the powers that it has. It is for an
 * answer with far more variables than a term has, whose packed form would grow with their square.
 * Such an answer can be read, printed and checked; slpi_poly_open packs it for anything else.
 */
#ifndef SLPI_POLY_LISTING_H
#define SLPI_POLY_LISTING_H

#include "poly/poly.h"

/* The exponent is not zero, may be negative, and is below 2^61 in size. */
typedef struct slpi_listed_power {
    size_t variable;
    slong exponent;
} slpi_listed_power;

/* A term's, by variable. */
typedef struct slpi_listed_monomial {
    const slpi_listed_power *first, *end;
} slpi_listed_monomial;

typedef struct slpi_listing {
    size_t *starts; /* of each term among the powers, and then their count */
    slpi_listed_power *powers;
    size_t power_capacity;
} slpi_listing;

static inline slpi_listed_monomial slpi_listed_term(const slpi_poly *poly, size_t term)
{
    const slpi_listing *listing = poly->listing;
    return (slpi_listed_monomial){listing->powers + listing->starts[term],
                                  listing->powers + listing->starts[term + 1]};
}

void slpi_listing_destroy(slpi_listing *listing);

/* Adds a term to a polynomial that is new or listed, with `offset` taken from its variables.
 * Returns its coefficient, which is zero. */
ulong *slpi_poly_list_term(slpi_poly *poly, slpi_listed_monomial monomial, size_t offset);

/* Normalises a listed polynomial, and packs it unless that would take far more room. */
void slpi_poly_settle_listing(slpi_poly *poly, size_t threads);

/* For slpi_poly_open. */
void slpi_poly_pack_listing(slpi_poly *poly);

/* As slpi_poly_degree_bound, of it times the monomial that clears its negative exponents, plus that
 * monomial's degree. */
void slpi_listing_degree_bound(fmpz_t result, const slpi_poly *poly);

/* Multiplies `count` values by the monomials of the terms from `first` on. False if a coordinate
 * with a negative exponent is zero. */
bool slpi_listing_scale(ulong *values, size_t first, size_t count, const slpi_poly *poly,
                        const ulong *point, const slpi_ring *ring);

#endif
