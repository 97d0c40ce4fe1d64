/* Parsing and printing numbers, and the clocks. */
#include "support/numbers.h"

#include <inttypes.h>
#include <math.h>
#include <time.h>

#define DIGITS "0123456789"

enum {
    MAX_BITS = 1 << 15
};

/* Appends the digits at `*at` to `value`, and returns how many there were. */
static size_t read_digits(fmpz_t value, const char **at)
{
    const size_t count = strspn(*at, DIGITS);
    for (size_t i = 0; i < count; i++) {
        fmpz_mul_ui(value, value, 10);
        fmpz_add_ui(value, value, (ulong)((*at)[i] - '0'));
    }
    *at += count;
    return count;
}

static bool read_exponent(slong *exponent, const char **at)
{
    const char *digits = *at + (**at == '-' || **at == '+');
    const size_t count = strspn(digits, DIGITS);
    /* Seven digits are already past the limit. */
    *exponent = count > 7 ? MAX_BITS + 1 : strtol(*at, NULL, 10);
    *at = digits + count;
    return count > 0;
}

bool parse_number(fmpq_t value, const char *text, slpi_error *error)
{
    const char *at = text + strspn(text, " \t");
    if (strlen(at) > MAX_BITS / 4)
        return fail_with(error, "this number has more than the limit of %d bits", MAX_BITS);
    const bool negative = *at == '-';
    at += *at == '-' || *at == '+';
    fmpq_zero(value);
    size_t digits = read_digits(fmpq_numref(value), &at), decimals = 0;
    if (*at == '.') {
        at++;
        decimals = read_digits(fmpq_numref(value), &at);
        digits += decimals;
    }
    const bool power = decimals == 0 && (*at == '^' || strncmp(at, "**", 2) == 0);
    slong exponent = 0;
    bool valid = digits > 0;
    if (power || *at == 'e' || *at == 'E') {
        at += *at == '*' ? 2 : 1;
        valid = read_exponent(&exponent, &at) && valid && !(power && fmpq_is_zero(value));
    }
    if (digits > 0 && *at == ',')
        return fail_with(error, "the comma in \"%.40s\" is ambiguous; write 1000 or 0.25", text);
    if (!valid || at[strspn(at, " \t")] != '\0')
        return fail_with(error, "\"%.40s\" is not a number", text);
    if (fabs((double)exponent) * (power ? slpi_log2(fmpq_numref(value)) : 3.33) > MAX_BITS)
        return fail_with(error, "%.40s has more than the limit of %d bits", text, MAX_BITS);

    fmpq_t scale;
    fmpq_init(scale);
    fmpq_set_si(scale, 10, 1);
    fmpq_pow_si(scale, scale, power ? 0 : exponent - (slong)decimals);
    if (power)
        fmpq_pow_si(value, value, exponent);
    fmpq_mul(value, value, scale);
    if (negative)
        fmpq_neg(value, value);
    fmpq_clear(scale);
    return true;
}

bool parse_integer(fmpz_t value, const char *text, uint64_t least, slpi_error *error)
{
    fmpq_t number;
    fmpq_init(number);
    bool valid = parse_number(number, text, error);
    if (valid && (!fmpz_is_one(fmpq_denref(number)) || fmpz_cmp_ui(fmpq_numref(number), least) < 0))
        valid = fail_with(error, "must be a whole number of at least %" PRIu64 ", not %.40s", least,
                          text);
    fmpz_set(value, fmpq_numref(number));
    fmpq_clear(number);
    return valid;
}

bool parse_count(uint64_t *value, const char *text, uint64_t least, uint64_t greatest,
                 slpi_error *error)
{
    fmpz_t number;
    fmpz_init(number);
    bool valid = parse_integer(number, text, least, error);
    if (valid && fmpz_cmp_ui(number, greatest) > 0)
        valid = fail_with(error, "%.40s is above the limit of %" PRIu64, text, greatest);
    if (valid)
        *value = fmpz_get_ui(number);
    fmpz_clear(number);
    return valid;
}

bool parse_real(double *value, const char *text, double least, double greatest, slpi_error *error)
{
    fmpq_t number;
    fmpq_init(number);
    bool valid = parse_number(number, text, error);
    if (valid) {
        /* strtod rounds to nearest, which FLINT's conversion does not. */
        *value = strpbrk(text, "^*") == NULL ? strtod(text, NULL) : fmpq_get_d(number);
        if (!(*value >= least && *value <= greatest))
            valid = fail_with(error, "must be from %g to %g, not %.40s", least, greatest, text);
    }
    fmpq_clear(number);
    return valid;
}

const char *real_text(double value)
{
    char text[32];
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(text, sizeof text, "%.*g", digits, value);
        if (strtod(text, NULL) == value)
            break;
    }
    return intern(text);
}

const char *integer_text(const fmpz_t value)
{
    char *digits = fmpz_get_str(NULL, 10, value);
    const char *text = intern(digits);
    flint_free(digits);
    return text;
}

const char *duration_text(double seconds)
{
    if (seconds >= 120)
        return intern_format("%.0f min", seconds / 60);
    if (seconds >= 0.9995)
        return intern_format("%.3g s", seconds);
    return seconds >= 0.9995e-3 ? intern_format("%.3g ms", seconds * 1e3)
                                : intern_format("%.3g µs", seconds * 1e6);
}

static double seconds_on(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

double seconds_now(void)
{
    return seconds_on(CLOCK_MONOTONIC);
}

double cpu_seconds_now(void)
{
    return seconds_on(CLOCK_PROCESS_CPUTIME_ID);
}
