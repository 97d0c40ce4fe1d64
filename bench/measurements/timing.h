/* Contenders timed turn about, so that a ratio holds on a noisy machine. */
#ifndef MEASUREMENTS_TIMING_H
#define MEASUREMENTS_TIMING_H

#include "analysis/statistics.h"
#include "instances/family.h"
#include "support/numbers.h"

#include <malloc.h>

enum {
    MOST_ROUNDS = 101
};

typedef struct contender {
    void (*run)(void *data);
    void *data;
    double seconds; /* the median */
    double rounds[MOST_ROUNDS];
} contender;

/* As in warm timing: later rounds find their pages ready. */
static inline void keep_the_heap(void)
{
#ifdef __GLIBC__
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, -1);
#endif
}

/* A first round is not counted. */
static inline void race(contender *contenders, size_t count, size_t rounds)
{
    for (size_t round = 0; round <= rounds; round++) {
        for (contender *next = contenders; next < contenders + count; next++) {
            const double start = seconds_now();
            next->run(next->data);
            next->rounds[round == 0 ? 0 : round - 1] = seconds_now() - start;
        }
    }
    for (contender *next = contenders; next < contenders + count; next++)
        next->seconds = median(next->rounds, rounds);
}

static inline slpi_program *program_or_exit(const char *path)
{
    slpi_program *program;
    slpi_text text;
    slpi_error error;
    if (!read_program(&program, &text, path, NULL, NULL, &error)) {
        say("%s: %s", path, error.message);
        exit(2);
    }
    slpi_text_clear(&text);
    return program;
}

#endif
