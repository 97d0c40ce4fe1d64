#include "runner/trial.h"

#include <fcntl.h>
#include <inttypes.h>
#include <malloc.h>
#include <unistd.h>

#include "runner/timing.h"
#include "support/numbers.h"

enum {
    /* A shorter program leaves too little garbage to be worth the system calls that forget it. */
    SHORT_PROGRAM = 1000
};

typedef struct {
    trial_outcome *outcome;
    const experiment_spec *source;
    const sweep_point *point;
    const algorithm_variant *chosen;
    const trial_hooks *hooks;
    instance made;
    slpi_options *options;
    slpi_stats *stats;
    slpi_error error;
} trial_state;

uint64_t peak_memory_kb(void)
{
    char status[4096];
    const int descriptor = open("/proc/self/status", O_RDONLY | O_CLOEXEC);
    const ssize_t size = descriptor < 0 ? 0 : read(descriptor, status, sizeof status - 1);
    if (descriptor >= 0)
        close(descriptor);
    status[FLINT_MAX(size, 0)] = '\0';
    const char *line = strstr(status, "VmHWM:");
    return line == NULL ? NO_COUNT : strtoull(line + strlen("VmHWM:"), NULL, 10);
}

/* So that the peak is the algorithm's, and not that of making its input. */
static void forget_peak_memory(void)
{
#ifdef __GLIBC__
    malloc_trim(0);
#endif
    const int descriptor = open("/proc/self/clear_refs", O_WRONLY | O_CLOEXEC);
    if (descriptor >= 0 && write(descriptor, "5", 1) != 1)
        say("peak_rss_kb includes the making of the instance");
    if (descriptor >= 0)
        close(descriptor);
}

static void enter(trial_state *state, trial_stage stage)
{
    state->outcome->stage_started = seconds_now();
    state->outcome->stage = stage;
}

trial_status status_of(slpi_status status)
{
    static const trial_status statuses[] = {[SLPI_OK] = STATUS_OK,
                                            [SLPI_BAD_INPUT] = STATUS_UNSUPPORTED,
                                            [SLPI_UNSUPPORTED] = STATUS_UNSUPPORTED,
                                            [SLPI_GAVE_UP] = STATUS_GAVE_UP,
                                            [SLPI_WRONG] = STATUS_WRONG,
                                            [SLPI_LIMIT] = STATUS_MEMORY,
                                            [SLPI_SYSTEM] = STATUS_CRASH};
    return (size_t)status < COUNT_OF(statuses) ? statuses[status] : STATUS_CRASH;
}

void tight_degree_bound(fmpz_t degree, const slpi_poly *answer)
{
    slpi_poly_degree(degree, answer);
    if (fmpz_sgn(degree) < 0)
        fmpz_zero(degree);
    fmpz_add_ui(degree, degree, 1);
}

static void conclude(trial_state *state, slpi_status status)
{
    trial_outcome *outcome = state->outcome;
    outcome->row.status = status_of(status);
    if (status == SLPI_OK)
        return;
    size_t length = strnlen(state->error.message, sizeof outcome->reason - 1);
    /* Whole characters only. */
    while (((unsigned char)state->error.message[length] & 0xC0) == 0x80 && length > 0)
        length--;
    memcpy(outcome->reason, state->error.message, length);
    outcome->reason[length] = '\0';
}

/* The sizes that the family leaves open are those of the answer. `options` may be NULL. */
static void take_sizes(trial_state *state, const slpi_poly *answer, slpi_options *options)
{
    result_row *row = &state->outcome->row;
    if ((state->source->family->axes & AXIS_T) == 0) {
        row->terms_bound = FLINT_MAX(1, slpi_poly_length(answer));
        if (options != NULL)
            slpi_options_set_terms(options, row->terms_bound);
    }
    if ((state->source->family->axes & AXIS_D) == 0) {
        fmpz_t degree;
        fmpz_init(degree);
        tight_degree_bound(degree, answer);
        row->log2_degree = log2_of(degree);
        if (options != NULL)
            slpi_options_set_degree(options, degree);
        fmpz_clear(degree);
    }
}

/* An algorithm that needs bounds gets tight ones, from an answer found off the clock. */
static slpi_status find_sizes(trial_state *state)
{
    slpi_registry *registry = slpi_registry_create();
    slpi_options *options = slpi_options_create(slpi_registry_find(registry, "auto"));
    slpi_poly *answer;
    const slpi_status status = slpi_interpolate(&answer, NULL, state->made.program,
                                                state->point->ring, options, &state->error);
    if (status == SLPI_OK)
        take_sizes(state, answer, state->options);
    slpi_poly_destroy(answer);
    slpi_options_destroy(options);
    slpi_registry_destroy(registry);
    return status;
}

static slpi_status prepare(trial_state *state)
{
    trial_outcome *outcome = state->outcome;
    const family *kind = state->source->family;
    enter(state, STAGE_INSTANCE);
    /* The config has been checked, so only the memory limit can stop this. */
    if (!instance_build(&state->made, kind, state->point, (uint32_t)outcome->row.seed,
                        &state->error))
        return SLPI_LIMIT;
    record_program(&outcome->row, state->made.program);
    outcome->input = slpi_program_digest(state->made.program);
    outcome->has_input = true;
    slpi_options_set_seed(state->options, outcome->row.seed);
    slpi_options_set_terms(state->options, state->point->terms);
    slpi_options_set_degree(state->options, &state->point->degree);
    const size_t memory_limit = state->hooks->memory_limit;
    slpi_options_set_memory_limit(
        state->options, memory_limit != 0 ? memory_limit : state->source->memory_mb << 20);
    const slpi_algorithm *algorithm = state->chosen->algorithm;
    const bool finds_sizes = (kind->axes & (AXIS_T | AXIS_D)) != (AXIS_T | AXIS_D) &&
                             !algorithm->finds_bounds &&
                             (algorithm->rings & slpi_ring_kind_of(state->point->ring)) != 0;
    const slpi_status status = finds_sizes ? find_sizes(state) : SLPI_OK;
    if (finds_sizes || outcome->row.length > SHORT_PROGRAM)
        forget_peak_memory();
    return status;
}

static slpi_status judge(trial_state *state, const slpi_poly *answer)
{
    state->outcome->row.terms = slpi_poly_length(answer);
    state->outcome->digest = slpi_poly_digest(answer);
    state->outcome->has_digest = true;
    if (state->made.planted != NULL && !slpi_poly_equal(answer, state->made.planted))
        return slpi_fail(&state->error, SLPI_WRONG, "the answer is not the planted polynomial");
    const slpi_status status =
        slpi_check(state->stats, answer, state->made.program, state->options, &state->error);
    if (status == SLPI_OK)
        take_sizes(state, answer, NULL);
    return status;
}

static void record_times(result_row *row, const run_times *times)
{
    row->disturbed = was_disturbed(times);
    if (row->status != STATUS_OK) {
        row->failed_s = times->total_s;
        return;
    }
    row->total_s = times->total_s;
    row->recover_s = times->recover_s;
    row->cpu_s = times->cpu_s;
    memcpy(row->seconds, times->seconds, sizeof row->seconds);
}

static void measure(trial_state *state)
{
    const trial_hooks *hooks = state->hooks;
    result_row *row = &state->outcome->row;
    const timed_task task = {state->made.program, state->point->ring, state->options};
    const uint64_t idle_kb = hooks->warm ? peak_memory_kb() : 0;
    slpi_stats_set_observer(state->stats, hooks->observer, hooks->data);
    enter(state, STAGE_ALGORITHM);
    if (hooks->observer != NULL)
        hooks->observer(SLPI_PHASE_VERIFY, hooks->data);
    slpi_poly *answer;
    run_times times;
    slpi_status status = time_one_run(&answer, &times, state->stats, &task, &state->error);
    enter(state, STAGE_CHECK);
    const uint64_t peak_kb = peak_memory_kb();
    if (status == SLPI_OK)
        status = judge(state, answer);
    conclude(state, status);
    slpi_poly_destroy(answer);
    if (row->status != STATUS_OK && !status_is_miss(row->status))
        return;
    record_stats(row, state->stats);
    record_times(row, &times);
    row->runs = 1;
    if (row->status == STATUS_OK)
        row->peak_rss_kb = peak_kb;
    if (!hooks->warm || !needs_warming(&times))
        return;
    enter(state, STAGE_WARM_RUNS);
    /* A quarter more, since a heap that is never trimmed has gaps. */
    const size_t bytes = (size_t)(peak_kb - FLINT_MIN(idle_kb, peak_kb)) * 1280;
    row->runs += time_warm_runs(&times, &task, bytes);
    record_times(row, &times);
}

void perform_trial(trial_outcome *outcome, const experiment_list *list, trial_id trial,
                   const trial_hooks *hooks)
{
    const experiment_spec *source = &list->items[trial.experiment];
    trial_state state = {.outcome = outcome,
                         .source = source,
                         .point = &source->points[trial.point],
                         .chosen = &source->variants[trial.variant],
                         .hooks = hooks,
                         .options = variant_options(&source->variants[trial.variant]),
                         .stats = slpi_stats_create()};
    const slpi_status status = prepare(&state);
    if (status == SLPI_OK && !hooks->instance_only)
        measure(&state);
    else
        conclude(&state, status);
    outcome->stage = STAGE_DONE;
    instance_clear(&state.made);
    slpi_stats_destroy(state.stats);
    slpi_options_destroy(state.options);
}

void record_stats(result_row *row, const slpi_stats *stats)
{
    for (slpi_counter counter = 0; counter < COUNTER_COUNT; counter++)
        row->counters[counter] = FLINT_MIN(slpi_stats_counter(stats, counter), NO_COUNT - 1);
    row->probe_cost = slpi_stats_probe_cost(stats);
    row->lift_cost = slpi_stats_lift_cost(stats);
    if (row->status != STATUS_OK)
        return;
    for (slpi_phase phase = 0; phase < TIMED_PHASES; phase++)
        row->seconds[phase] = slpi_stats_phase_seconds(stats, phase);
    row->total_s = slpi_stats_total_seconds(stats);
    row->recover_s = slpi_stats_recover_seconds(stats);
    row->verify_s = slpi_stats_phase_seconds(stats, SLPI_PHASE_VERIFY);
}

void record_program(result_row *row, const slpi_program *program)
{
    row->variables = slpi_program_variables(program);
    row->length = slpi_program_length(program);
    row->paper_length = slpi_program_paper_length(program);
}

const char *digest_text(uint64_t digest)
{
    return intern_format("x%016" PRIx64, digest);
}

result_row outcome_row(const trial_outcome *outcome)
{
    result_row row = outcome->row;
    if (outcome->has_digest)
        row.digest = digest_text(outcome->digest);
    if (outcome->has_input)
        row.input = digest_text(outcome->input);
    char reason[sizeof outcome->reason];
    for (size_t i = 0; i < sizeof reason; i++)
        reason[i] =
            outcome->reason[i] == '\n' || outcome->reason[i] == '\r' ? ' ' : outcome->reason[i];
    reason[sizeof reason - 1] = '\0';
    row.reason = intern(reason);
    return row;
}
