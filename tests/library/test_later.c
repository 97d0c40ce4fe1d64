/* The algorithms of src/algorithms/rivals/, where the conformance tests do not reach. */
#include <slpi/toolkit/graeffe.h>

#include <flint/ulong_extras.h>

#include "support/oracle.h"
#include "support/testing.h"

static int compare_words(const void *a, const void *b)
{
    return (*(const ulong *)a > *(const ulong *)b) - (*(const ulong *)a < *(const ulong *)b);
}

static void assert_finds_roots(ulong prime, size_t degree, slpi_random *random)
{
    ulong *planted = calloc(degree, sizeof(ulong)), *found = calloc(degree + 2, sizeof(ulong));
    for (size_t i = 0; i < degree; i++)
        planted[i] =
            1 + i * ((prime - 1) / degree) + slpi_random_below((prime - 1) / degree, random);
    nmod_poly_t poly, factor;
    nmod_poly_init(poly, prime);
    nmod_poly_init(factor, prime);
    nmod_poly_product_roots_nmod_vec(poly, planted, (slong)degree);
    assert_true(slpi_graeffe_applies(prime, degree + 2));
    assert_true(slpi_graeffe_roots(found, poly, random));
    qsort(found, degree, sizeof *found, compare_words);
    assert_memory_equal(found, planted, degree * sizeof *found);

    /* A repeated root, and then a factor with none. */
    nmod_poly_product_roots_nmod_vec(factor, planted, 1);
    nmod_poly_mul(factor, factor, poly);
    assert_false(slpi_graeffe_roots(found, factor, random));
    nmod_poly_zero(factor);
    nmod_poly_set_coeff_ui(factor, 2, 1);
    ulong non_square = 2;
    while (n_jacobi((slong)non_square, prime) != -1)
        non_square++;
    nmod_poly_set_coeff_ui(factor, 0, prime - non_square);
    nmod_poly_mul(factor, factor, poly);
    assert_false(slpi_graeffe_roots(found, factor, random));
    nmod_poly_clear(poly);
    nmod_poly_clear(factor);
    free(planted);
    free(found);
}

TEST(graeffe_finds_planted_roots_at_every_size_of_prime)
{
    slpi_random random;
    slpi_random_init(&random, 1);
    for (unsigned bits = 20; bits <= 61; bits++) {
        const ulong prime = slpi_graeffe_prime(bits, &random);
        assert_int_equal(FLINT_BIT_COUNT(prime), bits + 1);
        assert_finds_roots(prime, bits % 8 == 0 ? 1024 - bits % 3 : bits - 19, &random);
    }
    assert_finds_roots(65537, 2000, &random);
}

static uint64_t count_of(slpi_counter counter, trial settings, const slpi_program *program,
                         const char *ring_name)
{
    slpi_ring *ring = ring_named(ring_name);
    settings.stats = slpi_stats_create();
    assert_recovers(&settings, program, ring);
    const uint64_t count = slpi_stats_counter(settings.stats, counter);
    slpi_stats_destroy(settings.stats);
    slpi_ring_destroy(ring);
    return count;
}

/* The counts of docs/proofs.md, for t = 6, n = 2 and D = 7. */
TEST(counts_are_as_proved)
{
    slpi_program *program = program_of("(x^3 + 2y + 3)^2");
    trial settings = {.algorithm = "kaltofen-lee", .terms = 6, .degree = "7"};
    assert_int_equal(count_of(SLPI_COUNT_PROBES, settings, program, "Z"), 15 + 2 * 6 + 1);
    settings.algorithm = "ggpr22";
    assert_int_equal(count_of(SLPI_COUNT_PROBES, settings, program, "Z"), 4 * (6 + 3 + 1) + 2 * 6);
    settings.algorithm = "huang-derivative";
    assert_int_equal(count_of(SLPI_COUNT_PROBES, settings, program, "Z"), 3 * (2 + 2));
    /* 49^30 rounds up to 2^169, and the first 32 primes multiply to only 2^168.5. */
    settings.algorithm = "huang-derivative-det";
    assert_int_equal(count_of(SLPI_COUNT_PROBES, settings, program, "Z"), 33 + 2);
    /* With a loose T it tries all N = 22 substitutions, modulo 23. */
    settings.algorithm = "klivans-spielman";
    settings.terms = 7;
    assert_int_equal(count_of(SLPI_COUNT_PROBE_MODULUS_SUM, settings, program, "GF(2^61-1)"),
                     (22 + 2) * 23);
    slpi_program_destroy(program);
}

/* Primes far too small for the proofs make collisions, and so later rounds and false terms. */
TEST(later_rounds_mend_collisions)
{
    static const char *const names[] = {"ggpr22", "huang-derivative", "huang-derivative-det"};
    static const char *const scales[] = {"0.00003", "0.002", "0.01"};
    slpi_random random;
    slpi_random_init(&random, 2);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        uint64_t rejected = 0;
        for (uint64_t seed = 0; seed < effort(6); seed++) {
            slpi_program *program = slpi_program_create(2, NULL);
            slpi_program_set_output(program, random_sum(program, 24, 1 << 20, &random), NULL);
            const trial settings = {.algorithm = names[i],
                                    .terms = 48,
                                    .seed = seed,
                                    .options = {"prime_scale", scales[i]}};
            rejected += count_of(SLPI_COUNT_REJECTED, settings, program, "Z");
            slpi_program_destroy(program);
        }
        if (rejected == 0)
            fail_msg("%s met no collision", names[i]);
    }
}

TEST(tall_coefficients_and_small_fields)
{
    slpi_program *program = program_of("(10^300 x + y - 1)^3 - 10^900 x^3");
    assert_true(
        count_of(SLPI_COUNT_ROUNDS, (trial){.algorithm = "ggpr22", .terms = 9}, program, "Z") > 4);
    assert_int_equal(
        count_of(SLPI_COUNT_ROUNDS, (trial){.algorithm = "kaltofen-lee"}, program, "Q"), 1);
    slpi_program_destroy(program);
    /* Its monomials cannot have distinct values in GF(11) itself. */
    program = program_of("(x + 2y + 3)^6");
    assert_int_equal(
        count_of(SLPI_COUNT_ROUNDS, (trial){.algorithm = "kaltofen-lee"}, program, "GF(11)"), 1);
    assert_int_equal(count_of(SLPI_COUNT_ROUNDS,
                              (trial){.algorithm = "klivans-spielman", .terms = 28}, program,
                              "GF(5)"),
                     1);
    slpi_program_destroy(program);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(graeffe_finds_planted_roots_at_every_size_of_prime),
        cmocka_unit_test(counts_are_as_proved), cmocka_unit_test(later_rounds_mend_collisions),
        cmocka_unit_test(tall_coefficients_and_small_fields)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
