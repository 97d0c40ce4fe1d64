/* Turning the axes log2_q and log2_inv_mu into rings and values of mu. */
#include "config/shorthand.h"

#include <math.h>
#include <strings.h>

#include "support/numbers.h"

/* The field of the largest prime below 2^bits. */
static const char *field_below(uint64_t bits)
{
    fmpz_t prime;
    fmpz_init(prime);
    fmpz_setbit(prime, bits);
    unsigned long gap = 0;
    do {
        fmpz_sub_ui(prime, prime, 1);
        gap++;
    } while (!fmpz_is_probabprime(prime));
    fmpz_clear(prime);
    return intern_format("GF(2^%lu-%lu)", (unsigned long)bits, gap);
}

static const char *chance_of(uint64_t bits)
{
    return real_text(ldexp(1, -(int)bits));
}

/* A prime of 2048 bits takes about a second to find, and mu is at least 1e-100. */
static const struct shorthand {
    const char *key, *axis;
    uint64_t least, greatest;
    const char *(*value)(uint64_t bits);
} shorthands[] = {{"log2_q", "ring", 2, 2048, field_below},
                  {"log2_inv_mu", "mu", 1, 332, chance_of}};

const char *other_spelling(const char *key)
{
    if (strcasecmp(key, "D") == 0 || strcasecmp(key, "log2_D") == 0)
        return strcasecmp(key, "D") == 0 ? "log2_D" : "D";
    FOR_EACH (const struct shorthand, known, shorthands, COUNT_OF(shorthands))
        if (strcasecmp(key, known->key) == 0 || strcasecmp(key, known->axis) == 0)
            return strcasecmp(key, known->key) == 0 ? known->axis : known->key;
    return NULL;
}

static bool expand(json_t *config, const struct shorthand *known, slpi_error *error)
{
    json_t *sweep = json_member(config, "sweep");
    if (json_member(sweep, known->key) == NULL)
        return true;
    if (json_member(sweep, known->axis) != NULL || json_member(config, known->axis) != NULL)
        return fail_with(error, "%s: stands for \"%s\", which is given too; keep one", known->key,
                         known->axis);
    sweep_axis exponents = {.name = known->key, .type = AXIS_OF_LOGARITHMS};
    json_t *values = json_array();
    bool valid = read_axis(&exponents, json_member(sweep, known->key), error);
    for (size_t i = 0; valid && i < exponents.count; i++) {
        uint64_t bits;
        valid = parse_count(&bits, exponents.values[i], known->least, known->greatest, error) ||
                fail_at(error, known->key);
        if (valid)
            json_array_append_new(values, json_string(known->value(bits)));
    }
    json_remove_member(sweep, known->key);
    json_object_set_new(sweep, known->axis, values);
    axis_clear(&exponents);
    return valid;
}

bool expand_logarithmic_axes(json_t *config, slpi_error *error)
{
    FOR_EACH (const struct shorthand, known, shorthands, COUNT_OF(shorthands))
        if (!expand(config, known, error))
            return fail_at(error, "sweep");
    return true;
}
