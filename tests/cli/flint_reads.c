/* flint_reads A B VARIABLE... exits 0 if FLINT's parser reads A and B as one polynomial. */
#include <stdbool.h>
#include <stdio.h>

#include <gmp.h>

#include <flint/fmpq_mpoly.h>

int main(int argc, const char **argv)
{
    if (argc < 4)
        return 2;
    fmpq_mpoly_ctx_t context;
    fmpq_mpoly_t a, b;
    fmpq_mpoly_ctx_init(context, argc - 3, ORD_LEX);
    fmpq_mpoly_init(a, context);
    fmpq_mpoly_init(b, context);
    const bool same = fmpq_mpoly_set_str_pretty(a, argv[1], argv + 3, context) == 0 &&
                      fmpq_mpoly_set_str_pretty(b, argv[2], argv + 3, context) == 0 &&
                      fmpq_mpoly_equal(a, b, context);
    fmpq_mpoly_clear(a, context);
    fmpq_mpoly_clear(b, context);
    fmpq_mpoly_ctx_clear(context);
    flint_cleanup();
    return same ? 0 : 1;
}
