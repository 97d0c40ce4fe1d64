/* The command `lemmas`. */
#include "lemmas/lemmas.h"
#include "cli/command.h"
#include "support/files.h"

static bool save(const lemma_record *records, const char *folder, slpi_error *error)
{
    output_file file;
    if (!make_folders(folder, error) || !output_open(&file, path_in(folder, "lemmas.csv"), error))
        return false;
    write_lemmas(file.stream, records);
    return output_close(&file, error);
}

static int lemmas(const invocation *call)
{
    slpi_error error;
    uint64_t seed = 1, instances = 10;
    const char *folder = NULL;
    if (!flag_count(&seed, call, "seed", 0, UINT64_MAX, &error) ||
        !flag_count(&instances, call, "instances", 1, 100000, &error) ||
        (flag_value(call, "output") != NULL && !output_folder(&folder, call, &error)))
        return complain(&error, EXIT_BAD_INPUT);
    lemma_record records[LEMMA_COUNT] = {0};
    if (!test_lemmas(records, seed, instances, call->registry, &error) ||
        (folder != NULL && !save(records, folder, &error)))
        return complain(&error, EXIT_FAILED);
    if (folder == NULL)
        write_lemmas(stdout, records);
    size_t failed = 0;
    for (lemma which = 0; which < LEMMA_COUNT; which++)
        failed += !lemma_holds(records, which);
    if (failed > 0)
        say("%zu of the %d experiments did not bear the paper out", failed, LEMMA_COUNT);
    return failed > 0 ? EXIT_FAILED : EXIT_DONE;
}

const command lemmas_command = {
    .name = "lemmas",
    .summary = "test the paper's results on collisions and chances",
    .usage = "lemmas [-o DIR] [--seed S] [--instances N]",
    .description =
        "Measures what each of those results bounds, on random and on worst-case polynomials, and\n"
        "prints the worst value beside its limit as CSV. It exits 1 if any is past its limit.",
    .examples = "slpbench lemmas\nslpbench lemmas -o results && slpbench report results",
    .flags =
        (const flag[]){{"output", 'o', "DIR", "write DIR/lemmas.csv, which the report then shows"},
                       {"seed", 0, "S", "of the instances (1)"},
                       {"instances", 0, "N", "of each family and size (10)"},
                       {NULL, 0, NULL, NULL}},
    .run = lemmas};
