/* Cutting a text into tokens. */
#include "reader/lexer.h"

#include <string.h>

#include "reader/words.h"

void slpi_lexer_spell(slpi_lexer *lexer, const char *text, size_t size)
{
    lexer->spelling = slpi_reserve(lexer->spelling, &lexer->capacity, lexer->length + size + 1, 1);
    memcpy(lexer->spelling + lexer->length, text, size);
    lexer->length += size;
    lexer->spelling[lexer->length] = '\0';
}

int slpi_lexer_reject(slpi_lexer *lexer, const char *cause)
{
    lexer->length = 0;
    slpi_lexer_spell(lexer, cause, strlen(cause));
    return SLPI_TOKEN_BAD;
}

/* Adds an index such as [1] or (2, 3), without its spaces, if one follows. */
static bool read_index(slpi_lexer *lexer, char opener, char closer)
{
    const char *text = lexer->text + lexer->at;
    if (*text != opener)
        return false;
    size_t end = 0;
    do {
        end += 1 + strspn(text + end + 1, " ");
        const size_t digits = strspn(text + end, "0123456789");
        if (digits == 0)
            return false;
        end += digits + strspn(text + end + digits, " ");
    } while (text[end] == ',');
    if (text[end] != closer)
        return false;
    for (size_t i = 0; i <= end; i++)
        slpi_lexer_spell(lexer, text + i, text[i] != ' ');
    lexer->at += end + 1;
    return true;
}

/* Prefixes that change nothing, as in Global`x and std::pow. */
static void skip_default_context(slpi_lexer *lexer)
{
    static const char *const prefixes[] = {
        "Global`", "System`", "std::", "math.", "Math.", "LinearAlgebra:-"};
    const char *text = lexer->text + lexer->at;
    for (size_t i = 0; i < sizeof prefixes / sizeof *prefixes; i++) {
        if (text[0] == prefixes[i][0] && strncmp(text, prefixes[i], strlen(prefixes[i])) == 0 &&
            slpi_starts_name(text + strlen(prefixes[i]))) {
            lexer->at += strlen(prefixes[i]);
            return;
        }
    }
}

static int read_name(slpi_lexer *lexer)
{
    skip_default_context(lexer);
    for (size_t size;; lexer->at += size) {
        const char *text = lexer->text + lexer->at;
        const uint32_t code = slpi_decode(text, &size);
        const char subscript = (char)('0' + (code & 0xF));
        /* Mathematica's own names are such as Compile`$12. */
        const bool is_context_mark = code == '`' && (text[1] == '$' || slpi_starts_name(text + 1));
        if (slpi_is_letter(code) || slpi_is_digit(text[0]) || is_context_mark || code == '$')
            slpi_lexer_spell(lexer, text, size);
        else if (code >= 0x2080 && code <= 0x2089)
            slpi_lexer_spell(lexer, &subscript, 1);
        else
            break;
    }
    const char bracket = lexer->text[lexer->at];
    if (bracket != '(' && bracket != '[')
        return SLPI_TOKEN_NAME;
    const slpi_function function = slpi_function_named(lexer->spelling, lexer->length);
    const bool takes_round = !lexer->dialect->has_no_exponents && function == SLPI_FUNCTION_NONE &&
                             !slpi_is_among(lexer->spelling, lexer->length, slpi_ending_words);
    const bool takes_square = function != SLPI_FUNCTION_POWER && function != SLPI_FUNCTION_FRACTION;
    while ((takes_square && read_index(lexer, '[', ']')) ||
           (takes_round && read_index(lexer, '(', ')')))
        continue;
    return SLPI_TOKEN_NAME;
}

static int read_superscript(slpi_lexer *lexer)
{
    for (size_t size;; lexer->at += size) {
        const char digit = slpi_superscript(slpi_decode(lexer->text + lexer->at, &size));
        if (digit == '-' && lexer->length > 0)
            return slpi_lexer_reject(lexer, "a raised minus sign must come first");
        if (digit == '\0')
            break;
        slpi_lexer_spell(lexer, &digit, 1);
    }
    return strcmp(lexer->spelling, "-") == 0
               ? slpi_lexer_reject(lexer, "a raised minus sign needs digits")
               : SLPI_TOKEN_SUPERSCRIPT;
}

static int reject_character(slpi_lexer *lexer, uint32_t code)
{
    char cause[120];
    if (code == '%')
        return slpi_lexer_reject(lexer,
                                 "the character '%' has no meaning here; for a modulus use --ring, "
                                 "and for a comment #");
    if (code > ' ' && code < 0x7F)
        snprintf(cause, sizeof cause, "the character '%c' has no meaning here", (char)code);
    else
        snprintf(cause, sizeof cause, "the character U+%04X has no meaning here", (unsigned)code);
    return slpi_lexer_reject(lexer, cause);
}

static int read_token(slpi_lexer *lexer)
{
    const char *text = lexer->text + lexer->at;
    size_t size;
    const uint32_t code = slpi_decode(text, &size);
    if (code == '\0')
        return SLPI_TOKEN_END;
    if (slpi_is_digit(text[0]) || (code == '.' && slpi_is_digit(text[1])))
        return slpi_lexer_read_number(lexer);
    if (slpi_is_letter(code))
        return read_name(lexer);
    if (slpi_superscript(code) != '\0')
        return read_superscript(lexer);
    if ((code == ':' && text[1] == '=') || (code == '*' && text[1] == '*')) {
        lexer->at += 2;
        return code == ':' ? '=' : '^';
    }
    if (code == '/' && text[1] == '/') {
        lexer->at += 2;
        return lexer->dialect->slashes_round
                   ? slpi_lexer_reject(lexer, "// rounds down, which no polynomial does; write /")
                   : SLPI_TOKEN_FRACTION;
    }
    if (strchr("+-*/", text[0]) != NULL && text[1] == '=') {
        slpi_lexer_spell(lexer, text, 1);
        lexer->at += 2;
        return SLPI_TOKEN_UPDATE;
    }
    if (slpi_plain_symbol(code) == 0)
        return reject_character(lexer, code);
    lexer->at += size;
    return slpi_plain_symbol(code);
}

void slpi_lexer_advance(slpi_lexer *lexer)
{
    const int previous = lexer->token.kind;
    if (previous == SLPI_TOKEN_END || previous == SLPI_TOKEN_BAD)
        return;
    lexer->token = (slpi_token){.starts_line = lexer->at == 0,
                                .previous = previous,
                                .follows_decimal = lexer->token.is_decimal,
                                .indent = lexer->token.indent};
    lexer->length = 0;
    const bool closed = slpi_lexer_skip_blanks(lexer);
    lexer->token.offset = lexer->at;
    slpi_lexer_join_lines(lexer);
    lexer->token.kind =
        closed ? read_token(lexer) : slpi_lexer_reject(lexer, "this comment is never closed");
}

void slpi_lexer_resume(slpi_lexer *lexer, size_t offset)
{
    lexer->at = offset;
    lexer->token.kind = ';';
    slpi_lexer_advance(lexer);
}

void slpi_lexer_init(slpi_lexer *lexer, const char *text, const slpi_dialect *dialect,
                     slpi_warnings *warnings)
{
    *lexer = (slpi_lexer){.text = text, .dialect = dialect, .warnings = warnings};
    if (strpbrk(text, "&@$") != NULL || dialect->is_fortran || strstr(text, "dialect") != NULL) {
        lexer->text = lexer->joinable = slpi_copy_string(text, strlen(text));
        lexer->owns_text = true;
    }
    slpi_lexer_spell(lexer, "", 0);
    slpi_lexer_resume(lexer, 0);
}

void slpi_lexer_clear(slpi_lexer *lexer)
{
    slpi_free(lexer->spelling);
    if (lexer->owns_text)
        slpi_free(lexer->joinable);
}

void slpi_lexer_fork(slpi_lexer *fork, const slpi_lexer *lexer)
{
    *fork = (slpi_lexer){.text = lexer->text,
                         .joinable = lexer->joinable,
                         .dialect = lexer->dialect,
                         .at = lexer->at,
                         .joined_to = lexer->joined_to,
                         .token = lexer->token};
    slpi_lexer_spell(fork, lexer->spelling, lexer->length);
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
    slpi_lexer_init(&lexer, decoded.data, &slpi_plain_dialect, NULL);
    const bool name = lexer.token.kind == SLPI_TOKEN_NAME && strcmp(lexer.spelling, text) == 0;
    slpi_lexer_clear(&lexer);
    slpi_text_clear(&decoded);
    return name;
}
