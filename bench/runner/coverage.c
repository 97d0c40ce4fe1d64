/* Counting the planned trials that a folder lacks. */
#include "runner/coverage.h"

#include "support/index_map.h"

typedef struct {
    trial_coverage coverage;
    index_map present, planned;
    void (*on_missing)(const result_row *planned, void *data);
    void *data;
} counter;

static void count_benchmark(counter *state, result_row row, uint64_t instances, uint64_t repeats)
{
    for (row.instance = 0; row.instance < instances; row.instance++) {
        for (row.repeat = 0; row.repeat < repeats; row.repeat++) {
            /* The configs of a widened sweep overlap. */
            const size_t number = state->planned.count;
            if (index_map_add(&state->planned, trial_key(&row), number) != number)
                continue;
            state->coverage.planned++;
            if (index_map_find(&state->present, trial_key(&row)) != NO_INDEX)
                continue;
            state->coverage.missing++;
            if (state->on_missing != NULL)
                state->on_missing(&row, state->data);
        }
    }
}

trial_coverage count_coverage(const result_folder *folder, const slpi_registry *registry,
                              void (*on_missing)(const result_row *planned, void *data), void *data)
{
    slpi_error error;
    experiment_list list = {0};
    counter state = {.on_missing = on_missing, .data = data};
    if (!manifest_experiments(&list, folder->manifest, folder->path, registry, &error)) {
        experiment_list_clear(&list);
        return (trial_coverage){.unknown = intern(error.message)};
    }
    for (size_t i = 0; i < folder->table.count; i++)
        index_map_add(&state.present, trial_key(&folder->table.rows[i]), i);
    /* Two builds in turn run each instance once, and then go on for as long as they need. */
    const bool is_paired = json_member(folder->manifest, "pairing") != NULL;
    /* One side of a pair of variants has just its own. */
    const char *only = json_member_text(folder->manifest, "variant");
    for (trial_id id = {0}; id.experiment < list.count; id.experiment++) {
        const experiment_spec *source = &list.items[id.experiment];
        for (id.point = 0; id.point < source->point_count; id.point++)
            for (id.variant = 0; id.variant < source->variant_count; id.variant++)
                if (only[0] == '\0' || only == source->variants[id.variant].label)
                    count_benchmark(&state, planned_row(&list, id), source->instances,
                                    is_paired ? 1 : source->repeats);
    }
    index_map_clear(&state.present);
    index_map_clear(&state.planned);
    experiment_list_clear(&list);
    return state.coverage;
}

const char *coverage_warning(trial_coverage coverage, const result_folder *folder)
{
    if (coverage.unknown != NULL)
        return intern_format("Missing trials cannot be counted: %s.", coverage.unknown);
    if (coverage.missing == 0)
        return NULL;
    const char *shard_text = json_member_text(folder->manifest, "shard");
    return intern_format(
        "%zu of %zu planned trials are missing from %s; %s.", coverage.missing, coverage.planned,
        folder->path,
        shard_text[0] != '\0'
            ? intern_format("it is shard %s, to be merged with the rest", shard_text)
            : "\"slpbench run\" on the folder does them");
}

bool read_telling_gaps(result_folder *folder, const char *path, const slpi_registry *registry,
                       slpi_error *error)
{
    if (!folder_read(folder, path, error))
        return false;
    const char *gaps = coverage_warning(count_coverage(folder, registry, NULL, NULL), folder);
    if (gaps != NULL)
        say("%s", gaps);
    return true;
}
