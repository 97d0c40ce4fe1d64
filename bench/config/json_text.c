/* Reading JSON leniently, and getting at its members. */
#include "config/json_text.h"

#include <ctype.h>
#include <strings.h>

#include "support/numbers.h"

static size_t string_size(const char *text)
{
    size_t size = 1;
    while (text[size] != '\0' && text[size] != '"' && text[size] != '\n')
        size += text[size] == '\\' && text[size + 1] != '\0' ? 2 : 1;
    return size + (text[size] == '"');
}

/* 0 if no comment starts here. */
static size_t comment_size(const char *text)
{
    /* The fence of a block that was copied from Markdown is as good as one. */
    if (text[0] == '#' || strncmp(text, "//", 2) == 0 || strncmp(text, "```", 3) == 0)
        return strcspn(text, "\n");
    if (text[0] != '/' || text[1] != '*')
        return 0;
    const char *end = strstr(text + 2, "*/");
    return end == NULL ? 0 : (size_t)(end - text) + 2;
}

/* Blanks comments and trailing commas, which keeps lines and columns as they were. */
static void blank_extras(char *text)
{
    char *comma = NULL, previous = '[';
    while (*text != '\0') {
        size_t size = comment_size(text);
        /* Nothing after a comment that is never closed matters; jansson stops there. */
        if (size == 0 && text[0] == '/')
            return;
        if (strncmp(text, "\xC2\xA0", 2) == 0)
            size = 2;
        for (size_t i = 0; i < size; i++)
            text[i] = text[i] == '\n' ? '\n' : ' ';
        if (size == 0 && !isspace((unsigned char)*text)) {
            if (comma != NULL && (*text == ']' || *text == '}'))
                *comma = ' ';
            comma = *text == ',' && previous != '[' && previous != '{' ? text : NULL;
            previous = *text;
        }
        text += size > 0 ? size : *text == '"' ? string_size(text) : 1;
    }
}

/* jansson's numbers are 64 bits wide, so any that may be longer are passed as strings. */
static char *quote_long_numbers(const char *text)
{
    char *quoted;
    size_t length;
    FILE *stream = open_text(&quoted, &length);
    while (*text != '\0') {
        const size_t number =
            isdigit((unsigned char)*text) || *text == '-' ? strspn(text, "0123456789+-.eE") : 0;
        const size_t size = number > 0 ? number : *text == '"' ? string_size(text) : 1;
        const size_t mantissa = FLINT_MIN(number, strspn(text, "0123456789-."));
        const char *quote = number > 18 || number - mantissa > 3 ? "\"" : "";
        fprintf(stream, "%s%.*s%s", quote, (int)size, text, quote);
        text += size;
    }
    fclose(stream);
    return quoted;
}

/* What to add to jansson's message. */
static const char *advice_on(const char *fault)
{
    static const char *const hints[][2] = {
        {"“", "; JSON needs plain double quotes"},
        {"near '''", "; JSON needs plain double quotes"},
        {"near 'NaN'", "; write a number, or leave the key out"},
        {"near 'Infinity'", "; write a number, or leave the key out"},
        {"'{' expected near end of file", "; the file is empty"}};
    for (size_t i = 0; i < COUNT_OF(hints); i++)
        if (strstr(fault, hints[i][0]) != NULL)
            return hints[i][1];
    return "";
}

json_t *parse_json(const void *bytes, size_t size, bool *guessed, slpi_error *error)
{
    slpi_text text;
    if (slpi_text_decode(&text, bytes, size, NULL, error) != SLPI_OK)
        return NULL;
    blank_extras(text.data);
    for (size_t i = 0; guessed != NULL && text.guessed && i < text.size; i++)
        *guessed |= (unsigned char)text.data[i] >= 0x80;
    char *plain = quote_long_numbers(text.data);
    json_error_t fault;
    json_t *value = json_loads(plain, JSON_REJECT_DUPLICATES, &fault);
    if (value == NULL) {
        if (json_error_code(&fault) == json_error_null_character)
            fail_with(error, "a string has the character \\u0000; remove it");
        else
            fail_with(error, "%s%s", fault.text, advice_on(fault.text));
        error->line = (size_t)FLINT_MAX(fault.line, 1);
        error->column = (size_t)FLINT_MAX(fault.column, 1);
    }
    free(plain);
    slpi_text_clear(&text);
    return value;
}

/* jansson's iterators take a mutable object, but do not change it. */
static json_t *for_reading(const json_t *object)
{
    const union {
        const json_t *given;
        json_t *wanted;
    } pointer = {object};
    return pointer.wanted;
}

json_t *json_member(const json_t *object, const char *key)
{
    const char *other;
    json_t *value;
    json_object_foreach(for_reading(object), other, value)
    {
        if (strcasecmp(other, key) == 0)
            return value;
    }
    return NULL;
}

void json_remove_member(json_t *object, const char *key)
{
    const char *other;
    json_t *value;
    void *next;
    json_object_foreach_safe(object, next, other, value)
    {
        if (strcasecmp(other, key) == 0)
            json_object_del(object, other);
    }
}

const char *json_member_text(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_member(object, key));
    return intern(text == NULL ? "" : text);
}

const char *json_scalar_text(const json_t *value)
{
    if (json_is_string(value)) {
        const char *text = json_string_value(value);
        text += strspn(text, " ");
        size_t length = strlen(text);
        while (length > 0 && text[length - 1] == ' ')
            length--;
        return intern_format("%.*s", (int)length, text);
    }
    if (json_is_integer(value))
        return intern_format("%" JSON_INTEGER_FORMAT, json_integer_value(value));
    if (json_is_boolean(value))
        return intern(json_is_true(value) ? "true" : "false");
    return json_is_real(value) ? real_text(json_real_value(value)) : NULL;
}

bool check_keys(const json_t *object, const name_list *known, slpi_error *error)
{
    if (!json_is_object(object))
        return fail_with(error, "must be an object, in braces");
    const char *key;
    json_t *value;
    json_object_foreach(for_reading(object), key, value)
    {
        size_t i = 0;
        while (i < known->count && strcasecmp(known->names[i], key) != 0)
            i++;
        if (i == known->count)
            return fail_with(error, "unknown key \"%.60s\"; %s", key, suggestion(key, known));
        /* Equal booleans are one object, so it takes the keys to tell. */
        const char *other;
        json_object_foreach(for_reading(object), other, value)
        {
            if (other != key && strcasecmp(other, key) == 0)
                return fail_with(error, "duplicate key \"%.60s\", also written \"%.60s\"; keep one",
                                 key, other);
        }
    }
    return true;
}
