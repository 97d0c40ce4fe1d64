/* cmocka, and short ways to make what the tests need. Any failure here fails the test. */
#ifndef TESTS_SUPPORT_TESTING_H
#define TESTS_SUPPORT_TESTING_H

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <slpi/slpi.h>

#include <cmocka.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Declares a test that has no use for cmocka's state. */
#define TEST(name) static void name(void **state __attribute__((unused)))

/* How many random cases to run: `base` times the environment's SLPI_TEST_EFFORT. */
size_t effort(size_t base);

/* `fast` in the fast tier, and `all` under `./run_all.sh test --all`, which sets SLPI_TEST_ALL=1.
 */
size_t by_tier(size_t fast, size_t all);

/* One of each storage and kind, ended by NULL. */
extern const char *const test_rings[];

slpi_ring *ring_named(const char *name);
slpi_program *program_of(const char *text);
slpi_program *program_in_file(const char *path);

/* The caller frees these. */
char *terms_text(const slpi_poly *poly);
char *program_text(const slpi_program *program);
char *file_text(const char *path);

typedef struct trial {
    const char *algorithm;
    const slpi_algorithm *own; /* in place of that name */
    size_t memory_limit;       /* 0 for 1 GiB */
    uint64_t terms;
    const char *degree; /* in decimal, or NULL */
    uint64_t seed;
    const char *options[8]; /* names and values in turn */
    bool unchecked;
    slpi_stats *stats;
    slpi_error error;
} trial;

slpi_status run_trial(slpi_poly **answer, trial *settings, const slpi_program *program,
                      const slpi_ring *ring);

/* Runs it, and compares the answer with FLINT's expansion. */
void assert_recovers(trial *settings, const slpi_program *program, const slpi_ring *ring);

#endif
