/* A baseline is only fair if it calls the routine that it was asked for. All give the same answer,
 * so the linker sends these three through here. */
#include <gmp.h>

#include <flint/fmpz_mpoly.h>

#include "support/testing.h"

static const char *called;

/* NOLINTBEGIN(bugprone-macro-parentheses)
 */
#define WATCH(type, name, finish)                                                                  \
    type __real_fmpz_mpoly_mul_##name(fmpz_mpoly_t, const fmpz_mpoly_t, const fmpz_mpoly_t,        \
                                      const fmpz_mpoly_ctx_t);                                     \
    type __wrap_fmpz_mpoly_mul_##name(fmpz_mpoly_t product, const fmpz_mpoly_t a,                  \
                                      const fmpz_mpoly_t b, const fmpz_mpoly_ctx_t context);       \
    type __wrap_fmpz_mpoly_mul_##name(fmpz_mpoly_t product, const fmpz_mpoly_t a,                  \
                                      const fmpz_mpoly_t b, const fmpz_mpoly_ctx_t context)        \
    {                                                                                              \
        called = #name;                                                                            \
        finish __real_fmpz_mpoly_mul_##name(product, a, b, context);                               \
    }

WATCH(int, array, return )
WATCH(int, dense, return )
WATCH(void, johnson, )
/* NOLINTEND(bugprone-macro-parentheses) */

TEST(the_option_multiply_names_flints_routine)
{
    static const char *const cases[][2] = {
        {"mul", "none"}, {"array", "array"}, {"dense", "dense"}, {"heap", "johnson"}};
    slpi_ring *ring = ring_named("Z");
    slpi_program *program = program_of("(x + y + 1) * (x - 2*y)");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        called = "none";
        assert_recovers(&(trial){.algorithm = "flint", .options = {"multiply", cases[i][0]}},
                        program, ring);
        assert_string_equal(called, cases[i][1]);
    }
    slpi_program_destroy(program);
    slpi_ring_destroy(ring);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_option_multiply_names_flints_routine)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
