/* Reading one experiment of a config. */
#include "config/experiment.h"

#include <strings.h>

#include "config/figure.h"
#include "config/shorthand.h"
#include "config/thresholds.h"
#include "support/numbers.h"

static void experiment_clear(experiment_spec *cleared)
{
    for (size_t i = 0; i < cleared->point_count; i++)
        fmpz_clear(&cleared->points[i].degree);
    for (size_t i = 0; i < cleared->ring_count; i++)
        slpi_ring_destroy(cleared->rings[i]);
    for (size_t i = 0; i < cleared->variant_count; i++)
        entrant_clear(&cleared->variants[i].entrant);
    free(cleared->rings);
    free(cleared->points);
    free(cleared->variants);
    json_decref(cleared->resolved);
}

void experiment_list_clear(experiment_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        experiment_clear(&list->items[i]);
    free(list->items);
    *list = (experiment_list){0};
}

json_t *experiment_list_json(const experiment_list *list)
{
    json_t *configs = json_array();
    for (size_t i = 0; i < list->count; i++)
        json_array_append_new(configs, json_deep_copy(list->items[i].resolved));
    return configs;
}

static void overlay(json_t *target, json_t *changes)
{
    const char *key;
    json_t *value;
    json_object_foreach(changes, key, value)
    {
        json_t *sweep = strcasecmp(key, "sweep") == 0 ? json_member(target, key) : NULL;
        if (json_is_object(sweep) && json_is_object(value)) {
            overlay(sweep, value);
            continue;
        }
        json_remove_member(target, key);
        if (other_spelling(key) != NULL)
            json_remove_member(target, other_spelling(key));
        json_object_set(target, key, value);
    }
}

/* An experiment without the preset runs as it is. */
static bool apply_preset(json_t *config, const char *wanted, bool *applied, slpi_error *error)
{
    json_t *presets = json_member(config, "presets"), *changes;
    if (presets != NULL && !json_is_object(presets))
        return fail_with(error, "presets: must be an object, in braces");
    const char *name;
    json_object_foreach(presets, name, changes)
    {
        if (!check_fixed_keys(changes, preset_keys, error))
            return fail_at(error, intern_format("presets: %.60s", name));
    }
    changes = wanted == NULL ? NULL : json_member(presets, wanted);
    *applied |= changes != NULL;
    overlay(config, changes);
    return true;
}

static bool read_limits(experiment_spec *result, const json_t *config, slpi_error *error)
{
    const json_t *timeout = json_member(config, "timeout_s");
    const char *seconds = timeout == NULL ? "60" : json_scalar_text(timeout);
    if (seconds == NULL)
        return fail_with(error, "timeout_s: must be a number, such as 60");
    return (parse_real(&result->timeout_s, seconds, 1e-6, 1e8, error) ||
            fail_at(error, "timeout_s")) &&
           read_count(&result->instances, config, "instances", 1, MAX_TRIALS, error) &&
           read_count(&result->repeats, config, "repeats", 1, MAX_TRIALS, error) &&
           read_count(&result->seed, config, "seed", 0, UINT64_MAX, error) &&
           read_count(&result->memory_mb, config, "memory_mb", 1, (uint64_t)1 << 30, error);
}

void experiment_set_cold(experiment_spec *changed)
{
    changed->is_cold = true;
    json_object_set_new(changed->resolved, "timing", json_string("cold"));
}

void experiment_set_limits(experiment_spec *changed, double timeout_s, uint64_t memory_mb)
{
    changed->timeout_s = timeout_s;
    changed->memory_mb = memory_mb;
    json_object_set_new(changed->resolved, "timeout_s", value_json(real_text(timeout_s)));
    json_object_set_new(changed->resolved, "memory_mb", json_integer((json_int_t)memory_mb));
}

static bool read_timing(experiment_spec *result, const json_t *config, slpi_error *error)
{
    const char *timing = "warm";
    if (!read_text(&timing, config, "timing", error))
        return false;
    json_object_set_new(result->resolved, "timing", json_string("warm"));
    if (strcasecmp(timing, "cold") == 0)
        experiment_set_cold(result);
    return result->is_cold || strcasecmp(timing, "warm") == 0 ||
           fail_with(error, "timing: must be \"warm\" or \"cold\"");
}

static bool keep_thresholds(experiment_spec *result, const json_t *config, slpi_error *error)
{
    threshold_list checked = {0};
    const bool valid = read_thresholds(&checked, config, error);
    free(checked.items);
    if (json_member(config, "min_effect") != NULL)
        json_object_set(result->resolved, "min_effect", json_member(config, "min_effect"));
    return valid;
}

/* It is only ever shown, as one paragraph, so any lines and tabs will do. */
static bool read_description(const char **description, const json_t *config, slpi_error *error)
{
    const json_t *given = json_member(config, "description");
    if (json_is_string(given) && strpbrk(json_string_value(given), "\t\r\n") != NULL) {
        *description = printable_text(json_string_value(given), json_string_length(given));
        return strlen(*description) <= 1000 ||
               fail_with(error, "description: longer than the limit of 1000 bytes");
    }
    return json_is_null(given) || read_text(description, config, "description", error);
}

static bool read_experiment(experiment_spec *result, const json_t *config,
                            const config_context *context, slpi_error *error)
{
    const char *description = NULL;
    if (!read_text(&result->name, config, "name", error) ||
        !read_description(&description, config, error) || !read_limits(result, config, error))
        return false;
    if (result->name[0] == '\0')
        return fail_with(error, "name: must not be empty");
    const json_t *algorithms = json_member(config, "algorithms"),
                 *sweep = json_member(config, "sweep");
    if (algorithms == NULL || sweep == NULL)
        return fail_with(error, "needs \"%s\", such as %s", sweep == NULL ? "sweep" : "algorithms",
                         sweep == NULL ? "{\"T\": [10, 20], \"n\": 3, \"log2_D\": 20}"
                                       : "[\"mpolysi\"]");
    result->resolved = json_pack(
        "{ss ss* s[] s{} sI sI so so sI}", "name", result->name, "description", description,
        "algorithms", "sweep", "instances", (json_int_t)result->instances, "repeats",
        (json_int_t)result->repeats, "seed",
        value_json(intern_format("%llu", (unsigned long long)result->seed)), "timeout_s",
        value_json(real_text(result->timeout_s)), "memory_mb", (json_int_t)result->memory_mb);
    if (result->resolved == NULL)
        return fail_with(error, "the file's name is not UTF-8, so the experiment needs a \"name\"");
    if (!read_timing(result, config, error) || !keep_thresholds(result, config, error) ||
        !read_variants(result, algorithms, sweep, context, error) ||
        !read_sweep(result, config, context, error))
        return false;
    json_t *figures = json_member(config, "figures");
    if (figures != NULL)
        json_object_set(result->resolved, "figures", figures);
    return figures == NULL ||
           check_figures(figures, json_object_get(result->resolved, "sweep"), error);
}

static bool add_experiment(experiment_list *list, const json_t *source,
                           const config_context *context, slpi_error *error)
{
    experiment_spec added = {.name = intern(context->default_name),
                             .instances = 5,
                             .repeats = 1,
                             .seed = 1,
                             .memory_mb = 4096};
    json_t *config = json_deep_copy(source);
    bool valid = check_fixed_keys(config, experiment_keys, error) &&
                 apply_preset(config, context->preset, &list->preset_applied, error);
    if (valid && context->algorithms != NULL) {
        json_remove_member(config, "algorithms");
        json_object_set(config, "algorithms", context->algorithms);
    }
    valid = valid && expand_logarithmic_axes(config, error) &&
            read_experiment(&added, config, context, error);
    json_decref(config);
    if (!valid) {
        experiment_clear(&added);
        return false;
    }
    list->items = reserve(list->items, &list->capacity, list->count + 1, sizeof added);
    list->items[list->count++] = added;
    list->trials += added.point_count * added.variant_count * added.instances * added.repeats;
    return list->trials <= 10 * MAX_TRIALS ||
           fail_with(error, "together the experiments have more than the limit of %zu trials",
                     10 * MAX_TRIALS);
}

bool read_experiments(experiment_list *list, const json_t *config, const config_context *context,
                      slpi_error *error)
{
    if (!json_is_array(config))
        return add_experiment(list, config, context, error);
    for (size_t i = 0; i < json_array_size(config); i++)
        if (!add_experiment(list, json_array_get(config, i), context, error))
            return fail_at(error, intern_format("experiment %zu", i + 1));
    return json_array_size(config) > 0 || fail_with(error, "the list of experiments is empty");
}
