/* Every algorithm at degrees on both sides of each word boundary. */
#include "support/grid.h"

static const char *const rings[] = {"Z",          "Q",           "Z/6",    "GF(2)",
                                    "GF(2^61-1)", "GF(2^130-5)", "GF(2^5)"};

static void run_rings(grid *cells, size_t variables, unsigned bits, size_t root)
{
    for (size_t i = 0; i < COUNT_OF(rings); i++)
        grid_run_boundary(cells, rings[i], variables, bits, root);
}

TEST(exponents_at_word_boundaries)
{
    static const unsigned words[] = {31, 32, 63, 64, 128};
    /* peel's range, the vector lanes' primes, ben-or-tiwari's, and a small fmpz. */
    static const unsigned others[] = {49, 50, 61, 62};
    grid *cells = grid_create(slpi_registry_create(), GRID_MEMORY);
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        run_rings(cells, 1, words[i], 1);
        run_rings(cells, 2, words[i], 1);
        grid_run_boundary(cells, "GF(2^61-1)", 4, words[i], 1);
    }
    for (size_t i = 0; i < COUNT_OF(others); i++)
        run_rings(cells, 1, others[i], 1);
    assert_int_equal(grid_finish(cells, false), 0);
}

TEST(kronecker_degrees_at_word_boundaries)
{
    static const unsigned words[] = {31, 32, 62, 63, 64, 128};
    grid *cells = grid_create(slpi_registry_create(), GRID_MEMORY);
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        run_rings(cells, 2, words[i], 2);
        run_rings(cells, 8, words[i], 8);
    }
    assert_int_equal(grid_finish(cells, false), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(exponents_at_word_boundaries),
                                       cmocka_unit_test(kronecker_degrees_at_word_boundaries)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
