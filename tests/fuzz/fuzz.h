/* What libFuzzer calls. */
#ifndef TESTS_FUZZ_FUZZ_H
#define TESTS_FUZZ_FUZZ_H

#include "support/text.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

/* A broken invariant is a crash to report. */
static inline void insist(bool condition)
{
    if (!condition)
        abort();
}

#endif
