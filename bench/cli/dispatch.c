/* The list of commands, and the start of the program. */
#include <slpbench/slpbench.h>

#include <locale.h>
#include <signal.h>

#include "cli/command.h"
#include "entrants/supervisor.h"
#include "results/manifest.h"
#include "runner/worker.h"
#include "support/linux.h"
#include "support/output.h"

/* A line for each NAME_command, in the order of the help. */
#define COMMANDS(COMMAND)                                                                          \
    COMMAND(run)                                                                                   \
    COMMAND(plot)                                                                                  \
    COMMAND(report)                                                                                \
    COMMAND(fit)                                                                                   \
    COMMAND(compare)                                                                               \
    COMMAND(merge)                                                                                 \
    COMMAND(reproduce)                                                                             \
    COMMAND(replay)                                                                                \
    COMMAND(crosscheck)                                                                            \
    COMMAND(lemmas)                                                                                \
    COMMAND(export)                                                                                \
    COMMAND(history)                                                                               \
    COMMAND(interpolate)                                                                           \
    COMMAND(generate)                                                                              \
    COMMAND(list)                                                                                  \
    COMMAND(help)

#define DECLARE(name) extern const command name##_command;
#define LIST(name) &name##_command,

COMMANDS(DECLARE)

static const command *const commands[] = {COMMANDS(LIST) NULL};

static bool asks_for_help(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static int run_named_command(int argc, char **argv, const slpi_registry *registry)
{
    slpi_error error;
    invocation call = {.command = command_named(commands, argv[1], &error),
                       .commands = commands,
                       .registry = registry};
    if (call.command == NULL)
        return complain(&error, EXIT_BAD_INPUT);
    for (int i = 2; i < argc && strcmp(argv[i], "--") != 0; i++) {
        if (asks_for_help(argv[i])) {
            print_command_help(stdout, call.command);
            return EXIT_DONE;
        }
    }
    const int status = parse_arguments(&call, argc - 2, argv + 2, &error)
                           ? call.command->run(&call)
                           : complain(&error, EXIT_BAD_INPUT);
    invocation_clear(&call);
    return status;
}

static int run_command_line(int argc, char **argv, const slpi_registry *registry)
{
    if (argc < 2 || asks_for_help(argv[1])) {
        print_overview(argc < 2 ? stderr : stdout, commands);
        return argc < 2 ? EXIT_BAD_INPUT : EXIT_DONE;
    }
    if (strcmp(argv[1], "--version") != 0)
        return run_named_command(argc, argv, registry);
    printf("slpbench %s (commit %s; FLINT %s, GMP %s; vector path %s; build %s)\n", slpi_version(),
           build_stamp.commit, flint_version, gmp_version, slpi_vector_path(), build_id());
    return EXIT_DONE;
}

int slpbench_main(int argc, char **argv, const slpi_registry *registry)
{
    setlocale(LC_ALL, "C");
    on_exhaustion(NULL);
    /* A random seed would vary the heap that trials inherit, and with it their instruction counts.
     */
    json_object_seed(1);
    /* A limit on a file's size is then an error to report, as a full disk is. */
    signal(SIGXFSZ, SIG_IGN);
    signal(SIGCHLD, SIG_DFL);
    const char *name = argc < 2 ? "" : argv[1];
    if (strcmp(name, "supervisor") == 0)
        return run_supervisor(argc - 2, argv + 2);
    /* One interpolation has no jobs to spread, and may well be bound. */
    if (strcmp(name, "interpolate") != 0)
        undo_openmp_binding(argv);
    if (strcmp(name, "worker") == 0)
        return serve_trials(stdin, stdout, registry);
    watch_output();
    const int status = run_command_line(argc, argv, registry);
    return output_is_whole() || status != EXIT_DONE ? status : EXIT_FAILED;
}
