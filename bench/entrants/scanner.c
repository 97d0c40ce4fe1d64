/* Scanning the numbers and marks of an entrant's output. */
#include "entrants/scanner.h"

#include <ctype.h>

enum {
    WORD_DIGITS = 18,
    QUOTED_BYTES = 40
};

scanner scanner_of(const char *text, size_t size, slpi_error *error)
{
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    const size_t skipped = strncmp(text, byte_order_mark, 3) == 0 ? 3 : 0;
    return (scanner){.start = text, .at = text + skipped, .end = text + size, .error = error};
}

/* Past a backslash that ends its line, and the blanks after it. */
static const char *after_continuation(const char *at)
{
    if (at[0] != '\\' || (at[1] != '\n' && at[1] != '\r'))
        return at;
    return at + 1 + strspn(at + 1, " \t\r\n");
}

static void skip_blanks(scanner *in)
{
    for (in->at = after_continuation(in->at);
         isspace((unsigned char)*in->at) && !(in->is_by_line && *in->at == '\n');)
        in->at = after_continuation(in->at + 1);
}

bool scan_at_end(scanner *in)
{
    skip_blanks(in);
    return in->at == in->end;
}

bool scan_sees(scanner *in, char mark)
{
    skip_blanks(in);
    return *in->at == mark;
}

bool scan_accept(scanner *in, const char *mark)
{
    if (!scan_sees(in, mark[0]) || strncmp(in->at, mark, strlen(mark)) != 0)
        return false;
    in->at += strlen(mark);
    return true;
}

static void read_long_integer(fmpz_t value, const char *first, size_t count)
{
    char *digits = allocate(count + 1, 1);
    for (size_t i = 0; i < count; i++, first = after_continuation(first + 1))
        digits[i] = *first;
    fmpz_set_str(value, digits, 10);
    free(digits);
}

bool scan_integer(fmpz_t value, scanner *in)
{
    const bool is_negative = scan_accept(in, "-");
    if (!is_negative)
        scan_accept(in, "+");
    const char *first = in->at;
    size_t count = 0;
    ulong word = 0;
    for (; isdigit((unsigned char)*in->at); in->at = after_continuation(in->at + 1), count++)
        word = 10 * word + (ulong)(*in->at - '0');
    if (count == 0)
        return scan_fail(in, "expected a whole number");
    if (count <= WORD_DIGITS)
        fmpz_set_ui(value, word);
    else
        read_long_integer(value, first, count);
    if (is_negative)
        fmpz_neg(value, value);
    return true;
}

bool scan_rational(fmpq_t value, scanner *in)
{
    fmpz_one(fmpq_denref(value));
    if (!scan_integer(fmpq_numref(value), in))
        return false;
    if (!scan_accept(in, "/"))
        return true;
    if (!scan_integer(fmpq_denref(value), in))
        return false;
    if (fmpz_is_zero(fmpq_denref(value)))
        return scan_fail(in, "a division by zero");
    fmpq_canonicalise(value);
    return true;
}

bool scan_fail(const scanner *in, const char *cause)
{
    size_t line = 1;
    for (const char *at = in->start; at < in->at; at++)
        line += *at == '\n';
    const size_t shown = FLINT_MIN(QUOTED_BYTES, strcspn(in->at, "\n"));
    const char *place =
        shown == 0 ? "at its end" : intern_format("at \"%s\"", printable_text(in->at, shown));
    if (memchr(in->start, '\n', (size_t)(in->end - in->start)) == NULL)
        return fail_with(in->error, "%s: %s", place, cause);
    return fail_with(in->error, "line %zu, %s: %s", line, place, cause);
}
