/* Discrete logarithms, the hash index and Chinese remaindering, on planted values. */
#include <slpi/toolkit/hash_index.h>
#include <slpi/toolkit/logarithms.h>

#include "algorithms/common/primes.h"
#include "support/testing.h"

/* 2^61 - 2 is smooth. The last prime is one more than twice a prime of 40 bits. */
TEST(a_logarithm_undoes_a_power_below_the_limit)
{
    static const struct {
        const char *field;
        ulong limit;
    } cases[] = {{"GF(2)", 1},
                 {"GF(101)", 100},
                 {"GF(2^61-1)", (UWORD(1) << 61) - 2},
                 {"GF(1099511628443)", 50}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        slpi_ring *field = ring_named(cases[i].field);
        slpi_logarithms *logs = slpi_logarithms_create(field, 50);
        const ulong limit = slpi_logarithms_limit(logs), base = slpi_logarithms_base(logs);
        assert_int_equal(limit, cases[i].limit);
        const ulong exponents[] = {0, limit / 3, limit - 1};
        for (size_t j = 0; j < COUNT_OF(exponents); j++)
            assert_int_equal(slpi_logarithm(logs, nmod_pow_ui(base, exponents[j], field->mod)),
                             exponents[j]);
        assert_true(slpi_logarithm(logs, 0) >= limit);
        assert_true(limit != 50 ||
                    slpi_logarithm(logs, nmod_pow_ui(base, 50, field->mod)) >= limit);
        slpi_logarithms_destroy(logs);
        slpi_ring_destroy(field);
    }
}

static bool is_entry(uint32_t entry, const void *key)
{
    return entry == *(const uint32_t *)key;
}

TEST(entries_with_one_hash_are_kept_apart)
{
    slpi_hash_index index = {0};
    for (uint32_t i = 0; i < 1000; i++) {
        assert_int_equal(slpi_hash_index_find(&index, ~(i % 7), is_entry, &i), SLPI_NO_ENTRY);
        slpi_hash_index_insert(&index, ~(i % 7), i);
    }
    for (uint32_t i = 0; i < 1000; i++)
        assert_int_equal(slpi_hash_index_find(&index, ~(i % 7), is_entry, &i), i);
    slpi_hash_index_clear(&index);
}

/* On both sides of the two words in which it needs no long integers. */
TEST(remainders_give_back_the_largest_number)
{
    ulong *primes = slpi_first_primes(40), residues[40];
    for (size_t count = 1; count <= 40; count++) {
        slpi_crt crt;
        slpi_crt_init(&crt, primes, count);
        for (size_t i = 0; i < count; i++)
            residues[i] = primes[i] - 1;
        fmpz number = 0;
        slpi_crt_combine(&number, residues, &crt);
        fmpz_add_ui(&number, &number, 1);
        assert_true(fmpz_equal(&number, crt.product));
        fmpz_clear(&number);
        slpi_crt_clear(&crt);
    }
    slpi_free(primes);
}

/* Each way of adding primes, with coefficients that end at every place within a prime. */
TEST(coefficients_of_every_length_are_lifted)
{
    static const char *const algorithms[] = {"peel", "zippel", "kaltofen-lee"};
    for (size_t bits = 30; bits < 190; bits++) {
        char text[100];
        snprintf(text, sizeof text, "x^3*y - (2^%zu - 1)*y^2 + 5*x/%s", bits,
                 bits % 2 == 0 ? "1" : "(3^40 + 2)");
        slpi_program *program = program_of(text);
        slpi_ring *ring = ring_named(bits % 2 == 0 ? "Z" : "Q");
        for (size_t i = 0; i < COUNT_OF(algorithms); i++)
            assert_recovers(
                &(trial){.algorithm = algorithms[i], .terms = 3, .seed = bits, .unchecked = true},
                program, ring);
        slpi_ring_destroy(ring);
        slpi_program_destroy(program);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_logarithm_undoes_a_power_below_the_limit),
                                       cmocka_unit_test(entries_with_one_hash_are_kept_apart),
                                       cmocka_unit_test(remainders_give_back_the_largest_number),
                                       cmocka_unit_test(coefficients_of_every_length_are_lifted)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
