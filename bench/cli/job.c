/* Calling the library for `interpolate`, and writing its statistics. */
#include "cli/job.h"

#include "cli/box_command.h"
#include "cli/ticker.h"
#include "results/manifest.h"
#include "runner/trial.h"
#include "support/numbers.h"

/* What one call of the library gave. */
typedef struct {
    slpi_status status;
    slpi_stats *stats;
    double cpu_s;
    slpi_error error;
} call_outcome;

/* What all the outputs of the call share. */
static result_row row_of(const interpolation_job *job, const call_outcome *outcome,
                         const invocation *call)
{
    result_row row = empty_row();
    row.experiment = intern("interpolate");
    row.variant = row.algorithm = intern(job->algorithm->name);
    row.ring = intern(slpi_ring_name(job->ring));
    row.family = intern(call->operand_count > 0 ? "file" : "command");
    row.instance = row.repeat = 0;
    row.seed = job->seed;
    row.peak_rss_kb = peak_memory_kb();
    row.variables = slpi_program_variables(job->program);
    if (call->operand_count > 0)
        row.point = intern_format("file=%s", base_name(call->operands[0]));
    row.timing = intern("cold");
    row.algorithm_revision = job->algorithm->revision;
    row.machine = machine_id();
    row.status = status_of(outcome->status);
    row.reason = intern(outcome->status == SLPI_OK ? "" : outcome->error.message);
    record_stats(&row, outcome->stats);
    /* The check is inside the call, and only its wall time is known. */
    if (outcome->status == SLPI_OK)
        row.cpu_s = fmax(0, outcome->cpu_s - row.verify_s);
    return row;
}

static void record_output(result_row *row, const interpolation_job *job, size_t output)
{
    slpi_program *part = NULL;
    if (!job->is_whole && slpi_program_extract(&part, job->program, output, NULL) != SLPI_OK)
        return;
    record_program(row, part != NULL ? part : job->program);
    row->input = digest_text(slpi_program_digest(part != NULL ? part : job->program));
    slpi_program_destroy(part);
}

/* Bounds that were not given are the answer's own. */
static void record_answer(result_row *row, const slpi_quotient *answer,
                          const interpolation_job *job)
{
    fmpz_t degree;
    fmpz_init_set(degree, job->degree);
    row->terms_bound = job->terms != 0 ? job->terms : NO_COUNT;
    if (row->status == STATUS_OK) {
        row->terms = slpi_quotient_length(answer);
        row->digest = digest_text(slpi_quotient_digest(answer));
        row->terms_bound = job->terms != 0 ? job->terms : tight_terms_bound(answer, 1);
        if (fmpz_is_zero(degree))
            tight_degree_bound(degree, answer, 1);
    }
    row->log2_degree = fmpz_is_zero(degree) ? (double)NAN : slpi_log2(degree);
    fmpz_clear(degree);
}

static json_t *stats_json(const result_row *row, const slpi_quotient *answer,
                          const slpi_stats *stats)
{
    json_t *object = row_json(row);
    if (row->status != STATUS_OK)
        return object;
    const size_t bytes = slpi_poly_bytes(answer->numerator) +
                         (answer->denominator == NULL ? 0 : slpi_poly_bytes(answer->denominator));
    json_object_set_new(object, "answer_bytes", json_integer((json_int_t)bytes));
    json_object_set_new(object, "check_error_log2",
                        json_real(ceil(slpi_stats_check_error_log2(stats))));
    if (slpi_stats_check_assumed_degree(stats) > 0)
        json_object_set_new(object, "check_assumed_degree",
                            json_real(slpi_stats_check_assumed_degree(stats)));
    return object;
}

/* One object, or a list of them if there are several outputs. */
static bool write_stats(const char *path, const json_t *list, size_t outputs, slpi_error *error)
{
    char *text = json_dumps(outputs == 1 ? json_array_get(list, 0) : list,
                            JSON_INDENT(1) | JSON_REAL_PRECISION(10)),
         *ended = format_text("%s\n", text);
    const bool written = write_bytes(path, ended, strlen(ended), error);
    free(ended);
    free(text);
    return written;
}

/* For the outputs from `first` on, which one call gave. */
static void add_stats(json_t *list, const interpolation_job *job, const slpi_quotient *answers,
                      size_t first, size_t count, const call_outcome *outcome,
                      const invocation *call)
{
    result_row row = row_of(job, outcome, call);
    if (outcome->status == SLPI_OK)
        row.information_bound = information_bound(answers + first, count);
    for (size_t i = first; i < first + count; i++) {
        record_answer(&row, &answers[i], job);
        if (call->operand_count > 0)
            record_output(&row, job, i);
        json_t *object = stats_json(&row, &answers[i], outcome->stats);
        if (call->operand_count > 0)
            json_object_set_new(object, "language",
                                json_string(slpi_program_dialect(job->program)));
        if (job->count > 1)
            json_object_set_new(object, "output",
                                json_string(slpi_program_output_name(job->program, i)));
        json_array_append_new(list, object);
    }
}

static slpi_status ask_command(slpi_quotient *answers, call_outcome *outcome,
                               const interpolation_job *job, const char *text)
{
    box_command asked = {
        .text = text, .variables = slpi_program_variables(job->program), .outputs = job->count};
    slpi_black_box box;
    const slpi_status status =
        box_command_start(&box, &asked, job->threads, &outcome->error)
            ? slpi_interpolate_black_box(answers, outcome->stats, &box, job->ring, job->options,
                                         &outcome->error)
            : SLPI_SYSTEM;
    box_command_stop(&asked, &outcome->error);
    return status;
}

/* An algorithm that finds polynomials one by one has statistics for each. */
static slpi_status call_library(slpi_quotient *answers, size_t *count, call_outcome *outcome,
                                const interpolation_job *job, size_t first, const invocation *call)
{
    const char *text = flag_value(call, "black-box-command");
    const bool is_one_job = flag_value(call, "rational") != NULL ||
                            job->algorithm->recover_outputs != NULL || job->algorithm->adapts;
    *count = is_one_job ? job->count : 1;
    if (text != NULL)
        return ask_command(answers, outcome, job, text);
    slpi_program *part = NULL;
    slpi_status status = *count > 1 || job->is_whole
                             ? SLPI_OK
                             : slpi_program_extract(&part, job->program, first, &outcome->error);
    if (status == SLPI_OK)
        status = slpi_interpolate_outputs(answers + first, outcome->stats,
                                          part != NULL ? part : job->program, job->ring,
                                          job->options, &outcome->error);
    slpi_program_destroy(part);
    return status;
}

static int find_answers(slpi_quotient *answers, json_t *all_stats, const interpolation_job *job,
                        const invocation *call, slpi_error *error)
{
    for (size_t first = 0, count = 0; first < job->count; first += count) {
        call_outcome outcome = {.stats = slpi_stats_create(), .cpu_s = cpu_seconds_now()};
        outcome.status = call_library(answers, &count, &outcome, job, first, call);
        outcome.cpu_s = cpu_seconds_now() - outcome.cpu_s;
        if (flag_value(call, "stats") != NULL && outcome.status != SLPI_BAD_INPUT)
            add_stats(all_stats, job, answers, first, count, &outcome, call);
        slpi_stats_destroy(outcome.stats);
        if (outcome.status == SLPI_OK)
            continue;
        *error = outcome.error;
        if (count < job->count)
            fail_at(error, slpi_program_output_name(job->program, first));
        return outcome.status == SLPI_GAVE_UP || outcome.status == SLPI_STOPPED ||
                       outcome.status == SLPI_SYSTEM
                   ? EXIT_FAILED
                   : EXIT_BAD_INPUT;
    }
    return EXIT_DONE;
}

int answer_job(const interpolation_job *job, const invocation *call)
{
    slpi_error error;
    slpi_quotient *answers = allocate(job->count, sizeof *answers);
    json_t *all_stats = json_array();
    ticker shown = {0};
    if (flag_value(call, "quiet") == NULL)
        ticker_start(&shown, job->options);
    int status = find_answers(answers, all_stats, job, call, &error);
    ticker_stop(&shown);
    const bool has_answers = status == EXIT_DONE;
    if (!has_answers)
        complain(&error, status);
    if (json_array_size(all_stats) > 0 &&
        !write_stats(flag_value(call, "stats"), all_stats, job->count, &error))
        status = complain(&error, EXIT_FAILED);
    if (has_answers && !print_answers(answers, job->program, (answer_format)job->format,
                                      (name_style)job->style, &error))
        status = complain(&error, EXIT_FAILED);
    slpi_quotients_clear(answers, job->count);
    free(answers);
    json_decref(all_stats);
    return status;
}
