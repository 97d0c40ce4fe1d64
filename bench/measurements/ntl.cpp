/* NTL's cyclic products, behind a C interface. */
#include "ntl.h"

#include <NTL/lzz_pX.h>

namespace
{
NTL::zz_pX left, right, product;
long wrap;
} // namespace

void ntl_prepare(const unsigned long *a, const unsigned long *b, size_t length, unsigned long prime)
{
    NTL::zz_p::init(static_cast<long>(prime));
    wrap = static_cast<long>(length);
    left.SetLength(wrap);
    right.SetLength(wrap);
    for (long i = 0; i < wrap; i++) {
        left[i] = static_cast<long>(a[i]);
        right[i] = static_cast<long>(b[i]);
    }
    left.normalize();
    right.normalize();
}

void ntl_multiply(void *)
{
    NTL::mul(product, left, right);
    for (long i = wrap; i <= NTL::deg(product); i++)
        product[i - wrap] += product[i];
}

unsigned long ntl_coefficient(size_t index)
{
    return static_cast<unsigned long>(NTL::rep(product[static_cast<long>(index)]));
}
