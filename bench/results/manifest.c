/* Making, reading and comparing manifests. */
#include "results/manifest.h"

#include <inttypes.h>
#include <primesieve.h>
#include <sys/utsname.h>
#include <time.h>
#include <unistd.h>

#include "support/files.h"
#include "support/linux.h"

const char *machine_id(void)
{
    return intern_format("m%08x",
                         (unsigned)hash_text(hash_text(0, cpu_model()), slpi_vector_path()));
}

json_t *manifest_create(void)
{
    char date[32];
    struct tm parts;
    const time_t now = time(NULL);
    strftime(date, sizeof date, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&now, &parts));
    struct utsname system;
    uname(&system);
    return json_pack("{si ss ss ss sI sI ss ss ss s{ssssssss} ss ss ss si ss si si s{} s[]}",
                     "format_version", RESULT_FORMAT, "created", date, "version", slpi_version(),
                     "commit", build_stamp.commit, "commit_time", (json_int_t)build_stamp.time,
                     "commit_depth", (json_int_t)build_stamp.depth, "build_id", build_id(),
                     "compiler", build_compiler, "flags", build_flags, "libraries", "flint",
                     flint_version, "gmp", gmp_version, "primesieve", primesieve_version(),
                     "jansson", jansson_version_str(), "machine", machine_id(), "cpu", cpu_model(),
                     "vector_path", slpi_vector_path(), "cores", (int)sysconf(_SC_NPROCESSORS_ONLN),
                     "system", intern_format("%s %s", system.sysname, system.machine), "threads", 1,
                     "jobs", 1, "fields", "configs");
}

bool manifest_knows_warm_timing(const json_t *manifest)
{
    return json_integer_value(json_member(manifest, "format_version")) >= 2;
}

/* Version 1 timed every trial cold, which a config must now say. */
static void migrate(json_t *manifest)
{
    const json_t *configs = json_object_get(manifest, "configs");
    for (size_t i = 0; !manifest_knows_warm_timing(manifest) && i < json_array_size(configs); i++)
        json_object_set_new(json_array_get(configs, i), "timing", json_string("cold"));
    json_object_set_new(manifest, "format_version", json_integer(RESULT_FORMAT));
}

bool manifest_read(json_t **manifest, const char *folder, slpi_error *error)
{
    *manifest = NULL;
    const char *path = path_in(folder, "manifest.json");
    char *bytes;
    size_t size;
    if (!path_exists(path))
        return true;
    if (!read_bytes(&bytes, &size, path, 16 * MAX_CONFIG_BYTES, error))
        return false;
    json_t *read = parse_json(bytes, size, NULL, error);
    free(bytes);
    const json_int_t format = json_integer_value(json_member(read, "format_version"));
    if (format > RESULT_FORMAT)
        fail_with(error,
                  "its format is %" JSON_INTEGER_FORMAT
                  ", and this release reads up to %d; use a newer slpbench",
                  format, RESULT_FORMAT);
    else if (read != NULL && (format < 1 || !json_is_array(json_object_get(read, "configs"))))
        fail_with(error, "not a manifest of slpbench: it needs \"format_version\" and \"configs\"");
    else
        *manifest = json_incref(read);
    json_decref(read);
    if (*manifest != NULL)
        migrate(*manifest);
    return *manifest != NULL || fail_at(error, path);
}

bool manifest_write(const json_t *manifest, const char *folder, slpi_error *error)
{
    output_file file;
    if (!output_open(&file, path_in(folder, "manifest.json"), error))
        return false;
    json_dumpf(manifest, file.stream, JSON_INDENT(1) | JSON_REAL_PRECISION(15));
    fputc('\n', file.stream);
    /* Rows must never outlast the manifest that explains them. */
    file.must_last = true;
    return output_close(&file, error);
}

/* A command is the same wherever its project has been moved to. */
static bool have_same_settings(const json_t *a, const json_t *b)
{
    json_t *moved = json_deep_copy(a);
    if (json_object_get(b, "folder") != NULL)
        json_object_set(moved, "folder", json_object_get(b, "folder"));
    const bool same = json_equal(moved, b);
    json_decref(moved);
    return same;
}

static bool check_compatible(const json_t *earlier, const json_t *config, slpi_error *error)
{
    const char *name = json_member_text(config, "name");
    static const char *const fixed[] = {"seed", "family", "timing"};
    for (size_t i = 0; i < COUNT_OF(fixed); i++) {
        const char *was = json_scalar_text(json_member(earlier, fixed[i]));
        const char *is = json_scalar_text(json_member(config, fixed[i]));
        if (was != is)
            return fail_with(error, "the experiment \"%.60s\" has the %s %s there, not %s", name,
                             fixed[i], was == NULL ? "unknown" : was, is == NULL ? "unknown" : is);
    }
    const json_t *before = json_member(earlier, "algorithms"),
                 *now = json_member(config, "algorithms");
    for (size_t i = 0; i < json_array_size(before); i++) {
        const char *label = json_member_text(json_array_get(before, i), "label");
        for (size_t j = 0; j < json_array_size(now); j++)
            if (json_member_text(json_array_get(now, j), "label") == label &&
                !have_same_settings(json_array_get(before, i), json_array_get(now, j)))
                return fail_with(error,
                                 "the variant \"%.60s\" of \"%.60s\" has other settings there",
                                 label, name);
    }
    return true;
}

bool manifest_add_config(json_t *manifest, json_t *config, slpi_error *error)
{
    json_t *configs = json_object_get(manifest, "configs");
    for (size_t i = 0; i < json_array_size(configs); i++) {
        const json_t *earlier = json_array_get(configs, i);
        if (json_equal(earlier, config))
            return true;
        if (json_member_text(earlier, "name") == json_member_text(config, "name") &&
            !check_compatible(earlier, config, error))
            return false;
    }
    json_array_append(configs, config);
    return true;
}

/* Where a program is kept, within the folder: under the hash that ends its point. */
static const char *kept_path(const sweep_point *point)
{
    return intern_format("programs/%s/%s", strrchr(point->text, '#') + 1, base_name(point->file));
}

void manifest_raise(json_t *manifest, const char *key, json_int_t value)
{
    if (value > json_integer_value(json_object_get(manifest, key)))
        json_object_set_new(manifest, key, json_integer(value));
}

static void note_settings(json_t *manifest, const experiment_spec *noted)
{
    for (size_t i = 0; i < noted->ring_count; i++)
        if (slpi_ring_defining_polynomial(noted->rings[i]) != NULL)
            json_object_set_new(json_object_get(manifest, "fields"),
                                slpi_ring_name(noted->rings[i]),
                                json_string(slpi_ring_defining_polynomial(noted->rings[i])));
    for (size_t i = 0; i < noted->variant_count; i++)
        manifest_raise(manifest, "threads", (json_int_t)noted->variants[i].threads);
}

bool manifest_add_experiments(json_t *manifest, const experiment_list *list, slpi_error *error)
{
    bool valid = true;
    for (size_t i = 0; valid && i < list->count; i++) {
        const experiment_spec *added = &list->items[i];
        json_t *config = json_deep_copy(added->resolved);
        /* The first ring's points are the files, in order. */
        json_t *files = json_object_get(json_object_get(config, "sweep"), "file");
        for (size_t j = 0; j < json_array_size(files); j++)
            json_array_set_new(files, j, json_string(kept_path(&added->points[j])));
        valid = manifest_add_config(manifest, config, error);
        json_decref(config);
        note_settings(manifest, added);
    }
    return valid;
}

bool keep_programs(const experiment_list *list, const char *folder, slpi_error *error)
{
    bool kept = true;
    for (size_t i = 0; i < list->count; i++) {
        for (size_t j = 0;
             kept && j < list->items[i].point_count && list->items[i].points[j].file != NULL; j++) {
            const sweep_point *point = &list->items[i].points[j];
            const char *path = path_in(folder, kept_path(point));
            kept = path_exists(path) || copy_file(point->file, path, SLPI_MAX_PROGRAM_BYTES, error);
        }
    }
    return kept;
}

bool manifest_counts_instructions(const json_t *manifest, const char *experiment)
{
    return json_is_true(json_object_get(json_object_get(manifest, "instructions"), experiment));
}

void manifest_note_instructions(json_t *manifest, const experiment_list *list)
{
    FOR_EACH (const experiment_spec, source, list->items, list->count) {
        if (!source->counts_instructions)
            continue;
        if (json_object_get(manifest, "instructions") == NULL)
            json_object_set_new(manifest, "instructions", json_object());
        json_object_set_new(json_object_get(manifest, "instructions"), source->name, json_true());
    }
}

static void take_latest_limits(experiment_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        for (size_t later = i + 1; later < list->count; later++)
            if (list->items[later].name == list->items[i].name)
                experiment_set_limits(&list->items[i], list->items[later].timeout_s,
                                      list->items[later].memory_mb);
}

bool manifest_experiments(experiment_list *list, const json_t *manifest, const char *folder,
                          const slpi_registry *registry, slpi_error *error)
{
    if (manifest == NULL)
        return fail_with(error, "%.600s has no manifest.json, which says what was run", folder);
    const config_context context = {
        .registry = registry, .folder = folder, .default_name = "experiment"};
    if (!read_experiments(list, json_object_get(manifest, "configs"), &context, error))
        return fail_at(error, path_in(folder, "manifest.json"));
    take_latest_limits(list);
    list->forbids_commands = true;
    return true;
}

static const char *text_difference(const json_t *a, const json_t *b, const char *key)
{
    const char *first = json_member_text(a, key), *second = json_member_text(b, key);
    return first == second ? NULL : intern_format("%s %.80s against %.80s", key, first, second);
}

static const char *library_difference(const json_t *a, const json_t *b)
{
    static const char *const timed[] = {"flint", "gmp", "primesieve"};
    const char *difference = NULL;
    for (size_t i = 0; difference == NULL && i < COUNT_OF(timed); i++)
        difference =
            text_difference(json_member(a, "libraries"), json_member(b, "libraries"), timed[i]);
    return difference;
}

const char *build_difference(const json_t *a, const json_t *b)
{
    static const char *const keys[] = {"compiler", "flags", "build_id"};
    const char *difference = library_difference(a, b);
    for (size_t i = 0; difference == NULL && i < COUNT_OF(keys); i++)
        difference = text_difference(a, b, keys[i]);
    const char *commits = text_difference(a, b, "commit");
    return difference == NULL || commits == NULL ? difference
                                                 : intern_format("%s; %s", commits, difference);
}

const char *machine_difference(const json_t *a, const json_t *b)
{
    const char *difference = text_difference(a, b, "cpu");
    return difference != NULL ? difference : text_difference(a, b, "vector_path");
}

const char *platform_difference(const json_t *a, const json_t *b)
{
    if (a == NULL || b == NULL)
        return "a folder has no manifest to name its machine";
    if (json_member(a, "other_machines") != NULL || json_member(b, "other_machines") != NULL)
        return "a folder mixes machines";
    if (!json_equal(json_member(a, "jobs"), json_member(b, "jobs")))
        return "the numbers of jobs differ";
    const char *difference = machine_difference(a, b);
    return difference != NULL ? difference : library_difference(a, b);
}
