/* The formats that `interpolate` prints. */
#include "cli/answer.h"

#include "runner/trial.h"

#include <flint/fmpz_vec.h>

#include "support/index_map.h"
#include "support/linux.h"

enum {
    SHORT_ANSWER = 256,
    GATHERED_BYTES = 1 << 16,
    /* For more terms than this, a wider pipe saves a tenth of the time in waiting on its reader. */
    LONG_ANSWER = 1 << 16,
    WIDE_PIPE_BYTES = 1 << 20
};

bool is_ascii(const char *text)
{
    while (*text != '\0' && (unsigned char)*text < 0x80)
        text++;
    return *text == '\0';
}

/* A letter that is not ASCII, with a trailing _ so that gamma or zeta is not taken for a function.
 */
static size_t spell_out(FILE *stream, const unsigned char *bytes)
{
    static const char *const greek[] = {
        "alpha", "beta",   "gamma",   "delta", "epsilon", "zeta",    "eta",  "theta", "iota",
        "kappa", "lambda", "mu",      "nu",    "xi",      "omicron", "pi",   "rho",   "sigma",
        "sigma", "tau",    "upsilon", "phi",   "chi",     "psi",     "omega"};
    const size_t size = bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    unsigned code = bytes[0] & (0x7FU >> size);
    for (size_t i = 1; i < size; i++)
        code = code << 6 | (bytes[i] & 0x3FU);
    if (code >= 0x3B1 && code < 0x3B1 + COUNT_OF(greek))
        fprintf(stream, "%s_", greek[code - 0x3B1]);
    else
        fprintf(stream, "u%04X_", code);
    return size;
}

static const char *respelled(const char *name, name_style style)
{
    char *text;
    size_t size;
    FILE *stream = open_text(&text, &size);
    while (*name != '\0') {
        if (style == NAMES_ASCII && (unsigned char)*name >= 0x80) {
            name += spell_out(stream, (const unsigned char *)name);
            continue;
        }
        if (*name != ']' && *name != ')')
            fputc(strchr("[(,`$", *name) != NULL ? '_' : *name == '-' ? 'm' : *name, stream);
        name++;
    }
    return intern_written(stream, &text);
}

/* The caller frees the list. */
static const char **choose_names(const slpi_program *program, name_style style)
{
    const size_t n = slpi_program_variables(program);
    const char *const *given = slpi_program_names(program);
    const char **names = allocate(n, sizeof(const char *));
    index_map taken = {0};
    for (size_t i = 0; i < n; i++)
        index_map_add(&taken, hash_text(0, given[i]), i);
    index_map_add(&taken, hash_text(0, slpi_program_generator_name(program)), n);
    size_t changed = n;
    for (size_t i = 0; i < n; i++) {
        names[i] = style == NAMES_ORIGINAL ? given[i] : respelled(given[i], style);
        while (index_map_add(&taken, hash_text(0, names[i]), i) != i)
            names[i] = intern_format("%s_", names[i]);
        changed = changed == n && strcmp(names[i], given[i]) != 0 ? i : changed;
    }
    if (changed < n)
        say("names such as %s are printed as %s; --names original keeps them", given[changed],
            names[changed]);
    index_map_clear(&taken);
    return names;
}

static void print_text(const char *text)
{
    while (*text != '\0')
        putchar_unlocked(*text++);
}

/* printf would take most of the time. */
static void print_integer(const fmpz_t value)
{
    if (!fmpz_fits_si(value)) {
        fmpz_print(value);
        return;
    }
    char digits[24] = "", *first = digits + sizeof digits - 1;
    const slong word = fmpz_get_si(value);
    for (ulong rest = word < 0 ? 0 - (ulong)word : (ulong)word; rest > 0 || *first == '\0';
         rest /= 10)
        *--first = (char)('0' + rest % 10);
    print_text(word < 0 ? "-" : "");
    print_text(first);
}

/* Coefficients are strings, as are exponents that a double would round. */
static void print_json_term(const slpi_poly *answer, size_t term, fmpz *exponents,
                            fmpq_t coefficient)
{
    slpi_poly_coefficient(coefficient, answer, term);
    slpi_poly_exponents(exponents, answer, term);
    print_text(term == 0 ? "\n{\"coefficient\": \"" : ",\n{\"coefficient\": \"");
    print_integer(fmpq_numref(coefficient));
    if (!fmpz_is_one(fmpq_denref(coefficient))) {
        print_text("/");
        print_integer(fmpq_denref(coefficient));
    }
    print_text("\", \"exponents\": [");
    for (size_t i = 0; i < slpi_poly_variables(answer); i++) {
        const char *quote = fmpz_bits(exponents + i) > 53 ? "\"" : "";
        print_text(i == 0 ? "" : ", ");
        print_text(quote);
        print_integer(exponents + i);
        print_text(quote);
    }
    print_text("]}");
}

static void print_json_terms(const char *key, const slpi_poly *poly)
{
    const size_t n = slpi_poly_variables(poly);
    printf(", \"%s\": [", key);
    fmpz *exponents = _fmpz_vec_init(n + 1);
    fmpq_t coefficient;
    fmpq_init(coefficient);
    for (size_t term = 0; term < slpi_poly_length(poly); term++)
        print_json_term(poly, term, exponents, coefficient);
    fputc(']', stdout);
    fmpq_clear(coefficient);
    _fmpz_vec_clear(exponents, n + 1);
}

/* No name or ring holds a character that JSON escapes. A quotient has no "terms", so that nothing
 * can take its numerator for the answer. */
static void print_json(const slpi_quotient *answer, const slpi_program *program, const char *name)
{
    const size_t n = slpi_poly_variables(answer->numerator);
    const slpi_ring *ring = slpi_poly_ring(answer->numerator);
    fputc('{', stdout);
    if (name != NULL)
        printf("\"name\": \"%s\", ", name);
    printf("\"ring\": \"%s\", ", slpi_ring_name(ring));
    if (slpi_ring_defining_polynomial(ring) != NULL)
        printf("\"defining_polynomial\": \"%s\", ", slpi_ring_defining_polynomial(ring));
    fputs("\"variables\": [", stdout);
    for (size_t i = 0; i < n; i++)
        printf("%s\"%s\"", i == 0 ? "" : ", ", slpi_program_names(program)[i]);
    fputc(']', stdout);
    print_json_terms(answer->denominator == NULL ? "terms" : "numerator", answer->numerator);
    if (answer->denominator != NULL)
        print_json_terms("denominator", answer->denominator);
    fputc('}', stdout);
}

static void print_all_as_json(const slpi_quotient *answers, const slpi_program *program)
{
    const size_t count = slpi_program_outputs(program);
    for (size_t i = 0; i < count; i++) {
        fputs(count == 1 ? "" : i == 0 ? "[" : ",\n", stdout);
        print_json(&answers[i], program, count == 1 ? NULL : slpi_program_output_name(program, i));
    }
    puts(count == 1 ? "" : "]");
}

/* The library flushes after each answer, so short ones are gathered in memory first. */
static void pass_on(FILE *stream, char *const *gathered)
{
    const long size = ftell(stream);
    fflush(stream);
    fwrite(*gathered, 1, (size_t)size, stdout);
    fseek(stream, 0, SEEK_SET);
}

bool print_answers(const slpi_quotient *answers, const slpi_program *program, answer_format format,
                   name_style style, slpi_error *error)
{
    if (total_terms(answers, slpi_program_outputs(program)) > LONG_ANSWER)
        widen_pipe(fileno(stdout), WIDE_PIPE_BYTES);
    if (format == FORMAT_JSON) {
        print_all_as_json(answers, program);
        return true;
    }
    const size_t count = slpi_program_outputs(program);
    const char **names = format == FORMAT_EXPRESSION ? choose_names(program, style) : NULL;
    slpi_status status = SLPI_OK;
    char *gathered;
    size_t size;
    FILE *short_ones = open_text(&gathered, &size);
    for (size_t i = 0; status == SLPI_OK && i < count; i++) {
        const bool is_short = slpi_quotient_length(&answers[i]) < SHORT_ANSWER;
        FILE *stream = is_short ? short_ones : stdout;
        if (!is_short || ftell(short_ones) > GATHERED_BYTES)
            pass_on(short_ones, &gathered);
        const char *name = slpi_program_output_name(program, i);
        if (count > 1)
            fprintf(stream, format == FORMAT_EXPRESSION ? "%s = " : "# %s\n",
                    style == NAMES_ORIGINAL ? name : respelled(name, style));
        if (format == FORMAT_SUMMARY)
            fprintf(stream, "%zu %s\n", slpi_quotient_length(&answers[i]),
                    digest_text(slpi_quotient_digest(&answers[i])));
        else if (format == FORMAT_TERMS)
            status = slpi_quotient_write_terms(stream, &answers[i], error);
        else
            status = slpi_quotient_write_expression(stream, &answers[i], names,
                                                    slpi_program_generator_name(program), error);
    }
    if (ferror(short_ones))
        status = slpi_fail(error, SLPI_SYSTEM, "there is no memory left to print the answers");
    pass_on(short_ones, &gathered);
    fclose(short_ones);
    free(gathered);
    free(names);
    /* A failure of standard output is reported as the command ends. */
    return status == SLPI_OK || ferror(stdout);
}
