/* The "algorithms" list, multiplied by the options that the sweep varies. */
#include "config/experiment.h"

static const char *entry_name(const json_t *entry)
{
    const json_t *name = json_is_object(entry) ? json_member(entry, "name") : entry;
    return json_is_string(name) ? json_scalar_text(name) : NULL;
}

static void add_options_of(name_list *names, const slpi_algorithm *algorithm)
{
    for (size_t i = 0; i < MAX_SETTINGS && slpi_algorithm_option(algorithm, i) != NULL; i++)
        name_list_add(names, slpi_algorithm_option(algorithm, i)->name);
}

void add_option_names(name_list *names, const json_t *algorithms, const slpi_registry *registry)
{
    for (size_t i = 0; i < json_array_size(algorithms); i++)
        if (!is_entrant(json_array_get(algorithms, i), registry))
            add_options_of(names,
                           slpi_registry_find(registry, entry_name(json_array_get(algorithms, i))));
}

static name_list algorithm_names(const slpi_registry *registry)
{
    name_list names = {0};
    for (size_t i = 0; i < slpi_registry_count(registry); i++)
        name_list_add(&names, slpi_registry_at(registry, i)->name);
    return names;
}

/* Takes over the list. */
static bool fail_on_name(const char *name, name_list known, slpi_error *error)
{
    fail_with(error, "unknown algorithm \"%.60s\"%s; %s", name,
              characters_in(name) < strlen(name) ? ", which is not plain ASCII" : "",
              suggestion(name, &known));
    name_list_clear(&known);
    return false;
}

const slpi_algorithm *algorithm_named(const char *name, const slpi_registry *registry,
                                      slpi_error *error)
{
    const slpi_algorithm *found = slpi_registry_find(registry, name);
    if (found == NULL)
        fail_on_name(name, algorithm_names(registry), error);
    return found;
}

static bool read_settings(algorithm_variant *base, json_t *resolved, const json_t *entry,
                          slpi_error *error)
{
    name_list known = {0};
    name_list_add(&known, "name");
    name_list_add(&known, "label");
    add_options_of(&known, base->algorithm);
    bool valid = check_keys(entry, &known, error) &&
                 read_text(&base->label, entry, "label", error) &&
                 (base->label[0] != '\0' || fail_with(error, "label: must not be empty"));
    for (size_t i = 0; valid && i + 2 < known.count; i++) {
        const slpi_option *option = slpi_algorithm_option(base->algorithm, i);
        const json_t *value = json_member(entry, option->name);
        if (value == NULL)
            continue;
        const char *text = json_scalar_text(value);
        if (json_is_null(value))
            valid =
                fail_with(error, "%s: is null; give a value, or leave the key out", option->name);
        else if (text == NULL)
            valid =
                fail_with(error, "%s: must be one value; put a list under \"sweep\"", option->name);
        else if (read_option_value(&base->values[i], option, text, error))
            json_object_set_new(resolved, option->name, value_json(base->values[i]));
        else
            valid = fail_at(error, option->name);
    }
    name_list_clear(&known);
    return valid;
}

static bool add_variant(experiment_spec *result, algorithm_variant added, slpi_error *error)
{
    added.options = variant_is_entrant(&added) ? added.entrant.options : intern("");
    added.threads = variant_is_entrant(&added) ? added.entrant.threads : 1;
    for (size_t i = 0; i < MAX_SETTINGS; i++) {
        if (added.values[i] == NULL)
            continue;
        const slpi_option *option = slpi_algorithm_option(added.algorithm, i);
        if (strcmp(option->name, "threads") == 0)
            added.threads = strtoul(added.values[i], NULL, 10);
        const char *initial = NULL;
        read_option_value(&initial, option, option->initial, error);
        if (added.values[i] != initial)
            added.options =
                intern_format("%s%s%s=%s", added.options, added.options[0] == '\0' ? "" : " ",
                              option->name, added.values[i]);
    }
    for (size_t i = 0; i < result->variant_count; i++)
        if (result->variants[i].label == added.label)
            return fail_with(error, "two variants are called \"%.60s\"; give one a \"label\"",
                             added.label);
    if (result->variant_count == MAX_VARIANTS)
        return fail_with(error, "more variants than the limit of %zu", MAX_VARIANTS);
    result->variants = reserve(result->variants, &result->variant_capacity,
                               result->variant_count + 1, sizeof added);
    result->variants[result->variant_count++] = added;
    return true;
}

/* Adds a variant for each combination of the swept options from number `first` on. */
static bool sweep_options(experiment_spec *result, algorithm_variant base, size_t first,
                          const char *swept, const json_t *sweep, slpi_error *error)
{
    const slpi_option *option =
        first < MAX_SETTINGS ? slpi_algorithm_option(base.algorithm, first) : NULL;
    if (option == NULL) {
        base.label = swept[0] == '\0' ? base.label : intern_format("%s[%s]", base.label, swept + 1);
        return add_variant(result, base, error);
    }
    const json_t *source = json_member(sweep, option->name);
    /* A variant's own setting wins, so that it can serve as the control. */
    if (source == NULL || base.values[first] != NULL)
        return sweep_options(result, base, first + 1, swept, sweep, error);
    sweep_axis values = {.name = option->name, .type = AXIS_OF_OPTION, .option = option};
    bool valid = read_axis(&values, source, error) || fail_at(error, "sweep");
    if (valid)
        json_object_set_new(json_object_get(result->resolved, "sweep"), option->name,
                            axis_json(&values));
    for (size_t i = 0; valid && i < values.count; i++) {
        base.values[first] = values.values[i];
        valid = sweep_options(result, base, first + 1,
                              intern_format("%s %s=%s", swept, option->name, values.values[i]),
                              sweep, error);
    }
    axis_clear(&values);
    return valid;
}

static bool add_entrant(experiment_spec *result, json_t *resolved, const json_t *entry,
                        const char *folder, slpi_error *error)
{
    algorithm_variant added = {.algorithm = &command_algorithm};
    bool valid = read_entrant(&added.entrant, resolved, entry, folder, error);
    added.label = json_member_text(resolved, "label");
    valid = valid && add_variant(result, added, error);
    if (!valid)
        entrant_clear(&added.entrant);
    return valid;
}

static bool add_algorithm(experiment_spec *result, json_t *resolved, const json_t *entry,
                          const json_t *sweep, const slpi_registry *registry, slpi_error *error)
{
    const char *name = entry_name(entry);
    if (name == NULL)
        return fail_with(error,
                         "must be a name, or an object such as {\"name\": \"agr13\", \"mu\": "
                         "0.01} or {\"label\": \"mine\", \"command\": [...]}");
    algorithm_variant base = {.algorithm = slpi_registry_find(registry, name)};
    if (base.algorithm == NULL) {
        name_list known = algorithm_names(registry);
        for (size_t i = 0; adapter_name(i) != NULL; i++)
            name_list_add(&known, adapter_name(i));
        return fail_on_name(name, known, error);
    }
    base.label = intern(base.algorithm->name);
    json_object_set_new(resolved, "name", json_string(base.label));
    if (json_is_object(entry) && !read_settings(&base, resolved, entry, error))
        return false;
    json_object_set_new(resolved, "label", json_string(base.label));
    return sweep_options(result, base, 0, "", sweep, error);
}

bool read_variants(experiment_spec *result, const json_t *algorithms, const json_t *sweep,
                   const config_context *context, slpi_error *error)
{
    if (json_array_size(algorithms) == 0)
        return fail_with(error,
                         "algorithms: must be a list of at least one, such as [\"mpolysi\"]");
    for (size_t i = 0; i < json_array_size(algorithms); i++) {
        const json_t *entry = json_array_get(algorithms, i);
        json_t *resolved = json_object();
        json_array_append_new(json_object_get(result->resolved, "algorithms"), resolved);
        const bool valid =
            is_entrant(entry, context->registry)
                ? add_entrant(result, resolved, entry, context->folder, error)
                : add_algorithm(result, resolved, entry, sweep, context->registry, error);
        if (!valid)
            return fail_at(error, intern_format("algorithms[%zu]", i));
    }
    return true;
}

const algorithm_variant *variant_labelled(const experiment_spec *source, const char *label)
{
    FOR_EACH (const algorithm_variant, chosen, source->variants, source->variant_count)
        if (strcmp(chosen->label, label) == 0)
            return chosen;
    return NULL;
}

slpi_options *variant_options(const algorithm_variant *chosen)
{
    slpi_options *options = slpi_options_create(chosen->algorithm);
    for (size_t i = 0; i < MAX_SETTINGS; i++)
        if (chosen->values[i] != NULL)
            slpi_options_set(options, slpi_algorithm_option(chosen->algorithm, i)->name,
                             chosen->values[i], NULL);
    return options;
}
