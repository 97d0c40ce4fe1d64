#include "analysis/history.h"

#include "support/files.h"

/* A step is at least this large, stands clear of the noise, and lasts. */
#define LEAST_STEP 0.10
#define NOISE_MULTIPLE 4
#define LASTING 3

#define TEXT_FIELDS ((size_t)5)
#define FIELDS (TEXT_FIELDS + 4 + TIMED_PHASES)

static const char *field_name(size_t field)
{
    static const char *const names[] = {"commit",    "created",  "machine",
                                        "benchmark", "workload", "total_s",
                                        "noise",     "probes",   "probe_modulus_sum"};
    return field < COUNT_OF(names) ? names[field] : phase_column(field - COUNT_OF(names))->name;
}

static const char **text_field(history_entry *entry, size_t field)
{
    const char **const fields[TEXT_FIELDS] = {&entry->commit, &entry->created, &entry->machine,
                                              &entry->benchmark, &entry->workload};
    return fields[field];
}

static double *number_field(history_entry *entry, size_t field)
{
    double *const fields[] = {&entry->total_s, &entry->noise, &entry->probes,
                              &entry->probe_modulus_sum};
    field -= TEXT_FIELDS;
    return field < COUNT_OF(fields) ? fields[field] : &entry->seconds[field - COUNT_OF(fields)];
}

static void append(history *past, history_entry entry)
{
    past->entries = reserve(past->entries, &past->capacity, past->count + 1, sizeof entry);
    past->entries[past->count++] = entry;
}

static bool read_entry(history *past, csv_reader *reader, const size_t *places, slpi_error *error)
{
    history_entry entry = {0};
    for (size_t field = 0; field < FIELDS; field++) {
        const char *cell = places[field] < reader->count ? reader->fields[places[field]] : "";
        if (field < TEXT_FIELDS) {
            *text_field(&entry, field) = intern(csv_text(cell));
        } else if (!csv_real(number_field(&entry, field), reader, cell, error)) {
            fail_at(error, field_name(field));
            error->line = reader->line;
            return false;
        }
    }
    append(past, entry);
    return true;
}

static bool read_entries(history *past, csv_reader *reader, slpi_error *error)
{
    size_t places[FIELDS];
    for (size_t field = 0; field < FIELDS; field++) {
        for (places[field] = 0; places[field] < reader->count &&
                                strcmp(reader->fields[places[field]], field_name(field)) != 0;)
            places[field]++;
        if (places[field] == reader->count)
            return fail_with(error, "the header lacks the column \"%s\"", field_name(field));
    }
    if (reader->count > FIELDS)
        return fail_with(error, "it has columns of its own, which adding to it would lose");
    bool valid;
    while ((valid = csv_next(reader, error)) && reader->count > 0 &&
           (valid = read_entry(past, reader, places, error)))
        continue;
    return valid;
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
    for (size_t field = 0; field < FIELDS; field++)
        fprintf(file.stream, "%s%c", field_name(field), field + 1 < FIELDS ? ',' : '\n');
    for (size_t i = 0; i < past->count; i++) {
        history_entry entry = past->entries[i];
        for (size_t field = 0; field < FIELDS; field++) {
            if (field < TEXT_FIELDS)
                csv_write_text(file.stream, *text_field(&entry, field));
            else
                fprintf(file.stream, "%.15g", *number_field(&entry, field));
            fputc(field + 1 < FIELDS ? ',' : '\n', file.stream);
        }
    }
    return output_close(&file, error);
}

/* The median of the relative changes from each repeat to the next. */
static double noise_of(const benchmark *group)
{
    double *changes = allocate(group->count, sizeof *changes);
    size_t count = 0;
    for (size_t i = 1; i < group->count; i++) {
        changes[count] = fabs(log(group->rows[i]->total_s / group->rows[i - 1]->total_s));
        count +=
            group->rows[i]->instance == group->rows[i - 1]->instance && isfinite(changes[count]);
    }
    const double noise = count == 0 ? 0 : median(changes, count);
    free(changes);
    return noise;
}

static double rounded_mean(const benchmark *group, const column *metric)
{
    return fmax(0, round(summarise(group, metric).value * 1e9) / 1e9);
}

static history_entry summarise_benchmark(const benchmark *group, const json_t *manifest)
{
    uint64_t workload = hash_text(0, group->rows[0]->options);
    for (size_t i = 0; i < group->count; i++)
        if (i == 0 || group->rows[i]->instance != group->rows[i - 1]->instance)
            workload = hash_text(workload + group->rows[i]->seed, group->rows[i]->input);
    history_entry entry = {.commit = json_member_text(manifest, "commit"),
                           .created = json_member_text(manifest, "created"),
                           .machine = group->rows[0]->machine,
                           .benchmark = benchmark_name(group->rows[0]),
                           .workload = intern_format("x%08x", (unsigned)workload),
                           .total_s = rounded_mean(group, column_named("total_s")),
                           .noise = round(noise_of(group) * 1e4) / 1e4,
                           .probes = round(rounded_mean(group, column_named("probes"))),
                           .probe_modulus_sum =
                               round(rounded_mean(group, column_named("probe_modulus_sum")))};
    for (size_t phase = 0; phase < TIMED_PHASES; phase++)
        entry.seconds[phase] = rounded_mean(group, phase_column(phase));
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
        if (!is_measured(&set.items[i]))
            continue;
        const history_entry entry = summarise_benchmark(&set.items[i], folder->manifest);
        size_t place = 0;
        for (; place < known; place++) {
            const history_entry *old = &past->entries[place];
            if (old->benchmark == entry.benchmark && old->commit == entry.commit &&
                old->created == entry.created)
                break;
        }
        if (place < known)
            past->entries[place] = entry;
        else
            append(past, entry);
    }
    benchmark_set_clear(&set);
    return true;
}

/* The median time of up to LASTING comparable entries, from `at` in one direction. */
static double level(const history_entry *const *series, size_t count, size_t at, bool forward)
{
    double values[LASTING];
    size_t taken = 0;
    for (size_t i = at; taken < LASTING && i < count && series[i]->machine == series[at]->machine &&
                        series[i]->workload == series[at]->workload;
         i = forward ? i + 1 : i - 1)
        values[taken++] = series[i]->total_s;
    return median(values, taken);
}

const char *find_step(const history_entry *const *series, size_t count, size_t at)
{
    if (at == 0)
        return NULL;
    const history_entry *before = series[at - 1], *after = series[at];
    if (before->workload != after->workload)
        return "other workload";
    if (before->probes != after->probes || before->probe_modulus_sum != after->probe_modulus_sum)
        return "counters changed";
    if (before->machine != after->machine)
        return "other machine";
    const double jump = log(after->total_s / before->total_s);
    const double shift = log(level(series, count, at, true) / level(series, count, at - 1, false));
    const double least =
        fmax(log1p(LEAST_STEP), NOISE_MULTIPLE * fmax(before->noise, after->noise));
    if (!(fabs(jump) >= least && fabs(shift) >= least && jump * shift > 0))
        return NULL;
    slpi_phase moved = SLPI_PHASE_PROBE;
    for (slpi_phase phase = 0; phase < TIMED_PHASES; phase++)
        if ((after->seconds[phase] - before->seconds[phase]) * jump >
            (after->seconds[moved] - before->seconds[moved]) * jump)
            moved = phase;
    return intern_format("%+.0f%% in %s", 100 * expm1(jump), slpi_phase_name(moved));
}
