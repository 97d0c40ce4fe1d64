/* Cutting a text into tokens. */
#include "reader/values/builtins.h"

static const slpi_operator common_operators[] = {
    {"+", SLPI_LEVEL_SUM, SLPI_LEFT, SLPI_PLUS, NULL},
    {"-", SLPI_LEVEL_SUM, SLPI_LEFT, SLPI_MINUS, NULL},
    {"*", SLPI_LEVEL_PRODUCT, SLPI_LEFT, SLPI_TIMES, NULL},
    {"/", SLPI_LEVEL_PRODUCT, SLPI_LEFT, SLPI_OVER, NULL},
    {"^", SLPI_LEVEL_POWER, SLPI_RIGHT, SLPI_POWER, NULL},
    {"=", SLPI_LEVEL_ASSIGNMENT, SLPI_RIGHT, 0, &slpi_assignment},
    {"<", SLPI_LEVEL_COMPARISON, SLPI_LEFT, SLPI_IF_LESS, &slpi_comparison},
    {">", SLPI_LEVEL_COMPARISON, SLPI_LEFT, SLPI_IF_GREATER, &slpi_comparison},
    {"<=", SLPI_LEVEL_COMPARISON, SLPI_LEFT, SLPI_IF_LESS | SLPI_IF_EQUAL, &slpi_comparison},
    {">=", SLPI_LEVEL_COMPARISON, SLPI_LEFT, SLPI_IF_GREATER | SLPI_IF_EQUAL, &slpi_comparison},
    {"==", SLPI_LEVEL_COMPARISON, SLPI_LEFT, SLPI_IF_EQUAL, &slpi_comparison},
    {"!=", SLPI_LEVEL_COMPARISON, SLPI_LEFT, SLPI_IF_LESS | SLPI_IF_GREATER, &slpi_comparison},
    {0}};

static void mark_first_bytes(bool *marked, const char *words)
{
    for (const char *at = words; at != NULL && *at != '\0'; at++)
        marked[(unsigned char)*at] |= at == words || at[-1] == ' ';
}

void slpi_alphabet_init(slpi_alphabet *alphabet, const slpi_language *language)
{
    *alphabet = (slpi_alphabet){0};
    const slpi_operator *const tables[] = {common_operators, language->grammar.operators};
    for (size_t i = 0; i < 2; i++) {
        for (const slpi_operator *row = tables[i]; row->spelling != NULL; row++) {
            const unsigned char first = (unsigned char)row->spelling[0];
            if (row->spelling[1] == '\0')
                alphabet->operations[first] = row;
            else
                alphabet->starts_longer[first] =
                    alphabet->is_second[(unsigned char)row->spelling[1]] = true;
        }
    }
    mark_first_bytes(alphabet->starts_comment, language->spelling.line_comments);
    mark_first_bytes(alphabet->starts_comment, language->spelling.block_comments);
    mark_first_bytes(alphabet->starts_prefix, language->spelling.prefixes);
}

/* The longest that the text starts with, of at most `most` bytes. */
static const slpi_operator *leading_operator(const slpi_language *language, const char *text,
                                             size_t most)
{
    const slpi_operator *const tables[] = {language->grammar.operators, common_operators},
                               *found = NULL;
    size_t longest = 0;
    for (size_t i = 0; i < 2; i++) {
        for (const slpi_operator *row = tables[i]; row->spelling != NULL; row++) {
            size_t size = 0;
            while (row->spelling[size] != '\0' && row->spelling[size] == text[size])
                size++;
            if (row->spelling[size] == '\0' && size > longest && size <= most) {
                longest = size;
                found = row;
            }
        }
    }
    return found;
}

const slpi_operator *slpi_operator_spelt(const slpi_language *language, const char *spelling,
                                         size_t size)
{
    const slpi_operator *row = leading_operator(language, spelling, size);
    return row != NULL && strlen(row->spelling) == size ? row : NULL;
}

int slpi_lexer_reject(slpi_lexer *lexer, const char *cause)
{
    lexer->token.cause = cause;
    return SLPI_TOKEN_BAD;
}

static bool is_subscript(uint32_t code)
{
    return code >= 0x2080 && code <= 0x2089;
}

size_t slpi_word_size(const char *text, const char *marks)
{
    for (size_t end = 0, size;; end += size) {
        size = 1;
        if (slpi_is_digit(text[end]) || ((text[end] | 0x20) >= 'a' && (text[end] | 0x20) <= 'z'))
            continue;
        const uint32_t code = slpi_decode(text + end, &size);
        if (!slpi_is_letter(code) && !is_subscript(code) && !slpi_is_one_of(text[end], marks))
            return end;
    }
}

size_t slpi_index_size(const char *text)
{
    if (*text != '[' && *text != '(')
        return 0;
    size_t end = 0;
    do {
        end += 1 + strspn(text + end + 1, " ");
        end += text[end] == '-';
        const size_t digits = slpi_digit_count(text + end);
        if (digits == 0)
            return 0;
        end += digits + strspn(text + end + digits, " ");
    } while (text[end] == ',');
    return text[end] == slpi_closer_of(*text) ? end + 1 : 0;
}

/* Mathematica's own names are such as Compile`$12. Elsewhere a last $ ends a statement. */
static size_t name_size(const char *text, const char *marks)
{
    size_t size = slpi_word_size(text, marks);
    while (size > 1 && slpi_is_one_of(text[size - 1], "`$"))
        size--;
    return size;
}

bool slpi_is_name(const char *text)
{
    slpi_text decoded;
    if (slpi_text_decode(&decoded, text, strlen(text), NULL, NULL) != SLPI_OK)
        return false;
    /* The bytes that every subscript starts with. */
    const bool is_plain = strcmp(decoded.data, text) == 0 && strstr(text, "\xE2\x82") == NULL &&
                          strchr(text, ' ') == NULL && slpi_starts_name(text) &&
                          slpi_leading_word(text, "Global` System`") == NULL;
    slpi_text_clear(&decoded);
    if (!is_plain)
        return false;
    for (text += name_size(text, "`$"); slpi_index_size(text) > 0;)
        text += slpi_index_size(text);
    return *text == '\0';
}

/* x₁ is x1. */
static uint32_t intern_word(slpi_reader *reader, const char *text, size_t size)
{
    if (memchr(text, 0xE2, size) == NULL)
        return slpi_intern(reader, text, size);
    char *plain = slpi_copy_string(text, size);
    size_t length = 0;
    for (size_t at = 0, bytes; at < size; at += bytes) {
        const uint32_t code = slpi_decode(text + at, &bytes);
        memcpy(plain + length, text + at, bytes);
        if (is_subscript(code))
            plain[length] = (char)('0' + (code & 0xF));
        length += is_subscript(code) ? 1 : bytes;
    }
    const uint32_t name = slpi_intern(reader, plain, length);
    slpi_free(plain);
    return name;
}

static int read_name(slpi_lexer *lexer)
{
    const slpi_spelling *spelling = &lexer->language->spelling;
    const char *text = lexer->text + lexer->at;
    const char *prefix = lexer->alphabet->starts_prefix[(unsigned char)*text]
                             ? slpi_leading_word(text, spelling->prefixes)
                             : NULL;
    if (prefix != NULL && slpi_starts_name(text + strcspn(prefix, " ")))
        text += strcspn(prefix, " ");
    const size_t size = name_size(text, spelling->name_marks);
    lexer->at = (size_t)(text - lexer->text) + size;
    lexer->token.name = intern_word(lexer->reader, text, size);
    const slpi_name *name = slpi_name_at(lexer->reader, lexer->token.name);
    if (!name->is_keyword || lexer->language != lexer->reader->language)
        return SLPI_TOKEN_NAME;
    lexer->token.operation = slpi_operator_spelt(lexer->language, text, size);
    return SLPI_TOKEN_KEYWORD;
}

static int read_superscript(slpi_lexer *lexer)
{
    size_t digits = 0;
    for (size_t size;; lexer->at += size) {
        const char digit = slpi_superscript(slpi_decode(lexer->text + lexer->at, &size));
        if (digit == '-' && lexer->at > lexer->token.offset)
            return slpi_lexer_reject(lexer, "a raised minus sign must come first");
        if (digit == '\0')
            break;
        digits += digit != '-';
    }
    return digits == 0 ? slpi_lexer_reject(lexer, "a raised minus sign needs digits")
                       : SLPI_TOKEN_SUPERSCRIPT;
}

/* Only Python's triple quotes may hold several lines. */
static int read_string(slpi_lexer *lexer)
{
    const char *text = lexer->text + lexer->at;
    const size_t quotes = text[1] == text[0] && text[2] == text[0] ? 3 : 1;
    size_t end = quotes;
    while (strncmp(text + end, text, quotes) != 0) {
        if (text[end] == '\0' || (text[end] == '\n' && quotes == 1))
            return slpi_lexer_reject(lexer, "this string is never closed");
        end += text[end] == '\\' && text[end + 1] != '\0' ? 2 : 1;
    }
    lexer->at += end + quotes;
    return SLPI_TOKEN_STRING;
}

/* Where ' transposes, it does so straight after an operand. */
static bool is_at_string(const slpi_lexer *lexer, char first)
{
    const slpi_token *token = &lexer->token;
    return slpi_is_one_of(first, lexer->language->spelling.quotes) &&
           (lexer->alphabet->operations[(unsigned char)first] == NULL || token->follows_space ||
            !(slpi_ends_operand(token->previous) || token->previous == first));
}

static int read_symbol(slpi_lexer *lexer, uint32_t code, size_t size)
{
    const char *text = lexer->text + lexer->at;
    const slpi_operator *longer = lexer->alphabet->starts_longer[(unsigned char)*text] &&
                                          lexer->alphabet->is_second[(unsigned char)text[1]]
                                      ? leading_operator(lexer->language, text, SIZE_MAX)
                                      : NULL;
    if (longer != NULL && longer->spelling[1] != '\0') {
        lexer->token.operation = longer;
        lexer->at += strlen(longer->spelling);
        return SLPI_TOKEN_SYMBOL;
    }
    const int symbol = slpi_plain_symbol(code);
    if (symbol == 0)
        return slpi_lexer_reject(lexer,
                                 code == SLPI_SOURCE_FAULT ? lexer->reader->source.fault : NULL);
    lexer->token.operation = lexer->alphabet->operations[symbol];
    lexer->at += size;
    return symbol;
}

static int read_token(slpi_lexer *lexer)
{
    const slpi_spelling *spelling = &lexer->language->spelling;
    const char *text = lexer->text + lexer->at;
    size_t size;
    const uint32_t code = slpi_decode(text, &size);
    if (code == '\0')
        return SLPI_TOKEN_END;
    if (slpi_is_digit(text[0]) || (code == '.' && slpi_is_digit(text[1])))
        return slpi_lexer_read_number(lexer);
    if (slpi_is_letter(code) || (code == '%' && slpi_is_one_of('%', spelling->name_marks)))
        return read_name(lexer);
    if (code >= 0x80 && spelling->has_superscripts && slpi_superscript(code) != '\0')
        return read_superscript(lexer);
    return is_at_string(lexer, *text) ? read_string(lexer) : read_symbol(lexer, code, size);
}

void slpi_lexer_advance(slpi_lexer *lexer)
{
    slpi_token *token = &lexer->token;
    if (token->kind == SLPI_TOKEN_END || token->kind == SLPI_TOKEN_BAD)
        return;
    *token = (slpi_token){.starts_line = lexer->at == 0,
                          .previous = token->kind,
                          .previous_end = lexer->at,
                          .indent = token->indent};
    const bool closed = slpi_lexer_skip_blanks(lexer);
    token->offset = lexer->at;
    token->kind =
        closed ? read_token(lexer) : slpi_lexer_reject(lexer, "this comment is never closed");
    token->end = lexer->at;
    if (token->operation != NULL && token->operation->level == SLPI_LEVEL_NONE)
        token->operation = NULL;
    if (!lexer->is_quiet && lexer->language->spelling.observe != NULL)
        lexer->language->spelling.observe(lexer->reader, token);
}

void slpi_lexer_resume(slpi_lexer *lexer, size_t offset)
{
    lexer->at = offset;
    lexer->token.kind = ';';
    slpi_lexer_advance(lexer);
}

slpi_lexer slpi_lexer_ahead(const slpi_lexer *lexer)
{
    slpi_lexer ahead = *lexer;
    ahead.is_quiet = true;
    slpi_lexer_advance(&ahead);
    return ahead;
}

bool slpi_lexer_is_at(const slpi_lexer *lexer, const char *words)
{
    const slpi_token *token = &lexer->token;
    return token->kind != SLPI_TOKEN_BAD &&
           slpi_is_among(lexer->text + token->offset, token->end - token->offset, words,
                         lexer->language->spelling.words_ignore_case);
}
