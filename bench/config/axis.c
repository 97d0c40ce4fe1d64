/* Reading an axis, and listing its values. */
#include "config/axis.h"

#include <math.h>

#include "support/index_map.h"
#include "support/numbers.h"

bool read_option_value(const char **value, const slpi_option *option, const char *text,
                       slpi_error *error)
{
    double number;
    if (option->type != SLPI_OPTION_CHOICE) {
        if (!parse_real(&number, text, -HUGE_VAL, HUGE_VAL, error))
            return false;
        text = real_text(number);
    }
    if (slpi_option_parse(&number, option, text, error) != SLPI_OK)
        return false;
    *value = option->type == SLPI_OPTION_CHOICE ? intern(option->choices[(size_t)number]) : text;
    return true;
}

static bool standard_value(const char **value, const sweep_axis *target, const char *text,
                           slpi_error *error)
{
    *value = text;
    if (target->type == AXIS_OF_OPTION)
        return read_option_value(value, target->option, text, error);
    if (target->type == AXIS_OF_TEXT)
        return true;
    if (target->type == AXIS_OF_RINGS) {
        slpi_ring *ring;
        const bool valid = slpi_ring_create(&ring, text, error) == SLPI_OK;
        *value = valid ? intern(slpi_ring_name(ring)) : text;
        slpi_ring_destroy(ring);
        return valid;
    }
    fmpz_t number;
    fmpz_init(number);
    const bool valid = parse_integer(number, text, target->type == AXIS_OF_INTEGERS, error);
    *value = integer_text(number);
    fmpz_clear(number);
    return valid;
}

static bool add_value(sweep_axis *target, index_map *seen, const char *text, slpi_error *error)
{
    const char *value;
    if (!standard_value(&value, target, text, error))
        return false;
    if (index_map_add(seen, hash_text(0, value), target->count) != target->count)
        return true;
    if (target->count == MAX_AXIS_VALUES)
        return fail_with(error, "more values than the limit of %zu on one axis", MAX_AXIS_VALUES);
    target->values = reserve(target->values, &target->capacity, target->count + 1, sizeof value);
    target->values[target->count++] = value;
    return true;
}

typedef struct {
    fmpq_t from, to, change;
    bool geometric;
} range;

static bool read_range_number(fmpq_t value, const json_t *source, const char *key,
                              slpi_error *error)
{
    const char *text = json_scalar_text(json_member(source, key));
    if (text == NULL)
        return fail_with(error, "a range needs a number as \"%s\"", key);
    return parse_number(value, text, error) || fail_at(error, key);
}

static bool read_range(range *result, const json_t *source, slpi_error *error)
{
    if (!check_fixed_keys(source, range_keys, error) ||
        !read_range_number(result->from, source, "from", error) ||
        !read_range_number(result->to, source, "to", error))
        return false;
    const bool stepped = json_member(source, "step") != NULL;
    result->geometric = json_member(source, "factor") != NULL;
    fmpq_one(result->change);
    if (stepped && result->geometric)
        return fail_with(error, "a range has a step or a factor, not both");
    if ((stepped || result->geometric) &&
        !read_range_number(result->change, source, stepped ? "step" : "factor", error))
        return false;
    if (fmpq_cmp(result->from, result->to) > 0)
        return fail_with(error, "the range is empty: \"from\" is above \"to\"");
    if (result->geometric && (fmpq_cmp_ui(result->change, 1) <= 0 || fmpq_sgn(result->from) <= 0))
        return fail_with(error, "factor: must be above 1, and \"from\" above 0");
    return fmpq_sgn(result->change) > 0 || fail_with(error, "step: must be above 0");
}

/* A factor such as 1.5 gives fractions, which an axis of whole numbers rounds. */
static const char *range_value_text(const fmpq_t value, bool whole)
{
    if (!whole)
        return intern_format("%.12g", fmpq_get_d(value));
    fmpq_t raised;
    fmpq_init(raised);
    fmpq_set_si(raised, 1, 2);
    fmpq_add(raised, raised, value);
    fmpz_fdiv_q(fmpq_numref(raised), fmpq_numref(raised), fmpq_denref(raised));
    const char *text = integer_text(fmpq_numref(raised));
    fmpq_clear(raised);
    return text;
}

static bool add_range(sweep_axis *target, index_map *seen, const json_t *source, slpi_error *error)
{
    const bool of_option = target->type == AXIS_OF_OPTION;
    if (target->type > AXIS_OF_OPTION || (of_option && target->option->type == SLPI_OPTION_CHOICE))
        return fail_with(error, "must be a value or a list, not a range");
    const bool whole = !of_option || target->option->type == SLPI_OPTION_INTEGER;
    range values = {{{0, 1}}, {{0, 1}}, {{0, 1}}, false};
    bool valid = read_range(&values, source, error);
    /* The budget also ends a factor so near 1 that its exact powers grow long. */
    for (size_t count = 0, bits = 0; valid && fmpq_cmp(values.from, values.to) <= 0; count++) {
        bits += fmpq_height_bits(values.from);
        if (count == MAX_AXIS_VALUES || bits > (size_t)1 << 25)
            valid = fail_with(error, "the range has too many values; the limit is %zu on one axis",
                              MAX_AXIS_VALUES);
        valid = valid && add_value(target, seen, range_value_text(values.from, whole), error);
        if (values.geometric)
            fmpq_mul(values.from, values.from, values.change);
        else
            fmpq_add(values.from, values.from, values.change);
    }
    fmpq_clear(values.from);
    fmpq_clear(values.to);
    fmpq_clear(values.change);
    return valid;
}

static bool add_item(sweep_axis *target, index_map *seen, const json_t *item, slpi_error *error)
{
    if (json_is_object(item))
        return add_range(target, seen, item, error);
    const char *text = json_scalar_text(item);
    if (text == NULL)
        return fail_with(error, "must be a value, a list of values, or a range such as {\"from\": "
                                "10, \"to\": 80, \"factor\": 2}");
    return add_value(target, seen, text, error);
}

bool read_axis(sweep_axis *result, const json_t *source, slpi_error *error)
{
    index_map seen = {0};
    bool valid = json_is_array(source) || add_item(result, &seen, source, error);
    for (size_t i = 0; valid && i < json_array_size(source); i++)
        valid = add_item(result, &seen, json_array_get(source, i), error);
    index_map_clear(&seen);
    if (valid && result->count == 0)
        valid = fail_with(error, "the list is empty");
    return valid || fail_at(error, result->name);
}

void axis_clear(sweep_axis *cleared)
{
    free(cleared->values);
    *cleared = (sweep_axis){0};
}

json_t *value_json(const char *text)
{
    json_t *number = strlen(text) < 16 ? json_loads(text, JSON_DECODE_ANY, NULL) : NULL;
    if (json_is_number(number))
        return number;
    json_decref(number);
    return json_string(text);
}

json_t *axis_json(const sweep_axis *source)
{
    json_t *list = json_array();
    for (size_t i = 0; i < source->count; i++)
        json_array_append_new(
            list, (source->type == AXIS_OF_TEXT ? json_string : value_json)(source->values[i]));
    return list;
}
