/* Reading a file of figure settings. */
#include "config/style_file.h"

#include "config/figure.h"
#include "config/style.h"
#include "support/files.h"

static bool check_entry(const json_t *entry, slpi_error *error)
{
    name_list keys = key_names(figure_keys);
    name_list_add(&keys, "experiment");
    const char *name = NULL, *experiment = NULL;
    if (!check_style(entry, keys, error) || !read_text(&name, entry, "name", error) ||
        !read_text(&experiment, entry, "experiment", error))
        return false;
    if (name == NULL)
        return fail_with(error, "needs the \"name\" of a figure, such as \"fig01\" or \"fig*\"");
    if (experiment == NULL)
        return (json_member(entry, "x") == NULL && json_member(entry, "metric") == NULL) ||
               fail_with(error,
                         "\"x\" and \"metric\" make a new figure, which needs \"experiment\"");
    declared_figure figure;
    return read_figure(&figure, entry, error);
}

static bool check_file(const json_t *file, slpi_error *error)
{
    name_list keys = {0};
    name_list_add(&keys, "figures");
    if (!check_style(file, keys, error))
        return false;
    const json_t *entries = json_member(file, "figures");
    if (entries != NULL && !json_is_array(entries))
        return fail_with(error, "figures: must be a list, such as [{\"name\": \"fig01\"}]");
    for (size_t i = 0; i < json_array_size(entries); i++)
        if (!check_entry(json_array_get(entries, i), error))
            return fail_at(error, intern_format("figures[%zu]", i));
    return true;
}

json_t *load_style_file(const char *path, slpi_error *error)
{
    char *bytes;
    size_t size;
    if (!read_bytes(&bytes, &size, path, MAX_CONFIG_BYTES, error))
        return NULL;
    bool guessed = false;
    json_t *file = parse_json(bytes, size, &guessed, error);
    free(bytes);
    if (guessed)
        say("%s is not Unicode, so it was read as Windows-1252; check its accented letters", path);
    if (file != NULL && check_file(file, error))
        return file;
    json_decref(file);
    fail_at(error, path);
    return NULL;
}
