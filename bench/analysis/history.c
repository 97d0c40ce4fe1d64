/* Reading and writing history.csv, and summing up a folder as entries of it. */
#include "analysis/history.h"

#include "analysis/misses.h"
#include "results/revision.h"
#include "support/files.h"

#define AT(field) offsetof(history_entry, field)

static const struct field {
    const char *name;
    size_t offset;
    bool is_text;
    const char *absent; /* what an older file, which lacks the column, means; else NULL */
} fields[] = {{"commit", AT(commit), true, NULL},
              {"created", AT(created), true, NULL},
              {"machine", AT(machine), true, NULL},
              {"benchmark", AT(benchmark), true, NULL},
              {"workload", AT(workload), true, NULL},
              {"total_s", AT(total_s), false, NULL},
              {"noise", AT(noise), false, NULL},
              {"probes", AT(probes), false, NULL},
              {"probe_modulus_sum", AT(probe_modulus_sum), false, NULL},
              {"probe_s", AT(seconds[SLPI_PHASE_PROBE]), false, NULL},
              {"phase_primes_s", AT(seconds[SLPI_PHASE_PRIMES]), false, NULL},
              {"phase_select_s", AT(seconds[SLPI_PHASE_SELECT]), false, NULL},
              {"phase_candidates_s", AT(seconds[SLPI_PHASE_CANDIDATES]), false, NULL},
              {"phase_term_test_s", AT(seconds[SLPI_PHASE_TERM_TEST]), false, NULL},
              {"phase_update_s", AT(seconds[SLPI_PHASE_UPDATE]), false, NULL},
              {"phase_solve_s", AT(seconds[SLPI_PHASE_SOLVE]), false, NULL},
              {"phase_expand_s", AT(seconds[SLPI_PHASE_EXPAND]), false, NULL},
              {"phase_other_s", AT(seconds[SLPI_PHASE_OTHER]), false, NULL},
              {"status", AT(status), true, "ok"},
              {"timing", AT(timing), true, "cold"},
              {"commit_time", AT(commit_time), false, ""},
              {"commit_depth", AT(commit_depth), false, ""},
              {"least_s", AT(least_s), false, ""}};

static void *cell_of(history_entry *entry, const struct field *which)
{
    return (char *)entry + which->offset;
}

double tracked_seconds(const history_entry *entry, size_t phase)
{
    const double whole = entry->total_s > 0 && entry->least_s > 0 ? entry->least_s : entry->total_s;
    return phase < TIMED_PHASES ? whole * entry->seconds[phase] / entry->total_s : whole;
}

const char *commit_label(const history_entry *entry)
{
    const bool is_dirty = has_suffix(entry->commit, "-dirty");
    const size_t length = strlen(entry->commit) - (is_dirty ? strlen("-dirty") : 0);
    const bool is_hash = length >= 40 && strspn(entry->commit, "0123456789abcdef") == length;
    return intern_format("%.*s%s", is_hash ? 8 : (int)length, entry->commit, is_dirty ? "+" : "");
}

static uint64_t entry_key(const history_entry *entry)
{
    const char *const parts[] = {entry->benchmark, entry->commit, entry->created};
    return slpi_hash_bytes(0, parts, sizeof parts);
}

static void append(history *past, history_entry entry)
{
    past->entries = reserve(past->entries, &past->capacity, past->count + 1, sizeof entry);
    index_map_add(&past->places, entry_key(&entry), past->count);
    past->entries[past->count++] = entry;
}

void history_clear(history *past)
{
    free(past->entries);
    index_map_clear(&past->places);
    *past = (history){0};
}

static bool read_entry(history *past, csv_reader *reader, const size_t *places, slpi_error *error)
{
    history_entry entry = {0};
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        const char *text = places[i] == SIZE_MAX       ? fields[i].absent
                           : places[i] < reader->count ? reader->fields[places[i]]
                                                       : "";
        void *cell = cell_of(&entry, &fields[i]);
        if (fields[i].is_text) {
            *(const char **)cell = intern(csv_text(text));
        } else if (text[0] == '\0') {
            *(double *)cell = NAN;
        } else if (!csv_real(cell, reader, text, error)) {
            fail_at(error, fields[i].name);
            error->line = reader->line;
            return false;
        }
    }
    append(past, entry);
    return true;
}

static bool read_entries(history *past, csv_reader *reader, slpi_error *error)
{
    size_t places[COUNT_OF(fields)], known = 0;
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        places[i] = SIZE_MAX;
        for (size_t place = 0; place < reader->count; place++)
            places[i] = strcmp(reader->fields[place], fields[i].name) == 0 ? place : places[i];
        if (places[i] == SIZE_MAX && fields[i].absent == NULL)
            return fail_with(error, "the header lacks the column \"%s\"", fields[i].name);
        known += places[i] != SIZE_MAX;
    }
    if (reader->count > known)
        return fail_with(error, "it has columns of its own, which adding to it would lose");
    while (csv_next(reader, error)) {
        if (reader->count == 0)
            return true;
        if (!read_entry(past, reader, places, error))
            return false;
    }
    return false;
}

bool history_read(history *past, const char *path, slpi_error *error)
{
    *past = (history){0};
    if (!path_exists(path))
        return true;
    slpi_text text;
    csv_reader *reader = allocate(1, sizeof *reader);
    const bool valid = csv_open_file(reader, &text, path, "benchmark", error) &&
                       (read_entries(past, reader, error) || fail_at(error, path));
    slpi_text_clear(&text);
    free(reader);
    return valid;
}

bool history_write(const history *past, const char *path, slpi_error *error)
{
    output_file file;
    if (!output_open(&file, path, error))
        return false;
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        fprintf(file.stream, "%s%c", fields[i].name, i + 1 < COUNT_OF(fields) ? ',' : '\n');
    for (size_t row = 0; row < past->count; row++) {
        history_entry entry = past->entries[row];
        for (size_t i = 0; i < COUNT_OF(fields); i++) {
            const void *cell = cell_of(&entry, &fields[i]);
            if (fields[i].is_text)
                csv_write_text(file.stream, *(const char *const *)cell);
            else if (!isnan(*(const double *)cell))
                fprintf(file.stream, "%.15g", *(const double *)cell);
            fputc(i + 1 < COUNT_OF(fields) ? ',' : '\n', file.stream);
        }
    }
    return output_close(&file, error);
}

/* The median of the relative changes from each undisturbed repeat to the next. */
static double noise_of(const benchmark *group)
{
    double *changes = allocate(group->count, sizeof *changes);
    size_t count = 0;
    const result_row *last = NULL;
    for (size_t i = 0; i < group->count; i++) {
        const result_row *row = group->rows[i];
        if (row_is_disturbed(row) || !(row->total_s > 0))
            continue;
        if (last != NULL && last->instance == row->instance)
            changes[count++] = fabs(log(row->total_s / last->total_s));
        last = row;
    }
    const double noise = count == 0 ? 0 : median(changes, count);
    free(changes);
    return noise;
}

/* Instances differ in cost, so a mean that lacks a disturbed one would look like a step. */
static double rounded_mean(const benchmark *group, trial_status status, const column *metric)
{
    double *values = allocate(group->count, sizeof *values);
    const size_t solved = instance_values(values, NULL, group, column_named("instance"));
    const size_t count = instance_values(values, NULL, group, metric);
    const double mean = mean_and_range(values, count).value;
    free(values);
    return status == STATUS_OK && count == solved ? round(mean * 1e9) / 1e9 : (double)NAN;
}

/* Other work only ever adds time, so the fastest repeat varies far less between runs than the
 * median. */
static double least_seconds(const benchmark *group)
{
    double sum = 0, count = 0, least = NAN;
    for (size_t i = 0; i < group->count; i++) {
        const result_row *row = group->rows[i];
        if (row->status == STATUS_OK && !row_is_disturbed(row))
            least = fmin(least, row->total_s);
        if (isnan(least) || (i + 1 < group->count && group->rows[i + 1]->instance == row->instance))
            continue;
        sum += least;
        count++;
        least = NAN;
    }
    return round(sum / count * 1e9) / 1e9;
}

/* Misses far beyond mu are a failure too. */
static trial_status status_of_all(const benchmark *group, const slpi_registry *registry)
{
    const bool is_wrong = group->statuses[STATUS_WRONG] > 0 && misses_exceed_mu(group, registry);
    return is_wrong ? STATUS_WRONG : failure_of(group);
}

static history_entry summarise_benchmark(const benchmark *group, const json_t *manifest,
                                         const slpi_registry *registry)
{
    uint64_t workload = hash_text(0, group->rows[0]->options);
    for (size_t i = 0; i < group->count; i++)
        if (i == 0 || group->rows[i]->instance != group->rows[i - 1]->instance)
            workload = hash_text(workload + group->rows[i]->seed, group->rows[i]->input);
    const trial_status status = status_of_all(group, registry);
    const revision_stamp revision = measured_revision(manifest);
    history_entry entry = {
        .commit = revision.name,
        .created = json_member_text(manifest, "created"),
        .machine = group->rows[0]->machine,
        .benchmark = benchmark_name(group->rows[0]),
        .workload = intern_format("x%08x", (unsigned)workload),
        .total_s = rounded_mean(group, status, column_named("total_s")),
        .noise = round(noise_of(group) * 1e4) / 1e4,
        .probes = round(rounded_mean(group, status, column_named("probes"))),
        .probe_modulus_sum = round(rounded_mean(group, status, column_named("probe_modulus_sum"))),
        .status = intern(status_name(status)),
        .timing = group->rows[0]->timing,
        .commit_time = revision.time,
        .commit_depth = revision.depth};
    entry.least_s = isnan(entry.total_s) ? (double)NAN : least_seconds(group);
    for (size_t phase = 0; phase < TIMED_PHASES; phase++)
        entry.seconds[phase] = rounded_mean(group, status, phase_column(phase));
    return entry;
}

bool history_add(history *past, const result_folder *folder, const slpi_registry *registry,
                 slpi_error *error)
{
    if (folder->manifest == NULL)
        return fail_with(error, "%.600s has no manifest.json to name its commit", folder->path);
    benchmark_set set = group_benchmarks(&folder->table, registry);
    const size_t known = past->count;
    for (size_t i = 0; i < set.count; i++) {
        const history_entry entry = summarise_benchmark(&set.items[i], folder->manifest, registry);
        const size_t place = index_map_find(&past->places, entry_key(&entry));
        if (place < known)
            past->entries[place] = entry;
        else
            append(past, entry);
    }
    benchmark_set_clear(&set);
    return true;
}
