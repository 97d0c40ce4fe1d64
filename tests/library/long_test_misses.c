/* The misses of each randomised algorithm against its mu, for each ring by itself. */
#include "support/grid.h"

static void run_rings(size_t variables, ulong degree, double mu, size_t attempts)
{
    static const char *const rings[] = {"Z",       "Q",        "Z/6",         "GF(2)",
                                        "GF(67)",  "GF(1009)", "GF(1048583)", "GF(2^61-1)",
                                        "GF(2^8)", "GF(2^20)", "GF(2^36)",    "GF(1009^2)"};
    grid *cells = grid_create(slpi_registry_create(), GRID_MEMORY);
    for (size_t i = 0; i < COUNT_OF(rings); i++)
        grid_run_misses(cells, rings[i], variables, degree, mu, effort(attempts));
    assert_int_equal(grid_finish(cells, true), 0);
}

TEST(at_the_default_mu)
{
    run_rings(1, 61, 0.25, 60);
    run_rings(2, 16, 0.25, 60);
}

TEST(at_a_small_mu)
{
    run_rings(3, 16, 0.01, 20);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(at_the_default_mu),
                                       cmocka_unit_test(at_a_small_mu)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
