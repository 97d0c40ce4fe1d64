#include "reader/lexer.h"

#include <string.h>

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

/* The text is valid UTF-8. */
static uint32_t decode(const char *text, size_t *size)
{
    const unsigned char *bytes = (const unsigned char *)text;
    *size = bytes[0] < 0x80 ? 1 : bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    uint32_t code = *size == 1 ? bytes[0] : bytes[0] & (0x7FU >> *size);
    for (size_t i = 1; i < *size; i++)
        code = code << 6 | (bytes[i] & 0x3FU);
    return code;
}

static bool is_digit(uint32_t code)
{
    return code >= '0' && code <= '9';
}

/* Latin, Greek, Cyrillic, East Asian and mathematical letters. */
static bool is_letter(uint32_t code)
{
    static const code_range letters[] = {{0xB5, 0xB5},     {0xC0, 0xD6},     {0xD8, 0xF6},
                                         {0xF8, 0x24F},    {0x386, 0x386},   {0x388, 0x52F},
                                         {0x1E00, 0x1FFC}, {0x3041, 0xD7A3}, {0x1D400, 0x1D7CB}};
    if (code < 0x80)
        return code == '_' || ((code | 0x20) >= 'a' && (code | 0x20) <= 'z');
    return WITHIN(code, letters);
}

/* With the end-of-file mark of DOS, and invisible characters that pasting brings. */
static bool is_space(uint32_t code)
{
    static const code_range spaces[] = {{0xA0, 0xA0},     {0x2000, 0x200B}, {0x202F, 0x202F},
                                        {0x2060, 0x2062}, {0x3000, 0x3000}, {0xFEFF, 0xFEFF}};
    if (code < 0x80)
        return code == ' ' || code == '\t' || code == '\f' || code == '\v' || code == 0x1A;
    return WITHIN(code, spaces);
}

static int plain_symbol(uint32_t code)
{
    static const code_range minus[] = {{0x2010, 0x2014}, {0x2212, 0x2212}, {0xFF0D, 0xFF0D}};
    static const code_range times[] = {{0xB7, 0xB7},     {0xD7, 0xD7},     {0x387, 0x387},
                                       {0x2022, 0x2022}, {0x2217, 0x2217}, {0x2219, 0x2219},
                                       {0x22C5, 0x22C5}};
    static const code_range over[] = {{0xF7, 0xF7}, {0x2044, 0x2044}, {0x2215, 0x2215}};
    if (code < 0x80)
        return code == ':' ? ';' : strchr("+-*/^()[]{},=;", (int)code) ? (int)code : SLPI_TOKEN_BAD;
    if (WITHIN(code, minus))
        return '-';
    return WITHIN(code, times) ? '*' : WITHIN(code, over) ? '/' : SLPI_TOKEN_BAD;
}

/* '0' to '9', or '-', or 0 for any other character. */
static char superscript(uint32_t code)
{
    if (code == 0xB9)
        return '1';
    if (code == 0xB2 || code == 0xB3)
        return (char)('2' + code - 0xB2);
    if (code == 0x2070 || (code >= 0x2074 && code <= 0x2079))
        return (char)('0' + code - 0x2070);
    return code == 0x207B ? '-' : '\0';
}

static void spell(slpi_lexer *lexer, const char *text, size_t size)
{
    lexer->spelling = slpi_reserve(lexer->spelling, &lexer->capacity, lexer->length + size + 1, 1);
    memcpy(lexer->spelling + lexer->length, text, size);
    lexer->length += size;
    lexer->spelling[lexer->length] = '\0';
}

static int bad_token(slpi_lexer *lexer, const char *cause)
{
    lexer->length = 0;
    spell(lexer, cause, strlen(cause));
    return SLPI_TOKEN_BAD;
}

/* The size of a block comment, or 0 if it is not closed. Mathematica's nest. */
static size_t block_comment_size(const char *text)
{
    if (text[0] == '/') {
        const char *end = strstr(text + 2, "*/");
        return end == NULL ? 0 : (size_t)(end - text) + 2;
    }
    size_t depth = 0;
    for (size_t i = 0; text[i] != '\0'; i++) {
        if (text[i] == '(' && text[i + 1] == '*') {
            depth++;
            i++;
        } else if (text[i] == '*' && text[i + 1] == ')') {
            i++;
            if (--depth == 0)
                return i + 1;
        }
    }
    return 0;
}

/* The size of a backslash that joins two lines, with the space round the line's end; else 0. */
static size_t splice_size(const char *text)
{
    if (text[0] != '\\')
        return 0;
    const size_t end = 1 + strspn(text + 1, " \t");
    return text[end] == '\n' ? end + 1 + strspn(text + end + 1, " \t") : 0;
}

/* False at a comment that is not closed. */
static bool skip_blanks(slpi_lexer *lexer, bool between_statements)
{
    slpi_token *token = &lexer->token;
    for (;; token->follows_space = true) {
        const char *text = lexer->text + lexer->at;
        size_t size;
        const uint32_t code = decode(text, &size);
        /* In FORM a star in the first column opens a comment. */
        const bool star_line =
            code == '*' && between_statements && (lexer->at == 0 || text[-1] == '\n');
        if (code == '\n') {
            token->starts_line = true;
            token->indent = 0;
        } else if (code == '#' || star_line || (code == '/' && text[1] == '/')) {
            size = strcspn(text, "\n");
        } else if ((code == '(' || code == '/') && text[1] == '*') {
            size = block_comment_size(text);
            if (size == 0)
                return false;
            token->starts_line |= memchr(text, '\n', size) != NULL;
        } else if (is_space(code)) {
            token->indent += token->starts_line;
        } else if ((size = splice_size(text)) == 0) {
            return true;
        }
        lexer->at += size;
    }
}

static int read_number(slpi_lexer *lexer)
{
    const char *text = lexer->text + lexer->at;
    for (;;) {
        const size_t digits = strspn(text, "0123456789");
        spell(lexer, text, digits);
        text += digits;
        /* FORM and Maple wrap long numbers. */
        const size_t splice = splice_size(text);
        if (splice == 0 || !is_digit((unsigned char)text[splice]))
            break;
        text += splice;
    }
    lexer->at = (size_t)(text - lexer->text);
    if (*text == '.')
        return bad_token(lexer, "a decimal is not exact; write a fraction, such as 3/2 for 1.5");
    if ((*text == 'e' || *text == 'E') &&
        is_digit((unsigned char)text[1 + (text[1] == '+' || text[1] == '-')]))
        return bad_token(lexer, "this may be a decimal with an exponent, or a multiple of a "
                                "variable; write 2*10^3 or 2*e3");
    if (*text == 'x' && strcmp(lexer->spelling, "0") == 0)
        return bad_token(lexer, "this may be a hexadecimal number; write it in decimal, or as 0*x");
    return SLPI_TOKEN_NUMBER;
}

/* Adds an index such as [1] or [2, 3], without its spaces, if one follows. */
static bool read_index(slpi_lexer *lexer)
{
    const char *text = lexer->text + lexer->at;
    if (*text != '[')
        return false;
    size_t end = 0;
    do {
        end += 1 + strspn(text + end + 1, " ");
        const size_t digits = strspn(text + end, "0123456789");
        if (digits == 0)
            return false;
        end += digits + strspn(text + end + digits, " ");
    } while (text[end] == ',');
    if (text[end] != ']')
        return false;
    for (size_t i = 0; i <= end; i++)
        spell(lexer, text + i, text[i] != ' ');
    lexer->at += end + 1;
    return true;
}

static int read_name(slpi_lexer *lexer)
{
    for (size_t size;; lexer->at += size) {
        const char *text = lexer->text + lexer->at;
        const uint32_t code = decode(text, &size);
        const char subscript = (char)('0' + (code & 0xF));
        if (is_letter(code) || is_digit(code))
            spell(lexer, text, size);
        else if (code >= 0x2080 && code <= 0x2089)
            spell(lexer, &subscript, 1);
        else
            break;
    }
    while (read_index(lexer))
        continue;
    return SLPI_TOKEN_NAME;
}

static int read_superscript(slpi_lexer *lexer)
{
    for (size_t size;; lexer->at += size) {
        const char digit = superscript(decode(lexer->text + lexer->at, &size));
        if (digit == '\0')
            return SLPI_TOKEN_SUPERSCRIPT;
        if (digit == '-')
            return bad_token(lexer, "a negative exponent does not give a polynomial");
        spell(lexer, &digit, 1);
    }
}

static int read_token(slpi_lexer *lexer)
{
    const char *text = lexer->text + lexer->at;
    size_t size;
    const uint32_t code = decode(text, &size);
    if (code == '\0')
        return SLPI_TOKEN_END;
    if (is_digit(code) || (code == '.' && is_digit((unsigned char)text[1])))
        return read_number(lexer);
    if (is_letter(code))
        return read_name(lexer);
    if (superscript(code) != '\0')
        return read_superscript(lexer);
    if ((code == ':' && text[1] == '=') || (code == '*' && text[1] == '*')) {
        lexer->at += 2;
        return code == ':' ? '=' : '^';
    }
    const int symbol = plain_symbol(code);
    if (symbol != SLPI_TOKEN_BAD) {
        lexer->at += size;
        return symbol;
    }
    char cause[80];
    if (code > ' ' && code < 0x7F)
        snprintf(cause, sizeof cause, "the character '%c' has no meaning here", (char)code);
    else
        snprintf(cause, sizeof cause, "the character U+%04X has no meaning here", (unsigned)code);
    return bad_token(lexer, cause);
}

void slpi_lexer_advance(slpi_lexer *lexer)
{
    const int previous = lexer->token.kind;
    if (previous == SLPI_TOKEN_END || previous == SLPI_TOKEN_BAD)
        return;
    lexer->token.starts_line = lexer->at == 0;
    lexer->token.follows_space = false;
    lexer->length = 0;
    const bool closed = skip_blanks(lexer, previous == ';');
    lexer->token.offset = lexer->at;
    lexer->token.kind =
        closed ? read_token(lexer) : bad_token(lexer, "this comment is never closed");
}

void slpi_lexer_init(slpi_lexer *lexer, const char *text)
{
    *lexer = (slpi_lexer){.text = text, .token = {.kind = ';'}};
    spell(lexer, "", 0);
    slpi_lexer_advance(lexer);
}

void slpi_lexer_clear(slpi_lexer *lexer)
{
    slpi_free(lexer->spelling);
}

void slpi_lexer_fork(slpi_lexer *fork, const slpi_lexer *lexer)
{
    *fork = (slpi_lexer){.text = lexer->text, .at = lexer->at, .token = lexer->token};
    spell(fork, lexer->spelling, lexer->length);
}

slpi_token slpi_lexer_peek(const slpi_lexer *lexer)
{
    slpi_lexer ahead;
    slpi_lexer_fork(&ahead, lexer);
    slpi_lexer_advance(&ahead);
    slpi_lexer_clear(&ahead);
    return ahead.token;
}

bool slpi_is_name(const char *text)
{
    slpi_text decoded;
    if (slpi_text_decode(&decoded, text, strlen(text), NULL, NULL) != SLPI_OK)
        return false;
    slpi_lexer lexer;
    slpi_lexer_init(&lexer, decoded.data);
    const bool name = lexer.token.kind == SLPI_TOKEN_NAME && strcmp(lexer.spelling, text) == 0;
    slpi_lexer_clear(&lexer);
    slpi_text_clear(&decoded);
    return name;
}
