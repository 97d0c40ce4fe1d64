/* Deciding whether a folder can be added to, and which of its rows stay. */
#include "results/resume.h"

#include "results/versions.h"

bool adopt_manifest(result_folder *folder, json_t *fresh, slpi_error *error)
{
    if (folder->table.count == 0) {
        json_decref(folder->manifest);
        folder->manifest = fresh;
        return true;
    }
    const char *build = build_difference(folder->manifest, fresh);
    const char *machine = machine_difference(folder->manifest, fresh);
    if (folder->manifest == NULL)
        fail_with(error, "it has rows but no manifest.json");
    else if (build != NULL)
        fail_with(error, "its rows are from another build (%s)", build);
    else if (machine != NULL)
        fail_with(error, "its rows are from another machine (%s)", machine);
    if (json_member(fresh, "shard") == NULL)
        json_object_del(folder->manifest, "shard");
    manifest_raise(folder->manifest, "jobs", json_integer_value(json_object_get(fresh, "jobs")));
    json_decref(fresh);
    return folder->manifest != NULL && build == NULL && machine == NULL;
}

/* The entry of a resolved config's "algorithms" with this label, or NULL. */
static json_t *entry_labelled(const json_t *config, const char *label)
{
    const json_t *entries = json_member(config, "algorithms");
    for (size_t i = 0; i < json_array_size(entries); i++)
        if (json_member_text(json_array_get(entries, i), "label") == label)
            return json_array_get(entries, i);
    return NULL;
}

static bool is_config_of(const json_t *config, const experiment_spec *source)
{
    return json_member_text(config, "name") == source->name;
}

static bool was_labelled(const json_t *configs, const experiment_spec *source, const char *label)
{
    for (size_t i = 0; i < json_array_size(configs); i++)
        if (is_config_of(json_array_get(configs, i), source) &&
            entry_labelled(json_array_get(configs, i), label) != NULL)
            return true;
    return false;
}

/* A label that the experiment has dropped, and that had this entry's settings; or NULL. */
static const char *former_label(const json_t *configs, const experiment_spec *source,
                                const json_t *entry)
{
    json_t *renamed = json_deep_copy(entry);
    const char *found = NULL;
    for (size_t i = 0; found == NULL && i < json_array_size(configs); i++) {
        const json_t *config = json_array_get(configs, i);
        const json_t *entries =
            is_config_of(config, source) ? json_member(config, "algorithms") : NULL;
        for (size_t j = 0; found == NULL && j < json_array_size(entries); j++) {
            const char *label = json_member_text(json_array_get(entries, j), "label");
            json_object_set_new(renamed, "label", json_string(label));
            if (entry_labelled(source->resolved, label) == NULL &&
                json_equal(renamed, json_array_get(entries, j)))
                found = label;
        }
    }
    json_decref(renamed);
    return found;
}

static void rename_label(result_folder *folder, const experiment_spec *source, const char *old,
                         const char *new)
{
    const json_t *configs = json_member(folder->manifest, "configs");
    const size_t length = strlen(old);
    FOR_EACH (result_row, row, folder->table.rows, folder->table.count) {
        /* Swept options follow the label in brackets, unless those are part of another label. */
        if (row->experiment == source->name && strncmp(row->variant, old, length) == 0 &&
            (row->variant == old ||
             (row->variant[length] == '[' && !was_labelled(configs, source, row->variant))))
            row->variant = intern_format("%s%s", new, row->variant + length);
    }
    for (size_t i = 0; i < json_array_size(configs); i++)
        if (is_config_of(json_array_get(configs, i), source))
            json_object_set_new(entry_labelled(json_array_get(configs, i), old), "label",
                                json_string(new));
    rename_version(folder->manifest, source->name, old, new);
    say("%s: the variant \"%s\" is now \"%s\", and keeps its rows", source->name, old, new);
}

bool follow_renamed_labels(result_folder *folder, const experiment_list *list)
{
    const json_t *configs = json_member(folder->manifest, "configs");
    bool renamed = false;
    FOR_EACH (const experiment_spec, source, list->items, list->count) {
        const json_t *entries = json_member(source->resolved, "algorithms");
        for (size_t i = 0; i < json_array_size(entries); i++) {
            const json_t *entry = json_array_get(entries, i);
            const char *new = json_member_text(entry, "label");
            const char *old =
                was_labelled(configs, source, new) ? NULL : former_label(configs, source, entry);
            if (old != NULL)
                rename_label(folder, source, old, new);
            renamed |= old != NULL;
        }
    }
    return renamed;
}

bool drop_unfinished(result_table *table, const index_map *planned)
{
    const size_t count = table->count;
    table->count = 0;
    for (size_t i = 0; i < count; i++) {
        const result_row *row = &table->rows[i];
        /* A tool may have been installed since. */
        const bool lacked_tool = row_is_of_entrant(row) && row->status == STATUS_UNSUPPORTED;
        const bool may_change = status_is_circumstantial(row->status) || lacked_tool ||
                                row->status == STATUS_CRASH ||
                                (row_is_disturbed(row) && !status_is_miss(row->status));
        if (!may_change || index_map_find(planned, trial_key(row)) == NO_INDEX)
            table->rows[table->count++] = *row;
    }
    return table->count < count;
}

static void point_past_limit(const result_folder *folder, const experiment_spec *source,
                             const char *key, trial_status status)
{
    const json_t *configs = json_member(folder->manifest, "configs");
    bool is_raised = false;
    for (size_t i = 0; i < json_array_size(configs); i++) {
        const json_t *config = json_array_get(configs, i);
        const char *earlier = json_scalar_text(json_member(config, key));
        is_raised |= is_config_of(config, source) && earlier != NULL &&
                     strtod(earlier, NULL) <
                         strtod(json_scalar_text(json_member(source->resolved, key)), NULL);
    }
    size_t count = 0;
    for (size_t i = 0; is_raised && i < folder->table.count; i++)
        count += folder->table.rows[i].experiment == source->name &&
                 folder->table.rows[i].status == status;
    if (count > 0)
        say("%s: %s has been raised, and %zu earlier row%s the status %s; --retry runs them again",
            source->name, key, count, count == 1 ? " has" : "s have", status_name(status));
}

void point_to_retry(const result_folder *folder, const experiment_list *list)
{
    FOR_EACH (const experiment_spec, source, list->items, list->count) {
        point_past_limit(folder, source, "timeout_s", STATUS_TIMEOUT);
        point_past_limit(folder, source, "memory_mb", STATUS_MEMORY);
    }
}
