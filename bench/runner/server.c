/* The worker's side of worker.h. */
#include <signal.h>
#include <sys/resource.h>

#include <flint/nmod_poly.h>

#include "results/manifest.h"
#include "runner/callgrind.h"
#include "runner/command_count.h"
#include "runner/isolation.h"
#include "runner/worker.h"

/* Interned strings are dropped this often, or the worker, and with it each fork, would grow. */
enum {
    /* Often enough that the worker stays small, since each trial is forked from it. */
    TRIALS_PER_RELEASE = 4096
};

static bool parse_request(trial_id *trial, const char *line, const experiment_list *list,
                          slpi_error *error)
{
    uint32_t *const parts[] = {&trial->experiment, &trial->point, &trial->variant, &trial->instance,
                               &trial->repeat};
    line += strcspn(line, " ");
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        char *end;
        *parts[i] = (uint32_t)strtoul(line, &end, 10);
        if (end == line)
            return fail_with(error, "a request needs five numbers");
        line = end;
    }
    return (trial->experiment < list->count &&
            trial->point < list->items[trial->experiment].point_count &&
            trial->variant < list->items[trial->experiment].variant_count) ||
           fail_with(error, "a request names no trial of the configs");
}

static bool answer(FILE *output, const char *line, const char *configs, const experiment_list *list,
                   const char *machine, slpi_error *error)
{
    trial_id trial = {0};
    if (!parse_request(&trial, line, list, error))
        return false;
    if (strncmp(line, "mark ", 5) == 0) {
        run_with_markers(list, trial, output);
        return true;
    }
    result_row row;
    const bool warm = strncmp(line, WARM_PREFIX, strlen(WARM_PREFIX)) == 0;
    const char *verb = line + (warm ? strlen(WARM_PREFIX) : 0);
    const char *tab = strchr(line, '\t');
    const trial_manner manner = {
        .warm = warm,
        .folder = tab == NULL ? NULL : intern_format("%.*s", (int)strcspn(tab + 1, "\n"), tab + 1)};
    if (!run_isolated(&row, list, trial, manner, error))
        return false;
    const bool counts = strncmp(verb, "count ", 6) == 0 && row.status == STATUS_OK;
    if (counts && row_is_of_entrant(&row))
        count_command_instructions(&row, list, trial);
    else if (counts && !count_instructions(&row, configs, trial, error))
        return false;
    row.machine = machine;
    complete_row(&row);
    write_row(output, &row);
    return true;
}

static bool greet(FILE *output, experiment_list *list, const char *configs,
                  const slpi_registry *registry, slpi_error *error)
{
    const config_context context = {
        .registry = registry, .folder = ".", .default_name = "experiment"};
    json_t *config = parse_json(configs, strlen(configs), NULL, error);
    const bool valid = config != NULL && read_experiments(list, config, &context, error);
    json_decref(config);
    if (!valid)
        return false;
    json_t *manifest = manifest_create();
    json_dumpf(manifest, output, JSON_COMPACT);
    json_decref(manifest);
    fputc('\n', output);
    write_header(output);
    return true;
}

/* Ctrl-C reaches the whole group, but a trial that died of it must not pass for a crash. Trials and
 * workers end with their parents instead. */
static void set_signals(void)
{
    signal(SIGINT, SIG_IGN);
    signal(SIGTERM, SIG_IGN);
    signal(SIGHUP, SIG_IGN);
    signal(SIGCHLD, SIG_DFL);
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
}

/* FLINT sets up thousands of integers when it first needs one, and from version 3 on the tables of
 * its transforms. Trials inherit them from here, so that no algorithm is charged for them. */
static void fill_flints_caches(void)
{
    fmpz_t large;
    fmpz_init_set_ui(large, UWORD_MAX);
    fmpz_clear(large);
#if __FLINT_RELEASE >= 30000
    /* Long enough for the transforms. */
    const slong length = 1 << 12;
    nmod_poly_t poly;
    nmod_poly_init(poly, UWORD_MAX);
    for (slong i = 0; i < length; i++)
        nmod_poly_set_coeff_ui(poly, i, UWORD_MAX - 1);
    nmod_poly_mul(poly, poly, poly);
    nmod_poly_clear(poly);
#endif
}

int serve_trials(FILE *input, FILE *output, const slpi_registry *registry)
{
    char *configs = NULL, *line = NULL;
    size_t capacity = 0;
    experiment_list list = {0};
    slpi_error error;
    const bool asked = getline(&configs, &capacity, input) > 0;
    bool valid = !asked || greet(output, &list, configs, registry, &error);
    set_signals();
    fill_flints_caches();
    const char *machine = machine_id();
    const size_t kept = intern_mark();
    capacity = 0;
    for (size_t served = 1;
         asked && valid && fflush(output) == 0 && getline(&line, &capacity, input) > 0; served++) {
        valid = answer(output, line, configs, &list, machine, &error);
        if (served % TRIALS_PER_RELEASE == 0)
            intern_release(kept);
    }
    if (!valid)
        fprintf(output, "!%s\n", error.message);
    fflush(output);
    experiment_list_clear(&list);
    free(configs);
    free(line);
    return valid ? 0 : 1;
}
