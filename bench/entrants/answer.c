/* Reading an entrant's answer, as terms or as an expression. */
#include "entrants/answer.h"

#include <ctype.h>

#include <flint/fmpz_vec.h>

#include "entrants/scanner.h"

enum {
    /* Recursive forms, as PARI prints them, nest once for each variable. */
    MOST_DEPTH = 2000
};

/* Terms wait here until the brackets round them are closed. A term's exponents end with that of the
 * field's generator. */
typedef struct {
    scanner in;
    slpi_poly *answer;
    size_t variables, width;
    fmpq *coefficients;
    fmpz *exponents;
    size_t count, capacity;
    fmpz *shift, *least; /* what is added to the exponents; and the least of each, or 0 */
    fmpz_t number, characteristic;
    bool is_too_deep;
} answer_reader;

static fmpz *exponents_at(const answer_reader *reader, size_t term)
{
    return reader->exponents + term * reader->width;
}

/* Returns its place. */
static size_t push_one(answer_reader *reader)
{
    if (reader->count == reader->capacity) {
        const size_t known = reader->capacity;
        size_t rows = known;
        reader->coefficients = reserve(reader->coefficients, &rows, known + 1, sizeof(fmpq));
        reader->exponents =
            reserve(reader->exponents, &reader->capacity, rows, reader->width * sizeof(fmpz));
        for (size_t i = known; i < rows; i++)
            fmpq_init(reader->coefficients + i);
        memset(exponents_at(reader, known), 0, (rows - known) * reader->width * sizeof(fmpz));
    }
    fmpq_one(reader->coefficients + reader->count);
    _fmpz_vec_zero(exponents_at(reader, reader->count), (slong)reader->width);
    return reader->count++;
}

/* In GF(P^K), c a^k is the number whose digit k in base P is c. */
static bool place_digit(answer_reader *reader, fmpq *coefficient, const fmpz *power)
{
    if (fmpz_sgn(power) < 0 ||
        fmpz_cmp_ui(power, slpi_ring_degree(slpi_poly_ring(reader->answer))) >= 0)
        return scan_fail(&reader->in, "a power of the generator is not reduced");
    if (!fmpq_mod_fmpz(reader->number, coefficient, reader->characteristic))
        return scan_fail(&reader->in, "a denominator is zero in this field");
    fmpz_pow_ui(fmpq_numref(coefficient), reader->characteristic, fmpz_get_ui(power));
    fmpz_mul(fmpq_numref(coefficient), fmpq_numref(coefficient), reader->number);
    fmpz_one(fmpq_denref(coefficient));
    return true;
}

/* Moves the waiting terms to the answer. One with a negative exponent only lowers `least`. */
static bool deliver(answer_reader *reader, bool has_generator)
{
    for (size_t i = 0; i < reader->count; i++) {
        fmpz *exponents = exponents_at(reader, i);
        bool is_negative = false;
        for (size_t j = 0; j < reader->variables; j++) {
            fmpz_add(exponents + j, exponents + j, reader->shift + j);
            is_negative |= fmpz_sgn(exponents + j) < 0;
            if (is_negative && fmpz_cmp(exponents + j, reader->least + j) < 0)
                fmpz_set(reader->least + j, exponents + j);
        }
        if (has_generator &&
            !place_digit(reader, reader->coefficients + i, exponents + reader->variables))
            return false;
        slpi_error refusal;
        if (!is_negative && slpi_poly_append(reader->answer, reader->coefficients + i, exponents,
                                             &refusal) != SLPI_OK)
            return scan_fail(&reader->in, refusal.message);
    }
    reader->count = 0;
    return true;
}

static bool is_extension(const answer_reader *reader)
{
    return slpi_ring_degree(slpi_poly_ring(reader->answer)) > 1;
}

/* The place of its exponent. */
static bool read_name(size_t *place, answer_reader *reader)
{
    const char *name = reader->in.at;
    char *end = NULL;
    const size_t index = name[0] == 'x' && isdigit((unsigned char)name[1]) && name[1] != '0'
                             ? strtoul(name + 1, &end, 10)
                             : 0;
    const bool is_generator = name[0] == 'a' && is_extension(reader);
    const char *after = is_generator ? name + 1 : end;
    if (after == NULL || index > reader->variables || isalnum((unsigned char)*after))
        return scan_fail(&reader->in, "expected a number, or a variable of the program");
    *place = is_generator ? reader->variables : index - 1;
    reader->in.at = after;
    return true;
}

/* Into `number`; it is 1 if no power follows. */
static bool read_power(answer_reader *reader)
{
    scanner *in = &reader->in;
    fmpz_one(reader->number);
    if (!scan_accept(in, "^") && !scan_accept(in, "**"))
        return true;
    const bool is_bracketed = scan_accept(in, "(");
    return scan_integer(reader->number, in) &&
           (!is_bracketed || scan_accept(in, ")") || scan_fail(in, "expected )"));
}

static bool read_sum(answer_reader *reader, size_t depth);

/* Multiplies or divides the terms from `first` to `end` by the one at `by`. */
static bool scale_terms(answer_reader *reader, size_t first, size_t end, size_t by, bool divides)
{
    if (divides && fmpq_is_zero(reader->coefficients + by))
        return scan_fail(&reader->in, "a division by zero");
    for (size_t i = first; i < end; i++) {
        fmpq *coefficient = reader->coefficients + i;
        fmpz *exponents = exponents_at(reader, i);
        if (divides) {
            fmpq_div(coefficient, coefficient, reader->coefficients + by);
            _fmpz_vec_sub(exponents, exponents, exponents_at(reader, by), (slong)reader->width);
        } else {
            fmpq_mul(coefficient, coefficient, reader->coefficients + by);
            _fmpz_vec_add(exponents, exponents, exponents_at(reader, by), (slong)reader->width);
        }
    }
    return true;
}

/* After "(". A single term joins the monomial at `term`, and a sum stays after it. */
static bool read_bracket(answer_reader *reader, size_t term, bool divides, size_t depth)
{
    scanner *in = &reader->in;
    const size_t first = reader->count;
    reader->is_too_deep = depth == MOST_DEPTH;
    if (reader->is_too_deep)
        return scan_fail(in,
                         intern_format("brackets can be read only to a depth of %d", MOST_DEPTH));
    if (!read_sum(reader, depth + 1) || !(scan_accept(in, ")") || scan_fail(in, "expected )")))
        return false;
    if (reader->count == first + 1) {
        reader->count = first;
        return scale_terms(reader, term, term + 1, first, divides);
    }
    const bool is_raised = scan_accept(in, "^") || scan_accept(in, "**");
    return (first == term + 1 && !divides && !is_raised) || scan_fail(in, "it is not expanded");
}

static bool read_factor(answer_reader *reader, size_t term, bool divides, size_t depth)
{
    scanner *in = &reader->in;
    if (scan_accept(in, "("))
        return read_bracket(reader, term, divides, depth);
    if (isdigit((unsigned char)*in->at)) {
        fmpq *coefficient = reader->coefficients + term;
        scan_integer(reader->number, in);
        if (divides && fmpz_is_zero(reader->number))
            return scan_fail(in, "a division by zero");
        if (divides)
            fmpq_div_fmpz(coefficient, coefficient, reader->number);
        else
            fmpq_mul_fmpz(coefficient, coefficient, reader->number);
        return true;
    }
    size_t place = 0;
    if (!read_name(&place, reader) || !read_power(reader))
        return false;
    fmpz *exponent = exponents_at(reader, term) + place;
    if (divides)
        fmpz_sub(exponent, exponent, reader->number);
    else
        fmpz_add(exponent, exponent, reader->number);
    return true;
}

/* Signs, and then a monomial times at most one sum. */
static bool read_product(answer_reader *reader, size_t depth)
{
    scanner *in = &reader->in;
    const size_t term = push_one(reader);
    for (bool divides = false;;) {
        while (scan_sees(in, '+') || scan_sees(in, '-'))
            if (*in->at++ == '-')
                fmpq_neg(reader->coefficients + term, reader->coefficients + term);
        if (!read_factor(reader, term, divides, depth))
            return false;
        divides = scan_accept(in, "/");
        if (!divides && !scan_accept(in, "*"))
            break;
    }
    if (reader->count == term + 1)
        return true;
    scale_terms(reader, term + 1, reader->count, term, false);
    reader->count--;
    fmpq_swap(reader->coefficients + term, reader->coefficients + reader->count);
    _fmpz_vec_swap(exponents_at(reader, term), exponents_at(reader, reader->count),
                   (slong)reader->width);
    return true;
}

static bool read_sum(answer_reader *reader, size_t depth)
{
    do {
        if (!read_product(reader, depth) || (depth == 0 && !deliver(reader, is_extension(reader))))
            return false;
    } while (scan_sees(&reader->in, '+') || scan_sees(&reader->in, '-'));
    return true;
}

/* As in "f = ...;". */
static bool read_expression(answer_reader *reader)
{
    scanner *in = &reader->in;
    if (scan_at_end(in))
        return fail_with(in->error, "there is none");
    const char *start = in->at;
    while (isalnum((unsigned char)*in->at) || *in->at == '_')
        in->at++;
    if (!scan_accept(in, "=") && !scan_accept(in, ":="))
        in->at = start;
    if (!read_sum(reader, 0))
        return false;
    scan_accept(in, ";");
    return scan_at_end(in) || scan_fail(in, "expected + or -, or the end");
}

static bool read_term_lines(answer_reader *reader)
{
    scanner *in = &reader->in;
    while (!scan_at_end(in)) {
        if (*in->at == '#') {
            in->at += strcspn(in->at, "\n");
            continue;
        }
        const size_t term = push_one(reader);
        in->is_by_line = true;
        bool valid = scan_rational(reader->coefficients + term, in);
        for (size_t i = 0; valid && i < reader->variables; i++)
            valid = scan_integer(exponents_at(reader, term) + i, in);
        valid = valid && (scan_at_end(in) || scan_sees(in, '\n') ||
                          scan_fail(in, "there are more exponents than variables"));
        in->is_by_line = false;
        if (!valid || !deliver(reader, false))
            return false;
    }
    return true;
}

static void reader_clear(answer_reader *reader)
{
    for (size_t i = 0; i < reader->capacity; i++) {
        fmpq_clear(reader->coefficients + i);
        _fmpz_vec_zero(exponents_at(reader, i), (slong)reader->width);
    }
    free(reader->coefficients);
    free(reader->exponents);
    _fmpz_vec_clear(reader->shift, (slong)reader->width);
    _fmpz_vec_clear(reader->least, (slong)reader->width);
    fmpz_clear(reader->number);
    fmpz_clear(reader->characteristic);
}

/* An answer with negative exponents is read again, times the monomial that clears them. */
static slpi_status read_answer(slpi_poly **answer, bool (*read)(answer_reader *), scanner start)
{
    const size_t variables = slpi_poly_variables(*answer);
    answer_reader reader = {.in = start,
                            .answer = *answer,
                            .variables = variables,
                            .width = variables + 1,
                            .shift = _fmpz_vec_init((slong)variables + 1),
                            .least = _fmpz_vec_init((slong)variables + 1)};
    const slpi_ring *ring = slpi_poly_ring(*answer);
    slpi_ring_characteristic(reader.characteristic, ring);
    bool valid = read(&reader);
    const bool is_shifted = valid && !_fmpz_vec_is_zero(reader.least, (slong)variables);
    if (is_shifted) {
        slpi_poly_destroy(*answer);
        reader.answer = *answer = slpi_poly_create(variables, ring);
        reader.in = start;
        _fmpz_vec_neg(reader.shift, reader.least, (slong)variables);
        valid = read(&reader);
    }
    slpi_poly_normalise(*answer);
    if (is_shifted)
        slpi_poly_divide_by_monomial(*answer, reader.shift);
    reader_clear(&reader);
    return valid ? SLPI_OK : reader.is_too_deep ? SLPI_UNSUPPORTED : SLPI_WRONG;
}

slpi_status read_expression_answer(slpi_poly **answer, const char *text, size_t size,
                                   slpi_error *error)
{
    return read_answer(answer, read_expression, scanner_of(text, size, error));
}

slpi_status read_terms_answer(slpi_poly **answer, const char *text, size_t size, slpi_error *error)
{
    return read_answer(answer, read_term_lines, scanner_of(text, size, error));
}
