/* Any text is read or refused, and what is read resolves to a config that resolves to itself. */
#include "config/experiment.h"
#include "fuzz.h"

/* The family "file" would open whatever path the fuzzer made up. */
static bool names_files(const json_t *config)
{
    char *text = json_dumps(config, JSON_COMPACT);
    const bool found = text != NULL && strcasestr(text, "\"file\"") != NULL;
    free(text);
    return found;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    slpi_registry *registry = slpi_registry_create();
    const config_context context = {registry, ".", "fuzz", size % 2 == 0 ? "quick" : NULL};
    experiment_list first = {0}, second = {0};
    slpi_error error;
    json_t *config = parse_json(bytes, size, NULL, &error);
    if (config != NULL && !names_files(config) &&
        read_experiments(&first, config, &context, &error)) {
        json_t *resolved = experiment_list_json(&first);
        insist(read_experiments(&second, resolved, &context, &error));
        json_t *again = experiment_list_json(&second);
        insist(json_equal(resolved, again) && first.trials == second.trials);
        json_decref(again);
        json_decref(resolved);
    }
    json_decref(config);
    experiment_list_clear(&first);
    experiment_list_clear(&second);
    slpi_registry_destroy(registry);
    intern_release(0);
    return 0;
}
