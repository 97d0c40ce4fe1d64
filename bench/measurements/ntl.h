/* NTL's cyclic product, for C. */
#ifndef MEASUREMENTS_NTL_H
#define MEASUREMENTS_NTL_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Converts the factors once, so that ntl_multiply times NTL's own work alone. */
void ntl_prepare(const unsigned long *a, const unsigned long *b, size_t length,
                 unsigned long prime);
void ntl_multiply(void *unused);
unsigned long ntl_coefficient(size_t index);

#ifdef __cplusplus
}
#endif

#endif
