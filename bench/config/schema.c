/* Making the JSON Schema. */
#include "config/schema.h"

#include "config/entrant.h"
#include "instances/family.h"

static json_t *reference(const char *type)
{
    return json_pack("{ss}", "$ref", intern_format("#/$defs/%s", type));
}

static json_t *described(json_t *schema, const char *help)
{
    json_object_set_new(schema, "description", json_string(help));
    return schema;
}

static json_t *closed_object(json_t *properties)
{
    return json_pack("{ss so sb}", "type", "object", "properties", properties,
                     "additionalProperties", 0);
}

static json_t *requiring(json_t *schema, const char *first, const char *second)
{
    json_object_set_new(schema, "required", json_pack("[ss*]", first, second));
    return schema;
}

static json_t *properties_of(const config_key *keys)
{
    json_t *properties = json_object();
    for (; keys->name != NULL; keys++)
        json_object_set_new(properties, keys->name, described(reference(keys->type), keys->help));
    return properties;
}

static json_t *either(json_t *a, json_t *b)
{
    return json_pack("{s[oo]}", "anyOf", a, b);
}

static json_t *list_of(json_t *item)
{
    return json_pack("{ss so si}", "type", "array", "items", item, "minItems", 1);
}

static void add_option(json_t *properties, const slpi_option *option, const char *type)
{
    if (json_object_get(properties, option->name) == NULL)
        json_object_set_new(properties, option->name, described(reference(type), option->help));
}

/* A name, or an object with that name and `properties`. */
static json_t *named(json_t *names, json_t *properties)
{
    json_object_set_new(properties, "name", json_pack("{sO}", "enum", names));
    return either(json_pack("{so}", "enum", names),
                  requiring(closed_object(properties), "name", NULL));
}

static json_t *algorithm_schema(json_t *sweep, const slpi_registry *registry)
{
    json_t *names = json_array(), *properties = json_pack("{so}", "label", reference("text"));
    for (size_t i = 0; i < slpi_registry_count(registry); i++) {
        const slpi_algorithm *algorithm = slpi_registry_at(registry, i);
        json_array_append_new(names, json_string(algorithm->name));
        for (size_t j = 0; slpi_algorithm_option(algorithm, j) != NULL; j++) {
            add_option(properties, slpi_algorithm_option(algorithm, j), "value");
            add_option(sweep, slpi_algorithm_option(algorithm, j), "axis");
        }
    }
    for (size_t i = 0; adapter_name(i) != NULL; i++)
        json_array_append_new(names, json_string(adapter_name(i)));
    json_object_set_new(properties, "route",
                        json_pack("{ss ss}", "type", "string", "description",
                                  "an adapter's way through a determinant"));
    return either(named(names, properties),
                  requiring(closed_object(properties_of(entrant_keys)), "label", "command"));
}

static json_t *family_schema(json_t *sweep)
{
    json_t *names = json_array(), *properties = json_pack("{so so}", "file", reference("axis"),
                                                          "problem", reference("axis"));
    for (size_t i = 0; family_at(i) != NULL; i++) {
        json_array_append_new(names, json_string(family_at(i)->name));
        for (const slpi_option *const *parameter = family_at(i)->parameters; *parameter != NULL;
             parameter++) {
            add_option(properties, *parameter, "axis");
            add_option(sweep, *parameter, "axis");
        }
    }
    return named(names, properties);
}

json_t *config_schema(const slpi_registry *registry)
{
    json_t *types = json_object(), *sweep = properties_of(size_keys);
    json_object_set_new(
        types, "experiment",
        requiring(closed_object(properties_of(experiment_keys)), "algorithms", "sweep"));
    json_object_set_new(types, "algorithms", list_of(algorithm_schema(sweep, registry)));
    json_object_set_new(types, "family", family_schema(sweep));
    json_object_set_new(types, "sweep", closed_object(sweep));
    json_t *figure = properties_of(figure_keys);
    json_object_update_new(figure, properties_of(style_keys));
    json_object_set_new(types, "bounds",
                        json_pack("{ss s{s[sss]} si si}", "type", "array", "items", "type",
                                  "number", "string", "null", "minItems", 2, "maxItems", 2));
    json_object_set_new(types, "arguments", list_of(reference("value")));
    json_object_set_new(types, "version", either(reference("value"), reference("arguments")));
    json_object_set_new(types, "texts", list_of(reference("text")));
    json_object_set_new(
        types, "labels",
        json_pack("{ss so}", "type", "object", "additionalProperties", reference("text")));
    json_object_set_new(
        types, "environment",
        json_pack("{ss so}", "type", "object", "additionalProperties", reference("value")));
    json_object_set_new(
        types, "effects",
        either(reference("number"), json_pack("{ss so}", "type", "object", "additionalProperties",
                                              reference("number"))));
    json_object_set_new(types, "figures",
                        json_pack("{ss so}", "type", "array", "items",
                                  requiring(closed_object(figure), "name", "x")));
    json_object_set_new(types, "presets",
                        json_pack("{ss so}", "type", "object", "additionalProperties",
                                  closed_object(properties_of(preset_keys))));
    json_object_set_new(types, "axis", either(reference("item"), list_of(reference("item"))));
    json_object_set_new(types, "item",
                        either(reference("value"),
                               requiring(closed_object(properties_of(range_keys)), "from", "to")));
    json_object_set_new(types, "value",
                        json_pack("{s[sss]}", "type", "number", "string", "boolean"));
    json_object_set_new(
        types, "number",
        json_pack("{s[ss] ss}", "type", "number", "string", "pattern", "^ *[-+.0-9]"));
    json_object_set_new(types, "text", json_pack("{ss}", "type", "string"));
    return json_pack("{ss ss s[oo] so}", "$schema", "https://json-schema.org/draft/2020-12/schema",
                     "title", "slpbench experiments", "anyOf", reference("experiment"),
                     list_of(reference("experiment")), "$defs", types);
}
