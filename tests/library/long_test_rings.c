/* Every algorithm over rings on both sides of each size at which the code takes another way. */
#include <flint/ulong_extras.h>

#include "support/grid.h"

static void run_ring(grid *cells, const char *ring)
{
    static const size_t variables[] = {1, 2, 5};
    const fmpz degree = 16;
    for (size_t i = 0; i < COUNT_OF(variables); i++)
        grid_run_cell(cells, ring, variables[i], &degree);
}

TEST(each_kind_of_ring_at_its_thresholds)
{
    static const char *const rings[] = {
        "Z", "Q",
        /* The check factors a word, and tries divisors up to 2^16 of anything longer. */
        "Z/4", "Z/6", "Z/2^32", "Z/4294049777", "Z/2^63", "Z/2^64-1", "Z/2^64", "Z/2^64+1",
        "Z/3^50", "Z/2^128+1",
        /* A characteristic on both sides of D. */
        "GF(2)", "GF(3)", "GF(13)", "GF(17)",
        /* peel takes derivatives from 9 bits, and works over Z from 15. */
        "GF(251)", "GF(257)", "GF(16381)", "GF(16411)",
        /* ben-or-tiwari's table ends at 2^22, and kaltofen-lee extends a field below 2^30. */
        "GF(4194301)", "GF(4194319)", "GF(2^30-35)", "GF(2^30+3)",
        /* Half a word, peel's 40 bits, the vector lanes' 50, a small fmpz, and a word. */
        "GF(2^31-1)", "GF(2^32-5)", "GF(2^32+15)", "GF(2^39-7)", "GF(2^40+15)", "GF(2^50-27)",
        "GF(2^50+55)", "GF(2^62-57)", "GF(2^62+135)", "GF(2^63-25)", "GF(2^63+29)", "GF(2^64-59)",
        "GF(2^64+13)", "GF(2^128+51)",
        /* Graeffe's method needs a large power of two in P - 1. */
        "GF(65537)", "GF(18446744069414584321)",
        /* Extensions with digits of each storage. */
        "GF(1009^2)", "GF(1009^3)", "GF((2^32-5)^2)", "GF((2^64-59)^2)", "GF((2^64+13)^2)",
        /* Bits that fill one word, and two. */
        "GF(2^63)", "GF(2^64)", "GF(2^65)", "GF(2^127)", "GF(2^128)", "GF(2^129)"};
    grid *cells = grid_create(slpi_registry_create(), GRID_MEMORY);
    for (size_t i = 0; i < COUNT_OF(rings); i++)
        run_ring(cells, rings[i]);
    assert_int_equal(grid_finish(cells, true), 0);
}

/* Whether a field is extended, and how far, depends on n, T, D and mu. So these take every size up
 * to where none of the algorithms extends. */
TEST(each_size_of_field_that_may_be_extended)
{
    grid *cells = grid_create(slpi_registry_create(), GRID_MEMORY);
    char name[32];
    for (unsigned bits = 2; bits <= 44; bits++) {
        snprintf(name, sizeof name, "GF(2^%u)", bits);
        run_ring(cells, name);
        snprintf(name, sizeof name, "GF(%lu)", n_nextprime(UWORD(1) << bits, 1));
        run_ring(cells, name);
    }
    for (unsigned digits = 2; digits <= 26; digits += 2) {
        snprintf(name, sizeof name, "GF(3^%u)", digits);
        run_ring(cells, name);
    }
    /* The methods with derivatives need a characteristic of at least D. */
    for (unsigned digits = 2; digits <= 9; digits++) {
        snprintf(name, sizeof name, "GF(17^%u)", digits);
        run_ring(cells, name);
    }
    assert_int_equal(grid_finish(cells, false), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_kind_of_ring_at_its_thresholds),
                                       cmocka_unit_test(each_size_of_field_that_may_be_extended)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
