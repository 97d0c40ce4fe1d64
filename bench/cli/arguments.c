/* Reading a command line: the command, its flags and its operands. */
#include <strings.h>

#include "cli/command.h"
#include "support/numbers.h"

static const flag *find_flag(const command *owner, const char *word, size_t length)
{
    for (const flag *known = owner->flags; known != NULL && known->name != NULL; known++)
        if (word[1] == '-' ? strlen(known->name) == length - 2 &&
                                 strncmp(known->name, word + 2, length - 2) == 0
                           : known->letter == word[1])
            return known;
    return NULL;
}

static bool unknown_flag(const command *owner, const char *word, size_t length, slpi_error *error)
{
    name_list names = {0};
    for (const flag *known = owner->flags; known != NULL && known->name != NULL; known++)
        name_list_add(&names, intern_format("--%s", known->name));
    name_list_add(&names, "--help");
    const char *given = intern_format("%.*s", (int)FLINT_MIN(length, 60), word);
    fail_with(error, "%s has no flag %s; %s", owner->name, given, suggestion(given, &names));
    name_list_clear(&names);
    return false;
}

/* Reads --name, --name=value, --name value, -x value or -xvalue, and steps over what it read. */
static bool parse_flag(invocation *call, char *const **next, char *const *end, slpi_error *error)
{
    const char *word = *(*next)++;
    const size_t length = word[1] == '-' ? strcspn(word, "=") : 2;
    const flag *found = find_flag(call->command, word, length);
    if (found == NULL)
        return unknown_flag(call->command, word, word[1] == '-' ? length : strlen(word), error);
    const char *value = word[length] == '\0' ? NULL : word + length + (word[length] == '=');
    if (found->value == NULL && value != NULL)
        return fail_with(error, "--%s takes no value", found->name);
    if (found->value != NULL && value == NULL && *next < end)
        value = *(*next)++;
    if (found->value != NULL && (value == NULL || value[0] == '\0'))
        return fail_with(error, "--%s needs a value: %s", found->name, found->value);
    call->given[call->given_count++] = (struct given_flag){found, value == NULL ? "" : value};
    if (found->value == NULL || strchr(found->value, ' ') == NULL)
        return true;
    if (*next == end || (**next)[0] == '-')
        return fail_with(error, "--%s needs two values: %s", found->name, found->value);
    call->given[call->given_count++] = (struct given_flag){found, *(*next)++};
    return true;
}

bool parse_arguments(invocation *call, int count, char *const *arguments, slpi_error *error)
{
    call->operands = allocate((size_t)count, sizeof(const char *));
    call->given = allocate((size_t)count, sizeof *call->given);
    bool only_operands = false;
    for (char *const *next = arguments, *const *end = arguments + count; next < end;) {
        if (only_operands || (*next)[0] != '-' || (*next)[1] == '\0') {
            call->operands[call->operand_count++] = *next++;
        } else if (strcmp(*next, "--") == 0) {
            only_operands = true;
            next++;
        } else if (!parse_flag(call, &next, end, error)) {
            return false;
        }
    }
    const command *owner = call->command;
    if (call->operand_count >= owner->least_operands && call->operand_count <= owner->most_operands)
        return true;
    return fail_with(error, "too %s arguments; usage: slpbench %.*s",
                     call->operand_count < owner->least_operands ? "few" : "many",
                     (int)strcspn(owner->usage, "\n"), owner->usage);
}

void invocation_clear(invocation *call)
{
    free(call->operands);
    free(call->given);
}

const char *nth_flag_value(const invocation *call, const char *name, size_t index)
{
    for (size_t i = 0; i < call->given_count; i++)
        if (strcmp(call->given[i].which->name, name) == 0 && index-- == 0)
            return call->given[i].value;
    return NULL;
}

const char *flag_value(const invocation *call, const char *name)
{
    for (size_t i = call->given_count; i-- > 0;)
        if (strcmp(call->given[i].which->name, name) == 0)
            return call->given[i].value;
    return NULL;
}

bool flag_count(uint64_t *value, const invocation *call, const char *name, uint64_t least,
                uint64_t greatest, slpi_error *error)
{
    const char *text = flag_value(call, name);
    return text == NULL || parse_count(value, text, least, greatest, error) ||
           fail_at(error, intern_format("--%s", name));
}

bool flag_real(double *value, const invocation *call, const char *name, double least,
               double greatest, slpi_error *error)
{
    const char *text = flag_value(call, name);
    return text == NULL || parse_real(value, text, least, greatest, error) ||
           fail_at(error, intern_format("--%s", name));
}

bool flag_choice(size_t *value, const invocation *call, const char *name,
                 const char *const *choices, slpi_error *error)
{
    const char *text = flag_value(call, name);
    name_list names = {0};
    bool found = text == NULL;
    for (size_t i = 0; !found && choices[i] != NULL; i++) {
        name_list_add(&names, choices[i]);
        found = strcasecmp(choices[i], text) == 0;
        if (found)
            *value = i;
    }
    if (!found)
        fail_with(error, "--%s: unknown value \"%.60s\"; %s", name, text, suggestion(text, &names));
    name_list_clear(&names);
    return found;
}

bool output_folder(const char **folder, const invocation *call, slpi_error *error)
{
    *folder = flag_value(call, "output");
    return *folder != NULL ||
           fail_with(error, "%s needs a folder to write to: -o DIR", call->command->name);
}

int complain(const slpi_error *error, int status)
{
    say("%s", error->message);
    return status;
}

const command *command_named(const command *const *commands, const char *name, slpi_error *error)
{
    name_list names = {0};
    const command *found = NULL;
    for (size_t i = 0; found == NULL && commands[i] != NULL; i++) {
        name_list_add(&names, commands[i]->name);
        found = strcmp(commands[i]->name, name) == 0 ? commands[i] : NULL;
    }
    if (found == NULL)
        fail_with(error, "unknown command \"%.60s\"; %s", name, suggestion(name, &names));
    name_list_clear(&names);
    return found;
}
