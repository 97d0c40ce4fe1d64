/* Decoding a text to UTF-8, and showing a place in it. */
#include <slpi/machine.h>
#include <slpi/text.h>

#include <errno.h>
#include <iconv.h>
#include <string.h>

#include "base/memory.h"

static bool continues_character(char byte)
{
    return ((unsigned char)byte & 0xC0) == 0x80;
}

/* The encoding that a byte-order mark declares, or that the zero bytes of ASCII give away. */
static const char *marked_encoding(size_t *mark_size, const unsigned char *bytes, size_t size)
{
    static const struct {
        const char *mark;
        size_t size;
        const char *encoding;
    } marks[] = {{"\xFF\xFE\0\0", 4, "UTF-32LE"},
                 {"\0\0\xFE\xFF", 4, "UTF-32BE"},
                 {"\xEF\xBB\xBF", 3, "UTF-8"},
                 {"\xFF\xFE", 2, "UTF-16LE"},
                 {"\xFE\xFF", 2, "UTF-16BE"}};
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++) {
        if (size >= marks[i].size && memcmp(bytes, marks[i].mark, marks[i].size) == 0) {
            *mark_size = marks[i].size;
            return marks[i].encoding;
        }
    }
    *mark_size = 0;
    const size_t sample = FLINT_MIN(size, 256);
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < sample; i++)
        zeros[i % 2] += bytes[i] == 0;
    const size_t most = FLINT_MAX(zeros[0], zeros[1]);
    if (size % 2 != 0 || 4 * most <= sample || zeros[0] == zeros[1])
        return NULL;
    if (size % 4 == 0 && 5 * FLINT_MIN(zeros[0], zeros[1]) > sample)
        return zeros[1] == most ? "UTF-32LE" : "UTF-32BE";
    return zeros[1] == most ? "UTF-16LE" : "UTF-16BE";
}

/* The length of the longest prefix that is valid UTF-8. */
static size_t valid_prefix(const unsigned char *bytes, size_t size)
{
    size_t at = 0;
    while (at < size) {
        const unsigned lead = bytes[at];
        if (lead < 0x80) {
            at++;
            continue;
        }
        const size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
        if (lead < 0xC2 || lead > 0xF4 || size - at < length)
            return at;
        const unsigned least = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
        const unsigned greatest = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
        if (bytes[at + 1] < least || bytes[at + 1] > greatest)
            return at;
        for (size_t i = 2; i < length; i++)
            if (!continues_character((char)bytes[at + i]))
                return at;
        at += length;
    }
    return at;
}

void slpi_text_locate(slpi_error *error, const char *text, size_t offset)
{
    error->line = error->column = 1;
    for (size_t i = 0; i < offset; i++) {
        error->line += text[i] == '\n';
        error->column = text[i] == '\n' ? 1 : error->column + !continues_character(text[i]);
    }
}

/* Places the error just after the text that was decoded. */
static slpi_status fail_after(slpi_text *text, slpi_error *error, const char *cause,
                              const char *encoding)
{
    slpi_fail(error, SLPI_BAD_INPUT, "%s %s; save the file as UTF-8", cause, encoding);
    if (error != NULL)
        slpi_text_locate(error, text->data, text->size);
    slpi_text_clear(text);
    return SLPI_BAD_INPUT;
}

static slpi_status convert(slpi_text *text, const char *bytes, size_t size, const char *encoding,
                           slpi_error *error)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return slpi_fail(error, SLPI_BAD_INPUT, "unknown encoding \"%.40s\"", encoding);
    /* iconv wants a pointer to mutable input. */
    char *source = slpi_copy_string(bytes, size);
    char *input = source;
    size_t room = 4 * size;
    text->data = slpi_allocate(room + 1, 1);
    char *output = text->data;
    const size_t outcome = iconv(converter, &input, &size, &output, &room);
    text->size = (size_t)(output - text->data);
    iconv_close(converter);
    slpi_free(source);
    if (outcome == (size_t)-1)
        return fail_after(text, error, "these bytes are not", encoding);
    return SLPI_OK;
}

static void unify_line_ends(slpi_text *text)
{
    const char *first = memchr(text->data, '\r', text->size);
    size_t kept = first == NULL ? text->size : (size_t)(first - text->data);
    bool after_return = false;
    for (size_t i = kept; i < text->size; i++) {
        const char byte = text->data[i];
        if (!(after_return && byte == '\n'))
            text->data[kept++] = byte == '\r' ? '\n' : byte;
        after_return = byte == '\r';
    }
    text->size = kept;
    text->data[kept] = '\0';
}

slpi_status slpi_text_decode(slpi_text *text, const void *bytes, size_t size, const char *encoding,
                             slpi_error *error)
{
    *text = (slpi_text){0};
    size_t mark_size;
    const char *marked = marked_encoding(&mark_size, bytes, size);
    const char *body = (const char *)bytes + mark_size;
    size -= mark_size;
    const bool utf8 = marked == NULL || strcmp(marked, "UTF-8") == 0;
    if (utf8 && valid_prefix((const unsigned char *)body, size) == size) {
        *text = (slpi_text){.data = slpi_copy_string(body, size), .size = size};
    } else {
        text->guessed = marked == NULL && encoding == NULL;
        const char *chosen = marked != NULL ? marked : encoding != NULL ? encoding : "CP1252";
        const slpi_status status = convert(text, body, size, chosen, error);
        if (status != SLPI_OK)
            return status;
        const size_t valid = valid_prefix((const unsigned char *)text->data, text->size);
        if (valid != text->size) {
            text->size = valid;
            return fail_after(text, error, "these bytes are not", chosen);
        }
    }
    unify_line_ends(text);
    if (strlen(text->data) != text->size) {
        text->size = strlen(text->data);
        return fail_after(text, error, "a zero byte, so this is not", "text");
    }
    return SLPI_OK;
}

slpi_status slpi_text_read(slpi_text *text, FILE *stream, size_t max_size, const char *encoding,
                           slpi_error *error)
{
    *text = (slpi_text){0};
    char *bytes = NULL;
    size_t size = 0, capacity = 0, received;
    /* Decoding needs a second copy, and more if it converts. */
    max_size = FLINT_MIN(max_size, slpi_machine_memory() / 8);
    do {
        bytes = slpi_reserve(bytes, &capacity, size + BUFSIZ, 1);
        received = fread(bytes + size, 1, FLINT_MIN(capacity, max_size + 1) - size, stream);
        size += received;
    } while (received > 0 && size <= max_size);

    slpi_status status;
    if (ferror(stream))
        status = slpi_fail(error, SLPI_BAD_INPUT, "cannot read it: %s", strerror(errno));
    else if (size > max_size)
        status =
            slpi_fail(error, SLPI_BAD_INPUT, "larger than the limit of %zu MB", max_size >> 20);
    else
        status = slpi_text_decode(text, bytes, size, encoding, error);
    slpi_free(bytes);
    return status;
}

void slpi_text_clear(slpi_text *text)
{
    slpi_free(text->data);
    *text = (slpi_text){0};
}

static const char *next_character(const char *at)
{
    do
        at++;
    while (continues_character(*at));
    return at;
}

void slpi_text_print_place(FILE *stream, const slpi_text *text, const slpi_error *error)
{
    enum {
        BEFORE = 50,
        WIDTH = 72
    };
    if (text->data == NULL || error->line == 0 || error->column == 0)
        return;
    const char *at = text->data;
    for (size_t line = 1; line < error->line && *at != '\0'; at++)
        line += *at == '\n';
    const size_t hidden = error->column > BEFORE ? error->column - BEFORE : 0;
    for (size_t i = 0; i < hidden && *at != '\0' && *at != '\n'; i++)
        at = next_character(at);

    const char *margin = hidden > 0 ? "  ..." : "  ";
    fputs(margin, stream);
    for (size_t shown = 0; shown < WIDTH && *at != '\0' && *at != '\n'; shown++) {
        const char *next = next_character(at);
        /* Control characters would move the caret, or command the terminal. */
        const unsigned char lead = (unsigned char)at[0];
        if (lead < ' ' || lead == 0x7F || (lead == 0xC2 && (unsigned char)at[1] < 0xA0))
            fputc(' ', stream);
        else
            fwrite(at, 1, (size_t)(next - at), stream);
        at = next;
    }
    fprintf(stream, "%s\n%*s\n", *at != '\0' && *at != '\n' ? "..." : "",
            (int)(strlen(margin) + error->column - hidden), "^");
}
