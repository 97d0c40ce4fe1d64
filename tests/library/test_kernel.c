/* Cyclic products on every vector path, against FLINT's plain product. */
#include "kernel/cyclic.h"
#include "support/testing.h"

#include <flint/nmod_poly.h>

static void assert_product(slpi_cyclic *cyclic, const slpi_factors *factors, nmod_t mod)
{
    const size_t length = factors->a_length + factors->b_length - 1, wrap = factors->wrap;
    ulong *expected = slpi_allocate_zeroed(3 * wrap, sizeof *expected),
          *actual = expected + 2 * wrap;
    _nmod_poly_mul(expected, factors->a, factors->a_length, factors->b, factors->b_length, mod);
    for (size_t i = wrap; i < length; i++)
        expected[i - wrap] = nmod_add(expected[i - wrap], expected[i], mod);
    slpi_cyclic_mul(actual, factors, mod, cyclic);
    if (memcmp(actual, expected, wrap * sizeof *actual) != 0)
        fail_msg("%s: lengths %zu, %zu and %zu modulo %lu", cyclic->path->name, factors->a_length,
                 factors->b_length, wrap, mod.n);
    slpi_free(expected);
}

static void check_path(const slpi_path *path)
{
    slpi_cyclic cyclic;
    slpi_cyclic_init(&cyclic, path);
    cyclic.prefers_flint = false;
    slpi_random random;
    slpi_random_init(&random, 1);
    const ulong moduli[] = {
        2, 6, 65521, UWORD(1125899906842597), UWORD_MAX, slpi_cyclic_prime(&cyclic, 2)};
    for (size_t round = 0; round < effort(150); round++) {
        const nmod_t mod = slpi_nmod_of(moduli[round % COUNT_OF(moduli)]);
        const size_t wrap = round % 11 == 0
                                ? (size_t)64 << round % 9
                                : 1 + slpi_random_below(round % 7 == 0 ? 30000 : 1500, &random);
        ulong *a = slpi_allocate(2 * wrap, sizeof *a), *b = a + wrap;
        /* The largest residues everywhere are the worst case for the bounds. */
        for (size_t i = 0; i < 2 * wrap; i++)
            a[i] = round % 5 == 0 ? mod.n - 1 : slpi_random_below(mod.n, &random);
        const size_t shorter = 1 + slpi_random_below(wrap, &random);
        assert_product(&cyclic, &(slpi_factors){a, b, wrap, wrap, wrap}, mod);
        assert_product(&cyclic, &(slpi_factors){a, b, wrap, shorter, wrap}, mod);
        assert_product(&cyclic, &(slpi_factors){a, a, shorter, shorter, wrap}, mod);
        slpi_free(a);
    }
    slpi_cyclic_clear(&cyclic);
}

TEST(portable_products_match_flint)
{
    check_path(slpi_path_find("portable"));
}

TEST(avx2_products_match_flint)
{
    if (slpi_path_find("avx2") == NULL)
        skip();
    check_path(slpi_path_find("avx2"));
}

TEST(avx512_products_match_flint)
{
    if (slpi_path_find("avx512") == NULL)
        skip();
    check_path(slpi_path_find("avx512"));
}

TEST(transform_primes_have_roots_of_full_order)
{
    for (ulong start = 0; start < SLPI_PRIME_CANDIDATES; start += 9973) {
        ulong cursor = start;
        slpi_prime prime;
        slpi_prime_init(&prime, slpi_prime_next(&cursor));
        assert_true(slpi_is_transform_prime(prime.mod.n));
        assert_int_equal(cursor, slpi_prime_cursor_after(prime.mod.n));
        assert_int_equal(slpi_prime_root(&prime, 2), prime.mod.n - 1);
        slpi_prime_init(&prime, slpi_prime_next_with_root(&cursor, 1 << 29));
        assert_true(slpi_is_transform_prime(prime.mod.n));
        assert_int_equal(nmod_pow_ui(slpi_prime_root(&prime, 1 << 29), 1 << 28, prime.mod),
                         prime.mod.n - 1);
    }
}

/* The first outputs of xoshiro256** from the state 1, 2, 3, 4, as its authors' code gives them. */
TEST(the_generator_is_xoshiro)
{
    slpi_random random = {{1, 2, 3, 4}};
    assert_int_equal(slpi_random_word(&random), 11520);
    assert_int_equal(slpi_random_word(&random), 0);
    assert_int_equal(slpi_random_word(&random), 1509978240);
    assert_int_equal(slpi_random_word(&random), UINT64_C(1215971899390074240));
}

TEST(inverses_agree_with_flint)
{
    slpi_random random;
    slpi_random_init(&random, 2);
    ulong cursor = 0;
    slpi_prime prime;
    slpi_prime_init(&prime, slpi_prime_next(&cursor));
    const ulong edges[] = {
        1, 2, 3, UWORD(1) << 49, prime.mod.n - 1, prime.mod.n - 2, prime.mod.n / 2};
    for (size_t i = 0; i < effort(3000); i++) {
        const ulong value =
            i < 50 ? edges[i % COUNT_OF(edges)] : 1 + slpi_random_below(prime.mod.n - 1, &random);
        const unsigned shift = (unsigned)slpi_random_below(130, &random);
        assert_int_equal(slpi_prime_inverse(value, shift, &prime),
                         nmod_div(nmod_pow_ui(2, shift, prime.mod), value, prime.mod));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(inverses_agree_with_flint),
                                       cmocka_unit_test(portable_products_match_flint),
                                       cmocka_unit_test(avx2_products_match_flint),
                                       cmocka_unit_test(avx512_products_match_flint),
                                       cmocka_unit_test(transform_primes_have_roots_of_full_order),
                                       cmocka_unit_test(the_generator_is_xoshiro)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
