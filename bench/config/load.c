/* Finding and reading the configs that are named: files, folders and built-in sets. */
#include "config/load.h"

#include <dirent.h>

#include "support/files.h"

static bool load_bytes(experiment_list *list, const void *bytes, size_t size, const char *path,
                       config_context context, slpi_error *error)
{
    const char *name = base_name(path), *dot = strrchr(name, '.');
    context.folder = folder_of(path);
    context.default_name =
        dot == NULL || dot == name ? name : intern_format("%.*s", (int)(dot - name), name);
    bool guessed = false;
    json_t *config = parse_json(bytes, size, &guessed, error);
    if (guessed)
        say("%s is not Unicode, so it was read as Windows-1252; check its accented letters", path);
    const bool valid = config != NULL && read_experiments(list, config, &context, error);
    json_decref(config);
    return valid || fail_at(error, path);
}

static bool load_file(experiment_list *list, const char *path, config_context context,
                      slpi_error *error)
{
    if (list->folder == NULL)
        list->folder = folder_of(path);
    char *bytes;
    size_t size;
    const bool valid = read_bytes(&bytes, &size, path, MAX_CONFIG_BYTES, error) &&
                       load_bytes(list, bytes, size, path, context, error);
    free(bytes);
    return valid;
}

static int is_config(const struct dirent *entry)
{
    return entry->d_name[0] != '.' && has_suffix(entry->d_name, ".json") &&
           !has_suffix(entry->d_name, "schema.json");
}

static bool holds_configs(const char *path)
{
    DIR *folder = opendir(path);
    if (folder == NULL)
        return true; /* it is one, or reading it will say what is wrong */
    const struct dirent *entry = readdir(folder);
    while (entry != NULL && !is_config(entry))
        entry = readdir(folder);
    const bool found = entry != NULL;
    closedir(folder);
    return found;
}

static bool load_folder(experiment_list *list, const char *path, config_context context,
                        slpi_error *error)
{
    struct dirent **entries;
    const int count = scandir(path, &entries, is_config, alphasort);
    if (count < 0)
        return fail_on_file(error, "read", path);
    bool valid = count > 0 || fail_with(error, "%.600s holds no .json file", path);
    for (int i = 0; i < count; i++) {
        valid = valid && load_file(list, path_in(path, entries[i]->d_name), context, error);
        free(entries[i]);
    }
    free(entries);
    return valid;
}

static bool is_part_of(const bundled_file *bundled, const char *name)
{
    const char *folder = intern_format("configs/%s", name);
    return folder_of(bundled->path) == folder ||
           strcmp(bundled->path, intern_format("%s.json", folder)) == 0;
}

bool is_bundled(const char *name)
{
    for (const bundled_file *bundled = bundled_files; bundled->path != NULL; bundled++)
        if (is_part_of(bundled, name))
            return true;
    return false;
}

static bool load_path(experiment_list *list, const char *path, config_context context,
                      slpi_error *error)
{
    const size_t known = list->count;
    /* A folder of results or of figures may well be called "paper" too. */
    const bool is_results = path_exists(path_in(path, "manifest.json"));
    const bool on_disk = path_exists(path) && !is_results && holds_configs(path);
    for (const bundled_file *bundled = bundled_files; !on_disk && bundled->path != NULL; bundled++)
        if (is_part_of(bundled, path) &&
            !load_bytes(list, bundled->bytes, bundled->size, bundled->path, context, error))
            return false;
    if (list->count > known)
        return true;
    if (is_results)
        return fail_with(error,
                         "%.600s is a result folder, not a config; \"slpbench run\" on it alone "
                         "resumes it, and \"slpbench reproduce\" reruns it",
                         path);
    return is_folder(path) ? load_folder(list, path, context, error)
                           : load_file(list, path, context, error);
}

bool load_experiments(experiment_list *list, const char *const *paths, size_t count,
                      config_context context, slpi_error *error)
{
    const char *preset = context.preset;
    name_list names = {0};
    bool valid = true;
    for (size_t i = 0; valid && i < count; i++) {
        valid = load_path(list, paths[i], context, error);
        for (size_t j = names.count; valid && j < list->count; j++)
            if (name_list_add(&names, list->items[j].name) != j)
                valid = fail_with(
                    error, "%.300s: name: another experiment is called \"%.60s\"; rename one",
                    paths[i], list->items[j].name);
    }
    name_list_clear(&names);
    return valid && (preset == NULL || list->preset_applied ||
                     fail_with(error, "no experiment has the preset \"%.60s\"", preset));
}

/* A command runs in the folder of the file that has it, whichever config it then joins. */
static void anchor_command(json_t *entry, const char *path)
{
    const json_t *given = json_member(entry, "folder");
    if (json_member(entry, "command") == NULL || (given != NULL && !json_is_string(given)))
        return;
    char *absolute = realpath(path_in(folder_of(path), json_member_text(entry, "folder")), NULL);
    if (absolute != NULL) {
        json_remove_member(entry, "folder");
        json_object_set_new(entry, "folder", json_string(absolute));
    }
    free(absolute);
}

bool load_algorithms(json_t *algorithms, const char *name_or_path, slpi_error *error)
{
    if (strpbrk(name_or_path, "./") == NULL)
        return json_array_append_new(algorithms, json_string(name_or_path)) == 0 ||
               fail_with(error, "the name of an algorithm is not UTF-8");
    char *bytes;
    size_t size;
    if (!read_bytes(&bytes, &size, name_or_path, MAX_CONFIG_BYTES, error))
        return false;
    json_t *read = parse_json(bytes, size, NULL, error);
    free(bytes);
    if (read == NULL)
        return fail_at(error, name_or_path);
    /* An entry, a list of them, or a whole config. */
    json_t *entries =
        json_member(read, "algorithms") != NULL ? json_member(read, "algorithms") : read;
    const bool is_list = json_is_array(entries);
    for (size_t i = 0; i < (is_list ? json_array_size(entries) : 1); i++) {
        json_t *entry = is_list ? json_array_get(entries, i) : entries;
        anchor_command(entry, name_or_path);
        json_array_append(algorithms, entry);
    }
    json_decref(read);
    return true;
}

json_t *bundled_configs(void)
{
    json_t *all = json_array();
    for (const bundled_file *bundled = bundled_files; bundled->path != NULL; bundled++) {
        slpi_error ignored;
        json_t *config = strncmp(bundled->path, "configs/", strlen("configs/")) == 0
                             ? parse_json(bundled->bytes, bundled->size, NULL, &ignored)
                             : NULL;
        if (json_is_array(config))
            json_array_extend(all, config);
        else if (config != NULL)
            json_array_append(all, config);
        json_decref(config);
    }
    return all;
}
