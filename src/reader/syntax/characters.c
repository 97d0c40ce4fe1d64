/* Classifying characters. */
#include "reader/syntax/characters.h"

#include <strings.h>

typedef struct {
    uint32_t first, last;
} code_range;

static bool within(uint32_t code, const code_range *ranges, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (code >= ranges[i].first && code <= ranges[i].last)
            return true;
    return false;
}

#define WITHIN(code, ranges) within(code, ranges, sizeof(ranges) / sizeof *(ranges))

/* Latin, Greek, Cyrillic, East Asian and mathematical letters. */
bool slpi_is_wide_letter(uint32_t code)
{
    static const code_range letters[] = {{0xB5, 0xB5},     {0xC0, 0xD6},     {0xD8, 0xF6},
                                         {0xF8, 0x24F},    {0x386, 0x386},   {0x388, 0x52F},
                                         {0x1E00, 0x1FFC}, {0x3041, 0xD7A3}, {0x1D400, 0x1D7CB}};
    return WITHIN(code, letters);
}

/* With the invisible characters that pasting brings. */
bool slpi_is_wide_space(uint32_t code)
{
    static const code_range spaces[] = {{0xA0, 0xA0},     {0x2000, 0x200B}, {0x202F, 0x202F},
                                        {0x2060, 0x2062}, {0x3000, 0x3000}, {0xFEFF, 0xFEFF}};
    return WITHIN(code, spaces);
}

int slpi_plain_symbol(uint32_t code)
{
    static const code_range minus[] = {{0x2010, 0x2014}, {0x2212, 0x2212}, {0xFF0D, 0xFF0D}};
    static const code_range times[] = {{0xB7, 0xB7},     {0xD7, 0xD7},     {0x387, 0x387},
                                       {0x2022, 0x2022}, {0x2217, 0x2217}, {0x2219, 0x2219},
                                       {0x22C5, 0x22C5}};
    static const code_range over[] = {{0xF7, 0xF7}, {0x2044, 0x2044}, {0x2215, 0x2215}};
    if (code < 0x80)
        return code > ' ' && code < 0x7F ? (int)code : 0;
    if (WITHIN(code, minus))
        return '-';
    return WITHIN(code, times) ? '*' : WITHIN(code, over) ? '/' : 0;
}

char slpi_superscript(uint32_t code)
{
    if (code == 0xB9)
        return '1';
    if (code == 0xB2 || code == 0xB3)
        return (char)('2' + code - 0xB2);
    if (code == 0x2070 || (code >= 0x2074 && code <= 0x2079))
        return (char)('0' + code - 0x2070);
    return code == 0x207B ? '-' : '\0';
}

/* Words are short, and most differ in their first byte. */
static size_t size_of_first(const char *words)
{
    size_t size = 0;
    while (words[size] != ' ' && words[size] != '\0')
        size++;
    return size;
}

bool slpi_is_among(const char *text, size_t length, const char *words, bool ignores_case)
{
    for (size_t size; words != NULL && *words != '\0'; words += size + (words[size] == ' ')) {
        size = size_of_first(words);
        if (size == length && (ignores_case ? strncasecmp : strncmp)(words, text, length) == 0)
            return true;
    }
    return false;
}

const char *slpi_leading_word(const char *text, const char *words)
{
    for (size_t size; words != NULL && *words != '\0'; words += size + (words[size] == ' ')) {
        size = size_of_first(words);
        if (*words == *text && strncmp(words, text, size) == 0)
            return words;
    }
    return NULL;
}
