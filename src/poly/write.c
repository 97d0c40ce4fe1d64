/* Printing polynomials, and their quotients. Answers have millions of terms, so the text is made in
 * a buffer, and a monomial keeps the text of the variables that it shares with the one before.
 */
#include <errno.h>

#include <slpi/quotient.h>

#include "poly/decimal.h"
#include "poly/listing.h"

enum {
    /* What a pipe holds. */
    FLUSHED_BYTES = 1 << 16,
    /* Text is copied in whole blocks, which takes no call. */
    BLOCK = 16,
    /* Beside a name or a number: its marks, and what may be written past its end. */
    SPARE_BYTES = 8 + BLOCK + SLPI_DECIMAL_SLACK
};

typedef struct {
    char *bytes;
    size_t length, capacity;
} text;

static inline char *room_for(text *out, size_t bytes)
{
    const size_t needed = out->length + bytes + SPARE_BYTES;
    if (needed > out->capacity)
        out->bytes = slpi_reserve(out->bytes, &out->capacity, needed, 1);
    return out->bytes + out->length;
}

static inline void end_at(text *out, const char *end)
{
    out->length = (size_t)(end - out->bytes);
}

/* Both have room for whole blocks. */
static inline char *put_blocks(char *restrict to, const char *restrict from, size_t length)
{
    memcpy(to, from, BLOCK);
    for (size_t done = BLOCK; done < length; done += BLOCK)
        memcpy(to + done, from + done, BLOCK);
    return to + length;
}

typedef struct {
    FILE *stream;
    const slpi_poly *poly;
    const char *const *names; /* NULL for a line of numbers */
    const char *generator;
    text out;

    text monomial; /* with a mark before each variable */
    struct piece {
        size_t variable, start;
    } * pieces;
    size_t piece_count;

    /* Each variable's mark and name, once it is met. A short answer may have few of many. */
    struct label {
        char bytes[BLOCK];
        size_t length, owner; /* its variable plus one */
    } * labels;
    size_t label_mask;

    unsigned char slot_of[FLINT_BITS]; /* for each bit of a word */
    fmpq number;
    fmpz *exponents; /* only for those that are long or shifted */
} printer;

static void make_label(struct label *label, const printer *own, size_t variable)
{
    label->owner = variable + 1;
    label->length = 1 + strlen(own->names[variable]);
    label->bytes[0] = '*';
    memcpy(label->bytes + 1, own->names[variable], FLINT_MIN(label->length, BLOCK) - 1);
}

static inline __attribute__((always_inline)) void put_power(printer *own, size_t variable,
                                                            fmpz exponent)
{
    own->pieces[own->piece_count++] = (struct piece){variable, own->monomial.length};
    if (own->names == NULL) {
        char *to = room_for(&own->monomial, slpi_decimal_room(exponent));
        *to = ' ';
        end_at(&own->monomial, slpi_put_integer(to + 1, exponent));
        return;
    }
    struct label *label = &own->labels[variable & own->label_mask];
    if (label->owner != variable + 1)
        make_label(label, own, variable);
    const size_t length = label->length;
    char *to = room_for(&own->monomial, length + slpi_decimal_room(exponent));
    memcpy(to, label->bytes, BLOCK);
    if (length > BLOCK)
        memcpy(to + 1, own->names[variable], length - 1);
    to += length;
    *to = '^';
    if (slpi_is_negative(exponent)) {
        to[1] = '(';
        to = slpi_put_integer(to + 2, exponent);
        *to++ = ')';
    } else {
        char *end = slpi_put_magnitude(to + 1, exponent);
        to = exponent == 1 ? to : end;
    }
    end_at(&own->monomial, to);
}

static inline void drop_pieces_from(printer *own, size_t variable)
{
    while (own->piece_count > 0 && own->pieces[own->piece_count - 1].variable >= variable)
        own->monomial.length = own->pieces[--own->piece_count].start;
}

/* Fields are numbered from the last variable up. A name passes over those that are zero. */
static void update_from_words(printer *own, size_t term)
{
    const slpi_poly *poly = own->poly;
    const ulong *words = poly->exponents + term * poly->words,
                *earlier = words - (term > 0) * poly->words;
    const size_t bits = poly->bits, per_word = own->slot_of[FLINT_BITS - bits] + 1U;
    size_t word = poly->words - 1;
    while (term > 0 && word > 0 && words[word] == earlier[word])
        word--;
    const ulong changed = words[word] ^ earlier[word];
    size_t slots = changed == 0 ? FLINT_MIN(poly->variables - word * per_word, per_word)
                                : own->slot_of[slpi_bit_length(changed) - 1] + 1U;
    drop_pieces_from(own, poly->variables - (word * per_word + slots));
    for (word++; word-- > 0; slots = per_word) {
        ulong left = words[word] & slpi_low_mask(slots * bits);
        while (own->names != NULL ? left != 0 : slots > 0) {
            slots = own->names != NULL ? own->slot_of[slpi_bit_length(left) - 1] : slots - 1;
            const ulong exponent = left >> slots * bits;
            left -= exponent << slots * bits;
            put_power(own, poly->variables - 1 - (word * per_word + slots), (fmpz)exponent);
        }
    }
}

static void update_from_integers(printer *own, size_t term)
{
    drop_pieces_from(own, 0);
    slpi_poly_exponents(own->exponents, own->poly, term);
    for (size_t i = 0; i < own->poly->variables; i++)
        if (own->names == NULL || own->exponents[i] != 0)
            put_power(own, i, own->exponents[i]);
}

static void update_from_listing(printer *own, size_t term)
{
    const slpi_listed_monomial monomial = slpi_listed_term(own->poly, term);
    drop_pieces_from(own, 0);
    for (const slpi_listed_power *power = monomial.first; power < monomial.end; power++)
        put_power(own, power->variable, power->exponent);
}

static void flush(printer *own)
{
    if (own->out.length > 0)
        fwrite(own->out.bytes, 1, own->out.length, own->stream);
    own->out.length = 0;
}

static inline char *room_for_term(printer *own, fmpq number)
{
    return room_for(&own->out, slpi_decimal_room(number.num) + slpi_decimal_room(number.den) +
                                   own->monomial.length);
}

static inline char *put_fraction_magnitude(char *to, fmpq number)
{
    to = slpi_put_magnitude(to, number.num);
    *to = '/';
    return number.den == 1 ? to : slpi_put_magnitude(to + 1, number.den);
}

/* An element of GF(P^K) outside GF(P). */
static char *put_element(char *to, printer *own, size_t term)
{
    *to = '(';
    end_at(&own->out, to + 1);
    flush(own);
    slpi_element_print(own->stream, slpi_poly_coefficient_at(own->poly, term),
                       own->generator == NULL ? "a" : own->generator, own->poly->ring);
    *own->out.bytes = ')';
    return own->out.bytes + 1;
}

static void put_summand(printer *own, size_t term, fmpq number)
{
    const slpi_ring *ring = own->poly->ring;
    const bool is_negative = slpi_is_negative(number.num);
    char *to = room_for_term(own, number);
    if (term > 0) {
        to[0] = to[2] = ' ';
        to[1] = is_negative ? '-' : '+';
        to += 3;
    } else if (is_negative) {
        *to++ = '-';
    }
    const size_t length = own->monomial.length;
    const bool is_shown = length == 0 || !fmpz_is_pm1(&number.num) || number.den != 1;
    if (ring->degree > 1 && fmpz_cmp(&number.num, ring->modulus) >= 0)
        to = put_element(to, own, term);
    else if (is_shown)
        to = put_fraction_magnitude(to, number);
    end_at(&own->out, put_blocks(to, own->monomial.bytes + !is_shown, length - !is_shown));
}

static void put_line(printer *own, fmpq number)
{
    char *to = room_for_term(own, number);
    *to = '-';
    to = put_fraction_magnitude(to + slpi_is_negative(number.num), number);
    to = put_blocks(to, own->monomial.bytes, own->monomial.length);
    *to = '\n';
    end_at(&own->out, to + 1);
}

static void print_poly(FILE *stream, const slpi_poly *poly, const char *const *names,
                       const char *generator)
{
    const size_t labels = slpi_power_of_two_above(FLINT_MIN(poly->variables, poly->length));
    const bool skips_zeros = poly->listing != NULL && names != NULL;
    const size_t most_pieces = skips_zeros ? poly->listing->starts[poly->length] : poly->variables;
    printer own = {.stream = stream,
                   .poly = poly,
                   .names = names,
                   .generator = generator,
                   .pieces = slpi_allocate(most_pieces, sizeof(struct piece)),
                   .labels = slpi_allocate_zeroed(labels, sizeof(struct label)),
                   .label_mask = labels - 1,
                   .number = {0, 1}};
    memset(room_for(&own.monomial, 0), 0, SPARE_BYTES);
    if (poly->listing != NULL ? !skips_zeros : poly->shift != NULL || poly->bits > FLINT_BITS - 2)
        own.exponents = _fmpz_vec_init((slong)poly->variables + 1);
    for (unsigned bit = 0; own.exponents == NULL && bit < FLINT_BITS; bit++)
        own.slot_of[bit] = (unsigned char)(bit / (unsigned)poly->bits);
    const bool is_integer = poly->ring->storage == SLPI_STORAGE_INTEGER;
    for (size_t i = 0; i < poly->length; i++) {
        if (!is_integer)
            slpi_poly_coefficient(&own.number, poly, i);
        const fmpq number = is_integer ? (fmpq){(fmpz)poly->coefficients[i], 1} : own.number;
        if (skips_zeros)
            update_from_listing(&own, i);
        else if (own.exponents != NULL)
            update_from_integers(&own, i);
        else if (poly->variables > 0)
            update_from_words(&own, i);
        if (names != NULL)
            put_summand(&own, i, number);
        else
            put_line(&own, number);
        if (own.out.length >= FLUSHED_BYTES)
            flush(&own);
    }
    flush(&own);
    if (names != NULL && poly->length == 0)
        fputc('0', stream);
    if (own.exponents != NULL)
        _fmpz_vec_clear(own.exponents, (slong)poly->variables + 1);
    fmpq_clear(&own.number);
    slpi_free(own.pieces);
    slpi_free(own.labels);
    slpi_free(own.monomial.bytes);
    slpi_free(own.out.bytes);
}

static slpi_status finish(FILE *stream, slpi_error *error)
{
    funlockfile(stream);
    if (fflush(stream) != 0 || ferror(stream))
        return slpi_fail(error, SLPI_SYSTEM, "cannot write the polynomial: %s", strerror(errno));
    return SLPI_OK;
}

slpi_status slpi_poly_write_terms(FILE *stream, const slpi_poly *poly, slpi_error *error)
{
    flockfile(stream);
    print_poly(stream, poly, NULL, NULL);
    return finish(stream, error);
}

/* A constant needs no names. */
static const char *const *names_or_none(const char *const *names)
{
    static const char *const none[] = {NULL};
    return names != NULL ? names : none;
}

slpi_status slpi_poly_write_expression(FILE *stream, const slpi_poly *poly,
                                       const char *const *names, const char *generator,
                                       slpi_error *error)
{
    flockfile(stream);
    print_poly(stream, poly, names_or_none(names), generator);
    fputc('\n', stream);
    return finish(stream, error);
}

slpi_status slpi_quotient_write_terms(FILE *stream, const slpi_quotient *quotient,
                                      slpi_error *error)
{
    const slpi_status status = slpi_poly_write_terms(stream, quotient->numerator, error);
    if (status != SLPI_OK || quotient->denominator == NULL)
        return status;
    fputs("/\n", stream);
    return slpi_poly_write_terms(stream, quotient->denominator, error);
}

slpi_status slpi_quotient_write_expression(FILE *stream, const slpi_quotient *quotient,
                                           const char *const *names, const char *generator,
                                           slpi_error *error)
{
    if (quotient->denominator == NULL)
        return slpi_poly_write_expression(stream, quotient->numerator, names, generator, error);
    flockfile(stream);
    fputc('(', stream);
    print_poly(stream, quotient->numerator, names_or_none(names), generator);
    fputs(")/(", stream);
    print_poly(stream, quotient->denominator, names_or_none(names), generator);
    fputs(")\n", stream);
    return finish(stream, error);
}
