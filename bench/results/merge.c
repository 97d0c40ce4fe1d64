/* Adding one folder's rows and manifest to another's. */
#include "results/merge.h"

#include "results/revision.h"
#include "results/versions.h"

static void note_machine(json_t *merged, const json_t *machine, const char *source)
{
    const char *difference = machine_difference(merged, machine);
    if (difference == NULL)
        return;
    say("mixed hardware: %s has another machine (%s), so times are not comparable across the rows",
        source, difference);
    if (json_object_get(merged, "other_machines") == NULL)
        json_object_set_new(merged, "other_machines", json_array());
    json_t *others = json_object_get(merged, "other_machines");
    for (size_t i = 0; i < json_array_size(others); i++)
        if (machine_difference(json_array_get(others, i), machine) == NULL)
            return;
    json_array_append_new(others,
                          json_pack("{ss ss ss}", "machine", json_member_text(machine, "machine"),
                                    "cpu", json_member_text(machine, "cpu"), "vector_path",
                                    json_member_text(machine, "vector_path")));
}

static bool merge_manifest(result_folder *target, const result_folder *source, slpi_error *error)
{
    if (source->manifest == NULL)
        return fail_with(error, "it has no manifest.json, which says what was run");
    if (target->manifest == NULL)
        target->manifest = json_deep_copy(source->manifest);
    json_t *merged = target->manifest;
    json_object_del(merged, "shard");
    json_object_del(merged, "reproduces");
    const char *difference = build_difference(merged, source->manifest);
    if (difference != NULL)
        return fail_with(error, "its rows are from another build (%s)", difference);
    json_t *versions = json_object_get(source->manifest, "entrants");
    if (versions_difference(merged, versions) != NULL)
        return fail_with(error, "%s", versions_difference(merged, versions));
    if (!join_revision(merged, json_object_get(source->manifest, "revision"), error))
        return false;
    manifest_add_versions(merged, versions);
    note_machine(merged, source->manifest, source->path);
    const json_t *others = json_object_get(source->manifest, "other_machines");
    for (size_t i = 0; i < json_array_size(others); i++)
        note_machine(merged, json_array_get(others, i), source->path);
    static const char *const greatest[] = {"jobs", "threads"};
    for (size_t i = 0; i < COUNT_OF(greatest); i++)
        manifest_raise(merged, greatest[i],
                       json_integer_value(json_object_get(source->manifest, greatest[i])));
    json_object_update(json_object_get(merged, "fields"),
                       json_object_get(source->manifest, "fields"));
    const json_t *configs = json_object_get(source->manifest, "configs");
    for (size_t i = 0; i < json_array_size(configs); i++)
        if (!manifest_add_config(merged, json_array_get(configs, i), error))
            return false;
    return true;
}

static void merge_duplicate(merger *state, result_row *kept, const result_row *row,
                            const char *source)
{
    /* Merging again into the same folder meets the very same rows. */
    if (first_difference(kept, row) == NULL &&
        !(kept->total_s < row->total_s || kept->total_s > row->total_s) &&
        (size_t)(kept - state->target->table.rows) < state->own_rows)
        return;
    const column *difference =
        status_is_circumstantial(kept->status) || status_is_circumstantial(row->status)
            ? NULL
            : first_difference(kept, row);
    if (difference != NULL && state->conflicts++ < NAMED_FINDINGS)
        say("conflict: %s repeats a trial with another %s: %s", source, difference->name,
            trial_name(row));
    if (difference == NULL && state->duplicates++ < NAMED_FINDINGS)
        say("duplicate: %s repeats %s", source, trial_name(row));
    /* Otherwise the first stays, since choosing by outcome would flatter. */
    if (kept->status == STATUS_SKIPPED)
        *kept = *row;
}

bool merge_folder(merger *state, const result_folder *source, slpi_error *error)
{
    result_table *table = &state->target->table;
    if (!merge_manifest(state->target, source, error))
        return fail_with(error, "cannot merge %.300s: %s", source->path, error->message);
    for (size_t i = state->trials.count; i < table->count; i++, state->own_rows++)
        index_map_add(&state->trials, trial_key(&table->rows[i]), i);
    FOR_EACH (const result_row, row, source->table.rows, source->table.count) {
        const size_t place = index_map_add(&state->trials, trial_key(row), table->count);
        if (place == table->count)
            table_add(table, row);
        else
            merge_duplicate(state, &table->rows[place], row, source->path);
    }
    return true;
}
