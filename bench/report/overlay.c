/* Reading several folders into one table, and noting how they differ. */
#include "report/overlay.h"

#include "config/load.h"
#include "runner/coverage.h"
#include "support/files.h"
#include "support/index_map.h"

const json_t *config_of(const overlay *all, const char *experiment)
{
    return json_object_get(all->configs, experiment);
}

const char *caution_for(const overlay *all, const char *experiment)
{
    return json_string_value(json_object_get(all->cautions, experiment));
}

double time_limit_of(const overlay *all, const char *experiment)
{
    const json_t *limit = json_object_get(all->limits, experiment);
    return limit != NULL ? json_real_value(limit) : (double)NAN;
}

static void add_caution(overlay *all, const char *experiment, const char *sentence)
{
    const char *earlier = caution_for(all, experiment);
    if (earlier == NULL || strstr(earlier, sentence) == NULL)
        json_object_set_new(
            all->cautions, experiment,
            json_string(earlier == NULL ? sentence : intern_format("%s %s", earlier, sentence)));
}

static uint64_t point_key(const char *experiment, const result_row *row)
{
    const char *const parts[] = {experiment, row->family, row->ring, row->point};
    return slpi_hash_bytes(0, parts, sizeof parts);
}

static name_list experiments_of(const result_table *table)
{
    name_list names = {0};
    for (size_t i = 0; i < table->count; i++)
        if (i == 0 || table->rows[i].experiment != table->rows[i - 1].experiment)
            name_list_add(&names, table->rows[i].experiment);
    return names;
}

/* The earlier experiment that one of a later folder is drawn with; its own name if there is none.
 */
static const char *partner_of(const char *experiment, const result_table *later,
                              const name_list *earlier, const index_map *earlier_points)
{
    size_t *shared = allocate(earlier->count, sizeof *shared), best = 0;
    index_map own = {0};
    FOR_EACH (const result_row, row, later->rows, later->count) {
        const size_t number = own.count;
        if (row->experiment != experiment ||
            index_map_add(&own, point_key(experiment, row), number) != number)
            continue;
        for (size_t i = 0; i < earlier->count; i++)
            shared[i] +=
                index_map_find(earlier_points, point_key(earlier->names[i], row)) != NO_INDEX;
    }
    const char *partner = experiment;
    for (size_t i = 0; i < earlier->count; i++) {
        const size_t score = earlier->names[i] == experiment ? SIZE_MAX : shared[i];
        if (score > best && score > own.count / 2) {
            best = score;
            partner = earlier->names[i];
        }
    }
    index_map_clear(&own);
    free(shared);
    return partner;
}

/* Of the configs of one name, which a widened sweep has, the last one counts. Without a manifest,
 * an experiment has the bundled one of its name. An earlier folder's config stays. */
static void take_config(overlay *all, const result_folder *folder, const char *experiment,
                        const char *partner)
{
    json_t *configs = folder->manifest != NULL
                          ? json_incref(json_object_get(folder->manifest, "configs"))
                          : bundled_configs();
    json_t *last = NULL, *earlier = json_object_get(all->configs, partner);
    for (size_t i = 0; i < json_array_size(configs); i++)
        if (json_member_text(json_array_get(configs, i), "name") == experiment)
            last = json_array_get(configs, i);
    const char *limit = json_scalar_text(json_member(last, "timeout_s"));
    if (folder->manifest != NULL && limit != NULL && strtod(limit, NULL) > 0)
        json_object_set_new(all->limits, partner,
                            json_real(fmin(time_limit_of(all, partner), strtod(limit, NULL))));
    if (earlier == NULL)
        json_object_set_new(all->configs, partner, json_deep_copy(last));
    else if (json_member(earlier, "figures") == NULL)
        json_object_set(earlier, "figures", json_member(last, "figures"));
    json_decref(configs);
}

static void count_gap(const result_row *planned, void *data)
{
    json_t *gaps = data;
    const json_int_t count = json_integer_value(json_object_get(gaps, planned->experiment));
    json_object_set_new(gaps, planned->experiment, json_integer(count + 1));
}

/* Returns the number of missing trials of each experiment. */
static json_t *note_gaps(overlay *all, const result_folder *folder, const slpi_registry *registry)
{
    json_t *gaps = json_object();
    const trial_coverage coverage = count_coverage(folder, registry, count_gap, gaps);
    all->planned += coverage.planned;
    all->missing += coverage.missing;
    if (coverage_warning(coverage, folder) != NULL)
        name_list_add(&all->problems, coverage_warning(coverage, folder));
    return gaps;
}

/* Renames the folder's experiments after their partners. */
static void join_experiments(overlay *all, result_folder *folder, const slpi_registry *registry)
{
    json_t *gaps = note_gaps(all, folder, registry);
    name_list earlier = experiments_of(&all->table), own = experiments_of(&folder->table);
    index_map points = {0};
    FOR_EACH (const result_row, row, all->table.rows, all->table.count)
        index_map_add(&points, point_key(row->experiment, row), 0);
    name_list taken = experiments_of(&folder->table);
    for (size_t i = 0; i < own.count; i++) {
        const char *name = own.names[i];
        const char *partner =
            earlier.count == 0 ? name : partner_of(name, &folder->table, &earlier, &points);
        /* Two experiments of one folder stay apart. */
        const size_t number = taken.count;
        partner = name_list_add(&taken, partner) == number ? partner : name;
        take_config(all, folder, name, partner);
        const json_int_t missing = json_integer_value(json_object_get(gaps, name));
        if (missing > 0)
            add_caution(all, partner,
                        intern_format("Incomplete: %lld planned trial%s missing.", missing,
                                      missing == 1 ? " is" : "s are"));
        if (partner == name)
            continue;
        say("%s of %s is drawn with %s, whose points it shares", name, folder->path, partner);
        FOR_EACH (result_row, row, folder->table.rows, folder->table.count)
            row->experiment = row->experiment == name ? partner : row->experiment;
    }
    index_map_clear(&points);
    name_list_clear(&taken);
    name_list_clear(&earlier);
    name_list_clear(&own);
    json_decref(gaps);
}

/* The last part of its path, unless another folder's is the same. */
static const char *short_name(const overlay *all, size_t folder)
{
    const char *path = all->folders[folder].path;
    const char *name = base_name(has_suffix(path, "/") ? folder_of(path) : path);
    for (size_t i = 0; i < all->count; i++) {
        const char *other = all->folders[i].path;
        if (i != folder && base_name(has_suffix(other, "/") ? folder_of(other) : other) == name)
            return other == path ? intern_format("%s (%zu)", path, folder + 1) : path;
    }
    return name;
}

/* The shards of one run are one variant, but the same trial twice, or another build, is two.
 * `starts` has the first row of each folder. */
static void tell_variants_apart(overlay *all, const size_t *starts)
{
    index_map trials = {0}, owners = {0}, clashes = {0};
    for (size_t folder = 0; folder < all->count; folder++) {
        for (size_t i = starts[folder]; i < starts[folder + 1]; i++) {
            const result_row *row = &all->table.rows[i];
            const size_t owner = index_map_add(&owners, variant_key(row), folder);
            const bool is_repeated = index_map_add(&trials, trial_key(row), i) != i;
            const json_t *first = all->folders[owner].manifest,
                         *own = all->folders[folder].manifest;
            if (is_repeated || (owner != folder && (json_member(own, "shard") == NULL ||
                                                    build_difference(first, own) != NULL)))
                index_map_add(&clashes, variant_key(row), 0);
        }
    }
    for (size_t folder = 0; folder < all->count; folder++) {
        const char *name = short_name(all, folder);
        for (size_t i = starts[folder]; i < starts[folder + 1]; i++)
            if (index_map_find(&clashes, variant_key(&all->table.rows[i])) != NO_INDEX)
                all->table.rows[i].variant =
                    intern_format("%s: %s", name, all->table.rows[i].variant);
    }
    index_map_clear(&trials);
    index_map_clear(&owners);
    index_map_clear(&clashes);
}

static void note_difference(overlay *all, const result_row *row, const char *caution,
                            const char *consequence)
{
    add_caution(all, row->experiment, caution);
    name_list_add(&all->problems, intern_format("%s %s", caution, consequence));
}

static void note_differences(overlay *all)
{
    index_map experiments = {0}, instances = {0}, built_in = {0};
    for (size_t i = 0; i < all->table.count; i++) {
        const result_row *row = &all->table.rows[i];
        const result_row *first =
            &all->table.rows[index_map_add(&experiments, hash_text(0, row->experiment), i)];
        const result_row *twin = &all->table.rows[index_map_add(
            &instances, slpi_hash_word(point_key(row->experiment, row), row->instance), i)];
        if (row->machine != first->machine)
            note_difference(all, row, "These rows come from different machines.",
                            "Their counts can be compared, but not their times.");
        if (!row_is_of_entrant(row) &&
            row->timing !=
                all->table.rows[index_map_add(&built_in, hash_text(0, row->experiment), i)].timing)
            note_difference(all, row, "Some rows were timed cold and some warm.",
                            "Cold times are longer, above all for short trials.");
        if (row->seed != twin->seed ||
            (row->input != twin->input && row->input[0] != '\0' && twin->input[0] != '\0'))
            note_difference(
                all, row, "The variants ran on different instances.",
                "Their seeds or programs differ, so ratios do not pair like with like.");
    }
    index_map_clear(&experiments);
    index_map_clear(&built_in);
    index_map_clear(&instances);
}

/* A command pays for what a built-in algorithm does not, which every figure of both must say. */
static void note_entrants(overlay *all)
{
    index_map built_in = {0};
    FOR_EACH (const result_row, row, all->table.rows, all->table.count)
        if (!row_is_of_entrant(row))
            index_map_add(&built_in, hash_text(0, row->experiment), 0);
    FOR_EACH (const result_row, row, all->table.rows, all->table.count)
        if (row_is_of_entrant(row) && row->status == STATUS_OK &&
            index_map_find(&built_in, hash_text(0, row->experiment)) != NO_INDEX)
            add_caution(all, row->experiment,
                        "Commands are timed whole, with start-up and printing; built-in algorithms "
                        "without.");
    index_map_clear(&built_in);
}

static void note_damage(overlay *all, const result_folder *folder)
{
    const result_table *table = &folder->table;
    if (table->lost > 0)
        name_list_add(&all->problems,
                      intern_format("%zu row%s lost a value, so their points are left out for it. "
                                    "The first is %s:%s.",
                                    table->lost, table->lost == 1 ? " has" : "s have",
                                    path_in(folder->path, "results.csv"), table->first_losses[0]));
    if (table->rounded)
        name_list_add(&all->problems,
                      intern_format("A spreadsheet has rounded the counts of %s.", folder->path));
    if (json_integer_value(json_member(folder->manifest, "jobs")) > 1)
        name_list_add(&all->problems,
                      intern_format("%s ran several trials at once, which disturbs their times.",
                                    folder->path));
}

static void move_rows(overlay *all, result_table *table)
{
    if (all->table.count == 0) {
        all->table = *table;
        *table = (result_table){0};
    }
    FOR_EACH (const result_row, row, table->rows, table->count)
        table_add(&all->table, row);
    table_clear(table);
}

bool overlay_read(overlay *all, const char *const *paths, size_t count,
                  const slpi_registry *registry, slpi_error *error)
{
    *all = (overlay){.folders = allocate(count, sizeof(result_folder)),
                     .count = count,
                     .configs = json_object(),
                     .cautions = json_object(),
                     .limits = json_object()};
    for (size_t i = 0; i < count; i++) {
        if (!folder_read(&all->folders[i], paths[i], error))
            return false;
        if (all->folders[i].table.count == 0)
            return fail_with(error, "%.600s has no rows yet", paths[i]);
    }
    size_t *starts = allocate(count + 1, sizeof *starts);
    for (size_t i = 0; i < count; i++) {
        join_experiments(all, &all->folders[i], registry);
        note_damage(all, &all->folders[i]);
        move_rows(all, &all->folders[i].table);
        starts[i + 1] = all->table.count;
    }
    if (count > 1)
        tell_variants_apart(all, starts);
    note_differences(all);
    note_entrants(all);
    free(starts);
    return true;
}

void overlay_clear(overlay *all)
{
    for (size_t i = 0; i < all->count; i++)
        folder_clear(&all->folders[i]);
    free(all->folders);
    table_clear(&all->table);
    json_decref(all->configs);
    json_decref(all->cautions);
    json_decref(all->limits);
    name_list_clear(&all->problems);
}
