/* JSON as people save it: in any encoding, with comments, trailing commas and long integers. */
#ifndef BENCH_CONFIG_JSON_TEXT_H
#define BENCH_CONFIG_JSON_TEXT_H

#include <jansson.h>

#include "support/text.h"

#define MAX_CONFIG_BYTES ((size_t)16 << 20)

/* NULL after a failure, which has a line and a column. `guessed` may be NULL; it is set if the text
 * was not Unicode and a string in it may have been misread. */
json_t *parse_json(const void *bytes, size_t size, bool *guessed, slpi_error *error);

/* The member with this key in any letter case, or NULL. */
json_t *json_member(const json_t *object, const char *key);

void json_remove_member(json_t *object, const char *key);

/* The string there, interned, or "" if there is none. */
const char *json_member_text(const json_t *object, const char *key);

/* A number, a string or a boolean as interned text; else NULL. */
const char *json_scalar_text(const json_t *value);

/* Fails unless `object` is an object whose keys are all known and, case aside, distinct. */
bool check_keys(const json_t *object, const name_list *known, slpi_error *error);

#endif
