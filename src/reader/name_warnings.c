/* Signs that a name is not what it is read as. None applies to a name that a vars line lists. */
#include <stdlib.h>

#include "reader/parser.h"

/* Pairs of names that are compared, which keeps reading linear. */
#define MOST_COMPARISONS ((size_t)1 << 22)

enum {
    /* Shorter names differ in one letter all the time. */
    LEAST_MISSPELT_LENGTH = 4,
    LEAST_SERIES = 3
};

void slpi_warn_new_variable(slpi_parser *parser)
{
    const slpi_lexer *lexer = &parser->lexer;
    const slpi_token token = lexer->token;
    const char *name = lexer->spelling, *after = lexer->text + lexer->at;
    if (token.previous != SLPI_TOKEN_NUMBER || token.follows_space || lexer->dialect->name != NULL)
        return;
    const bool is_signed =
        lexer->length == 1 && (*after == '+' || *after == '-') && slpi_is_digit(after[1]);
    const bool is_unsigned =
        lexer->length > 1 && strspn(name + 1, "0123456789") == lexer->length - 1;
    if (((name[0] | 0x20) == 'd' && (is_signed || is_unsigned)) || name[0] == '_')
        slpi_warn(&parser->warnings, token.offset,
                  "this is read as a number times the variable %.40s; if it is one number, use "
                  "--dialect %s",
                  name,
                  name[0] == '_' && is_unsigned && !token.follows_decimal
                      ? "python or --dialect fortran"
                      : "fortran");
    else if (strcmp(name, "j") == 0 && (*after == '*' || parser->notation.has_star_or_caret))
        slpi_warn(&parser->warnings, token.offset,
                  "this is read as a number times the variable j, but is imaginary in Python; a "
                  "vars line makes any name a variable");
    else if (token.follows_decimal
                 ? slpi_is_among(name, lexer->length, "f l")
                 : strcmp(name, "L") == 0 || slpi_is_among(name, lexer->length, "ul ll ull"))
        slpi_warn(
            &parser->warnings, token.offset,
            "this is read as a number times the variable %.40s; if it is a suffix, use --dialect c",
            name);
}

static char lower(char letter)
{
    return letter >= 'A' && letter <= 'Z' ? (char)(letter | 0x20) : letter;
}

static char as_seen(char character)
{
    return character == 'l' || character == 'I' ? '1'
           : lower(character) == 'o'            ? '0'
                                                : lower(character);
}

/* Whether they differ only in l for 1, O for 0, underscores and letter case. */
static bool look_alike(const char *a, const char *b)
{
    const bool is_short = strlen(a) <= 2 && strlen(b) <= 2;
    if (is_short && (strlen(a) < 2 || strlen(b) < 2 || a[0] != b[0] || lower(a[1]) == lower(b[1])))
        return false;
    for (;; a++, b++) {
        a += strspn(a, "_");
        b += strspn(b, "_");
        if (as_seen(*a) != as_seen(*b) && lower(*a) != lower(*b))
            return false;
        if (*a == '\0')
            return true;
    }
}

/* Whether one letter was changed, added, left out, or swapped with the next. Digits number things.
 */
static bool differ_by_a_slip(const char *a, const char *b)
{
    for (; *a == *b && *a != '\0'; a++)
        b++;
    if (*a == *b || slpi_is_digit(*a) || slpi_is_digit(*b))
        return false;
    if (*a == '\0' || *b == '\0')
        return strlen(a) + strlen(b) == 1;
    return strcmp(a + 1, b + 1) == 0 || strcmp(a + 1, b) == 0 || strcmp(a, b + 1) == 0 ||
           (a[0] == b[1] && a[1] == b[0] && strcmp(a + 2, b + 2) == 0);
}

static bool may_be_misspelt(const slpi_binding *variable, const slpi_binding *temporary)
{
    if (!variable->is_variable || temporary->is_variable ||
        temporary->first_offset > variable->first_offset ||
        (temporary->is_read && variable->mentions > 1))
        return false;
    /* A temporary is often named after a variable in its own statement, as in xx = x*x. */
    if (variable->first_offset < temporary->defined_until)
        return false;
    const size_t length = FLINT_MIN(strlen(variable->name), strlen(temporary->name));
    return look_alike(variable->name, temporary->name) ||
           (length >= (temporary->is_read ? LEAST_MISSPELT_LENGTH : 2) &&
            differ_by_a_slip(variable->name, temporary->name));
}

void slpi_warn_unused(slpi_parser *parser, const slpi_binding *binding, bool is_overwritten)
{
    const size_t offset = binding->assigned_offset;
    if (is_overwritten) {
        slpi_warn(&parser->warnings, offset,
                  "this value of %.40s is never used before it is assigned again", binding->name);
        return;
    }
    for (size_t i = 0;
         !parser->declared && i < parser->binding_count && parser->comparisons++ < MOST_COMPARISONS;
         i++) {
        if (may_be_misspelt(&parser->bindings[i], binding)) {
            slpi_warn(&parser->warnings, offset,
                      "%.40s is never used, and the variable %.40s looks like it", binding->name,
                      parser->bindings[i].name);
            return;
        }
    }
    slpi_warn(&parser->warnings, offset,
              "%.40s is never used: the output is the last statement. To print it, use --output "
              "%.40s or --output all",
              binding->name, binding->name);
}

static void warn_misspelling(slpi_parser *parser, const slpi_binding *variable)
{
    const size_t stem = strcspn(variable->name, "0123456789");
    size_t assigned_siblings = 0, other_siblings = 0;
    for (size_t i = 0; i < parser->binding_count; i++) {
        const slpi_binding *other = &parser->bindings[i];
        if (other->is_read && may_be_misspelt(variable, other))
            slpi_warn(&parser->warnings, variable->first_offset,
                      "%.40s is read as a variable, but looks like the temporary %.40s",
                      variable->name, other->name);
        if (other != variable && slpi_is_digit(variable->name[stem]) &&
            strncmp(other->name, variable->name, stem) == 0 && slpi_is_digit(other->name[stem])) {
            other_siblings += other->is_variable;
            assigned_siblings += !other->is_variable;
        }
    }
    if (assigned_siblings >= LEAST_SERIES && other_siblings == 0)
        slpi_warn(&parser->warnings, variable->first_offset,
                  "%.40s is read as a variable, but all other names like it are assigned before "
                  "they are used",
                  variable->name);
}

/* In A, B, ..., I, the last is just the next letter. */
static bool is_next_letter(const slpi_parser *parser, const char *name)
{
    const char before[] = {(char)(name[0] - 1), '\0'};
    const slpi_binding *binding = name[1] == '\0' ? slpi_parser_find(parser, before) : NULL;
    return binding != NULL && binding->is_variable;
}

/* Such as fibonacci(10), or the only name of its kind. */
static bool may_be_call(const slpi_parser *parser, const slpi_binding *variable)
{
    const size_t stem = strcspn(variable->name, "([");
    if (variable->name[stem] != '(')
        return false;
    char *bare = slpi_copy_string(variable->name, stem);
    const bool is_suspect =
        slpi_parser_find(parser, bare) != NULL ||
        slpi_is_among(bare, stem, "bernoulli catalan euler fibonacci gamma prime qq zeta zz");
    slpi_free(bare);
    for (size_t i = 0; !is_suspect && i < parser->binding_count; i++)
        if (&parser->bindings[i] != variable &&
            strncmp(parser->bindings[i].name, variable->name, stem + 1) == 0)
            return false;
    return true;
}

/* Singular would write no letter twice, and no exponent 0 or 1. */
static bool is_short_monomial(const char *name)
{
    for (const char *at = name; *at != '\0'; at += 1 + strspn(at + 1, "0123456789"))
        if (lower(*at) < 'a' || lower(*at) > 'z' || strchr(at + 1, *at) != NULL || at[1] == '0' ||
            (at[1] == '1' && !slpi_is_digit(at[2])))
            return false;
    return true;
}

/* Singular's short form has no star, caret or space. With spaces, only a name such as x2y is
 * telling. */
static void warn_short_form(slpi_parser *parser)
{
    const slpi_notation notation = parser->notation;
    const slpi_binding *telling = NULL;
    if (notation.has_star_or_caret || parser->lexer.dialect->name != NULL)
        return;
    for (size_t i = 0; i < parser->binding_count; i++) {
        const slpi_binding *binding = &parser->bindings[i];
        const char *name = binding->name, *digits = name + strcspn(name, "0123456789");
        if (binding->is_variable && !is_short_monomial(name))
            return;
        const bool follows_number =
            binding->first_offset > 0 && slpi_is_digit(parser->text[binding->first_offset - 1]);
        const bool has_inner_exponent = digits[strspn(digits, "0123456789")] != '\0';
        const bool is_tight = !notation.has_space && (notation.has_sum || follows_number);
        if (binding->is_variable && name[1] != '\0' && (has_inner_exponent || is_tight) &&
            (telling == NULL || has_inner_exponent))
            telling = binding;
    }
    if (telling != NULL)
        slpi_warn(
            &parser->warnings, telling->first_offset,
            "%.40s is read as one variable; if it is a short monomial, use --dialect singular",
            telling->name);
}

void slpi_warn_variables(slpi_parser *parser)
{
    if (parser->declared)
        return;
    warn_short_form(parser);
    for (size_t i = 0; i < parser->binding_count; i++) {
        const slpi_binding *binding = &parser->bindings[i];
        const size_t offset = binding->first_offset;
        if (!binding->is_variable)
            continue;
        if (slpi_constant_meaning(binding->name) != NULL && !is_next_letter(parser, binding->name))
            slpi_warn(&parser->warnings, offset,
                      "%s is read as a variable, but is %s in some systems; a vars line makes any "
                      "name a variable",
                      binding->name, slpi_constant_meaning(binding->name));
        if (slpi_is_keyword(binding->name))
            slpi_warn(&parser->warnings, offset,
                      "%s is read as a variable, but is a keyword or a function in some systems; a "
                      "vars line makes any "
                      "name a variable",
                      binding->name);
        if (parser->comparisons > MOST_COMPARISONS)
            continue;
        parser->comparisons += parser->binding_count;
        if (may_be_call(parser, binding))
            slpi_warn(&parser->warnings, offset,
                      "%.40s is read as the name of a variable, not as a call or a product; a vars "
                      "line makes any name a "
                      "variable",
                      binding->name);
        if (binding->mentions == 1)
            warn_misspelling(parser, binding);
    }
}
