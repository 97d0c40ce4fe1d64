/* `peel` and `auto` at sizes that need several throws and primes, and on shapes that defeat the
 * first way that peel tries.
 */
#include "algorithms/common/groups.h"
#include "support/oracle.h"
#include "support/testing.h"

typedef struct {
    uint64_t rounds, probes, modulus_sum;
} record;

static record recover(const slpi_program *program, const char *ring_name, trial settings)
{
    slpi_ring *ring = ring_named(ring_name);
    settings.unchecked = true;
    settings.stats = slpi_stats_create();
    assert_recovers(&settings, program, ring);
    const record result = {.rounds = slpi_stats_counter(settings.stats, SLPI_COUNT_ROUNDS),
                           .probes = slpi_stats_counter(settings.stats, SLPI_COUNT_PROBES),
                           .modulus_sum =
                               slpi_stats_counter(settings.stats, SLPI_COUNT_PROBE_MODULUS_SUM)};
    slpi_stats_destroy(settings.stats);
    slpi_ring_destroy(ring);
    return result;
}

static slpi_program *product_of_sums(size_t variables, size_t terms, uint64_t exponent_bound,
                                     uint64_t seed)
{
    slpi_random random;
    slpi_random_init(&random, seed);
    slpi_program *program = slpi_program_create(variables, NULL);
    slpi_node product = random_sum(program, terms, exponent_bound, &random);
    for (size_t i = 1; i < 3; i++)
        product =
            slpi_program_mul(program, product, random_sum(program, terms, exponent_bound, &random));
    assert_int_equal(slpi_program_set_output(program, product, NULL), SLPI_OK);
    return program;
}

TEST(every_path_and_thread_count_makes_the_same_probes)
{
    static const char *const paths[] = {"portable", "avx2", "avx512"};
    slpi_program *programs[] = {product_of_sums(5, 33, 1 << 20, 1),
                                program_of("g = (1 + x + y + z + t)^9; g*(2^70 - g)"),
                                program_of("det([[a,b,c,d,e,f],[b,a,b,c,d,e],[c,b,a,b,c,d],[d,c,b,"
                                           "a,b,c],[e,d,c,b,a,b],[f,e,d,c,b,a]])")};
    for (size_t i = 0; i < COUNT_OF(programs); i++) {
        const record first =
            recover(programs[i], "Z", (trial){.algorithm = "peel", .options = {"threads", "3"}});
        /* The CPU's best path implies the ones before it. */
        for (size_t j = 0; j == 0 || strcmp(paths[j - 1], slpi_vector_path()) != 0; j++) {
            const record other = recover(
                programs[i], "Z", (trial){.algorithm = "peel", .options = {"vector", paths[j]}});
            assert_int_equal(other.probes, first.probes);
            assert_int_equal(other.modulus_sum, first.modulus_sum);
        }
        slpi_program_destroy(programs[i]);
    }
}

/* The ends of a range, and the widest ranges, leave least room for rounding. */
TEST(a_groups_number_decodes_as_by_division)
{
    enum {
        VARIABLES = 7
    };
    slpi_random random;
    slpi_random_init(&random, 1);
    for (size_t round = 0; round < 3000; round++) {
        ulong degrees[VARIABLES], exponents[VARIABLES];
        for (size_t i = 0; i < VARIABLES; i++) {
            const ulong most = slpi_low_mask(round % 5 == 0 ? 63 : slpi_random_below(33, &random));
            degrees[i] = most - slpi_random_below(round % 2 == 0 ? 1 : most / 8 + 1, &random);
        }
        slpi_groups groups;
        slpi_groups_init(&groups, degrees, VARIABLES, UWORD(1) << 63);
        for (size_t group = 0, i = 0; group < groups.count; group++) {
            const ulong range = groups.ranges[group],
                        numbers[] = {0, range - 1, slpi_random_below(range, &random)};
            ulong number = numbers[round % 3];
            slpi_groups_decode(exponents, &groups, group, number);
            for (; i < groups.ends[group]; number /= degrees[i++] + 1)
                assert_int_equal(exponents[i], number % (degrees[i] + 1));
        }
        slpi_groups_clear(&groups);
    }
}

TEST(the_throws_hold_little_more_than_a_cell_for_each_term)
{
    const uint64_t terms = 27000;
    for (uint64_t seed = 0; seed < effort(6); seed++) {
        slpi_program *program = product_of_sums(3, 30, 1 << 14, seed);
        const record made = recover(program, "Z", (trial){.algorithm = "peel", .seed = seed});
        /* A value and one derivative in each cell. */
        assert_in_range(made.modulus_sum / 2, terms, 2 * terms);
        slpi_program_destroy(program);
    }
}

TEST(long_sums_of_products_do_not_overflow)
{
    slpi_program *program = slpi_program_create(2, NULL);
    slpi_random random;
    slpi_random_init(&random, 8);
    slpi_node sum = slpi_program_integer(program, 0);
    for (size_t i = 0; i < 1500; i++) {
        const slpi_node left = random_sum(program, 2, 4, &random),
                        right = random_sum(program, 2, 4, &random);
        sum = (i % 200 < 120 ? slpi_program_sub : slpi_program_add)(
            program, sum, slpi_program_mul(program, left, right));
    }
    assert_int_equal(slpi_program_set_output(program, sum, NULL), SLPI_OK);
    recover(program, "Z", (trial){.algorithm = "peel"});
    recover(program, "Z", (trial){.algorithm = "peel", .options = {"vector", "portable"}});
    slpi_program_destroy(program);
}

TEST(awkward_shapes_in_each_kind_of_ring)
{
    static const char *const shapes[] = {
        "(1 + x)^700",                                      /* dense in one variable */
        "(1 + x^1009 + 3x^1000003 + x^99999989)^14",        /* sparse in one variable */
        "(1 + x^(2^30) + y^(2^30) - z^(2^31))^12",          /* equal modulo a power of two */
        "(x + y + z)^25*(1 + x^(2^28)) + (x - y^3 + 2)^30", /* partly so */
        "(x^2 + y^2 + z^2 + t^2)^11",                       /* on a sublattice */
        "(x^(2^70) + y^(3^50) + x*y + 1)^8",                /* beyond the derivatives' range */
        "(x + y)^3*(2^50 + 2^3000*x)"};                     /* near a prime, and long */
    static const char *const rings[] = {"Z",          "GF(2)",   "GF(257)", "GF(32003)",
                                        "GF(2^61-1)", "Z/10^30", "GF(3^4)"};
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        slpi_program *program = program_of(shapes[i]);
        for (size_t j = 0; j < effort(COUNT_OF(rings)); j++)
            recover(program, rings[j % COUNT_OF(rings)], (trial){.algorithm = "peel", .seed = j});
        slpi_program_destroy(program);
    }
}

TEST(fractions_and_forced_modes)
{
    slpi_program *program = program_of("(x/3 + 2y/7 - 5z/11 + 1)^12/13");
    recover(program, "Q", (trial){.algorithm = "peel"});
    recover(program, "GF(2^61-1)", (trial){.algorithm = "peel"});
    recover(program, "Q", (trial){.algorithm = "peel", .options = {"probe", "dense"}});
    recover(program, "Q", (trial){.algorithm = "peel", .options = {"probe", "sparse"}});
    slpi_program_destroy(program);
}

/* Only `peel` has rounds, so they show which of the two finished. */
TEST(auto_expands_a_sparse_product_and_peels_a_dense_one)
{
    slpi_program *sparse = product_of_sums(6, 40, 1 << 20, 2);
    slpi_program *dense = program_of("g = (1 + x + y + z + t)^16; g*(g + 1)");
    assert_int_equal(recover(sparse, "Z", (trial){.algorithm = "auto"}).rounds, 0);
    assert_true(recover(dense, "Z", (trial){.algorithm = "auto"}).rounds > 0);
    slpi_program_destroy(sparse);
    slpi_program_destroy(dense);
}

TEST(huge_powers_are_refused_unless_they_cancel)
{
    static const char *const refused[] = {"2^(10^30)", "(x + 1)^(10^12)", "(x + y)^(10^7)",
                                          "(x/2)^(10^30)"};
    static const char *const algorithms[] = {"auto", "peel", "expand", "uipoly"};
    slpi_ring *ring = ring_named("Q");
    slpi_poly *answer;
    for (size_t i = 0; i < COUNT_OF(refused); i++) {
        slpi_program *program = program_of(refused[i]);
        for (size_t j = 0; j < COUNT_OF(algorithms); j++)
            assert_int_equal(
                run_trial(&answer, &(trial){.algorithm = algorithms[j]}, program, ring),
                SLPI_LIMIT);
        slpi_program_destroy(program);
    }
    slpi_program *program = program_of("(x^2 + 2x + 1)^(10^12) - (x + 1)^(2*10^12) + 3y");
    assert_int_equal(run_trial(&answer, &(trial){.algorithm = "auto"}, program, ring), SLPI_OK);
    char *text = terms_text(answer);
    assert_string_equal(text, "3 0 1\n");
    free(text);
    slpi_poly_destroy(answer);
    slpi_program_destroy(program);
    slpi_ring_destroy(ring);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_path_and_thread_count_makes_the_same_probes),
        cmocka_unit_test(a_groups_number_decodes_as_by_division),
        cmocka_unit_test(the_throws_hold_little_more_than_a_cell_for_each_term),
        cmocka_unit_test(long_sums_of_products_do_not_overflow),
        cmocka_unit_test(awkward_shapes_in_each_kind_of_ring),
        cmocka_unit_test(fractions_and_forced_modes),
        cmocka_unit_test(auto_expands_a_sparse_product_and_peels_a_dense_one),
        cmocka_unit_test(huge_powers_are_refused_unless_they_cancel)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
