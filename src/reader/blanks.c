/* What lies between tokens. */
#include <string.h>

#include "reader/lexer.h"

/* In Fortran's fixed form, a mark after so many spaces continues the line above. */
#define MARK_INDENT 5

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

size_t slpi_splice_size(const char *text)
{
    if (text[0] != '\\')
        return 0;
    const size_t end = 1 + strspn(text + 1, " \t");
    return text[end] == '\n' ? end + 1 + strspn(text + end + 1, " \t") : 0;
}

/* From a line's end to just after the next line's continuation mark; 0 if it has none. */
static size_t marked_line_size(const char *text, const slpi_dialect *dialect)
{
    if (text[0] != '\n')
        return 0;
    const size_t indent = strspn(text + 1, " \t");
    const char mark = text[1 + indent];
    const bool is_in_column = indent == MARK_INDENT && mark != '\0';
    const bool is_mark =
        mark == '&' || (is_in_column && (mark == '@' || mark == '$')) ||
        (is_in_column && dialect->is_fortran && strchr("123456789+*.>", mark) != NULL);
    return is_mark ? indent + 2 : 0;
}

/* The size of either kind of Fortran continuation that starts here, or 0. */
static size_t continuation_size(const char *text, const slpi_dialect *dialect)
{
    if (text[0] != '&')
        return marked_line_size(text, dialect);
    size_t end = 1 + strspn(text + 1, " \t");
    if (text[end] == '!')
        end += strcspn(text + end, "\n");
    if (text[end] != '\n')
        return 0;
    return end + FLINT_MAX(1, marked_line_size(text + end, dialect));
}

static size_t run_size(const char *text)
{
    size_t size = 0;
    while (slpi_is_digit(text[size]) ||
           ((text[size] | 0x20) >= 'a' && (text[size] | 0x20) <= 'z') ||
           (text[size] != '\0' && strchr("_.*+-", text[size]) != NULL))
        size++;
    return size;
}

/* The size of a continuation, with its spaces, if it has such characters on its far side too. */
static size_t gap_size(const char *text, const slpi_dialect *dialect)
{
    const size_t before = strspn(text, " \t"), size = continuation_size(text + before, dialect);
    const size_t end = before + size + (size == 0 ? 0 : strspn(text + before + size, " \t"));
    return size > 0 && run_size(text + end) > 0 ? end : 0;
}

void slpi_lexer_join_lines(slpi_lexer *lexer)
{
    if (lexer->joinable == NULL || lexer->at < lexer->joined_to)
        return;
    char *start = lexer->joinable + lexer->at;
    size_t kept = run_size(start), end = kept;
    for (size_t gap; kept > 0 && (gap = gap_size(start + end, lexer->dialect)) > 0;) {
        const size_t size = run_size(start + end + gap);
        memmove(start + kept, start + end + gap, size);
        kept += size;
        end += gap + size;
    }
    /* The text keeps its length, and so all that follows keeps its place. */
    memmove(start + end - kept, start, kept);
    memset(start, ' ', end - kept);
    lexer->joined_to = lexer->at + end;
    lexer->at += end - kept;
}

/* Whether a comment reads as arithmetic: no word in it follows another or a number. */
static bool looks_like_arithmetic(const char *text)
{
    for (const char *at = text; strchr("\n#;", *at) == NULL && strncmp(at, "//", 2) != 0; at++) {
        const bool ends_word = slpi_is_digit(*at) || slpi_starts_name(at);
        if (strchr("=:?!\"", *at) != NULL ||
            (ends_word && at[1] == ' ' && slpi_starts_name(at + 2)))
            return false;
        while ((at[1] & 0xC0) == 0x80)
            at++;
    }
    return true;
}

static bool slashes_start_comment(const slpi_lexer *lexer)
{
    const char *after = lexer->text + lexer->at + 2;
    const slpi_token *token = &lexer->token;
    if (lexer->dialect->slashes_divide || lexer->dialect->slashes_round)
        return false;
    if (lexer->dialect->name != NULL || token->starts_line || !slpi_ends_operand(token->previous))
        return true;
    const char *word = after + strspn(after, " \t");
    const bool is_tight = !token->follows_space && word == after;
    const bool is_letter =
        slpi_starts_name(word) && (word[0] & 0x80) == 0 && !slpi_starts_name(word + 1);
    if (!slpi_is_digit(*word) && *word != '(' && !(is_tight && is_letter))
        return true;
    const bool is_fraction = is_tight && slpi_is_digit(*word);
    if (is_fraction == looks_like_arithmetic(word))
        return !is_fraction;
    slpi_warn(lexer->warnings, lexer->at,
              "// is read as the start of a comment; if it is a fraction, use --dialect julia");
    return true;
}

static bool dashes_start_comment(const slpi_lexer *lexer)
{
    const char *after = lexer->text + lexer->at + 2;
    const bool is_spaced = lexer->token.follows_space || lexer->token.starts_line;
    if (lexer->dialect->name == NULL &&
        (strchr(" \t-", *after) != NULL || (is_spaced && slpi_starts_name(after))))
        slpi_warn(lexer->warnings, lexer->at,
                  "-- is read as two minus signs; if it starts a comment, use --dialect macaulay2");
    return lexer->dialect->dashes_comment;
}

static bool starts_line_comment(const slpi_lexer *lexer)
{
    const char *text = lexer->text + lexer->at;
    const slpi_token *token = &lexer->token;
    const bool is_first = lexer->at == 0 || text[-1] == '\n';
    const char next = text[0] == '\0' ? '\0' : text[1 + strspn(text + 1, " \t")];
    switch (text[0]) {
    case '#':
        if (strncmp(text, "#define", strlen("#define")) == 0)
            slpi_warn(lexer->warnings, lexer->at,
                      "#define is read as a comment; write an assignment");
        return true;
    case '*':
        return is_first && (token->previous == ';' || lexer->dialect->is_fortran);
    case '/':
        return text[1] == '/' && slashes_start_comment(lexer);
    case '-':
        return text[1] == '-' && dashes_start_comment(lexer);
    case '\\':
        return text[1] == '\\';
    /* Against an operand it would be a factorial. */
    case '!':
        return token->starts_line || lexer->dialect->is_fortran ||
               (token->follows_space && (slpi_starts_name(text + 1 + strspn(text + 1, " \t"))));
    case 'c':
    case 'C':
        return lexer->dialect->is_fortran && is_first && strchr(" \t\n", text[1]) != NULL &&
               next != '=';
    default:
        return false;
    }
}

bool slpi_lexer_skip_blanks(slpi_lexer *lexer)
{
    slpi_token *token = &lexer->token;
    for (;; token->follows_space = true) {
        const char *text = lexer->text + lexer->at;
        size_t size;
        const uint32_t code = slpi_decode(text, &size);
        if (continuation_size(text, lexer->dialect) > 0) {
            size = continuation_size(text, lexer->dialect);
            token->starts_line = false;
        } else if (code == '\n') {
            token->starts_line = true;
            token->indent = 0;
        } else if (slpi_is_space(code)) {
            token->indent += token->starts_line;
        } else if (starts_line_comment(lexer)) {
            size = strcspn(text, "\n");
        } else if ((code == '(' || code == '/') && text[1] == '*') {
            size = block_comment_size(text);
            if (size == 0)
                return false;
            token->starts_line |= memchr(text, '\n', size) != NULL;
        } else if (slpi_splice_size(text) > 0) {
            size = slpi_splice_size(text);
        } else {
            return true;
        }
        lexer->at += size;
    }
}
