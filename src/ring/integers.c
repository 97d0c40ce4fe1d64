/* Arithmetic in Z and Q. */
#include "ring/ring.h"

static void integer_add(ulong *result, const ulong *a, const ulong *b, size_t length,
                        const slpi_ring *ring)
{
    (void)ring;
    _fmpz_vec_add((fmpz *)result, (const fmpz *)a, (const fmpz *)b, length);
}

static void integer_sub(ulong *result, const ulong *a, const ulong *b, size_t length,
                        const slpi_ring *ring)
{
    (void)ring;
    _fmpz_vec_sub((fmpz *)result, (const fmpz *)a, (const fmpz *)b, length);
}

/* About 5 times as fast as FLINT's on small integers, by bench_handwritten. */
static void integer_scale(ulong *result, const ulong *a, const ulong *by, size_t length,
                          const slpi_ring *ring)
{
    (void)ring;
    const bool small = slpi_is_small_integer(*by);
    for (size_t i = 0; i < length; i++) {
        slong product;
        if (small && slpi_is_small_integer(a[i]) && slpi_is_small_integer(result[i]) &&
            !__builtin_mul_overflow((slong)a[i], (slong)*by, &product) &&
            slpi_is_small_integer((ulong)product))
            result[i] = (ulong)product;
        else
            fmpz_mul((fmpz *)result + i, (const fmpz *)a + i, (const fmpz *)by);
    }
}

const slpi_ring_ops slpi_integer_ops = {integer_add, integer_sub, integer_scale};

/* A shallow view of a stored rational. */
static fmpq borrow(const ulong *element)
{
    return (fmpq){(fmpz)element[0], element[1] == 0 ? 1 : (fmpz)element[1]};
}

static void combine(ulong *result, const ulong *a, const ulong *b, size_t b_step, size_t length,
                    void (*operation)(fmpq_t, const fmpq_t, const fmpq_t))
{
    fmpq_t value;
    fmpq_init(value);
    for (size_t i = 0; i < length; i++) {
        const fmpq x = borrow(a + 2 * i), y = borrow(b + b_step * i);
        operation(value, &x, &y);
        fmpz *stored = (fmpz *)result + 2 * i;
        fmpz_set(stored, fmpq_numref(value));
        if (fmpz_is_one(fmpq_denref(value)))
            fmpz_zero(stored + 1);
        else
            fmpz_set(stored + 1, fmpq_denref(value));
    }
    fmpq_clear(value);
}

static void rational_add(ulong *result, const ulong *a, const ulong *b, size_t length,
                         const slpi_ring *ring)
{
    combine(result, a, b, ring->width, length, fmpq_add);
}

static void rational_sub(ulong *result, const ulong *a, const ulong *b, size_t length,
                         const slpi_ring *ring)
{
    combine(result, a, b, ring->width, length, fmpq_sub);
}

static void rational_scale(ulong *result, const ulong *a, const ulong *by, size_t length,
                           const slpi_ring *ring)
{
    (void)ring;
    combine(result, a, by, 0, length, fmpq_mul);
}

const slpi_ring_ops slpi_rational_ops = {rational_add, rational_sub, rational_scale};
