/* The rounds of an interleaved comparison. */
#include "runner/paired.h"

#include "entrants/identity.h"
#include "results/versions.h"
#include "support/files.h"
#include "support/process.h"

/* The side's counterpart of one of the new side's trials. */
static trial_id trial_of(const paired_run *run, size_t side, trial_id trial)
{
    const experiment_spec *source = &run->list->items[trial.experiment];
    if (run->labels[side] != NULL)
        trial.variant = (uint32_t)(variant_labelled(source, run->labels[side]) - source->variants);
    return trial;
}

static const algorithm_variant *variant_of(const paired_run *run, size_t side, trial_id trial)
{
    return &run->list->items[trial.experiment].variants[trial_of(run, side, trial).variant];
}

/* Cores differ in speed from moment to moment, above all in a virtual machine. So both sides of a
 * round get the same one, unless some variant may use several, or works while it is served. */
static core_share cores_of_round(const paired_run *run)
{
    FOR_EACH (const trial_id, trial, run->active.trials, run->active.count)
        for (size_t side = 0; side < SIDES; side++)
            if (variant_of(run, side, *trial)->threads > 1 ||
                variant_of(run, side, *trial)->entrant.asks_probes)
                return (core_share){0, 0};
    return (core_share){run->rounds, SIZE_MAX};
}

/* Workers are started anew for each round. A process keeps the memory layout that it starts with,
 * and one layout can be a few percent faster than another. */
static bool start_workers(trial_worker *workers, const paired_run *run, slpi_error *error)
{
    for (size_t side = 0; side < SIDES; side++)
        if (!worker_start(&workers[side], run->programs[side], cores_of_round(run), NULL, error) ||
            !worker_configure(&workers[side], run->list, error))
            return fail_at(error, run->programs[side]);
    return true;
}

static void stop_workers(trial_worker *workers)
{
    for (size_t side = 0; side < SIDES; side++)
        worker_stop(&workers[side]);
    free(workers);
}

static bool open_side(result_folder *folder, const char *path, json_t *manifest,
                      const char *pairing, const experiment_list *list, slpi_error *error)
{
    if (!folder_lock(folder, path, error))
        return false;
    if (folder->table.count > 0 && json_member(folder->manifest, "pairing") == NULL)
        return fail_with(error, "%.600s holds other results; choose another folder", path);
    json_decref(folder->manifest);
    folder->manifest = json_incref(manifest);
    folder->table.count = 0;
    json_object_set_new(manifest, "pairing", json_string(pairing));
    json_t *versions = identify_entrants(list, error);
    if (versions == NULL)
        return false;
    manifest_add_versions(manifest, versions);
    json_decref(versions);
    return manifest_add_experiments(manifest, list, error) && keep_programs(list, path, error) &&
           folder_start_writing(folder, true, error);
}

static void list_benchmarks(paired_run *run)
{
    run->active = list_trials(run->list, (shard){1, 1});
    size_t kept = 0;
    FOR_EACH (const trial_id, trial, run->active.trials, run->active.count) {
        const char *label = run->list->items[trial->experiment].variants[trial->variant].label;
        if (trial->instance == 0 && trial->repeat == 0 &&
            (run->labels[NEW_SIDE] == NULL || label == run->labels[NEW_SIDE]))
            run->active.trials[kept++] = *trial;
    }
    run->active.count = kept;
}

/* A command is always cold, and an older build may be. */
static void time_sides_alike(const paired_run *run, experiment_list *list,
                             const json_t *base_manifest)
{
    FOR_EACH (const trial_id, trial, run->active.trials, run->active.count)
        if (!manifest_knows_warm_timing(base_manifest) ||
            variant_is_entrant(variant_of(run, BASE_SIDE, *trial)) !=
                variant_is_entrant(variant_of(run, NEW_SIDE, *trial)))
            experiment_set_cold(&list->items[trial->experiment]);
}

bool paired_start(paired_run *run, experiment_list *list, const char *folder, slpi_error *error)
{
    static const char *const names[SIDES] = {"base", "new"};
    run->list = list;
    slpi_random_init(&run->random, list->items[0].seed);
    list_benchmarks(run);
    trial_worker *workers = allocate(SIDES, sizeof *workers);
    bool started = start_workers(workers, run, error);
    time_sides_alike(run, list, workers[BASE_SIDE].manifest);
    for (size_t side = 0; side < SIDES && run->labels[side] != NULL; side++)
        json_object_set_new(workers[side].manifest, "variant", json_string(run->labels[side]));
    if (run->revision != NULL)
        json_object_set(workers[NEW_SIDE].manifest, "revision", run->revision);
    const char *pairing =
        intern_format("%s %s", json_member_text(workers[NEW_SIDE].manifest, "created"),
                      json_member_text(workers[BASE_SIDE].manifest, "build_id"));
    for (size_t side = 0; started && side < SIDES; side++)
        started = open_side(&run->folders[side], path_in(folder, names[side]),
                            workers[side].manifest, pairing, list, error);
    stop_workers(workers);
    return started;
}

void paired_clear(paired_run *run)
{
    for (size_t side = 0; side < SIDES; side++)
        folder_clear(&run->folders[side]);
    trial_list_clear(&run->active);
}

static bool run_pair(paired_run *run, trial_worker *workers, trial_id trial, slpi_error *error)
{
    const uint64_t instances = run->list->items[trial.experiment].instances;
    trial.instance = (uint32_t)(run->rounds % instances);
    trial.repeat = (uint32_t)(run->rounds / instances);
    const size_t first = slpi_random_below(SIDES, &run->random);
    for (size_t turn = 0; turn < SIDES; turn++) {
        const size_t side = (first + turn) % SIDES;
        result_row row;
        worker_send(&workers[side], run->list, trial_of(run, side, trial),
                    run->instructions && run->rounds == 0, run->folders[side].path);
        if (!worker_receive(&row, &workers[side], error))
            return fail_at(error, run->programs[side]);
        if (!folder_append(&run->folders[side], &row, error))
            return false;
        table_add(&run->folders[side].table, &row);
    }
    return true;
}

bool paired_round(paired_run *run, slpi_error *error)
{
    trial_worker *workers = allocate(SIDES, sizeof *workers);
    bool done = start_workers(workers, run, error);
    shuffle_trials(run->active.trials, run->active.count, &run->random);
    for (size_t i = 0; done && i < run->active.count; i++)
        done = run_pair(run, workers, run->active.trials[i], error);
    stop_workers(workers);
    run->rounds++;
    return done;
}
