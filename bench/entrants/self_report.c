/* Reading an entrant's {stats} file into its row. */
#include "entrants/self_report.h"

#include "config/json_text.h"
#include "support/files.h"
#include "support/numbers.h"

#define MOST_BYTES ((size_t)1 << 20)
/* Some systems' clocks count in hundredths of a second. */
#define CLOCK_MARGIN_S 0.01

bool read_self_report(json_t **stats, const char *path, slpi_error *error)
{
    *stats = NULL;
    char *bytes;
    size_t size;
    if (!path_exists(path))
        return true;
    if (!read_bytes(&bytes, &size, path, MOST_BYTES, error))
        return fail_with(error, "its {stats} cannot be read, or is over 1 MB");
    *stats = parse_json(bytes, size, NULL, error);
    free(bytes);
    if (*stats != NULL && !json_is_object(*stats))
        return fail_with(error, "its {stats} must be an object, in braces");
    return *stats != NULL || fail_at(error, "its {stats}");
}

slpi_status reported_status(const json_t *stats, slpi_error *error)
{
    static const struct {
        trial_status named;
        slpi_status status;
    } failures[] = {{STATUS_GAVE_UP, SLPI_GAVE_UP},
                    {STATUS_MEMORY, SLPI_LIMIT},
                    {STATUS_UNSUPPORTED, SLPI_UNSUPPORTED}};
    const char *reason = json_member_text(stats, "reason");
    for (size_t i = 0; i < COUNT_OF(failures); i++)
        if (strcmp(json_member_text(stats, "status"), status_name(failures[i].named)) == 0)
            return slpi_fail(error, failures[i].status, "it says so%s%s",
                             reason[0] == '\0' ? "" : ": ", printable_text(reason, strlen(reason)));
    return SLPI_OK;
}

typedef struct {
    result_row *row;
    reported_columns *reported;
    const json_t *stats;
    slpi_error *error;
} self_report;

static void note_column(const self_report *report, const char *name)
{
    char *names = report->reported->names;
    const size_t length = strlen(names);
    snprintf(names + length, sizeof report->reported->names - length, "%s%s", length > 0 ? " " : "",
             name);
}

/* Leaves the cell alone if the key is absent or null. */
static bool take_cell(const self_report *report, const char *key, const column *which)
{
    const json_t *value = json_member(report->stats, key);
    if (value == NULL || json_is_null(value))
        return true;
    const char *text = json_scalar_text(value) != NULL ? json_scalar_text(value) : "";
    void *cell = row_cell(report->row, which);
    const bool valid = which->type == COLUMN_COUNT
                           ? parse_count(cell, text, 0, NO_COUNT - 1, report->error)
                           : parse_real(cell, text, 0, 1e300, report->error);
    note_column(report, which->name);
    return valid || fail_at(report->error, intern_format("its {stats}: %s", key));
}

/* The phase `other` is what is left of the measured time, start-up included. */
static bool take_phases(const self_report *report, bool has_probes)
{
    result_row *row = report->row;
    const double measured_probe_s = row->seconds[SLPI_PHASE_PROBE];
    double rest = row->total_s;
    for (size_t phase = 0; phase < SLPI_PHASE_OTHER; phase++) {
        const column *which = phase_column(phase);
        if (!(has_probes && phase == SLPI_PHASE_PROBE) && !take_cell(report, which->name, which))
            return false;
        rest -= row->seconds[phase];
    }
    if (rest < -CLOCK_MARGIN_S)
        return fail_with(report->error, "its {stats} has phases of %s in all, in a run of %s",
                         duration_text(row->total_s - rest), duration_text(row->total_s));
    row->seconds[SLPI_PHASE_OTHER] = fmax(0, rest);
    row->recover_s = fmax(0, row->total_s - row->seconds[SLPI_PHASE_PROBE]);
    if (row->seconds[SLPI_PHASE_PROBE] > measured_probe_s)
        note_column(report, "recover_s");
    return true;
}

bool apply_self_report(result_row *row, reported_columns *reported, const json_t *stats,
                       bool has_probes, slpi_error *error)
{
    static const struct {
        const char *name;
        bool is_of_probes;
    } counts[] = {{"rounds", false},           {"rejected", false},  {"probes", true},
                  {"probe_modulus_sum", true}, {"probe_cost", true}, {"lift_cost", false}};
    reported->names[0] = '\0';
    const self_report report = {row, reported, stats, error};
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        if (!(has_probes && counts[i].is_of_probes) &&
            !take_cell(&report, counts[i].name, column_named(counts[i].name)))
            return false;
    return row->status != STATUS_OK || (take_cell(&report, "total_s", column_named("own_s")) &&
                                        take_phases(&report, has_probes));
}
