/* Recording and comparing entrants' versions. */
#include "results/versions.h"

static json_t *labels_of(const json_t *manifest, const char *experiment)
{
    return json_object_get(json_object_get(manifest, "entrants"), experiment);
}

const json_t *entrant_version(const json_t *manifest, const char *experiment, const char *label)
{
    return json_object_get(labels_of(manifest, experiment), label);
}

/* NULL if they are the same, or there is no earlier one. */
static const char *change_of(const json_t *earlier, const json_t *later)
{
    if (earlier == NULL || json_equal(earlier, later))
        return NULL;
    const char *was = json_member_text(earlier, "version"),
               *is = json_member_text(later, "version");
    if (was != is)
        return intern_format("its version was \"%.80s\", and is \"%.80s\"", was, is);
    const char *name;
    json_t *hash;
    json_object_foreach(json_object_get(later, "files"), name, hash)
    {
        if (!json_equal(hash, json_object_get(json_object_get(earlier, "files"), name)))
            return intern_format("%.200s has changed", name);
    }
    return "a file of it is gone";
}

const char *versions_difference(const json_t *manifest, const json_t *versions)
{
    json_t *all = json_deep_copy(versions), *labels, *version;
    const char *experiment, *label, *difference = NULL;
    json_object_foreach(all, experiment, labels)
    {
        json_object_foreach(labels, label, version)
        {
            const char *change = change_of(entrant_version(manifest, experiment, label), version);
            if (difference == NULL && change != NULL)
                difference = intern_format("the entrant \"%.60s\" is another: %s", label, change);
        }
    }
    json_decref(all);
    return difference;
}

void manifest_add_versions(json_t *manifest, json_t *versions)
{
    const char *experiment;
    json_t *labels;
    json_object_foreach(versions, experiment, labels)
    {
        if (json_object_get(manifest, "entrants") == NULL)
            json_object_set_new(manifest, "entrants", json_object());
        if (labels_of(manifest, experiment) == NULL)
            json_object_set_new(json_object_get(manifest, "entrants"), experiment, json_object());
        json_object_update(labels_of(manifest, experiment), labels);
    }
}

static const char *change_for(const result_row *row, const json_t *manifest, const json_t *versions)
{
    const json_t *now = json_object_get(json_object_get(versions, row->experiment), row->variant);
    return now == NULL ? NULL
                       : change_of(entrant_version(manifest, row->experiment, row->variant), now);
}

bool adopt_versions(result_folder *folder, bool *changes_rows, json_t *versions, slpi_error *error)
{
    result_table *table = &folder->table;
    FOR_EACH (const result_row, row, table->rows, table->count) {
        const char *change = change_for(row, folder->manifest, versions);
        if (change != NULL && row->status == STATUS_OK)
            return fail_with(error, "the entrant \"%.60s\" has rows there, but %s", row->variant,
                             change);
    }
    const size_t count = table->count;
    table->count = 0;
    for (size_t i = 0; i < count; i++)
        if (change_for(&table->rows[i], folder->manifest, versions) == NULL)
            table->rows[table->count++] = table->rows[i];
    if (table->count < count)
        say("an entrant that had only failed has changed, so its %zu trial%s will be run again",
            count - table->count, plural(count - table->count));
    *changes_rows |= table->count < count;
    manifest_add_versions(folder->manifest, versions);
    return true;
}

void rename_version(json_t *manifest, const char *experiment, const char *old, const char *new)
{
    json_t *labels = labels_of(manifest, experiment);
    if (json_object_set(labels, new, json_object_get(labels, old)) == 0)
        json_object_del(labels, old);
}
