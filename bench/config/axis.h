/* An axis of a sweep: a value, a list, or a range. */
#ifndef BENCH_CONFIG_AXIS_H
#define BENCH_CONFIG_AXIS_H

#include "config/keys.h"

#define MAX_AXIS_VALUES ((size_t)100000)

typedef enum axis_type {
    AXIS_OF_INTEGERS, /* at least 1, or for a logarithm at least 0 */
    AXIS_OF_LOGARITHMS,
    AXIS_OF_OPTION,
    AXIS_OF_RINGS,
    AXIS_OF_TEXT
} axis_type;

/* Values are interned, in one standard spelling, in the order given and without repeats. */
typedef struct sweep_axis {
    const char *name;
    axis_type type;
    const slpi_option *option;
    const char **values;
    size_t count, capacity;
} sweep_axis;

/* Fills the values of an axis that has its name and type. */
bool read_axis(sweep_axis *result, const json_t *source, slpi_error *error);
void axis_clear(sweep_axis *cleared);

/* A list that reads back as the same axis. */
json_t *axis_json(const sweep_axis *source);

/* The standard spelling of one value of an option. */
bool read_option_value(const char **value, const slpi_option *option, const char *text,
                       slpi_error *error);

/* A JSON number if the text is a short one, else a string. */
json_t *value_json(const char *text);

#endif
