/* The kinds of character in the .slp language. */
#ifndef SLPI_READER_CHARACTERS_H
#define SLPI_READER_CHARACTERS_H

#include <slpi/base.h>

/* The first character of valid UTF-8. */
uint32_t slpi_decode(const char *text, size_t *size);

bool slpi_is_letter(uint32_t code);
bool slpi_is_space(uint32_t code);

/* Past any spaces, but not the end of the line. */
const char *slpi_skip_spaces(const char *text);

/* The ASCII symbol that it stands for, or 0. */
int slpi_plain_symbol(uint32_t code);

/* '0' to '9', or '-', or 0 for any other character. */
char slpi_superscript(uint32_t code);

static inline bool slpi_is_digit(char character)
{
    return character >= '0' && character <= '9';
}

static inline bool slpi_starts_name(const char *text)
{
    size_t size;
    return slpi_is_letter(slpi_decode(text, &size));
}

#endif
