/* The program `record` prints what the code does on many seeded inputs, in sections that start with
 * "== ". tests/cli/test_recorded.sh holds that against tests/recorded/. Nothing that it prints may
 * depend on the machine or the clock.
 */
#ifndef TESTS_RECORD_RECORD_H
#define TESTS_RECORD_RECORD_H

#include "support/testing.h"

/* On one line, with control characters escaped. */
void print_quoted(const char *text);

/* Calls `read` with the text, and with `count` slips in it: a piece dropped, repeated or replaced
 * by one of `words`, which ends with NULL. */
void read_with_slips(const char *text, size_t count, const char *const *words,
                     void (*read)(const char *text));

void record_programs(void);
void record_encodings(void);
void record_rings(void);
void record_configs(void);
void record_tables(void);
void record_answers(void);
void record_claims(void);
void record_counts(void);
void record_choices(void);

#endif
