/* The command `generate`. */
#include "cli/command.h"
#include "config/experiment.h"
#include "support/files.h"

/* The flags as a config of one point, so that they are read and checked as a config is. */
static json_t *config_of(const invocation *call, slpi_error *error)
{
    static const char *const axes[][2] = {
        {"variables", "n"}, {"terms", "T"}, {"degree", "D"}, {"log2-degree", "log2_D"}};
    json_t *sweep = json_object();
    json_t *config = json_pack("{s[s] so ss* ss* ss*}", "algorithms", "auto", "sweep", sweep,
                               "family", flag_value(call, "family"), "ring",
                               flag_value(call, "ring"), "seed", flag_value(call, "seed"));
    for (size_t i = 0; config != NULL && i < COUNT_OF(axes); i++)
        if (flag_value(call, axes[i][0]) != NULL)
            json_object_set_new(sweep, axes[i][1], json_string(flag_value(call, axes[i][0])));
    const char *setting;
    for (size_t i = 0; config != NULL && (setting = nth_flag_value(call, "parameter", i)) != NULL;
         i++) {
        const size_t length = strcspn(setting, "=");
        json_object_set_new(sweep, intern_format("%.*s", (int)length, setting),
                            json_string(setting + length + (setting[length] != '\0')));
    }
    if (config == NULL)
        fail_with(error, "a flag's value is not UTF-8");
    return config;
}

static bool write_program(FILE *stream, const instance *made, const experiment_spec *source,
                          uint32_t seed, slpi_error *error)
{
    fprintf(stream, "# %s %s over %s; the trial's seed is %u.\n", source->family->name,
            source->points[0].text, slpi_ring_name(source->points[0].ring), (unsigned)seed);
    /* A failure of the stream is reported, with its name, when it is closed. */
    return slpi_program_write(stream, made->program, error) == SLPI_OK || ferror(stream);
}

static bool write_instance(const invocation *call, const instance *made,
                           const experiment_spec *source, uint32_t seed, slpi_error *error)
{
    const char *path = flag_value(call, "output"), *answer = flag_value(call, "answer");
    output_file file;
    if (answer != NULL) {
        if (!output_open(&file, answer, error))
            return false;
        slpi_poly_write_terms(file.stream, made->planted, NULL);
        if (!output_close(&file, error))
            return false;
    }
    if (path == NULL || strcmp(path, "-") == 0)
        return write_program(stdout, made, source, seed, error);
    if (!output_open(&file, path, error))
        return false;
    if (write_program(file.stream, made, source, seed, error))
        return output_close(&file, error);
    output_discard(&file);
    return false;
}

static int generate_point(const invocation *call, const experiment_spec *source, uint64_t number)
{
    slpi_error error;
    instance made;
    const uint32_t seed = instance_seed(source->seed, source->family, &source->points[0], number);
    int status = EXIT_DONE;
    const bool built = instance_build(&made, source->family, &source->points[0], seed, &error);
    if (built && flag_value(call, "answer") != NULL && made.planted == NULL) {
        say("--answer: the family \"%s\" plants no answer; use slpbench interpolate",
            source->family->name);
        status = EXIT_BAD_INPUT;
    } else if (!built || !write_instance(call, &made, source, seed, &error)) {
        status = complain(&error, EXIT_FAILED);
    }
    instance_clear(&made);
    return status;
}

static int generate(const invocation *call)
{
    slpi_error error;
    uint64_t number = 0;
    experiment_list list = {0};
    const config_context context = {
        .registry = call->registry, .folder = ".", .default_name = "generate"};
    json_t *config = config_of(call, &error);
    const bool valid = config != NULL &&
                       flag_count(&number, call, "instance", 0, MAX_TRIALS, &error) &&
                       read_experiments(&list, config, &context, &error);
    if (!valid && strncmp(error.message, "sweep: ", strlen("sweep: ")) == 0)
        fail_with(&error, "%s (see slpbench generate --help)", error.message + strlen("sweep: "));
    const int status =
        valid ? generate_point(call, &list.items[0], number) : complain(&error, EXIT_BAD_INPUT);
    experiment_list_clear(&list);
    json_decref(config);
    return status;
}

const command generate_command = {
    .name = "generate",
    .summary = "write one instance as a .slp file",
    .usage = "generate [--family F] [--terms T] [--variables N] [--degree D] [FLAG...]",
    .description = "Writes the instance that an experiment with the same seed has at that point.",
    .examples = "slpbench generate -T 20 -n 3 -D 2^30 -o f.slp --answer f.terms\n"
                "slpbench generate --family determinant -p matrix=toeplitz -p order=8",
    .flags =
        (const flag[]){
            {"family", 0, "F", "the default is random"},
            {"terms", 'T', "T", "the number of terms"},
            {"variables", 'n', "N", "the number of variables (1)"},
            {"degree", 'D', "D", "the total degree is below D, such as 1000 or 2^30"},
            {"log2-degree", 0, "K", "in place of --degree 2^K"},
            {"parameter", 'p', "NAME=VALUE", "a parameter of the family; may be repeated"},
            {"ring", 'r', "R", "the coefficients' ring (Z)"},
            {"seed", 's', "S", "the experiment's seed (1)"},
            {"instance", 0, "I", "which instance, from 0 (0)"},
            {"output", 'o', "FILE", "in place of standard output"},
            {"answer", 0, "FILE", "also write the planted polynomial, as --format terms"},
            {NULL, 0, NULL, NULL}},
    .run = generate};
