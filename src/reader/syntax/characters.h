/* The kinds of character in a program's text, and lists of words. */
#ifndef SLPI_READER_SYNTAX_CHARACTERS_H
#define SLPI_READER_SYNTAX_CHARACTERS_H

#include <slpi/base.h>
#include <string.h>

/* The first character of valid UTF-8. */
static inline uint32_t slpi_decode(const char *text, size_t *size)
{
    const unsigned char *bytes = (const unsigned char *)text;
    *size = 1;
    if (bytes[0] < 0x80)
        return bytes[0];
    *size = bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    uint32_t code = bytes[0] & (0x7FU >> *size);
    for (size_t i = 1; i < *size; i++)
        code = code << 6 | (bytes[i] & 0x3FU);
    return code;
}

/* For those beyond ASCII. */
bool slpi_is_wide_letter(uint32_t code);
bool slpi_is_wide_space(uint32_t code);

static inline bool slpi_is_letter(uint32_t code)
{
    return code < 0x80 ? code == '_' || ((code | 0x20) >= 'a' && (code | 0x20) <= 'z')
                       : slpi_is_wide_letter(code);
}

/* With the end-of-file mark of DOS. */
static inline bool slpi_is_space(uint32_t code)
{
    return code < 0x80 ? code == ' ' || code == '\t' || code == '\f' || code == '\v' || code == 0x1A
                       : slpi_is_wide_space(code);
}

/* Past any spaces, but not the end of the line. */
static inline const char *slpi_skip_spaces(const char *text)
{
    for (size_t size; slpi_is_space(slpi_decode(text, &size));)
        text += size;
    return text;
}

/* The ASCII symbol that it stands for, or 0. */
int slpi_plain_symbol(uint32_t code);

/* '0' to '9', or '-', or 0 for any other character. */
char slpi_superscript(uint32_t code);

/* Whether the first `length` bytes are one of `words`, which may be NULL. */
bool slpi_is_among(const char *text, size_t length, const char *words, bool ignores_case);

/* The first of `words` that the text starts with, or NULL. */
const char *slpi_leading_word(const char *text, const char *words);

/* `characters` may be NULL. */
static inline bool slpi_is_one_of(int character, const char *characters)
{
    for (; characters != NULL && *characters != '\0'; characters++)
        if (*characters == character)
            return character > 0;
    return false;
}

static inline int slpi_closer_of(int opener)
{
    return opener == '(' ? ')' : opener == '[' ? ']' : opener == '{' ? '}' : 0;
}

static inline bool slpi_is_digit(char character)
{
    return character >= '0' && character <= '9';
}

static inline size_t slpi_digit_count(const char *text)
{
    size_t count = 0;
    while (slpi_is_digit(text[count]))
        count++;
    return count;
}

/* The start of the next line, or the end of the text. */
static inline const char *slpi_line_after(const char *line)
{
    line += strcspn(line, "\n");
    return line + (*line == '\n');
}

static inline bool slpi_starts_name(const char *text)
{
    size_t size;
    return slpi_is_letter(slpi_decode(text, &size));
}

#endif
