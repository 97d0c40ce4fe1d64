/* FLINT's common headers, and every difference between its versions that this project meets. */
#ifndef SLPI_BASE_FLINT_COMPAT_H
#define SLPI_BASE_FLINT_COMPAT_H

#include <assert.h>

#include <slpi/toolkit/common.h>

#if __FLINT_RELEASE < 20800
#error "slpi needs FLINT 2.8 or later"
#endif

/* Before 2.9, the kinds of fq_default had no names. */
#if __FLINT_RELEASE < 20900
#define FQ_DEFAULT_FQ_NMOD 2
#define FQ_DEFAULT_FQ 3
#endif

#if FLINT_BITS != 64
#error "slpi needs 64-bit words"
#endif

/* FLINT 3 has vector transforms of its own, if it was built for AVX2 or Neon. */
#if __FLINT_RELEASE >= 30000 && defined(FLINT_HAVE_FFT_SMALL) && FLINT_HAVE_FFT_SMALL
#define SLPI_FLINT_HAS_VECTOR_TRANSFORMS 1
#else
#define SLPI_FLINT_HAS_VECTOR_TRANSFORMS 0
#endif

#endif
