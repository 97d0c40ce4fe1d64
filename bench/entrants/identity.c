/* Listing entrants' commands, and asking for their versions. */
#include "entrants/identity.h"

#include <ctype.h>
#include <sys/wait.h>

#include "entrants/file_hashes.h"
#include "entrants/launch.h"

#define VERSION_SECONDS 30
#define MOST_VERSION_LENGTH ((size_t)200)
#define MOST_VERSION_BYTES ((size_t)1 << 20)

bool has_entrants(const experiment_list *list)
{
    FOR_EACH (const experiment_spec, source, list->items, list->count)
        FOR_EACH (const algorithm_variant, chosen, source->variants, source->variant_count)
            if (variant_is_entrant(chosen))
                return true;
    return false;
}

static const char *description_of(const algorithm_variant *chosen)
{
    const entrant_spec *entrant = &chosen->entrant;
    const char *surroundings =
        intern_format("%s%s%s%s", entrant->input != NULL ? " on the input " : "",
                      entrant->input != NULL ? entrant->input : "",
                      entrant->environment != NULL ? " with the variables " : "",
                      command_text(entrant->environment));
    return intern_format("%s runs %s%s%s%s %s%s", chosen->label, command_text(entrant->command),
                         surroundings, json_is_array(entrant->version) ? " and " : "",
                         json_is_array(entrant->version) ? command_text(entrant->version) : "",
                         entrant->folder != NULL ? "in " : "from the bundled adapters",
                         entrant->folder != NULL ? entrant->folder : "");
}

void show_commands(const experiment_list *list)
{
    name_list lines = {0};
    FOR_EACH (const experiment_spec, source, list->items, list->count)
        FOR_EACH (const algorithm_variant, chosen, source->variants, source->variant_count)
            if (variant_is_entrant(chosen))
                name_list_add(&lines, description_of(chosen));
    for (size_t i = 0; i < lines.count; i++)
        say("%s", lines.names[i]);
    name_list_clear(&lines);
}

bool check_commands_allowed(const experiment_list *list, slpi_error *error)
{
    if (!list->forbids_commands || !has_entrants(list))
        return true;
    show_commands(list);
    return fail_with(error, "a result folder's commands are not run without --allow-commands; give "
                            "it if you trust those above");
}

/* The first line with a number such as 1.2, or else the first. */
static const char *version_line(const char *text)
{
    const char *line = text + strspn(text, " \t\r\n");
    for (const char *dot = strchr(line, '.'); dot != NULL; dot = strchr(dot + 1, '.')) {
        if (dot == line || !isdigit((unsigned char)dot[-1]) || !isdigit((unsigned char)dot[1]))
            continue;
        const char *before = memrchr(line, '\n', (size_t)(dot - line));
        line = before != NULL ? before + 1 : line;
        break;
    }
    return printable_text(line, FLINT_MIN(MOST_VERSION_LENGTH, strcspn(line, "\n")));
}

/* From either stream; "" if the command is absent or fails. NULL if it was kept from answering,
 * since the next run would take a version that was not learnt for another one. */
static const char *read_version(const command_channel *channel, const char *program,
                                slpi_error *error)
{
    const supervisor_report *report = &channel->report;
    const bool has_ended = channel->has_report && report->end == COMMAND_ENDED;
    if (!channel->has_report && !channel->has_overflowed)
        fail_with(error, "the process that watched %.100s has died", program);
    else if (report->end == COMMAND_NOT_STARTED && is_machine_failure(report->status))
        fail_with(error, "cannot start %.100s: %s", program, strerror(report->status));
    else if (has_ended && WIFSIGNALED(report->status) && WTERMSIG(report->status) == SIGKILL)
        fail_with(error, "%.100s was killed by signal %d", program, SIGKILL);
    else
        return has_ended && report->status == 0
                   ? version_line(channel->size > 0 ? channel->text : tail_text(channel->tail))
                   : "";
    return NULL;
}

static const char *version_of(const entrant_spec *entrant, slpi_error *error)
{
    if (!json_is_array(entrant->version))
        return entrant->version != NULL ? json_scalar_text(entrant->version) : "";
    entrant_launch launch;
    const char *version = NULL;
    if (launch_prepare(&launch, entrant, entrant->version, NULL, error) == SLPI_OK) {
        launch.order.seconds = VERSION_SECONDS;
        launch.order.memory_kb = slpi_machine_memory() >> 10;
        command_channel channel;
        error_tail tail;
        if (channel_open(&channel, &launch.order, &tail, MOST_VERSION_BYTES, error)) {
            channel_finish(&channel);
            version = read_version(&channel, launch.arguments[0], error);
        }
        channel_clear(&channel);
    }
    launch_clear(&launch);
    return version;
}

/* `known` has those that other experiments have asked for already. NULL after a failure. */
static json_t *identity_of(const algorithm_variant *chosen, json_t *known, slpi_error *error)
{
    const char *key = intern_format(
        "%s %s %s", description_of(chosen), command_text(chosen->entrant.files),
        json_is_string(chosen->entrant.version) ? json_string_value(chosen->entrant.version) : "");
    if (json_object_get(known, key) != NULL)
        return json_object_get(known, key);
    const char *version = version_of(&chosen->entrant, error);
    json_t *files = version != NULL ? hash_entrant_files(&chosen->entrant, error) : NULL;
    if (files == NULL)
        fail_at(error, intern_format("the %s of \"%s\"", version == NULL ? "version" : "files",
                                     chosen->label));
    else
        json_object_set_new(known, key, json_pack("{ss so}", "version", version, "files", files));
    return json_object_get(known, key);
}

json_t *identify_entrants(const experiment_list *list, slpi_error *error)
{
    if (!check_commands_allowed(list, error))
        return NULL;
    json_t *versions = json_object(), *known = json_object();
    bool valid = true;
    FOR_EACH (const experiment_spec, source, list->items, list->count) {
        FOR_EACH (const algorithm_variant, chosen, source->variants, source->variant_count) {
            if (!valid || !variant_is_entrant(chosen))
                continue;
            if (json_object_get(versions, source->name) == NULL)
                json_object_set_new(versions, source->name, json_object());
            valid = json_object_set(json_object_get(versions, source->name), chosen->label,
                                    identity_of(chosen, known, error)) == 0;
        }
    }
    json_decref(known);
    if (!valid)
        json_decref(versions);
    return valid ? versions : NULL;
}
